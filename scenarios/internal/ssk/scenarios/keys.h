/* The table of a scenario's keys: the settings of the PHY and the models, and those that only a
 * scenario has. It drives the reader, its errors, the schema and the manual. */
#ifndef SSK_SCENARIOS_KEYS_H
#define SSK_SCENARIOS_KEYS_H

#include <ssk/core/arena.h>
#include <ssk/models/network.h>
#include <ssk/models/setting_tables.h>

SSK_BEGIN_DECLS

extern const ssk_setting ssk_top_keys[];

/* Sets one key of the sections `radio`, `channel` or `mac` by its dotted name, from text as a
 * scenario would hold it: "radio.pilots" to "perfect", or "mac.turnaround" to "5us". The keys that
 * take a list or a file are refused. Keys may come in any order, so one that the chosen model does
 * not use is stored all the same: ssk_setting_applies tells. */
ssk_status ssk_scenario_set(ssk_network *network, ssk_radio_config *radio, const char *key,
                            const char *value, ssk_error *error);

/* A codebook has as many antennas as columns. Where a user states nt as well, the two must agree.
 */
ssk_status ssk_check_codebook_width(const ssk_format *format, ssk_error *error);

SSK_END_DECLS
#endif
