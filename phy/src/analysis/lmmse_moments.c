#include "analysis/lmmse_moments.h"

#include "cholesky.h"

static double complex *moments_of(const ssk_lmmse_moments *moments, size_t part)
{
    const size_t size = 2 * moments->paths;
    return moments->moments + part * (size + 1) * size;
}

ssk_status ssk_lmmse_moments_init(ssk_lmmse_moments *moments, ssk_fading_law *law, ssk_error *error)
{
    moments->law = law;
    moments->parts = ssk_gaussian_parts_of(law);
    if (law->mean) {
        moments->parts = (ssk_gaussian_parts){.count = 1, .receivers = law->nr, .repeats = 1};
    }
    const size_t n = moments->paths = moments->parts.receivers * law->nt;
    if (n > SSK_MAX_LMMSE_PATHS) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the analysis of the estimator lmmse takes at most %d paths together, and "
                        "this fading ties %zu; simulate the link with `ssksim link`",
                        SSK_MAX_LMMSE_PATHS, n);
    }
    SSK_TRY(SSK_TAKE(&law->arena, moments->work, 2 * n * n + 2 * n, error));
    return SSK_TAKE(&law->arena, moments->moments, moments->parts.count * (2 * n + 1) * 2 * n,
                    error);
}

/* Sets m, and the lower triangle of C. */
static void read_channel(const ssk_lmmse_moments *moments, size_t part, double complex *mean,
                         double complex *covariance)
{
    const ssk_fading_law *law = moments->law;
    for (size_t i = 0; i < moments->paths; i++) {
        const ssk_antenna_sum a = {1, &(ssk_antenna_weight){i % law->nt, 1}};
        mean[i] = ssk_gaussian_mean(law, a, part + i / law->nt);
        for (size_t j = 0; j < moments->paths; j++) {
            const ssk_antenna_sum b = {1, &(ssk_antenna_weight){j % law->nt, 1}};
            covariance[i * moments->paths + j] =
                j <= i ? ssk_gaussian_covariance(law, a, part + i / law->nt, b, part + j / law->nt)
                       : 0;
        }
    }
}

/* x becomes W x, and `rest` becomes V x. `factor` is Cholesky's, of R + v I. */
static void split(const double complex *factor, size_t n, double variance, double complex *x,
                  double complex *rest)
{
    for (size_t i = 0; i < n; i++) {
        rest[i] = variance * x[i];
    }
    ssk_solve_lower(factor, n, rest);
    ssk_solve_upper(factor, n, rest);
    for (size_t i = 0; i < n; i++) {
        x[i] -= rest[i];
    }
}

/* With C = B B*, the vector (h_hat, h - h_hat) less its mean is the sum of independent unit normals
 * times the columns (W B, V B) and sqrt(v) (W, -W). Its covariance is the sum of their outer
 * products, in which nothing cancels. */
static void set_part(ssk_lmmse_moments *moments, size_t part, double variance)
{
    const size_t n = moments->paths;
    double complex *root = moments->work;
    double complex *factor = root + n * n;
    double complex *column = factor + n * n;
    double complex *covariance = moments_of(moments, part);
    double complex *mean = covariance + 4 * n * n;
    read_channel(moments, part, mean, root);
    for (size_t i = 0; i < n * n; i++) {
        factor[i] = root[i] + mean[i / n] * conj(mean[i % n]) + (i / n == i % n ? variance : 0);
    }
    ssk_cholesky(root, n, n);
    ssk_cholesky(factor, n, n);
    split(factor, n, variance, mean, mean + n);
    for (size_t i = 0; i < 4 * n * n; i++) {
        covariance[i] = 0;
    }
    for (size_t k = 0; k < 2 * n; k++) {
        for (size_t i = 0; i < n; i++) {
            column[i] = k < n ? root[i * n + k] : (i == k - n) * sqrt(variance);
        }
        split(factor, n, variance, column, column + n);
        for (size_t i = 0; i < n && k >= n; i++) {
            column[n + i] = -column[i];
        }
        for (size_t i = 0; i < 2 * n; i++) {
            for (size_t j = 0; j < 2 * n; j++) {
                covariance[i * 2 * n + j] += ssk_times(column[i], conj(column[j]));
            }
        }
    }
}

void ssk_lmmse_moments_set(ssk_lmmse_moments *moments, double variance)
{
    for (size_t part = 0; part < moments->parts.count; part++) {
        set_part(moments, part, variance);
    }
}

/* Where a sum's antenna 0 lies in the part's vector. */
static size_t first_index(const ssk_lmmse_moments *moments, size_t part, ssk_estimate_sum sum)
{
    return (sum.of_error ? moments->paths : 0) + (sum.receiver - part) * moments->law->nt;
}

double complex ssk_lmmse_mean(const ssk_lmmse_moments *moments, size_t part, ssk_estimate_sum sum)
{
    const size_t size = 2 * moments->paths;
    const double complex *means =
        moments_of(moments, part) + size * size + first_index(moments, part, sum);
    double complex mean = 0;
    for (size_t i = 0; i < sum.antennas.count; i++) {
        mean += ssk_times(sum.antennas.items[i].weight, means[sum.antennas.items[i].antenna]);
    }
    return mean;
}

double complex ssk_lmmse_covariance(const ssk_lmmse_moments *moments, size_t part,
                                    ssk_estimate_sum a, ssk_estimate_sum b)
{
    const size_t size = 2 * moments->paths;
    const double complex *corner = moments_of(moments, part) +
                                   first_index(moments, part, a) * size +
                                   first_index(moments, part, b);
    double complex sum = 0;
    for (size_t i = 0; i < a.antennas.count; i++) {
        const ssk_antenna_weight row = a.antennas.items[i];
        for (size_t j = 0; j < b.antennas.count; j++) {
            const ssk_antenna_weight column = b.antennas.items[j];
            sum += ssk_times(ssk_times(row.weight, conj(column.weight)),
                             corner[row.antenna * size + column.antenna]);
        }
    }
    return sum;
}
