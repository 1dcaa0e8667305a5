/* The least-squares (LS) estimator, which is the paper's maximum-likelihood estimator. It knows
 * nothing of the fading or of the noise, and takes the channel for constant over the block. */
#include "estimator/estimator.h"

#include <math.h>

/*     h_hat_t = sum over p of y_p,t / (Np sqrt(pilot_ratio))
 *
 * for Np pilots. The sums run side by side for a group of entries, which the compiler can
 * vectorise. Both h_hat and the matrices have room for a whole last group. */
static void estimate(const ssk_pilot_burst *burst, float *h_hat)
{
    const size_t pilots = burst->format->pilots;
    const double scale = 1 / (sqrt(burst->format->pilot_ratio) * (double)pilots);
    for (size_t first = 0; first < burst->size; first += SSK_GROUP) {
        double sums[SSK_GROUP] = {0};
        for (size_t p = 0; p < pilots; p++) {
            const float *y = burst->y + p * burst->stride + first;
            for (size_t i = 0; i < SSK_GROUP; i++) {
                sums[i] += y[i];
            }
        }
        for (size_t i = 0; i < SSK_GROUP; i++) {
            h_hat[first + i] = (float)(sums[i] * scale);
        }
    }
}

/* The paper's (1): h_hat = h + e, where e has the noise's variance over Np pilot_ratio. */
static double error_deviation(const ssk_format *format)
{
    return sqrt((double)format->pilots / format->pilot_ratio) / (double)format->pilots;
}

const ssk_estimator_ops ssk_estimator_least_squares = {estimate, error_deviation};
