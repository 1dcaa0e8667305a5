/* The soft values' search below the last level that it prunes. The leaves, and the point above
 * them, make a twig. Trying all of its choices in one order for all lanes costs less than the
 * mispredicted branches of a search would. */
#ifndef SSK_TWIG_LANES_H
#define SSK_TWIG_LANES_H

#include "detector/tree/level_lanes.h"

typedef struct bit_distances {
    /* For each bit, the least distance so far among the labels with a 0, and with a 1. */
    doubles least[SSK_MAX_WORD_BITS][2];
    /* For each level from the twig's last on, the greatest of those of its and all lower bits. */
    doubles reach[SSK_MAX_AXES];
} bit_distances;

/* Lowers the least distances of some bits by a list of distances by their labels, whose least is
 * then its first. The two halves of a list differ in the top bit, and their lesser entries make a
 * list for the other bits. Returns the greatest of `reach` and those least distances. */
static ALWAYS_INLINE doubles count_list(doubles *list, size_t bits, doubles (*least)[2],
                                        doubles reach)
{
    UNROLL(4)
    for (size_t done = 0; done < bits; done++) {
        const size_t bit = bits - 1 - done;
        const size_t half = (size_t)1 << bit;
        doubles halves[2] = {least[bit][0], least[bit][1]};
        UNROLL(4)
        for (size_t i = 0; i < half; i++) {
            halves[0] = lesser_doubles(list[i], halves[0]);
            halves[1] = lesser_doubles(list[half + i], halves[1]);
            list[i] = lesser_doubles(list[i], list[half + i]);
        }
        least[bit][0] = halves[0];
        least[bit][1] = halves[1];
        reach = greater_doubles(greater_doubles(halves[0], halves[1]), reach);
    }
    return reach;
}

/* Sets D |a - c|^2 for each label of a leaf, and returns the least. */
static ALWAYS_INLINE doubles cost_leaf(const double *values, size_t labels, bool is_psk,
                                       const doubles *centre, doubles pivot, doubles *costs)
{
    doubles least = splat_double(INFINITY);
    UNROLL(8)
    for (size_t label = 0; label < labels; label++) {
        const doubles miss = values[label] - centre[0];
        doubles squared = miss * miss;
        if (is_psk) {
            const doubles across = values[SSK_MAX_ORDER + label] - centre[1];
            squared += across * across;
        }
        costs[label] = pivot * squared;
        least = label ? lesser_doubles(costs[label], least) : costs[0];
    }
    return least;
}

/* Counts one choice of the point above the leaves. Lowers the distances by each leaf's labels, and
 * returns the least of all. */
static ALWAYS_INLINE doubles count_leaves(const ssk_word_tree *tree, tree_shape shape,
                                          const size_t *labels, const set_factors *factors,
                                          const doubles *centres, doubles distance,
                                          doubles by_leaf[2][SSK_MAX_ORDER])
{
    doubles costs[2][SSK_MAX_ORDER];
    doubles least[2] = {{0}, {0}};
    UNROLL(2)
    for (size_t leaf = 0; leaf < shape.leaves; leaf++) {
        const size_t axis = leaf * axes_of_a_level(shape);
        least[leaf] = cost_leaf(tree->levels[leaf].values, labels[leaf], shape.is_psk,
                                centres + axis, factors->pivots[axis], costs[leaf]);
    }
    UNROLL(2)
    for (size_t leaf = 0; leaf < shape.leaves; leaf++) {
        const doubles others = distance + least[1 - leaf];
        const size_t count = labels[leaf];
        UNROLL(8)
        for (size_t label = 0; label < count; label++) {
            by_leaf[leaf][label] =
                lesser_doubles(others + costs[leaf][label], by_leaf[leaf][label]);
        }
    }
    return distance + least[1] + least[0];
}

/* `leaf_bits` are those of every leaf, or 0 if the levels must tell. */
static ALWAYS_INLINE doubles count_sized_twig(const ssk_word_tree *tree, tree_shape shape,
                                              size_t leaf_bits, const set_factors *factors,
                                              const doubles *centres, doubles distance,
                                              bit_distances *found)
{
    const size_t leaf_axes = leaf_axes_of(shape);
    const size_t bits[2] = {leaf_bits ? leaf_bits : tree->levels[0].bits,
                            leaf_bits ? leaf_bits : tree->levels[1].bits};
    const size_t labels[2] = {(size_t)1 << bits[0], (size_t)1 << bits[1]};
    doubles by_leaf[2][SSK_MAX_ORDER];
    doubles by_point[SSK_MAX_ORDER];
    for (size_t leaf = 0; leaf < shape.leaves; leaf++) {
        for (size_t label = 0; label < labels[leaf]; label++) {
            by_leaf[leaf][label] = splat_double(INFINITY);
        }
    }
    size_t label = 0;
    do {
        doubles moved[4] = {centres[0]};
        doubles sum = distance;
        UNROLL(4)
        for (size_t i = 1; i < leaf_axes; i++) {
            moved[i] = centres[i];
        }
        for (size_t part = 0, axis = leaf_axes; part < tree->twig.axes; part++, axis++) {
            const double value = tree->twig.values[part * SSK_MAX_ORDER + label];
            const doubles miss = value - centres[axis];
            sum += factors->pivots[axis] * (miss * miss);
            UNROLL(4)
            for (size_t i = 0; i < leaf_axes; i++) {
                moved[i] -= factors->lower[axis][i] * value;
            }
        }
        by_point[label] = count_leaves(tree, shape, labels, factors, moved, sum, by_leaf);
    } while (++label < 1U << tree->twig.bits);

    const size_t top = tree->twig.levels - 1;
    doubles reach = count_list(by_point, tree->twig.bits, found->least + tree->levels[top].shift,
                               splat_double(-INFINITY));
    UNROLL(2)
    for (size_t leaf = 0; leaf < shape.leaves; leaf++) {
        reach =
            count_list(by_leaf[leaf], bits[leaf], found->least + tree->levels[leaf].shift, reach);
    }
    found->reach[top] = reach;
    return by_point[0];
}

/* Counts all words of the twig below a branch at this distance, and returns their least distance.
 * The usual constellations get loops of known length. */
static doubles count_twig(const ssk_word_tree *tree, const set_factors *factors,
                          const doubles *centres, doubles distance, bit_distances *found)
{
    const tree_shape one = {.leaves = 1};
    const tree_shape two = {.leaves = 2};
    const size_t bits = tree->levels[0].bits;
    const bool is_single = !tree->is_psk && tree->leaves == 1;
    const bool is_square = !tree->is_psk && tree->leaves == 2 && tree->levels[1].bits == bits;
    if (is_square && bits == 1) {
        return count_sized_twig(tree, two, 1, factors, centres, distance, found);
    }
    if (is_square && bits == 2) {
        return count_sized_twig(tree, two, 2, factors, centres, distance, found);
    }
    if (is_square && bits == 3) {
        return count_sized_twig(tree, two, 3, factors, centres, distance, found);
    }
    if (is_single && bits == 2) {
        return count_sized_twig(tree, one, 2, factors, centres, distance, found);
    }
    if (is_single && bits == 3) {
        return count_sized_twig(tree, one, 3, factors, centres, distance, found);
    }
    const tree_shape any = {tree->axes, tree->leaves > 1 ? 2 : 1, tree->is_psk};
    return count_sized_twig(tree, any, 0, factors, centres, distance, found);
}

#endif
