/* Reads the entries of `nodes` and their files, and holds them to the limits. */
#include "builder/node_list.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <stdlib.h>

/* Reads the entry's files, and settles its count. */
static bool read_group(ssk_reader *reader, const ssk_value *item, node_group *group)
{
    const size_t faults = reader->fault_count;
    ssk_node_entry *entry = &group->entry;
    if (entry->file || entry->mobility.movement >= SSK_MOVES_NS2) {
        ssk_node_file_read(reader, item, entry, &group->file);
    } else if (ssk_value_get(item, "layout") && !entry->count) {
        ssk_reader_fault(reader, item, "layout", "a layout needs a count");
    }
    if (entry->columns && !entry->file) {
        ssk_reader_fault(reader, item, "columns",
                         "this names the columns of a file; a grid's are under layout");
    }
    if (entry->coordinates && !entry->file && entry->mobility.movement < SSK_MOVES_NS2) {
        ssk_reader_fault(reader, item, "coordinates",
                         "this says what a file holds; position and layout are always in metres");
    }
    if (entry->mobility.mobility.max_speed < entry->mobility.mobility.min_speed) {
        ssk_reader_fault(reader, item, "mobility", "max_speed is below min_speed");
    }
    size_t listed = group->file.positions.count;
    for (size_t i = 0; i < group->file.movements.count; i++) {
        listed += group->file.movements.nodes[i].trace_count > 0;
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

static double count_waypoints(const node_group *group, double duration_s)
{
    const ssk_node_entry *entry = &group->entry;
    if (entry->mobility.movement == SSK_MOVES_AT_RANDOM) {
        return (double)SSK_MAX(entry->count, 1) *
               ssk_expected_waypoints(&entry->mobility.mobility, duration_s);
    }
    return ssk_node_file_waypoints(&group->file, duration_s);
}

/* Gives the entry its name and its range of nodes. */
static ssk_status register_entry(ssk_builder *builder, node_list *entries, node_group *group,
                                 ssk_error *error)
{
    const ssk_node_entry *entry = &group->entry;
    const size_t count = SSK_MAX(entry->count, 1);
    entries->full = count > SSK_MAX_NODES - entries->count;
    if (entries->full) {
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
    SSK_TRY(ssk_builder_add_name(
        builder, (ssk_named_nodes){entry->name, entries->count, count, entry->count > 0}, error));
    group->prototype.name = entry->name;
    group->prototype.position = entry->position;
    group->prototype.orientation_deg = entry->orientation_deg;
    group->prototype.mobility = mobility;
    const bool is_random =
        entry->layout.pattern == SSK_PATTERN_RANDOM && !group->file.movements.count;
    builder->has_random_layout |= is_random;
    if (is_random && builder->top.redraw_layout) {
        ssk_placement *layout = ssk_arena_take(builder->reader->arena, 1, sizeof *layout);
        if (!layout) {
            return SSK_FAIL_MEMORY(error);
        }
        *layout = entry->layout;
        group->prototype.drawn_from = layout;
    }
    group->first = entries->count;
    entries->count += count;
    entries->members += entry->count;
    entries->waypoints +=
        count_waypoints(group, ssk_ns_to_seconds(builder->top.scenario.network.duration_ns));
    if (entry->count) {
        SSK_TRY(
            SSK_RESERVE(entries->groups, entries->group_capacity, entries->group_count + 1, error));
        entries->groups[entries->group_count++] = *group;
    } else {
        entries->singles[group->item] = group->prototype;
    }
    return SSK_OK;
}

static void read_entry(ssk_builder *builder, node_list *entries, size_t index)
{
    ssk_reader *reader = builder->reader;
    const ssk_value *item = builder->top.nodes->items[index];
    const size_t faults = reader->fault_count;
    node_group group = {.item = index};
    ssk_error error;
    ssk_bind(reader, ssk_node_keys, item, item, &group.entry, false);
    const bool valid = reader->fault_count == faults && read_group(reader, item, &group);
    ssk_read_node_radio(builder, &entries->radios, &group.entry, item, &group.prototype.radio);
    if (!valid || !ssk_reader_check(reader, item, "name",
                                    register_entry(builder, entries, &group, &error), &error)) {
        builder->names_missing = true;
    } else if (!group.file.positions.count && !group.file.movements.count &&
               !ssk_value_get(item, "layout")) {
        entries->unplaced += ssk_value_get(item, "position") ? 0 : SSK_MAX(group.entry.count, 1);
    }
}

/* Sums the counts before any memory is taken for them. */
static bool counts_are_within_limit(ssk_reader *reader, const ssk_value *list)
{
    double total = 0;
    for (size_t i = 0; i < list->count; i++) {
        const ssk_value *given = ssk_value_get(list->items[i], "count");
        double count = 1;
        const bool read = given && given->type == SSK_SCALAR &&
                          ssk_quantity_parse(given->text, SSK_UNIT_NONE, &count, NULL) == SSK_OK;
        total += read && count >= 1 && count <= SSK_MAX_NODES ? count : 1;
    }
    if (total > SSK_MAX_NODES) {
        ssk_reader_fault(reader, list, NULL, "%.0f nodes are more than the limit of %d", total,
                         SSK_MAX_NODES);
    }
    return total <= SSK_MAX_NODES;
}

/* All files in degrees share one map, so that their nodes keep their distances from each other. */
static void project_degrees(ssk_reader *reader, const ssk_value *list, const node_list *entries)
{
    ssk_map_centre centre = {{0, 0, 0}};
    for (size_t i = 0; i < entries->group_count; i++) {
        ssk_map_centre_add(&centre, &entries->groups[i].file.points);
    }
    for (size_t i = 0; i < entries->group_count; i++) {
        const node_group *group = &entries->groups[i];
        const size_t length = ssk_reader_enter_item(reader, group->item);
        ssk_node_file_project(reader, list->items[group->item], &group->file, &centre);
        ssk_reader_leave(reader, length);
    }
}

/* Holds all movement to its limit, before the repeats take memory. */
static void repeat_traces(ssk_builder *builder, const node_list *entries)
{
    const double duration_s = ssk_ns_to_seconds(builder->top.scenario.network.duration_ns);
    const bool too_many = entries->waypoints > SSK_MAX_WAYPOINTS;
    bool repeats = false;
    for (size_t i = 0; i < entries->group_count; i++) {
        const ssk_node_file *file = &entries->groups[i].file;
        repeats |= file->period_s > 0 && file->period_s <= duration_s;
        if (!too_many) {
            ssk_node_file_repeat(builder->reader, file, duration_s);
        }
    }
    if (too_many) {
        ssk_reader_fault(builder->reader, builder->top.nodes, NULL,
                         "the nodes' movement takes more than %d waypoints: about %.3g%s",
                         SSK_MAX_WAYPOINTS, entries->waypoints,
                         repeats ? "; a trace repeats, unless its mobility says `repeat: false`"
                                 : "");
    }
}

size_t ssk_read_nodes(ssk_builder *builder)
{
    ssk_reader *reader = builder->reader;
    const ssk_value *list = builder->top.nodes;
    const size_t length = ssk_reader_enter(reader, "nodes");
    node_list *entries = builder->node_list =
        list && counts_are_within_limit(reader, list)
            ? ssk_arena_take(reader->arena, 1, sizeof *entries)
            : NULL;
    if (entries) {
        entries->singles = calloc(list->count, sizeof *entries->singles);
        reader->arena->failed |= !entries->singles;
    }
    if (!entries || !entries->singles) {
        builder->node_list = NULL;
        builder->names_missing = true;
        ssk_reader_leave(reader, length);
        return 0;
    }
    for (size_t i = 0; i < list->count && !reader->faults->more && !entries->full; i++) {
        const size_t inner = ssk_reader_enter_item(reader, i);
        read_entry(builder, entries, i);
        ssk_reader_leave(reader, inner);
    }
    project_degrees(reader, list, entries);
    repeat_traces(builder, entries);
    const ssk_path_loss_model model = builder->top.scenario.network.path_loss.model;
    if (entries->unplaced > 1 && model != SSK_PATH_LOSS_FIXED && model != SSK_PATH_LOSS_TABLE) {
        ssk_reader_note(reader, list, NULL, "%zu nodes have no position, and all stand at [0, 0]",
                        entries->unplaced);
    }
    ssk_reader_leave(reader, length);
    return entries->members;
}
