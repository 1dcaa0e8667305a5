/* The table of positions or the movement trace of an entry of `nodes`. */
#include "builder/node_list.h"

#include <string.h>

/* Gives a file nodes of its own, which may be repeated. If it is in degrees it gets points of its
 * own too: they are projected in place, about a centre that depends on the scenario's other files.
 */
static ssk_status unshare(ssk_node_file *file, ssk_arena *arena, ssk_error *error)
{
    ssk_point_set *points = &file->point_set;
    ssk_mobility *shared = file->nodes;
    if (shared) {
        SSK_TRY(SSK_TAKE(arena, file->nodes, file->count, error));
        memcpy(file->nodes, shared, file->count * sizeof *shared);
    }
    if (points->in_degrees && !shared) {
        SSK_TRY(SSK_TAKE(arena, file->points, points->count, error));
        points->first = memcpy(file->points, points->first, points->count * sizeof(ssk_point));
    } else if (points->in_degrees) {
        ssk_waypoint *next = NULL;
        SSK_TRY(SSK_TAKE(arena, next, points->count, error));
        points->first = &next->point;
        for (ssk_mobility *node = file->nodes; node < file->nodes + file->count; node++) {
            if (node->trace_count > 0) {
                node->trace = memcpy(next, node->trace, node->trace_count * sizeof *next);
                next += node->trace_count;
            }
        }
    }
    return SSK_OK;
}

static const char *key_of(const ssk_node_file *file)
{
    return file->nodes ? "mobility" : "file";
}

static void add_notes(ssk_reader *reader, const ssk_value *item, const ssk_node_file *file)
{
    const char *path = file->point_set.file_name;
    if (file->guess) {
        ssk_reader_note(reader, item, "file",
                        "%s has no header, and is read as %s; `columns` can say otherwise", path,
                        file->guess);
    }
    if (file->other_height) {
        ssk_reader_note(reader, item, "file",
                        "z is the height in %s, and the column \"%.40s\" is left out; `columns` "
                        "can say otherwise",
                        path, file->other_height);
    }
    if (!file->nodes && file->unused && file->unused != file->other_height) {
        ssk_reader_note(reader, item, "file",
                        "the column \"%.40s\" of %s is left out; only id, %s and z are read",
                        file->unused, path,
                        file->point_set.in_degrees ? "longitude, latitude" : "x, y");
    }
    if (file->jumps) {
        ssk_reader_note(reader, item, "mobility",
                        "%zu step(s) of %s are too long for their speed, as teleports and lane "
                        "changes are; the nodes jump there",
                        file->jumps, path);
    }
    if (file->nodes && file->unused) {
        ssk_reader_note(reader, item, "mobility", "the column \"%.40s\" of %s is left out",
                        file->unused, path);
    }
    if (file->point_set.may_be_degrees) {
        ssk_reader_note(reader, item, key_of(file),
                        "x and y of %s are read as metres, but may be degrees; say `coordinates: "
                        "lon-lat`, `lat-lon` or `metres`",
                        path);
    }
}

static ssk_status read_file(ssk_reader *reader, const ssk_value *item, const ssk_node_entry *entry,
                            node_group *group)
{
    static ssk_file_parser *const parsers[] = {[SSK_MOVES_NS2] = ssk_parse_ns2,
                                               [SSK_MOVES_BONNMOTION] = ssk_parse_bonnmotion,
                                               [SSK_MOVES_SUMO] = ssk_parse_sumo,
                                               [SSK_MOVES_COOJA] = ssk_parse_cooja};
    const ssk_mobility_entry *mobility = &entry->mobility;
    ssk_file_parser *trace = parsers[mobility->movement];
    if (trace &&
        (entry->file || ssk_value_get(item, "layout") || ssk_value_get(item, "position"))) {
        return SSK_FAIL(
            &reader->error, SSK_INVALID,
            "the trace gives the positions, so this entry takes no position, layout or file");
    }
    const char *path = ssk_value_path(reader->arena, trace ? mobility->file : entry->file);
    const ssk_file_hints hints = {.columns = ssk_names_text(reader->arena, entry->columns),
                                  .coordinates = entry->coordinates};
    ssk_node_file *file = NULL;
    SSK_TRY(SSK_TAKE(reader->arena, file, 1, &reader->error));
    SSK_TRY(ssk_reader_file(reader, path, hints, trace ? trace : ssk_parse_positions, file,
                            sizeof *file));
    SSK_TRY(unshare(file, reader->arena, &reader->error));
    const bool repeats = ssk_value_get(ssk_value_get(item, "mobility"), "repeat")
                             ? mobility->repeat
                             : mobility->movement == SSK_MOVES_COOJA;
    group->file = file;
    group->period_s = repeats ? file->end_s : 0;
    add_notes(reader, item, file);
    return SSK_OK;
}

void ssk_node_file_read(ssk_reader *reader, const ssk_value *item, const ssk_node_entry *entry,
                        node_group *group)
{
    ssk_reader_check(reader, item, entry->mobility.movement >= SSK_MOVES_NS2 ? "mobility" : "file",
                     read_file(reader, item, entry, group));
}

void ssk_node_file_project(ssk_reader *reader, const ssk_value *item, const ssk_node_file *file,
                           const ssk_map_centre *centre)
{
    if (file->point_set.in_degrees &&
        ssk_reader_check(reader, item, key_of(file),
                         ssk_points_project(&file->point_set, centre, &reader->error))) {
        ssk_reader_note(reader, item, key_of(file),
                        "the degrees of %s become metres east (x) and north (y) of latitude %.6f, "
                        "longitude %.6f",
                        file->point_set.file_name, ssk_map_centre_latitude_deg(centre),
                        ssk_map_centre_longitude_deg(centre));
    }
}

double ssk_node_file_waypoints(const node_group *group, double duration_s)
{
    const ssk_node_file *file = group->file;
    double count = 0;
    for (size_t i = 0; file && file->nodes && i < file->count; i++) {
        const ssk_mobility *node = &file->nodes[i];
        const double repeated = ssk_repeated_waypoints(node, group->period_s, duration_s);
        size_t reached = 0;
        while (reached < node->trace_count && node->trace[reached].time_s <= duration_s) {
            reached++;
        }
        count += repeated > 0 ? repeated : (double)reached;
    }
    return count;
}
