#include "channel/fade.h"

#include "lanes.h"

static inline floats path_gain(const ssk_channel_segment *channel, size_t row, uints antenna,
                               floats time)
{
    const size_t nt = channel->antennas;
    const floats gain = look_up(channel->h + row * nt, nt, antenna);
    return channel->slope ? gain + time * look_up(channel->slope + row * nt, nt, antenna) : gain;
}

void SSK_KERNEL(ssk_fade)(const ssk_faded_symbols *symbols, const ssk_term_lines *terms,
                          float *gains)
{
    /* Copies, which the stores cannot change. */
    const ssk_channel_segment channel = *symbols->channel;
    const ssk_term_lines lines = *terms;
    const float offset = (float)(symbols->first - channel.start);
    for (size_t done = 0; done < symbols->count; done += SSK_LANES) {
        const size_t at = symbols->entry + done;
        const floats time = offset + to_floats(count_from(done));
        const uints antenna = load_uints(lines.antennas + at);
        const floats x_re = load_floats(lines.re + at);
        const floats x_im = load_floats(lines.im + at);
        for (size_t row = 0; row < channel.rows; row += 2) {
            const floats h_re = path_gain(&channel, row, antenna, time);
            const floats h_im = path_gain(&channel, row + 1, antenna, time);
            store_floats(gains + row * lines.stride + at, h_re * x_re - h_im * x_im);
            store_floats(gains + (row + 1) * lines.stride + at, h_re * x_im + h_im * x_re);
        }
    }
}
