/* The grid of candidates that a search for pilots starts from. */
#include "studies/pilot_choice.h"
#include "studies/studies.h"

#include <ssk/core/array.h>
#include <ssk/models/source.h>
#include <ssk/scenarios/keys.h>

#include <string.h>

/* More than a ratio or a block's length can take. */
#define MOST_DOUBLINGS 64

enum {
    PILOTS,
    BLOCKS,
    RATIOS
};

static const char *const keys[PILOT_DIMENSIONS] = {"*.radio.pilots", "*.radio.block_symbols",
                                                   "*.radio.pilot_ratio"};
static const char *const options[PILOT_DIMENSIONS] = {"pilots", "block-symbols", "max-pilot-ratio"};

static bool is_searched(const ssk_campaign_config *config, size_t dimension)
{
    return dimension == PILOTS ||
           (dimension == BLOCKS ? config->block_symbols.count > 0 : config->max_pilot_ratio > 0);
}

size_t pilots_overrides(const ssk_campaign_config *config, ssk_override *overrides)
{
    size_t count = 0;
    for (size_t i = 0; i < PILOT_DIMENSIONS; i++) {
        if (is_searched(config, i)) {
            overrides[count++] = (ssk_override){keys[i], NULL, "the search"};
        }
    }
    if (is_searched(config, RATIOS)) {
        overrides[count++] =
            (ssk_override){"*.radio.fixed_mean_power", "true", "--max-pilot-ratio"};
    }
    return count;
}

/* Checks the values, and writes each as the tables will show it. */
static ssk_status read_list(ssk_arena *arena, size_t dimension, ssk_values given, ssk_values *list,
                            ssk_error *error)
{
    const ssk_setting *setting =
        ssk_setting_find(ssk_radio_settings, strrchr(keys[dimension], '.') + 1);
    const char **texts = ssk_arena_take(arena, given.count, sizeof *texts);
    SSK_TRY(texts ? SSK_OK : SSK_FAIL_MEMORY(error));
    for (size_t i = 0; i < given.count; i++) {
        ssk_radio_config radio;
        char buffer[SSK_NUMBER_SIZE];
        SSK_TRY(blame_option(options[dimension],
                             ssk_setting_parse(setting, given.texts[i], &radio, error), error));
        if (dimension == PILOTS && radio.format.pilots == SSK_PERFECT) {
            return SSK_FAIL(
                error, SSK_INVALID,
                "--pilots: perfect knowledge is no candidate; it is always run as the baseline");
        }
        texts[i] = ssk_arena_print(arena, "%s", ssk_setting_text(setting, &radio, buffer));
    }
    *list = (ssk_values){texts, given.count};
    return arena->failed ? SSK_FAIL_MEMORY(error) : SSK_OK;
}

/* From `first`, doubling, until `last`. */
static ssk_status read_doublings(ssk_arena *arena, size_t dimension, double first, double last,
                                 ssk_values *list, ssk_error *error)
{
    char numbers[MOST_DOUBLINGS][SSK_NUMBER_SIZE];
    const char *texts[MOST_DOUBLINGS];
    size_t count = 0;
    for (bool more = true; more; count++) {
        const double value = ldexp(first, (int)count);
        more = value < last;
        texts[count] = ssk_number_text(fmin(value, last), 10, numbers[count]);
    }
    return read_list(arena, dimension, (ssk_values){texts, count}, list, error);
}

/* Without Doppler a block is also the channel's coherence, so its length is no choice of the
 * radio's. */
static ssk_status read_blocks(ssk_campaign *campaign, size_t point, ssk_values *list,
                              ssk_error *error)
{
    ssk_scenario *scenario = NULL;
    SSK_TRY(ssk_study_scenario(campaign->study, point, NULL, 0, &scenario, error));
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
    const ssk_values given = campaign->config.block_symbols;
    return given.count == 1 && strcmp(*given.texts, "auto") == 0
               ? read_doublings(&campaign->arena, BLOCKS, 8, (double)longest, list, error)
               : read_list(&campaign->arena, BLOCKS, given, list, error);
}

static ssk_status read_objective(const char *name, ssk_figure *objective, ssk_error *error)
{
    const char *names[SSK_FIGURE_COUNT + 1] = {NULL};
    ssk_figure figures[SSK_FIGURE_COUNT];
    int count = 0;
    for (ssk_figure figure = 0; figure < SSK_FIGURE_COUNT; figure++) {
        figures[count] = figure;
        names[count] = ssk_metrics[figure].objective;
        count += names[count] != NULL;
    }
    int chosen = 0;
    SSK_TRY(blame_option("objective", ssk_choice_parse(name, names, &chosen, error), error));
    *objective = figures[chosen];
    return SSK_OK;
}

/* A list is empty where its dimension is not searched. */
static ssk_status add_grid(ssk_campaign *campaign, size_t point, const ssk_values *lists,
                           ssk_error *error)
{
    size_t total = 1;
    for (size_t i = 0; i < PILOT_DIMENSIONS; i++) {
        total *= SSK_MAX(lists[i].count, 1);
    }
    for (size_t index = 0; index < total; index++) {
        ssk_override changes[PILOT_DIMENSIONS];
        size_t count = 0;
        for (size_t i = 0, rest = index; i < PILOT_DIMENSIONS; i++) {
            if (lists[i].count) {
                changes[count++] =
                    (ssk_override){keys[i], lists[i].texts[rest % lists[i].count], "pilots"};
                rest /= lists[i].count;
            }
        }
        SSK_TRY(variants_add(campaign, point, VARIANT_ROW, changes, count, NULL, error));
    }
    return SSK_OK;
}

ssk_status pilots_add_variants(ssk_campaign *campaign, ssk_error *error)
{
    static const char *const fine[] = {"1", "2", "3", "4", "6", "8", "12", "16"};
    static const char *const coarse[] = {"1", "2", "4", "8", "16"};
    const ssk_campaign_config *config = &campaign->config;
    campaign_record *record = &campaign->record;
    SSK_TRY(config->objective ? read_objective(config->objective, &record->objective, error)
                              : SSK_OK);
    for (size_t i = 0; i < PILOT_DIMENSIONS; i++) {
        if (is_searched(config, i)) {
            variants_add_axis(campaign, keys[i] + strlen("*."));
        }
    }
    ssk_values lists[PILOT_DIMENSIONS] = {{fine, SSK_COUNT(fine)}};
    if (config->pilots.count > 0) {
        SSK_TRY(read_list(&campaign->arena, PILOTS, config->pilots, &lists[PILOTS], error));
    } else if (record->axis_count > record->point_axes + 1) {
        lists[PILOTS] = (ssk_values){coarse, SSK_COUNT(coarse)};
    }
    if (is_searched(config, RATIOS)) {
        SSK_TRY(read_doublings(&campaign->arena, RATIOS, 0.5, config->max_pilot_ratio,
                               &lists[RATIOS], error));
    }
    for (size_t point = 0; point < ssk_study_points(campaign->study); point++) {
        SSK_TRY(is_searched(config, BLOCKS) ? read_blocks(campaign, point, &lists[BLOCKS], error)
                                            : SSK_OK);
        SSK_TRY(add_grid(campaign, point, lists, error));
    }
    return SSK_OK;
}
