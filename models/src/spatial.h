/* Boxes, and square cells on the plane, of which only those in use take memory. */
#ifndef SSK_SPATIAL_H
#define SSK_SPATIAL_H

#include <ssk/core/array.h>
#include <ssk/core/map.h>
#include <ssk/models/placement.h>

#include <math.h>

/* A box with its sides along the axes. */
typedef struct ssk_box {
    ssk_point low;
    ssk_point high;
} ssk_box;

#define SSK_EMPTY_BOX ((ssk_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static inline void ssk_box_enclose(ssk_box *box, ssk_point at)
{
    box->low = (ssk_point){SSK_MIN(box->low.x, at.x), SSK_MIN(box->low.y, at.y),
                           SSK_MIN(box->low.z, at.z)};
    box->high = (ssk_point){SSK_MAX(box->high.x, at.x), SSK_MAX(box->high.y, at.y),
                            SSK_MAX(box->high.z, at.z)};
}

static inline double ssk_box_diagonal_m(const ssk_box *box)
{
    return sqrt(ssk_squared_distance(box->low, box->high));
}

/* Zeroed but for its size, it is empty. An infinite size gives one cell. */
typedef struct ssk_cell_grid {
    double size_m;
    ssk_map numbers; /* From a cell's key to its number, plus 1. */
} ssk_cell_grid;

#define SSK_NO_CELL SIZE_MAX

/* The key of the cell that holds a point. */
uint64_t ssk_cell_grid_key(const ssk_cell_grid *cells, ssk_point point);

/* The keys of the cells that come within one cell size of a point, at most 9. Returns their count.
 */
size_t ssk_cell_grid_around(const ssk_cell_grid *cells, ssk_point point, uint64_t *keys);

/* Cells are numbered from 0, in the order in which they were added. */
static inline size_t ssk_cell_grid_find(const ssk_cell_grid *cells, uint64_t key)
{
    return (size_t)ssk_map_get(&cells->numbers, key) - 1;
}

ssk_status ssk_cell_grid_add(ssk_cell_grid *cells, uint64_t key, size_t *number, ssk_error *error);

/* Finds the points near a place. Zeroed, it is empty. */
typedef struct ssk_spatial_index {
    ssk_cell_grid cells;
    size_t *last;   /* Of each cell's points. */
    size_t *before; /* For each point, the one before it in its cell, or SIZE_MAX. */
    size_t last_capacity;
    size_t before_capacity;
    size_t count;
    size_t *found;
    size_t found_capacity;
} ssk_spatial_index;

void ssk_spatial_index_reset(ssk_spatial_index *index, double radius_m);
/* Points are numbered from 0. */
ssk_status ssk_spatial_index_add(ssk_spatial_index *index, ssk_point point, ssk_error *error);
/* Puts all points within the radius, and some beyond it, in `found`. Returns their count. */
size_t ssk_spatial_index_search(ssk_spatial_index *index, ssk_point point);
void ssk_spatial_index_free(ssk_spatial_index *index);

#endif
