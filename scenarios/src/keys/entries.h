/* What the keys are read into, before the network is built from them. */
#ifndef SSK_ENTRIES_H
#define SSK_ENTRIES_H

#include "files/geographic.h"
#include "yaml/value.h"

#include <ssk/scenarios/keys.h>
#include <ssk/scenarios/scenario.h>

/* A key of the types NAMES, FILE and LIST, and a partial section, is stored as its ssk_value. A
 * partial list is not stored: the builder takes it from its mapping. */

typedef struct ssk_top_entry {
    size_t version;
    const char *encoding;
    ssk_scenario scenario;
    ssk_radio_config radio;
    size_t pilots_per_link;
    bool redraw_layout;
    double em_n0_db;
    const ssk_value *loss_file;
    const char *loss_group;
    const ssk_value *channel_axes;
    const ssk_value *nodes;
    const ssk_value *flows;
} ssk_top_entry;

/* The first three are those of ssk_mobility_model. */
typedef enum ssk_movement {
    SSK_MOVES_NOT,
    SSK_MOVES_STRAIGHT,
    SSK_MOVES_AT_RANDOM,
    SSK_MOVES_NS2,
    SSK_MOVES_BONNMOTION,
    SSK_MOVES_SUMO,
    SSK_MOVES_COOJA,
} ssk_movement;

typedef struct ssk_mobility_entry {
    ssk_movement movement;
    ssk_mobility mobility;
    const ssk_value *file;
    bool repeat;
} ssk_mobility_entry;

typedef struct ssk_node_entry {
    const char *name;
    ssk_point position;
    double orientation_deg;
    size_t count;
    ssk_placement layout;
    const ssk_value *file;
    const ssk_value *columns;
    ssk_coordinates coordinates;
    const ssk_value *radio;
    ssk_mobility_entry mobility;
} ssk_node_entry;

typedef enum ssk_time_origin {
    SSK_ORIGIN_AUTO,
    SSK_ORIGIN_FIRST_PACKET,
} ssk_time_origin;

typedef struct ssk_flow_entry {
    ssk_traffic traffic;
    const char *name;
    const char *from;
    const char *to;
    const ssk_value *via;
    const ssk_value *file;
    ssk_time_origin time_origin;
} ssk_flow_entry;

extern const ssk_setting ssk_node_keys[];
extern const ssk_setting ssk_flow_keys[];

/* Fails with "unknown key", and suggests the one that may have been meant. */
ssk_status ssk_fail_unknown_key(const ssk_setting *section, const char *name, ssk_error *error);

/* For a scenario that gives the fixed SNR as em_n0. */
void ssk_top_apply_em_n0(ssk_top_entry *top);

/* For a fading that was given an angle. Even one of 0 keeps the line of sight from the geometry. */
static inline void ssk_fading_keep_given_angles(ssk_fading *fading)
{
    fading->angles = fading->angles == SSK_ANGLES_AUTO ? SSK_ANGLES_FIXED : fading->angles;
}

/* Whether the section's first key chooses a model. Such a section may be written as that choice
 * alone: `mac: csma`. */
static inline bool ssk_section_has_model(const ssk_setting *section)
{
    return section->type == SSK_SETTING_CHOICE;
}

/* The choice that a section's mapping makes with its first key, or by default; or else -1. */
int ssk_section_choice(const ssk_setting *section, const ssk_value *map);

/* A row of the network's settings, in a table for ssk_top_entry. */
#define NETWORK_ROW(type, member, ...)                                                             \
    SSK_TABLE_ROW(ssk_top_entry, scenario.network.member, __VA_ARGS__)

/* The keys that only a scenario has. OWNER is the struct that a table's values are stored in. */
#define KEY(name_, type_, member, fallback_, help_)                                                \
    .name = (name_), .type = SSK_SETTING_##type_, .offset = offsetof(OWNER, member),               \
    .fallback = (fallback_), .help = (help_)

#endif
