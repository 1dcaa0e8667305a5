/* The commands run, compare and pilots. */
#include "cli/console.h"
#include "output/gnuplot.h"
#include "output/manifest.h"
#include "study/cluster.h"
#include "study/study.h"

#include <string.h>

/* --out, or else out/ and the stem of the scenario's file. */
static ssk_status choose_folder(invocation *call, const char **folder, ssk_error *error)
{
    const char *name = file_name_of(call->operand);
    const char *dot = strrchr(name, '.');
    const size_t length =
        dot && (size_t)(dot - name) > strspn(name, ".") ? (size_t)(dot - name) : strlen(name);
    *folder = argument_text(call, "out");
    if (*folder) {
        return **folder ? SSK_OK : SSK_FAIL(error, SSK_INVALID, "--out needs a folder");
    }
    *folder = ssk_arena_print(&call->arena, "out/%.*s", (int)length, name);
    return *folder ? SSK_OK : SSK_FAIL_MEMORY(error);
}

static bool is_in_folder(const char *path, const char *folder)
{
    size_t length = strlen(folder);
    while (length > 0 && folder[length - 1] == '/') {
        length--;
    }
    return file_name_of(path) == path + length + 1 && strncmp(path, folder, length) == 0;
}

/* All that could keep the results from being written is found here, before the first run. */
static ssk_status open_outputs(const invocation *call, const ssk_campaign *campaign,
                               const publication *target, ssk_error *error)
{
    const char *plot = argument_text(call, "plot");
    const char *folder = target->folder;
    const ssk_study *study = ssk_campaign_findings(campaign)->study;
    const campaign_record *record = ssk_campaign_findings(campaign)->record;
    SSK_TRY(publish_check_plot(call, campaign, error));
    SSK_TRY(plot ? gnuplot_check_name(plot, error) : SSK_OK);
    SSK_TRY(result_folder_check(folder, study, record->has_modes, error));
    SSK_TRY(traces_check(folder, study, error));
    /* The folder comes last, so that bad input writes nothing; unless the plot needs it. */
    if (plot && is_in_folder(plot, folder)) {
        SSK_TRY(result_folder_make(folder, error));
    }
    SSK_TRY(plot ? gnuplot_check(plot, study, error) : SSK_OK);
    SSK_TRY(result_folder_make(folder, error));
    /* One of the plot's files may have the name of the folder that was just made. */
    SSK_TRY(plot ? gnuplot_check(plot, study, error) : SSK_OK);
    return record_writes_traces(record) ? traces_begin(folder, target->traces, error) : SSK_OK;
}

static ssk_status run_and_publish(const invocation *call, ssk_campaign *campaign,
                                  const publication *target, ssk_error *error)
{
    SSK_TRY(open_outputs(call, campaign, target, error));
    campaign_share_runs(campaign, cluster_workers());
    SSK_TRY(ssk_campaign_run(campaign, target->traces->path, error));
    SSK_TRY(publish(call, campaign, target, error));
    const ssk_findings *found = ssk_campaign_findings(campaign);
    if (found->imprecise_rows) {
        console_say("warning: %zu row(s) did not reach the precision within max_replications",
                    found->imprecise_rows);
    }
    console_say("%zu run(s) computed, %zu reused. The report is %s/report.html",
                found->runs_computed, found->runs_reused, target->folder);
    return SSK_OK;
}

static ssk_status conduct(invocation *call, ssk_campaign_config *config, ssk_error *error)
{
    const ssk_setting tolerance = {.name = "tolerance",
                                   .unit = SSK_UNIT_SHARE,
                                   .least = SSK_LEAST_TOLERANCE,
                                   .most = SSK_MOST_TOLERANCE};
    SSK_TRY(argument_read(call, &tolerance, &config->tolerance, error));
    SSK_TRY(scenario_call_read(call, config, error));
    SSK_TRY(choose_folder(call, &config->folder, error));
    ssk_campaign *campaign = NULL;
    trace_staging traces = {0};
    ssk_status status = ssk_campaign_create(config, &campaign, error);
    if (status == SSK_OK) {
        status =
            run_and_publish(call, campaign, &(publication){config->folder, &traces, NULL}, error);
    }
    traces_discard(&traces);
    return scenario_call_end(campaign, status, error);
}

/* The values of an option, if it was given, for a key of the radio. */
static ssk_status read_values(invocation *call, const char *option, const char *key,
                              ssk_values *values, ssk_error *error)
{
    const char *text = argument_text(call, option);
    value_list list = {0};
    if (text) {
        SSK_TRY(list_parse(call, option, ssk_setting_find(ssk_radio_settings, key), text, &list,
                           error));
    }
    *values = (ssk_values){list.texts, list.count};
    return SSK_OK;
}

static ssk_status run(invocation *call, ssk_error *error)
{
    return conduct(call, &(ssk_campaign_config){.type = SSK_CAMPAIGN_RUN}, error);
}

static ssk_status compare(invocation *call, ssk_error *error)
{
    ssk_campaign_config config = {.type = SSK_CAMPAIGN_COMPARE};
    SSK_TRY(read_values(call, "fidelity", "fidelity", &config.fidelities, error));
    SSK_TRY(read_values(call, "interference", "interference", &config.interferences, error));
    return conduct(call, &config, error);
}

static ssk_status pilots(invocation *call, ssk_error *error)
{
    const ssk_setting budget = {
        .name = "budget", .type = SSK_SETTING_COUNT, .least = 1, .most = SSK_MAX_RUNS};
    const ssk_setting ratio = {.name = "max-pilot-ratio",
                               .unit = SSK_UNIT_RATIO,
                               .least = 1,
                               .most = SSK_MOST_PILOT_RATIO};
    const char *blocks = argument_text(call, "block-symbols");
    ssk_campaign_config config = {.type = SSK_CAMPAIGN_PILOTS,
                                  .objective = argument_text(call, "objective"),
                                  .per_link = argument_text(call, "per-link") != NULL,
                                  .block_symbols = {&blocks, 1}};
    SSK_TRY(argument_read(call, &budget, &config.budget, error));
    SSK_TRY(argument_read(call, &ratio, &config.max_pilot_ratio, error));
    SSK_TRY(read_values(call, "pilots", "pilots", &config.pilots, error));
    if (!blocks || strcmp(blocks, "auto") != 0) {
        SSK_TRY(read_values(call, "block-symbols", "block_symbols", &config.block_symbols, error));
    }
    return conduct(call, &config, error);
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

static const cli_option compare_options[] = {
    {.name = "fidelity",
     .value = "LIST",
     .help = "Two or more of abep, miesm, block, symbol and waveform; the last in this order is "
             "the reference. miesm runs only at the points that have a code (default "
             "abep,miesm,block,waveform)"},
    {.name = "interference",
     .value = "LIST",
     .help = "exact, gaussian or both, for miesm, block and symbol; the second is shown as "
             "block-gaussian and so on (default: as the scenario says)"},
    {.name = "tolerance",
     .value = "SHARE",
     .help =
         "The difference that still counts as agreement, as a share of each figure (default 5%)"},
    {0},
};

const cli_command compare_command = {
    .name = "compare",
    .operand = "FILE",
    .summary = "Run a scenario at several fidelities, and say whether they agree",
    .notes = "All fidelities meet the same channels and traffic, so their differences are taken "
             "run by run. "
             "A scenario that does not give `replications` is run 10 times. The files are those of "
             "`ssksim run`.",
    .examples =
        "ssksim compare star.yaml --fidelity abep,block,symbol\n"
        "ssksim compare star.yaml --fidelity block,waveform --interference gaussian,exact\n",
    .options = {scenario_options, compare_options, output_options, simulation_options,
                format_options},
    .run = compare,
    .distributed = true,
};

static const cli_option pilot_options[] = {
    {.name = "objective",
     .value = "NAME",
     .help = "goodput (default), delay, energy (radiated) or consumed-energy"},
    {.name = "tolerance",
     .value = "SHARE",
     .help = "How far from the best a recommended candidate may be (default 1%)"},
    {.name = "budget",
     .value = "N",
     .help = "The most replications of a candidate (default: 8 times the scenario's)"},
    {.name = "per-link", .help = "Also let each link choose its own pilots, and report the gain"},
    {.name = "pilots",
     .value = "LIST",
     .help = "The candidates (default: a search from 1 up to 1024)"},
    {.name = "block-symbols",
     .value = "LIST",
     .help = "Search these block lengths too, or auto for powers of two; needs doppler"},
    {.name = "max-pilot-ratio",
     .value = "RATIO",
     .help = "Search Ep/Em too, from 1/2 up to this, with tx_power as each frame's mean"},
    {0},
};

const cli_command pilots_command = {
    .name = "pilots",
    .operand = "FILE",
    .summary = "Find the pilot settings that serve the whole network best",
    .notes = "Each candidate holds for every node and mode. `recommended` marks the one with the "
             "least pilot airtime among those within the tolerance of the best. `tied` marks those "
             "that cannot be told from the "
             "best, and `loss` is the share "
             "lost against perfect knowledge. A scenario that does not give `replications` is run "
             "10 times. They are doubled, up to the budget, while the recommendation is in doubt. "
             "The files are those of `ssksim run`.",
    .examples = "ssksim pilots star.yaml\n"
                "ssksim pilots star.yaml --objective energy --max-pilot-ratio 4\n",
    .options = {scenario_options, pilot_options, fidelity_options, output_options,
                simulation_options, format_options},
    .run = pilots,
    .distributed = true,
};
