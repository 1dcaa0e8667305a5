/* What a search for pilot settings found. */
#include "studies/pilot_choice.h"
#include "studies/studies.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

/* An objective is flat if the candidates within the tolerance reach the last one, and span this
 * factor in Np. */
#define FLAT_SPAN 4

typedef struct point_result {
    pilot_choice choice;
    const campaign_variant *perfect;
    const campaign_variant *ideal;
    const campaign_variant *per_link;
    double baseline; /* The objective under perfect CSI. */
    phrase lead;     /* Its labels and a colon, if there are several points. */
} point_result;

static point_result point_at(const campaign_record *record, size_t first)
{
    point_result point = {.choice = pilot_choice_of(record, first), .baseline = NAN};
    for (const campaign_variant *variant = point.choice.end;
         variant < record->variants + record_point_end(record, first); variant++) {
        point.perfect = variant->role == VARIANT_PERFECT ? variant : point.perfect;
        point.ideal = variant->role == VARIANT_IDEAL ? variant : point.ideal;
        point.per_link = variant->role == VARIANT_PER_LINK ? variant : point.per_link;
    }
    if (point.perfect) {
        point.baseline = variant_value(point.perfect, record->objective);
    }
    point.lead = phrase_of(
        "%s%s", labels_phrase(record, point.choice.best, 0, record->point_axes, true).text,
        record->point_axes ? ": " : "");
    return point;
}

const campaign_variant *featured_variant(const campaign_record *record)
{
    if (record->type != SSK_CAMPAIGN_PILOTS) {
        return record->variants;
    }
    const point_result point = point_at(record, 0);
    return point.per_link ? point.per_link : point.choice.recommended;
}

static bool is_tied(const campaign_record *record, const campaign_variant *variant,
                    const campaign_variant *best)
{
    const estimate loss = loss_in(record->objective, variant, best);
    if (isnan(loss.value)) {
        /* It delivers nothing. That is clearly worse only if the best clearly delivers more. */
        const estimate lead = variant_difference(best, variant, SSK_GOODPUT_BPS);
        return !(estimate_low(lead) > 0);
    }
    return variant == best || !(estimate_low(loss) > 0);
}

static void add_share(ssk_table *rows, const char *name, ssk_column_role role, estimate part,
                      double whole)
{
    add_estimate(rows, name, role, estimate_times(part, 1 / whole));
}

static void add_row(ssk_findings *findings, const campaign_variant *variant,
                    const point_result *point)
{
    const campaign_record *record = findings->record;
    const ssk_figure objective = record->objective;
    const pilot_choice *choice = &point->choice;
    const campaign_variant *ideal = variant == choice->best ? point->ideal : NULL;
    const bool competes = variant->role == VARIANT_ROW;
    ssk_table *rows = &findings->summary;
    add_variant(record, variant, rows);
    add_share(rows, "loss", SSK_ROLE_RESULT, loss_in(objective, variant, point->perfect),
              point->baseline);
    add_share(rows, "loss_airtime", SSK_ROLE_DETAIL, loss_in(objective, ideal, point->perfect),
              point->baseline);
    add_share(rows, "loss_estimation", SSK_ROLE_DETAIL, loss_in(objective, variant, ideal),
              point->baseline);
    ssk_table_number(rows, "best", SSK_ROLE_RESULT, variant == choice->best);
    ssk_table_number(rows, "tied", SSK_ROLE_RESULT,
                     competes && is_tied(record, variant, choice->best));
    ssk_table_number(rows, "within_tolerance", SSK_ROLE_DETAIL,
                     competes && is_within_tolerance(choice, variant));
    ssk_table_number(rows, "recommended", SSK_ROLE_RESULT, variant == choice->recommended);
    if (point->per_link) {
        add_share(rows, "gain", SSK_ROLE_DETAIL,
                  loss_in(objective, choice->best, competes ? NULL : variant),
                  variant_value(choice->best, objective));
    }
    ssk_table_end_row(rows);
}

/* The candidates within the tolerance that have the fewest pilots, and the most. */
typedef struct pilot_range {
    const campaign_variant *low;
    const campaign_variant *high;
    bool is_open; /* No candidate has more pilots. */
} pilot_range;

static pilot_range range_of(const pilot_choice *choice)
{
    pilot_range range = {choice->best, choice->best, true};
    size_t most = 0;
    for (const campaign_variant *candidate = choice->first; candidate < choice->end; candidate++) {
        const size_t pilots = pilots_of(choice->record, candidate);
        most = SSK_MAX(most, pilots);
        if (is_within_tolerance(choice, candidate)) {
            range.low = pilots < pilots_of(choice->record, range.low) ? candidate : range.low;
            range.high = pilots > pilots_of(choice->record, range.high) ? candidate : range.high;
        }
    }
    range.is_open = pilots_of(choice->record, range.high) == most;
    return range;
}

static void add_headline(ssk_findings *findings, const point_result *point)
{
    const campaign_record *record = findings->record;
    const pilot_choice *choice = &point->choice;
    const ssk_figure objective = record->objective;
    const pilot_range range = range_of(choice);
    const size_t axis = record->point_axes;
    const phrase within =
        range.low == range.high
            ? phrase_of("Only Np = %s", range.low->labels[axis])
            : phrase_of("Np from %s to %s%s", range.low->labels[axis], range.high->labels[axis],
                        range.is_open ? ", the most that was tried," : "");
    ssk_messages_add(
        &findings->answer,
        "%s%s is within %g %% of the best, and %s is recommended. The best %s is %s, at %s. The "
        "loss "
        "against perfect knowledge is %s: %s to airtime and %s to estimation error.",
        point->lead.text, within.text, 100 * choice->tolerance,
        labels_phrase(record, choice->recommended, axis, record->axis_count, true).text,
        ssk_metrics[objective].label, figure_phrase(choice->best, objective).text,
        labels_phrase(record, choice->best, axis, record->axis_count, true).text,
        share_phrase(loss_in(objective, choice->best, point->perfect), point->baseline, false).text,
        share_phrase(loss_in(objective, point->ideal, point->perfect), point->baseline, false).text,
        share_phrase(loss_in(objective, choice->best, point->ideal), point->baseline, false).text);
}

/* The share by which a figure surely differs among the candidates within the tolerance. */
static double sure_spread(const pilot_choice *choice, ssk_figure figure)
{
    double spread = 0;
    for (const campaign_variant *candidate = choice->first; candidate < choice->end; candidate++) {
        const estimate difference = variant_difference(candidate, choice->recommended, figure);
        const double sure = fabs(difference.value) - fmax(estimate_inner_side(difference), 0);
        if (is_within_tolerance(choice, candidate)) {
            spread = fmax(spread, sure / fabs(variant_value(choice->recommended, figure)));
        }
    }
    return spread;
}

static void remark_on_flat_objective(ssk_findings *findings, const point_result *point)
{
    const campaign_record *record = findings->record;
    const pilot_range range = range_of(&point->choice);
    if (!range.is_open || range.low == range.high ||
        pilots_of(record, range.high) < FLAT_SPAN * pilots_of(record, range.low)) {
        return;
    }
    ssk_figure other = 0;
    while (other < SSK_FIGURE_COUNT &&
           (!ssk_metrics[other].objective || other == record->objective ||
            sure_spread(&point->choice, other) <= 2 * point->choice.tolerance)) {
        other++;
    }
    const phrase advice = other < SSK_FIGURE_COUNT
                              ? phrase_of("The %s does: try --objective %s",
                                          ssk_metrics[other].label, ssk_metrics[other].objective)
                              : phrase_of("No other objective clearly does, either");
    const bool is_light = record->objective == SSK_GOODPUT_BPS && other == SSK_DELAY_MEAN_S &&
                          variant_value(point->choice.best, SSK_DELIVERY_RATIO) > 0.98;
    ssk_messages_add(&findings->answer, "%sOver that range the %s does not depend on Np%s. %s.",
                     point->lead.text, ssk_metrics[record->objective].label,
                     is_light ? ", as the network delivers nearly all that it is offered" : "",
                     advice.text);
}

static void add_per_link_answer(ssk_findings *findings, const point_result *point)
{
    const ssk_figure objective = findings->record->objective;
    ssk_messages_add(
        &findings->answer,
        "%sWith an Np of its own for each link, the %s is %s. The gain over the best common Np is "
        "%s.",
        point->lead.text, ssk_metrics[objective].label,
        figure_phrase(point->per_link, objective).text,
        share_phrase(loss_in(objective, point->choice.best, point->per_link),
                     variant_value(point->choice.best, objective), true)
            .text);
}

static void add_answer(ssk_findings *findings, const point_result *point)
{
    if (variant_value(point->choice.best, SSK_GOODPUT_BPS) == 0) {
        ssk_messages_add(&findings->answer, "%sNo candidate delivers a packet.", point->lead.text);
        return;
    }
    add_headline(findings, point);
    if (estimate_high(loss_in(findings->record->objective, point->ideal, point->perfect)) < 0) {
        ssk_messages_add(&findings->answer,
                         "%sThe loss to airtime is negative: longer frames help by themselves, as "
                         "when they put a retry off until a fade has passed. A longer mac.backoff "
                         "may do that with fewer pilots.",
                         point->lead.text);
    }
    remark_on_flat_objective(findings, point);
    if (point->per_link) {
        add_per_link_answer(findings, point);
    }
    if (!choice_is_settled(&point->choice)) {
        ssk_messages_add(
            &findings->remarks,
            "%sAfter %zu replications, a candidate still lies too near the tolerance to "
            "tell its side. --budget allows more.",
            point->lead.text, point->choice.best->replications);
    }
}

static void add_remarks(ssk_findings *findings, bool per_link)
{
    const campaign_record *record = findings->record;
    if (record->variants->replications == 1) {
        ssk_messages_add(
            &findings->remarks,
            "With one run, no candidate can be told from the best; raise `replications`.");
    }
    if (record->objective == SSK_DELAY_MEAN_S) {
        ssk_messages_add(&findings->remarks,
                         "Only delivered packets have a delay, so look at the delivery ratio too.");
    }
    if (record->candidates_have_modes) {
        ssk_messages_add(&findings->remarks,
                         "Each candidate replaces the pilots of every mode. The modes keep their "
                         "other keys, and the radios still choose among them.");
    }
    if (per_link) {
        ssk_messages_add(
            &findings->remarks,
            "In the row per-link, each link takes the Np with the most goodput for itself, "
            "blind to interference. modes.csv lists them.");
    }
}

void pilots_findings(ssk_findings *findings)
{
    const campaign_record *record = findings->record;
    bool per_link = false;
    for (size_t first = 0, end = 0; first < record->count; first = end) {
        const point_result point = point_at(record, first);
        end = record_point_end(record, first);
        for (size_t i = first; i < end; i++) {
            if (variant_has_row(&record->variants[i])) {
                add_row(findings, &record->variants[i], &point);
            }
        }
        add_answer(findings, &point);
        per_link |= point.per_link != NULL;
    }
    add_remarks(findings, per_link);
}
