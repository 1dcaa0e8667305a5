/* From the entries of `nodes` to nodes, their names and their radios. */
#include "builder/builder.h"

#include <ssk/core/array.h>
#include <ssk/core/stream.h>
#include <ssk/core/units.h>

#include <stdlib.h>
#include <string.h>

/* Misspelt names are compared with this many. */
#define SUGGESTIONS 2000

typedef struct group {
    ssk_node_entry entry;
    ssk_positions positions;
    ssk_movements movements;
    ssk_node pattern; /* The single node, or what the members share. */
    size_t item;      /* Its place in `nodes`. */
    size_t first;     /* The index of its first node. */
} group;

typedef struct ssk_roster {
    size_t count;
    ssk_node *singles; /* By their entry's place in `nodes`. */
    group *groups;
    size_t group_count;
    size_t group_capacity;
    size_t members;
    ssk_radio_config *radios;
    size_t radio_count;
    size_t radio_capacity;
    ssk_map radio_places; /* From a radio's hash to its place, plus 1. */
    double waypoints;
    size_t unplaced;
    bool full;
} roster;

const ssk_party *ssk_builder_find(const ssk_builder *builder, const char *name, ssk_error *cause)
{
    const uint64_t place = ssk_map_get(&builder->names, ssk_hash_text(name));
    if (place) {
        return &builder->parties[place - 1];
    }
    const char *nearest = NULL;
    for (size_t i = 0, least = SIZE_MAX;
         cause && !builder->reader->faults->more && i < SSK_MIN(builder->party_count, SUGGESTIONS);
         i++) {
        const size_t distance = ssk_spelling_distance(name, builder->parties[i].name);
        nearest = distance < least ? builder->parties[i].name : nearest;
        least = SSK_MIN(least, distance);
    }
    ssk_error_set(cause, SSK_INVALID, "unknown node \"%.60s\"%s%.60s%s", name,
                  nearest ? "; did you mean \"" : "", nearest ? nearest : "", nearest ? "\"?" : "");
    return NULL;
}

bool ssk_builder_find_node(const ssk_builder *builder, const char *name, size_t *node,
                           ssk_error *cause)
{
    const ssk_party *party = ssk_builder_find(builder, name, cause);
    if (party && party->group) {
        ssk_error_set(cause, SSK_INVALID, "\"%.60s\" is a group, but this must be one node", name);
    }
    *node = party ? party->first : 0;
    return party && !party->group;
}

static ssk_status add_party(ssk_builder *builder, ssk_party party, ssk_error *error)
{
    if (!party.name) {
        return SSK_FAIL_MEMORY(error);
    }
    if (strcmp(party.name, "broadcast") == 0 || strlen(party.name) > 200) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a name has at most 200 bytes, and cannot be \"broadcast\"");
    }
    if (ssk_builder_find(builder, party.name, NULL)) {
        return SSK_FAIL(error, SSK_INVALID, "the name \"%.60s\" is given twice", party.name);
    }
    SSK_TRY(ssk_array_grow(&builder->parties, &builder->party_capacity, builder->party_count + 1,
                           sizeof party, error));
    builder->parties[builder->party_count++] = party;
    return ssk_map_set(&builder->names, ssk_hash_text(party.name), builder->party_count, error);
}

static uint64_t hash_radio(const ssk_radio_config *radio)
{
    uint64_t hash = 0;
    for (const ssk_setting *key = ssk_radio_keys; key->name; key++) {
        uint64_t bits = 0;
        memcpy(&bits, (const char *)radio + key->offset, ssk_setting_size(key));
        hash = ssk_hash_mix(hash, bits);
    }
    return hash;
}

static ssk_status find_radio(const ssk_builder *builder, roster *all, const ssk_radio_config *radio,
                             size_t *place, ssk_error *error)
{
    const uint64_t hash = hash_radio(radio);
    const uint64_t known = ssk_map_get(&all->radio_places, hash);
    *place = known ? known - 1 : all->radio_count;
    if (known) {
        return SSK_OK;
    }
    SSK_TRY(ssk_radio_check(radio, error));
    if (radio->symbol_rate_hz != builder->top.radio.symbol_rate_hz ||
        radio->frequency_hz != builder->top.radio.frequency_hz) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "all nodes share one frequency and symbol_rate; set them in the top-level radio");
    }
    if (all->radio_count == SSK_MAX_RADIOS) {
        return SSK_FAIL(error, SSK_INVALID, "the nodes have more than %d different radios",
                        SSK_MAX_RADIOS);
    }
    SSK_TRY(SSK_RESERVE(all->radios, all->radio_capacity, all->radio_count + 1, error));
    all->radios[all->radio_count++] = *radio;
    return ssk_map_set(&all->radio_places, hash, all->radio_count, error);
}

static void read_radio(ssk_builder *builder, roster *all, const ssk_node_entry *entry,
                       const ssk_value *item, size_t *place)
{
    ssk_reader *reader = builder->reader;
    ssk_radio_config radio = builder->top.radio;
    const size_t faults = reader->fault_count;
    if (entry->radio) {
        const size_t length = ssk_reader_enter(reader, "radio");
        ssk_bind(reader, ssk_radio_keys, entry->radio, item, &radio, true);
        ssk_reader_leave(reader, length);
    }
    ssk_error error;
    if (reader->fault_count == faults && builder->settled) {
        ssk_reader_accept(reader, item, "radio", find_radio(builder, all, &radio, place, &error),
                          &error);
    }
}

static ssk_status read_positions(ssk_reader *reader, const ssk_value *item, group *own,
                                 ssk_error *error)
{
    const ssk_value *names = own->entry.columns;
    const char *columns = names ? "" : NULL;
    for (size_t i = 0; columns && i < SSK_MIN(ssk_names_count(names), 64); i++) {
        columns =
            ssk_arena_print(reader->arena, "%s \"%.60s\"", columns, ssk_names_at(names, i)->text);
    }
    ssk_file file;
    SSK_TRY(ssk_reader_file(reader, own->entry.file, &file, error));
    SSK_TRY(ssk_read_positions(&file, columns, reader->arena, &own->positions, error));
    if (own->positions.guess) {
        ssk_reader_note(reader, item, "file",
                        "%s has no header, and is read as %s; `columns` can say otherwise",
                        file.name, own->positions.guess);
    }
    if (own->positions.unused) {
        ssk_reader_note(reader, item, "file",
                        "the column \"%.40s\" of %s is left out; only id, x, y and z are read",
                        own->positions.unused, file.name);
    }
    return SSK_OK;
}

static ssk_status read_movements(ssk_reader *reader, const ssk_value *item, group *own,
                                 ssk_error *error)
{
    if (own->entry.file || ssk_value_get(item, "layout") || ssk_value_get(item, "position")) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "the trace gives the positions, so this entry takes no position, layout or file");
    }
    ssk_file file;
    SSK_TRY(ssk_reader_file(reader, own->entry.mobility.file, &file, error));
    return own->entry.mobility.movement == SSK_MOVES_NS2
               ? ssk_read_ns2_movements(&file, reader->arena, &own->movements, error)
               : ssk_read_bonnmotion(&file, reader->arena, &own->movements, error);
}

/* Reads the entry's files, and settles its count. */
static bool read_group(ssk_reader *reader, const ssk_value *item, group *own)
{
    ssk_error error;
    const size_t faults = reader->fault_count;
    ssk_node_entry *entry = &own->entry;
    if (entry->mobility.movement >= SSK_MOVES_NS2) {
        ssk_reader_accept(reader, item, "mobility", read_movements(reader, item, own, &error),
                          &error);
    } else if (entry->file) {
        ssk_reader_accept(reader, item, "file", read_positions(reader, item, own, &error), &error);
    } else if (ssk_value_get(item, "layout") && !entry->count) {
        ssk_reader_fault(reader, item, "layout", "a layout needs a count");
    }
    if (entry->columns && !entry->file) {
        ssk_reader_fault(reader, item, "columns",
                         "this names the columns of a file; a grid's are under layout");
    }
    if (entry->mobility.mobility.max_speed < entry->mobility.mobility.min_speed) {
        ssk_reader_fault(reader, item, "mobility", "max_speed is below min_speed");
    }
    size_t listed = own->positions.count;
    for (size_t i = 0; i < own->movements.count; i++) {
        listed += own->movements.nodes[i].trace_count > 0;
    }
    if (listed && entry->count && entry->count != listed) {
        ssk_reader_fault(reader, item, "count", "the file holds %zu nodes, not %zu", listed,
                         entry->count);
    }
    entry->count = listed ? listed : entry->count;
    if (!ssk_value_get(ssk_value_get(item, "layout"), "height")) {
        entry->layout.height_m = entry->layout.width_m;
    }
    entry->layout.origin = entry->position;
    return reader->fault_count == faults;
}

/* A member is called after its group and its number or id, unless the id is a name already. */
static ssk_node member_of(ssk_reader *reader, const group *own, size_t index, uint64_t seed)
{
    const ssk_node_entry *entry = &own->entry;
    const char *id = own->positions.ids ? own->positions.ids[index] : NULL;
    ssk_node node = {.name = !id ? ssk_arena_print(reader->arena, "%s%zu", entry->name, index)
                             : id[strspn(id, "0123456789")]
                                 ? id
                                 : ssk_arena_print(reader->arena, "%s%s", entry->name, id)};
    if (own->movements.count) {
        node.mobility = &own->movements.nodes[index];
        node.position = node.mobility->trace->point;
    } else if (own->positions.count) {
        const ssk_point at = own->positions.points[index];
        node.position = (ssk_point){entry->position.x + at.x, entry->position.y + at.y,
                                    entry->position.z + at.z};
    } else if (node.name) {
        node.position = ssk_place(&entry->layout, index, entry->count, seed, node.name);
    }
    return node;
}

/* The mean distance between two random points of a rectangle. */
static double mean_leg_m(double width_m, double height_m)
{
    const double length = fmax(width_m, height_m);
    const double r = fmin(width_m, height_m) / length;
    if (!(r > 1e-3)) {
        return length / 3;
    }
    const double d = hypot(1, r);
    return length / 15 *
           (r * r * r + 1 / (r * r) + d * (3 - r * r - 1 / (r * r)) +
            2.5 * (r * r * asinh(1 / r) + asinh(r) / r));
}

/* Of one node that moves at random. To draw them would take as long as to keep them. */
static double expected_waypoints(const ssk_mobility *own, double duration_s)
{
    const double span = own->max_speed - own->min_speed;
    const double s_per_m = span > 0 ? log1p(span / own->min_speed) / span : 1 / own->min_speed;
    const double leg_s = mean_leg_m(own->width_m, own->height_m) * s_per_m + own->pause_s;
    const double legs = leg_s > 0 ? duration_s / leg_s + 0.5 : 0;
    return 1 + (own->pause_s > 0 ? 2 : 1) * legs;
}

static double count_waypoints(const group *own, double duration_s)
{
    const ssk_node_entry *entry = &own->entry;
    if (entry->mobility.movement == SSK_MOVES_AT_RANDOM) {
        return (double)SSK_MAX(entry->count, 1) *
               expected_waypoints(&entry->mobility.mobility, duration_s);
    }
    size_t count = 0;
    for (size_t i = 0; i < own->movements.count; i++) {
        const ssk_mobility *node = &own->movements.nodes[i];
        for (size_t k = 0; k < node->trace_count && node->trace[k].time_s <= duration_s; k++) {
            count++;
        }
    }
    return (double)count;
}

/* Gives the entry its name and its range of nodes. */
static ssk_status enrol(ssk_builder *builder, roster *all, group *own, ssk_error *error)
{
    const ssk_node_entry *entry = &own->entry;
    const size_t count = SSK_MAX(entry->count, 1);
    all->full = count > SSK_MAX_NODES - all->count;
    if (all->full) {
        return SSK_FAIL(error, SSK_INVALID, "the nodes are more than the limit of %d",
                        SSK_MAX_NODES);
    }
    ssk_mobility *mobility = NULL;
    if (entry->mobility.movement == SSK_MOVES_STRAIGHT ||
        entry->mobility.movement == SSK_MOVES_AT_RANDOM) {
        mobility = ssk_arena_take(builder->reader->arena, 1, sizeof *mobility);
        if (!mobility) {
            return SSK_FAIL_MEMORY(error);
        }
        *mobility = entry->mobility.mobility;
        mobility->model = (ssk_mobility_model)entry->mobility.movement;
    }
    SSK_TRY(
        add_party(builder, (ssk_party){entry->name, all->count, count, entry->count > 0}, error));
    own->pattern.name = entry->name;
    own->pattern.position = entry->position;
    own->pattern.mobility = mobility;
    own->first = all->count;
    all->count += count;
    all->members += entry->count;
    all->waypoints +=
        count_waypoints(own, ssk_ns_to_seconds(builder->top.scenario.network.duration_ns));
    if (entry->count) {
        SSK_TRY(SSK_RESERVE(all->groups, all->group_capacity, all->group_count + 1, error));
        all->groups[all->group_count++] = *own;
    } else {
        all->singles[own->item] = own->pattern;
    }
    return SSK_OK;
}

static void read_entry(ssk_builder *builder, roster *all, size_t index)
{
    ssk_reader *reader = builder->reader;
    const ssk_value *item = builder->top.nodes->items[index];
    const size_t faults = reader->fault_count;
    group own = {.item = index};
    ssk_error error;
    ssk_bind(reader, ssk_node_keys, item, item, &own.entry, false);
    const bool sound = reader->fault_count == faults && read_group(reader, item, &own);
    read_radio(builder, all, &own.entry, item, &own.pattern.radio);
    if (!sound ||
        !ssk_reader_accept(reader, item, "name", enrol(builder, all, &own, &error), &error)) {
        builder->names_missing = true;
    } else if (!own.positions.count && !own.movements.count && !ssk_value_get(item, "layout")) {
        all->unplaced += ssk_value_get(item, "position") ? 0 : SSK_MAX(own.entry.count, 1);
    }
}

/* Sums the counts before any memory is taken for them. */
static bool within_limit(ssk_reader *reader, const ssk_value *list)
{
    double total = 0;
    for (size_t i = 0; i < list->count; i++) {
        const ssk_value *given = ssk_value_get(list->items[i], "count");
        double count = 1;
        const bool read = given && given->kind == SSK_SCALAR &&
                          ssk_quantity_parse(given->text, SSK_UNIT_NONE, &count, NULL) == SSK_OK;
        total += read && count >= 1 && count <= SSK_MAX_NODES ? count : 1;
    }
    if (total > SSK_MAX_NODES) {
        ssk_reader_fault(reader, list, NULL, "%.0f nodes are more than the limit of %d", total,
                         SSK_MAX_NODES);
    }
    return total <= SSK_MAX_NODES;
}

static void *keep(ssk_arena *arena, void *items, size_t count, size_t size)
{
    void *kept = items ? ssk_arena_take(arena, count, size) : NULL;
    if (kept) {
        memcpy(kept, items, count * size);
    }
    free(items);
    return kept;
}

size_t ssk_read_nodes(ssk_builder *builder)
{
    ssk_reader *reader = builder->reader;
    const ssk_value *list = builder->top.nodes;
    const size_t length = ssk_reader_enter(reader, "nodes");
    roster *all = builder->roster =
        list && within_limit(reader, list) ? ssk_arena_take(reader->arena, 1, sizeof *all) : NULL;
    if (all) {
        all->singles = calloc(list->count, sizeof *all->singles);
        reader->arena->failed |= !all->singles;
    }
    if (!all || !all->singles) {
        builder->roster = NULL;
        builder->names_missing = true;
        ssk_reader_leave(reader, length);
        return 0;
    }
    for (size_t i = 0; i < list->count && !reader->faults->more && !all->full; i++) {
        const size_t inner = ssk_reader_enter_item(reader, i);
        read_entry(builder, all, i);
        ssk_reader_leave(reader, inner);
    }
    if (all->waypoints > SSK_MAX_WAYPOINTS) {
        ssk_reader_fault(reader, list, NULL,
                         "the nodes' movement takes more than %d waypoints: about %.3g",
                         SSK_MAX_WAYPOINTS, all->waypoints);
    }
    const ssk_path_loss_model model = builder->top.scenario.network.path_loss.model;
    if (all->unplaced > 1 && model != SSK_PATH_LOSS_FIXED && model != SSK_PATH_LOSS_TABLE) {
        ssk_reader_note(reader, list, NULL, "%zu nodes have no position, and all stand at [0, 0]",
                        all->unplaced);
    }
    ssk_reader_leave(reader, length);
    return all->members;
}

static ssk_status add_members(ssk_builder *builder, const group *own, ssk_node *nodes,
                              ssk_error *error)
{
    size_t place = own->first;
    for (size_t i = 0; i < SSK_MAX(own->entry.count, own->movements.count); i++) {
        if (own->movements.count && own->movements.nodes[i].trace_count == 0) {
            continue;
        }
        ssk_node node = member_of(builder->reader, own, i, builder->top.scenario.seed);
        SSK_TRY(add_party(builder, (ssk_party){node.name, place, 1, false}, error));
        node.radio = own->pattern.radio;
        node.mobility = own->pattern.mobility ? own->pattern.mobility : node.mobility;
        nodes[place++] = node;
    }
    return SSK_OK;
}

static void fill_nodes(ssk_builder *builder, const roster *all, ssk_node *nodes)
{
    ssk_reader *reader = builder->reader;
    const ssk_value *list = builder->top.nodes;
    const size_t length = ssk_reader_enter(reader, "nodes");
    builder->node_starts = ssk_arena_take(reader->arena, list->count + 1, sizeof(size_t));
    builder->names_missing |= !builder->node_starts;
    for (size_t i = 0, place = 0, next = 0; builder->node_starts && i < list->count; i++) {
        if (all->singles[i].name) {
            nodes[place++] = all->singles[i];
        } else if (next < all->group_count && all->groups[next].item == i) {
            const group *own = &all->groups[next++];
            const size_t inner = ssk_reader_enter_item(reader, i);
            ssk_error error;
            builder->names_missing |= !ssk_reader_accept(
                reader, list->items[i], "name", add_members(builder, own, nodes, &error), &error);
            ssk_reader_leave(reader, inner);
            place += own->entry.count;
        }
        builder->node_starts[i + 1] = place;
    }
    ssk_reader_leave(reader, length);
}

void ssk_build_nodes(ssk_builder *builder, bool with_members)
{
    ssk_arena *arena = builder->reader->arena;
    ssk_network *network = &builder->top.scenario.network;
    roster *all = builder->roster;
    if (!all) {
        return;
    }
    ssk_node *nodes = with_members ? ssk_arena_take(arena, all->count, sizeof *nodes) : NULL;
    if (nodes) {
        fill_nodes(builder, all, nodes);
    }
    builder->names_missing |= !nodes;
    network->nodes = nodes;
    network->node_count = all->count;
    network->radios = keep(arena, all->radios, all->radio_count, sizeof *all->radios);
    network->radio_count = all->radio_count;
    ssk_map_free(&all->radio_places);
    free(all->groups);
    free(all->singles);
}
