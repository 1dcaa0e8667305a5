#include "interleaver/interleaver.h"

#include "purpose.h"

#include <ssk/core/array.h>
#include <ssk/core/stream.h>

#include <stdlib.h>

ssk_status ssk_interleaver_prepare(ssk_interleaver *interleaver, size_t length, ssk_error *error)
{
    ssk_permutation *present = &interleaver->present;
    if (present->length != length) {
        const ssk_permutation other = interleaver->previous;
        interleaver->previous = *present;
        *present = other;
    }
    if (present->length != length) {
        SSK_TRY(SSK_RESERVE(present->positions, present->capacity, length, error));
        present->length = length;
        present->shuffled = false;
    }
    return SSK_OK;
}

void ssk_interleaver_free(ssk_interleaver *interleaver)
{
    free(interleaver->present.positions);
    free(interleaver->previous.positions);
}

/* The shuffle of Fisher and Yates, from a stream that depends on nothing but the length. Place i
 * swaps with a draw of as many bits as i has, unless that is above i. Where frames vary in size,
 * each one needs a shuffle, so a rejected draw takes no branch: it swaps i with itself, and is
 * repeated. */
static void shuffle(uint32_t *positions, size_t length)
{
    const ssk_key key = {.purpose = SSK_PURPOSE_INTERLEAVER, .item = length};
    ssk_stream stream = ssk_stream_open((ssk_seed){0, 0}, key);
    positions[0] = 0;
    for (size_t bits = 1, i = 1; i < length; bits++) {
        const size_t end = SSK_MIN((size_t)1 << bits, length);
        while (i < end) {
            const size_t drawn = ssk_stream_next(&stream) >> (64 - bits);
            const size_t other = SSK_MIN(drawn, i);
            positions[i] = positions[other];
            positions[other] = (uint32_t)i;
            i += drawn <= i;
        }
    }
}

const uint32_t *ssk_interleaver_positions(ssk_interleaver *interleaver)
{
    ssk_permutation *present = &interleaver->present;
    if (!present->shuffled) {
        shuffle(present->positions, present->length);
        present->shuffled = true;
    }
    return present->positions;
}
