/* Reads the entries of `nodes` and their files, and holds them to the limits. */
#include "builder/node_list.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

/* What the entries so far add up to. */
typedef struct node_totals {
    size_t members;
    double waypoints;
    size_t unplaced; /* Nodes without a position. */
    bool full;       /* The limit of nodes was passed. */
} node_totals;

/* Reads the entry's files, and settles its count. */
static bool read_group(ssk_reader *reader, const ssk_value *item, ssk_node_entry *entry,
                       node_group *group)
{
    const size_t faults = reader->fault_count;
    if (entry->file || entry->mobility.movement >= SSK_MOVES_NS2) {
        ssk_node_file_read(reader, item, entry, group);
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
    size_t listed = 0;
    for (size_t i = 0; group->file && i < group->file->count; i++) {
        listed += !group->file->nodes || group->file->nodes[i].trace_count > 0;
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

/* Gives the entry its name and its range of nodes. */
static ssk_status register_entry(ssk_builder *builder, const ssk_node_entry *entry,
                                 node_group *group, node_totals *totals)
{
    ssk_reader *reader = builder->reader;
    ssk_network *network = &builder->top.scenario.network;
    const ssk_movement movement = entry->mobility.movement;
    const size_t count = SSK_MAX(entry->count, 1);
    totals->full = count > SSK_MAX_NODES - network->node_count;
    if (totals->full) {
        return SSK_FAIL(&reader->error, SSK_INVALID, "the nodes are more than the limit of %d",
                        SSK_MAX_NODES);
    }
    ssk_mobility *mobility = NULL;
    if (movement == SSK_MOVES_STRAIGHT || movement == SSK_MOVES_AT_RANDOM) {
        SSK_TRY(SSK_TAKE(reader->arena, mobility, 1, &reader->error));
        *mobility = entry->mobility.mobility;
        mobility->model = (ssk_mobility_model)movement;
    }
    const bool is_random = entry->layout.pattern == SSK_PATTERN_RANDOM && movement < SSK_MOVES_NS2;
    ssk_placement *layout = NULL;
    if (entry->count || is_random) {
        SSK_TRY(SSK_TAKE(reader->arena, layout, 1, &reader->error));
        *layout = entry->layout;
    }
    SSK_TRY(ssk_builder_add_name(
        builder, (ssk_named_nodes){entry->name, network->node_count, count, entry->count > 0}));
    group->prototype.name = entry->name;
    group->prototype.position = entry->position;
    group->prototype.orientation_deg = entry->orientation_deg;
    group->prototype.mobility = mobility;
    group->prototype.drawn_from = is_random && builder->top.redraw_layout ? layout : NULL;
    group->members = entry->count;
    group->layout = layout;
    builder->built->has_random_layout |= is_random;
    network->node_count += count;
    totals->members += entry->count;
    const double duration_s = ssk_ns_to_seconds(network->duration_ns);
    totals->waypoints += movement == SSK_MOVES_AT_RANDOM
                             ? (double)count * ssk_expected_waypoints(mobility, duration_s)
                             : ssk_node_file_waypoints(group, duration_s);
    return SSK_OK;
}

static void read_entry(ssk_builder *builder, size_t index, node_totals *totals)
{
    ssk_reader *reader = builder->reader;
    const ssk_value *item = builder->top.nodes->items[index];
    const size_t faults = reader->fault_count;
    ssk_node_entry entry = {0};
    node_group group = {0};
    ssk_bind(reader, ssk_node_keys, item, item, &entry, false);
    const bool valid = reader->fault_count == faults && read_group(reader, item, &entry, &group);
    ssk_read_node_radio(builder, &entry, item, &group.prototype.radio);
    if (!valid ||
        !ssk_reader_check(reader, item, "name", register_entry(builder, &entry, &group, totals))) {
        builder->names_missing = true;
        return;
    }
    builder->node_groups[index] = group;
    if (!group.file && !ssk_value_get(item, "layout") && !ssk_value_get(item, "position")) {
        totals->unplaced += SSK_MAX(entry.count, 1);
    }
}

/* Sums the counts before any memory is taken for them. */
static bool counts_are_within_limit(ssk_reader *reader, const ssk_value *list)
{
    double total = 0;
    for (size_t i = 0; i < list->count; i++) {
        total += ssk_value_count(ssk_value_get(list->items[i], "count"), SSK_MAX_NODES, 1);
    }
    if (total > SSK_MAX_NODES) {
        ssk_reader_fault(reader, list, NULL, "%.0f nodes are more than the limit of %d", total,
                         SSK_MAX_NODES);
    }
    return total <= SSK_MAX_NODES;
}

/* All files in degrees share one map, so that their nodes keep their distances from each other. */
static void project_degrees(ssk_reader *reader, const ssk_value *list, const node_group *groups)
{
    ssk_map_centre centre = {{0, 0, 0}};
    for (size_t i = 0; i < list->count; i++) {
        if (groups[i].file) {
            ssk_map_centre_add(&centre, &groups[i].file->point_set);
        }
    }
    for (size_t i = 0; i < list->count; i++) {
        if (groups[i].file) {
            const size_t length = ssk_reader_enter_item(reader, i);
            ssk_node_file_project(reader, list->items[i], groups[i].file, &centre);
            ssk_reader_leave(reader, length);
        }
    }
}

/* Holds all movement to its limit, before the repeats take memory. */
static void repeat_traces(ssk_builder *builder, double waypoints)
{
    const double duration_s = ssk_ns_to_seconds(builder->top.scenario.network.duration_ns);
    ssk_arena *arena = builder->reader->arena;
    const bool too_many = waypoints > SSK_MAX_WAYPOINTS;
    bool repeats = false;
    for (size_t i = 0; i < builder->top.nodes->count; i++) {
        const node_group *group = &builder->node_groups[i];
        repeats |= group->period_s > 0 && group->period_s <= duration_s;
        /* A repeat fails only for want of memory, which the arena records. */
        for (size_t k = 0;
             !too_many && !arena->failed && group->period_s > 0 && k < group->file->count; k++) {
            ssk_repeat_trace(&group->file->nodes[k], group->period_s, duration_s, arena, NULL);
        }
    }
    if (too_many) {
        ssk_reader_fault(builder->reader, builder->top.nodes, NULL,
                         "the nodes' movement takes more than %d waypoints: about %.3g%s",
                         SSK_MAX_WAYPOINTS, waypoints,
                         repeats ? "; a trace repeats, unless its mobility says `repeat: false`"
                                 : "");
    }
}

size_t ssk_read_nodes(ssk_builder *builder)
{
    ssk_reader *reader = builder->reader;
    const ssk_value *list = builder->top.nodes;
    const size_t length = ssk_reader_enter(reader, "nodes");
    node_totals totals = {0};
    size_t *starts = list && counts_are_within_limit(reader, list)
                         ? ssk_arena_take(reader->arena, list->count + 1, sizeof *starts)
                         : NULL;
    builder->built->node_starts = starts;
    builder->node_groups =
        starts ? ssk_arena_take(builder->scratch, list->count, sizeof(node_group)) : NULL;
    if (!builder->node_groups) {
        ssk_reader_leave(reader, length);
        return 0;
    }
    for (size_t i = 0; i < list->count && !reader->faults->more && !totals.full; i++) {
        const size_t inner = ssk_reader_enter_item(reader, i);
        read_entry(builder, i, &totals);
        starts[i + 1] = builder->top.scenario.network.node_count;
        ssk_reader_leave(reader, inner);
    }
    project_degrees(reader, list, builder->node_groups);
    repeat_traces(builder, totals.waypoints);
    const ssk_path_loss_model model = builder->top.scenario.network.path_loss.model;
    if (totals.unplaced > 1 && model != SSK_PATH_LOSS_FIXED && model != SSK_PATH_LOSS_TABLE) {
        ssk_reader_note(reader, list, NULL, "%zu nodes have no position, and all stand at [0, 0]",
                        totals.unplaced);
    }
    ssk_reader_leave(reader, length);
    return totals.members;
}
