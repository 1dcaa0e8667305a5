/* The table of a scenario's keys: the settings of the PHY and the models, and those that only a
 * scenario has. It drives the reader, its errors, the schema and the manual. */
#ifndef SSK_SCENARIOS_KEYS_H
#define SSK_SCENARIOS_KEYS_H

#include <ssk/core/arena.h>
#include <ssk/models/setting_tables.h>
#include <ssk/phy/fading.h>

SSK_BEGIN_DECLS

extern const ssk_setting ssk_top_keys[];

/* A codebook has as many antennas as columns. Where a user states nt as well, the two must agree.
 */
ssk_status ssk_check_codebook_width(const ssk_format *format, ssk_error *error);

SSK_END_DECLS
#endif
