/* The vector form of ssk_term_receive, with one word in each lane. */
#ifndef SSK_TERM_LANES_H
#define SSK_TERM_LANES_H

#include "detector/soft_lanes.h"
#include "mapper/codebook_lanes.h"

static inline floats path_gain(const ssk_batch *batch, size_t row, uints antenna, floats time)
{
    const size_t nt = batch->scheme->antennas;
    const floats gain = look_up(batch->h + row * nt, nt, antenna);
    return batch->slope ? gain + time * look_up(batch->slope + row * nt, nt, antenna) : gain;
}

/* Adds H times one term of each lane's symbol to that symbol's outputs. */
static ALWAYS_INLINE void add_term(const ssk_batch *batch, term_lanes x, floats time, float *y)
{
    const size_t rows = batch->scheme->rows;
    const size_t pulses = batch->scheme->pulses;
    for (size_t row = 0; row < rows; row += 2) {
        const floats h_re = path_gain(batch, row, x.antenna, time);
        const floats h_im = path_gain(batch, row + 1, x.antenna, time);
        const floats parts[2] = {h_re * x.re - h_im * x.im, h_re * x.im + h_im * x.re};
        for (uint32_t p = 0; p < pulses; p++) {
            for (size_t part = 0; part < 2; part++) {
                float *output = y + (p * rows + row + part) * SSK_GROUP;
                store_floats(output,
                             load_floats(output) +
                                 (pulses > 1 ? choose_floats(x.pulse == p, parts[part], splat(0))
                                             : parts[part]));
            }
        }
    }
}

#endif
