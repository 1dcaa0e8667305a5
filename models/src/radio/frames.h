/* What follows from a frame's format and size. */
#ifndef SSK_RADIO_FRAMES_H
#define SSK_RADIO_FRAMES_H

#include <ssk/core/stream.h>
#include <ssk/core/units.h>
#include <ssk/models/radio.h>
#include <ssk/phy/format_queries.h>

static inline int64_t ssk_layout_airtime_ns(const ssk_layout *layout, double symbol_rate_hz)
{
    return ssk_seconds_to_ns((double)layout->symbols / symbol_rate_hz);
}

/* SSK_NEVER_NS if no such frame can be sent. */
static inline int64_t ssk_airtime_ns(const ssk_radio_config *sender, const ssk_format *format,
                                     size_t bytes)
{
    const ssk_layout layout = ssk_format_layout(format, bytes);
    const bool is_empty = bytes == 0 && ssk_format_has_layout(format);
    if ((layout.symbols == 0 && !is_empty) ||
        !(sender->symbol_rate_hz > 0 && sender->symbol_rate_hz < INFINITY)) {
        return SSK_NEVER_NS;
    }
    return ssk_layout_airtime_ns(&layout, sender->symbol_rate_hz);
}

/* Sets the size of a frame that has its format, and with that its airtime and excess.
 *
 * A frame of n symbols carries the energy of E data symbols, where E > n if its pilots are boosted.
 * To keep the mean power fixed, all symbols are scaled by n / E = 1 / (1 + excess). */
static inline void ssk_frame_set_size(ssk_frame *frame, const ssk_radio_config *sender,
                                      size_t bytes)
{
    const ssk_layout layout = ssk_format_layout(frame->format, bytes);
    frame->bytes = (uint32_t)bytes;
    frame->airtime_ns = ssk_layout_airtime_ns(&layout, sender->symbol_rate_hz);
    frame->excess = sender->fixed_mean_power ? layout.energy / (double)layout.symbols - 1 : 0;
}

/* The SNR of a frame's data symbols, from that of its arrival. */
static inline double ssk_frame_data_snr(const ssk_frame *frame, double snr_lin)
{
    return snr_lin / (1 + frame->excess);
}

/* Tells a sender's frames apart, and so keys their channels and noise. An attempt fits 11 bits. An
 * acknowledgement repeats the numbers of its data frame, which are unique only for that addressee.
 */
static inline uint64_t ssk_frame_id(const ssk_frame *frame)
{
    const uint64_t id = frame->sequence << 11 | frame->attempt;
    return frame->ack ? ssk_hash_mix(frame->to, id) : id;
}

#endif
