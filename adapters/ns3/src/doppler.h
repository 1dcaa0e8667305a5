/* The check of a Doppler shift that the device and the error model share. */
#ifndef SSK_NS3_DOPPLER_H
#define SSK_NS3_DOPPLER_H

#include <ssk/ns3/settings.h>

namespace ns3
{

inline ssk_status SskCheckDoppler(const SskSettings &settings, double dopplerHz, ssk_error *error)
{
    if (dopplerHz == SSK_NO_DOPPLER) {
        return SSK_OK;
    }
    const double mostHz = SSK_MAX_DOPPLER * settings.radio.symbol_rate_hz;
    if (dopplerHz != SSK_DOPPLER_FROM_SPEED && !(dopplerHz >= 0 && dopplerHz <= mostHz)) {
        return SSK_FAIL(error, SSK_INVALID, "Doppler must be from 0 to %g Hz, not %g", mostHz,
                        dopplerHz);
    }
    return ssk_fading_check_doppler(&settings.fading, error);
}

} // namespace ns3
#endif
