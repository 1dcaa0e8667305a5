/* The search for the nearest word. */
#ifndef SSK_HARD_LANES_H
#define SSK_HARD_LANES_H

#include "detector/tree/level_lanes.h"

/* A word, or the part of it that has been chosen. */
typedef struct branch {
    doubles distance;
    longs places; /* Each level's at its shift, under the number of the set. */
} branch;

static ALWAYS_INLINE void slice_leaves(const ssk_word_tree *tree, tree_shape shape,
                                       const set_factors *factors, const doubles *centres,
                                       branch word, branch *nearest)
{
    UNROLL(2)
    for (size_t leaf = 0; leaf < shape.leaves; leaf++) {
        const ssk_tree_level *level = &tree->levels[leaf];
        const size_t axis = leaf * axes_of_a_level(shape);
        level_window window = open_window(level, shape.is_psk, centres + axis);
        const level_choice choice =
            widen(&window, level, shape.is_psk, centres + axis, factors->pivots[axis], 0);
        word.distance += choice.cost;
        word.places |= choice.place << level->shift;
    }
    nearest->places = (longs)choose_where_below(word.distance, nearest->distance,
                                                (doubles)word.places, (doubles)nearest->places);
    nearest->distance = lesser_doubles(word.distance, nearest->distance);
}

static void find_nearest_below(const ssk_word_tree *tree, const set_factors *factors, size_t index,
                               const doubles *centres, const branch *parent, branch *nearest);

/* Tries the choices of level `index`, and what lies below them. */
static ALWAYS_INLINE void find_nearest(const ssk_word_tree *tree, tree_shape shape,
                                       const set_factors *factors, size_t index,
                                       const doubles *centres, branch parent, branch *nearest)
{
    const ssk_tree_level *level = &tree->levels[index];
    const size_t axis = index * axes_of_a_level(shape);
    level_window window = open_window(level, shape.is_psk, centres + axis);
    branch child = parent;
    for (uint32_t earlier = 0; earlier < 1U << level->bits; earlier++) {
        const level_choice choice =
            widen(&window, level, shape.is_psk, centres + axis, factors->pivots[axis], earlier);
        /* Not even rounding may make a later choice the nearer. */
        child.distance = greater_doubles(parent.distance + choice.cost, child.distance);
        if (!any_below(child.distance, nearest->distance)) {
            return;
        }
        child.places = parent.places | choice.place << level->shift;
        doubles moved[SSK_MAX_AXES];
        move_centres(factors, axis, shape.is_psk, &choice, centres, moved);
        if (index <= shape.leaves) {
            slice_leaves(tree, shape, factors, moved, child, nearest);
        } else {
            const branch copy = child;
            find_nearest_below(tree, factors, index - 1, moved, &copy, nearest);
        }
    }
}

static void find_nearest_below(const ssk_word_tree *tree, const set_factors *factors, size_t index,
                               const doubles *centres, const branch *parent, branch *nearest)
{
    if (tree->is_psk) {
        find_nearest(tree, (tree_shape){0, 1, true}, factors, index, centres, *parent, nearest);
    } else if (tree->leaves == 1) {
        find_nearest(tree, (tree_shape){0, 1, false}, factors, index, centres, *parent, nearest);
    } else {
        find_nearest(tree, (tree_shape){0, 2, false}, factors, index, centres, *parent, nearest);
    }
}

static ALWAYS_INLINE void find_nearest_of_set(const ssk_word_tree *tree, tree_shape shape,
                                              const set_factors *factors, size_t set,
                                              const doubles *centres, doubles floor,
                                              branch *nearest)
{
    const branch root = {floor, (longs){0} + (int64_t)(set << tree->point_bits)};
    const size_t levels = shape.axes / axes_of_a_level(shape);
    if (levels == shape.leaves) {
        slice_leaves(tree, shape, factors, centres, root, nearest);
    } else if (any_below(floor, nearest->distance)) {
        find_nearest(tree, shape, factors, levels - 1, centres, root, nearest);
    }
}

#endif
