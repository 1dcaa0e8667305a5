#include "files/movement/movement.h"

static ssk_point_set points_of(const char *file_name, const ssk_movements *movements)
{
    ssk_point_set points = {.file_name = file_name, .stride = sizeof(ssk_waypoint)};
    for (const ssk_mobility *node = movements->nodes; node < movements->nodes + movements->count;
         node++) {
        if (points.count == 0 && node->trace_count > 0) {
            /* The waypoints are still the reader's to change. */
            points.first = (ssk_point *)&node->trace->point;
        }
        points.count += node->trace_count;
    }
    return points;
}

ssk_status ssk_read_movement_trace(const ssk_file *file, ssk_movement_parser *parse,
                                   ssk_coordinates stated, ssk_arena *arena,
                                   ssk_movement_trace *trace, ssk_error *error)
{
    ssk_movement_trace parsed = {0};
    SSK_TRY(parse(file, arena, &parsed, error));
    if (parse == ssk_parse_ns2 && stated >= SSK_COORDINATES_LON_LAT) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s: an ns-2 trace gives speeds, so it cannot be in degrees; export it in "
                        "metres, or give SUMO's own output as `model: sumo`",
                        file->name);
    }
    *trace = parsed;
    trace->points = points_of(file->name, &trace->movements);
    return ssk_points_interpret(
        &trace->points, stated == SSK_COORDINATES_AUTO ? trace->coordinates : stated, error);
}

static ssk_status read_in_metres(const ssk_file *file, ssk_movement_parser *parse, ssk_arena *arena,
                                 ssk_movements *movements, ssk_error *error)
{
    ssk_movement_trace trace;
    SSK_TRY(ssk_read_movement_trace(file, parse, SSK_COORDINATES_AUTO, arena, &trace, error));
    *movements = trace.movements;
    return ssk_points_project_alone(&trace.points, error);
}

ssk_status ssk_read_ns2_movements(const ssk_file *file, ssk_arena *arena, ssk_movements *movements,
                                  ssk_error *error)
{
    return read_in_metres(file, ssk_parse_ns2, arena, movements, error);
}

ssk_status ssk_read_bonnmotion(const ssk_file *file, ssk_arena *arena, ssk_movements *movements,
                               ssk_error *error)
{
    return read_in_metres(file, ssk_parse_bonnmotion, arena, movements, error);
}

ssk_status ssk_read_cooja(const ssk_file *file, ssk_arena *arena, ssk_movements *movements,
                          ssk_error *error)
{
    return read_in_metres(file, ssk_parse_cooja, arena, movements, error);
}

ssk_status ssk_read_sumo(const ssk_file *file, ssk_arena *arena, ssk_movements *movements,
                         ssk_error *error)
{
    return read_in_metres(file, ssk_parse_sumo, arena, movements, error);
}
