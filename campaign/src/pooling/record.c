#include <ssk/campaign/record.h>

#include <stdlib.h>

void record_free(campaign_record *record)
{
    for (size_t i = 0; i < record->count; i++) {
        free(record->variants[i].runs);
    }
    free(record->variants);
    ssk_arena_free(&record->arena);
}

bool record_writes_traces(const campaign_record *record)
{
    bool any = false;
    for (size_t i = 0; i < record->count; i++) {
        any |= record->variants[i].writes_traces;
    }
    return any;
}

size_t record_point_end(const campaign_record *record, size_t first)
{
    size_t end = first;
    while (end < record->count && record->variants[end].point == record->variants[first].point) {
        end++;
    }
    return end;
}

void variant_start_anew(campaign_variant *variant)
{
    const run_timing *timing = &variant->timing;
    const int64_t times[] = {timing->duration_ns, timing->warmup_ns, timing->is_probe};
    ssk_digest digest = {0};
    ssk_digest_add_text(&digest, timing->plain_key);
    ssk_digest_add(&digest, times, sizeof times);
    ssk_digest_text(&digest, variant->key);
    for (size_t i = 0; i < variant->run_capacity; i++) {
        variant->runs[i].origin = RUN_MISSING;
    }
}

ssk_quotient variant_sum(const campaign_variant *variant, ssk_figure figure)
{
    return runs_sum(variant_runs(variant), figure);
}

double variant_value(const campaign_variant *variant, ssk_figure figure)
{
    const ssk_quotient sum = variant_sum(variant, figure);
    return sum.whole > 0 ? sum.part / sum.whole : NAN;
}

estimate variant_estimate(const campaign_variant *variant, ssk_figure figure)
{
    return variant->figures ? variant->figures[figure]
                            : runs_estimate(variant_runs(variant), figure);
}

estimate variant_difference(const campaign_variant *variant, const campaign_variant *other,
                            ssk_figure figure)
{
    return runs_difference(variant_runs(variant), variant_runs(other), figure);
}

/* An objective that no run defines, or that is 0, cannot become more precise. */
bool variant_is_precise(const campaign_record *record, const campaign_variant *variant)
{
    if (variant->precision == 0 || variant->is_out) {
        return true;
    }
    const estimate known = variant_estimate(variant, record->objective);
    return variant->replications >= variant->min_replications &&
           (!(known.value > 0) || estimate_larger_side(known) <= variant->precision * known.value);
}
