#include "interference/contamination.h"

#include "projection/products.h"

#include <string.h>

/* Up to so many transmit antennas, and from so many rows on, C is gathered for a vector product.
 * Otherwise each part of it adds its column of G at once. */
#define MOST_ANTENNAS ((size_t)16)
#define FEWEST_ROWS 12

/* One segment of an interferer's channel, on its way into the estimate. */
typedef struct mixing {
    const ssk_channel_segment *g;
    size_t nt; /* Ours. */
    float *h_hat;
    bool gathers;
    /* C as a real matrix, whose rows and columns are the real parts and then the imaginary ones.
     * The second multiplies the slope of G. */
    float matrices[2][4 * MOST_ANTENNAS * MOST_ANTENNAS];
} mixing;

/* Adds c times column a of G, as it is at one of its symbols, to column t of the estimate. */
static inline void mix(mixing *into, size_t a, size_t t, size_t symbol, ssk_sample c)
{
    const ssk_channel_segment *g = into->g;
    const size_t nt = into->nt;
    const float time = (float)(symbol - g->start);
    if (into->gathers) {
        const size_t stride = ssk_whole_groups(2 * nt);
        for (size_t matrix = 0; matrix < (g->slope ? 2 : 1); matrix++) {
            float *by_re = into->matrices[matrix] + a * stride + t;
            float *by_im = by_re + g->antennas * stride;
            by_im[nt] = by_re[0] += matrix ? time * c.re : c.re;
            by_re[nt] += matrix ? time * c.im : c.im;
            by_im[0] = -by_re[nt];
        }
        return;
    }
    for (size_t row = 0, at = a; row < g->rows; row += 2, at += 2 * g->antennas) {
        const size_t im_at = at + g->antennas;
        const float re = g->slope ? g->h[at] + time * g->slope[at] : g->h[at];
        const float im = g->slope ? g->h[im_at] + time * g->slope[im_at] : g->h[im_at];
        into->h_hat[row * nt + t] += re * c.re - im * c.im;
        into->h_hat[(row + 1) * nt + t] += re * c.im + im * c.re;
    }
}

static void begin_mixing(mixing *into, const ssk_channel_segment *g)
{
    into->g = g;
    into->gathers = SSK_MAX(into->nt, g->antennas) <= MOST_ANTENNAS && g->rows >= FEWEST_ROWS;
    for (size_t matrix = 0; into->gathers && matrix < (g->slope ? 2 : 1); matrix++) {
        memset(into->matrices[matrix], 0,
               2 * g->antennas * ssk_whole_groups(2 * into->nt) * sizeof(float));
    }
}

static void finish_mixing(const mixing *into, ssk_simd simd, float *scratch)
{
    const ssk_channel_segment *g = into->g;
    for (size_t matrix = 0; into->gathers && matrix < (g->slope ? 2 : 1); matrix++) {
        const ssk_tall_matrix channel = {matrix ? g->slope : g->h, 2 * g->antennas};
        ssk_products(simd)->times(channel, g->rows / 2, into->matrices[matrix], 2 * into->nt,
                                  scratch);
        ssk_floats_combine(into->h_hat, 1, into->h_hat, 1, scratch, g->rows * into->nt);
    }
}

/* The pilots that are being received. */
typedef struct our_pilots {
    const ssk_format *format;
    const ssk_frame_key *key;
    const ssk_block *block;
    float weight; /* Of each in the estimate. */
} our_pilots;

/* Mixes in the head and the tail of a term of the frame's own symbol. Where both fall on the pilots
 * of one antenna, they go in together. */
static inline void mix_term(const ssk_exact_interference *exact, const ssk_interfering_frame *frame,
                            const our_pilots *pilots, size_t symbol, ssk_term u, mixing *into)
{
    const size_t sent_pulses = frame->transmission->layout.pulses;
    const size_t head = (size_t)((int64_t)symbol + frame->delay - (int64_t)pilots->block->pilots);
    const size_t count = pilots->block->data - pilots->block->pilots;
    const uint32_t each = (uint32_t)pilots->format->pilots;
    ssk_sample c = {0, 0};
    for (size_t part = 0; part <= frame->has_tail; part++) {
        const size_t place = head + part; /* It wraps around before the first pilot. */
        if (place >= count) {
            continue;
        }
        const size_t t = (uint32_t)place / each;
        const size_t filter = part * exact->scheme->pulses + ssk_pulse_of_antenna(exact->scheme, t);
        const float share =
            pilots->weight * exact->values[frame->correlations + filter * sent_pulses + u.pulse];
        ssk_sample value = {share * u.re, share * u.im};
        ssk_pilot_demodulate(
            ssk_pilot_at(pilots->format, pilots->key, pilots->block->pilots + place), &value.re,
            &value.im);
        c = (ssk_sample){c.re + value.re, c.im + value.im};
        if (part == frame->has_tail || place + 1 == (t + 1) * each) {
            mix(into, u.antenna, t, symbol, c);
            c = (ssk_sample){0, 0};
        }
    }
}

/* For the frame's own symbols between these two. */
static void mix_symbols(const ssk_exact_interference *exact, const ssk_interfering_frame *frame,
                        const our_pilots *pilots, size_t from, size_t to, mixing *into)
{
    const ssk_layout *layout = &frame->transmission->layout;
    while (from < to) {
        const ssk_block block = ssk_block_at(layout, ssk_block_of(layout, from));
        for (; from < SSK_MIN(to, block.end); from++) {
            const size_t terms = from < block.data ? 1 : frame->content.codebook->scheme.terms;
            for (size_t index = 0; index < terms; index++) {
                const ssk_term u = ssk_frame_term(&frame->content, &block, from, index);
                mix_term(exact, frame, pilots, from, u, into);
            }
        }
    }
}

void ssk_contamination_add(const ssk_exact_interference *exact, const ssk_frame_key *key,
                           const ssk_block *block, ssk_simd simd, float *scratch, float *h_hat)
{
    const ssk_format *format = &exact->wanted->prepared->format;
    const our_pilots pilots = {format, key, block,
                               (float)(1 / (sqrt(format->pilot_ratio) * (double)format->pilots))};
    mixing into;
    into.nt = exact->scheme->antennas;
    into.h_hat = h_hat;
    for (size_t i = 0; i < exact->count; i++) {
        const ssk_interfering_frame *frame = &exact->frames[i];
        if (frame->from >= block->data || frame->to <= block->pilots) {
            continue;
        }
        const size_t end = ssk_last_reaching(frame, SSK_MIN(block->data, frame->to)) + 1;
        size_t from = ssk_first_reaching(frame, block->pilots);
        for (const ssk_interfering_segment *segment = ssk_exact_segment_at(exact, frame, from);
             from < end; from = segment++->channel.end) {
            begin_mixing(&into, &segment->channel);
            mix_symbols(exact, frame, &pilots, from, SSK_MIN(segment->channel.end, end), &into);
            finish_mixing(&into, simd, scratch);
        }
    }
}
