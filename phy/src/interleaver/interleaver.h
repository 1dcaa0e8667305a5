/* The interleaver stage: one pseudo-random permutation that spans the frame, and is fixed by its
 * length. It spreads a faded block's bits, and those of one label, over all codewords. */
#ifndef SSK_INTERLEAVER_H
#define SSK_INTERLEAVER_H

#include <ssk/core/error.h>

typedef struct ssk_permutation {
    size_t length;
    bool shuffled; /* Many frames are received without it, so it is made on first use. */
    uint32_t *positions;
    size_t capacity;
} ssk_permutation;

/* Zeroed, it is ready to be prepared. */
typedef struct ssk_interleaver {
    ssk_permutation present;
    ssk_permutation previous; /* Kept, since data and acknowledgements alternate. */
} ssk_interleaver;

ssk_status ssk_interleaver_prepare(ssk_interleaver *interleaver, size_t length, ssk_error *error);
void ssk_interleaver_free(ssk_interleaver *interleaver);

/* Coded bit i is sent at positions[i]. */
const uint32_t *ssk_interleaver_positions(ssk_interleaver *interleaver);

#endif
