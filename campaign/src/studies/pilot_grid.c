#include "studies/pilot_grid.h"

#include "studies/pilot_choice.h"

#include <ssk/core/array.h>
#include <ssk/models/source.h>

#include <math.h>
#include <string.h>

const cli_option pilot_options[] = {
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

static const char *const keys[DIMENSIONS] = {"*.radio.pilots", "*.radio.block_symbols",
                                             "*.radio.pilot_ratio"};
static const char *const names[DIMENSIONS] = {"pilots", "block-symbols", "max-pilot-ratio"};

static const ssk_setting *setting_of(size_t dimension)
{
    return ssk_setting_find(ssk_radio_settings, strrchr(keys[dimension], '.') + 1);
}

/* Parses a list, and writes each value as the tables will show it. */
static ssk_status read_list(invocation *call, size_t dimension, const char *text, value_list *list,
                            ssk_error *error)
{
    SSK_TRY(list_parse(call, names[dimension], setting_of(dimension), text, list, error));
    for (size_t i = 0; i < list->count; i++) {
        ssk_radio_config radio;
        char buffer[SSK_NUMBER_SIZE];
        SSK_TRY(ssk_setting_parse(setting_of(dimension), list->texts[i], &radio, error));
        if (dimension == PILOTS && radio.format.pilots == SSK_PERFECT) {
            return SSK_FAIL(
                error, SSK_INVALID,
                "--pilots: perfect knowledge is no candidate; it is always run as the baseline");
        }
        list->texts[i] = ssk_arena_print(&call->arena, "%s",
                                         ssk_setting_text(setting_of(dimension), &radio, buffer));
    }
    return call->arena.failed ? SSK_FAIL_MEMORY(error) : SSK_OK;
}

/* From `first`, doubling, until `last`. */
static ssk_status read_doublings(invocation *call, size_t dimension, double first, double last,
                                 value_list *list, ssk_error *error)
{
    char text[1024] = "";
    char number[SSK_NUMBER_SIZE];
    for (int i = 0; ldexp(first, i) < last; i++) {
        snprintf(text + strlen(text), sizeof text - strlen(text), "%s,",
                 ssk_number_text(ldexp(first, i), 10, number));
    }
    snprintf(text + strlen(text), sizeof text - strlen(text), "%s",
             ssk_number_text(last, 10, number));
    return read_list(call, dimension, text, list, error);
}

/* Without Doppler a block is also the channel's coherence, so its length is no choice of the
 * radio's. */
static ssk_status read_blocks(pilot_search *search, size_t point, ssk_error *error)
{
    invocation *call = search->session.call;
    const char *text = argument_text(call, "block-symbols");
    ssk_scenario *scenario = NULL;
    SSK_TRY(ssk_study_scenario(search->session.study, point, NULL, 0, &scenario, error));
    const ssk_network *network = &scenario->network;
    bool ages = network->doppler_hz != SSK_NO_DOPPLER;
    size_t longest = 2;
    for (const ssk_flow *flow = network->flows; flow < network->flows + network->flow_count;
         flow++) {
        const ssk_radio_config *radio = &network->radios[network->nodes[flow->from].radio];
        const size_t data =
            ssk_format_layout(&radio->format,
                              ssk_traffic_largest_bytes(&flow->traffic) + network->mac.header_bytes)
                .data;
        longest = SSK_MAX(longest, data + data % 2);
        ages &= radio->fidelity != SSK_FIDELITY_ABEP;
    }
    ssk_scenario_destroy(scenario);
    if (!ages) {
        return SSK_FAIL(error, SSK_INVALID,
                        "--block-symbols needs channel.fading.doppler, and a fidelity above abep: "
                        "where no estimate ages, shorter blocks only do harm");
    }
    return strcmp(text, "auto") == 0
               ? read_doublings(call, BLOCKS, 8, (double)longest, &search->lists[BLOCKS], error)
               : read_list(call, BLOCKS, text, &search->lists[BLOCKS], error);
}

static ssk_status read_options(pilot_search *search, ssk_error *error)
{
    invocation *call = search->session.call;
    const char *pilots = argument_text(call, "pilots");
    int objective = 0;
    double limit = 0;
    SSK_TRY(argument_read(
        call,
        &(ssk_setting){.name = "objective", .type = SSK_SETTING_CHOICE, .choices = objective_names},
        &objective, error));
    SSK_TRY(argument_read(
        call,
        &(ssk_setting){.name = names[RATIOS], .unit = SSK_UNIT_RATIO, .least = 1, .most = 1e6},
        &limit, error));
    campaign_record *record = &search->session.record;
    record->objective = objective_figures[objective];
    record->tolerance = DEFAULT_PILOT_TOLERANCE;
    SSK_TRY(argument_read(
        call,
        &(ssk_setting){.name = "tolerance", .unit = SSK_UNIT_SHARE, .least = 1e-6, .most = 0.99},
        &record->tolerance, error));
    SSK_TRY(argument_read(
        call,
        &(ssk_setting){
            .name = "budget", .type = SSK_SETTING_COUNT, .least = 1, .most = SSK_MAX_RUNS},
        &search->budget, error));
    for (size_t i = 0; i < DIMENSIONS; i++) {
        if (i == PILOTS || argument_text(call, names[i])) {
            session_add_axis(&search->session, keys[i] + 2);
            search->axes++;
        }
    }
    SSK_TRY(limit > 0 ? read_doublings(call, RATIOS, 0.5, limit, &search->lists[RATIOS], error)
                      : SSK_OK);
    const char *coarse_grid = search->axes > 1 ? "1,2,4,8,16" : "1,2,3,4,6,8,12,16";
    return read_list(call, PILOTS, pilots ? pilots : coarse_grid, &search->lists[PILOTS], error);
}

static ssk_status add_grid(pilot_search *search, size_t point, ssk_error *error)
{
    SSK_TRY(argument_text(search->session.call, names[BLOCKS]) ? read_blocks(search, point, error)
                                                               : SSK_OK);
    size_t total = 1;
    for (size_t i = 0; i < DIMENSIONS; i++) {
        total *= SSK_MAX(search->lists[i].count, 1);
    }
    for (size_t index = 0; index < total; index++) {
        ssk_override changes[DIMENSIONS];
        size_t count = 0;
        for (size_t i = 0, rest = index; i < DIMENSIONS;
             rest /= SSK_MAX(search->lists[i].count, 1), i++) {
            if (search->lists[i].count) {
                changes[count++] = (ssk_override){
                    keys[i], search->lists[i].texts[rest % search->lists[i].count], ORIGIN};
            }
        }
        SSK_TRY(session_add(&search->session, point, VARIANT_ROW, changes, count, error));
    }
    return SSK_OK;
}

ssk_status pilot_search_open(invocation *call, pilot_search *search, ssk_error *error)
{
    ssk_override changes[DIMENSIONS + 1];
    size_t count = 0;
    for (size_t i = 0; i < DIMENSIONS; i++) {
        if (i == PILOTS || argument_text(call, names[i])) {
            changes[count++] = (ssk_override){keys[i], NULL, "the search"};
        }
    }
    if (argument_text(call, names[RATIOS])) {
        changes[count++] = (ssk_override){"*.radio.fixed_mean_power", "true", "--max-pilot-ratio"};
    }
    SSK_TRY(session_open(call, CAMPAIGN_PILOTS, changes, count, &search->session, error));
    SSK_TRY(read_options(search, error));
    for (size_t point = 0; point < ssk_study_points(search->session.study); point++) {
        SSK_TRY(add_grid(search, point, error));
    }
    return SSK_OK;
}
