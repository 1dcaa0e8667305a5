/* What a comparison of methods found. The reference is the last variant of each point. */
#include "studies/equivalence.h"
#include "studies/studies.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

static const ssk_figure compared[] = {SSK_GOODPUT_BPS, SSK_DELIVERY_RATIO, SSK_FRAME_ERROR_RATE,
                                      SSK_DELAY_MEAN_S};
#define COMPARED SSK_COUNT(compared)

/* The runs that would show agreement also show a difference. Those for a difference alone are worth
 * a try if they are fewer by this factor. */
#define WORTHWHILE_SAVING 4
/* Fewer runs say little of their own spread, and may give no hint of a large difference. */
#define ENOUGH_FOR_ADVICE 10

static const char *method_of(const campaign_record *record, const campaign_variant *variant)
{
    return variant->labels[record->point_axes];
}

/* "+1.7 ± 0.2 points" for a share, and else "-3.2 ± 0.4 %" of the reference's value. */
static phrase change_phrase(const figure_comparison *comparison, estimate change, bool with_sign)
{
    if (figure_is_share(comparison->figure)) {
        const phrase share = share_phrase(change, 1, with_sign);
        return phrase_of("%.*spoints", (int)strcspn(share.text, "%"), share.text);
    }
    return comparison->reference == 0
               ? estimate_phrase(ssk_metrics[comparison->figure].unit, change)
               : share_phrase(change, comparison->reference, with_sign);
}

static phrase difference_phrase(const figure_comparison *comparison)
{
    return change_phrase(comparison, comparison->difference, true);
}

/* Whether a figure has a better claim than another to explain a verdict that they share. */
static bool explains_better(const figure_comparison *one, const figure_comparison *other)
{
    if (one->verdict == DIFFERS) {
        return other->figure != SSK_GOODPUT_BPS && one->clarity > other->clarity;
    }
    if (one->significant != other->significant) {
        return one->significant;
    }
    const bool both_hopeless = isinf(one->runs_to_agree) && isinf(other->runs_to_agree);
    return both_hopeless ? one->figure == SSK_FRAME_ERROR_RATE
                         : one->runs_to_agree > other->runs_to_agree;
}

/* The figure with the worst verdict, which is the row's. */
static const figure_comparison *deciding_figure(const figure_comparison *comparisons)
{
    const figure_comparison *deciding = comparisons;
    for (const figure_comparison *next = comparisons + 1; next < comparisons + COMPARED; next++) {
        if (next->verdict > deciding->verdict ||
            (next->verdict == deciding->verdict && explains_better(next, deciding))) {
            deciding = next;
        }
    }
    return deciding;
}

static phrase verdict_phrase(const figure_comparison *deciding)
{
    if (deciding->verdict == DIFFERS) {
        return phrase_of("differs by %s in %s", difference_phrase(deciding).text,
                         ssk_metrics[deciding->figure].label);
    }
    return phrase_of(deciding->verdict == AGREES ? "agrees" : "too few samples to tell");
}

static phrase margin_phrase(const figure_comparison *comparison)
{
    return change_phrase(comparison, (estimate){comparison->margin, NAN, NAN}, false);
}

/* One figure that differs settles a row, but all must agree. */
static phrase advice_on_runs(const figure_comparison *comparisons, size_t runs)
{
    const figure_comparison *slowest = comparisons;
    const figure_comparison *quickest = comparisons;
    for (const figure_comparison *next = comparisons + 1; next < comparisons + COMPARED; next++) {
        slowest = next->runs_to_agree > slowest->runs_to_agree ? next : slowest;
        quickest = next->runs_to_differ < quickest->runs_to_differ ? next : quickest;
    }
    const double to_agree = slowest->runs_to_agree;
    const bool try_difference = WORTHWHILE_SAVING * quickest->runs_to_differ < to_agree;
    if (!try_difference && isinf(to_agree)) {
        return phrase_of(" Too few packets arrived to compare the %s; run longer.",
                         ssk_metrics[slowest->figure].label);
    }
    const figure_comparison *cited = try_difference ? quickest : deciding_figure(comparisons);
    phrase aside = {""};
    if (try_difference && !isinf(to_agree)) {
        aside = phrase_of(", and about %.0f if there is none", to_agree);
    } else if (!try_difference && runs < ENOUGH_FOR_ADVICE && to_agree > ENOUGH_FOR_ADVICE) {
        aside = phrase_of(", but so few runs are a poor guide: try %d first", ENOUGH_FOR_ADVICE);
    }
    return phrase_of(" The difference in %s is %s%s, and the margin is %s. About %.0f "
                     "replications would tell%s%s.",
                     ssk_metrics[cited->figure].label, cited->significant ? "real, at " : "",
                     difference_phrase(cited).text, margin_phrase(cited).text,
                     try_difference ? quickest->runs_to_differ : to_agree,
                     try_difference ? " if it is that large" : "", aside.text);
}

/* What to do about a verdict, as sentences with a space in front; or nothing. */
static phrase advice_for(const figure_comparison *comparisons, const campaign_variant *reference)
{
    const figure_comparison *deciding = deciding_figure(comparisons);
    if (deciding->verdict == DIFFERS || (deciding->verdict == AGREES && !deciding->significant)) {
        return (phrase){""};
    }
    if (reference->replications == 1) {
        return phrase_of(" One run gives no interval; set `replications`.");
    }
    const double frame_error_rate = variant_value(reference, SSK_FRAME_ERROR_RATE);
    if (frame_error_rate == 0) {
        return phrase_of(
            " The reference lost no frame, so no error of the method could have shown. Compare "
            "them at a lower SNR.");
    }
    if (!(frame_error_rate < 1)) {
        return phrase_of(
            " The reference received no frame; `ssksim check` shows the link budgets.");
    }
    if (deciding->verdict == UNDECIDED) {
        return advice_on_runs(comparisons, reference->replications);
    }
    return phrase_of(" A difference of %s in %s is real, but within the margin of %s.",
                     difference_phrase(deciding).text, ssk_metrics[deciding->figure].label,
                     margin_phrase(deciding).text);
}

static void add_row(ssk_findings *findings, const campaign_variant *variant,
                    const campaign_variant *reference)
{
    const campaign_record *record = findings->record;
    ssk_table *rows = &findings->summary;
    figure_comparison comparisons[COMPARED];
    add_variant(record, variant, rows);
    ssk_table_text(rows, "reference", SSK_ROLE_DETAIL, method_of(record, reference));
    for (size_t i = 0; i < COMPARED; i++) {
        comparisons[i] = (figure_comparison){.difference = NO_ESTIMATE, .margin = NAN};
        if (variant != reference) {
            comparisons[i] = compare_figure(variant, reference, compared[i], record->tolerance);
        }
        const char *name = ssk_metrics[compared[i]].name;
        add_estimate(rows, phrase_of("%s_diff", name).text, SSK_ROLE_DETAIL,
                     comparisons[i].difference);
        ssk_table_number(rows, phrase_of("%s_margin", name).text, SSK_ROLE_DETAIL,
                         comparisons[i].margin);
    }
    const phrase said = verdict_phrase(deciding_figure(comparisons));
    ssk_table_text(rows, "verdict", SSK_ROLE_RESULT,
                   variant == reference ? "reference" : said.text);
    ssk_table_end_row(rows);
    if (variant != reference) {
        ssk_messages_add(&findings->answer, "%s%s%s against %s: %s.%s",
                         labels_phrase(record, variant, 0, record->point_axes, true).text,
                         record->point_axes ? ", " : "", method_of(record, variant),
                         method_of(record, reference), said.text,
                         advice_for(comparisons, reference).text);
    }
}

/* A method's variant at one point, and that point's reference. */
typedef struct method_run {
    const campaign_variant *variant; /* NULL where the point lacks the method, as miesm may. */
    const campaign_variant *reference;
} method_run;

static method_run run_at_point(const campaign_record *record, size_t first, const char *method)
{
    method_run run = {.reference = &record->variants[record_point_end(record, first) - 1]};
    for (const campaign_variant *next = &record->variants[first]; next < run.reference; next++) {
        if (strcmp(method_of(record, next), method) == 0) {
            run.variant = next;
        }
    }
    return run;
}

static bool has_more_goodput(const campaign_variant *variant, const campaign_variant *other)
{
    return variant_value(variant, SSK_GOODPUT_BPS) > variant_value(other, SSK_GOODPUT_BPS);
}

static bool clearly_leads(const campaign_variant *variant, const campaign_variant *other)
{
    const figure_comparison lead = compare_figure(variant, other, SSK_GOODPUT_BPS, 0);
    return lead.verdict == DIFFERS && lead.difference.value > 0;
}

/* A method can be close at every point, and yet lead to the wrong choice among them. */
static void remark_on_best_point(ssk_findings *findings, const char *method, method_run any)
{
    const campaign_record *record = findings->record;
    method_run chosen = any; /* By the method, */
    method_run best = any;   /* and by the reference. */
    for (size_t first = 0; first < record->count; first = record_point_end(record, first)) {
        const method_run run = run_at_point(record, first, method);
        if (run.variant && has_more_goodput(run.variant, chosen.variant)) {
            chosen = run;
        }
        if (run.variant && has_more_goodput(run.reference, best.reference)) {
            best = run;
        }
    }
    if (clearly_leads(chosen.variant, best.variant) &&
        clearly_leads(best.reference, chosen.reference)) {
        ssk_messages_add(
            &findings->remarks,
            "%s picks the wrong point: its goodput is highest at %s, and that of %s at %s.", method,
            labels_phrase(record, chosen.variant, 0, record->point_axes, true).text,
            method_of(record, best.reference),
            labels_phrase(record, best.variant, 0, record->point_axes, true).text);
    }
}

static void remark_on_speed(ssk_findings *findings, const char *method, method_run any)
{
    const campaign_record *record = findings->record;
    double seconds = 0;
    double reference_seconds = 0;
    for (size_t first = 0; first < record->count; first = record_point_end(record, first)) {
        const method_run run = run_at_point(record, first, method);
        if (run.variant) {
            seconds += variant_cpu_seconds(run.variant);
            reference_seconds += variant_cpu_seconds(run.reference);
        }
    }
    if (isnan(reference_seconds / seconds)) {
        ssk_messages_add(
            &findings->remarks,
            "These runs were stored without their CPU time, so there is no speed-up to tell.");
        return;
    }
    ssk_messages_add(&findings->remarks, "The speed-up of %s over %s is %.1f, in CPU time.", method,
                     method_of(record, any.reference), reference_seconds / seconds);
}

void compare_findings(ssk_findings *findings)
{
    const campaign_record *record = findings->record;
    size_t fullest = 0; /* The first variant of a point that has all the methods, */
    size_t methods = 0; /* and their number. */
    for (size_t first = 0, end = 0; first < record->count; first = end) {
        end = record_point_end(record, first);
        if (end - first > methods) {
            fullest = first;
            methods = end - first;
        }
        for (size_t i = first; i < end; i++) {
            add_row(findings, &record->variants[i], &record->variants[end - 1]);
        }
    }
    for (size_t i = fullest; i + 1 < fullest + methods; i++) {
        const method_run run = {&record->variants[i], &record->variants[fullest + methods - 1]};
        remark_on_best_point(findings, method_of(record, run.variant), run);
        remark_on_speed(findings, method_of(record, run.variant), run);
    }
    ssk_messages_add(
        &findings->remarks,
        "To agree is to lie within %g %% of the reference's goodput, delay, frame errors and "
        "packet losses, with 95 %% confidence. A verdict holds for its own settings only.",
        100 * record->tolerance);
}
