/* Each point as it stands. */
#include "studies/studies.h"

ssk_status run_add_variants(ssk_campaign *campaign, ssk_error *error)
{
    for (size_t point = 0; point < ssk_study_points(campaign->study); point++) {
        SSK_TRY(variants_add(campaign, point, VARIANT_ROW, NULL, 0, NULL, error));
    }
    return SSK_OK;
}

static void answer_for(ssk_findings *findings, const char *lead, const campaign_variant *variant)
{
    const campaign_record *record = findings->record;
    ssk_messages_add(
        &findings->answer, "%s%s%s%s, with %s of the packets delivered and a mean delay of %s.",
        lead,
        labels_phrase(record, variant, 0, record->count > 1 ? record->axis_count : 0, true).text,
        record->count > 1 ? ": " : "", figure_phrase(variant, SSK_GOODPUT_BPS).text,
        figure_phrase(variant, SSK_DELIVERY_RATIO).text,
        figure_phrase(variant, SSK_DELAY_MEAN_S).text);
}

void run_findings(ssk_findings *findings)
{
    const campaign_record *record = findings->record;
    const campaign_variant *highest = record->variants;
    const campaign_variant *lowest = record->variants;
    size_t silent = 0;
    for (const campaign_variant *variant = record->variants;
         variant < record->variants + record->count; variant++) {
        const double goodput = variant_value(variant, SSK_GOODPUT_BPS);
        add_variant(record, variant, &findings->summary);
        ssk_table_end_row(&findings->summary);
        highest = goodput > variant_value(highest, SSK_GOODPUT_BPS) ? variant : highest;
        lowest = goodput < variant_value(lowest, SSK_GOODPUT_BPS) ? variant : lowest;
        silent += goodput == 0;
    }
    if (silent == record->count) {
        ssk_messages_add(&findings->answer, "No packet was delivered.");
    } else if (record->count == 1) {
        answer_for(findings, "The goodput is ", highest);
    } else if (highest == lowest) {
        answer_for(findings, "The goodput is the same in every row, as at ", highest);
    } else {
        answer_for(findings, "The goodput is highest at ", highest);
        if (silent == 0) {
            answer_for(findings, "It is lowest at ", lowest);
        }
    }
    if (silent > 0) {
        ssk_messages_add(
            &findings->remarks,
            "No packet was delivered in %zu of %zu row(s); `ssksim check` shows the link budgets.",
            silent, record->count);
    }
    if (record->variants->replications == 1) {
        ssk_messages_add(&findings->remarks,
                         "One run gives no intervals; set `replications` for those.");
    }
}
