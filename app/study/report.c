/* The command report. It never changes the store. */
#include "cli/console.h"
#include "output/gnuplot.h"
#include "study/study.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static const cli_option options[] = {
    {.name = "campaign",
     .value = "N",
     .help = "Which of the folder's finished campaigns, from 1 (default: the last)"},
    {.name = "out", .value = "DIR", .help = "For the result files (default: the store's folder)"},
    {0},
};

/* `folder` becomes NULL for a store in a folder that is read-only. */
static ssk_status choose_folder(const invocation *call, const char **folder, ssk_error *error)
{
    *folder = argument_text(call, "out");
    if (*folder && !**folder) {
        return SSK_FAIL(error, SSK_INVALID, "--out needs a folder");
    }
    if (!*folder && access(call->operand, W_OK) != 0) {
        console_say(
            "warning: the files in %s are left as they are (%s); --out writes them elsewhere",
            call->operand, strerror(errno));
        return SSK_OK;
    }
    *folder = *folder ? *folder : call->operand;
    SSK_TRY(result_folder_check(*folder, NULL, false, error));
    return result_folder_make(*folder, error);
}

static ssk_status report(invocation *call, ssk_campaign **campaign, ssk_error *error)
{
    const char *plot = argument_text(call, "plot");
    publication target = {.store_folder = argument_text(call, "out") ? call->operand : NULL};
    size_t number = 0;
    SSK_TRY(argument_read(
        call,
        &(ssk_setting){.name = "campaign", .type = SSK_SETTING_COUNT, .least = 1, .most = 1e9},
        &number, error));
    SSK_TRY(ssk_campaign_load(call->operand, number, console_watcher, campaign, error));
    SSK_TRY(choose_folder(call, &target.folder, error));
    SSK_TRY(plot ? gnuplot_check(plot, NULL, error) : SSK_OK);
    SSK_TRY(publish_check_plot(call, *campaign, error));
    SSK_TRY(publish(call, *campaign, &target, error));

    char traces[SSK_PATH_SIZE];
    if (number && target.folder &&
        ssk_path_print(traces, NULL, "%s/" TRACE_FOLDER, target.folder) == SSK_OK &&
        access(traces, F_OK) == 0) {
        console_say("note: %s is not remade, and belongs to the campaign that ran there last",
                    traces);
    }
    return SSK_OK;
}

static ssk_status run(invocation *call, ssk_error *error)
{
    ssk_campaign *campaign = NULL;
    const ssk_status status = report(call, &campaign, error);
    ssk_campaign_destroy(campaign);
    return status;
}

const cli_command report_command = {
    .name = "report",
    .operand = "DIR",
    .summary = "Remake the tables and the report from stored runs",
    .notes = "It needs only DIR/runs.sqlite, which may be read-only, and simulates nothing.",
    .examples = "ssksim report out/star\n",
    .options = {options, plot_options, format_options},
    .run = run,
};
