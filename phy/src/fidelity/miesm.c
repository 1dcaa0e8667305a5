/* Mutual-information effective SNR mapping (MIESM): the soft values of `block`, and in place of the
 * decoder a look-up. A codeword is lost as often as one with the same information is in AWGN. Its
 * first bit then stands for its errors. */
#include "fidelity/block.h"
#include "fidelity/fidelity.h"
#include "fidelity/mutual_information.h"

/* The information of a codeword that fills the whole frame does not depend on its order. */
static const ssk_soft *soft_values_by_codeword(ssk_chain *chain)
{
    ssk_coder *coder = &chain->coder;
    const ssk_soft *soft = ssk_soft_output_quantise(&chain->soft);
    if (coder->layout.codewords == 1 &&
        coder->layout.coded_bits == coder->words * coder->scheme->bits) {
        return soft;
    }
    ssk_coder_deinterleave(coder, soft);
    return coder->soft;
}

static void look_up_losses(ssk_chain *chain)
{
    const ssk_code_layout *layout = &chain->coder.layout;
    const ssk_soft *soft = soft_values_by_codeword(chain);
    ssk_codeword_curve *curve = &chain->curve;
    for (size_t i = 0; i < layout->codewords && !ssk_error_counter_done(&chain->errors); i++) {
        const ssk_codeword codeword = ssk_codeword_at(layout, i);
        const ssk_soft *values = soft + codeword.first_coded;
        const size_t count = codeword.coded_bits;
        const double draw = ssk_stream_uniform(&chain->noise.stream);
        ssk_codeword_curve_select(curve, layout, &codeword);
        /* The bound alone shows most codewords to be safe. */
        if (draw < ssk_codeword_error_probability(
                       curve, ssk_generalised_information_at_least(values, count)) &&
            draw <
                ssk_codeword_error_probability(curve, ssk_generalised_information(values, count))) {
            ssk_error_counter_add_bit(&chain->errors, codeword.first_info);
        }
    }
}

const ssk_fidelity_ops ssk_fidelity_miesm = {ssk_block_prepare, ssk_block_receive, look_up_losses};
