/* What it costs that an estimate serves for a whole block of a moving channel. */
#include <ssk/phy/link.h>

#include "frame/layout.h"

#include <ssk/core/units.h>

#include <math.h>

#define NOTICEABLE_DB 0.2
/* Of the midpoint rule, over a block's data and over its pilots. */
#define POINTS 16

/* Beside the noise 1 / SNR, the detector meets the estimate's error 1 / (SNR Np pilot_ratio), and
 * the mean of E |h(k) - h(p)|^2 = 2 (1 - J0(2 pi doppler (k - p))) over the data k and the middles
 * p of the antennas' pilots. */
bool ssk_doppler_matters(const ssk_format *format, size_t bytes, double snr_lin, double doppler,
                         double *loss_db)
{
    const ssk_layout layout = ssk_format_layout(format, bytes);
    double loss = 0;
    if (layout.data > 0 && ssk_format_estimates(format)) {
        const size_t antennas = layout.antennas < POINTS ? layout.antennas : POINTS;
        double ageing = 0;
        for (size_t t = 0; t < antennas; t++) {
            for (int k = 0; k < POINTS; k++) {
                const double lag =
                    ((double)t + 0.5) / (double)antennas * (double)layout.block_pilots +
                    (k + 0.5) / POINTS * (double)layout.block_data;
                ageing += 2 * (1 - j0(2 * SSK_PI * doppler * lag)) / (double)(antennas * POINTS);
            }
        }
        loss = ssk_lin_to_db(1 + ageing * snr_lin / (1 + 1 / ssk_format_pilot_energy(format)));
    }
    if (loss_db) {
        *loss_db = loss;
    }
    return loss > NOTICEABLE_DB;
}
