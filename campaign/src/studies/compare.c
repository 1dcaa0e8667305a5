/* The methods that a comparison runs at each point. */
#include "studies/studies.h"

#include <ssk/core/array.h>
#include <ssk/core/quantity.h>
#include <ssk/models/radio_queries.h>

/* A way to simulate a scenario. */
typedef struct simulation_method {
    const char *name; /* In the column `fidelity`. */
    ssk_fidelity fidelity;
    bool is_gaussian; /* Its interference. */
    bool is_default;
} simulation_method;

/* From the least exact to the most. The last of those that are asked for is the reference. */
static const simulation_method methods[] = {
    {"abep", SSK_FIDELITY_ABEP, .is_default = true},
    {"miesm-gaussian", SSK_FIDELITY_MIESM, .is_gaussian = true, .is_default = true},
    {"block-gaussian", SSK_FIDELITY_BLOCK, .is_gaussian = true, .is_default = true},
    {"symbol-gaussian", SSK_FIDELITY_SYMBOL, .is_gaussian = true},
    {"miesm", SSK_FIDELITY_MIESM, .is_default = true},
    {"block", SSK_FIDELITY_BLOCK, .is_default = true},
    {"symbol", SSK_FIDELITY_SYMBOL, .is_default = false},
    {"waveform", SSK_FIDELITY_WAVEFORM, .is_default = true},
};
#define METHODS SSK_COUNT(methods)

static bool chooses_interference(const simulation_method *method)
{
    return method->fidelity != SSK_FIDELITY_ABEP && method->fidelity != SSK_FIDELITY_WAVEFORM;
}

size_t compare_overrides(const ssk_campaign_config *config, ssk_override *overrides)
{
    overrides[0] = (ssk_override){"radio.fidelity", NULL, "compare"};
    overrides[1] = (ssk_override){"radio.interference", NULL, "compare"};
    return config->interferences.count > 0 ? 2 : 1;
}

/* The choices in a list, as bits. */
static ssk_status read_choices(ssk_values list, const char *option, const char *const *names,
                               unsigned *chosen, ssk_error *error)
{
    for (size_t i = 0; i < list.count; i++) {
        int index = 0;
        SSK_TRY(blame_option(option, ssk_choice_parse(list.texts[i], names, &index, error), error));
        *chosen |= 1U << index;
    }
    return SSK_OK;
}

static ssk_status read_methods(const ssk_campaign_config *config, bool wanted[METHODS],
                               ssk_error *error)
{
    unsigned fidelities = 0;
    unsigned interferences = config->interferences.count ? 0 : 1U << SSK_INTERFERENCE_EXACT;
    SSK_TRY(read_choices(config->fidelities, "fidelity", ssk_fidelity_names, &fidelities, error));
    SSK_TRY(read_choices(config->interferences, "interference", ssk_interference_names,
                         &interferences, error));
    size_t count = 0;
    bool has_choice = false;
    for (size_t i = 0; i < METHODS; i++) {
        const simulation_method *method = &methods[i];
        const unsigned interference =
            method->is_gaussian ? SSK_INTERFERENCE_GAUSSIAN : SSK_INTERFERENCE_EXACT;
        wanted[i] = (fidelities ? fidelities >> method->fidelity & 1 : method->is_default) &&
                    (!chooses_interference(method) || interferences >> interference & 1);
        count += wanted[i];
        has_choice |= wanted[i] && chooses_interference(method);
    }
    if (config->interferences.count > 0 && !has_choice) {
        return SSK_FAIL(error, SSK_INVALID,
                        "--interference needs miesm, block or symbol in --fidelity");
    }
    if (count < 2) {
        return SSK_FAIL(error, SSK_INVALID,
                        "--fidelity needs two or more to compare, such as block,waveform");
    }
    return SSK_OK;
}

static ssk_status add_method(ssk_campaign *campaign, size_t point, const simulation_method *method,
                             ssk_error *error)
{
    const ssk_override keys[] = {
        {"*.radio.fidelity", ssk_fidelity_names[method->fidelity], "--fidelity"},
        {"*.radio.interference", method->is_gaussian ? "gaussian" : "exact", "--interference"}};
    const bool sets_interference =
        chooses_interference(method) && campaign->config.interferences.count > 0;
    return variants_add(campaign, point, VARIANT_ROW, keys, sets_interference ? 2 : 1, method->name,
                        error);
}

static bool link_takes(const ssk_link_config *config, const ssk_format *format, ssk_error *cause)
{
    ssk_link *link = NULL;
    const bool takes = ssk_link_create(config, &link, cause) == SSK_OK &&
                       ssk_link_prepare(link, format, 1, cause) == SSK_OK;
    ssk_link_destroy(link);
    return takes;
}

/* Whether a fidelity serves a receiver for every format that `block` does. */
static bool serves_receiver(const ssk_network *network, const ssk_radio_config *receiver,
                            ssk_fidelity fidelity, ssk_error *cause)
{
    const ssk_link_config exact = ssk_radio_link(receiver, &network->fading);
    ssk_link_config approximate = exact;
    approximate.fidelity = fidelity;
    const ssk_format *previous = NULL;
    bool has_code = false;
    for (size_t i = 0; i < network->radio_count; i++) {
        const ssk_radio_config *sender = &network->radios[i];
        for (size_t mode = 0; mode < ssk_radio_format_count(sender); mode++) {
            const ssk_format *format = ssk_radio_format_at(sender, mode);
            const bool is_new = !previous || !ssk_format_equal(format, previous);
            if (is_new && !link_takes(&approximate, format, cause) &&
                link_takes(&exact, format, NULL)) {
                return false;
            }
            previous = format;
            has_code |= format->code != SSK_CODE_NONE;
        }
    }
    if (fidelity == SSK_FIDELITY_MIESM && !has_code) {
        ssk_error_set(cause, SSK_INVALID, "every code is none, so miesm is block");
        return false;
    }
    return true;
}

/* miesm differs from block only under a code, and abep needs an analysis. `cause` says why one
 * cannot serve a point. */
static ssk_status serves_point(const ssk_campaign *campaign, size_t point, ssk_fidelity fidelity,
                               bool *serves, ssk_error *cause, ssk_error *error)
{
    *serves = true;
    if (fidelity != SSK_FIDELITY_MIESM && fidelity != SSK_FIDELITY_ABEP) {
        return SSK_OK;
    }
    ssk_scenario *scenario = NULL;
    const ssk_override any_fidelity = {"*.radio.fidelity", "block", "--fidelity"};
    SSK_TRY(ssk_study_scenario(campaign->study, point, &any_fidelity, 1, &scenario, error));
    const ssk_network *network = &scenario->network;
    for (size_t i = 0; i < network->radio_count && *serves; i++) {
        size_t alike = 0;
        while (!ssk_radios_receive_alike(&network->radios[alike], &network->radios[i])) {
            alike++;
        }
        *serves = alike < i || serves_receiver(network, &network->radios[i], fidelity, cause);
    }
    ssk_scenario_destroy(scenario);
    return SSK_OK;
}

/* A fidelity that serves no point is an error if the user chose it. */
ssk_status compare_add_variants(ssk_campaign *campaign, ssk_error *error)
{
    bool wanted[METHODS] = {false};
    SSK_TRY(read_methods(&campaign->config, wanted, error));
    variants_add_axis(campaign, "fidelity");
    size_t points_served[METHODS] = {0};
    ssk_error causes[METHODS] = {0};
    const size_t points = ssk_study_points(campaign->study);
    for (size_t point = 0; point < points; point++) {
        for (size_t i = 0; i < METHODS; i++) {
            bool serves = false;
            if (wanted[i]) {
                SSK_TRY(
                    serves_point(campaign, point, methods[i].fidelity, &serves, &causes[i], error));
            }
            points_served[i] += serves;
            SSK_TRY(serves ? add_method(campaign, point, &methods[i], error) : SSK_OK);
        }
    }
    for (size_t i = 0; i < METHODS; i++) {
        if (wanted[i] && points_served[i] == 0 && campaign->config.fidelities.count > 0) {
            return SSK_FAIL(error, SSK_INVALID, "--fidelity: %.400s", causes[i].message);
        }
        if (wanted[i] && points_served[i] < points && methods[i].fidelity == SSK_FIDELITY_ABEP) {
            watcher_say(&campaign->config.watcher,
                        "note: abep is left out where it cannot serve: %s", causes[i].message);
        }
    }
    return SSK_OK;
}
