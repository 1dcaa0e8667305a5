#include "link/importance_sampling.h"

#include "link/link_state.h"
#include "purpose.h"

#include <math.h>

/* The components lie this many deviations of the vector's log length apart. */
#define SPACING_DEVIATIONS 1.5

/* The complex entries of g. */
static double dimensions_of(const ssk_scheme_params *scheme)
{
    return (double)scheme->rows / (scheme->moment == SSK_MOMENT_PAIR ? 1 : 2);
}

/* The least variance lies below the noise, where every scheme has long since failed. */
ssk_fade_mixture ssk_fade_mixture_of(const ssk_format *format, size_t nr, double snr_lin)
{
    const ssk_scheme_params scheme = ssk_scheme_params_of(format, nr);
    const double depth = log1p(snr_lin);
    const double steps =
        fmax(1, fmin(ceil(depth * sqrt(dimensions_of(&scheme)) / SPACING_DEVIATIONS),
                     SSK_MAX_COMPONENTS - 1));
    ssk_fade_mixture mixture = {.count = (size_t)steps + 1};
    for (size_t i = 0; i < mixture.count; i++) {
        const double fall = depth * (double)i / steps;
        mixture.variances[i] = exp(-fall);
        mixture.log_gains[i] = dimensions_of(&scheme) * fall;
        mixture.rates[i] = expm1(fall);
    }
    return mixture;
}

/* |g|^2, scaled so that each complex entry has the variance 1. */
static double squared_length(const ssk_scheme_params *scheme, const float *h, size_t q, size_t t)
{
    double sum = 0;
    for (const float *row = h; row < h + scheme->rows * scheme->antennas; row += scheme->antennas) {
        const double h_q = row[q];
        const double h_t = row[t];
        if (scheme->moment == SSK_MOMENT_DIFFERENCE) {
            sum += (h_q - h_t) * (h_q - h_t) / 2;
        } else {
            sum += q == t ? h_q * h_q : h_q * h_q + h_t * h_t;
        }
    }
    return sum;
}

/* The mixture's density over the true one, at this |g|^2. */
static double density_ratio(const ssk_fade_mixture *mixture, double squared)
{
    double sum = 1;
    for (size_t i = 1;
         i < mixture->count && mixture->log_gains[i] - mixture->rates[i] * squared > -40; i++) {
        sum += exp(mixture->log_gains[i] - mixture->rates[i] * squared);
    }
    return sum / (double)mixture->count;
}

/* One over the mean of that ratio, over every block and pair that might have been picked. */
static double weight_of(const ssk_transmission *frame, const ssk_fade_mixture *mixture)
{
    const ssk_scheme_params *scheme = &frame->prepared->codebook.scheme;
    double sum = 0;
    size_t count = 0;
    for (size_t block = 0; block < frame->layout.blocks; block++) {
        const ssk_channel_segment *channel = ssk_channel_process_seek(
            &frame->prepared->channel, ssk_block_at(&frame->layout, block).data);
        /* A single antenna makes the one pair q = t = 0. */
        for (size_t t = scheme->antennas > 1 ? 1 : 0; t < scheme->antennas; t++) {
            for (size_t q = 0; q < SSK_MAX(t, 1); q++, count++) {
                sum += density_ratio(mixture, squared_length(scheme, channel->h, q, t));
            }
        }
    }
    return (double)count / sum;
}

ssk_status ssk_link_receive_weighted(ssk_link *link, const ssk_reception *reception,
                                     const ssk_fade_mixture *mixture, ssk_outcome *outcome,
                                     double *weight, ssk_error *error)
{
    SSK_TRY(ssk_link_prepare(link, reception->frame.format, reception->frame.bytes, error));
    const ssk_transmission *frame = &link->chain.wanted;
    const ssk_scheme_params *scheme = &frame->prepared->codebook.scheme;
    const size_t nt = scheme->antennas;
    const ssk_key key = {.purpose = SSK_PURPOSE_IMPORTANCE_SAMPLING,
                         .owner = reception->frame.sender};
    ssk_stream stream = ssk_stream_open(reception->seed, key);
    ssk_forced_fade fade = {.moment = scheme->moment};
    fade.block = ssk_stream_below(&stream, frame->layout.blocks);
    fade.q = ssk_stream_below(&stream, nt);
    fade.t = nt > 1 ? (fade.q + 1 + ssk_stream_below(&stream, nt - 1)) % nt : 0;
    fade.factor = sqrt(mixture->variances[ssk_stream_below(&stream, mixture->count)]);

    frame->prepared->channel.forced_fade = &fade;
    const ssk_status status = ssk_link_receive(link, reception, outcome, error);
    *weight = status == SSK_OK && outcome->bit_errors ? weight_of(frame, mixture) : 0;
    frame->prepared->channel.forced_fade = NULL;
    return status;
}
