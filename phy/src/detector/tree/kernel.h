/* Maximum likelihood by a search of the words' tree, which gives the decisions and the max-log soft
 * values of maximum_likelihood.h without trying every word.
 *
 * For one set of antennas, let the real matrix A have the column h_hat g for each axis's generator
 * g. With the matched filters z = A' y, and the factors A' A = L D L' of unit lower triangular L,
 *
 *     |y - A a|^2 - |y|^2 = floor + sum over i of D_i (a_i - c_i)^2,
 *
 *     with u = L^-1 z,  floor = -sum over i of u_i^2 / D_i,
 *     and c_i = u_i / D_i - sum over j > i of L_ji a_j.
 *
 * So the levels are chosen from the last down, each by rising distance from its centre c, and a
 * branch ends once its sum cannot matter. That is the sphere decoder of Schnorr and Euchner (Math.
 * Programming, 1994). SM has only leaves, and it comes down to one slicer for each antenna.
 *
 * Each lane follows a word of its own, in its own order, and a branch ends when it has for all.
 * What a lane visits for the others' sake cannot change its result, so neither can the width.
 *
 * A' A squares the channel's condition, so the search works in double precision. */
#ifndef SSK_TREE_KERNEL_H
#define SSK_TREE_KERNEL_H

#include "detector/batch.h"

/* The most words that go through the sets together, in one pass. */
#define SSK_SEARCH_WORDS (8 * SSK_GROUP)
/* The matched filters of a pass fit the second-level cache. */
#define SSK_MATCHED_VALUES 32768

/* The search's arrays, by their offsets in the batch's scratch, which starts with one group's y. */
typedef struct ssk_tree_layout {
    size_t pass_words;
    size_t column_size; /* A word's outputs, padded with zeros to a multiple of 4. */
    size_t matched;     /* In doubles: the filter of each generator, for each word of a pass. */
    size_t columns[2];  /* In doubles: h_hat g for each generator g, and the same for its slope. */
    size_t room;        /* In floats. */
} ssk_tree_layout;

static inline ssk_tree_layout ssk_tree_layout_of(const ssk_codebook *codebook)
{
    /* The kernel filters four columns at a time. */
    const size_t columns = (codebook->tree->generator_count + 3) / 4 * 4;
    ssk_tree_layout layout = {.pass_words = SSK_SEARCH_WORDS,
                              .column_size = (codebook->scheme.outputs + 3) / 4 * 4,
                              .matched = SSK_GROUP * codebook->scheme.outputs};
    while (columns * layout.pass_words > SSK_MATCHED_VALUES) {
        layout.pass_words /= 2;
    }
    layout.columns[0] = layout.matched + columns * layout.pass_words;
    layout.columns[1] = layout.columns[0] + columns * layout.column_size;
    layout.room = 2 * (layout.columns[1] + columns * layout.column_size);
    return layout;
}

/* For a codebook that has a tree. */
SSK_DECLARE_KERNELS(ssk_search_kernel, ssk_search_tree);

#endif
