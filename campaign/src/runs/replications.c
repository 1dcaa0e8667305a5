/* How often each variant is run. The variants of a point get the same number of runs, so that they
 * can be paired. */
#include "runs/runs.h"

#include <ssk/core/array.h>

/* How many runs the precision seems to need. A half-width falls as 1 / sqrt(n), so n runs with the
 * half-width w call for n (w / wanted)^2. That is a rough guess, so n is doubled at most. */
static size_t runs_wanted(const campaign_record *record, const campaign_variant *variant)
{
    if (variant_is_precise(record, variant)) {
        return variant->replications;
    }
    const estimate known = variant_estimate(variant, record->objective);
    const double excess = estimate_larger_side(known) / (variant->precision * fabs(known.value));
    const double factor = excess > 1 ? fmin(excess * excess, 2) : 2;
    const size_t wanted = (size_t)ceil((double)variant->replications * factor);
    return SSK_MAX(SSK_MIN(wanted, variant->max_replications), variant->replications);
}

size_t replications_settle(campaign_record *record, bool for_precision)
{
    size_t total = 0;
    for (size_t first = 0, end = 0; first < record->count; first = end) {
        size_t most = 0;
        end = record_point_end(record, first);
        for (size_t i = first; i < end; i++) {
            const campaign_variant *variant = &record->variants[i];
            const size_t wanted =
                for_precision ? runs_wanted(record, variant) : variant->replications;
            most = SSK_MAX(most, wanted);
        }
        for (size_t i = first; i < end; i++) {
            campaign_variant *variant = &record->variants[i];
            variant->replications = variant->is_out ? variant->replications : most;
            total += variant->replications;
        }
    }
    return total;
}

/* A warm-up that turns out to be needed takes a second round. */
static ssk_status complete_runs(ssk_campaign *campaign, ssk_error *error)
{
    scouts_defer_newcomers(&campaign->record);
    for (bool unfinished = true; unfinished;) {
        SSK_TRY(round_run(campaign, campaign->record.variants, campaign->record.count, error));
        SSK_TRY(warmup_settle(campaign, &unfinished, error));
    }
    return SSK_OK;
}

ssk_status replications_run(ssk_campaign *campaign, ssk_error *error)
{
    SSK_TRY(variants_review(campaign, error));
    size_t total = replications_settle(&campaign->record, false);
    for (size_t before = 0; total > before;
         total = replications_settle(&campaign->record, !campaign->settled)) {
        before = total;
        const ssk_status status = complete_runs(campaign, error);
        /* Bad input can by now only be a damaged store, whose message says how to go on. */
        if (status != SSK_OK && status != SSK_INVALID && campaign->config.folder) {
            watcher_say(&campaign->config.watcher,
                        "%zu finished runs are kept in %s; the same command goes on from there",
                        campaign->stored_runs, campaign->config.folder);
        }
        SSK_TRY(status);
    }
    return SSK_OK;
}
