/* Senders, grouped into nested cells. A far cell then stands for all of its senders (Barnes and
 * Hut, "A hierarchical O(N log N) force-calculation algorithm", 1986). */
#ifndef SSK_PLAN_LOAD_TREE_H
#define SSK_PLAN_LOAD_TREE_H

#include "spatial.h"

typedef struct ssk_load {
    size_t node;
    ssk_point point;
    double power_mw;
    double duty_cycle;
} ssk_load;

typedef struct ssk_load_cell {
    ssk_load *loads;
    size_t count;
    ssk_box box;           /* Around them. */
    double duty_cycle;     /* Their sum. */
    double power_mw;       /* Their mean, by duty cycle. */
    ssk_point centre;      /* By radiated energy, */
    double squared_spread; /* as is their mean squared distance from it. */
    size_t halves;         /* The place of the first of two, or 0 if the cell is not divided. */
} ssk_load_cell;

/* Zeroed, it is empty. The first cell holds all. */
typedef struct ssk_load_tree {
    ssk_load_cell *cells;
    size_t count;
    size_t capacity;
} ssk_load_tree;

/* Reorders the loads, of which there is at least one, and points into them. */
ssk_status ssk_load_tree_build(ssk_load_tree *tree, ssk_load *loads, size_t count,
                               ssk_error *error);

/* From a point to the nearest and to the furthest point of the cell's box. */
double ssk_load_cell_nearest_squared(const ssk_load_cell *cell, ssk_point point);
double ssk_load_cell_furthest_squared(const ssk_load_cell *cell, ssk_point point);

#endif
