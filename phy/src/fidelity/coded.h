/* A coded frame at every fidelity.
 *
 * The scrambler makes the words uniform, and both decoders are symmetric. So the all-zero codeword
 * meets the same errors as any other, and its descrambled soft values are those of any words,
 * signed by the bits sent. `waveform` does without that argument: it encodes and scrambles real
 * data. */
#ifndef SSK_FIDELITY_CODED_H
#define SSK_FIDELITY_CODED_H

#include "code/awgn_curves.h"
#include "detector/error_counter.h"
#include "detector/soft_output.h"
#include "frame/coder.h"

struct ssk_chain;
struct ssk_fidelity_ops;

/* The stages that a code adds to the chain. Zeroed, they are ready to be prepared. */
typedef struct ssk_coded_stages {
    ssk_coder coder;
    ssk_decoder decoder;
    ssk_soft_output soft;
    ssk_codeword_curve curve; /* For `miesm`. */

    /* For `waveform`, the frame's data. For `abep`, a 1 for each bit that the channel flips. */
    uint8_t *bytes;
    size_t byte_capacity;
    ssk_soft *hard_decisions; /* For `abep`. */
    size_t hard_capacity;
    uint32_t *words; /* For `waveform`. */
    size_t word_capacity;

    /* For `block` and `miesm`: what the search for a wrong word has drawn. */
    ssk_wrong_word first_wrong;
    size_t output_capacity;
    float *estimates; /* Of each block. */
    size_t estimate_capacity;
} ssk_coded_stages;

/* Follows the fidelity's own `prepare`. */
ssk_status ssk_coded_prepare(struct ssk_chain *chain, size_t bytes, ssk_error *error);
void ssk_coded_free(ssk_coded_stages *coded);

/* Takes the place of the fidelity's own `receive`, and counts wrong information bits. */
ssk_status ssk_coded_receive(struct ssk_chain *chain, const struct ssk_fidelity_ops *fidelity,
                             ssk_error *error);

/* The soft values of `block`. If no word is wrong it says so, and draws none. */
ssk_status ssk_coded_block_draw(struct ssk_chain *chain, bool *any_wrong, ssk_error *error);

#endif
