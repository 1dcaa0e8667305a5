/* The estimator stage: from a block's received pilots to the channel estimate h_hat. */
#ifndef SSK_ESTIMATOR_H
#define SSK_ESTIMATOR_H

#include "frame/symbols.h"

/* What the receiver gets of one block's pilots. Pilot p of antenna t gives
 *
 *     y_p,t = sqrt(pilot_ratio) h_t + interference + noise
 *
 * at the matched filter of that antenna's pulse, once the pilot sequence is taken off. Each p makes
 * one matrix of the same layout as H.
 */
typedef struct ssk_pilot_burst {
    const ssk_format *format;
    size_t antennas;
    size_t size;   /* The floats of one matrix. */
    size_t stride; /* From one matrix to the next. */
    float *y;
} ssk_pilot_burst;

typedef struct ssk_estimator_ops {
    void (*estimate)(const ssk_pilot_burst *burst, float *h_hat);

    /* An accelerator, which may be NULL. It says that the estimator is linear, and that in Gaussian
     * noise alone each column of h_hat is the mean channel during that antenna's pilots, plus a
     * Gaussian error. It returns the error's deviation over that of the noise. */
    double (*error_deviation)(const ssk_format *format);
} ssk_estimator_ops;

extern const ssk_estimator_ops ssk_estimator_least_squares;

/* An estimator with its work space. Zeroed, it is ready to be prepared. */
typedef struct ssk_estimator {
    const ssk_estimator_ops *ops;
    ssk_pilot_burst burst; /* For the caller to fill. */
    float *h_hat;
    float *scratch;        /* Room for another. */
    float error_deviation; /* What the accelerator of that name gives, or 0 without one. */
    float *memory;
    size_t capacity;
} ssk_estimator;

/* The format must outlive the use of the estimator. */
ssk_status ssk_estimator_prepare(ssk_estimator *estimator, const ssk_format *format,
                                 const ssk_scheme_params *scheme, ssk_error *error);
void ssk_estimator_free(ssk_estimator *estimator);

/* Takes the frame's pilot sequence off a burst that holds the matched filters' own outputs. */
void ssk_estimator_demodulate(ssk_estimator *estimator, const ssk_frame_key *key,
                              const ssk_block *block);

/* Sets h_hat from the burst. */
static inline void ssk_estimator_run(ssk_estimator *estimator)
{
    estimator->ops->estimate(&estimator->burst, estimator->h_hat);
}

#endif
