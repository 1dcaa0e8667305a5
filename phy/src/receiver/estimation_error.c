#include "receiver/estimation_error.h"

#include "simd4.h"

/* Four entries from `at` on, or the last two and zeros. */
static inline ssk_float4 entries_of(const float *matrix, size_t at, size_t size)
{
    return at + 4 <= size ? ssk_float4_load(matrix + at) : (ssk_float4){matrix[at], matrix[at + 1]};
}

static double sum_of(ssk_float4 values)
{
    return (values[0] + values[1]) + (values[2] + values[3]);
}

/* Over n symbols, an error that is e at their middle and changes by d in each has the mean square
 * e^2 + d^2 (n^2 - 1) / 12. */
static double moving_error(const ssk_segment *segment, size_t size)
{
    const ssk_channel_segment *channel = segment->channel;
    const ssk_channel_segment *estimate =
        segment->h_hat ? &(ssk_channel_segment){0} : segment->moving_h_hat;
    const float *h_hat = segment->h_hat ? segment->h_hat : estimate->h;
    const float symbols = (float)(segment->to - segment->from);
    const float in_channel = (float)(segment->from - channel->start) + (symbols - 1) / 2;
    const float in_estimate = (float)(segment->from - estimate->start) + (symbols - 1) / 2;
    ssk_float4 at_middle = {0};
    ssk_float4 changes = {0};
    for (size_t at = 0; at < size; at += 4) {
        const ssk_float4 still = {0};
        const ssk_float4 slope = channel->slope ? entries_of(channel->slope, at, size) : still;
        const ssk_float4 followed = estimate->slope ? entries_of(estimate->slope, at, size) : still;
        const ssk_float4 error = (entries_of(channel->h, at, size) - entries_of(h_hat, at, size)) +
                                 (in_channel * slope - in_estimate * followed);
        at_middle += error * error;
        changes += (slope - followed) * (slope - followed);
    }
    return sum_of(at_middle + changes * ((symbols * symbols - 1) / 12));
}

static double steady_error(const float *h, const float *h_hat, size_t size)
{
    ssk_float4 sums = {0};
    size_t at = 0;
    for (; at + 16 <= size; at += 16) {
        ssk_float4 e[4];
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++) {
            e[i] = ssk_float4_load(h + at + 4 * i) - ssk_float4_load(h_hat + at + 4 * i);
        }
        sums += (e[0] * e[0] + e[1] * e[1]) + (e[2] * e[2] + e[3] * e[3]);
    }
    for (; at < size; at += 4) {
        const ssk_float4 error = entries_of(h, at, size) - entries_of(h_hat, at, size);
        sums += error * error;
    }
    return sum_of(sums);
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
