/* Frames for the tests of the code stage. */
#ifndef TEST_CODES_H
#define TEST_CODES_H

#include "code/code.h"
#include "support/test.h"

#include <ssk/core/stream.h>

/* The convolutional code at four rates, and then the twelve LDPC codes. */
#define CODES 16

static inline ssk_format code_format(int index)
{
    ssk_format format = ssk_format_defaults();
    format.code = index < 4 ? SSK_CODE_CONV : SSK_CODE_LDPC;
    format.code_rate = (ssk_code_rate)(index % 4);
    format.code_length = (ssk_code_length)(index / 4);
    return format;
}

static inline ssk_code_layout code_layout(int index, size_t bytes)
{
    const ssk_format format = code_format(index);
    return ssk_code_fit(&format, bytes);
}

static inline ssk_stream stream_of(int index)
{
    return ssk_stream_open((ssk_seed){7, 0}, (ssk_key){.item = (uint64_t)index});
}

/* Each array has just its size, so that a sanitizer sees any step beyond it. */
typedef struct coded_frame {
    ssk_code_layout layout;
    uint8_t *info;
    uint8_t *coded;
    ssk_soft *soft;
    uint8_t *decoded;
} coded_frame;

/* Random bits, encoded. */
static inline coded_frame random_frame(ssk_code_layout layout, ssk_stream *stream)
{
    const coded_frame frame = {layout, calloc(layout.info_bits, 1), calloc(layout.coded_bits, 1),
                               calloc(layout.coded_bits, sizeof(ssk_soft)),
                               calloc(layout.info_bits, 1)};
    if (!frame.info || !frame.coded || !frame.soft || !frame.decoded) {
        abort();
    }
    for (size_t i = 0; i < layout.info_bits; i++) {
        frame.info[i] = (uint8_t)(ssk_stream_next(stream) >> 63);
    }
    ssk_code_encode(&layout, frame.info, frame.coded);
    return frame;
}

static inline void free_frame(const coded_frame *frame)
{
    free(frame->info);
    free(frame->coded);
    free(frame->soft);
    free(frame->decoded);
}

#endif
