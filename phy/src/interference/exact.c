#include "interference/exact.h"

#include <stdlib.h>
#include <string.h>

void ssk_exact_begin(ssk_exact_interference *exact, const ssk_transmission *wanted)
{
    exact->wanted = wanted;
    exact->scheme = &wanted->prepared->codebook.scheme;
    exact->count = exact->segment_count = exact->value_count = 0;
}

void ssk_exact_free(ssk_exact_interference *exact)
{
    free(exact->frames);
    free(exact->segments);
    free(exact->values);
}

/* Gives the place of so many further values. */
static ssk_status take_values(ssk_exact_interference *exact, size_t count, size_t *place,
                              ssk_error *error)
{
    *place = exact->value_count;
    SSK_TRY(SSK_RESERVE(exact->values, exact->value_capacity, *place + count + SSK_PADDING, error));
    exact->value_count += count;
    return SSK_OK;
}

/* The most that all filters together collect of any one pulse. */
static float most_collected(const float *correlations, size_t filters, size_t sent)
{
    const ssk_channel_segment shape = {.rows = filters, .antennas = sent};
    return sqrtf(ssk_longest_column_squared(&shape, correlations));
}

static ssk_status correlate_pulses(ssk_exact_interference *exact, ssk_interfering_frame *frame,
                                   ssk_cross_correlation *correlation, ssk_error *error)
{
    ssk_prepared_format *ours = exact->wanted->prepared;
    ssk_prepared_format *theirs = frame->transmission->prepared;
    const size_t filters = ours->codebook.scheme.pulses;
    const size_t sent = theirs->codebook.scheme.pulses;
    SSK_TRY(take_values(exact, 2 * filters * sent, &frame->correlations, error));
    float *head = exact->values + frame->correlations;
    ssk_cross_correlation_at(correlation, ssk_transmission_fraction(frame->transmission), head);

    float strongest_symbol = fmaxf(theirs->codebook.symbol_peak, 1);
    if (ssk_format_pilots_sent(&theirs->format) > 0) {
        strongest_symbol = fmaxf(strongest_symbol, (float)sqrt(theirs->format.pilot_ratio));
    }
    frame->gain = strongest_symbol * (most_collected(head, filters, sent) +
                                      most_collected(head + filters * sent, filters, sent));
    return SSK_OK;
}

static float longest_column(const ssk_channel_segment *g)
{
    const float at_start = sqrtf(ssk_longest_column_squared(g, g->h));
    if (!g->slope) {
        return at_start;
    }
    return at_start + (float)(g->end - g->start) * sqrtf(ssk_longest_column_squared(g, g->slope));
}

static ssk_status keep_segment(ssk_exact_interference *exact, const ssk_channel_segment *channel,
                               ssk_sample factor, ssk_error *error)
{
    const size_t size = channel->rows * channel->antennas;
    SSK_TRY(SSK_RESERVE(exact->segments, exact->segment_capacity, exact->segment_count + 1, error));
    ssk_interfering_segment *kept = &exact->segments[exact->segment_count++];
    kept->channel = *channel;
    SSK_TRY(take_values(exact, channel->slope ? 2 * size : size, &kept->place, error));
    float *g = exact->values + kept->place;
    ssk_channel_scale(channel, factor.re, factor.im, channel->h, g);
    kept->longest = -1;
    if (channel->slope) {
        ssk_channel_scale(channel, factor.re, factor.im, channel->slope, g + size);
    }
    return SSK_OK;
}

ssk_status ssk_exact_add(ssk_exact_interference *exact, const ssk_interferer *interferer,
                         const ssk_reception *reception, ssk_error *error)
{
    const ssk_transmission *transmission = &interferer->transmission;
    const ssk_signal *signal = transmission->signal;
    ssk_prepared_format *prepared = transmission->prepared;
    SSK_TRY(SSK_RESERVE(exact->frames, exact->capacity, exact->count + 1, error));
    ssk_interfering_frame *frame = &exact->frames[exact->count];
    const double whole = floor(signal->start);
    const int64_t delay = (int64_t)whole;
    const size_t end = (size_t)(delay + (int64_t)transmission->layout.symbols + 1);
    *frame = (ssk_interfering_frame){
        .transmission = transmission,
        .content = {&prepared->format, &prepared->codebook,
                    ssk_frame_key_of(&reception->seed, signal->sender, signal->id), NULL},
        .delay = delay,
        .has_tail = signal->start > whole,
        .from = (size_t)SSK_MAX(delay, 0),
        .to = SSK_MIN(signal->start > whole ? end : end - 1, exact->wanted->layout.symbols),
        .first_segment = exact->segment_count};
    SSK_TRY(correlate_pulses(exact, frame, interferer->correlation, error));

    const ssk_sample factor = ssk_relative_amplitude(transmission, &frame->content.key, reception);
    SSK_TRY(ssk_transmission_follow(transmission, reception, error));
    const size_t last = ssk_last_reaching(frame, frame->to);
    for (size_t symbol = ssk_first_reaching(frame, frame->from); symbol <= last;) {
        const ssk_channel_segment *channel = ssk_channel_process_seek(&prepared->channel, symbol);
        SSK_TRY(keep_segment(exact, channel, factor, error));
        frame->segment_count++;
        symbol = channel->end;
    }
    exact->count++;
    return SSK_OK;
}

/* The values no longer move. */
void ssk_exact_finish(ssk_exact_interference *exact)
{
    for (size_t i = 0; i < exact->segment_count; i++) {
        ssk_channel_segment *channel = &exact->segments[i].channel;
        channel->h = exact->values + exact->segments[i].place;
        if (channel->slope) {
            channel->slope = channel->h + channel->rows * channel->antennas;
        }
    }
}

ssk_status ssk_exact_begin_image(ssk_exact_interference *image, const ssk_exact_interference *exact,
                                 const ssk_scheme_params *scheme, ssk_error *error)
{
    ssk_exact_begin(image, exact->wanted);
    image->scheme = scheme;
    SSK_TRY(SSK_RESERVE(image->frames, image->capacity, exact->count, error));
    SSK_TRY(SSK_RESERVE(image->segments, image->segment_capacity, exact->segment_count, error));
    return SSK_RESERVE(image->values, image->value_capacity, exact->value_count + SSK_PADDING,
                       error);
}

static void map_segment(ssk_exact_interference *image, const ssk_channel_segment *g,
                        ssk_channel_map *map, void *context)
{
    const size_t size = image->scheme->rows * g->antennas;
    ssk_interfering_segment *mapped = &image->segments[image->segment_count++];
    *mapped = (ssk_interfering_segment){*g, image->value_count, -1};
    mapped->channel.rows = image->scheme->rows;
    mapped->channel.h = image->values + mapped->place;
    mapped->channel.slope = g->slope ? mapped->channel.h + size : NULL;
    image->value_count += g->slope ? 2 * size : size;
    map(context, g, &mapped->channel);
}

void ssk_exact_set_image(ssk_exact_interference *image, const ssk_exact_interference *exact,
                         size_t from, size_t to, ssk_channel_map *map, void *context)
{
    image->count = image->segment_count = image->value_count = 0;
    for (size_t i = 0; i < exact->count; i++) {
        const ssk_interfering_frame *frame = &exact->frames[i];
        if (frame->from >= to || frame->to <= from) {
            continue;
        }
        ssk_interfering_frame *mapped = &image->frames[image->count++];
        const size_t correlations = 2 * exact->scheme->pulses * frame->transmission->layout.pulses;
        *mapped = *frame;
        mapped->correlations = image->value_count;
        memcpy(image->values + image->value_count, exact->values + frame->correlations,
               correlations * sizeof *image->values);
        image->value_count += correlations;

        mapped->first_segment = image->segment_count;
        const size_t last = ssk_last_reaching(frame, SSK_MIN(to, frame->to));
        const ssk_interfering_segment *segment =
            ssk_exact_segment_at(exact, frame, ssk_first_reaching(frame, from));
        do {
            map_segment(image, &segment->channel, map, context);
        } while (segment++->channel.end <= last);
        mapped->segment_count = image->segment_count - mapped->first_segment;
    }
}

ssk_interfering_segment *ssk_exact_segment_at(const ssk_exact_interference *exact,
                                              const ssk_interfering_frame *frame, size_t symbol)
{
    ssk_interfering_segment *segment = exact->segments + frame->first_segment;
    for (size_t count = frame->segment_count; count > 1; count -= count / 2) {
        segment += segment[count / 2].channel.start <= symbol ? count / 2 : 0;
    }
    return segment;
}

bool ssk_exact_reaches(const ssk_exact_interference *exact, size_t from, size_t to)
{
    for (size_t i = 0; i < exact->count; i++) {
        if (exact->frames[i].from < to && exact->frames[i].to > from) {
            return true;
        }
    }
    return false;
}

size_t ssk_exact_next_edge(const ssk_exact_interference *exact, size_t from, size_t to)
{
    for (size_t i = 0; i < exact->count; i++) {
        const ssk_interfering_frame *frame = &exact->frames[i];
        const size_t edge = frame->from > from ? frame->from : frame->to;
        if (edge > from) {
            to = SSK_MIN(to, edge);
        }
    }
    return to;
}

/* By the triangle inequality, over the frames, over head and tail, and over a symbol's terms. */
double ssk_exact_bound(const ssk_exact_interference *exact, size_t from, size_t to)
{
    double sum = 0;
    for (size_t i = 0; i < exact->count; i++) {
        const ssk_interfering_frame *frame = &exact->frames[i];
        if (frame->from >= to || frame->to <= from) {
            continue;
        }
        const size_t last = ssk_last_reaching(frame, SSK_MIN(to, frame->to));
        ssk_interfering_segment *segment =
            ssk_exact_segment_at(exact, frame, ssk_first_reaching(frame, from));
        float longest = 0;
        do {
            if (segment->longest < 0) {
                segment->longest = longest_column(&segment->channel);
            }
            longest = SSK_MAX(longest, segment->longest);
        } while (segment++->channel.end <= last);
        sum += frame->gain * longest;
    }
    const size_t span = exact->scheme->span;
    return span == 1 ? sum : sum * sqrt((double)span);
}

/* Adds correlations * G u[symbol] to the outputs of one of our symbols. */
static void add_part(const ssk_exact_interference *exact, const ssk_interfering_frame *frame,
                     int64_t symbol, const float *correlations, float *y)
{
    const ssk_layout *layout = &frame->transmission->layout;
    if (symbol < 0 || symbol >= (int64_t)layout->symbols) {
        return;
    }
    const ssk_scheme_params *theirs = &frame->content.codebook->scheme;
    const ssk_scheme_params sizes = {.rows = exact->scheme->rows, .antennas = theirs->antennas};
    const size_t filters = exact->scheme->pulses;
    const ssk_block block = ssk_block_at(layout, ssk_block_of(layout, (size_t)symbol));
    const ssk_channel_segment *g = &ssk_exact_segment_at(exact, frame, (size_t)symbol)->channel;
    for (size_t index = 0; index < theirs->terms; index++) {
        const ssk_term u = ssk_frame_term(&frame->content, &block, (size_t)symbol, index);
        for (size_t p = 0; p < filters; p++) {
            const float collected = correlations[p * theirs->pulses + u.pulse];
            const ssk_term part = {0, u.antenna, collected * u.re, collected * u.im};
            ssk_term_receive(&sizes, &part, g->h, g->slope, (float)((size_t)symbol - g->start),
                             y + p * sizes.rows);
        }
    }
}

void ssk_exact_add_to_word(const ssk_exact_interference *exact, size_t symbol, float *y)
{
    const ssk_scheme_params *ours = exact->scheme;
    for (size_t k = symbol; k < symbol + ours->span; k++, y += ours->pulses * ours->rows) {
        for (size_t i = 0; i < exact->count; i++) {
            const ssk_interfering_frame *frame = &exact->frames[i];
            if (k >= frame->from && k < frame->to) {
                const float *head = exact->values + frame->correlations;
                const float *tail = head + ours->pulses * frame->content.codebook->scheme.pulses;
                add_part(exact, frame, (int64_t)k - frame->delay, head, y);
                if (frame->has_tail) {
                    add_part(exact, frame, (int64_t)k - frame->delay - 1, tail, y);
                }
            }
        }
    }
}
