/* The command pilots. It tries a coarse grid, and then closes in on the best number of pilots. */
#include "study/findings.h"

#include <ssk/core/array.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MAX_PILOTS 1024
#define ORIGIN "pilots"

static const cli_option options[] = {
    {.name = "objective", .value = "NAME", .help = "goodput (default), delay or energy"},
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

enum {
    PILOTS,
    BLOCKS,
    RATIOS,
    DIMENSIONS
};
static const char *const keys[DIMENSIONS] = {"*.radio.pilots", "*.radio.block_symbols",
                                             "*.radio.pilot_ratio"};
static const char *const names[DIMENSIONS] = {"pilots", "block-symbols", "max-pilot-ratio"};

typedef struct pilot_search {
    campaign_session session;
    value_list lists[DIMENSIONS]; /* Empty where it is not searched. */
    size_t axes;
} pilot_search;

static const ssk_setting *setting_of(size_t dimension)
{
    return ssk_setting_find(ssk_keys_radio(), strrchr(keys[dimension], '.') + 1);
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
    static const char *const objectives[] = {"goodput", "delay", "energy", NULL};
    static const ssk_figure figures[] = {SSK_GOODPUT_BPS, SSK_DELAY_MEAN_S, SSK_ENERGY_PER_BIT_J};
    invocation *call = search->session.call;
    const char *pilots = argument_text(call, "pilots");
    int objective = 0;
    double limit = 0;
    SSK_TRY(argument_read(
        call,
        &(ssk_setting){.name = "objective", .type = SSK_SETTING_CHOICE, .choices = objectives},
        &objective, error));
    SSK_TRY(argument_read(
        call,
        &(ssk_setting){.name = names[RATIOS], .unit = SSK_UNIT_RATIO, .least = 1, .most = 1e6},
        &limit, error));
    search->session.record.objective = figures[objective];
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

static size_t pilots_of(const campaign_variant *variant)
{
    return strtoul(variant->overrides->value, NULL, 10);
}

/* Whether they differ in their pilots at most. */
static bool alike(const campaign_variant *a, const campaign_variant *b)
{
    bool same = a->point == b->point;
    for (size_t i = 1; same && i < a->override_count; i++) {
        same = strcmp(a->overrides[i].value, b->overrides[i].value) == 0;
    }
    return same;
}

/* Adds the settings of `model` with other pilots, and then moves it to its place among its like. */
static ssk_status add_candidate(pilot_search *search, campaign_variant model, size_t pilots,
                                ssk_error *error)
{
    campaign_record *record = &search->session.record;
    ssk_override changes[DIMENSIONS];
    memcpy(changes, model.overrides, search->axes * sizeof *changes);
    changes->value = ssk_arena_print(&record->arena, "%zu", pilots);
    SSK_TRY(changes->value ? session_add(&search->session, model.point, VARIANT_ROW, changes,
                                         search->axes, error)
                           : SSK_FAIL_MEMORY(error));
    size_t at = record->count - 1;
    while (record->variants[at].point != model.point) {
        at--;
    }
    const campaign_variant added = record->variants[at];
    for (;
         !alike(&record->variants[at - 1], &added) || pilots_of(&record->variants[at - 1]) > pilots;
         at--) {
        record->variants[at] = record->variants[at - 1];
    }
    record->variants[at] = added;
    return SSK_OK;
}

/* Halves the gaps on both sides of each point's best, or doubles beyond the last candidate. */
static ssk_status refine(pilot_search *search, ssk_error *error)
{
    const campaign_record *record = &search->session.record;
    for (size_t first = 0; first < record->count; first = record_point_end(record, first)) {
        const campaign_variant *found = best_of(record, first);
        const campaign_variant best = *found;
        const size_t pilots = pilots_of(found);
        const size_t below =
            found > record->variants && alike(found - 1, found) ? pilots_of(found - 1) : pilots;
        const bool last = found + 1 == record->variants + record->count || !alike(found + 1, found);
        const size_t above =
            last ? SSK_MIN(3 * pilots, 2 * MAX_PILOTS - pilots) : pilots_of(found + 1);
        SSK_TRY(pilots - below > 1 ? add_candidate(search, best, (pilots + below) / 2, error)
                                   : SSK_OK);
        SSK_TRY(above - pilots > 1 ? add_candidate(search, best, (pilots + above) / 2, error)
                                   : SSK_OK);
    }
    return SSK_OK;
}

/* The best candidate again with an ideal estimate, and with no pilots at all. These split its loss
 * into that to estimation error and that to airtime. */
static ssk_status add_baselines(pilot_search *search, ssk_error *error)
{
    const campaign_record *record = &search->session.record;
    for (size_t first = 0; first < record->count; first = record_point_end(record, first)) {
        const campaign_variant best = *best_of(record, first);
        ssk_override changes[DIMENSIONS + 1];
        memcpy(changes, best.overrides, search->axes * sizeof *changes);
        changes[search->axes] = (ssk_override){"*.radio.ideal_estimate", "true", ORIGIN};
        SSK_TRY(session_add(&search->session, best.point, VARIANT_IDEAL, changes, search->axes + 1,
                            error));
        changes->value = "perfect";
        SSK_TRY(session_add(&search->session, best.point, VARIANT_PERFECT, changes, search->axes,
                            error));
    }
    return SSK_OK;
}

static ssk_status run_search(pilot_search *search, ssk_error *error)
{
    campaign_record *record = &search->session.record;
    SSK_TRY(read_options(search, error));
    for (size_t point = 0; point < ssk_study_points(search->session.study); point++) {
        SSK_TRY(add_grid(search, point, error));
    }
    for (size_t before = 0; record->count > before;) {
        before = record->count;
        SSK_TRY(session_run(&search->session, error));
        SSK_TRY(argument_text(search->session.call, "pilots") ? SSK_OK : refine(search, error));
    }
    /* The candidates are settled, and more runs might unseat the best. */
    search->session.settled = true;
    SSK_TRY(add_baselines(search, error));
    SSK_TRY(session_run(&search->session, error));
    return publish_session(&search->session, error);
}

static ssk_status run(invocation *call, ssk_error *error)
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
    pilot_search search = {0};
    ssk_status status = session_open(call, CAMPAIGN_PILOTS, changes, count, &search.session, error);
    status = status == SSK_OK ? run_search(&search, error) : status;
    session_close(&search.session);
    return status;
}

const cli_command pilots_command = {
    .name = "pilots",
    .operand = "FILE",
    .summary = "Find the pilot settings that serve the whole network best",
    .notes = "Each candidate holds for every node. `tied` marks those that cannot be told from the "
             "best, and `loss` is the share "
             "lost against perfect knowledge. A scenario that does not give `replications` is run "
             "10 times. "
             "The files are those of `ssksim run`.",
    .examples = "ssksim pilots star.yaml\n"
                "ssksim pilots star.yaml --objective energy --max-pilot-ratio 4\n",
    .options = {scenario_options, options, fidelity_options, output_options, simulation_options,
                format_options},
    .run = run,
    .distributed = true,
};
