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

/* The shuffle of Fisher and Yates, from a stream that depends on nothing but the length. */
const uint32_t *ssk_interleaver_positions(ssk_interleaver *interleaver)
{
    ssk_permutation *present = &interleaver->present;
    if (!present->shuffled) {
        const ssk_key key = {.purpose = SSK_PURPOSE_INTERLEAVER, .item = present->length};
        ssk_stream stream = ssk_stream_open((ssk_seed){0, 0}, key);
        for (size_t i = 0; i < present->length; i++) {
            const size_t other = ssk_stream_below(&stream, i + 1);
            present->positions[i] = present->positions[other];
            present->positions[other] = (uint32_t)i;
        }
        present->shuffled = true;
    }
    return present->positions;
}
