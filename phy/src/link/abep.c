/* The abep fidelity: every bit is wrong independently, at the ABEP of its noise and its pilots'. */
#include "link/state.h"

static double level_over(const ssk_link *link, size_t from, size_t to)
{
    double levels[SSK_MAX_NR];
    ssk_noise_mean(&link->noise, from, to, levels);
    return levels[0];
}

static ssk_status flip_bits(ssk_link *link, size_t bit, size_t end, double data_noise,
                            double pilot_noise, ssk_error *error)
{
    double abep = 0;
    SSK_TRY(ssk_abep_table_read(&link->mode->table, data_noise, pilot_noise, &abep, error));
    while (bit < end && !ssk_tally_done(&link->tally)) {
        bit += ssk_stream_skip(&link->stream, abep, end - bit);
        if (bit < end) {
            ssk_tally_bit(&link->tally, bit++);
        }
    }
    return SSK_OK;
}

ssk_status ssk_receive_abep(ssk_link *link, ssk_error *error)
{
    const ssk_layout *layout = &link->layout;
    if (link->noise.steps == 1) {
        return flip_bits(link, 0, link->tally.bits, link->noise.levels[0], link->noise.levels[0],
                         error);
    }
    for (size_t index = 0; index < layout->blocks && !ssk_tally_done(&link->tally); index++) {
        const ssk_block block = ssk_block_at(layout, index);
        const double pilot_noise = layout->pilots ? level_over(link, block.pilots, block.data) : 0;
        for (size_t from = block.data, to = 0; from < block.end; from = to) {
            to = ssk_noise_steady_until(&link->noise, from, block.end, link->mode->shape.span);
            const size_t bit = (block.earlier + from - block.data) * layout->bits_per_symbol;
            SSK_TRY(flip_bits(link, bit, bit + (to - from) * layout->bits_per_symbol,
                              level_over(link, from, to), pilot_noise, error));
        }
    }
    return SSK_OK;
}
