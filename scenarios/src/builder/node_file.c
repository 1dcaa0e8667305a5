/* The table of positions or the movement trace of an entry of `nodes`. */
#include "builder/node_list.h"

#include <string.h>

/* What of an entry bears on how its file is read. */
typedef struct file_options {
    ssk_coordinates coordinates;
    const char *columns;
    ssk_movement movement;
} file_options;

static ssk_status parse_positions(ssk_input *input, const void *context, ssk_arena *arena,
                                  void *table, ssk_error *error)
{
    const file_options *options = context;
    return ssk_read_position_table(input, options->columns, options->coordinates, arena, table,
                                   error);
}

static ssk_status parse_movements(ssk_input *input, const void *context, ssk_arena *arena,
                                  void *trace, ssk_error *error)
{
    static ssk_movement_parser *const parsers[] = {[SSK_MOVES_NS2] = ssk_parse_ns2,
                                                   [SSK_MOVES_BONNMOTION] = ssk_parse_bonnmotion,
                                                   [SSK_MOVES_SUMO] = ssk_parse_sumo,
                                                   [SSK_MOVES_COOJA] = ssk_parse_cooja};
    const file_options *options = context;
    return ssk_read_movement_trace(input, parsers[options->movement], options->coordinates, arena,
                                   trace, error);
}

static ssk_status read_positions(ssk_reader *reader, const ssk_value *item,
                                 const ssk_node_entry *entry, ssk_node_file *result,
                                 ssk_error *error)
{
    ssk_position_table table;
    const file_options options = {.coordinates = entry->coordinates,
                                  .columns = ssk_names_text(reader->arena, entry->columns)};
    const ssk_file_request request = {
        .path = ssk_value_path(reader->arena, entry->file),
        .manner = ssk_arena_print(reader->arena, "positions %d%s", (int)options.coordinates,
                                  options.columns ? options.columns : ""),
        .parse = parse_positions,
        .options = &options,
        .content_size = sizeof table};
    SSK_TRY(ssk_reader_file(reader, &request, &table, error));
    /* Degrees are projected in place, about a centre that depends on the scenario's other files. */
    if (table.points.in_degrees) {
        ssk_point *own = ssk_arena_take(reader->arena, table.points.count, sizeof *own);
        if (!own) {
            return SSK_FAIL_MEMORY(error);
        }
        memcpy(own, table.points.first, table.points.count * sizeof *own);
        table.positions.points = table.points.first = own;
    }
    *result = (ssk_node_file){.positions = table.positions, .points = table.points};
    if (table.positions.guess) {
        ssk_reader_note(reader, item, "file",
                        "%s has no header, and is read as %s; `columns` can say otherwise",
                        request.path, table.positions.guess);
    }
    if (table.other_height) {
        ssk_reader_note(reader, item, "file",
                        "z is the height in %s, and the column \"%.40s\" is left out; `columns` "
                        "can say otherwise",
                        request.path, table.other_height);
    }
    if (table.positions.unused && table.positions.unused != table.other_height) {
        ssk_reader_note(reader, item, "file",
                        "the column \"%.40s\" of %s is left out; only id, %s and z are read",
                        table.positions.unused, request.path,
                        table.points.in_degrees ? "longitude, latitude" : "x, y");
    }
    return SSK_OK;
}

static ssk_status read_movements(ssk_reader *reader, const ssk_value *item,
                                 const ssk_node_entry *entry, ssk_node_file *result,
                                 ssk_error *error)
{
    if (entry->file || ssk_value_get(item, "layout") || ssk_value_get(item, "position")) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "the trace gives the positions, so this entry takes no position, layout or file");
    }
    ssk_movement_trace trace;
    const file_options options = {.coordinates = entry->coordinates,
                                  .movement = entry->mobility.movement};
    const ssk_file_request request = {.path = ssk_value_path(reader->arena, entry->mobility.file),
                                      .manner = ssk_arena_print(reader->arena, "movement %d %d",
                                                                (int)options.movement,
                                                                (int)options.coordinates),
                                      .parse = parse_movements,
                                      .options = &options,
                                      .content_size = sizeof trace};
    SSK_TRY(ssk_reader_file(reader, &request, &trace, error));
    SSK_TRY(ssk_movement_trace_unshare(&trace, reader->arena, error));
    const bool repeats = ssk_value_get(ssk_value_get(item, "mobility"), "repeat")
                             ? entry->mobility.repeat
                             : options.movement == SSK_MOVES_COOJA;
    *result = (ssk_node_file){.movements = trace.movements,
                              .points = trace.points,
                              .period_s = repeats ? trace.end_s : 0};
    if (trace.jumps) {
        ssk_reader_note(reader, item, "mobility",
                        "%zu step(s) of %s are too long for their speed, as teleports and lane "
                        "changes are; the nodes jump there",
                        trace.jumps, request.path);
    }
    if (trace.unused) {
        ssk_reader_note(reader, item, "mobility", "the column \"%.40s\" of %s is left out",
                        trace.unused, request.path);
    }
    return SSK_OK;
}

static const char *key_of(const ssk_node_file *file)
{
    return file->movements.count ? "mobility" : "file";
}

void ssk_node_file_read(ssk_reader *reader, const ssk_value *item, const ssk_node_entry *entry,
                        ssk_node_file *result)
{
    ssk_error error;
    if (entry->mobility.movement >= SSK_MOVES_NS2) {
        ssk_reader_check(reader, item, "mobility",
                         read_movements(reader, item, entry, result, &error), &error);
    } else {
        ssk_reader_check(reader, item, "file", read_positions(reader, item, entry, result, &error),
                         &error);
    }
    if (result->points.may_be_degrees) {
        ssk_reader_note(reader, item, key_of(result),
                        "x and y of %s are read as metres, but may be degrees; say `coordinates: "
                        "lon-lat`, `lat-lon` or `metres`",
                        result->points.file_name);
    }
}

void ssk_node_file_project(ssk_reader *reader, const ssk_value *item, const ssk_node_file *file,
                           const ssk_map_centre *centre)
{
    ssk_error error;
    if (file->points.in_degrees &&
        ssk_reader_check(reader, item, key_of(file),
                         ssk_points_project(&file->points, centre, &error), &error)) {
        ssk_reader_note(reader, item, key_of(file),
                        "the degrees of %s become metres east (x) and north (y) of latitude %.6f, "
                        "longitude %.6f",
                        file->points.file_name, ssk_map_centre_latitude_deg(centre),
                        ssk_map_centre_longitude_deg(centre));
    }
}

double ssk_node_file_waypoints(const ssk_node_file *file, double duration_s)
{
    double count = 0;
    for (size_t i = 0; i < file->movements.count; i++) {
        const ssk_mobility *node = &file->movements.nodes[i];
        const double repeated = ssk_repeated_waypoints(node, file->period_s, duration_s);
        size_t reached = 0;
        while (reached < node->trace_count && node->trace[reached].time_s <= duration_s) {
            reached++;
        }
        count += repeated > 0 ? repeated : (double)reached;
    }
    return count;
}

void ssk_node_file_repeat(ssk_reader *reader, const ssk_node_file *file, double duration_s)
{
    for (size_t i = 0; i < file->movements.count; i++) {
        /* It fails only for want of memory, which the arena records. */
        if (ssk_repeat_trace(&file->movements.nodes[i], file->period_s, duration_s, reader->arena,
                             NULL) != SSK_OK) {
            return;
        }
    }
}
