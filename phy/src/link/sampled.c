/* The waveform fidelity: builds what each antenna receives, sample by sample, and demodulates it.
 */
#include "link/state.h"

#include "pulses/set.h"
#include "purpose.h"

#include <math.h>

/* An interferer's amplitude over the wanted frame's. More would overflow, and change nothing. */
#define LOUDEST 1e7

/* A signal's pulses, on the receiver's grid of samples. */
typedef struct placement {
    const ssk_sample *taps;
    size_t count;   /* Taps of each pulse. */
    int64_t offset; /* The sample that the signal starts in. */
    float amplitude;
} placement;

ssk_status ssk_sampled_prepare(ssk_link *link, ssk_mode *mode, size_t length, size_t symbols,
                               ssk_error *error)
{
    length = link->config.samples_per_symbol ? link->config.samples_per_symbol : length;
    if (mode->modem.length != length) {
        SSK_TRY(ssk_modem_init(&mode->modem, &mode->format, length, link->config.nr, error));
    }
    if (symbols > SSK_MAX_SAMPLES / length / link->config.nr) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "a frame of %zu symbols of %zu samples on %zu antennas is above the limit of "
            "%zu samples; use the fidelity symbol, or smaller frames",
            symbols, length, link->config.nr, SSK_MAX_SAMPLES);
    }
    return SSK_OK;
}

static void draw_noise(ssk_link *link, size_t length)
{
    const ssk_samples samples = link->samples;
    const size_t total = 2 * samples.antennas * samples.length;
    ssk_bulk_normals(ssk_link_bulk(link), &samples.values->re, ssk_divide_up(total, 32) * 32);
    for (size_t from = 0, to = 0; from < link->layout.symbols; from = to) {
        to = ssk_noise_steady_until(&link->noise, from, link->layout.symbols, 1);
        ssk_link_set_deviations(link, from, to);
        for (size_t r = 0; r < samples.antennas; r++) {
            const float deviation = link->deviations[2 * r];
            ssk_sample *antenna = samples.values + r * samples.length;
            for (size_t i = from * length; i < to * length; i++) {
                antenna[i] = (ssk_sample){antenna[i].re * deviation, antenna[i].im * deviation};
            }
        }
    }
}

/* Every receiver of a frame meets the same words. */
static ssk_status draw_words(ssk_link *link, const ssk_shape *shape, const ssk_signal *signal,
                             size_t count, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(link->words, link->word_capacity, count, error));
    ssk_stream stream = ssk_stream_open(
        link->reception->seed, (ssk_key){SSK_PURPOSE_DATA, signal->sender, 0, signal->id, 0});
    for (size_t i = 0; i < count; i++) {
        link->words[i] = (uint32_t)(ssk_stream_next(&stream) >> (64 - shape->bits));
    }
    return SSK_OK;
}

static void add_term(ssk_link *link, const ssk_track *track, const placement *place,
                     const ssk_term *term, size_t symbol)
{
    const ssk_samples samples = link->samples;
    const int64_t start = place->offset + (int64_t)(symbol * link->mode->modem.length);
    const int64_t from = SSK_MAX(start, 0);
    const int64_t to = SSK_MIN(start + (int64_t)place->count, (int64_t)samples.length);
    const size_t nt = track->channel.nt;
    const float time = (float)(symbol - track->start);
    for (size_t r = 0; r < samples.antennas && from < to; r++) {
        const size_t at = 2 * r * nt + term->antenna;
        const float re = track->h[at] + (track->slope ? time * track->slope[at] : 0);
        const float im = track->h[at + nt] + (track->slope ? time * track->slope[at + nt] : 0);
        const ssk_sample gain = {place->amplitude * (re * term->re - im * term->im),
                                 place->amplitude * (re * term->im + im * term->re)};
        ssk_add_pulse(place->taps + term->pulse * place->count + (from - start),
                      (size_t)(to - from), gain, samples.values + r * samples.length + from);
    }
}

static ssk_status add_signal(ssk_link *link, ssk_mode *mode, const ssk_signal *signal,
                             const ssk_layout *layout, const placement *place, ssk_error *error)
{
    SSK_TRY(draw_words(link, &mode->shape, signal, layout->data / mode->shape.span, error));
    SSK_TRY(ssk_track_follow(&mode->track, link->reception, signal, layout, error));
    const size_t last =
        (size_t)fmin(ceil(link->noise.length - signal->start), (double)layout->symbols);
    for (size_t symbol = (size_t)fmax(0, -signal->start); symbol < last; symbol++) {
        ssk_term terms[SSK_MAX_TERMS];
        const size_t count =
            ssk_frame_terms(&mode->format, &mode->shape, layout, link->words, symbol, terms);
        ssk_track_seek(&mode->track, symbol);
        for (size_t i = 0; i < count; i++) {
            add_term(link, &mode->track, place, &terms[i], symbol);
        }
    }
    return SSK_OK;
}

static ssk_status add_interferer(ssk_link *link, const ssk_signal *signal, ssk_error *error)
{
    ssk_mode *mode = NULL;
    SSK_TRY(ssk_mode_find(&link->modes, &link->config, signal->format, &mode, error));
    const ssk_layout layout = ssk_shape_layout(&mode->shape, signal->format, signal->bytes);
    if (signal->start >= link->noise.length || signal->start <= -(double)layout.symbols) {
        return SSK_OK;
    }
    const size_t length = link->mode->modem.length;
    const size_t taps = mode->shape.pulses * (length + 1);
    SSK_TRY(ssk_mode_need_pulses(mode, error));
    SSK_TRY(SSK_RESERVE(link->late_values, link->late_value_capacity, taps, error));
    SSK_TRY(SSK_RESERVE(link->late_taps, link->late_tap_capacity, taps, error));
    const double start = signal->start * (double)length;
    ssk_pulses_sample_late(mode->pulses, length, start - floor(start), link->late_values);
    for (size_t i = 0; i < taps; i++) {
        link->late_taps[i].re = link->late_taps[i].im = (float)link->late_values[i];
    }
    const double amplitude = fmin(sqrt(signal->snr_lin / link->reception->frame.snr_lin), LOUDEST);
    const placement place = {link->late_taps, length + 1, (int64_t)floor(start), (float)amplitude};
    return add_signal(link, mode, signal, &layout, &place, error);
}

static void demodulate(ssk_link *link)
{
    ssk_mode *mode = link->mode;
    size_t word = 0;
    for (size_t index = 0; index < link->layout.blocks; index++) {
        const ssk_block block = ssk_block_at(&link->layout, index);
        const float *estimate = NULL;
        if (ssk_format_estimates(&mode->format)) {
            ssk_modem_estimate(&mode->modem, link->samples, block);
            estimate = mode->modem.estimate;
        }
        for (size_t symbol = block.data; symbol < block.end; symbol += mode->shape.span, word++) {
            if (!estimate) {
                ssk_track_seek(&mode->track, symbol);
            }
            const uint32_t decided = ssk_modem_decide(&mode->modem, link->samples, symbol,
                                                      ssk_link_belief(link, estimate, symbol));
            ssk_tally_word(&link->tally, &mode->shape, word, link->words[word], decided);
            if (ssk_tally_done(&link->tally)) {
                return;
            }
        }
    }
}

ssk_status ssk_receive_sampled(ssk_link *link, ssk_error *error)
{
    const ssk_reception *reception = link->reception;
    const ssk_modem *modem = &link->mode->modem;
    size_t enough = ssk_default_samples_per_symbol(reception->frame.format);
    for (size_t i = 0; i < reception->interferer_count; i++) {
        const ssk_format *format = reception->interferers[i].format;
        enough = format ? SSK_MAX(enough, ssk_default_samples_per_symbol(format)) : enough;
    }
    SSK_TRY(ssk_sampled_prepare(link, link->mode, enough, link->layout.symbols, error));
    SSK_TRY(ssk_link_divide_room(link, error));
    const size_t length = link->layout.symbols * modem->length;
    SSK_TRY(SSK_RESERVE(link->samples.values, link->sample_capacity, link->config.nr * length + 16,
                        error));
    link->samples.antennas = link->config.nr;
    link->samples.length = length;

    draw_noise(link, modem->length);
    for (size_t i = 0; i < reception->interferer_count; i++) {
        if (reception->interferers[i].format) {
            SSK_TRY(add_interferer(link, &reception->interferers[i], error));
        }
    }
    /* Last, so that its words and its track are at hand. */
    const placement place = {modem->taps, modem->length, 0, 1};
    SSK_TRY(add_signal(link, link->mode, &reception->frame, &link->layout, &place, error));
    demodulate(link);
    return SSK_OK;
}
