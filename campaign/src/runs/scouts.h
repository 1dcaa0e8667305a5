/* The scouts are a variant's first runs, which have no warm-up and show whether it needs one. The
 * other runs are started with them, so that a scenario that needs none loses no time, and are put
 * off only where they would be wasted. */
#ifndef SSK_CAMPAIGN_SCOUTS_H
#define SSK_CAMPAIGN_SCOUTS_H

#include <ssk/campaign/record.h>

/* Whether a scout has shown that the runs without a warm-up will probably not stand. */
bool scout_calls_for_warmup(const campaign_variant *variant, const run_summary *scout);

/* These put runs off: before a round, at the points that have a warm-up already; and whenever a run
 * is there, if it is a scout that calls for one. */
void scouts_defer_newcomers(campaign_record *record);
void scouts_heed_run(campaign_record *record, campaign_variant *variant, size_t run);
bool scouts_defer(const campaign_variant *variant, size_t run);

#endif
