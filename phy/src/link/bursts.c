/* Interferers as bursts of Gaussian noise. */
#include "link/state.h"

#include <math.h>

ssk_status ssk_bursts_add_even(ssk_link *link, double from, double to, double power,
                               ssk_error *error)
{
    double *powers = NULL;
    SSK_TRY(ssk_noise_add(&link->noise, from, to, &powers, error));
    for (size_t r = 0; r < link->noise.nr; r++) {
        powers[r] = power;
    }
    return SSK_OK;
}

/* Each antenna gets the mean over the interferer's antennas, at the middle of the burst. */
static ssk_status add_faded_burst(ssk_link *link, const ssk_track *track, size_t from, size_t to,
                                  double power, ssk_error *error)
{
    double *powers = NULL;
    SSK_TRY(ssk_noise_add(&link->noise, track->signal->start + (double)from,
                          track->signal->start + (double)to, &powers, error));
    const size_t nt = track->channel.nt;
    const float offset = (float)(from + to - 1) / 2 - (float)track->start;
    for (size_t r = 0; r < link->noise.nr; r++) {
        float sum = 0;
        for (size_t i = 2 * r * nt; i < 2 * (r + 1) * nt; i++) {
            const float gain = track->h[i] + (track->slope ? offset * track->slope[i] : 0);
            sum += gain * gain;
        }
        powers[r] = power * sum / (double)nt;
    }
    return SSK_OK;
}

/* Cuts a frame wherever its power changes: with its channel, and around pilots of another energy.
 */
ssk_status ssk_bursts_add_frame(ssk_link *link, ssk_mode *mode, const ssk_signal *signal,
                                const ssk_layout *layout, double power, ssk_error *error)
{
    const bool faded = link->config.fidelity != SSK_FIDELITY_ABEP;
    if (faded) {
        SSK_TRY(ssk_track_follow(&mode->track, link->reception, signal, layout, error));
    }
    const size_t last =
        (size_t)fmin(ceil(link->noise.length - signal->start), (double)layout->symbols);
    for (size_t from = (size_t)fmax(0, -signal->start), to = 0; from < last; from = to) {
        double level = power;
        to = layout->symbols;
        if (mode->format.pilot_ratio != 1) {
            const ssk_block block = ssk_block_at(layout, ssk_block_of(layout, from));
            const size_t before_data = from < block.pilots ? block.pilots : block.data;
            to = from < block.data ? before_data : block.end;
            level *= from >= block.pilots && from < block.data ? mode->format.pilot_ratio : 1;
        }
        if (faded) {
            ssk_track_seek(&mode->track, from);
            to = SSK_MIN(to, mode->track.end);
        }
        SSK_TRY(faded ? add_faded_burst(link, &mode->track, from, to, level, error)
                      : ssk_bursts_add_even(link, signal->start + (double)from,
                                            signal->start + (double)to, level, error));
    }
    return SSK_OK;
}
