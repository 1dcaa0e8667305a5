/* Makes the nodes, and the members of groups, from the entries that were read. */
#include "builder/node_list.h"

#include <ssk/core/array.h>
#include <ssk/models/course.h>

#include <stdlib.h>
#include <string.h>

/* A member is called after its group and its number or id, unless the id is a name already. */
static const char *member_name(ssk_arena *arena, const node_group *group, size_t index)
{
    const char **ids =
        group->file.movements.count ? group->file.movements.ids : group->file.positions.ids;
    if (!ids) {
        return ssk_arena_print(arena, "%s%zu", group->entry.name, index);
    }
    const bool is_number = !ids[index][strspn(ids[index], "0123456789")];
    return is_number ? ssk_arena_print(arena, "%s%s", group->entry.name, ids[index]) : ids[index];
}

static ssk_node make_member(ssk_reader *reader, const node_group *group, size_t index,
                            uint64_t seed)
{
    const ssk_node_entry *entry = &group->entry;
    ssk_node node = {.name = member_name(reader->arena, group, index)};
    if (group->file.movements.count) {
        node.mobility = &group->file.movements.nodes[index];
        node.position = node.mobility->trace->point;
    } else if (group->file.positions.count) {
        const ssk_point at = group->file.positions.points[index];
        node.position = (ssk_point){entry->position.x + at.x, entry->position.y + at.y,
                                    entry->position.z + at.z};
    } else if (node.name) {
        node.position = ssk_place(&entry->layout, index, entry->count, seed, node.name);
    }
    return node;
}

static void *move_to_arena(ssk_arena *arena, void *items, size_t count, size_t size)
{
    void *kept = items ? ssk_arena_take(arena, count, size) : NULL;
    if (kept) {
        memcpy(kept, items, count * size);
    }
    free(items);
    return kept;
}

static ssk_status add_members(ssk_builder *builder, const node_group *group, ssk_node *nodes,
                              ssk_error *error)
{
    size_t place = group->first;
    for (size_t i = 0; i < SSK_MAX(group->entry.count, group->file.movements.count); i++) {
        if (group->file.movements.count && group->file.movements.nodes[i].trace_count == 0) {
            continue;
        }
        ssk_node node = make_member(builder->reader, group, i, builder->top.scenario.seed);
        if (node.name && group->file.points.file_name &&
            ssk_builder_find(builder, node.name, NULL)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "the name \"%.60s\" is given twice, once by an id in %s; rename one",
                            node.name, group->file.points.file_name);
        }
        SSK_TRY(
            ssk_builder_add_name(builder, (ssk_named_nodes){node.name, place, 1, false}, error));
        node.radio = group->prototype.radio;
        node.drawn_from = group->prototype.drawn_from;
        node.orientation_deg = group->prototype.orientation_deg;
        node.mobility = group->prototype.mobility ? group->prototype.mobility : node.mobility;
        nodes[place++] = node;
    }
    return SSK_OK;
}

static void fill_nodes(ssk_builder *builder, const node_list *entries, ssk_node *nodes)
{
    ssk_reader *reader = builder->reader;
    const ssk_value *list = builder->top.nodes;
    const size_t length = ssk_reader_enter(reader, "nodes");
    builder->node_starts = ssk_arena_take(reader->arena, list->count + 1, sizeof(size_t));
    builder->names_missing |= !builder->node_starts;
    for (size_t i = 0, place = 0, next = 0; builder->node_starts && i < list->count; i++) {
        if (entries->singles[i].name) {
            nodes[place++] = entries->singles[i];
        } else if (next < entries->group_count && entries->groups[next].item == i) {
            const node_group *group = &entries->groups[next++];
            const size_t inner = ssk_reader_enter_item(reader, i);
            ssk_error error;
            builder->names_missing |= !ssk_reader_check(
                reader, list->items[i], "name", add_members(builder, group, nodes, &error), &error);
            ssk_reader_leave(reader, inner);
            place += group->entry.count;
        }
        builder->node_starts[i + 1] = place;
    }
    ssk_reader_leave(reader, length);
}

void ssk_build_nodes(ssk_builder *builder, bool with_members)
{
    ssk_arena *arena = builder->reader->arena;
    ssk_network *network = &builder->top.scenario.network;
    node_list *entries = builder->node_list;
    if (!entries) {
        return;
    }
    ssk_node *nodes = with_members ? ssk_arena_take(arena, entries->count, sizeof *nodes) : NULL;
    if (nodes) {
        fill_nodes(builder, entries, nodes);
    }
    builder->names_missing |= !nodes;
    network->nodes = nodes;
    network->node_count = entries->count;
    network->radios = move_to_arena(arena, entries->radios.radios, entries->radios.count,
                                    sizeof(ssk_radio_config));
    network->radio_count = entries->radios.count;
    ssk_map_free(&entries->radios.places);
    free(entries->groups);
    free(entries->singles);
}
