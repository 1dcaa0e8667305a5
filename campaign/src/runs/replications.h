/* How often each variant is run. The variants of a point get the same number of runs, so that they
 * can be paired. */
#ifndef SSK_CAMPAIGN_REPLICATIONS_H
#define SSK_CAMPAIGN_REPLICATIONS_H

#include "runs/state.h"

/* Sets those numbers: the most that any variant has, or with `for_precision` wants. One that is out
 * of a search keeps its own. Returns the total. */
size_t replications_settle(campaign_record *record, bool for_precision);

/* Reviews the new variants, and then gets every variant its runs, from the store or by computing
 * them, in rounds until each is as precise as it asks. */
ssk_status replications_run(ssk_campaign *campaign, ssk_error *error);

#endif
