/* Importance sampling of independent Rayleigh channels.
 *
 * A packet is lost when one vector of one block is short: the difference of two antennas' channels
 * for SSK, two of them together for TOSD-SSK and Alamouti, or the only one for QAM. So each packet
 * picks a block, a pair and a rung of a ladder of variances, all uniformly, and shrinks that vector
 * to that variance. Its weight is the true density over that of the whole mixture. The top rung
 * leaves the channel alone, so no weight exceeds the number of rungs. */
#include "link/tilt.h"

#include "link/state.h"
#include "purpose.h"

#include <math.h>

/* Rungs lie this many deviations of the vector's log length apart. */
#define RUNG_DEVIATIONS 1.5

static double dimensions_of(const ssk_shape *shape)
{
    return (double)shape->rows / (shape->moment == SSK_MOMENT_PAIR ? 1 : 2);
}

/* The lowest rung lies below the noise, where every scheme has long since failed. */
ssk_ladder ssk_ladder_of(const ssk_format *format, size_t nr, double snr_lin)
{
    const ssk_shape shape = ssk_shape_of(format, nr);
    const double depth = log1p(snr_lin);
    const double steps = fmax(
        1, fmin(ceil(depth * sqrt(dimensions_of(&shape)) / RUNG_DEVIATIONS), SSK_MAX_RUNGS - 1));
    ssk_ladder ladder = {.count = (size_t)steps + 1};
    for (size_t i = 0; i < ladder.count; i++) {
        const double fall = depth * (double)i / steps;
        ladder.variances[i] = exp(-fall);
        ladder.log_gains[i] = dimensions_of(&shape) * fall;
        ladder.rates[i] = expm1(fall);
    }
    return ladder;
}

/* Scaled so that each complex entry has the variance 1. */
static double squared_length(const ssk_shape *shape, const float *h, size_t q, size_t t)
{
    double sum = 0;
    for (const float *row = h; row < h + shape->rows * shape->antennas; row += shape->antennas) {
        const double gap = (double)row[q] - row[t];
        sum += shape->moment == SSK_MOMENT_DIFFERENCE
                   ? gap * gap / 2
                   : (double)row[q] * row[q] + (q == t ? 0 : (double)row[t] * row[t]);
    }
    return sum;
}

static double density_ratio(const ssk_ladder *ladder, double squared)
{
    double sum = 1;
    for (size_t i = 1; i < ladder->count && ladder->log_gains[i] - ladder->rates[i] * squared > -40;
         i++) {
        sum += exp(ladder->log_gains[i] - ladder->rates[i] * squared);
    }
    return sum / (double)ladder->count;
}

static double weight_of(ssk_link *link, const ssk_ladder *ladder)
{
    const ssk_shape *shape = &link->mode->shape;
    ssk_track *track = &link->mode->track;
    double sum = 0;
    size_t count = 0;
    for (size_t block = 0; block < link->layout.blocks; block++) {
        ssk_track_seek(track, ssk_block_at(&link->layout, block).data);
        for (size_t t = shape->antennas > 1; t < shape->antennas; t++) {
            for (size_t q = 0; q < SSK_MAX(t, 1); q++, count++) {
                sum += density_ratio(ladder, squared_length(shape, track->h, q, t));
            }
        }
    }
    return (double)count / sum;
}

ssk_status ssk_link_receive_tilted(ssk_link *link, const ssk_reception *reception,
                                   const ssk_ladder *ladder, ssk_outcome *outcome, double *weight,
                                   ssk_error *error)
{
    SSK_TRY(ssk_link_prepare(link, reception->frame.format, reception->frame.bytes, error));
    const size_t nt = link->mode->shape.antennas;
    ssk_stream stream = ssk_stream_open(
        reception->seed, (ssk_key){.purpose = SSK_PURPOSE_TILT, .owner = reception->frame.sender});
    ssk_tilt tilt = {.moment = link->mode->shape.moment};
    tilt.block = ssk_stream_below(&stream, link->layout.blocks);
    tilt.q = ssk_stream_below(&stream, nt);
    tilt.t = nt > 1 ? (tilt.q + 1 + ssk_stream_below(&stream, nt - 1)) % nt : 0;
    tilt.factor = sqrt(ladder->variances[ssk_stream_below(&stream, ladder->count)]);
    link->mode->track.tilt = &tilt;
    const ssk_status status = ssk_link_receive(link, reception, outcome, error);
    *weight = status == SSK_OK && outcome->bit_errors ? weight_of(link, ladder) : 0;
    link->mode->track.tilt = NULL;
    return status;
}
