/* A scheme's words as a table, and what a channel makes of one. */
#ifndef SSK_CODEBOOK_H
#define SSK_CODEBOOK_H

#include "mapper/word_tree.h"

/* One ssk_term for each symbol, as four lines that lie `stride` apart, for vector kernels. */
typedef struct ssk_term_lines {
    uint32_t *antennas;
    uint32_t *pulses;
    float *re;
    float *im;
    size_t stride;
} ssk_term_lines;

static inline ssk_term_lines ssk_term_lines_in(float *memory, size_t stride)
{
    return (ssk_term_lines){(uint32_t *)memory, (uint32_t *)memory + stride, memory + 2 * stride,
                            memory + 3 * stride, stride};
}

static inline void ssk_term_lines_set(const ssk_term_lines *lines, size_t at, ssk_term term)
{
    lines->antennas[at] = term.antenna;
    lines->pulses[at] = term.pulse;
    lines->re[at] = term.re;
    lines->im[at] = term.im;
}

/* One member of one of a symbol's terms, by the entry word * span + symbol. It mostly depends on a
 * few of the entry's bits, as the antenna of SM does, and a table for those alone fits a register:
 * values[entry >> shift & (size - 1)]. The values of an integer member are its bits. */
typedef struct ssk_member_table {
    const float *values;
    uint32_t size;
    uint32_t shift;
} ssk_member_table;

#define SSK_TERM_MEMBERS (sizeof(ssk_term) / sizeof(float))

typedef struct ssk_codebook {
    ssk_scheme_params scheme;
    /* scheme.terms of them for each symbol. Those that it lacks are 0. */
    ssk_precise_term *precise_terms;
    ssk_term *terms;           /* The same, rounded. */
    ssk_member_table *members; /* The same for vector kernels, term by term. */
    float symbol_peak;         /* The magnitudes of no symbol's terms add up to more. */
    ssk_word_tree *tree;       /* NULL unless the scheme has `orthogonal_axes`. */
    bool is_real;              /* Every term is. */
} ssk_codebook;

/* For a valid format. Free the codebook even if this fails. */
ssk_status ssk_codebook_init(ssk_codebook *codebook, const ssk_format *format, size_t nr,
                             ssk_error *error);
void ssk_codebook_free(ssk_codebook *codebook);

/* The terms of one symbol of a word. */
static inline const ssk_term *ssk_codebook_symbol(const ssk_codebook *codebook, uint32_t word,
                                                  size_t symbol)
{
    return codebook->terms + (word * codebook->scheme.span + symbol) * codebook->scheme.terms;
}

/* Adds to each row of y what one term gives: its antenna's column of h + time * slope, times the
 * term's value. `slope` may be NULL. */
static inline void ssk_term_receive(const ssk_scheme_params *scheme, const ssk_term *x,
                                    const float *h, const float *slope, float time, float *y)
{
    for (size_t row = 0; row < scheme->rows; row += 2) {
        const size_t re_at = row * scheme->antennas + x->antenna;
        const size_t im_at = re_at + scheme->antennas;
        float h_re = h[re_at];
        float h_im = h[im_at];
        if (slope) {
            h_re += time * slope[re_at];
            h_im += time * slope[im_at];
        }
        y[row] += h_re * x->re - h_im * x->im;
        y[row + 1] += h_re * x->im + h_im * x->re;
    }
}

/* The matched filters' outputs without noise, y = H x, for the word x.
 *
 * `slope` is NULL, or the change of H in one symbol. The word then starts `offset` symbols after
 * the time of `h`. */
void ssk_codebook_receive(const ssk_codebook *codebook, uint32_t word, const float *h,
                          const float *slope, float offset, float *y);

#endif
