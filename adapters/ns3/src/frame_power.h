#ifndef SSK_NS3_FRAME_POWER_H
#define SSK_NS3_FRAME_POWER_H

#include <ssk/models/frame.h>

namespace ns3
{

/* Boosted pilots raise a frame's mean power above tx_power, unless the mean is fixed. */
inline double SskMeanPowerOverTxPower(const ssk_frame &frame)
{
    if (frame.format->pilot_ratio == 1) {
        return 1;
    }
    const ssk_layout layout = ssk_format_layout(frame.format, frame.bytes);
    return layout.energy / double(layout.symbols) / (1 + frame.excess);
}

} // namespace ns3
#endif
