/* The mean gain of a path, by the models of propagation.h. */
#ifndef SSK_MODELS_PATH_GAIN_H
#define SSK_MODELS_PATH_GAIN_H

#include <ssk/core/array.h>
#include <ssk/models/propagation.h>

#include <math.h>

SSK_BEGIN_DECLS

/* The member reference_loss_db, with SSK_FREE_SPACE_LOSS worked out. */
double ssk_reference_loss_db(const ssk_path_loss *loss, double frequency_hz);

/* A model at one frequency, with all that no distance changes worked out. */
typedef struct ssk_path_gain {
    ssk_path_loss loss;
    double unit_distance_m; /* At which Friis's formula gives a gain of 1. */
    double reference_lin;   /* The gain at the reference distance. */
    int whole_exponent;     /* The exponent if it is a small whole number, or else 0. */
} ssk_path_gain;

ssk_path_gain ssk_path_gain_of(const ssk_path_loss *loss, double frequency_hz);

/* (d0 / d)^n, from (d0 / d)^2. The usual exponents need no logarithm. */
static inline double ssk_power_law(const ssk_path_gain *gain, double squared_ratio)
{
    if (gain->whole_exponent == 0) {
        return exp(gain->loss.exponent / 2 * log(squared_ratio));
    }
    double power = gain->whole_exponent % 2 ? sqrt(squared_ratio) : 1;
    for (int left = gain->whole_exponent; left >= 2; left -= 2) {
        power *= squared_ratio;
    }
    return power;
}

/* Received over sent power, without shadowing, for the three models that depend on place.
 * NaN for any other. */
static inline double ssk_path_gain_lin(const ssk_path_gain *gain, ssk_point from, ssk_point to)
{
    const ssk_path_loss *loss = &gain->loss;
    const double squared_distance = ssk_squared_distance(from, to);
    if (loss->model == SSK_PATH_LOSS_LOG_DISTANCE) {
        const double squared_ratio =
            loss->reference_distance_m * loss->reference_distance_m / squared_distance;
        return gain->reference_lin * (squared_ratio < 1 ? ssk_power_law(gain, squared_ratio) : 1);
    }
    if (loss->model != SSK_PATH_LOSS_FRIIS && loss->model != SSK_PATH_LOSS_TWO_RAY) {
        return NAN;
    }
    const double unit = gain->unit_distance_m;
    const double free_space = SSK_MIN(1, unit * unit / squared_distance);
    if (loss->model == SSK_PATH_LOSS_FRIIS || squared_distance == 0) {
        return free_space;
    }
    const double ground =
        (from.z + loss->antenna_height_m) * (to.z + loss->antenna_height_m) / squared_distance;
    return SSK_MIN(free_space, ground * ground);
}

/* A distance beyond which the gain is below the given one. Infinite for the other two models. */
double ssk_path_range_m(const ssk_path_gain *gain, double highest_m, double gain_lin);

SSK_END_DECLS
#endif
