/* One round of a campaign: the runs that its variants ask for and do not have yet. */
#ifndef SSK_CAMPAIGN_ROUND_H
#define SSK_CAMPAIGN_ROUND_H

#include "runs/state.h"

/* Takes from the store what is there, and computes and stores the rest. The first failure stops all
 * other runs; those that had finished are kept. While a point awaits its warm-up, only its scouts
 * are sure to run. */
ssk_status round_run(ssk_campaign *campaign, campaign_variant *variants, size_t count,
                     ssk_error *error);

#endif
