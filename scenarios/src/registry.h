/* The caller's detectors and estimators, as values of a radio's keys. */
#ifndef SSK_SCENARIOS_REGISTRY_H
#define SSK_SCENARIOS_REGISTRY_H

#include <ssk/core/digest.h>
#include <ssk/models/radio.h>
#include <ssk/phy/setting_table.h>

/* Each entry needs a function, and a name that no other of its kind has. */
ssk_status ssk_registry_check(const ssk_registry *registry, ssk_error *error);

/* Whether a radio's setting takes registered names. */
static inline bool ssk_registry_serves(const ssk_setting *setting)
{
    return setting->choices == ssk_detector_names || setting->choices == ssk_estimator_names;
}

/* As ssk_setting_parse, for such a setting. A registered name goes into the digest. The registry
 * may be NULL. */
ssk_status ssk_registry_parse(const ssk_registry *registry, const ssk_setting *setting,
                              const char *text, ssk_radio_config *radio, ssk_digest *digest,
                              ssk_error *error);

#endif
