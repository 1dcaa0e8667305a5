/* The caller's detectors and estimators, as values of a radio's keys. */
#include "reader.h"

#include <stdio.h>

/* One of a registry's two lists. */
typedef struct entries {
    const ssk_registry *registry;
    bool are_detectors;
} entries;

static size_t count_of(entries list)
{
    if (!list.registry) {
        return 0;
    }
    return list.are_detectors ? list.registry->detector_count : list.registry->estimator_count;
}

/* NULL if the entry is incomplete. */
static const char *name_at(entries list, size_t i)
{
    const ssk_custom_detector *detectors = list.registry->detectors;
    const ssk_custom_estimator *estimators = list.registry->estimators;
    if (list.are_detectors) {
        return detectors && detectors[i].detect ? detectors[i].name : NULL;
    }
    return estimators && estimators[i].estimate ? estimators[i].name : NULL;
}

/* The count, if there is no such name. */
static size_t index_of(entries list, const char *name)
{
    size_t i = 0;
    while (i < count_of(list) && strcmp(name_at(list, i), name) != 0) {
        i++;
    }
    return i;
}

static ssk_status check_entries(entries list, const char *kind, const char *const *built_in,
                                ssk_error *error)
{
    for (size_t i = 0; i < count_of(list); i++) {
        const char *name = name_at(list, i);
        int choice = 0;
        if (!name || !*name) {
            return SSK_FAIL(error, SSK_INVALID, "the registry's %s %zu needs a name and a function",
                            kind, i);
        }
        if (index_of(list, name) < i || ssk_choice_parse(name, built_in, &choice, NULL) == SSK_OK) {
            return SSK_FAIL(error, SSK_INVALID, "there is already a %s%s named %.60s",
                            list.are_detectors ? "" : "channel ", kind, name);
        }
    }
    return SSK_OK;
}

ssk_status ssk_registry_check(const ssk_registry *registry, ssk_error *error)
{
    SSK_TRY(check_entries((entries){registry, true}, "detector", ssk_detector_names, error));
    return check_entries((entries){registry, false}, "estimator", ssk_estimator_names, error);
}

static void add_names_to_message(entries list, ssk_error *error)
{
    for (size_t i = 0; error && i < count_of(list); i++) {
        const size_t length = strlen(error->message);
        (void)snprintf(error->message + length, sizeof error->message - length, "%s%s",
                       i == 0 ? "; registered: " : ", ", name_at(list, i));
    }
}

ssk_status ssk_registry_parse(const ssk_registry *registry, const ssk_setting *setting,
                              const char *text, ssk_radio_config *radio, ssk_digest *digest,
                              ssk_error *error)
{
    const entries list = {registry, setting->choices == ssk_detector_names};
    const size_t index = index_of(list, text);
    const bool is_registered = index < count_of(list);
    if (ssk_setting_parse(setting, is_registered ? setting->choices[0] : text, radio, error) !=
        SSK_OK) {
        add_names_to_message(list, error);
        return SSK_INVALID;
    }
    if (is_registered) {
        ssk_digest_add_text(digest, text);
    }
    if (list.are_detectors) {
        radio->custom_detector = is_registered ? &registry->detectors[index] : NULL;
    } else {
        radio->custom_estimator = is_registered ? &registry->estimators[index] : NULL;
    }
    return SSK_OK;
}
