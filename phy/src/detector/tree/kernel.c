/* Takes the words of a pass through all sets of antennas. */
#include "detector/term_lanes.h"
#include "detector/tree/hard_lanes.h"
#include "detector/tree/max_log_lanes.h"
#include "detector/tree/one_point_lanes.h"

#define MOST_VECTORS (SSK_SEARCH_WORDS / DOUBLE_LANES)

/* Covers the rounding of a distance in single precision, as a share of the energies. */
#define GUESS_SLACK 0x1p-12F

typedef struct search_pass {
    const tree_search *search;
    size_t first;
    size_t vectors;
    /* What has been found for each vector of words. One of the two is NULL. */
    branch *nearest;
    bit_distances *found;
} search_pass;

static ALWAYS_INLINE void search_sets(search_pass pass, tree_shape shape)
{
    const bool moves = pass.search->batch->csi.slope != NULL;
    const ssk_word_tree *tree = pass.search->tree;
    const size_t leaf_axes = leaf_axes_of(shape);
    gram_matrix gram;
    set_factors factors;
    for (size_t set = 0; set < tree->sets; set++) {
        const uint16_t *generators = tree->generator_of + set * shape.axes;
        const doubles *matched[SSK_MAX_AXES];
        for (size_t axis = 0; axis < shape.axes; axis++) {
            matched[axis] = matched_of(pass.search, generators[axis]);
        }
        find_gram_matrix(pass.search, generators, shape.axes, leaf_axes, moves, &gram);
        factorise(&gram, shape.axes, leaf_axes, false, splat_double(0), &factors);
        for (size_t vector = 0; vector < pass.vectors; vector++) {
            if (moves) {
                const doubles time = times_of(pass.search, pass.first + vector * DOUBLE_LANES);
                factorise(&gram, shape.axes, leaf_axes, true, time, &factors);
            }
            doubles centres[SSK_MAX_AXES];
            const doubles floor =
                find_root(matched, vector, shape.axes, leaf_axes, &factors, centres);
            if (pass.found) {
                count_words_of_set(tree, &factors, set, centres, floor, &pass.found[vector]);
            } else {
                find_nearest_of_set(tree, shape, &factors, set, centres, floor,
                                    &pass.nearest[vector]);
            }
        }
    }
}

/* The shapes of SM and of QSM have many sets, and are worth loops of known length. */
static ALWAYS_INLINE void search_sets_for_decisions(search_pass pass)
{
    const ssk_word_tree *tree = pass.search->tree;
    const tree_shape shape = {tree->axes, tree->leaves, tree->is_psk};
    if (!shape.is_psk && shape.axes == 2 && shape.leaves == 2) {
        search_sets(pass, (tree_shape){2, 2, false});
    } else if (!shape.is_psk && shape.axes == 2) {
        search_sets(pass, (tree_shape){2, 1, false});
    } else {
        search_sets(pass, shape);
    }
}

/* A little more than |y - h_hat x|^2 - |y|^2, for the guesses x of the words from `first` on. */
static floats radius_of_guesses(const tree_search *search, size_t first)
{
    const ssk_received_batch *batch = search->batch;
    const ssk_scheme_params *sizes = search->scheme;
    const ssk_scheme_params scheme = {
        .antennas = sizes->antennas, .rows = sizes->rows, .pulses = 1};
    const ssk_batch estimate = {
        .scheme = &scheme, .h = batch->csi.h_hat, .slope = batch->csi.slope};
    const floats time = csi_time(&batch->csi, sizes, first);
    const float *y = batch->y + first_output(sizes, first);
    float *miss = batch->scratch;
    for (size_t at = 0; at < scheme.rows * SSK_GROUP; at += SSK_GROUP) {
        store_floats(miss + at, -load_floats(y + at));
    }
    for (size_t index = 0; index < sizes->terms; index++) {
        const uints words = load_uints(batch->guesses + first);
        add_term(&estimate, look_up_term(batch->codebook, index, words), time, miss);
    }
    return (1 + GUESS_SLACK) * energy_of(miss, scheme.rows) -
           (1 - GUESS_SLACK) * energy_of(y, scheme.rows);
}

static void decide(search_pass pass)
{
    const ssk_word_tree *tree = pass.search->tree;
    const bool starts_at_guess = pass.search->batch->guesses && tree->leaves < tree->level_count;
    float radii[SSK_SEARCH_WORDS];
    for (size_t at = 0; at < pass.vectors * DOUBLE_LANES; at += SSK_LANES) {
        store_floats(radii + at, starts_at_guess ? radius_of_guesses(pass.search, pass.first + at)
                                                 : splat(INFINITY));
    }
    branch nearest[MOST_VECTORS];
    for (size_t vector = 0; vector < pass.vectors; vector++) {
        nearest[vector] = (branch){load_as_doubles(radii + vector * DOUBLE_LANES), (longs){0} - 1};
    }
    pass.nearest = nearest;
    pass.found = NULL;
    search_sets_for_decisions(pass);
    for (size_t vector = 0; vector < pass.vectors; vector++) {
        const longs places = nearest[vector].places;
        store_as_uints(pass.search->batch->decided + pass.first + vector * DOUBLE_LANES,
                       places ^ (places >> 1 & tree->gray_mask));
    }
    /* If no word lay within the radius, then nothing but rounding is nearer than the guess. */
    for (size_t at = pass.first; at < pass.first + pass.vectors * DOUBLE_LANES; at += SSK_LANES) {
        const uints found = load_uints(pass.search->batch->decided + at);
        const uints guess =
            starts_at_guess ? load_uints(pass.search->batch->guesses + at) : (uints){0};
        store_uints(pass.search->batch->decided + at, choose_uints((ints)found < 0, guess, found));
    }
}

/* More than the loading can add to a distance. */
static double resolution_of(const tree_search *search)
{
    double energy = 0;
    for (size_t generator = 0; generator < search->tree->generator_count; generator++) {
        const double *column = search->columns[0] + generator * search->column_size;
        energy = SSK_MAX(dot_product(column, column, search->column_size), energy);
    }
    const double widest = search->tree->is_psk ? 1 : search->tree->levels[0].half_width;
    return 2 * LOADING * energy * widest * widest * (double)search->tree->axes;
}

/* A bit between words that cannot be told apart gets the value 0. */
static void find_soft_values(search_pass pass)
{
    const doubles resolution = splat_double(resolution_of(pass.search));
    const ssk_word_tree *tree = pass.search->tree;
    const size_t bits = pass.search->scheme->bits;
    bit_distances found[MOST_VECTORS];
    for (size_t vector = 0; vector < pass.vectors; vector++) {
        for (size_t bit = 0; bit < bits; bit++) {
            found[vector].least[bit][0] = found[vector].least[bit][1] = splat_double(INFINITY);
            found[vector].reach[bit] = splat_double(INFINITY);
        }
    }
    pass.found = found;
    search_sets(pass, (tree_shape){tree->axes, tree->leaves, tree->is_psk});
    for (size_t vector = 0; vector < pass.vectors; vector++) {
        float *soft = pass.search->batch->soft + pass.first + vector * DOUBLE_LANES;
        for (size_t bit = 0; bit < bits; bit++) {
            const doubles *least = found[vector].least[bit];
            const doubles value = least[1] - least[0];
            store_as_floats(soft + bit * pass.search->batch->words,
                            choose_where_below(greater_doubles(value, -value), resolution,
                                               splat_double(0), value));
        }
    }
}

void SSK_KERNEL(ssk_search_tree)(const ssk_received_batch *batch)
{
    const ssk_word_tree *tree = batch->codebook->tree;
    const bool is_sm = tree->sets > 1 && tree->level_count == 2 && tree->leaves == 2;
    if (is_sm && !batch->soft && !batch->csi.slope && decide_one_point(batch)) {
        return;
    }
    const ssk_tree_layout layout = ssk_tree_layout_of(batch->codebook);
    double *memory = (double *)batch->scratch;
    const tree_search search = {
        .batch = batch,
        .scheme = &batch->codebook->scheme,
        .tree = tree,
        .pass_words = layout.pass_words,
        .column_size = layout.column_size,
        .matched = memory + layout.matched,
        .columns = {memory + layout.columns[0], memory + layout.columns[1]}};
    fill_columns(&search, batch->csi.h_hat, search.columns[0]);
    if (batch->csi.slope) {
        fill_columns(&search, batch->csi.slope, search.columns[1]);
    }
    for (size_t first = 0; first < batch->words; first += search.pass_words) {
        const size_t words = SSK_MIN(search.pass_words, batch->words - first);
        const search_pass pass = {
            .search = &search, .first = first, .vectors = words / DOUBLE_LANES};
        match_filters(search, first, first + words);
        if (batch->soft) {
            find_soft_values(pass);
        } else {
            decide(pass);
        }
    }
}
