#include "channel/fade.h"

#include "lanes.h"

/* The channel from each lane's antenna to one row. `reach` is at least the number of antennas. */
static ALWAYS_INLINE floats path_gain(const ssk_channel_segment *channel, size_t reach, size_t row,
                                      uints antenna, floats time)
{
    const size_t first = row * channel->antennas;
    const floats gain = look_up(channel->h + first, reach, antenna);
    return channel->slope ? gain + time * look_up(channel->slope + first, reach, antenna) : gain;
}

/* It takes copies, which the stores cannot change. */
static ALWAYS_INLINE void fade(ssk_faded_symbols symbols, ssk_channel_segment channel, size_t reach,
                               ssk_term_lines terms, float *gains)
{
    const float offset = (float)(symbols.first - channel.start);
    for (size_t row = 0; row < channel.rows; row += 2) {
        float *re = gains + row * terms.stride;
        float *im = re + terms.stride;
        for (size_t done = 0; done < symbols.count; done += SSK_LANES) {
            const size_t at = symbols.entry + done;
            const floats time = offset + to_floats(count_from(done));
            const uints antenna = load_uints(terms.antennas + at);
            const floats x_re = load_floats(terms.re + at);
            const floats x_im = load_floats(terms.im + at);
            const floats h_re = path_gain(&channel, reach, row, antenna, time);
            const floats h_im = path_gain(&channel, reach, row + 1, antenna, time);
            store_floats(re + at, h_re * x_re - h_im * x_im);
            store_floats(im + at, h_re * x_im + h_im * x_re);
        }
    }
}

void SSK_KERNEL(ssk_fade)(const ssk_faded_symbols *symbols, const ssk_term_lines *terms,
                          float *gains)
{
    ssk_channel_segment channel = *symbols->channel;
    /* The usual case is compiled without its branches. */
    if (channel.antennas <= 4 && !channel.slope) {
        channel.slope = NULL;
        fade(*symbols, channel, 4, *terms, gains);
    } else {
        fade(*symbols, channel, channel.antennas, *terms, gains);
    }
}
