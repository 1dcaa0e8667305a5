#include "fidelity/pilots.h"

#include "combine.h"
#include "interference/contamination.h"

#include <math.h>
#include <string.h>

static bool noise_is_steady(const ssk_noise *noise, const ssk_block *block)
{
    return noise->has_one_level ||
           noise->edges[ssk_noise_step(noise, (double)block->pilots) + 1] >= (double)block->data;
}

/* Turns the burst's standard normals n into y = sqrt(pilot_ratio) H + deviation n, pilot by pilot.
 */
static void receive_each_pilot(ssk_chain *chain, const ssk_block *block, float amplitude)
{
    const ssk_pilot_burst *burst = &chain->demodulator.estimator.burst;
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    size_t symbol = block->pilots;
    for (size_t t = 0; t < scheme->antennas; t++) {
        for (size_t p = 0; p < burst->format->pilots; p++, symbol++) {
            const ssk_channel_segment *channel =
                ssk_channel_process_seek(&chain->wanted.prepared->channel, symbol);
            const float offset = (float)(symbol - channel->start);
            float *y = burst->y + p * burst->stride;
            ssk_noise_set_deviations(&chain->noise, symbol, symbol + 1);
            for (size_t row = 0, i = t; row < scheme->rows; row++, i += scheme->antennas) {
                const float drift = channel->slope ? offset * channel->slope[i] : 0;
                y[i] = amplitude * (channel->h[i] + drift) + chain->noise.deviations[row] * y[i];
            }
        }
    }
}

/* The same, a row at a time, where the noise is steady and one segment holds the burst. */
static void receive_steady_pilots(ssk_chain *chain, const ssk_block *block, float amplitude,
                                  const ssk_channel_segment *channel)
{
    const ssk_pilot_burst *burst = &chain->demodulator.estimator.burst;
    const size_t nt = channel->antennas;
    const size_t rows_at_one_level = chain->noise.has_one_level ? channel->rows : 1;
    ssk_noise_set_deviations(&chain->noise, block->pilots, block->data);
    for (size_t p = 0; p < burst->format->pilots; p++) {
        const float *h =
            ssk_channel_in_turns(channel, (double)(block->pilots + p), burst->format->pilots,
                                 chain->demodulator.estimator.scratch);
        for (size_t row = 0; row < channel->rows; row += rows_at_one_level) {
            float *y = burst->y + p * burst->stride + row * nt;
            ssk_combine(chain->simd, y, amplitude, h + row * nt, chain->noise.deviations[row], y,
                        rows_at_one_level * nt);
        }
    }
}

/* Adds the interference on `count` pilots of antenna t, from its pilot p on. They are the frame's
 * symbols from `symbol` on, and start at `entry` of the lines. */
static void contaminate(ssk_chain *chain, size_t t, size_t p, size_t count, size_t symbol,
                        size_t entry)
{
    const ssk_pilot_burst burst = chain->demodulator.estimator.burst;
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    const size_t stride = chain->pilot_lines.terms.stride;
    const float *re = chain->pilot_lines.outputs +
                      ssk_pulse_of_antenna(scheme, t) * scheme->rows * stride + entry;
    for (size_t row = 0; row < scheme->rows; row += 2, re += 2 * stride) {
        float *y = burst.y + p * burst.stride + row * burst.antennas + t;
        for (size_t i = 0; i < count; i++, y += burst.stride) {
            ssk_sample value = {re[i], re[stride + i]};
            if (burst.format->pilot_sequence != SSK_PILOTS_SHARED) {
                const ssk_sample pilot = ssk_pilot_at(burst.format, &chain->wanted_key, symbol + i);
                ssk_pilot_demodulate(pilot, &value.re, &value.im);
            }
            y[0] += value.re;
            y[burst.antennas] += value.im;
        }
    }
}

/* Pilot contamination. The receiver takes its own pilot sequence off the interference as well. */
static void add_interference(ssk_chain *chain, const ssk_block *block)
{
    ssk_interference_lines *lines = &chain->pilot_lines;
    const size_t pilots = chain->wanted.prepared->format.pilots;
    size_t t = 0;
    size_t p = 0;
    for (size_t from = block->pilots; from < block->data; from += lines->most) {
        const size_t symbols = SSK_MIN(block->data - from, lines->most);
        ssk_interference_lines_compute(lines, &chain->exact, from, symbols);
        for (size_t entry = 0; entry < symbols;) {
            const size_t count = SSK_MIN(pilots - p, symbols - entry);
            contaminate(chain, t, p, count, from + entry, entry);
            entry += count;
            p += count;
            if (p == pilots) {
                p = 0;
                t++;
            }
        }
    }
}

void ssk_pilots_simulate(ssk_chain *chain, const ssk_block *block)
{
    const ssk_pilot_burst *burst = &chain->demodulator.estimator.burst;
    const float amplitude = (float)sqrt(burst->format->pilot_ratio);
    ssk_bulk_normals(ssk_noise_bulk(&chain->noise), burst->y,
                     burst->format->pilots * burst->stride);
    const ssk_channel_segment *channel =
        ssk_channel_process_seek(&chain->wanted.prepared->channel, block->pilots);
    if ((!channel->slope || channel->end >= block->data) && noise_is_steady(&chain->noise, block)) {
        receive_steady_pilots(chain, block, amplitude, channel);
    } else {
        receive_each_pilot(chain, block, amplitude);
    }
    if (ssk_exact_reaches(&chain->exact, block->pilots, block->data)) {
        add_interference(chain, block);
    }
}

/* Each antenna's mean channel while its pilots last. It is written to h_hat if the channel moves.
 */
static const float *mean_channel(ssk_chain *chain, const ssk_block *block)
{
    ssk_channel_process *process = &chain->wanted.prepared->channel;
    const ssk_channel_segment *channel = ssk_channel_process_seek(process, block->pilots);
    const size_t size = chain->demodulator.estimator.burst.size;
    const size_t pilots = chain->wanted.prepared->format.pilots;
    float *mean = chain->demodulator.estimator.h_hat;
    if (!channel->slope || channel->end >= block->data) {
        const double middle = (double)block->pilots + (double)(pilots - 1) / 2;
        return ssk_channel_in_turns(channel, middle, pilots, mean);
    }
    memset(mean, 0, size * sizeof *mean);
    for (size_t from = block->pilots, to = 0; from < block->data; from = to) {
        const size_t t = (from - block->pilots) / pilots;
        channel = ssk_channel_process_seek(process, from);
        to = SSK_MIN(block->pilots + (t + 1) * pilots, channel->end);
        const float offset = (float)(from - channel->start) + (float)(to - from - 1) / 2;
        const float share = (float)(to - from) / (float)pilots;
        for (size_t i = t; i < size; i += channel->antennas) {
            mean[i] += share * (channel->h[i] + offset * channel->slope[i]);
        }
    }
    return mean;
}

/* The paper's (1), with the noise that each antenna's pilots meet. */
static void draw_estimate_in_noise(ssk_chain *chain, const ssk_block *block)
{
    ssk_estimator_stage *estimator = &chain->demodulator.estimator;
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    const size_t nt = scheme->antennas;
    const size_t pilots = estimator->burst.format->pilots;
    const float error_deviation = estimator->error_deviation;

    const float *mean = mean_channel(chain, block);
    const float *normals = chain->wanted.prepared->channel.spare_normals;
    if (!normals) {
        ssk_bulk_normals(ssk_noise_bulk(&chain->noise), estimator->burst.y,
                         estimator->burst.stride);
        normals = estimator->burst.y;
    }
    if (chain->noise.has_one_level) {
        ssk_combine(chain->simd, estimator->h_hat, 1, mean,
                    error_deviation * chain->noise.deviations[0], normals, estimator->burst.size);
        return;
    }
    const size_t antennas_at_one_level = noise_is_steady(&chain->noise, block) ? nt : 1;
    for (size_t t = 0; t < nt; t += antennas_at_one_level) {
        const size_t from = block->pilots + t * pilots;
        ssk_noise_set_deviations(&chain->noise, from, from + pilots);
        for (size_t row = 0, i = t; row < scheme->rows; row++, i += nt) {
            ssk_combine(chain->simd, estimator->h_hat + i, 1, mean + i,
                        error_deviation * chain->noise.deviations[row], normals + i,
                        antennas_at_one_level);
        }
    }
}

void ssk_pilots_draw_estimate(ssk_chain *chain, const ssk_block *block)
{
    ssk_estimator_stage *estimator = &chain->demodulator.estimator;
    draw_estimate_in_noise(chain, block);
    if (!ssk_exact_reaches(&chain->exact, block->pilots, block->data)) {
        return;
    }
    /* The estimator is linear, so what it makes of the interference alone adds to that. Many pilots
     * at few antennas go quickest through the vector lines. */
    if (block->data - block->pilots > SSK_GROUP / 2 && chain->config.nr <= 4) {
        const ssk_pilot_burst *burst = &estimator->burst;
        memset(burst->y, 0, burst->format->pilots * burst->stride * sizeof *burst->y);
        add_interference(chain, block);
        estimator->ops->estimate(estimator, estimator->scratch);
        ssk_combine(chain->simd, estimator->h_hat, 1, estimator->h_hat, 1, estimator->scratch,
                    burst->size);
    } else {
        ssk_contamination_add(&chain->exact, &chain->wanted_key, block, chain->simd,
                              estimator->scratch, estimator->h_hat);
    }
}
