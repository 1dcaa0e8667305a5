/* The mean gain G of a path of length d, as received over sent power. The three models are those of
 * Rappaport, Wireless Communications: Principles and Practice, with isotropic antennas:
 *
 *     log-distance   G = 10^(-L0 / 10) (d0 / d)^n     the loss L0 dB at d0, and the exponent n
 *     Friis          G = (wavelength / (4 pi d))^2
 *     two-ray        G = (ht hr)^2 / d^4              the antennas' heights ht and hr
 *
 * Each holds in the far field only. Nearer than d0 the first stays at L0, the second never exceeds
 * 1, and the third never exceeds the second. */
#include <ssk/models/path_gain.h>

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/models/radio.h>

const char *const ssk_path_loss_names[] = {"log-distance", "friis", "fixed",
                                           "two-ray",      "table", NULL};

/* The distance at which Friis's formula gives a gain of 1. */
static double unit_distance(double frequency_hz)
{
    return SSK_LIGHT_M_PER_S / frequency_hz / (4 * SSK_PI);
}

double ssk_reference_loss_db(const ssk_path_loss *loss, double frequency_hz)
{
    if (loss->reference_loss_db != SSK_FREE_SPACE_LOSS) {
        return loss->reference_loss_db;
    }
    return fmax(0, 20 * log10(loss->reference_distance_m / unit_distance(frequency_hz)));
}

ssk_path_gain ssk_path_gain_of(const ssk_path_loss *loss, double frequency_hz)
{
    const double n = loss->exponent;
    return (ssk_path_gain){.loss = *loss,
                           .unit_distance_m = unit_distance(frequency_hz),
                           .reference_lin =
                               ssk_db_to_lin(-ssk_reference_loss_db(loss, frequency_hz)),
                           .whole_exponent = n >= 1 && n <= 8 && n == floor(n) ? (int)n : 0};
}

/* The equations above, solved for d. */
double ssk_path_range_m(const ssk_path_gain *gain, double highest_m, double gain_lin)
{
    const ssk_path_loss *loss = &gain->loss;
    const double free_space = gain->unit_distance_m / sqrt(gain_lin);
    switch (loss->model) {
    case SSK_PATH_LOSS_LOG_DISTANCE:
        return loss->reference_distance_m *
               pow(gain_lin / gain->reference_lin, -1 / loss->exponent);
    case SSK_PATH_LOSS_FRIIS:
        return free_space;
    case SSK_PATH_LOSS_TWO_RAY:
        return fmin(free_space, (highest_m + loss->antenna_height_m) / sqrt(sqrt(gain_lin)));
    default:
        return INFINITY;
    }
}
