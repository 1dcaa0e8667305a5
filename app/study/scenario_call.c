/* What the commands that take a scenario share. */
#include "study/study.h"

#include "cli/console.h"

#include <math.h>
#include <string.h>

const cli_option scenario_options[] = {
    {.name = "engine", .value = "NAME", .help = "builtin (default), ns3 or simgrid"},
    {.name = "set",
     .value = "KEY=VALUE",
     .help = "Change a key, such as radio.pilots=3 or flows.0.rate=5/s; may be repeated",
     .repeats = true},
    {0},
};

const cli_option output_options[] = {
    {.name = "out",
     .value = "DIR",
     .help = "For the result files and the store (default out/ and the file's stem)"},
    {.name = "plot",
     .value = "FILE",
     .help = "Draw the report's first chart as .svg, .pdf or .png too, through gnuplot"},
    {0},
};

const cli_option fidelity_options[] = {
    {.name = "fidelity",
     .value = "NAME",
     .help = "abep, miesm, block, symbol or waveform, for every node (default: the scenario's)"},
    {0},
};

static void say(void *context, const char *line)
{
    (void)context;
    console_say("%s", line);
}

static bool show_progress(void *context, double done, double searched)
{
    if (isnan(done)) {
        return isnan(searched) ? !console_interrupted() : progress_route_search(context, searched);
    }
    return progress_update(done);
}

static void show_stage(void *context, const char *name)
{
    (void)context;
    if (name) {
        progress_begin(name);
    } else {
        progress_end();
    }
}

const ssk_watcher console_watcher = {say, show_progress, show_stage, NULL};

ssk_status scenario_call_read(invocation *call, ssk_campaign_config *config, ssk_error *error)
{
    ssk_override *overrides = ssk_arena_take(&call->arena, call->count, sizeof *overrides);
    size_t count = 0;
    for (size_t i = 0; overrides && i < call->count; i++) {
        const argument *given = &call->arguments[i];
        const char *equals = strchr(given->value, '=');
        if (strcmp(given->option->name, "set") == 0) {
            if (!equals || equals == given->value) {
                return SSK_FAIL(error, SSK_INVALID,
                                "--set needs KEY=VALUE, such as radio.pilots=3, not \"%.200s\"",
                                given->value);
            }
            const char *key =
                ssk_arena_copy(&call->arena, given->value, (size_t)(equals - given->value));
            overrides[count++] = (ssk_override){key, equals + 1, "--set"};
        } else if (strcmp(given->option->name, "seed") == 0) {
            overrides[count++] = (ssk_override){"seed", given->value, "--seed"};
        } else if (given->option == fidelity_options) {
            overrides[count++] = (ssk_override){"*.radio.fidelity", given->value, "--fidelity"};
        }
    }
    config->path = call->operand;
    config->overrides = overrides;
    config->override_count = count;
    config->engine = argument_text(call, "engine");
    config->jobs = call->jobs;
    config->command = call_text(call);
    config->watcher = console_watcher;
    return call->arena.failed ? SSK_FAIL_MEMORY(error) : SSK_OK;
}

ssk_status scenario_call_end(ssk_campaign *campaign, ssk_status status, ssk_error *error)
{
    if (campaign && status != SSK_OK && ssk_campaign_findings(campaign)->faults.count > 0) {
        console_list("", &ssk_campaign_findings(campaign)->faults);
        error->message[0] = '\0';
    }
    ssk_campaign_destroy(campaign);
    return status;
}
