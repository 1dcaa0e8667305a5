/* What the device and the error model share of the Doppler shift. */
#ifndef SSK_NS3_DOPPLER_H
#define SSK_NS3_DOPPLER_H

#include <ssk/models/doppler.h>
#include <ssk/ns3/settings.h>
#include <ssk/phy/format_queries.h>

namespace ns3
{

/* Between two nodes at rest, once SSK_DOPPLER_AUTO is replaced. It may be SSK_NO_DOPPLER. */
inline double SskDopplerAtRestHz(const SskSettings &settings)
{
    return settings.dopplerHz == SSK_DOPPLER_FROM_SPEED
               ? ssk_doppler_shift_hz(settings.ambientSpeed, settings.radio.frequency_hz)
               : settings.dopplerHz;
}

/* Of a shift that follows from speeds. */
inline ssk_status SskCheckShift(const SskSettings &settings, double dopplerHz, ssk_error *error)
{
    if (dopplerHz <= SSK_MAX_DOPPLER * settings.radio.symbol_rate_hz) {
        return SSK_OK;
    }
    return SSK_FAIL(error, SSK_INVALID,
                    "the nodes' speeds and AmbientSpeed give a Doppler shift of %.4g Hz, above %g "
                    "of SymbolRate, so the channel would change within a symbol; Doppler = -1 "
                    "gives block fading",
                    dopplerHz, SSK_MAX_DOPPLER);
}

/* Replaces SSK_DOPPLER_AUTO by what it means in the settings' fading, and checks the result. */
inline ssk_status SskCompleteDoppler(SskSettings &settings, ssk_error *error)
{
    if (!(settings.ambientSpeed >= 0 && settings.ambientSpeed <= SSK_LIGHT_M_PER_S)) {
        return SSK_FAIL(error, SSK_INVALID, "AmbientSpeed must be from 0 to that of light");
    }
    const double dopplerHz = ssk_doppler_setting(settings.dopplerHz, &settings.fading);
    settings.dopplerHz = dopplerHz;
    if (dopplerHz == SSK_NO_DOPPLER) {
        return SSK_OK;
    }
    const double mostHz = SSK_MAX_DOPPLER * settings.radio.symbol_rate_hz;
    if (dopplerHz == SSK_DOPPLER_FROM_SPEED) {
        SSK_TRY(SskCheckShift(settings, SskDopplerAtRestHz(settings), error));
    } else if (!(dopplerHz >= 0 && dopplerHz <= mostHz)) {
        return SSK_FAIL(error, SSK_INVALID, "Doppler must be from 0 to %g Hz, not %g", mostHz,
                        dopplerHz);
    }
    return ssk_fading_check_doppler(&settings.fading, error);
}

} // namespace ns3
#endif
