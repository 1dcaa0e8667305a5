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
static verdict judge(const record *book, const variant *one, const variant *reference,
                     ssk_figure figure)
{
    const estimate difference = variant_difference(one, reference, figure);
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
    if (gap > CAUTION * doubt && gap > book->tolerance * size) {
        return DIFFERS;
    }
    const bool suspect = gap > doubt && gap > fmin(size, size_of(figure, base + difference.value));
    return gap + doubt <= book->tolerance * scale && !suspect ? AGREES : UNDECIDED;
}

static const char *verdict_of(const record *book, const variant *one, const variant *reference,
                              ssk_arena *arena)
{
    verdict worst = AGREES;
    for (size_t i = 0; i < SSK_COUNT(compared); i++) {
        const ssk_figure figure = compared[i];
        const verdict own = judge(book, one, reference, figure);
        const double base = variant_estimate(reference, figure).value;
        const estimate difference = variant_difference(one, reference, figure);
        char room[PHRASE_SIZE];
        if (own == DIFFERS && is_ratio(figure)) {
            share_phrase(difference, 1, true, room);
            return ssk_arena_print(arena, "differs by %.*spoints in %s", (int)strcspn(room, "%"),
                                   room, figure_words(figure));
        }
        if (own == DIFFERS) {
            return ssk_arena_print(arena, "differs by %s in %s",
                                   base != 0 ? share_phrase(difference, base, true, room)
                                             : figure_phrase(figure, difference, room),
                                   figure_words(figure));
        }
        worst = SSK_MAX(worst, own);
    }
    return worst == AGREES ? "agrees" : "too few samples to tell";
}

static void add_row(findings *own, const variant *one, const variant *reference)
{
    const record *book = own->record;
    table *rows = &own->summary;
    add_variant(book, one, FIGURE(SSK_GOODPUT_BPS) | FIGURE(SSK_FRAME_ERROR_RATE), rows);
    table_text(rows, "reference", ROLE_DETAIL, reference->labels[book->point_axes]);
    for (size_t i = 0; i < SSK_COUNT(compared); i++) {
        const estimate difference = one == reference
                                        ? (estimate){NAN, NAN}
                                        : variant_difference(one, reference, compared[i]);
        char name[48];
        snprintf(name, sizeof name, "%s_diff", ssk_figure_names[compared[i]]);
        table_estimate(rows, name, ROLE_DETAIL, difference.value, difference.half_width);
    }
    const char *text =
        one == reference ? "reference" : verdict_of(book, one, reference, &rows->arena);
    table_text(rows, "verdict", ROLE_RESULT, text);
    table_end_row(rows);
    if (one != reference && text) {
        char room[PHRASE_SIZE];
        ssk_messages_add(&own->answer, "%s%s%s against %s: %s.",
                         labels_phrase(book, one, 0, book->point_axes, room),
                         book->point_axes ? ", " : "", one->labels[book->point_axes],
                         reference->labels[book->point_axes], text);
    }
}

/* The reference is the last variant of its point. */
void compare_findings(findings *own)
{
    const record *book = own->record;
    const size_t fidelities = record_point_end(book, 0);
    double seconds[SSK_FIDELITY_WAVEFORM + 1] = {0};
    for (size_t first = 0, end = 0; first < book->count; first = end) {
        end = record_point_end(book, first);
        for (size_t i = first; i < end; i++) {
            add_row(own, &book->variants[i], &book->variants[end - 1]);
            seconds[(i - first) % SSK_COUNT(seconds)] += variant_seconds(&book->variants[i]);
        }
    }
    for (size_t i = 0; i + 1 < fidelities && fidelities <= SSK_COUNT(seconds); i++) {
        ssk_messages_add(&own->remarks, "The speed-up of %s over %s is %.1f.",
                         book->variants[i].labels[book->point_axes],
                         book->variants[fidelities - 1].labels[book->point_axes],
                         seconds[fidelities - 1] / seconds[i]);
    }
    ssk_messages_add(&own->remarks,
                     "To agree is to lie within %g %% in goodput and delay, and %g points in "
                     "delivery and frame errors, with 95 %% confidence.",
                     100 * book->tolerance, 100 * book->tolerance);
    own->charted[1] = SSK_FRAME_ERROR_RATE;
    own->charted[3] = SSK_DELIVERY_RATIO;
}

static const option options[] = {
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

static ssk_status run_variants(session *own, ssk_error *error)
{
    bool wanted[SSK_FIDELITY_WAVEFORM + 1] = {false};
    const ssk_setting tolerance = {
        .name = "tolerance", .unit = SSK_UNIT_SHARE, .least = 1e-6, .most = 0.99};
    own->record.tolerance = 0.05;
    SSK_TRY(argument_read(own->call, &tolerance, &own->record.tolerance, error));
    SSK_TRY(read_fidelities(own->call, wanted, error));
    session_add_axis(own, "fidelity");
    for (size_t i = 0; i < ssk_study_points(own->study) * SSK_COUNT(wanted); i++) {
        const ssk_override change = {"*.radio.fidelity", ssk_fidelity_names[i % SSK_COUNT(wanted)],
                                     "--fidelity"};
        SSK_TRY(wanted[i % SSK_COUNT(wanted)]
                    ? session_add(own, i / SSK_COUNT(wanted), VARIANT_ROW, &change, 1, error)
                    : SSK_OK);
    }
    SSK_TRY(session_run(own, error));
    return publish_session(own, error);
}

static ssk_status run(invocation *call, ssk_error *error)
{
    const ssk_override unswept = {"radio.fidelity", NULL, "compare"};
    session own;
    ssk_status status = session_open(call, KIND_COMPARE, &unswept, 1, &own, error);
    status = status == SSK_OK ? run_variants(&own, error) : status;
    session_close(&own);
    return status;
}

const command compare_command = {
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
