/* The abep fidelity: every bit is wrong independently, at the ABEP that the noise on it and on its
 * block's pilots gives. Interferers are noise at their mean power, and no channel is drawn.
 * A decoder gets hard decisions. */
#include "fidelity/coded.h"
#include "fidelity/fidelity.h"
#include "interference/gaussian.h"

static ssk_status prepare(ssk_chain *chain, ssk_error *error)
{
    const ssk_prepared_format *prepared = chain->wanted.prepared;
    return ssk_abep_tables_select(&chain->abep_tables, prepared->number, &prepared->format,
                                  &chain->config, error);
}

static double mean_noise(const ssk_chain *chain, size_t from, size_t to)
{
    double levels[SSK_MAX_NR];
    ssk_noise_mean(&chain->noise, from, to, levels);
    return levels[0];
}

/* On the air, a label's top bit comes first. */
static void flip_bit(const ssk_detector_output *output, size_t bits_per_word, size_t bit)
{
    if (output->soft) {
        const size_t in_label = bits_per_word - 1 - bit % bits_per_word;
        ssk_soft_output_flip(output->soft, in_label * output->soft->words + bit / bits_per_word);
    } else {
        ssk_error_counter_add_bit(output->errors, bit);
    }
}

/* A binary symmetric channel, for the frame's bits from `bit` to `end`. */
static ssk_status flip_bits(ssk_chain *chain, size_t bit, size_t end, double data_noise,
                            double pilot_noise, const ssk_detector_output *output, ssk_error *error)
{
    double abep = 0;
    SSK_TRY(
        ssk_abep_table_read(chain->abep_tables.selected, data_noise, pilot_noise, &abep, error));
    while (bit < end && !ssk_error_counter_done(output->errors)) {
        bit += ssk_stream_skip(&chain->noise.stream, abep, end - bit);
        if (bit < end) {
            flip_bit(output, ssk_chain_scheme(chain)->bits, bit++);
        }
    }
    return SSK_OK;
}

static ssk_status receive_block(ssk_chain *chain, const ssk_block *block,
                                const ssk_detector_output *output, ssk_error *error)
{
    const ssk_layout *layout = &chain->wanted.layout;
    const double pilot_noise = layout->pilots ? mean_noise(chain, block->pilots, block->data) : 0;
    for (size_t from = block->data, to = 0; from < block->end; from = to) {
        to = ssk_noise_steady_until(&chain->noise, from, block->end, ssk_chain_scheme(chain)->span);
        const size_t bit = (block->earlier_data + from - block->data) * layout->bits_per_symbol;
        SSK_TRY(flip_bits(chain, bit, bit + (to - from) * layout->bits_per_symbol,
                          mean_noise(chain, from, to), pilot_noise, output, error));
    }
    return SSK_OK;
}

static ssk_status receive(ssk_chain *chain, const ssk_detector_output *output, ssk_error *error)
{
    const ssk_layout *layout = &chain->wanted.layout;
    ssk_noise *noise = &chain->noise;
    if (chain->config.fading.angles == SSK_ANGLES_GEOMETRY) {
        ssk_abep_table_point(chain->abep_tables.selected, &chain->config.fading,
                             &chain->wanted.signal->line_of_sight);
    }
    for (size_t i = 0; i < chain->interferers.count; i++) {
        SSK_TRY(ssk_gaussian_add_unfaded(noise, &chain->interferers.items[i], error));
    }
    SSK_TRY(ssk_noise_finish(noise, chain->wanted.signal->snr_lin, error));
    if (noise->steps == 1) {
        const size_t bits =
            output->soft ? layout->data * layout->bits_per_symbol : output->errors->bits;
        return flip_bits(chain, 0, bits, noise->levels[0], noise->levels[0], output, error);
    }
    for (size_t i = 0; i < layout->blocks && !ssk_error_counter_done(output->errors); i++) {
        const ssk_block block = ssk_block_at(layout, i);
        SSK_TRY(receive_block(chain, &block, output, error));
    }
    return SSK_OK;
}

const ssk_fidelity_ops ssk_fidelity_abep = {prepare, receive, ssk_coded_decode_unless_safe};
