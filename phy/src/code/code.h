/* The code stage: from a frame's information bits to coded bits, and from soft values back.
 *
 * Bits are held one to a byte, as 0 or 1. A frame's codewords lie one after another. Both decoders
 * keep two promises, on every instruction set:
 *
 * - A codeword whose soft values all have the right sign is decoded right.
 * - They are exactly symmetric, ties included. Negating the soft values where some codeword has a 1
 *   adds that codeword's information to the result, and changes nothing else. So under a scrambler,
 *   the all-zero codeword meets the same errors as any other. */
#ifndef SSK_CODE_H
#define SSK_CODE_H

#include "code/fitting.h"
#include "code/soft.h"

#include <ssk/core/simd.h>

/* Here and below, the layout has a code. This sets a frame's layout->coded_bits from its
 * layout->info_bits. */
void ssk_code_encode(const ssk_code_layout *layout, const uint8_t *info, uint8_t *coded);

/* A decoder with its work space. Zeroed, it is ready to be prepared. */
typedef struct ssk_decoder {
    ssk_code_layout layout;
    ssk_simd simd;
    bool plain; /* Set this to run the textbook's loops, which give the same bits as the kernels. */
    bool has_graph; /* Many frames need no decoding, so an LDPC graph is built on first use. */
    uint64_t *memory;
    size_t capacity;
} ssk_decoder;

/* It allocates only for a frame that needs more room than any before. */
ssk_status ssk_decoder_prepare(ssk_decoder *decoder, const ssk_code_layout *layout, ssk_simd simd,
                               ssk_error *error);
void ssk_decoder_free(ssk_decoder *decoder);

/* A quick proof that a frame would decode to zeros. If it gives false, the frame still may. */
bool ssk_decoder_keeps_zeros(const ssk_decoder *decoder, const ssk_soft *soft);

/* Decodes one codeword. Both arrays are the whole frame's, but only the codeword's part of `soft`
 * is read, and only its part of `info` is set. */
void ssk_decode_codeword(ssk_decoder *decoder, size_t index, const ssk_soft *soft, uint8_t *info);

/* Decodes all codewords. */
void ssk_decode_frame(ssk_decoder *decoder, const ssk_soft *soft, uint8_t *info);

#endif
