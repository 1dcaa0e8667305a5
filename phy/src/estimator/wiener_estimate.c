/* From the filtered pilots to the estimate at any symbol, and to its expected error. */
#include "estimator/wiener.h"

/* Writes scale W_k, given a. */
static void write_weights(const ssk_wiener *wiener, size_t k, double complex sight_gain,
                          double scale, float *matrix)
{
    const ssk_wiener_window *window = wiener->window;
    const ssk_fading_law *law = window->span.law;
    const size_t nt = law->nt;
    const size_t imaginary = ssk_weights_row_step(window);
    const size_t step = ssk_weights_of_path(window, 0, 1);
    for (size_t r = 0; r < law->nr; r++, matrix += 2 * nt) {
        for (size_t t = 0, at = ssk_weights_of_path(window, r, 0) + k; t < nt; t++, at += step) {
            double complex w = CMPLX(wiener->from_pilots[at], wiener->from_pilots[at + imaginary]);
            if (law->mean) {
                w -= ssk_times(sight_gain,
                               CMPLX(wiener->from_sight[at], wiener->from_sight[at + imaginary]));
            }
            matrix[t] = (float)(scale * creal(w));
            matrix[nt + t] = (float)(scale * cimag(w));
        }
    }
}

/* Adds gain m to a matrix. */
static void add_sight(const ssk_fading_law *law, double complex gain, float *matrix)
{
    const size_t nt = law->nt;
    for (size_t r = 0; r < law->nr; r++, matrix += 2 * nt) {
        for (size_t t = 0; t < nt; t++) {
            const double complex sight = ssk_times(gain, law->mean[r * nt + t]);
            matrix[t] += (float)creal(sight);
            matrix[nt + t] += (float)cimag(sight);
        }
    }
}

void ssk_wiener_steady_estimate(const ssk_wiener *wiener, double complex sight_gain, float *h_hat)
{
    write_weights(wiener, 0, sight_gain, 1, h_hat);
    if (wiener->span.law->mean) {
        add_sight(wiener->span.law, sight_gain, h_hat);
    }
}

void ssk_wiener_solve(ssk_wiener *wiener, double complex sight_gain)
{
    const ssk_doppler_basis *basis = &wiener->window->basis;
    const ssk_fading_law *law = wiener->span.law;
    const size_t size = ssk_matrix_size(law);
    const size_t pairs = ssk_divide_up(basis->size, 2);
    float *amplitudes = ssk_align_floats(wiener->amplitudes);
    for (size_t k = 0; k < basis->size; k++) {
        wiener->frequencies[k / 2] = basis->frequencies[k / 2] / (2 * SSK_PI);
        write_weights(wiener, k, sight_gain, basis->amplitudes[k / 2], amplitudes + k * size);
    }
    /* The constant basis has no sine. */
    const size_t matrices = 2 * pairs + (law->mean ? 2 : 0);
    memset(amplitudes + basis->size * size, 0, (matrices - basis->size) * size * sizeof(float));
    if (law->mean) {
        const double complex at_origin =
            sight_gain * ssk_wiener_turn(wiener, (double)wiener->span.from);
        wiener->frequencies[pairs] = wiener->sight_doppler;
        add_sight(law, at_origin, amplitudes + 2 * pairs * size);
        add_sight(law, CMPLX(-cimag(at_origin), creal(at_origin)),
                  amplitudes + (2 * pairs + 1) * size);
    }
}

void ssk_wiener_estimate(const ssk_wiener *wiener, ssk_even_times times, float *h_hats)
{
    static ssk_sinusoid_kernel *const kernels[] = {SSK_KERNELS(ssk_sum_sinusoids)};
    const ssk_fading_law *law = wiener->span.law;
    const ssk_sinusoids sum = {ssk_divide_up(wiener->window->basis.size, 2) + (law->mean != NULL),
                               ssk_matrix_size(law), wiener->frequencies,
                               ssk_align_floats(wiener->amplitudes)};
    double symbols[SSK_CORNERS_AT_ONCE];
    for (size_t i = 0; i < SSK_CORNERS_AT_ONCE; i++) {
        symbols[i] = (double)(int64_t)(times.first + i * times.step - wiener->span.from);
    }
    kernels[law->simd](&sum, symbols, h_hats);
}

/* Given a, each mode's error has the variance noise gain, of which a real entry takes half. */
static double scatter_error(ssk_wiener *wiener, const double *phi)
{
    const ssk_wiener_window *window = wiener->window;
    const ssk_path_groups *groups = window->span.groups;
    const size_t basis = window->basis.size;
    const size_t n = window->unknowns;
    double *shares = wiener->scratch; /* The squared length of each kind's modes at this time. */
    for (size_t mode = 0; mode < groups->kinds * n; mode++) {
        const double *weights = window->transposed + mode * n;
        shares[mode] = 0;
        for (size_t entry = 0; entry < groups->size; entry++, weights += basis) {
            double value = 0;
            for (size_t k = 0; k < basis; k++) {
                value += phi[k] * weights[k];
            }
            shares[mode] += value * value;
        }
    }
    double sum = 0;
    for (size_t first = 0; first < ssk_weight_count(window); first += groups->kinds * n) {
        for (size_t mode = 0; mode < groups->kinds * n; mode++) {
            sum += wiener->gains[first + mode] * shares[mode];
        }
    }
    return sum / 2;
}

/* The error of a has the variance noise / sight_information. It acts through the part of the line
 * of sight that the scatter does not explain. */
double ssk_wiener_error(ssk_wiener *wiener, double sight_information, double symbol)
{
    const ssk_wiener_window *window = wiener->window;
    const ssk_fading_law *law = wiener->span.law;
    double phi[SSK_MAX_BASIS] = {0};
    ssk_doppler_basis_at(&window->basis, symbol - (double)wiener->span.from, phi);
    double sum = scatter_error(wiener, phi);
    const double complex turn = ssk_wiener_turn(wiener, symbol);
    for (size_t path = 0; path < law->nr * law->nt && law->mean; path++) {
        const double *re =
            wiener->from_sight + ssk_weights_of_path(window, path / law->nt, path % law->nt);
        double complex unexplained = ssk_times(law->mean[path], turn);
        for (size_t k = 0; k < window->basis.size; k++) {
            unexplained -= phi[k] * CMPLX(re[k], re[ssk_weights_row_step(window) + k]);
        }
        sum += ssk_norm(unexplained) / sight_information;
    }
    return sum;
}
