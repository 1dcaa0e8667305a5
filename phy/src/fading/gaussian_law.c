/* E exp(sum of w_i |x_i|^2), for the Gaussian vector x that a moment asks about.
 *
 * x splits into independent parts: one for each receive antenna, or for each eigenvector of the
 * receive correlation. Only unequal path powers under receive correlation leave it in one piece. A
 * part of n entries is stored as an (n + 1) x (n + 1) matrix: the covariance, bordered by the mean
 * and its conjugate. Room to eliminate in follows the last part. */
#include "fading/channel.h"
#include "logarithm.h"

#include <ssk/core/array.h>

/* The columns of H that one side of the vector adds up. */
typedef struct side {
    size_t count;
    size_t antenna[2];
} side;

static size_t side_count(const ssk_law *law)
{
    return law->moment == SSK_MOMENT_PAIR ? 2 : 1;
}

static side side_of(const ssk_law *law, size_t index)
{
    return (side){law->moment == SSK_MOMENT_DIFFERENCE ? 2 : 1, {index ? law->t : law->q, law->t}};
}

static bool is_rotated(const ssk_channel *channel)
{
    return ssk_correlation_present(&channel->rx) && !channel->amplitudes;
}

/* `r` counts receive antennas, or eigenvectors where the channel is rotated. */
static double complex mean_of(const ssk_channel *channel, side of, size_t r)
{
    double complex mean = 0;
    for (size_t i = 0; i < of.count && channel->mean; i++) {
        const double complex *column = channel->mean + of.antenna[i];
        double complex path = is_rotated(channel) ? 0 : column[r * channel->nt];
        for (size_t k = 0; k < channel->nr && is_rotated(channel); k++) {
            path += conj(channel->rx.eigenvectors[r * channel->nr + k]) * column[k * channel->nt];
        }
        mean += i ? -path : path;
    }
    return mean;
}

static double complex covariance_of(const ssk_channel *channel, side a, size_t r, side b, size_t s)
{
    double complex sum = 0;
    for (size_t i = 0; i < a.count; i++) {
        for (size_t j = 0; j < b.count; j++) {
            sum += (i == j ? 1 : -1) * ssk_channel_amplitude(channel, r, a.antenna[i]) *
                   ssk_channel_amplitude(channel, s, b.antenna[j]) *
                   ssk_correlation_entry(&channel->tx, a.antenna[i], b.antenna[j]);
        }
    }
    return sum * channel->scale * channel->scale *
           (is_rotated(channel) ? channel->rx.eigenvalues[r]
                                : ssk_correlation_entry(&channel->rx, r, s));
}

ssk_status ssk_gaussian_select(ssk_law *law, ssk_error *error)
{
    const ssk_channel *channel = law->channel;
    const bool correlated = ssk_correlation_present(&channel->rx);
    const bool whole = correlated && channel->amplitudes;
    const bool alike =
        !correlated && !channel->amplitudes && !channel->fading.los_phases_deg.values;
    const size_t sides = side_count(law);
    law->parts = whole || alike ? 1 : channel->nr;
    law->size = whole ? sides * channel->nr : sides;
    const size_t n = law->size;
    SSK_TRY(SSK_RESERVE(law->values, law->capacity, (law->parts + 1) * (n + 1) * (n + 1), error));
    for (size_t part = 0; part < law->parts; part++) {
        double complex *matrix = law->values + part * (n + 1) * (n + 1);
        for (size_t i = 0; i < n; i++) {
            const side own = side_of(law, i % sides);
            for (size_t j = 0; j < n; j++) {
                matrix[i * (n + 1) + j] = covariance_of(channel, own, part + i / sides,
                                                        side_of(law, j % sides), part + j / sides);
            }
            matrix[i * (n + 1) + n] = mean_of(channel, own, part + i / sides);
            matrix[n * (n + 1) + i] = conj(matrix[i * (n + 1) + n]);
        }
        matrix[n * (n + 1) + n] = 0;
    }
    return SSK_OK;
}

/* Averages over one entry at a time, and conditions the rest on it. The corner of the matrix
 * gathers the exponent that the mean contributes. */
static double complex eliminate(const double complex *matrix, size_t n, const double complex *at,
                                size_t sides, double complex *work)
{
    double complex log_determinant = 0;
    const double complex *from = matrix;
    for (size_t i = 0; i < n; i++) {
        /* Rounding can leave a variance that should be 0 with either sign. */
        const double complex left = from[i * (n + 1) + i];
        const bool spent = ssk_norm(left) <= 1e-29 * ssk_norm(matrix[i * (n + 1) + i]);
        const double complex weight = at[i % sides];
        const double complex pivot = spent ? 1 : 1 - weight * left;
        const double complex factor = weight * ssk_reciprocal(pivot);
        log_determinant += ssk_log(pivot);
        for (size_t j = i + 1; j <= n; j++) {
            const double complex scaled = from[j * (n + 1) + i] * factor;
            for (size_t k = i + 1; k <= n; k++) {
                work[j * (n + 1) + k] = from[j * (n + 1) + k] + scaled * from[i * (n + 1) + k];
            }
        }
        from = work;
    }
    return work[n * (n + 1) + n] - log_determinant;
}

double complex ssk_gaussian_log_moment(ssk_law *law, const double complex *at)
{
    const size_t area = (law->size + 1) * (law->size + 1);
    double complex sum = 0;
    for (size_t part = 0; part < law->parts; part++) {
        sum += eliminate(law->values + part * area, law->size, at, side_count(law),
                         law->values + law->parts * area);
    }
    /* One part stands for all receive antennas where they are alike. */
    return (double)(law->channel->nr * side_count(law)) / (double)(law->parts * law->size) * sum;
}
