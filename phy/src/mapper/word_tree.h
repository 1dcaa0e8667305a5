/* The words of a scheme that sends points from sets of antennas (points.h), as a tree to search.
 *
 * The real and the imaginary part of each point are its axes. Given the set, a word is linear in
 * their values a_i:
 *
 *     x = sum over the axes i of a_i g_c,  with the generator c = generator_of[set][i].
 *
 * In SM, for example, the generators are 1 and j on each antenna. A level of the tree chooses the
 * value of one axis of QAM, or of both axes of PSK. The choices have places, along the axis or
 * around the circle. Of the L values of a QAM axis, place p has a = p - (L - 1) / 2. */
#ifndef SSK_WORD_TREE_H
#define SSK_WORD_TREE_H

#include "mapper/scheme.h"

/* Every axis stands for a bit at least. Those of BPSK that carry nothing are left out. */
#define SSK_MAX_AXES SSK_MAX_WORD_BITS

typedef struct ssk_tree_level {
    uint32_t bits;      /* Of its label. */
    uint32_t shift;     /* Where its label lies in a word. */
    uint32_t gray_mask; /* Place p has the label p ^ (p >> 1 & gray_mask). */
    double half_width;  /* (L - 1) / 2. */
    /* The value of its first axis, by the label. Those of a second follow, SSK_MAX_ORDER on. */
    const double *values;
} ssk_tree_level;

typedef struct ssk_word_tree {
    size_t sets;
    size_t point_bits; /* Of all points together: the bits below the set's. */
    size_t axes;
    bool is_psk;
    uint32_t gray_mask; /* Those of the levels, at their shifts. */

    /* The lowest levels are leaves: their axes are orthogonal, so each is decided alone. */
    size_t leaves;
    size_t level_count;
    ssk_tree_level levels[SSK_MAX_AXES];
    double *values; /* Holds those of the levels and of the twig. */
    /* The twig is the leaves and the next point above them, or in QSM the next axis. */
    struct {
        size_t levels;
        size_t axes;    /* Above the leaves. */
        size_t bits;    /* Of those axes. */
        double *values; /* Of those axes, in the form of a level's. */
    } twig;

    size_t generator_count;
    ssk_precise_term *generators; /* One term for each symbol of a word. */
    uint16_t *generator_of;       /* As generator_of[set * axes + axis]. */
} ssk_word_tree;

/* For a scheme that has `place_points` and `orthogonal_axes`. Destroy the tree even if this fails.
 */
ssk_status ssk_word_tree_create(const ssk_format *format, const ssk_scheme_params *scheme,
                                ssk_word_tree **tree, ssk_error *error);
void ssk_word_tree_destroy(ssk_word_tree *tree);

#endif
