#include "mapper/word_tree.h"

#include "mapper/points.h"

#include <stdlib.h>

/* What the value 1 on an axis adds to one of a word's points. */
typedef struct axis_unit {
    size_t point;
    double complex step;
} axis_unit;

static void add_level(const ssk_format *format, ssk_word_tree *tree, size_t bits, size_t shift,
                      const double *values)
{
    const uint32_t last = (1U << bits) - 1;
    const uint32_t gray_mask = format->mapping == SSK_MAPPING_GRAY ? last / 2 : 0;
    tree->levels[tree->level_count++] =
        (ssk_tree_level){(uint32_t)bits, (uint32_t)shift, gray_mask, last / 2.0, values};
    tree->gray_mask |= gray_mask << shift;
}

/* The steps from place 0 to place 1 on the two axes. BPSK is a QAM axis, even if it is called PSK.
 */
static void find_steps(const ssk_format *format, const size_t *bits, double complex *steps)
{
    const double complex corner = ssk_point_of(format, 0);
    steps[0] = creal(ssk_point_of(format, 1U << bits[1]) - corner);
    steps[1] = CMPLX(0, cimag(ssk_point_of(format, 1) - corner));
}

static void list_levels(const ssk_format *format, const ssk_scheme_params *scheme,
                        ssk_word_tree *tree, axis_unit *units)
{
    const size_t point_bits = ssk_point_bits(format);
    const size_t bits[2] = {point_bits - point_bits / 2, point_bits / 2};
    double complex steps[2] = {1, CMPLX(0, 1)};
    if (!tree->is_psk) {
        find_steps(format, bits, steps);
    }
    for (size_t point = 0; point < scheme->points; point++) {
        const size_t shift = (scheme->points - 1 - point) * point_bits;
        for (size_t part = 0; part < 2 && bits[part] > 0; part++) {
            if (!tree->is_psk) {
                add_level(format, tree, bits[part], part ? shift : shift + bits[1],
                          tree->values + part * SSK_MAX_ORDER);
            } else if (part == 0) {
                add_level(format, tree, point_bits, shift, tree->values);
            }
            units[tree->axes++] = (axis_unit){point, steps[part]};
            if (2 * point + part < scheme->orthogonal_axes) {
                tree->leaves = tree->level_count;
            }
        }
    }
}

static void list_values(const ssk_format *format, ssk_word_tree *tree)
{
    for (uint32_t label = 0; tree->is_psk && label < format->order; label++) {
        tree->values[label] = creal(ssk_point_of(format, label));
        tree->values[SSK_MAX_ORDER + label] = cimag(ssk_point_of(format, label));
    }
    for (size_t part = 0; !tree->is_psk && part < 2 && part < ssk_point_bits(format); part++) {
        const ssk_tree_level *level = &tree->levels[part];
        for (uint32_t place = 0; place < 1U << level->bits; place++) {
            const uint32_t label = place ^ (place >> 1 & level->gray_mask);
            tree->values[part * SSK_MAX_ORDER + label] = place - level->half_width;
        }
    }
}

static void list_twig(ssk_word_tree *tree)
{
    const ssk_tree_level *first = tree->levels + tree->leaves;
    const size_t above = tree->level_count - tree->leaves;
    const size_t levels = SSK_MIN(above, tree->leaves);
    const size_t low_bits = levels == 2 ? first[1].bits : 0;
    tree->twig.levels = tree->leaves + levels;
    tree->twig.axes = tree->is_psk ? 2 * levels : levels;
    tree->twig.bits = levels > 0 ? first->bits + low_bits : 0;
    tree->twig.values = tree->values + 2 * SSK_MAX_ORDER;
    for (size_t label = 0; levels > 0 && label < (size_t)1 << tree->twig.bits; label++) {
        tree->twig.values[label] = first->values[label >> low_bits];
        tree->twig.values[SSK_MAX_ORDER + label] =
            tree->values[SSK_MAX_ORDER + (levels == 2 ? label % (1U << low_bits) : label)];
    }
}

/* What a set sends for the value 1 on one axis, and 0 on the others. */
static void find_generator(const ssk_scheme_params *scheme, uint32_t set, axis_unit unit,
                           ssk_precise_term *generator)
{
    double complex points[SSK_MAX_AXES] = {0};
    ssk_precise_term terms[SSK_MAX_AXES] = {0};
    points[unit.point] = unit.step;
    scheme->ops->place_points(scheme, set, points, terms);
    for (size_t i = 0; i < scheme->span * scheme->terms; i++) {
        if (terms[i].value != 0) {
            generator[i / scheme->terms] = terms[i];
        }
    }
}

/* A generator is known by the antenna that sends its first symbol, and by whether that is real. */
static void list_generators(const ssk_scheme_params *scheme, const axis_unit *units,
                            ssk_word_tree *tree)
{
    uint16_t numbers[SSK_MAX_NT][2] = {0}; /* From 1. */
    for (uint32_t set = 0; set < tree->sets; set++) {
        for (size_t axis = 0; axis < tree->axes; axis++) {
            ssk_precise_term *next = tree->generators + tree->generator_count * scheme->span;
            find_generator(scheme, set, units[axis], next);
            uint16_t *number = &numbers[next->antenna][creal(next->value) == 0];
            if (*number == 0) {
                *number = (uint16_t)++tree->generator_count;
            }
            tree->generator_of[set * tree->axes + axis] = (uint16_t)(*number - 1);
        }
    }
}

ssk_status ssk_word_tree_create(const ssk_format *format, const ssk_scheme_params *scheme,
                                ssk_word_tree **tree, ssk_error *error)
{
    ssk_word_tree *made = *tree = calloc(1, sizeof *made);
    if (!made) {
        return SSK_FAIL_MEMORY(error);
    }
    made->point_bits = scheme->points * ssk_point_bits(format);
    made->sets = ssk_word_count(scheme) >> made->point_bits;
    made->is_psk = format->constellation == SSK_CONSTELLATION_PSK && format->order > 2;
    made->generators = calloc((2 * scheme->antennas + 1) * scheme->span, sizeof *made->generators);
    made->generator_of = calloc(made->sets * 2 * scheme->points, sizeof *made->generator_of);
    made->values = calloc(4 * SSK_MAX_ORDER, sizeof *made->values);
    if (!made->values || !made->generators || !made->generator_of) {
        return SSK_FAIL_MEMORY(error);
    }
    axis_unit units[SSK_MAX_AXES] = {0};
    list_levels(format, scheme, made, units);
    list_values(format, made);
    list_twig(made);
    list_generators(scheme, units, made);
    return SSK_OK;
}

void ssk_word_tree_destroy(ssk_word_tree *tree)
{
    if (tree) {
        free(tree->generators);
        free(tree->generator_of);
        free(tree->values);
        free(tree);
    }
}
