/* The waveform fidelity: builds what each antenna receives, sample by sample. */
#include "link/state.h"

#include "pulses/set.h"
#include "purpose.h"
#include "waveform/modem.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* An interferer's amplitude over the wanted frame's. More would overflow, and change nothing. */
#define LOUDEST 1e7

static const ssk_waveform_kernels *const kernels[] = {
    &ssk_waveform_kernels_scalar,
#if SSK_X86_KERNELS
    &ssk_waveform_kernels_avx2,
    &ssk_waveform_kernels_avx512,
#endif
};

/* A signal on the receiver's grid. It starts `sample` samples into `symbol`. */
typedef struct placement {
    const ssk_signal *signal;
    ssk_mode *mode;
    ssk_layout layout;
    const float *taps;
    bool late; /* It has a tap more, and so reaches into the next symbol. */
    int64_t symbol;
    size_t sample;
    float amplitude;
} placement;

void ssk_sampled_free(ssk_sampled *sampled)
{
    free(sampled->room);
    free(sampled->words);
    free(sampled->values);
    free(sampled->late_taps);
    free(sampled->in_order.values);
}

static ssk_status store_taps(const double *values, size_t pulses, size_t length, float **taps,
                             size_t *capacity, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(*taps, *capacity, pulses * length + SSK_CHANNEL_PADDING, error));
    for (size_t n = 0; n < length; n++) {
        for (size_t k = 0; k < pulses; k++) {
            (*taps)[n * pulses + k] = (float)values[k * length + n];
        }
    }
    return SSK_OK;
}

ssk_status ssk_sampled_prepare(ssk_link *link, size_t length, ssk_error *error)
{
    ssk_mode *mode = link->mode;
    ssk_sampled *own = &link->sampled;
    length = link->config.samples_per_symbol ? link->config.samples_per_symbol : length;
    SSK_TRY(ssk_check_sampling(length, link->config.nr, error));
    if (link->layout.symbols > SSK_MAX_SAMPLES / length / link->config.nr) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "a frame of %zu symbols of %zu samples on %zu antennas is above the limit of "
            "%zu samples; use the fidelity symbol, or smaller frames",
            link->layout.symbols, length, link->config.nr, SSK_MAX_SAMPLES);
    }
    if (mode->tap_count != length) {
        SSK_TRY(ssk_mode_need_pulses(mode, error));
        SSK_TRY(SSK_RESERVE(own->values, own->value_capacity, mode->shape.pulses * length, error));
        SSK_TRY(ssk_pulses_sample(mode->pulses, length, own->values, error));
        SSK_TRY(store_taps(own->values, mode->shape.pulses, length, &mode->taps,
                           &mode->tap_capacity, error));
        mode->tap_count = length;
    }
    return SSK_OK;
}

static ssk_status divide_room(ssk_link *link, ssk_error *error)
{
    ssk_sampled *own = &link->sampled;
    const size_t rows = link->mode->shape.rows;
    own->kernels = kernels[link->simd];
    own->groups = ssk_divide_up(link->layout.symbols, SSK_GROUP);
    const size_t stride = (own->groups + 3) * SSK_GROUP;
    const size_t samples = own->groups * SSK_GROUP * link->mode->tap_count * rows;
    SSK_TRY(SSK_RESERVE(own->room, own->room_capacity,
                        SSK_GROUP + samples + (4 + rows + rows * link->mode->shape.pulses) * stride,
                        error));
    own->canvas = (ssk_canvas){ssk_align_floats(own->room), link->mode->tap_count, rows, stride};
    float *lines = own->canvas.samples + samples;
    own->terms = (ssk_terms){(uint32_t *)lines, (uint32_t *)lines + stride, lines + 2 * stride,
                             lines + 3 * stride};
    own->gains = lines + 4 * stride;
    own->outputs = own->gains + rows * stride;

    /* Its pages cost nothing until they are written. */
    const size_t length = link->layout.symbols * link->mode->tap_count;
    if (own->in_order_capacity < link->config.nr * length) {
        free(own->in_order.values);
        own->in_order.values = malloc(link->config.nr * length * sizeof(ssk_sample));
        own->in_order_capacity = own->in_order.values ? link->config.nr * length : 0;
    }
    own->in_order.antennas = link->config.nr;
    own->in_order.length = own->in_order.values ? length : 0;
    return own->in_order.values ? SSK_OK : SSK_FAIL_MEMORY(error);
}

static void draw_noise(ssk_link *link)
{
    ssk_sampled *own = &link->sampled;
    const ssk_canvas *canvas = &own->canvas;
    for (size_t from = 0, to = 0; from < link->layout.symbols; from = to) {
        to = ssk_noise_steady_until(&link->noise, from, link->layout.symbols, 1);
        ssk_link_set_deviations(link, from, to);
        for (size_t row = 0; row < canvas->rows; row++) {
            const float deviation = link->deviations[row];
            for (size_t symbol = from; symbol < to + SSK_GROUP; symbol++) {
                own->gains[row * canvas->stride + symbol] = deviation;
            }
        }
    }
    /* A group at a time, while it is in the cache. */
    const size_t size = SSK_GROUP * canvas->length * canvas->rows;
    for (size_t group = 0; group < own->groups; group++) {
        ssk_bulk_normals(&link->bulk, canvas->samples + group * size, size);
        own->kernels->scale(canvas, &(ssk_window){group, group + 1, 0, canvas->length}, own->gains);
    }
}

/* Every receiver of a frame meets the same words. */
static ssk_status draw_words(ssk_link *link, const placement *place, ssk_error *error)
{
    ssk_sampled *own = &link->sampled;
    const ssk_shape *shape = &place->mode->shape;
    const size_t count = ssk_divide_up(place->layout.data / shape->span, SSK_GROUP) * SSK_GROUP;
    SSK_TRY(SSK_RESERVE(own->words, own->word_capacity, count, error));
    ssk_stream stream =
        ssk_stream_open(link->reception->seed, (ssk_key){SSK_PURPOSE_DATA, place->signal->sender, 0,
                                                         place->signal->id, 0});
    ssk_bulk bulk;
    ssk_bulk_seed(&bulk, &stream, link->simd);
    ssk_bulk_words(&bulk, (1U << shape->bits) - 1, own->words, count);
    return SSK_OK;
}

/* Lists one term of each of the signal's symbols from `first` to `end`, from entry `at` of the
 * lines on. Returns the most terms that a symbol has. */
static size_t list_terms(ssk_sampled *own, const placement *place, size_t layer, size_t first,
                         size_t end, size_t at)
{
    const ssk_terms lines = own->terms;
    const ssk_mode *mode = place->mode;
    size_t most = 0;
    memset(lines.antennas, 0, 4 * own->canvas.stride * sizeof(float));
    for (size_t symbol = first; symbol < end;) {
        const ssk_block block = ssk_block_at(&place->layout, ssk_block_of(&place->layout, symbol));
        for (; symbol < SSK_MIN(end, block.end); symbol++, at++) {
            ssk_term terms[SSK_MAX_TERMS];
            const size_t count =
                ssk_frame_terms(&mode->format, &mode->shape, &block, own->words, symbol, terms);
            most = SSK_MAX(most, count);
            if (layer < count) {
                lines.antennas[at] = terms[layer].antenna;
                lines.pulses[at] = terms[layer].pulse;
                lines.re[at] = place->amplitude * terms[layer].re;
                lines.im[at] = place->amplitude * terms[layer].im;
            }
        }
    }
    return most;
}

static ssk_status add_signal(ssk_link *link, const placement *place, ssk_error *error)
{
    ssk_sampled *own = &link->sampled;
    const ssk_canvas *canvas = &own->canvas;
    ssk_track *track = &place->mode->track;
    SSK_TRY(draw_words(link, place, error));
    SSK_TRY(ssk_track_follow(track, link->reception, place->signal, &place->layout, error));
    const size_t first = (size_t)SSK_MAX(0, -1 - place->symbol);
    const size_t end = (size_t)SSK_MIN((int64_t)link->layout.symbols - place->symbol,
                                       (int64_t)place->layout.symbols);
    const size_t at = (size_t)(place->symbol + (int64_t)(first + SSK_GROUP));
    const size_t pulses = place->mode->shape.pulses;
    const ssk_window head = {SSK_MAX(at / SSK_GROUP, 1) - 1,
                             SSK_MIN((at + end - first) / SSK_GROUP, own->groups), place->sample,
                             canvas->length};
    const ssk_window tail = {head.first_group, head.end_group, 0,
                             place->late ? place->sample + 1 : 0};
    for (size_t layer = 0, layers = 1; layer < layers; layer++) {
        layers = list_terms(own, place, layer, first, end, at);
        memset(own->gains, 0, canvas->rows * canvas->stride * sizeof *own->gains);
        for (size_t from = first; from < end; from = track->end) {
            ssk_track_seek(track, from);
            const ssk_passage passage = {track->h,          track->slope,
                                         track->channel.nt, (float)(from - track->start),
                                         at + from - first, at + SSK_MIN(track->end, end) - first};
            own->kernels->fade(canvas, &passage, &own->terms, own->gains);
        }
        own->kernels->add(canvas, &head, (ssk_taps){place->taps, pulses},
                          own->terms.pulses + SSK_GROUP, own->gains + SSK_GROUP);
        if (place->late) {
            own->kernels->add(
                canvas, &tail,
                (ssk_taps){place->taps + (canvas->length - place->sample) * pulses, pulses},
                own->terms.pulses + SSK_GROUP - 1, own->gains + SSK_GROUP - 1);
        }
    }
    return SSK_OK;
}

static ssk_status add_interferer(ssk_link *link, const ssk_signal *signal, ssk_error *error)
{
    ssk_sampled *own = &link->sampled;
    placement place = {.signal = signal, .late = true};
    SSK_TRY(ssk_mode_find(&link->modes, &link->config, signal->format, &place.mode, error));
    place.layout = ssk_shape_layout(&place.mode->shape, signal->format, signal->bytes);
    if (signal->start >= link->noise.length || signal->start <= -(double)place.layout.symbols) {
        return SSK_OK;
    }
    const size_t length = own->canvas.length;
    const size_t pulses = place.mode->shape.pulses;
    const double into = (signal->start - floor(signal->start)) * (double)length;
    place.symbol = (int64_t)floor(signal->start);
    place.sample = SSK_MIN((size_t)into, length - 1);
    place.amplitude = (float)fmin(sqrt(signal->snr_lin / link->reception->frame.snr_lin), LOUDEST);
    SSK_TRY(ssk_mode_need_pulses(place.mode, error));
    SSK_TRY(SSK_RESERVE(own->values, own->value_capacity, pulses * (length + 1), error));
    ssk_pulses_sample_late(place.mode->pulses, length, into - (double)place.sample, own->values);
    SSK_TRY(
        store_taps(own->values, pulses, length + 1, &own->late_taps, &own->late_capacity, error));
    place.taps = own->late_taps;
    return add_signal(link, &place, error);
}

ssk_status ssk_receive_sampled(ssk_link *link, ssk_error *error)
{
    const ssk_reception *reception = link->reception;
    size_t enough = ssk_default_samples_per_symbol(reception->frame.format);
    for (size_t i = 0; i < reception->interferer_count; i++) {
        const ssk_format *format = reception->interferers[i].format;
        enough = format ? SSK_MAX(enough, ssk_default_samples_per_symbol(format)) : enough;
    }
    SSK_TRY(ssk_sampled_prepare(link, enough, error));
    SSK_TRY(divide_room(link, error));
    draw_noise(link);
    for (size_t i = 0; i < reception->interferer_count; i++) {
        SSK_TRY(reception->interferers[i].format
                    ? add_interferer(link, &reception->interferers[i], error)
                    : SSK_OK);
    }
    /* Last, so that its words and its track are at hand. */
    const placement place = {.signal = &reception->frame,
                             .mode = link->mode,
                             .layout = link->layout,
                             .taps = link->mode->taps,
                             .amplitude = 1};
    SSK_TRY(add_signal(link, &place, error));
    ssk_sampled_demodulate(link);
    return SSK_OK;
}

ssk_samples ssk_link_samples(ssk_link *link)
{
    const ssk_canvas *canvas = &link->sampled.canvas;
    const ssk_samples out = link->sampled.in_order;
    for (size_t i = 0; i < out.length; i++) {
        const size_t lane = i / canvas->length % SSK_GROUP;
        const size_t n = i % canvas->length;
        const float *at =
            canvas->samples + (i - n - lane * canvas->length + n * SSK_GROUP) * canvas->rows + lane;
        for (size_t r = 0; r < out.antennas; r++) {
            out.values[r * out.length + i] =
                (ssk_sample){at[2 * r * SSK_GROUP], at[(2 * r + 1) * SSK_GROUP]};
        }
    }
    return out;
}
