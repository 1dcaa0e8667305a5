#include "estimator/wiener.h"

#include "product.h"

#include <stdlib.h>
#include <string.h>

/* What is left of the line of sight's energy is a difference. This share of it is rounding. */
#define LEAST_SIGHT_ENERGY 1e-13

ssk_status ssk_wiener_reserve(ssk_wiener *wiener, const ssk_wiener_window *window, ssk_error *error)
{
    const ssk_fading_law *law = window->span.law;
    const size_t basis = window->basis.size;
    const size_t weights = ssk_whole_groups(ssk_weight_count(window) + SSK_PADDING);
    wiener->window = NULL;
    SSK_TRY(SSK_RESERVE(wiener->memory, wiener->capacity,
                        SSK_GROUP + 4 * weights + 2 * law->nt * basis, error));
    wiener->gains = (void *)ssk_align_floats((void *)wiener->memory);
    wiener->from_pilots = wiener->gains + weights;
    wiener->from_sight = wiener->from_pilots + weights;
    wiener->scratch = wiener->from_sight + weights;
    wiener->turn_sums = wiener->scratch + weights;
    return SSK_RESERVE(wiener->amplitudes, wiener->amplitude_capacity,
                       SSK_GROUP + (basis + 3) * ssk_matrix_size(law) + SSK_PADDING, error);
}

void ssk_wiener_free(ssk_wiener *wiener)
{
    free(wiener->memory);
    free(wiener->amplitudes);
}

static void set_gains(ssk_wiener *wiener)
{
    const ssk_wiener_window *window = wiener->window;
    const ssk_path_groups *groups = window->span.groups;
    const double noise = wiener->gains_noise = wiener->noise;
    const size_t n = window->unknowns;
    double *gain = wiener->gains;
    for (size_t first = 0; first < groups->count; first += groups->kinds) {
        for (size_t kind = 0; kind < groups->kinds; kind++) {
            const double power = groups->powers[first + kind];
            for (size_t i = 0; i < n; i++) {
                *gain++ = power / (power * window->energies[kind * n + i] + noise);
            }
        }
    }
}

/* Multiplies each group's weights by its kind's matrix. */
static void multiply_groups(const ssk_wiener_window *window, const double *matrices,
                            const double *from, double *to)
{
    const ssk_path_groups *groups = window->span.groups;
    const size_t n = window->unknowns;
    ssk_product product = {.rows = groups->count / groups->kinds,
                           .inner = n,
                           .columns = n,
                           .left = {.row_step = groups->kinds * n, .column_step = 1},
                           .right_step = n,
                           .result_step = groups->kinds * n};
    for (size_t kind = 0; kind < groups->kinds; kind++) {
        product.left.doubles = from + kind * n;
        product.right = matrices + kind * n * n;
        product.result = to + kind * n;
        ssk_multiply(window->span.law->simd, &product);
    }
}

/* Into the eigenbasis of the receive correlation, or back. */
static void rotate_rows(const ssk_wiener_window *window, bool back, const double *from, double *to)
{
    const ssk_real_matrix *rotation = &window->span.groups->to_eigenbasis;
    const size_t n = rotation->size;
    const size_t columns = ssk_weight_count(window) / n;
    const ssk_left_factor left = {rotation->values, back ? 1 : n, back ? n : 1, NULL};
    ssk_multiply(window->span.law->simd,
                 &(ssk_product){n, n, columns, left, from, columns, to, columns});
}

/* x becomes scale F x. Each step has an inverse further down, so they end where they began. */
static void apply_filter(const ssk_wiener *wiener, double scale, double *x)
{
    const ssk_wiener_window *window = wiener->window;
    const bool rotates = window->span.groups->to_eigenbasis.values != NULL;
    const bool mixes = window->unknowns > 1;
    double *rotated = rotates ? wiener->scratch : x;
    double *other = rotates ? x : wiener->scratch;
    double *modal = mixes ? other : rotated;
    if (rotates) {
        rotate_rows(window, false, x, rotated);
    }
    if (mixes) {
        multiply_groups(window, window->modes, rotated, modal);
    }
    const double *gains = wiener->gains;
    for (size_t i = 0, count = ssk_weight_count(window); i < count; i += 2) {
        const double first = scale * gains[i] * modal[i];
        const double second = scale * gains[i + 1] * modal[i + 1];
        modal[i] = first;
        modal[i + 1] = second;
    }
    if (mixes) {
        multiply_groups(window, window->transposed, modal, rotated);
    }
    if (rotates) {
        rotate_rows(window, true, rotated, x);
    }
}

/* v* A x, for weights x. */
static double complex correlate_with_sight(const ssk_wiener *wiener, const double *x)
{
    const ssk_wiener_window *window = wiener->window;
    const ssk_fading_law *law = window->span.law;
    const size_t basis = window->basis.size;
    double complex sum = 0;
    for (size_t r = 0; r < law->nr; r++) {
        for (size_t t = 0; t < law->nt; t++) {
            const double *re = x + ssk_weights_of_path(window, r, t);
            const double *turns = wiener->turn_sums + 2 * t * basis;
            double complex of_path = 0;
            for (size_t k = 0; k < basis; k++) {
                of_path += ssk_times(CMPLX(turns[k], -turns[basis + k]),
                                     CMPLX(re[k], re[ssk_weights_row_step(window) + k]));
            }
            sum += ssk_times(conj(law->mean[r * law->nt + t]), of_path);
        }
    }
    return sum;
}

/* Sets F A* v, and what the scatter leaves of the energy of v. */
static void filter_sight(ssk_wiener *wiener)
{
    const ssk_wiener_window *window = wiener->window;
    const ssk_wiener_span *span = &wiener->span;
    const ssk_fading_law *law = span->law;
    const size_t basis = window->basis.size;
    const double *phi = window->at_pilots;
    double energy = 0;
    for (size_t t = 0; t < law->nt; t++) {
        double *turns = memset(wiener->turn_sums + 2 * t * basis, 0, 2 * basis * sizeof *turns);
        const size_t first = ssk_pilots_before(span, t, span->from);
        const size_t end = ssk_pilots_before(span, t, span->to);
        for (size_t pilot = first; pilot < end; pilot++, phi += basis) {
            const double complex turn =
                ssk_wiener_turn(wiener, (double)ssk_symbol_of_pilot(span, t, pilot));
            for (size_t k = 0; k < basis; k++) {
                turns[k] += phi[k] * creal(turn);
                turns[basis + k] += phi[k] * cimag(turn);
            }
        }
        for (size_t r = 0; r < law->nr; r++) {
            const double complex mean = law->mean[r * law->nt + t];
            double *re = wiener->from_sight + ssk_weights_of_path(window, r, t);
            energy += (double)(end - first) * ssk_norm(mean);
            for (size_t k = 0; k < basis; k++) {
                const double complex sum = ssk_times(mean, CMPLX(turns[k], turns[basis + k]));
                re[k] = creal(sum);
                re[ssk_weights_row_step(window) + k] = cimag(sum);
            }
        }
    }
    apply_filter(wiener, 1, wiener->from_sight);
    wiener->sight_energy = fmax(energy - creal(correlate_with_sight(wiener, wiener->from_sight)),
                                LEAST_SIGHT_ENERGY * energy);
}

void ssk_wiener_open(ssk_wiener *wiener, const ssk_wiener_span *span,
                     const ssk_wiener_window *window)
{
    wiener->span = *span;
    if (wiener->window != window || wiener->gains_noise != wiener->noise) {
        wiener->window = window;
        set_gains(wiener);
    }
    wiener->sight_sum = wiener->sight_energy = 0;
    if (span->law->mean) {
        filter_sight(wiener);
    }
}

/* v* y */
static double complex correlate_pilots(const ssk_wiener *wiener, ssk_wiener_pilots pilots)
{
    const ssk_wiener_span *span = &wiener->span;
    const size_t nt = span->law->nt;
    double complex sum = 0;
    for (size_t t = 0; t < nt; t++) {
        const size_t end = ssk_pilots_before(span, t, span->to);
        for (size_t pilot = ssk_pilots_before(span, t, span->from); pilot < end; pilot++) {
            const float *y = pilots.matrices + pilot * pilots.stride + t;
            double complex combined = 0;
            for (size_t r = 0; r < span->law->nr; r++, y += 2 * nt) {
                combined += ssk_times(conj(span->law->mean[r * nt + t]), CMPLX(y[0], y[nt]));
            }
            const size_t symbol = ssk_symbol_of_pilot(span, t, pilot);
            sum += ssk_times(conj(ssk_wiener_turn(wiener, (double)symbol)), combined);
        }
    }
    return pilots.scale * sum;
}

/* A* y, but for the pilots' scale. */
static void project_pilots(ssk_wiener *wiener, ssk_wiener_pilots pilots)
{
    const ssk_wiener_window *window = wiener->window;
    const ssk_wiener_span *span = &wiener->span;
    const size_t nt = span->law->nt;
    const size_t basis = window->basis.size;
    if (span->to == nt && basis == 1 && span->groups->antenna_step == 1 && span->period == nt) {
        /* One pilot for each antenna, as in block fading. */
        for (size_t i = 0; i < ssk_matrix_size(span->law); i++) {
            wiener->from_pilots[i] = pilots.matrices[i];
        }
        return;
    }
    ssk_product product = {.rows = 2 * span->law->nr,
                           .columns = basis,
                           .left = {.row_step = nt, .column_step = pilots.stride},
                           .right = window->at_pilots,
                           .right_step = basis,
                           .result_step = ssk_weights_row_step(window)};
    for (size_t t = 0; t < nt; t++, product.right += product.inner * basis) {
        const size_t first = ssk_pilots_before(span, t, span->from);
        product.inner = ssk_pilots_before(span, t, span->to) - first;
        product.left.floats = pilots.matrices + (product.inner ? first * pilots.stride + t : 0);
        product.result = wiener->from_pilots + ssk_weights_of_path(window, 0, t);
        ssk_multiply(span->law->simd, &product);
    }
}

void ssk_wiener_filter(ssk_wiener *wiener, ssk_wiener_pilots pilots)
{
    project_pilots(wiener, pilots);
    apply_filter(wiener, pilots.scale, wiener->from_pilots);
    if (wiener->span.law->mean) {
        wiener->sight_sum =
            correlate_pilots(wiener, pilots) - correlate_with_sight(wiener, wiener->from_pilots);
    }
}
