/* E exp(sum of w_i |x_i|^2), for the Gaussian vector x that a moment asks about.
 *
 * x splits into the independent parts of gaussian_moments.h. A part of n entries is stored as an
 * (n + 1) x (n + 1) matrix: the covariance, bordered by the mean and its conjugate. Room to
 * eliminate in follows the last part. */
#include "channel/gaussian_moments.h"
#include "complex_math.h"
#include "mapper/error_event.h"

ssk_status ssk_gaussian_select(ssk_fading_mgf *mgf, ssk_error *error)
{
    /* At each receiver, x holds h_q, or h_q - h_t, or h_q and h_t. */
    const ssk_antenna_weight difference[] = {{mgf->q, 1}, {mgf->t, -1}};
    const ssk_antenna_weight second = {mgf->t, 1};
    const ssk_antenna_sum sums[] = {{mgf->moment == SSK_MOMENT_DIFFERENCE ? 2 : 1, difference},
                                    {1, &second}};
    const size_t sides = ssk_branch_count(mgf->moment);
    const ssk_gaussian_parts parts = ssk_gaussian_parts_of(mgf->law);
    const size_t n = sides * parts.receivers;
    mgf->parts = parts.count;
    mgf->repeats = parts.repeats;
    mgf->size = n;
    SSK_TRY(SSK_RESERVE(mgf->values, mgf->capacity, (mgf->parts + 1) * (n + 1) * (n + 1), error));
    for (size_t part = 0; part < mgf->parts; part++) {
        double complex *matrix = mgf->values + part * (n + 1) * (n + 1);
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < n; j++) {
                matrix[i * (n + 1) + j] = ssk_gaussian_covariance(
                    mgf->law, sums[i % sides], part + i / sides, sums[j % sides], part + j / sides);
            }
            matrix[i * (n + 1) + n] =
                ssk_gaussian_mean(mgf->law, sums[i % sides], part + i / sides);
            matrix[n * (n + 1) + i] = conj(matrix[i * (n + 1) + n]);
        }
        matrix[n * (n + 1) + n] = 0;
    }
    return SSK_OK;
}

/* For one entry of mean m and variance v, E exp(w |x|^2) = exp(w |m|^2 / (1 - w v)) / (1 - w v).
 * This averages over one entry at a time, and conditions the rest on it. The corner of the matrix
 * gathers the exponent that the mean contributes, which is returned. */
static double complex eliminate(const double complex *matrix, size_t n, const double complex *at,
                                size_t sides, double complex *work, ssk_long_product *determinant)
{
    const double complex *from = matrix;
    for (size_t i = 0; i < n; i++) {
        /* Rounding can leave a variance that should be 0 with either sign. */
        const double complex left = from[i * (n + 1) + i];
        const bool spent = ssk_norm(left) <= 1e-29 * ssk_norm(matrix[i * (n + 1) + i]);
        const double complex weight = at[sides > 1 ? i % 2 : 0];
        const double complex pivot = spent ? 1 : 1 - ssk_times(weight, left);
        const double complex factor = ssk_times(weight, ssk_reciprocal(pivot));
        ssk_long_product_take(determinant, pivot);
        for (size_t j = i + 1; j <= n; j++) {
            const double complex scaled = ssk_times(from[j * (n + 1) + i], factor);
            for (size_t k = i + 1; k <= n; k++) {
                work[j * (n + 1) + k] =
                    from[j * (n + 1) + k] + ssk_times(scaled, from[i * (n + 1) + k]);
            }
        }
        from = work;
    }
    return work[n * (n + 1) + n];
}

double complex ssk_gaussian_log_moment(ssk_fading_mgf *mgf, const double complex *at)
{
    const size_t area = (mgf->size + 1) * (mgf->size + 1);
    double complex sum = 0;
    ssk_long_product determinant = {.value = 1};
    for (size_t part = 0; part < mgf->parts; part++) {
        sum += eliminate(mgf->values + part * area, mgf->size, at, ssk_branch_count(mgf->moment),
                         mgf->values + mgf->parts * area, &determinant);
    }
    return (double)mgf->repeats * (sum - ssk_long_product_log(determinant));
}
