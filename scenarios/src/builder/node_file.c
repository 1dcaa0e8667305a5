#include "builder/node_file.h"

#include "files/movement/movement.h"
#include "files/positions.h"

#include <ssk/core/array.h>

#define MAX_COLUMNS 64

/* The list `columns` as a header of quoted names, or NULL without it. */
static const char *header_of(ssk_arena *arena, const ssk_value *names)
{
    const char *header = names ? "" : NULL;
    for (size_t i = 0; header && i < SSK_MIN(ssk_names_count(names), MAX_COLUMNS); i++) {
        header = ssk_arena_print(arena, "%s \"%.60s\"", header, ssk_names_at(names, i)->text);
    }
    return header;
}

static ssk_status read_positions(ssk_reader *reader, const ssk_value *item,
                                 const ssk_node_entry *entry, ssk_node_file *result,
                                 ssk_error *error)
{
    ssk_file file;
    ssk_position_table table;
    SSK_TRY(ssk_reader_file(reader, entry->file, &file, error));
    SSK_TRY(ssk_read_position_table(&file, header_of(reader->arena, entry->columns),
                                    entry->coordinates, reader->arena, &table, error));
    *result = (ssk_node_file){.positions = table.positions, .points = table.points};
    if (table.positions.guess) {
        ssk_reader_note(reader, item, "file",
                        "%s has no header, and is read as %s; `columns` can say otherwise",
                        file.name, table.positions.guess);
    }
    if (table.other_height) {
        ssk_reader_note(reader, item, "file",
                        "z is the height in %s, and the column \"%.40s\" is left out; `columns` "
                        "can say otherwise",
                        file.name, table.other_height);
    }
    if (table.positions.unused && table.positions.unused != table.other_height) {
        ssk_reader_note(reader, item, "file",
                        "the column \"%.40s\" of %s is left out; only id, %s and z are read",
                        table.positions.unused, file.name,
                        table.points.in_degrees ? "longitude, latitude" : "x, y");
    }
    return SSK_OK;
}

static ssk_status read_movements(ssk_reader *reader, const ssk_value *item,
                                 const ssk_node_entry *entry, ssk_node_file *result,
                                 ssk_error *error)
{
    static ssk_movement_parser *const parsers[] = {[SSK_MOVES_NS2] = ssk_parse_ns2,
                                                   [SSK_MOVES_BONNMOTION] = ssk_parse_bonnmotion,
                                                   [SSK_MOVES_SUMO] = ssk_parse_sumo,
                                                   [SSK_MOVES_COOJA] = ssk_parse_cooja};
    if (entry->file || ssk_value_get(item, "layout") || ssk_value_get(item, "position")) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "the trace gives the positions, so this entry takes no position, layout or file");
    }
    ssk_file file;
    ssk_movement_trace trace;
    SSK_TRY(ssk_reader_file(reader, entry->mobility.file, &file, error));
    SSK_TRY(ssk_read_movement_trace(&file, parsers[entry->mobility.movement], entry->coordinates,
                                    reader->arena, &trace, error));
    *result = (ssk_node_file){.movements = trace.movements, .points = trace.points};
    if (trace.nodes_with_gaps) {
        ssk_reader_note(reader, item, "mobility",
                        "%zu node(s) of %s are missing from some timesteps and then return; they "
                        "stay on the air, and cross the gap in a straight line",
                        trace.nodes_with_gaps, file.name);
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
