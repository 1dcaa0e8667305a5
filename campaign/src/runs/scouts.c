/* The scouts are a variant's first runs, which have no warm-up and show whether it needs one. The
 * other runs are started with them, so that a scenario that needs none loses no time, and are put
 * off only where they would be wasted. */
#include "runs/runs.h"

#include <ssk/core/units.h>

/* As a share of the duration. */
#define NEGLIGIBLE_BUSY_PERIOD 0.01

bool scout_calls_for_warmup(const campaign_variant *variant, const run_summary *scout)
{
    return scout->figures.busy_period_s >=
           NEGLIGIBLE_BUSY_PERIOD * ssk_ns_to_seconds(variant->timing.duration_ns);
}

/* The variants of a point share their warm-up. Once one has called for it, runs without it would be
 * wasted on any that is still to get it. */
static void defer_point(campaign_record *record, campaign_variant *caller)
{
    campaign_variant *variant = caller;
    while (variant > record->variants && variant[-1].point == caller->point) {
        variant--;
    }
    for (; variant < record->variants + record->count && variant->point == caller->point;
         variant++) {
        variant->timing.is_deferred |= !variant->timing.is_decided;
    }
}

void scouts_defer_newcomers(campaign_record *record)
{
    for (size_t i = 0; i < record->count; i++) {
        if (record->variants[i].timing.common_ns > 0) {
            defer_point(record, &record->variants[i]);
        }
    }
}

void scouts_heed_run(campaign_record *record, campaign_variant *variant, size_t run)
{
    if (run < variant->timing.scouts && scout_calls_for_warmup(variant, &variant->runs[run])) {
        defer_point(record, variant);
    }
}

bool scouts_defer(const campaign_variant *variant, size_t run)
{
    return variant->timing.is_deferred && run >= variant->timing.scouts;
}
