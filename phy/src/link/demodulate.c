/* The waveform fidelity's receiver: matched filters, the estimate from the pilots' outputs, and the
 * detector. */
#include "link/state.h"

#include <math.h>
#include <string.h>

static void estimate_channel(ssk_link *link, const ssk_block *block)
{
    const ssk_shape *shape = &link->mode->shape;
    const size_t pilots = link->mode->format.pilots;
    const double scale = 1 / (sqrt(link->mode->format.pilot_ratio) * (double)pilots);
    for (size_t t = 0; t < shape->antennas; t++) {
        for (size_t row = 0; row < shape->rows; row++) {
            const size_t line = t % shape->pulses * shape->rows + row;
            const float *outputs = link->sampled.outputs + line * link->sampled.canvas.stride +
                                   block->pilots + t * pilots;
            double sum = 0;
            for (size_t i = 0; i < pilots; i++) {
                sum += outputs[i];
            }
            link->estimate[row * shape->antennas + t] = (float)(sum * scale);
        }
    }
}

/* Puts the outputs of words where a batch has its noise. A last group runs on into later symbols.
 */
static void gather(ssk_link *link, size_t symbol, size_t words)
{
    const ssk_shape *shape = &link->mode->shape;
    const size_t lines = shape->pulses * shape->rows;
    float *to = link->normals;
    for (size_t first = 0; first < words; first += SSK_GROUP) {
        for (size_t part = 0; part < shape->span; part++) {
            const float *from = link->sampled.outputs + symbol + first * shape->span + part;
            for (size_t line = 0; line < lines;
                 line++, from += link->sampled.canvas.stride, to += SSK_GROUP) {
                if (shape->span == 1) {
                    memcpy(to, from, SSK_GROUP * sizeof *to);
                }
                for (size_t lane = 0; shape->span > 1 && lane < SSK_GROUP; lane++) {
                    to[lane] = from[lane * shape->span];
                }
            }
        }
    }
}

/* The detectors add noise to a channel's signal. Here the outputs are all that: unit noise on no
 * channel. */
static void detect(ssk_link *link, const ssk_stretch *stretch)
{
    const ssk_shape *shape = &link->mode->shape;
    const size_t most = link->batch_words;
    const size_t total = ssk_words_in(shape, stretch->to - stretch->from);
    ssk_batch batch = {.shape = shape,
                       .channel = link->channel,
                       .estimate = stretch->estimate,
                       .deviation = link->deviations};
    for (size_t done = 0; done < total && !ssk_tally_done(&link->tally); done += most) {
        const size_t words = SSK_MIN(total - done, most);
        memset(link->sent + (words - 1) / SSK_GROUP * SSK_GROUP, 0, SSK_GROUP * sizeof *link->sent);
        memcpy(link->sent, link->sampled.words + stretch->word + done, words * sizeof *link->sent);
        gather(link, stretch->from + done * shape->span, words);
        ssk_direct_detect(link, &batch, stretch, done, words);
    }
}

void ssk_sampled_demodulate(ssk_link *link)
{
    ssk_sampled *own = &link->sampled;
    const ssk_shape *shape = &link->mode->shape;
    own->kernels->filter(&own->canvas, &(ssk_window){0, own->groups, 0, own->canvas.length},
                         (ssk_taps){link->mode->taps, shape->pulses}, own->outputs);
    memset(link->channel, 0, shape->rows * shape->antennas * sizeof *link->channel);
    for (size_t row = 0; row < shape->rows; row++) {
        link->deviations[row] = 1;
    }
    ssk_link_walk(link, estimate_channel, detect);
}
