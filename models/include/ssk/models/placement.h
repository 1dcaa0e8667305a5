/* Points, and the patterns that groups of nodes stand in. */
#ifndef SSK_MODELS_PLACEMENT_H
#define SSK_MODELS_PLACEMENT_H

#include <ssk/core/api.h>

SSK_BEGIN_DECLS

#define SSK_MAX_COORDINATE_M 1e9

/* In metres, or metres per second. */
typedef struct ssk_point {
    double x;
    double y;
    double z;
} ssk_point;

/* In square metres. */
static inline double ssk_squared_distance(ssk_point a, ssk_point b)
{
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z);
}

typedef enum ssk_pattern {
    SSK_PATTERN_RING,   /* Around the origin, anticlockwise from the x axis. */
    SSK_PATTERN_LINE,   /* From the origin along x. */
    SSK_PATTERN_GRID,   /* From the origin, row by row. */
    SSK_PATTERN_RANDOM, /* Uniform in a disc around the origin, or else a rectangle from it. */
} ssk_pattern;

/* In the enum's order, ending with NULL. */
extern const char *const ssk_pattern_names[];

typedef struct ssk_placement {
    ssk_pattern pattern;
    ssk_point origin;
    double radius_m;
    double spacing_m;
    double row_spacing_m; /* 0: the same as along a row. */
    size_t columns;       /* 0: as square as can be. */
    double width_m;
    double height_m;
} ssk_placement;

SSK_END_DECLS
#endif
