#include <ssk/models/propagation.h>

#include <ssk/core/units.h>
#include <ssk/models/radio.h>

const char *const ssk_path_loss_names[] = {"log-distance", "friis", "fixed",
                                           "two-ray",      "table", NULL};

ssk_path_loss ssk_path_loss_defaults(void)
{
    return (ssk_path_loss){.exponent = 3,
                           .reference_loss_db = 40,
                           .reference_distance_m = 1,
                           .snr_db = 20,
                           .antenna_height_m = 1.5};
}

/* The distance at which Friis's formula gives a gain of 1. */
static double unit_distance(double frequency_hz)
{
    return SSK_LIGHT_M_PER_S / frequency_hz / (4 * SSK_PI);
}

double ssk_path_gain_lin(const ssk_path_loss *loss, double frequency_hz, ssk_point from,
                         ssk_point to)
{
    const double squared = ssk_squared_distance(from, to);
    if (loss->model == SSK_PATH_LOSS_LOG_DISTANCE) {
        const double ratio = squared / (loss->reference_distance_m * loss->reference_distance_m);
        return exp(-loss->reference_loss_db * (M_LN10 / 10) -
                   (ratio > 1 ? loss->exponent / 2 * log(ratio) : 0));
    }
    const double unit = unit_distance(frequency_hz);
    const double free_space = fmin(1, unit * unit / squared);
    if (loss->model == SSK_PATH_LOSS_FRIIS || squared == 0) {
        return free_space;
    }
    const double ground =
        (from.z + loss->antenna_height_m) * (to.z + loss->antenna_height_m) / squared;
    return fmin(free_space, ground * ground);
}

double ssk_path_range_m(const ssk_path_loss *loss, double frequency_hz, double highest_m,
                        double gain_lin)
{
    const double free_space = unit_distance(frequency_hz) / sqrt(gain_lin);
    switch (loss->model) {
    case SSK_PATH_LOSS_LOG_DISTANCE:
        return loss->reference_distance_m *
               pow(gain_lin * ssk_db_to_lin(loss->reference_loss_db), -1 / loss->exponent);
    case SSK_PATH_LOSS_FRIIS:
        return free_space;
    case SSK_PATH_LOSS_TWO_RAY:
        return fmin(free_space, (highest_m + loss->antenna_height_m) / sqrt(sqrt(gain_lin)));
    default:
        return INFINITY;
    }
}
