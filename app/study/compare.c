/* The command compare. */
#include "study/findings.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

/* Four figures are tested at once, so a difference must clear its 95 % interval by this factor.
 * That makes a false alarm rarer than 1 in 20. */
#define CAUTION 1.5

static const ssk_figure compared[] = {SSK_GOODPUT_BPS, SSK_DELIVERY_RATIO, SSK_FRAME_ERROR_RATE,
                                      SSK_DELAY_MEAN_S};

typedef enum verdict {
    AGREES,
    UNDECIDED,
    DIFFERS
} verdict;

static bool is_ratio(ssk_figure figure)
{
    return figure == SSK_DELIVERY_RATIO || figure == SSK_FRAME_ERROR_RATE;
}

/* A ratio's size is its distance from 0 or 1. */
static double size_of(ssk_figure figure, double value)
{
    return is_ratio(figure) ? fmin(value, 1 - value) : fabs(value);
}

/* A figure differs if its change is both certain and more than the tolerance of its size. It agrees
 * if the whole interval lies within the tolerance, unless one size seems to be over twice the
 * other. */
static verdict judge(const campaign_record *record, const campaign_variant *variant,
                     const campaign_variant *reference, ssk_figure figure)
{
    const estimate difference = variant_difference(variant, reference, figure);
    const double base = variant_estimate(reference, figure).value;
    if (isnan(difference.value)) {
        /* Where neither delivers anything, there is no delay to compare. */
        return figure == SSK_DELAY_MEAN_S && reference->replications > 1 ? AGREES : UNDECIDED;
    }
    /* Runs that happen to match cannot rule out what is rarer than 3 in all their frames. */
    const double frames = variant_pool(reference, SSK_FRAMES).sum.part;
    const double measured = difference.half_width;
    const double scale = is_ratio(figure) ? 1 : fabs(base);
    const double doubt = isnan(measured) ? INFINITY : fmax(measured, 3 * scale / frames);
    const double size = size_of(figure, base);
    const double gap = fabs(difference.value);
    if (gap > CAUTION * doubt && gap > record->tolerance * size) {
        return DIFFERS;
    }
    const bool suspect = gap > doubt && gap > fmin(size, size_of(figure, base + difference.value));
    return gap + doubt <= record->tolerance * scale && !suspect ? AGREES : UNDECIDED;
}

static const char *verdict_of(const campaign_record *record, const campaign_variant *variant,
                              const campaign_variant *reference, ssk_arena *arena)
{
    verdict worst = AGREES;
    for (size_t i = 0; i < SSK_COUNT(compared); i++) {
        const ssk_figure figure = compared[i];
        const verdict result = judge(record, variant, reference, figure);
        const double base = variant_estimate(reference, figure).value;
        const estimate difference = variant_difference(variant, reference, figure);
        char buffer[PHRASE_SIZE];
        if (result == DIFFERS && is_ratio(figure)) {
            share_phrase(difference, 1, true, buffer);
            return ssk_arena_print(arena, "differs by %.*spoints in %s", (int)strcspn(buffer, "%"),
                                   buffer, figure_words(figure));
        }
        if (result == DIFFERS) {
            return ssk_arena_print(arena, "differs by %s in %s",
                                   base != 0 ? share_phrase(difference, base, true, buffer)
                                             : figure_phrase(figure, difference, buffer),
                                   figure_words(figure));
        }
        worst = SSK_MAX(worst, result);
    }
    return worst == AGREES ? "agrees" : "too few samples to tell";
}

static void add_row(campaign_findings *findings, const campaign_variant *variant,
                    const campaign_variant *reference)
{
    const campaign_record *record = findings->record;
    result_table *rows = &findings->summary;
    add_variant(record, variant, FIGURE(SSK_GOODPUT_BPS) | FIGURE(SSK_FRAME_ERROR_RATE), rows);
    table_text(rows, "reference", ROLE_DETAIL, reference->labels[record->point_axes]);
    for (size_t i = 0; i < SSK_COUNT(compared); i++) {
        const estimate difference = variant == reference
                                        ? (estimate){NAN, NAN}
                                        : variant_difference(variant, reference, compared[i]);
        char name[48];
        snprintf(name, sizeof name, "%s_diff", ssk_figure_names[compared[i]]);
        table_estimate(rows, name, ROLE_DETAIL, difference.value, difference.half_width);
    }
    const char *text =
        variant == reference ? "reference" : verdict_of(record, variant, reference, &rows->arena);
    table_text(rows, "verdict", ROLE_RESULT, text);
    table_end_row(rows);
    if (variant != reference && text) {
        char buffer[PHRASE_SIZE];
        ssk_messages_add(&findings->answer, "%s%s%s against %s: %s.",
                         labels_phrase(record, variant, 0, record->point_axes, buffer),
                         record->point_axes ? ", " : "", variant->labels[record->point_axes],
                         reference->labels[record->point_axes], text);
    }
}

/* The reference is the last variant of its point. */
void compare_findings(campaign_findings *findings)
{
    const campaign_record *record = findings->record;
    const size_t fidelities = record_point_end(record, 0);
    double seconds[SSK_FIDELITY_WAVEFORM + 1] = {0};
    for (size_t first = 0, end = 0; first < record->count; first = end) {
        end = record_point_end(record, first);
        for (size_t i = first; i < end; i++) {
            add_row(findings, &record->variants[i], &record->variants[end - 1]);
            seconds[(i - first) % SSK_COUNT(seconds)] += variant_seconds(&record->variants[i]);
        }
    }
    for (size_t i = 0; i + 1 < fidelities && fidelities <= SSK_COUNT(seconds); i++) {
        ssk_messages_add(&findings->remarks, "The speed-up of %s over %s is %.1f.",
                         record->variants[i].labels[record->point_axes],
                         record->variants[fidelities - 1].labels[record->point_axes],
                         seconds[fidelities - 1] / seconds[i]);
    }
    ssk_messages_add(&findings->remarks,
                     "To agree is to lie within %g %% in goodput and delay, and %g points in "
                     "delivery and frame errors, with 95 %% confidence.",
                     100 * record->tolerance, 100 * record->tolerance);
    findings->charted[1] = SSK_FRAME_ERROR_RATE;
    findings->charted[3] = SSK_DELIVERY_RATIO;
}

static const cli_option options[] = {
    {.name = "fidelity",
     .value = "LIST",
     .help = "Two or more; the highest is the reference (default abep,block,waveform)"},
    {.name = "tolerance",
     .value = "SHARE",
     .help = "The difference that still counts as agreement (default 5%)"},
    {0},
};

static ssk_status read_fidelities(invocation *call, bool *wanted, ssk_error *error)
{
    const ssk_setting setting = {.type = SSK_SETTING_CHOICE, .choices = ssk_fidelity_names};
    const char *text = argument_text(call, "fidelity");
    value_list list;
    size_t distinct = 0;
    SSK_TRY(
        list_parse(call, "fidelity", &setting, text ? text : "abep,block,waveform", &list, error));
    for (size_t i = 0; i < list.count; i++) {
        int fidelity = 0;
        SSK_TRY(ssk_setting_parse(&setting, list.texts[i], &fidelity, error));
        distinct += !wanted[fidelity];
        wanted[fidelity] = true;
    }
    return distinct > 1
               ? SSK_OK
               : SSK_FAIL(error, SSK_INVALID,
                          "--fidelity needs two or more to compare, such as block,waveform");
}

static ssk_status run_variants(campaign_session *session, ssk_error *error)
{
    bool wanted[SSK_FIDELITY_WAVEFORM + 1] = {false};
    const ssk_setting tolerance = {
        .name = "tolerance", .unit = SSK_UNIT_SHARE, .least = 1e-6, .most = 0.99};
    session->record.tolerance = 0.05;
    SSK_TRY(argument_read(session->call, &tolerance, &session->record.tolerance, error));
    SSK_TRY(read_fidelities(session->call, wanted, error));
    session_add_axis(session, "fidelity");
    for (size_t i = 0; i < ssk_study_points(session->study) * SSK_COUNT(wanted); i++) {
        const ssk_override change = {"*.radio.fidelity", ssk_fidelity_names[i % SSK_COUNT(wanted)],
                                     "--fidelity"};
        SSK_TRY(wanted[i % SSK_COUNT(wanted)]
                    ? session_add(session, i / SSK_COUNT(wanted), VARIANT_ROW, &change, 1, error)
                    : SSK_OK);
    }
    SSK_TRY(session_run(session, error));
    return publish_session(session, error);
}

static ssk_status run(invocation *call, ssk_error *error)
{
    const ssk_override unswept = {"radio.fidelity", NULL, "compare"};
    campaign_session session;
    ssk_status status = session_open(call, CAMPAIGN_COMPARE, &unswept, 1, &session, error);
    status = status == SSK_OK ? run_variants(&session, error) : status;
    session_close(&session);
    return status;
}

const cli_command compare_command = {
    .name = "compare",
    .operand = "FILE",
    .summary = "Run a scenario at several fidelities, and say whether they agree",
    .notes = "All fidelities meet the same channels and traffic, so their differences are taken "
             "run by run. "
             "A scenario that does not give `replications` is run 10 times. The files are those of "
             "`ssksim run`.",
    .examples = "ssksim compare star.yaml --fidelity abep,block,symbol\n",
    .options = {scenario_options, options, output_options, simulation_options, format_options},
    .run = run,
    .distributed = true,
};
