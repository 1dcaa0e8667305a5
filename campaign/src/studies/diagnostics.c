/* Remarks on results that may mislead: a swept key that changes nothing, and queues that have not
 * settled. */
#include "studies/studies.h"

#include <ssk/core/map.h>
#include <ssk/core/stream.h>

#include <string.h>

#define MANY_IN_FLIGHT 0.05

/* Rows that differ only along one axis share this. */
static uint64_t hash_of_other_axes(const campaign_record *record, const campaign_variant *variant,
                                   size_t axis)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < record->axis_count; i++) {
        hash = ssk_hash_mix(hash, i == axis ? 0 : ssk_hash_text(variant->labels[i]));
    }
    return hash;
}

static bool same_runs(const campaign_variant *a, const campaign_variant *b)
{
    for (size_t run = 0; run < a->replications && run < b->replications; run++) {
        for (size_t i = 0; i < SSK_FIGURE_COUNT; i++) {
            const ssk_quotient ours = ssk_figures_quotient(&a->runs[run].figures, (ssk_figure)i);
            const ssk_quotient theirs = ssk_figures_quotient(&b->runs[run].figures, (ssk_figure)i);
            if (ours.part != theirs.part || ours.whole != theirs.whole) {
                return false;
            }
        }
    }
    return true;
}

static ssk_status remark_on_axis_without_effect(ssk_findings *findings, size_t axis,
                                                ssk_error *error)
{
    const campaign_record *record = findings->record;
    ssk_map firsts = {0};
    ssk_status status = SSK_OK;
    bool compared = false;
    bool same = true;
    for (size_t i = 0; i < record->count && same && status == SSK_OK; i++) {
        const campaign_variant *variant = &record->variants[i];
        if (variant->role != VARIANT_ROW) {
            continue;
        }
        const uint64_t family = hash_of_other_axes(record, variant, axis);
        const uint64_t first = ssk_map_get(&firsts, family);
        if (first) {
            compared = true;
            same = same_runs(variant, &record->variants[first - 1]);
        } else {
            status = ssk_map_set(&firsts, family, i + 1, error);
        }
    }
    ssk_map_free(&firsts);
    if (compared && same) {
        ssk_messages_add(&findings->remarks,
                         "No figure changes with %s. A node may have its own setting, or the "
                         "models may not use it; see `ssksim check`.",
                         record->axes[axis]);
    }
    return status;
}

/* A packet or two on the way are no backlog, however short the run. */
static bool ends_in_backlog(const campaign_variant *variant)
{
    const double offered = variant_sum(variant, SSK_OFFERED).part;
    const double waiting = variant_sum(variant, SSK_IN_FLIGHT).part;
    return waiting > MANY_IN_FLIGHT * offered && waiting > 2 * (double)variant->replications;
}

static void remark_on_queues(ssk_findings *findings)
{
    const campaign_record *record = findings->record;
    size_t warmed = 0;
    size_t unsettled = 0;
    size_t backlogs = 0;
    double longest_s = 0;
    for (const campaign_variant *variant = record->variants;
         variant < record->variants + record->count; variant++) {
        if (variant_has_row(variant) && !variant->steady) {
            unsettled++;
        } else if (variant_has_row(variant) && variant->has_auto_warmup) {
            warmed += variant->warmup_s > 0;
            longest_s = fmax(longest_s, variant->warmup_s);
        } else if (variant_has_row(variant)) {
            backlogs += ends_in_backlog(variant);
        }
    }
    if (warmed > 0) {
        ssk_messages_add(&findings->remarks,
                         "In %zu row(s), the queues got a warm-up of %s%s before the duration.",
                         warmed, warmed > 1 ? "up to " : "",
                         estimate_phrase("s", (estimate){longest_s, NAN, NAN}).text);
    }
    if (unsettled > 0) {
        ssk_messages_add(&findings->remarks,
                         "In %zu row(s), the queues did not settle, and `steady` is 0. The figures "
                         "are those of a start from empty queues, and depend on the duration.",
                         unsettled);
    }
    if (backlogs > 0) {
        ssk_messages_add(&findings->remarks,
                         "In %zu row(s), over %g %% of the packets are still on their way at the "
                         "end. If the queues were still growing, the delivery ratio and the delays "
                         "look too good; run longer.",
                         backlogs, 100 * MANY_IN_FLIGHT);
    }
}

ssk_status add_diagnostics(ssk_findings *findings, ssk_error *error)
{
    const campaign_record *record = findings->record;
    remark_on_queues(findings);
    for (size_t axis = 0; axis < record->point_axes; axis++) {
        SSK_TRY(remark_on_axis_without_effect(findings, axis, error));
    }
    return SSK_OK;
}
