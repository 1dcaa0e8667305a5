#include "receiver/estimation_error.h"

#include "simd4.h"

/* Entry i of a channel at a time, and its change per symbol. */
static double entry_at(const ssk_channel_segment *channel, size_t i, double symbol, double *slope)
{
    *slope = channel->slope ? channel->slope[i] : 0;
    return channel->h[i] + (symbol - (double)channel->start) * *slope;
}

/* Over n symbols, an error that is e at their middle and changes by d in each has the mean square
 * e^2 + d^2 (n^2 - 1) / 12. */
static double moving_error(const ssk_segment *segment, size_t size)
{
    const double symbols = (double)(segment->to - segment->from);
    const double middle = (double)segment->from + (symbols - 1) / 2;
    double sum = 0;
    for (size_t i = 0; i < size; i++) {
        double true_slope = 0;
        double estimated_slope = 0;
        const double h = entry_at(segment->channel, i, middle, &true_slope);
        const double h_hat = segment->h_hat
                                 ? segment->h_hat[i]
                                 : entry_at(segment->moving_h_hat, i, middle, &estimated_slope);
        const double change = true_slope - estimated_slope;
        sum += (h - h_hat) * (h - h_hat) + change * change * (symbols * symbols - 1) / 12;
    }
    return sum;
}

static double steady_error(const float *h, const float *h_hat, size_t size)
{
    ssk_float4 sums = {0};
    size_t i = 0;
    for (; i + 4 <= size; i += 4) {
        const ssk_float4 error = ssk_float4_load(h + i) - ssk_float4_load(h_hat + i);
        sums += error * error;
    }
    for (; i < size; i++) {
        sums[0] += (h[i] - h_hat[i]) * (h[i] - h_hat[i]);
    }
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

void ssk_estimation_error_add(ssk_estimation_error *error, const ssk_segment *segment)
{
    const ssk_channel_segment *channel = segment->channel;
    const size_t size = channel->rows * channel->antennas;
    const double per_symbol = segment->h_hat && !channel->slope
                                  ? steady_error(channel->h, segment->h_hat, size)
                                  : moving_error(segment, size);
    error->sum += (double)(segment->to - segment->from) * per_symbol;
}
