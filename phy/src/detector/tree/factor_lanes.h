/* From y and h_hat to the root of a set's tree: z, L, D, the floor and the centres of kernel.h. */
#ifndef SSK_FACTOR_LANES_H
#define SSK_FACTOR_LANES_H

#include "detector/soft_lanes.h"
#include "detector/tree/double_lanes.h"
#include "detector/tree/kernel.h"

/* The diagonal of A' A grows by this share, which keeps D positive where the columns depend on each
 * other, as with fewer receive antennas than streams. It moves a distance by 126 dB less than the
 * signal's energy, which is about what the rounding of y does. */
#define LOADING 0x1p-42
#define LEAST_PIVOT 1e-200

/* A batch, with the arrays of its ssk_tree_layout. */
typedef struct tree_search {
    const ssk_received_batch *batch;
    const ssk_scheme_params *scheme;
    const ssk_word_tree *tree;
    size_t pass_words;
    size_t column_size;
    double *matched;
    double *columns[2];
} tree_search;

/* The entries of A' A in its lower triangle, as polynomials in time. */
typedef struct gram_matrix {
    double terms[3][SSK_MAX_AXES][SSK_MAX_AXES];
} gram_matrix;

/* The lanes differ only if the estimate moves. */
typedef struct set_factors {
    doubles pivots[SSK_MAX_AXES]; /* D. */
    doubles reciprocals[SSK_MAX_AXES];
    doubles lower[SSK_MAX_AXES][SSK_MAX_AXES]; /* L, below its diagonal. */
} set_factors;

/* Of the words from `first` on, in symbols from the time of h_hat. */
static inline doubles times_of(const tree_search *search, size_t first)
{
    static const float counting[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return search->batch->csi.offset +
           (load_as_doubles(counting) + (double)first) * (double)search->scheme->span;
}

/* h g for each generator g. Its terms are real or imaginary, so an output is one entry of h. */
static inline void fill_columns(const tree_search *search, const float *h, double *columns)
{
    const size_t nt = search->scheme->antennas;
    const size_t rows = search->scheme->rows;
    const size_t span = search->scheme->span;
    const ssk_precise_term *term = search->tree->generators;
    for (size_t generator = 0; generator < search->tree->generator_count; generator++) {
        double *output = columns + generator * search->column_size;
        for (size_t symbol = 0; symbol < span; symbol++, term++) {
            const bool turns = creal(term->value) == 0;
            const double gain = turns ? cimag(term->value) : creal(term->value);
            const double real_gain = turns ? -gain : gain;
            const float *to_real = h + term->antenna + (turns ? nt : 0);
            const float *to_imaginary = h + term->antenna + (turns ? 0 : nt);
            for (size_t at = 0; at < rows * nt; at += 2 * nt) {
                *output++ = real_gain * to_real[at];
                *output++ = gain * to_imaginary[at];
            }
        }
        if (span * rows < search->column_size) {
            output[0] = output[1] = 0;
        }
    }
}

/* The products of y with four columns. */
static ALWAYS_INLINE void filter_by_four(const double *columns, size_t column_size,
                                         const doubles *y, size_t outputs, doubles *sums)
{
    UNROLL(4)
    for (size_t i = 0; i < 4; i++) {
        sums[i] = y[0] * columns[i * column_size];
    }
    for (size_t output = 1; output < outputs; output++) {
        UNROLL(4)
        for (size_t i = 0; i < 4; i++) {
            sums[i] += y[output] * columns[i * column_size + output];
        }
    }
}

/* Where a generator's matched filter lies, for the first words of a pass. */
static inline doubles *matched_of(const tree_search *search, size_t generator)
{
    return (doubles *)(search->matched + generator * search->pass_words);
}

static inline void match_filters(tree_search search, size_t first, size_t end)
{
    const size_t outputs = search.scheme->outputs;
    const size_t generators = search.tree->generator_count;
    const ssk_received_batch *batch = search.batch;
    doubles *y = (doubles *)batch->scratch;
    for (size_t vector = 0; first < end; first += DOUBLE_LANES, vector++) {
        const float *received = batch->y + first_output(search.scheme, first);
        for (size_t output = 0; output < outputs; output++) {
            y[output] = load_as_doubles(received + output * SSK_GROUP);
        }
        for (size_t generator = 0; generator < generators; generator += 4) {
            const size_t at = generator * search.column_size;
            doubles z[4];
            filter_by_four(search.columns[0] + at, search.column_size, y, outputs, z);
            if (batch->csi.slope) {
                doubles drift[4];
                filter_by_four(search.columns[1] + at, search.column_size, y, outputs, drift);
                UNROLL(4)
                for (size_t i = 0; i < 4; i++) {
                    z[i] += times_of(&search, first) * drift[i];
                }
            }
            UNROLL(4)
            for (size_t i = 0; i < 4; i++) {
                matched_of(&search, generator + i)[vector] = z[i];
            }
        }
    }
}

/* In four partial sums, whatever the width. */
static inline double dot_product(const double *a, const double *b, size_t size)
{
    typedef double two __attribute__((vector_size(16)));
    two sums[2] = {{0}, {0}};
    for (size_t at = 0; at < size; at += 4) {
        sums[0] += *(const two *)(a + at) * *(const two *)(b + at);
        sums[1] += *(const two *)(a + at + 2) * *(const two *)(b + at + 2);
    }
    sums[0] += sums[1];
    return sums[0][0] + sums[0][1];
}

/* The leaves' axes are orthogonal, so in their rows the lower triangle is 0. */
static inline size_t coupled_to(size_t axis, size_t leaf_axes)
{
    return axis < leaf_axes ? 0 : axis;
}

static ALWAYS_INLINE void find_gram_matrix(const tree_search *search, const uint16_t *generators,
                                           size_t axes, size_t leaf_axes, bool moves,
                                           gram_matrix *gram)
{
    const size_t size = search->column_size;
    const double *still = search->columns[0];
    const double *slope = search->columns[1];
    for (size_t i = 0; i < axes; i++) {
        for (size_t j = i - coupled_to(i, leaf_axes); j <= i; j++) {
            const size_t a = generators[i] * size;
            const size_t b = generators[j] * size;
            gram->terms[0][i][j] = dot_product(still + a, still + b, size);
            if (moves) {
                gram->terms[1][i][j] = dot_product(still + a, slope + b, size) +
                                       dot_product(slope + a, still + b, size);
                gram->terms[2][i][j] = dot_product(slope + a, slope + b, size);
            }
        }
    }
}

static ALWAYS_INLINE doubles gram_entry(const gram_matrix *gram, size_t i, size_t j, bool moves,
                                        doubles time)
{
    doubles even = splat_double(gram->terms[0][i][j]);
    if (moves) {
        even += time * time * gram->terms[2][i][j];
    }
    if (i == j) {
        even *= 1 + LOADING;
    }
    return moves ? even + time * gram->terms[1][i][j] : even;
}

/* A' A = L D L', row by row (Golub and Van Loan, Matrix Computations, section 4.1). */
static ALWAYS_INLINE void factorise(const gram_matrix *gram, size_t axes, size_t leaf_axes,
                                    bool moves, doubles time, set_factors *factors)
{
    for (size_t i = 0; i < axes; i++) {
        doubles scaled[SSK_MAX_AXES]; /* Row i of L D. */
        doubles pivot = gram_entry(gram, i, i, moves, time);
        for (size_t j = 0; j < coupled_to(i, leaf_axes); j++) {
            doubles entry = gram_entry(gram, i, j, moves, time);
            for (size_t k = 0; k < coupled_to(j, leaf_axes); k++) {
                entry -= scaled[k] * factors->lower[j][k];
            }
            scaled[j] = entry;
            factors->lower[i][j] = entry * factors->reciprocals[j];
            pivot -= entry * factors->lower[i][j];
        }
        factors->pivots[i] = greater_doubles(pivot, splat_double(LEAST_PIVOT));
        factors->reciprocals[i] = 1 / factors->pivots[i];
    }
}

/* Sets the centres u_i / D_i for one vector of a pass, and returns the floor. */
static ALWAYS_INLINE doubles find_root(const doubles *const *matched, size_t vector, size_t axes,
                                       size_t leaf_axes, const set_factors *factors,
                                       doubles *centres)
{
    doubles u[SSK_MAX_AXES];
    doubles floor = {0};
    UNROLL(2)
    for (size_t i = 0; i < axes; i++) {
        doubles filtered = matched[i][vector];
        for (size_t j = 0; j < coupled_to(i, leaf_axes); j++) {
            filtered -= factors->lower[i][j] * u[j];
        }
        u[i] = filtered;
        centres[i] = filtered * factors->reciprocals[i];
        floor -= filtered * centres[i];
    }
    return floor;
}

#endif
