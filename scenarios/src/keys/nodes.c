/* The keys of an entry of `nodes` and of `flows`. */
#include "keys/entries.h"

#define LENGTH RANGE(METRE, 0, SSK_MAX_COORDINATE_M)
#define PLACE RANGE(METRE, -SSK_MAX_COORDINATE_M, SSK_MAX_COORDINATE_M)
#define RANDOM ONLY(SSK_PATTERN_RANDOM)

#define OWNER ssk_placement
static const ssk_setting layout_keys[] = {
    {KEY("type", CHOICE, pattern, NULL, "Pattern"), .choices = ssk_pattern_names, .required = true},
    {KEY("radius", NUMBER, radius_m, NULL, "Of the ring or the disc around position"), LENGTH,
     .only = ONLY(SSK_PATTERN_RING) | RANDOM, .rival = "width", .required = true},
    {KEY("spacing", NUMBER, spacing_m, NULL, "Between neighbours, from position along x"), LENGTH,
     .only = ONLY(SSK_PATTERN_LINE) | ONLY(SSK_PATTERN_GRID), .required = true},
    {KEY("row_spacing", NUMBER, row_spacing_m, "same", "Between rows, along y"),
     RANGE(METRE, 1e-9, SSK_MAX_COORDINATE_M), .only = ONLY(SSK_PATTERN_GRID),
     .words = {{"same", 0}}},
    {KEY("columns", COUNT, columns, "auto", "Nodes in a row; auto makes a square"),
     RANGE(NONE, 1, SSK_MAX_NODES), .only = ONLY(SSK_PATTERN_GRID), .words = {{"auto", 0}}},
    {KEY("width", NUMBER, width_m, NULL, "Of the rectangle from position, along x"), LENGTH,
     .only = RANDOM, .rival = "radius"},
    {KEY("height", NUMBER, height_m, NULL, "The same along y; a square without it"), LENGTH,
     .only = RANDOM, .rival = "radius"},
    {0},
};
#undef OWNER

static const char *const movement_names[] = {"static",     "velocity", "random-waypoint", "ns2",
                                             "bonnmotion", "sumo",     "cooja",           NULL};

#define RANDOM_WAYPOINT ONLY(SSK_MOVES_AT_RANDOM)
#define TRACED                                                                                     \
    (ONLY(SSK_MOVES_NS2) | ONLY(SSK_MOVES_BONNMOTION) | ONLY(SSK_MOVES_SUMO) |                     \
     ONLY(SSK_MOVES_COOJA))

#define OWNER ssk_mobility_entry
static const ssk_setting mobility_keys[] = {
    {KEY("model", CHOICE, movement, "static", "Movement"), .choices = movement_names},
    {KEY("velocity", POINT, mobility.velocity, NULL, "Constant, along x, y and z"),
     RANGE(SPEED, -1e5, 1e5), .only = ONLY(SSK_MOVES_STRAIGHT), .required = true},
    {KEY("width", NUMBER, mobility.width_m, NULL, "Of the waypoints' area, along x"), LENGTH,
     .only = RANDOM_WAYPOINT, .required = true},
    {KEY("height", NUMBER, mobility.height_m, NULL, "The same along y"), LENGTH,
     .only = RANDOM_WAYPOINT, .required = true},
    {KEY("corner", POINT, mobility.corner, NULL, "Where the area starts; [0, 0] without it"), PLACE,
     .only = RANDOM_WAYPOINT},
    {KEY("min_speed", NUMBER, mobility.min_speed, NULL, "Each leg has a uniform speed from this"),
     RANGE(SPEED, 1e-6, 1e5), .only = RANDOM_WAYPOINT, .required = true},
    {KEY("max_speed", NUMBER, mobility.max_speed, NULL, "to this"), RANGE(SPEED, 1e-6, 1e5),
     .only = RANDOM_WAYPOINT, .required = true},
    {KEY("pause", NUMBER, mobility.pause_s, "0s", "At each waypoint"),
     RANGE(SECOND, 0, SSK_MAX_DURATION_S), .only = RANDOM_WAYPOINT},
    {KEY("file", FILE, file, NULL, "The trace, which gives the nodes' number and positions too"),
     .only = TRACED, .required = true},
    {KEY("repeat", FLAG, repeat, NULL,
         "Start the trace again at its last time; without it, only cooja does"),
     .only = TRACED},
    {0},
};
#undef OWNER

/* In the order of ssk_coordinates. */
static const char *const coordinate_names[] = {"auto", "metres", "lon-lat", "lat-lon", NULL};

#define OWNER ssk_node_entry
const ssk_setting ssk_node_keys[] = {
    {KEY("name", TEXT, name, NULL,
         "Of the node, or of the group and the start of its members' names"),
     .required = true},
    {KEY("position", POINT, position, NULL,
         "Of the node, or the origin of a layout or file; [0, 0] without it"),
     PLACE},
    {KEY("orientation", NUMBER, orientation_deg, "0deg",
         "Of the array's broadside, anticlockwise from the x axis; for angles: geometry"),
     RANGE(DEGREE, -360, 360), .needs = SSK_NEEDS_GEOMETRY},
    {KEY("count", COUNT, count, NULL, "Makes a group of NAME0, NAME1 and so on"),
     RANGE(NONE, 1, SSK_MAX_NODES)},
    {KEY("layout", SECTION, layout, NULL, "Where a group stands"), .section = layout_keys,
     .optional = true, .rival = "file"},
    {KEY("file", FILE, file, NULL, "Makes a group from a table of positions"), .rival = "layout"},
    {KEY("columns", NAMES, columns, NULL,
         "The table's columns, such as [id, x, y], where it does not say")},
    {KEY("coordinates", CHOICE, coordinates, NULL,
         "What x and y of the table or trace are, where it does not say"),
     .choices = coordinate_names},
    {KEY("radio", SECTION, radio, NULL, "Overrides keys of the top-level radio"),
     .section = ssk_radio_settings, .partial = true},
    {KEY("mobility", SECTION, mobility, NULL, "How the nodes move"), .section = mobility_keys,
     .optional = true},
    {0},
};
#undef OWNER

/* In the order of ssk_time_origin. */
static const char *const origin_names[] = {"auto", "first-packet", NULL};

#define OWNER ssk_flow_entry
#define TRAFFIC_ROW(type, member, ...) SSK_TABLE_ROW(OWNER, traffic.member, __VA_ARGS__)
/* clang-format off */
const ssk_setting ssk_flow_keys[] = {
    SSK_TRAFFIC_MODEL_SETTINGS(TRAFFIC_ROW)
    {KEY("name", TEXT, name, NULL, "For sweep, cases and --set to find the entry by"),
     .cosmetic = true},
    {KEY("from", TEXT, from, NULL, "A node, or a group for a flow from each member"),
     .required = true},
    {KEY("to", TEXT, to, NULL, "A node, a group, or broadcast; two groups pair off in order"),
     .required = true},
    {KEY("via", NAMES, via, NULL, "The relays of an explicit route")},
    SSK_TRAFFIC_SETTINGS(TRAFFIC_ROW)
    {KEY("file", FILE, file, NULL, "Table of times from start, and optionally sizes"),
     .only = ONLY(SSK_TRAFFIC_TRACE), .required = true},
    {KEY("time_origin", CHOICE, time_origin, "auto",
         "The table's time at start; auto is 0, or the earliest of all times since 1970"),
     .choices = origin_names, .only = ONLY(SSK_TRAFFIC_TRACE)},
    {0},
};
/* clang-format on */
