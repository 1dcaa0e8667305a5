/* Layered, normalised min-sum decoding of the LDPC codes (Hocevar, "A reduced complexity decoder
 * architecture via layered decoding of LDPC codes", IEEE SiPS, 2004; Chen and Fossorier, "Near
 * optimum universal belief propagation based decoding of low-density parity check codes", IEEE
 * Trans. Commun., 2002).
 *
 * Each bit n has a posterior LLR L_n, which starts as the channel's. Each check m remembers its
 * last message R_mn to each of its bits, at first 0. An iteration updates the checks in turn:
 *
 *     Q_n  = L_n - R_mn
 *     R_mn = alpha * (product of sign Q_k) * (least |Q_k|),  over the check's other bits k
 *     L_n  = Q_n + R_mn
 *
 * Decoding stops once the signs of L satisfy all checks, which may be before the first iteration.
 *
 * All values are 16-bit integers. The channel's are odd and the messages even, so no L or Q is ever
 * 0, and no tie has to be broken. Messages are limited so that no sum can overflow. */
#ifndef SSK_MIN_SUM_H
#define SSK_MIN_SUM_H

#include "code/ldpc.h"
#include "code/soft.h"
#include "kernels.h"

#define SSK_LDPC_MAX_BLOCKS 88 /* Those of a base matrix that are not zero. */
#define SSK_LDPC_MAX_DEGREE 22 /* The bits of a check. A bit is in at most 12 checks. */
#define SSK_LDPC_PADDED_Z 96   /* Whole vectors. */
#define SSK_LDPC_COLUMN_ROOM ((size_t)2 * SSK_LDPC_PADDED_Z)

/* alpha is 13/16. A magnitude is clipped to the limit before it is normalised. */
#define SSK_MIN_SUM_LIMIT 2518
#define SSK_MIN_SUM_KNOWN_ZERO 8191
#define SSK_MIN_SUM_NORMALISE(magnitude) ((((magnitude)*13 + 16) >> 5) * 2)

_Static_assert(SSK_MIN_SUM_KNOWN_ZERO +
                           SSK_LDPC_MAX_LAYERS * SSK_MIN_SUM_NORMALISE(SSK_MIN_SUM_LIMIT) <=
                       INT16_MAX &&
                   SSK_MIN_SUM_LIMIT * 13 + 16 <= INT16_MAX,
               "a posterior or a message can overflow");

/* The kernels store a column's Z posteriors over and over, so that any cyclic shift of them can be
 * loaded in one piece. A layer writes them back in the order in which it read them, so each block
 * finds its column turned by the shift of the block before. These are indices into the state's
 * `columns`. */
typedef struct ssk_ldpc_places {
    uint16_t at_start[SSK_LDPC_MAX_BLOCKS]; /* Of each block's first bit, as an iteration starts. */
    uint16_t at_update[SSK_LDPC_MAX_BLOCKS]; /* The same when the block's layer is updated. */
    uint16_t unshifted[SSK_LDPC_COLUMNS];    /* Of each column's bit 0, as an iteration starts. */
} ssk_ldpc_places;

/* The blocks of a base matrix that are not zero. */
typedef struct ssk_ldpc_graph {
    ssk_ldpc_size size;
    size_t first_block[SSK_LDPC_MAX_LAYERS + 1]; /* Of each layer, and then their count. */
    uint8_t column[SSK_LDPC_MAX_BLOCKS];
    uint8_t shift[SSK_LDPC_MAX_BLOCKS];
    ssk_ldpc_places places[2]; /* In the first iteration, and in all later ones. */
} ssk_ldpc_graph;

typedef struct ssk_min_sum {
    int16_t messages[SSK_LDPC_MAX_BLOCKS][SSK_LDPC_PADDED_Z]; /* R, by block and check. */
    int16_t columns[SSK_LDPC_COLUMNS * SSK_LDPC_COLUMN_ROOM]; /* The kernels' copy of L. */
    int16_t posteriors[SSK_LDPC_MAX_BITS];                    /* L. */
    ssk_ldpc_graph graph;
} ssk_min_sum;

void ssk_ldpc_graph_build(ssk_ldpc_graph *graph, ssk_code_length length, ssk_code_rate rate);

/* Sets the posteriors from the soft values of the bits that were sent. */
static inline void ssk_min_sum_start(ssk_min_sum *state, const ssk_soft *restrict soft,
                                     size_t info_bits)
{
    const ssk_ldpc_size size = state->graph.size;
    int16_t *restrict posteriors = state->posteriors;
    for (size_t n = 0; n < info_bits; n++) {
        posteriors[n] = (int16_t)(2 * soft[n] + (soft[n] < 0 ? -1 : 1));
    }
    for (size_t n = info_bits; n < size.info_bits; n++) {
        posteriors[n] = SSK_MIN_SUM_KNOWN_ZERO;
    }
    const ssk_soft *parity = soft + info_bits;
    for (size_t n = 0; n < size.parity_bits; n++) {
        posteriors[size.info_bits + n] = (int16_t)(2 * parity[n] + (parity[n] < 0 ? -1 : 1));
    }
}

/* Decodes a codeword of the state's graph, of which `info_bits` are not shortened. */
typedef void ssk_min_sum_decoder(ssk_min_sum *state, unsigned iterations, const ssk_soft *soft,
                                 size_t info_bits, uint8_t *info);
ssk_min_sum_decoder ssk_min_sum_decode_plain;
SSK_DECLARE_KERNELS(ssk_min_sum_decoder, ssk_min_sum_decode);

#endif
