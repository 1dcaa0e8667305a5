/* Systematic encoding by back substitution (Richardson and Urbanke, "Efficient encoding of
 * low-density parity-check codes", IEEE Trans. Inf. Theory, 2001).
 *
 * In every base matrix, the first column of parity holds the shifts 1, 0 and 1, and the later ones
 * form a double diagonal of identities. Let lambda_i be what the information adds to the checks of
 * layer i, and p_i the i-th block of parity. In the sum of all layers everything else cancels, so
 *
 *     p_0 = sum over i of lambda_i,
 *
 * and then layer i gives p_(i+1) from the blocks before it. */
#include "code/ldpc.h"

#include <string.h>

/* Adds a block of bits, as a layer's checks read it under a shift. */
static void add_block(uint8_t *restrict sum, const uint8_t *restrict block, int shift, size_t z)
{
    if (shift < 0) {
        return;
    }
    const size_t wrap = z - (size_t)shift;
    for (size_t i = 0; i < wrap; i++) {
        sum[i] ^= block[i + (size_t)shift];
    }
    for (size_t i = wrap; i < z; i++) {
        sum[i] ^= block[i - wrap];
    }
}

void ssk_ldpc_encode(ssk_code_length length, ssk_code_rate rate, const uint8_t *info,
                     size_t info_bits, uint8_t *coded)
{
    const ssk_ldpc_size size = ssk_ldpc_size_of(length, rate);
    const ssk_ldpc_layer *matrix = ssk_ldpc_base_matrix(length, rate);
    const size_t z = size.z;
    const size_t info_columns = SSK_LDPC_COLUMNS - size.layers;
    uint8_t message[SSK_LDPC_MAX_BITS] = {0};
    uint8_t lambda[SSK_LDPC_MAX_LAYERS][SSK_LDPC_MAX_Z] = {{0}};
    uint8_t *parity = coded + info_bits;
    memcpy(message, info, info_bits);
    memcpy(coded, info, info_bits);
    memset(parity, 0, size.parity_bits);

    for (size_t layer = 0; layer < size.layers; layer++) {
        for (size_t column = 0; column < info_columns; column++) {
            add_block(lambda[layer], message + column * z, matrix[layer][column], z);
        }
        add_block(parity, lambda[layer], 0, z);
    }
    for (size_t layer = 0; layer + 1 < size.layers; layer++) {
        uint8_t *next = parity + (layer + 1) * z;
        add_block(next, lambda[layer], 0, z);
        add_block(next, parity, matrix[layer][info_columns], z);
        if (layer > 0) {
            add_block(next, parity + layer * z, 0, z);
        }
    }
}
