/* The commands run and report. */
#include "study/findings.h"

#include <math.h>

static void answer_for(findings *own, const char *lead, const variant *one)
{
    char rooms[4][PHRASE_SIZE];
    const record *book = own->record;
    ssk_messages_add(
        &own->answer, "%s%s%s%s, with %s of the packets delivered and a mean delay of %s.", lead,
        labels_phrase(book, one, 0, book->count > 1 ? book->axis_count : 0, rooms[0]),
        book->count > 1 ? ": " : "",
        figure_phrase(SSK_GOODPUT_BPS, variant_estimate(one, SSK_GOODPUT_BPS), rooms[1]),
        figure_phrase(SSK_DELIVERY_RATIO, variant_estimate(one, SSK_DELIVERY_RATIO), rooms[2]),
        figure_phrase(SSK_DELAY_MEAN_S, variant_estimate(one, SSK_DELAY_MEAN_S), rooms[3]));
}

void run_findings(findings *own)
{
    const record *book = own->record;
    const unsigned brief = FIGURE(SSK_DELIVERY_RATIO) | FIGURE(SSK_GOODPUT_BPS) |
                           FIGURE(SSK_DELAY_MEAN_S) | FIGURE(SSK_FRAME_ERROR_RATE);
    const variant *highest = book->variants;
    const variant *lowest = book->variants;
    size_t silent = 0;
    for (const variant *one = book->variants; one < book->variants + book->count; one++) {
        const double goodput = variant_estimate(one, SSK_GOODPUT_BPS).value;
        add_variant(book, one, book->count > 1 ? brief : ~0U, &own->summary);
        table_end_row(&own->summary);
        highest = goodput > variant_estimate(highest, SSK_GOODPUT_BPS).value ? one : highest;
        lowest = goodput < variant_estimate(lowest, SSK_GOODPUT_BPS).value ? one : lowest;
        silent += goodput == 0;
    }
    if (silent == book->count) {
        ssk_messages_add(&own->answer, "No packet was delivered.");
    } else if (book->count == 1) {
        answer_for(own, "The goodput is ", highest);
    } else {
        answer_for(own, "The goodput is highest at ", highest);
        answer_for(own, "It is lowest at ", lowest);
    }
    if (silent > 0) {
        ssk_messages_add(
            &own->remarks,
            "No packet was delivered in %zu of %zu row(s); `ssksim check` shows the link budgets.",
            silent, book->count);
    }
    if (book->variants->replications == 1) {
        ssk_messages_add(&own->remarks,
                         "One run gives no intervals; set `replications` for those.");
    }
}

static ssk_status run(invocation *call, ssk_error *error)
{
    session own;
    ssk_status status = session_open(call, KIND_RUN, NULL, 0, &own, error);
    status = status == SSK_OK ? session_add_points(&own, error) : status;
    status = status == SSK_OK ? session_run(&own, error) : status;
    status = status == SSK_OK ? publish_session(&own, error) : status;
    session_close(&own);
    return status;
}

const command run_command = {
    .name = "run",
    .operand = "FILE",
    .summary = "Run a scenario, and print one row for each point of its sweep",
    .notes = "The folder gets summary.csv, flows.csv, nodes.csv, timing.csv, report.html, "
             "scenario.yaml and the store runs.sqlite. "
             "Runs that the store holds are not computed again, so a campaign that was stopped or "
             "widened goes on from there. "
             "Under mpirun, the ranks share the runs.",
    .examples = "ssksim run star.yaml\n"
                "ssksim run star.yaml --set radio.scheme=tosd --set 'sweep.radio.nr=[1, 2, 4]'\n",
    .options = {scenario_options, fidelity_options, output_options, simulation_options,
                format_options},
    .run = run,
    .distributed = true,
};

static const option report_options[] = {
    {.name = "campaign",
     .value = "N",
     .help = "Which of the folder's finished campaigns, from 1 (default: the last)"},
    {0},
};

static ssk_status report(invocation *call, ssk_error *error)
{
    size_t number = 0;
    store *runs = NULL;
    SSK_TRY(argument_read(
        call,
        &(ssk_setting){.name = "campaign", .type = SSK_SETTING_COUNT, .least = 1, .most = 1e9},
        &number, error));
    SSK_TRY(argument_text(call, "plot") ? gnuplot_check(argument_text(call, "plot"), error)
                                        : SSK_OK);
    ssk_status status = store_open(call->operand, false, &runs, error);
    status = status == SSK_OK ? publish(call, call->operand, runs, number, error) : status;
    store_close(runs);
    return status;
}

const command report_command = {
    .name = "report",
    .operand = "DIR",
    .summary = "Remake the tables and the report from stored runs",
    .notes = "It needs only DIR/runs.sqlite, and simulates nothing.",
    .examples = "ssksim report out/star\n",
    .options = {report_options, plot_options, format_options},
    .run = report,
};
