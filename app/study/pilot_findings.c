/* What a search for pilot settings found. */
#include "study/findings.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

/* 1 where more is better. */
static double objective_sign(const campaign_record *record)
{
    return record->objective == SSK_GOODPUT_BPS ? 1 : -1;
}

const campaign_variant *best_of(const campaign_record *record, size_t first)
{
    const campaign_variant *best = &record->variants[first];
    double most = -INFINITY;
    for (size_t i = first; i < record_point_end(record, first); i++) {
        /* A candidate that delivers nothing has no delay or energy per bit, and never wins. */
        const double merit = objective_sign(record) *
                             variant_estimate(&record->variants[i], record->objective).value;
        if (record->variants[i].role == VARIANT_ROW && merit > most) {
            best = &record->variants[i];
            most = merit;
        }
    }
    return best;
}

typedef struct point_result {
    const campaign_variant *best;
    const campaign_variant *perfect;
    const campaign_variant *ideal;
    double baseline; /* The objective under perfect CSI. */
} point_result;

/* How much worse one variant is than another. Either may be NULL. */
static estimate loss_between(const campaign_record *record, const campaign_variant *worse,
                             const campaign_variant *better)
{
    estimate loss = worse && better ? variant_difference(better, worse, record->objective)
                                    : (estimate){NAN, NAN};
    loss.value *= objective_sign(record);
    return loss;
}

static bool is_tied(const campaign_record *record, const campaign_variant *variant,
                    const campaign_variant *best)
{
    const estimate loss = loss_between(record, variant, best);
    if (isnan(loss.value)) {
        /* It delivers nothing. That is clearly worse only if the best clearly delivers more. */
        const estimate lead = variant_difference(best, variant, SSK_GOODPUT_BPS);
        return !(lead.value > lead.half_width);
    }
    return variant == best || !(loss.value > loss.half_width);
}

static void add_loss(result_table *rows, const char *name, column_role role, estimate loss,
                     double whole)
{
    table_estimate(rows, name, role, loss.value / whole, loss.half_width / whole);
}

static void add_row(campaign_findings *findings, const campaign_variant *variant,
                    const point_result *point)
{
    const campaign_record *record = findings->record;
    const campaign_variant *ideal = variant == point->best ? point->ideal : NULL;
    result_table *rows = &findings->summary;
    add_variant(record, variant, FIGURE(record->objective), rows);
    add_loss(rows, "loss", ROLE_RESULT, loss_between(record, variant, point->perfect),
             point->baseline);
    add_loss(rows, "loss_airtime", ROLE_DETAIL, loss_between(record, ideal, point->perfect),
             point->baseline);
    add_loss(rows, "loss_estimation", ROLE_DETAIL, loss_between(record, variant, ideal),
             point->baseline);
    table_number(rows, "best", ROLE_RESULT, variant == point->best);
    table_number(rows, "tied", ROLE_RESULT, is_tied(record, variant, point->best));
    table_end_row(rows);
}

static void list_ties(const campaign_record *record, size_t first, const campaign_variant *best,
                      char *buffer)
{
    size_t count = 0;
    const bool alone = record->axis_count == record->point_axes + 1;
    char list[PHRASE_SIZE / 2] = "";
    for (const campaign_variant *variant = &record->variants[first];
         variant < record->variants + record_point_end(record, first); variant++) {
        if (variant != best && variant->role == VARIANT_ROW && is_tied(record, variant, best)) {
            snprintf(list + strlen(list), sizeof list - strlen(list), "%s%s", count++ ? ", " : "",
                     variant->labels[record->point_axes]);
        }
    }
    if (count == 0 || alone) {
        snprintf(buffer, PHRASE_SIZE, "%s%s",
                 count ? "It cannot be told from " : "Every other candidate is clearly worse",
                 list);
    } else {
        snprintf(buffer, PHRASE_SIZE,
                 "It cannot be told from %zu other(s), which are marked as tied", count);
    }
}

static void add_answer(campaign_findings *findings, size_t first, const point_result *point)
{
    const campaign_record *record = findings->record;
    char phrases[7][PHRASE_SIZE];
    labels_phrase(record, point->best, 0, record->point_axes, phrases[0]);
    if (variant_estimate(point->best, SSK_GOODPUT_BPS).value == 0) {
        ssk_messages_add(&findings->answer, "%s%sNo candidate delivers a packet.", phrases[0],
                         record->point_axes ? ": " : "");
        return;
    }
    list_ties(record, first, point->best, phrases[1]);
    ssk_messages_add(
        &findings->answer,
        "%s%sThe best %s is %s, at %s. %s. The loss against perfect knowledge is %s: %s to airtime "
        "and %s to estimation error.",
        phrases[0], record->point_axes ? ": " : "", figure_words(record->objective),
        figure_phrase(record->objective, variant_estimate(point->best, record->objective),
                      phrases[2]),
        labels_phrase(record, point->best, record->point_axes, record->axis_count, phrases[3]),
        phrases[1],
        share_phrase(loss_between(record, point->best, point->perfect), point->baseline, false,
                     phrases[4]),
        share_phrase(loss_between(record, point->ideal, point->perfect), point->baseline, false,
                     phrases[5]),
        share_phrase(loss_between(record, point->best, point->ideal), point->baseline, false,
                     phrases[6]));
}

void pilots_findings(campaign_findings *findings)
{
    const campaign_record *record = findings->record;
    for (size_t first = 0, end = 0; first < record->count; first = end) {
        point_result point = {best_of(record, first), NULL, NULL, NAN};
        end = record_point_end(record, first);
        for (const campaign_variant *variant = &record->variants[first];
             variant < record->variants + end; variant++) {
            point.perfect = variant->role == VARIANT_PERFECT ? variant : point.perfect;
            point.ideal = variant->role == VARIANT_IDEAL ? variant : point.ideal;
        }
        point.baseline =
            point.perfect ? variant_estimate(point.perfect, record->objective).value : NAN;
        for (size_t i = first; i < end; i++) {
            if (record->variants[i].role == VARIANT_ROW) {
                add_row(findings, &record->variants[i], &point);
            }
        }
        add_answer(findings, first, &point);
    }
    if (record->variants->replications == 1) {
        ssk_messages_add(
            &findings->remarks,
            "With one run, no candidate can be told from the best; raise `replications`.");
    }
    if (record->objective == SSK_DELAY_MEAN_S) {
        ssk_messages_add(&findings->remarks,
                         "Only delivered packets have a delay, so look at the delivery ratio too.");
    }
    findings->x_column = record->axes[record->point_axes];
    findings->charted[2] =
        record->objective == SSK_GOODPUT_BPS ? SSK_DELAY_MEAN_S : SSK_GOODPUT_BPS;
    findings->charted[0] = record->objective;
}
