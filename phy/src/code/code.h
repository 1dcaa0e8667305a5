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

#include <ssk/core/simd.h>
#include <ssk/phy/format.h>

#include <math.h>

/* A quantised log-likelihood ratio (LLR): positive for a 0, and negative for a 1. Its magnitude is
 * from 1 to SSK_SOFT_MAX. Only the ratios among a codeword's values matter to a decoder, which
 * loses least to rounding and clipping when their mean magnitude is near SSK_SOFT_MEAN. Eight bits
 * would do in AWGN, but a code of high rate also needs the values in deep fades. */
typedef int16_t ssk_soft;
#define SSK_SOFT_MAX 511
#define SSK_SOFT_MEAN 128

/* Rounds a scaled LLR. It keeps the sign, even that of a zero, and never gives zero. */
static inline ssk_soft ssk_soft_quantise(float llr)
{
    const float clipped = fabsf(llr) < SSK_SOFT_MAX ? fabsf(llr) : SSK_SOFT_MAX;
    const int rounded = ((int)(2 * clipped) + 1) / 2;
    const int magnitude = rounded > 1 ? rounded : 1;
    return (ssk_soft)(signbit(llr) ? -magnitude : magnitude);
}

/* How a frame is fitted into codewords. Without a code, it is one codeword of its own bits. */
typedef struct ssk_code_layout {
    ssk_code code;
    ssk_code_rate rate;
    ssk_code_length length; /* LDPC: the one in use, never `auto`. */
    unsigned iterations;    /* LDPC: the most. */
    size_t info_bits;
    size_t codewords;
    size_t coded_bits; /* Those that are sent. */
} ssk_code_layout;

/* A codeword's place among the frame's information bits, and among its coded bits. */
typedef struct ssk_codeword {
    size_t first_info;
    size_t info_bits;
    size_t first_coded;
    size_t coded_bits;
    size_t shortened; /* LDPC: further information bits, which are 0 and are not sent. */
} ssk_codeword;

/* Checks the members of a format that describe its code. */
ssk_status ssk_code_check(const ssk_format *format, ssk_error *error);

static inline unsigned ssk_code_iterations(const ssk_format *format)
{
    return format->code_iterations ? (unsigned)format->code_iterations
                                   : SSK_DEFAULT_CODE_ITERATIONS;
}

/* Information bits for each coded bit, without tail or shortening; 1 without a code. */
double ssk_code_nominal_rate(const ssk_format *format);

/* For a valid format and at least one byte. Both take a few divisions. */
ssk_code_layout ssk_code_fit(const ssk_format *format, size_t bytes);
ssk_codeword ssk_codeword_at(const ssk_code_layout *layout, size_t index);

/* Sets a frame's layout->coded_bits from its layout->info_bits. */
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
