/* The command run. */
#include "studies/findings.h"

#include <math.h>

static void answer_for(campaign_findings *findings, const char *lead,
                       const campaign_variant *variant)
{
    char phrases[4][PHRASE_SIZE];
    const campaign_record *record = findings->record;
    ssk_messages_add(
        &findings->answer, "%s%s%s%s, with %s of the packets delivered and a mean delay of %s.",
        lead,
        labels_phrase(record, variant, 0, record->count > 1 ? record->axis_count : 0, phrases[0]),
        record->count > 1 ? ": " : "",
        figure_phrase(SSK_GOODPUT_BPS, variant_estimate(variant, SSK_GOODPUT_BPS), phrases[1]),
        figure_phrase(SSK_DELIVERY_RATIO, variant_estimate(variant, SSK_DELIVERY_RATIO),
                      phrases[2]),
        figure_phrase(SSK_DELAY_MEAN_S, variant_estimate(variant, SSK_DELAY_MEAN_S), phrases[3]));
}

void run_findings(campaign_findings *findings)
{
    const campaign_record *record = findings->record;
    const unsigned brief = FIGURE(SSK_DELIVERY_RATIO) | FIGURE(SSK_GOODPUT_BPS) |
                           FIGURE(SSK_DELAY_MEAN_S) | FIGURE(SSK_FRAME_ERROR_RATE);
    const unsigned energy_parts =
        FIGURE(SSK_CONSUMED_ENERGY_J) | FIGURE(SSK_AMPLIFIER_ENERGY_SHARE) |
        FIGURE(SSK_TX_CHAIN_ENERGY_SHARE) | FIGURE(SSK_LISTENING_ENERGY_SHARE);
    const campaign_variant *highest = record->variants;
    const campaign_variant *lowest = record->variants;
    size_t silent = 0;
    for (const campaign_variant *variant = record->variants;
         variant < record->variants + record->count; variant++) {
        const double goodput = variant_value(variant, SSK_GOODPUT_BPS);
        add_variant(record, variant, record->count > 1 ? brief : ~energy_parts, &findings->summary);
        table_end_row(&findings->summary);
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

static ssk_status run(invocation *call, ssk_error *error)
{
    campaign_session session;
    ssk_status status = session_open(call, CAMPAIGN_RUN, NULL, 0, &session, error);
    status = status == SSK_OK ? session_add_points(&session, error) : status;
    status = status == SSK_OK ? session_run(&session, error) : status;
    status = status == SSK_OK ? publish_session(&session, error) : status;
    session_close(&session);
    return status;
}

const cli_command run_command = {
    .name = "run",
    .operand = "FILE",
    .summary = "Run a scenario, and print one row for each point of its sweep",
    .notes = "The folder gets summary.csv, flows.csv, nodes.csv, timing.csv, report.html, "
             "scenario.yaml and the store runs.sqlite; and modes.csv, if a radio has modes. "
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
