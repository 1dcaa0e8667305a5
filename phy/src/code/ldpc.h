/* The quasi-cyclic low-density parity-check (LDPC) codes of IEEE 802.11n.
 *
 * The parity-check matrix H is made of square blocks, Z bits wide, in 24 columns. A base matrix
 * gives each block as a shift s: the identity with its columns moved right by s, so that the
 * block's check i reads its bit (i + s) mod Z. A row of blocks is a layer.
 *
 * A codeword is its information bits, then the zeros that shorten it, then its parity bits. */
#ifndef SSK_LDPC_H
#define SSK_LDPC_H

#include <ssk/phy/format.h>

#define SSK_LDPC_COLUMNS 24
#define SSK_LDPC_MAX_LAYERS 12
#define SSK_LDPC_MAX_Z 81
#define SSK_LDPC_MAX_BITS (SSK_LDPC_COLUMNS * SSK_LDPC_MAX_Z)

typedef struct ssk_ldpc_size {
    size_t z;
    size_t layers;
    size_t info_bits; /* Before shortening. */
    size_t parity_bits;
} ssk_ldpc_size;

/* For any length but `auto`. */
static inline ssk_ldpc_size ssk_ldpc_size_of(ssk_code_length length, ssk_code_rate rate)
{
    static const size_t block_widths[] = {0, 27, 54, 81};
    static const size_t layer_counts[] = {12, 8, 6, 4};
    const size_t z = block_widths[length];
    const size_t layers = layer_counts[rate];
    const ssk_ldpc_size size = {z, layers, (SSK_LDPC_COLUMNS - layers) * z, layers * z};
    return size;
}

/* A layer's shifts. A negative one stands for a block of zeros. */
typedef int8_t ssk_ldpc_layer[SSK_LDPC_COLUMNS];

const ssk_ldpc_layer *ssk_ldpc_base_matrix(ssk_code_length length, ssk_code_rate rate);

/* Sets the `info_bits` + parity_bits that are sent of one codeword. */
void ssk_ldpc_encode(ssk_code_length length, ssk_code_rate rate, const uint8_t *info,
                     size_t info_bits, uint8_t *coded);

#endif
