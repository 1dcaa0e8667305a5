#include "interference/gaussian.h"

#include <math.h>

/* Receive antenna r gets the mean power times the mean of |g_rt|^2 over the interferer's antennas
 * t. Its channel G is taken at the middle of the burst, which runs between two of its own symbols.
 */
static void fade_burst(const ssk_channel_segment *g, size_t from, size_t to, double *powers)
{
    const size_t nt = g->antennas;
    const float offset = (float)(from + to - 1) / 2 - (float)g->start;
    for (size_t r = 0; r < g->rows / 2; r++) {
        float sum = 0;
        for (size_t i = 2 * r * nt; i < 2 * (r + 1) * nt; i++) {
            const float gain = g->slope ? g->h[i] + offset * g->slope[i] : g->h[i];
            sum += gain * gain;
        }
        powers[r] = powers[r] * sum / (double)nt;
    }
}

/* Where the energy of a frame's symbols next changes after `symbol`, and what it is until then. */
static size_t steady_energy_until(const ssk_transmission *frame, size_t symbol, double *energy)
{
    const double pilot_ratio = frame->prepared->format.pilot_ratio;
    *energy = 1;
    if (pilot_ratio == 1) {
        return frame->layout.symbols;
    }
    const ssk_block block = ssk_block_at(&frame->layout, ssk_block_of(&frame->layout, symbol));
    if (symbol < block.pilots) {
        return block.pilots;
    }
    if (symbol < block.data) {
        *energy = pilot_ratio;
        return block.data;
    }
    return block.end;
}

/* Cuts a frame wherever its power changes. Without a channel process, it does not fade. */
static ssk_status add_frame(ssk_noise *noise, const ssk_interferer *interferer,
                            ssk_channel_process *process, ssk_error *error)
{
    const ssk_transmission *frame = &interferer->transmission;
    const double start = frame->signal->start;
    const size_t last = (size_t)fmin(ceil(noise->length - start), (double)frame->layout.symbols);
    for (size_t from = (size_t)fmax(0, -start), to = 0; from < last; from = to) {
        double energy = 1;
        to = steady_energy_until(frame, from, &energy);
        const ssk_channel_segment *g = process ? ssk_channel_process_seek(process, from) : NULL;
        to = g ? SSK_MIN(to, g->end) : to;
        SSK_TRY(ssk_noise_add(noise, start + (double)from, start + (double)to,
                              interferer->inr_lin * energy, error));
        if (g) {
            fade_burst(g, from, to, ssk_noise_last_powers(noise));
        }
    }
    return SSK_OK;
}

ssk_status ssk_gaussian_add_unfaded(ssk_noise *noise, const ssk_interferer *interferer,
                                    ssk_error *error)
{
    const ssk_transmission *transmission = &interferer->transmission;
    if (transmission->prepared) {
        return add_frame(noise, interferer, NULL, error);
    }
    return ssk_noise_add(noise, transmission->signal->start, ssk_transmission_end(transmission),
                         interferer->inr_lin, error);
}

ssk_status ssk_gaussian_add_faded(ssk_noise *noise, const ssk_interferer *interferer,
                                  const ssk_reception *reception, ssk_error *error)
{
    SSK_TRY(ssk_transmission_follow(&interferer->transmission, reception, error));
    return add_frame(noise, interferer, &interferer->transmission.prepared->channel, error);
}
