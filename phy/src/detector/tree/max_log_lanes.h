/* The search for the max-log soft values. It is the single tree search of Studer, Burg and
 * Boelcskei (IEEE J. Sel. Areas Commun., 2008), without clipping: a branch ends once it can lower
 * none of the least distances that its words count towards. */
#ifndef SSK_MAX_LOG_LANES_H
#define SSK_MAX_LOG_LANES_H

#include "detector/tree/twig_lanes.h"

static doubles count_words(const ssk_word_tree *tree, const set_factors *factors, size_t index,
                           const doubles *centres, doubles distance, doubles above,
                           bit_distances *found);

/* Counts the words below a branch at this distance, from level `index` down, and returns the least
 * distance that it has met. `above` is the greatest least distance of the bits already chosen, at
 * their chosen values. Those are for the caller to lower. */
static ALWAYS_INLINE doubles count_choices(const ssk_word_tree *tree, bool is_psk,
                                           const set_factors *factors, size_t index,
                                           const doubles *centres, doubles distance, doubles above,
                                           bit_distances *found)
{
    const ssk_tree_level *level = &tree->levels[index];
    const size_t axis = is_psk ? 2 * index : index;
    doubles(*least)[2] = found->least + level->shift;
    level_window window = open_window(level, is_psk, centres + axis);
    doubles nearest = splat_double(INFINITY);
    doubles child = distance;
    for (uint32_t earlier = 0; earlier < 1U << level->bits; earlier++) {
        const level_choice choice =
            widen(&window, level, is_psk, centres + axis, factors->pivots[axis], earlier);
        child = greater_doubles(distance + choice.cost, child);
        if (!any_below(child, greater_doubles(above, found->reach[index]))) {
            break;
        }
        const longs label = choice.place ^ (choice.place >> 1 & level->gray_mask);
        doubles chosen = above;
        for (uint32_t bit = 0; bit < level->bits; bit++) {
            chosen = greater_doubles(
                choose_where_set(label, 1 << bit, least[bit][1], least[bit][0]), chosen);
        }
        if (!any_below(child, greater_doubles(chosen, found->reach[index - 1]))) {
            continue;
        }
        doubles moved[SSK_MAX_AXES];
        move_centres(factors, axis, is_psk, &choice, centres, moved);
        const doubles below =
            index <= tree->twig.levels
                ? count_twig(tree, factors, moved, child, found)
                : count_words(tree, factors, index - 1, moved, child, chosen, found);
        doubles reach = found->reach[index - 1];
        for (uint32_t bit = 0; bit < level->bits; bit++) {
            const doubles *old = least[bit];
            least[bit][0] =
                choose_where_set(label, 1 << bit, old[0], lesser_doubles(below, old[0]));
            least[bit][1] =
                choose_where_set(label, 1 << bit, lesser_doubles(below, old[1]), old[1]);
            reach = greater_doubles(greater_doubles(least[bit][0], least[bit][1]), reach);
        }
        found->reach[index] = reach;
        above = lesser_doubles(below, above);
        nearest = lesser_doubles(below, nearest);
    }
    return nearest;
}

static doubles count_words(const ssk_word_tree *tree, const set_factors *factors, size_t index,
                           const doubles *centres, doubles distance, doubles above,
                           bit_distances *found)
{
    return tree->is_psk
               ? count_choices(tree, true, factors, index, centres, distance, above, found)
               : count_choices(tree, false, factors, index, centres, distance, above, found);
}

static inline void count_words_of_set(const ssk_word_tree *tree, const set_factors *factors,
                                      size_t set, const doubles *centres, doubles floor,
                                      bit_distances *found)
{
    const size_t top = tree->level_count - 1;
    const size_t set_bits = ssk_bits_for(tree->sets);
    doubles(*least)[2] = found->least + tree->point_bits;
    doubles chosen = splat_double(-INFINITY);
    for (size_t bit = 0; bit < set_bits; bit++) {
        chosen = greater_doubles(least[bit][set >> bit & 1], chosen);
    }
    if (!any_below(floor, greater_doubles(chosen, found->reach[top]))) {
        return;
    }
    const doubles nearest = top < tree->twig.levels
                                ? count_twig(tree, factors, centres, floor, found)
                                : count_words(tree, factors, top, centres, floor, chosen, found);
    for (size_t bit = 0; bit < set_bits; bit++) {
        least[bit][set >> bit & 1] = lesser_doubles(nearest, least[bit][set >> bit & 1]);
    }
}

#endif
