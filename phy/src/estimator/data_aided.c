/* The data-aided, or decision-directed, estimator. A block is decided with the least-squares
 * estimate from its pilots. The decided words then serve as further pilots, and least squares is
 * solved again. For the row h of H at one receive antenna, that is
 *
 *     (E I + sum of conj(x) x^T) h = E h_ls + sum of conj(x) y,   E = Np pilot_ratio,
 *
 * with sums over the block's symbols and pulses, where x is what the antennas are taken to send.
 * Like least squares, it takes the channel for constant over the block. */
#include "estimator/estimator.h"

#include "cholesky.h"

#include <stdlib.h>
#include <string.h>

/* The expected error is a mean over so many blocks of random words, or fewer if they are long. */
#define TRIAL_BLOCKS ((size_t)4096)
#define TRIAL_WORDS ((size_t)1 << 21)

typedef struct normal_equations {
    const ssk_codebook *codebook;
    bool diagonal; /* No symbol uses two antennas, so only the diagonal is stored. */
    size_t gram_size;
    double complex *gram; /* The sum of conj(x) x^T, */
    double complex *sums; /* and that of conj(x) y, for each receive antenna. */
    size_t capacity;
} normal_equations;

static void clear(normal_equations *equations)
{
    const ssk_scheme_params *scheme = &equations->codebook->scheme;
    /* NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): prepare reserves at least one. */
    memset(equations->gram, 0,
           (equations->gram_size + scheme->rows / 2 * scheme->antennas) * sizeof *equations->gram);
}

static ssk_status prepare(ssk_estimator_stage *stage, ssk_prepared_format *prepared,
                          ssk_error *error)
{
    if (!stage->state) {
        stage->state = calloc(1, sizeof(normal_equations));
    }
    normal_equations *equations = stage->state;
    if (!equations) {
        return SSK_FAIL_MEMORY(error);
    }
    const size_t nt = prepared->codebook.scheme.antennas;
    equations->codebook = &prepared->codebook;
    equations->diagonal = prepared->codebook.scheme.terms == 1;
    equations->gram_size = equations->diagonal ? nt : nt * nt;
    SSK_TRY(SSK_RESERVE(equations->gram, equations->capacity,
                        equations->gram_size + stage->burst.size / 2, error));
    equations->sums = equations->gram + equations->gram_size;
    clear(equations);
    return SSK_OK;
}

static void free_state(void *state)
{
    free(((normal_equations *)state)->gram);
}

static double complex *gram_entry(const normal_equations *equations, size_t row, size_t column)
{
    const size_t nt = equations->codebook->scheme.antennas;
    return equations->gram + (equations->diagonal ? row : row * nt + column);
}

static void add_to_gram(normal_equations *equations, uint32_t word)
{
    const ssk_scheme_params *scheme = &equations->codebook->scheme;
    for (size_t symbol = 0; symbol < scheme->span; symbol++) {
        const ssk_term *terms = ssk_codebook_symbol(equations->codebook, word, symbol);
        for (const ssk_term *a = terms; a < terms + scheme->terms; a++) {
            for (const ssk_term *b = terms; b < terms + scheme->terms; b++) {
                if (a->pulse == b->pulse) {
                    *gram_entry(equations, a->antenna, b->antenna) +=
                        ssk_times(CMPLX(a->re, -a->im), CMPLX(b->re, b->im));
                }
            }
        }
    }
}

static void add_decision(normal_equations *equations, uint32_t word, const float *y, size_t stride)
{
    const ssk_scheme_params *scheme = &equations->codebook->scheme;
    add_to_gram(equations, word);
    for (size_t symbol = 0; symbol < scheme->span; symbol++) {
        const ssk_term *terms = ssk_codebook_symbol(equations->codebook, word, symbol);
        for (const ssk_term *x = terms; x < terms + scheme->terms; x++) {
            const float *output = y + (symbol * scheme->pulses + x->pulse) * scheme->rows * stride;
            for (size_t r = 0; r < scheme->rows / 2; r++, output += 2 * stride) {
                equations->sums[r * scheme->antennas + x->antenna] +=
                    ssk_times(CMPLX(x->re, -x->im), CMPLX(output[0], output[stride]));
            }
        }
    }
}

static void add_decisions(ssk_estimator_stage *stage, const uint32_t *words, const float *y,
                          size_t count)
{
    normal_equations *equations = stage->state;
    for (size_t i = 0; i < count; i++) {
        add_decision(equations, words[i], y + ssk_first_output(&equations->codebook->scheme, i),
                     SSK_GROUP);
    }
}

static void add_pilots_and_factorise(normal_equations *equations, double pilot_energy)
{
    const size_t nt = equations->codebook->scheme.antennas;
    for (size_t t = 0; t < nt; t++) {
        *gram_entry(equations, t, t) += pilot_energy;
    }
    if (!equations->diagonal) {
        ssk_cholesky(equations->gram, nt, nt);
    }
}

static void solve(const normal_equations *equations, double complex *x)
{
    const size_t nt = equations->codebook->scheme.antennas;
    if (equations->diagonal) {
        for (size_t t = 0; t < nt; t++) {
            x[t] /= creal(equations->gram[t]);
        }
        return;
    }
    ssk_solve_lower(equations->gram, nt, x);
    ssk_solve_upper(equations->gram, nt, x);
}

static void refit(ssk_estimator_stage *stage)
{
    normal_equations *equations = stage->state;
    const size_t nt = stage->burst.antennas;
    const double pilot_energy = ssk_format_pilot_energy(stage->burst.format);
    add_pilots_and_factorise(equations, pilot_energy);
    for (size_t r = 0; r < equations->codebook->scheme.rows / 2; r++) {
        float *re = stage->h_hat + 2 * r * nt;
        float *im = re + nt;
        double complex *h = equations->sums + r * nt;
        for (size_t t = 0; t < nt; t++) {
            h[t] += pilot_energy * CMPLX(re[t], im[t]);
        }
        solve(equations, h);
        for (size_t t = 0; t < nt; t++) {
            re[t] = (float)creal(h[t]);
            im[t] = (float)cimag(h[t]);
        }
    }
    clear(equations);
}

/* The mean of the diagonal of (E I + sum of conj(x) x^T)^-1, over blocks of so many words. */
static double mean_inverse(normal_equations *equations, double pilot_energy, size_t words)
{
    const ssk_scheme_params *scheme = &equations->codebook->scheme;
    const size_t nt = scheme->antennas;
    const size_t trials = SSK_MIN(TRIAL_BLOCKS, ssk_divide_up(TRIAL_WORDS, words + nt * nt));
    double complex *column = equations->sums;
    double sum = 0;
    for (size_t trial = 0; trial < trials; trial++) {
        for (size_t i = 0; i < words; i++) {
            add_to_gram(equations, ssk_keyed_bits(1, trial * words + i, scheme->bits));
        }
        add_pilots_and_factorise(equations, pilot_energy);
        for (size_t t = 0; t < nt; t++) {
            memset(column, 0, nt * sizeof *column);
            column[t] = 1;
            solve(equations, column);
            sum += creal(column[t]);
        }
        clear(equations);
    }
    return sum / (double)(trials * nt);
}

/* If every first decision is right, the error's covariance is the noise times that inverse. Wrong
 * decisions, which no formula counts, add to it. */
static double expected_error(ssk_estimator_stage *stage, double frequency_offset)
{
    const ssk_signal *signal = stage->frame->signal;
    const ssk_layout *layout = &stage->frame->layout;
    const bool moves = signal->motion.continuous &&
                       (signal->motion.doppler > 0 || signal->line_of_sight.doppler != 0);
    if (moves || frequency_offset != 0) {
        return NAN;
    }
    normal_equations *equations = stage->state;
    const double pilot_energy = ssk_format_pilot_energy(stage->burst.format);
    const size_t span = equations->codebook->scheme.span;
    const size_t last = layout->data - (layout->blocks - 1) * layout->block_data;
    double sum = (double)last * mean_inverse(equations, pilot_energy, last / span);
    if (layout->blocks > 1) {
        sum += (double)(layout->data - last) *
               mean_inverse(equations, pilot_energy, layout->block_data / span);
    }
    return sum / (double)layout->data / signal->snr_lin;
}

const ssk_estimator_ops ssk_estimator_data_aided = {
    .prepare = prepare,
    .free_state = free_state,
    .estimate = ssk_least_squares_estimate,
    .error_deviation = ssk_least_squares_error_deviation,
    .add_decisions = add_decisions,
    .refit = refit,
    .expected_error = expected_error,
};
