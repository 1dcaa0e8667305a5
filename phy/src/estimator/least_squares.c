/* The least-squares (LS) estimator, which is the paper's maximum-likelihood estimator. It knows
 * nothing of the fading or of the noise, and takes the channel for constant over the block. */
#include "estimator/estimator.h"

#include <ssk/core/units.h>

#include <math.h>

/*     h_hat_t = sum over p of y_p,t / (Np sqrt(pilot_ratio))
 *
 * for Np pilots. The sums run side by side for a group of entries, which the compiler can
 * vectorise. Both h_hat and the matrices have room for a whole last group. */
void ssk_least_squares_estimate(ssk_estimator_stage *stage, float *h_hat)
{
    const ssk_pilot_burst *burst = &stage->burst;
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
double ssk_least_squares_error_deviation(const ssk_format *format)
{
    return sqrt((double)format->pilots / format->pilot_ratio) / (double)format->pilots;
}

/* One part of a channel: scatter under Doppler, or a line of sight. Both may turn. */
typedef struct channel_part {
    double sender_doppler; /* All three are in cycles per symbol. */
    double receiver_doppler;
    double turn;
} channel_part;

/* g(lag) = E |h(k + lag) - h(k)|^2 / 2 at unit power, where each moving end gives the
 * autocorrelation a factor J0. */
static double variogram(channel_part part, size_t lag)
{
    const double radians = 2 * SSK_PI * (double)lag;
    return 1 - j0(radians * part.sender_doppler) * j0(radians * part.receiver_doppler) *
                   cos(radians * part.turn);
}

static double antenna_power(const ssk_fading_law *law, size_t antenna, bool line_of_sight)
{
    double sum = 0;
    for (ssk_path path = {0, antenna}; path.receiver < law->nr; path.receiver++) {
        sum += line_of_sight ? ssk_norm(ssk_sight_on_path(law, path))
                             : creal(ssk_scatter_moment(law, path, path));
    }
    return sum / (double)law->nr;
}

/* Ageing: the channel at the data symbol k differs from its mean over the pilots p by
 *
 *     E |h(k) - mean of h(p)|^2 = 2 mean of g(k - p) - mean of g(p - p').
 *
 * This sums it over a block's data, and averages it over the antennas. */
static double ageing(const ssk_transmission *frame, channel_part part, bool line_of_sight,
                     size_t data)
{
    const size_t pilots = frame->prepared->format.pilots;
    double among_pilots = 0;
    for (size_t lag = 1; lag < pilots; lag++) {
        among_pilots += 2 * (double)(pilots - lag) * variogram(part, lag);
    }
    among_pilots /= (double)(pilots * pilots);

    /* The sum of g over the data, for each pilot from the last one back. */
    double to_data = 0;
    for (size_t lag = 1; lag <= data; lag++) {
        to_data += variogram(part, lag);
    }
    double sum = 0;
    for (size_t t = frame->layout.antennas, lag = 1; t-- > 0;) {
        double error = -(double)data * among_pilots;
        for (size_t p = 0; p < pilots; p++, lag++) {
            error += 2 * to_data / (double)pilots;
            to_data += variogram(part, lag + data) - variogram(part, lag);
        }
        sum += error * antenna_power(&frame->prepared->channel.law, t, line_of_sight);
    }
    return sum / (double)frame->layout.antennas;
}

static double expected_error(ssk_estimator_stage *stage, double frequency_offset)
{
    const ssk_transmission *frame = stage->frame;
    const ssk_signal *signal = frame->signal;
    const ssk_layout *layout = &frame->layout;
    channel_part scatter = {.turn = frequency_offset};
    channel_part sight = scatter;
    if (signal->motion.continuous) {
        scatter.sender_doppler = signal->motion.doppler - signal->motion.receiver_doppler;
        scatter.receiver_doppler = signal->motion.receiver_doppler;
        sight.turn += signal->line_of_sight.doppler;
    }
    const double earlier_blocks = (double)(layout->blocks - 1);
    const size_t last = layout->data - (layout->blocks - 1) * layout->block_data;
    const double aged = ageing(frame, scatter, false, last) + ageing(frame, sight, true, last) +
                        earlier_blocks * (ageing(frame, scatter, false, layout->block_data) +
                                          ageing(frame, sight, true, layout->block_data));
    return 1 / (signal->snr_lin * ssk_format_pilot_energy(stage->burst.format)) +
           aged / (double)layout->data;
}

const ssk_estimator_ops ssk_estimator_least_squares = {
    .estimate = ssk_least_squares_estimate,
    .expected_error = expected_error,
    .error_deviation = ssk_least_squares_error_deviation,
};
