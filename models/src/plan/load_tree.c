#include "plan/load_tree.h"

#include <ssk/core/array.h>

#define MOST_IN_A_LEAF 4
#define SMALLEST_CELL_M 1e-3

static ssk_load_cell cell_of(ssk_load *loads, size_t count)
{
    /* Moments are taken about the first point, so that far coordinates do not cancel. */
    const ssk_point origin = loads->point;
    ssk_load_cell cell = {.loads = loads, .count = count, .box = SSK_EMPTY_BOX};
    ssk_point moment = {0, 0, 0};
    double second_moment = 0;
    double mean_mw = 0;
    for (const ssk_load *load = loads; load < loads + count; load++) {
        const ssk_point at = load->point;
        const double weight = load->duty_cycle * load->power_mw;
        ssk_box_enclose(&cell.box, at);
        cell.duty_cycle += load->duty_cycle;
        mean_mw += weight;
        moment.x += weight * (at.x - origin.x);
        moment.y += weight * (at.y - origin.y);
        moment.z += weight * (at.z - origin.z);
        second_moment += weight * ssk_squared_distance(at, origin);
    }
    cell.power_mw = mean_mw / cell.duty_cycle;
    cell.centre = (ssk_point){origin.x + moment.x / mean_mw, origin.y + moment.y / mean_mw,
                              origin.z + moment.z / mean_mw};
    cell.squared_spread = second_moment / mean_mw - ssk_squared_distance(cell.centre, origin);
    return cell;
}

static double coordinate(ssk_point point, int axis)
{
    return axis == 0 ? point.x : axis == 1 ? point.y : point.z;
}

static double side_m(const ssk_load_cell *cell, int axis)
{
    return coordinate(cell->box.high, axis) - coordinate(cell->box.low, axis);
}

/* Cuts the box across its longest side. Returns how many loads lie in the lower half, and now come
 * first; or 0 if the cell stays whole. */
static size_t divide(const ssk_load_cell *cell)
{
    int axis = side_m(cell, 1) > side_m(cell, 0) ? 1 : 0;
    axis = side_m(cell, 2) > side_m(cell, axis) ? 2 : axis;
    if (cell->count <= MOST_IN_A_LEAF || side_m(cell, axis) < SMALLEST_CELL_M) {
        return 0;
    }
    const double middle = coordinate(cell->box.low, axis) + side_m(cell, axis) / 2;
    size_t lower = 0;
    for (size_t i = 0; i < cell->count; i++) {
        const ssk_load load = cell->loads[i];
        if (coordinate(load.point, axis) < middle) {
            cell->loads[i] = cell->loads[lower];
            cell->loads[lower++] = load;
        }
    }
    return lower;
}

ssk_status ssk_load_tree_build(ssk_load_tree *tree, ssk_load *loads, size_t count, ssk_error *error)
{
    tree->count = 0;
    SSK_TRY(SSK_RESERVE(tree->cells, tree->capacity, 1, error));
    tree->cells[tree->count++] = cell_of(loads, count);
    for (size_t i = 0; i < tree->count; i++) {
        const size_t lower = divide(&tree->cells[i]);
        if (lower > 0) {
            SSK_TRY(SSK_RESERVE(tree->cells, tree->capacity, tree->count + 2, error));
            ssk_load_cell *whole = &tree->cells[i];
            whole->halves = tree->count;
            tree->cells[tree->count++] = cell_of(whole->loads, lower);
            tree->cells[tree->count++] = cell_of(whole->loads + lower, whole->count - lower);
        }
    }
    return SSK_OK;
}

static double nearest(double low, double high, double at)
{
    return SSK_MAX(low, SSK_MIN(at, high));
}

static double furthest(double low, double high, double at)
{
    return at - low > high - at ? low : high;
}

double ssk_load_cell_nearest_squared(const ssk_load_cell *cell, ssk_point point)
{
    return ssk_squared_distance(point,
                                (ssk_point){nearest(cell->box.low.x, cell->box.high.x, point.x),
                                            nearest(cell->box.low.y, cell->box.high.y, point.y),
                                            nearest(cell->box.low.z, cell->box.high.z, point.z)});
}

double ssk_load_cell_furthest_squared(const ssk_load_cell *cell, ssk_point point)
{
    return ssk_squared_distance(point,
                                (ssk_point){furthest(cell->box.low.x, cell->box.high.x, point.x),
                                            furthest(cell->box.low.y, cell->box.high.y, point.y),
                                            furthest(cell->box.low.z, cell->box.high.z, point.z)});
}
