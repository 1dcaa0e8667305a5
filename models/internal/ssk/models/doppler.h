/* How fast the channel between two nodes changes. With scatterers around both ends, whose speeds
 * are v1 and v2, it has the autocorrelation
 *
 *     E[h(t) h*(t + tau)] = J0(2 pi tau v1 / wavelength) J0(2 pi tau v2 / wavelength)
 *
 * (Akki and Haber, "A statistical model of mobile-to-mobile land communication channel", 1986).
 * People and things around the nodes move too. So the faster end counts as moving at the ambient
 * speed at least, and nodes at rest fade slowly. */
#ifndef SSK_MODELS_DOPPLER_H
#define SSK_MODELS_DOPPLER_H

#include <ssk/models/network.h>

SSK_BEGIN_DECLS

/* The largest Doppler shift at a speed in metres per second: v / wavelength = v f / c. */
double ssk_doppler_shift_hz(double speed, double frequency_hz);

/* The setting, with SSK_DOPPLER_AUTO replaced by what it means in this fading. */
double ssk_doppler_setting(double doppler_hz, const ssk_fading *fading);

/* The shift that a network has by default between two nodes at rest, or SSK_NO_DOPPLER. */
double ssk_default_doppler_hz(const ssk_fading *fading, double frequency_hz);

/* One value for each end of a link: a speed, a distance, or a Doppler shift. */
typedef struct ssk_ends {
    double sender;
    double receiver;
} ssk_ends;

/* The speeds that the fading follows: the ends' own, with the faster raised to the ambient speed.
 * Of two equal ones, that is the sender's. */
static inline ssk_ends ssk_fading_speeds(ssk_ends speeds, double ambient_speed)
{
    double *faster = speeds.sender >= speeds.receiver ? &speeds.sender : &speeds.receiver;
    *faster = *faster > ambient_speed ? *faster : ambient_speed;
    return speeds;
}

/* Sets an arrival's Doppler members from such speeds, and their integrals from time 0. */
void ssk_arrival_set_speeds(ssk_arrival *arrival, ssk_ends speeds, ssk_ends distances_m,
                            double frequency_hz);

/* The same for a steady shift, which may be 0, or for SSK_NO_DOPPLER. */
void ssk_arrival_set_doppler(ssk_arrival *arrival, double doppler_hz);

/* sqrt(f1^2 + f2^2) of the two ends' shifts: the shift of Clarke's spectrum with the same RMS
 * spread, under which an estimate ages alike. Where the arrival has no shift above 0, its
 * doppler_hz. */
double ssk_arrival_clarke_shift_hz(const ssk_arrival *arrival);

SSK_END_DECLS
#endif
