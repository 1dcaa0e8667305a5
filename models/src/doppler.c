#include <ssk/models/doppler.h>

#include <ssk/core/array.h>
#include <ssk/models/radio.h>
#include <ssk/phy/format_queries.h>

#include <float.h>
#include <math.h>

double ssk_doppler_shift_hz(double speed, double frequency_hz)
{
    return speed * frequency_hz / SSK_LIGHT_M_PER_S;
}

double ssk_doppler_setting(double doppler_hz, const ssk_fading *fading)
{
    if (doppler_hz != SSK_DOPPLER_AUTO) {
        return doppler_hz;
    }
    return ssk_fading_check_doppler(fading, NULL) == SSK_OK ? SSK_DOPPLER_FROM_SPEED
                                                            : SSK_NO_DOPPLER;
}

double ssk_default_doppler_hz(const ssk_fading *fading, double frequency_hz)
{
    if (ssk_doppler_setting(SSK_DOPPLER_AUTO, fading) == SSK_NO_DOPPLER) {
        return SSK_NO_DOPPLER;
    }
    return ssk_doppler_shift_hz(SSK_DEFAULT_AMBIENT_SPEED, frequency_hz);
}

/* An end's shift is f = v / wavelength, and its integral the distance in wavelengths. */
void ssk_arrival_set_speeds(ssk_arrival *arrival, ssk_ends speeds, ssk_ends distances_m,
                            double frequency_hz)
{
    const double per_metre = ssk_doppler_shift_hz(1, frequency_hz);
    ssk_arrival_set_doppler(arrival, per_metre * (speeds.sender + speeds.receiver));
    /* A radio would take exactly 0 cycles for a shift that has always been the same. */
    arrival->doppler_cycles =
        SSK_MAX(per_metre * (distances_m.sender + distances_m.receiver), DBL_MIN);
    arrival->receiver_doppler_hz = per_metre * speeds.receiver;
    arrival->receiver_doppler_cycles = per_metre * distances_m.receiver;
}

void ssk_arrival_set_doppler(ssk_arrival *arrival, double doppler_hz)
{
    arrival->doppler_hz = doppler_hz == 0 ? SSK_FROZEN_CHANNEL : doppler_hz;
    arrival->doppler_cycles = arrival->receiver_doppler_hz = arrival->receiver_doppler_cycles = 0;
}

double ssk_arrival_clarke_shift_hz(const ssk_arrival *arrival)
{
    if (arrival->doppler_hz <= 0) {
        return arrival->doppler_hz;
    }
    return hypot(arrival->doppler_hz - arrival->receiver_doppler_hz, arrival->receiver_doppler_hz);
}
