/* The mean gain of a path, by the models of propagation.h. */
#ifndef SSK_MODELS_PATH_GAIN_H
#define SSK_MODELS_PATH_GAIN_H

#include <ssk/models/propagation.h>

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

/* Received over sent power, without shadowing, for the three models that depend on place.
 * NaN for any other. */
double ssk_path_gain_lin(const ssk_path_gain *gain, ssk_point from, ssk_point to);

/* A distance beyond which the gain is below the given one. Infinite for the other two models. */
double ssk_path_range_m(const ssk_path_gain *gain, double highest_m, double gain_lin);

SSK_END_DECLS
#endif
