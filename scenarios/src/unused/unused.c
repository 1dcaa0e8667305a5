/* Walks a point's tree along the table of keys, and judges each key that is written by its row. */
#include "unused/unused.h"

#include <ssk/core/array.h>
#include <ssk/core/stream.h>
#include <ssk/models/radio_queries.h>

#include <string.h>

/* Far more than can be shown, as a later point may yet use some of them. */
#define MAX_CANDIDATES 4096

typedef enum key_state {
    KEY_UNSEEN,
    KEY_UNUSED,
    KEY_USED,
} key_state;

typedef struct ssk_unused_key {
    uint64_t hash;
    ssk_value place; /* Only its origin, line and column, which outlive the point. */
    const char *path;
    const char *cause;
} ssk_unused_key;

typedef struct walker {
    ssk_unused_keys *keys;
    ssk_built *point;
    const ssk_usage *usage;
    const ssk_traffic *traffic; /* In an entry of `flows`. */
    const ssk_value *radio;     /* In a list of modes: the mapping that holds it. */
    size_t entry;               /* The index in `nodes`, or SIZE_MAX outside it. */
    bool lists_defaults;        /* See lists_every_default. */
    const char *section_reason; /* If not NULL, why the whole section has no effect. */
    ssk_reader reader;          /* For its path. */
} walker;

/* A scenario that ssk_study_write made spells out every default, used or not. Those are not the
 * user's choice, and get no note. Every release has written these keys. */
static bool lists_every_default(const ssk_value *root)
{
    static const char *const keys[] = {"version",      "seed",      "warmup",
                                       "replications", "precision", "max_replications",
                                       "trace",        "routing",   "route_update"};
    bool all = true;
    for (size_t i = 0; i < SSK_COUNT(keys); i++) {
        all = all && ssk_value_get(root, keys[i]);
    }
    return all;
}

/* A written key is known by its place and its path, which are the same in every point. */
static void record(walker *walk, const ssk_value *key, const char *reason)
{
    ssk_unused_keys *keys = walk->keys;
    const uint64_t hash =
        ssk_hash_mix(ssk_hash_text(walk->reader.path), (uint64_t)key->line << 32 | key->column);
    const uint64_t state = ssk_map_get(&keys->states, hash);
    if (state == KEY_USED || (reason && state == KEY_UNUSED)) {
        return;
    }
    /* The arena records a failure. */
    ssk_map_set(&keys->states, hash, reason ? KEY_UNUSED : KEY_USED, NULL);
    if (reason && !keys->arena.failed && keys->count < MAX_CANDIDATES) {
        const ssk_unused_key unused = {
            .hash = hash,
            .place = {.origin = key->origin, .line = key->line, .column = key->column},
            .path = ssk_arena_print(&keys->arena, "%s", walk->reader.path),
            .cause = ssk_arena_print(&keys->arena, "not used, as %s", reason)};
        (void)SSK_APPEND(&keys->arena, keys->candidates, keys->count, unused, NULL);
    }
}

/* NULL if the key matters in any of the node's modes. */
static const char *reason_at_node(walker *walk, const ssk_setting *setting, size_t node)
{
    const ssk_usage *usage = walk->usage;
    const ssk_radio_config *radio = &usage->network->radios[usage->network->nodes[node].radio];
    const ssk_setting *chooser = ssk_setting_chooser(ssk_radio_settings, setting);
    const bool is_varied = usage->varied.fidelity && strcmp(chooser->name, "fidelity") == 0;
    ssk_radio_config in_mode = *radio;
    const char *reason = "";
    for (size_t mode = ssk_radio_format_count(radio); reason && mode-- > 0;) {
        in_mode.format = *ssk_radio_format_at(radio, mode);
        const bool confirms_codebook =
            in_mode.format.scheme == SSK_SCHEME_CODEBOOK && strcmp(setting->name, "nt") == 0;
        if (confirms_codebook || is_varied ||
            ssk_setting_applies(ssk_radio_settings, setting, &in_mode)) {
            reason = ssk_unmet_radio_need(usage, &in_mode, usage->node_roles[node], setting->needs);
        } else {
            reason = ssk_arena_print(&walk->point->arena, "%s is %s", chooser->name,
                                     ssk_setting_choice(chooser, &in_mode));
        }
    }
    return reason;
}

/* Whether a list of modes, which may be NULL, leaves none of them to take the radio's own value. */
static bool every_mode_sets(const ssk_value *modes, const ssk_setting *setting)
{
    bool all = modes && ssk_setting_find(ssk_mode_settings, setting->name);
    for (size_t i = 0; all && i < modes->count; i++) {
        all = ssk_value_get(modes->items[i], setting->name) != NULL;
    }
    return all;
}

/* NULL as soon as one of the entry's nodes uses the key. */
static const char *reason_at_entry(walker *walk, const ssk_setting *setting, size_t entry)
{
    const size_t *starts = walk->point->node_starts;
    const uint8_t *roles = walk->usage->node_roles;
    const ssk_value *root = walk->point->root;
    const ssk_value *own_modes =
        ssk_value_get(ssk_value_get(ssk_value_get(root, "nodes")->items[entry], "radio"), "modes");
    if (every_mode_sets(own_modes ? own_modes
                                  : ssk_value_get(ssk_value_get(root, "radio"), "modes"),
                        setting)) {
        return "every mode has a value of its own";
    }
    const char *reason = "";
    for (size_t node = starts[entry]; reason && node < starts[entry + 1]; node++) {
        /* The members of a group share their radio. */
        if (node == starts[entry] || roles[node] != roles[node - 1]) {
            reason = reason_at_node(walk, setting, node);
        }
    }
    return reason;
}

/* A key of the top-level radio holds for the nodes that do not set it themselves. */
static const char *radio_reason(walker *walk, const ssk_setting *setting)
{
    if (walk->entry != SIZE_MAX) {
        return reason_at_entry(walk, setting, walk->entry);
    }
    const ssk_value *entries = ssk_value_get(walk->point->root, "nodes");
    const char *first_reason = NULL;
    bool overridden = false;
    for (size_t i = 0; i < entries->count; i++) {
        const ssk_value *own = ssk_value_get(entries->items[i], "radio");
        if (ssk_setting_find(ssk_power_settings, setting->name)) {
            own = ssk_value_get(own, "power");
        }
        if (!setting->shared && setting->type != SSK_SETTING_SECTION &&
            ssk_value_get(own, setting->name)) {
            overridden = true;
            continue;
        }
        const char *reason = reason_at_entry(walk, setting, i);
        if (!reason) {
            return NULL;
        }
        first_reason = first_reason ? first_reason : reason;
    }
    return overridden ? "every node that could use it has a value of its own" : first_reason;
}

/* NULL if the key may have an effect. */
static const char *reason_of(walker *walk, const ssk_setting *section, const ssk_setting *setting,
                             const ssk_value *map)
{
    if (walk->section_reason) {
        return walk->section_reason;
    }
    if (section == ssk_radio_settings || section == ssk_power_settings) {
        return radio_reason(walk, setting);
    }
    /* A mode without a scheme of its own may have another at each node, and a codebook reads nt. */
    const bool is_of_mode = section == ssk_mode_settings;
    const ssk_value *chooser = is_of_mode && !ssk_value_get(map, "scheme") ? walk->radio : map;
    const int choice =
        setting->only && !setting->chooser ? ssk_section_choice(section, chooser) : -1;
    if (is_of_mode && (!ssk_value_get(chooser, "scheme") || choice == SSK_SCHEME_CODEBOOK)) {
        return NULL;
    }
    if (choice >= 0 && !(setting->only & ONLY(choice))) {
        return ssk_arena_print(&walk->point->arena, "%s is %s", section->name,
                               section->choices[choice]);
    }
    /* Python's None arrives as an empty value, which is not the model `none`. */
    const ssk_setting *model = setting->section;
    if (model && model->choices && model->fallback && !setting->partial &&
        ssk_value_get(map, setting->name)->null) {
        return ssk_arena_print(&walk->point->arena, "it is empty; so %s is %s", model->name,
                               model->fallback);
    }
    return setting->needs ? ssk_unmet_need(walk->usage, walk->traffic, setting->needs) : NULL;
}

static void walk_section(walker *walk, const ssk_setting *section, const ssk_value *value);

static void walk_list(walker *walk, const ssk_setting *section, const ssk_value *list)
{
    const size_t outer_entry = walk->entry;
    for (size_t i = 0; i < list->count; i++) {
        const size_t length = ssk_reader_enter_item(&walk->reader, i);
        walk->entry = section == ssk_node_keys ? i : outer_entry;
        if (section == ssk_flow_keys) {
            walk->traffic = &walk->usage->network->flows[walk->point->flow_starts[i]].traffic;
        }
        if (section != ssk_flow_keys ||
            walk->point->flow_starts[i] < walk->point->flow_starts[i + 1]) {
            walk_section(walk, section, list->items[i]);
        }
        ssk_reader_leave(&walk->reader, length);
    }
    walk->entry = outer_entry;
}

static void walk_key(walker *walk, const ssk_setting *section, const ssk_setting *setting,
                     const ssk_value *map, size_t index)
{
    const ssk_value *value = map->items[index + 1];
    if (walk->lists_defaults && setting->fallback && value->type == SSK_SCALAR &&
        strcmp(value->text, setting->fallback) == 0) {
        return;
    }
    const char *reason = reason_of(walk, section, setting, map);
    if (setting->type == SSK_SETTING_SECTION && !value->null) {
        const char *outer_reason = walk->section_reason;
        walk->section_reason = reason;
        walk_section(walk, setting->section, value);
        walk->section_reason = outer_reason;
    } else if (setting->only || !(setting->required || setting->type == SSK_SETTING_POINT)) {
        /* The rest are names and positions, which always count, and may be very many. */
        record(walk, map->items[index], reason);
    }
    if (setting->type == SSK_SETTING_LIST) {
        walk->radio = map;
        walk_list(walk, setting->section, value);
    }
}

static void walk_section(walker *walk, const ssk_setting *section, const ssk_value *value)
{
    const ssk_value *map = ssk_value_as_mapping(&walk->point->arena, section, value, value);
    for (size_t i = 0; map && i < map->count; i += 2) {
        const ssk_setting *setting = ssk_setting_find(section, map->items[i]->text);
        if (setting) {
            const size_t length = ssk_reader_enter(&walk->reader, setting->name);
            walk_key(walk, section, setting, map, i);
            ssk_reader_leave(&walk->reader, length);
        }
    }
}

ssk_status ssk_unused_keys_add_point(ssk_unused_keys *keys, ssk_built *point)
{
    ssk_usage usage;
    if (ssk_usage_find(&point->scenario, keys->varied, &point->arena, &usage)) {
        walker walk = {.keys = keys,
                       .point = point,
                       .usage = &usage,
                       .entry = SIZE_MAX,
                       .lists_defaults = lists_every_default(point->root)};
        walk_section(&walk, ssk_top_keys, point->root);
    }
    return point->arena.failed || keys->arena.failed ? SSK_NO_MEMORY : SSK_OK;
}

void ssk_unused_keys_report(const ssk_unused_keys *keys, ssk_messages *notes)
{
    for (size_t i = 0; i < keys->count && !notes->more; i++) {
        const ssk_unused_key *candidate = &keys->candidates[i];
        if (ssk_map_get(&keys->states, candidate->hash) == KEY_UNUSED) {
            ssk_messages_add_at(notes, &candidate->place, candidate->path, candidate->cause);
        }
    }
}
