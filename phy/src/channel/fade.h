/* Many symbols through a channel at once, with one symbol in each vector lane. A line holds one
 * value for each symbol, and the lines of an array lie `stride` apart. */
#ifndef SSK_FADE_H
#define SSK_FADE_H

#include "channel/segment.h"
#include "mapper/codebook.h"

/* Symbols of a signal that meet one segment of its channel. */
typedef struct ssk_faded_symbols {
    const ssk_channel_segment *channel;
    size_t first;
    size_t count;
    size_t entry; /* The first one's place in the lines. */
} ssk_faded_symbols;

/* Sets a line of gains for each row: the column of H that a term's antenna names, times the term.
 * It may write up to a group beyond the symbols. */
typedef void ssk_fade_kernel(const ssk_faded_symbols *symbols, const ssk_term_lines *terms,
                             float *gains);
SSK_DECLARE_KERNELS(ssk_fade_kernel, ssk_fade);

static inline void ssk_fade_symbols(ssk_simd simd, const ssk_faded_symbols *symbols,
                                    const ssk_term_lines *terms, float *gains)
{
    static ssk_fade_kernel *const kernels[] = {SSK_KERNELS(ssk_fade)};
    kernels[simd](symbols, terms, gains);
}

#endif
