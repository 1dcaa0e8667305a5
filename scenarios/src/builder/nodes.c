/* Makes the nodes, and the members of groups, from the entries that were read. */
#include "builder/node_list.h"

#include <ssk/models/course.h>

#include <string.h>

/* A member is called after its group and its number or id, unless the id is a name already. */
static const char *member_name(ssk_arena *arena, const node_group *group, size_t index)
{
    if (!group->file || !group->file->ids) {
        return ssk_arena_print(arena, "%s%zu", group->prototype.name, index);
    }
    const char *id = group->file->ids[index];
    const bool is_number = !id[strspn(id, "0123456789")];
    return is_number ? ssk_arena_print(arena, "%s%s", group->prototype.name, id) : id;
}

static ssk_status add_members(ssk_builder *builder, const node_group *group, ssk_node *nodes,
                              size_t place)
{
    const ssk_node_file *file = group->file;
    for (size_t i = 0; i < (file ? file->count : group->members); i++) {
        if (file && file->nodes && file->nodes[i].trace_count == 0) {
            continue;
        }
        ssk_node node = group->prototype;
        node.name = member_name(builder->reader->arena, group, i);
        if (node.name && file && ssk_builder_find(builder, node.name, NULL)) {
            return SSK_FAIL(&builder->reader->error, SSK_INVALID,
                            "the name \"%.60s\" is given twice, once by an id in %s; rename one",
                            node.name, file->point_set.file_name);
        }
        SSK_TRY(ssk_builder_add_name(builder, (ssk_named_nodes){node.name, place, 1, false}));
        if (!file) {
            node.position =
                ssk_place(group->layout, i, group->members, builder->top.scenario.seed, node.name);
        } else if (file->nodes) {
            node.mobility = &file->nodes[i];
            node.position = node.mobility->trace->point;
        } else {
            const ssk_point at = file->points[i];
            node.position =
                (ssk_point){node.position.x + at.x, node.position.y + at.y, node.position.z + at.z};
        }
        nodes[place++] = node;
    }
    return SSK_OK;
}

void ssk_build_nodes(ssk_builder *builder, bool with_members)
{
    ssk_reader *reader = builder->reader;
    ssk_network *network = &builder->top.scenario.network;
    const ssk_value *list = builder->top.nodes;
    ssk_node *nodes = builder->node_groups && with_members
                          ? ssk_arena_take(reader->arena, network->node_count, sizeof *nodes)
                          : NULL;
    network->nodes = nodes;
    builder->names_missing |= !nodes;
    const size_t length = ssk_reader_enter(reader, "nodes");
    for (size_t i = 0; nodes && i < list->count; i++) {
        const node_group *group = &builder->node_groups[i];
        const size_t first = builder->built->node_starts[i];
        if (group->members) {
            const size_t inner = ssk_reader_enter_item(reader, i);
            builder->names_missing |= !ssk_reader_check(reader, list->items[i], "name",
                                                        add_members(builder, group, nodes, first));
            ssk_reader_leave(reader, inner);
        } else if (group->prototype.name) {
            nodes[first] = group->prototype;
        }
    }
    ssk_reader_leave(reader, length);
}
