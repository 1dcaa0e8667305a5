/* One round of a campaign: the runs that its variants ask for and do not have yet. */
#ifndef APP_ROUND_H
#define APP_ROUND_H

#include "runs/session.h"

/* Takes from the store what is there, and computes and stores the rest. The first failure stops all
 * other runs; those that had finished are kept. While a point awaits its warm-up, only its scouts
 * are sure to run. */
ssk_status round_run(campaign_session *session, campaign_variant *variants, size_t count,
                     ssk_error *error);

#endif
