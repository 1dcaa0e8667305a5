/* The squared error of the estimates that the detector is given, for a link's measurement. */
#ifndef SSK_ESTIMATION_ERROR_H
#define SSK_ESTIMATION_ERROR_H

#include "detector/segment.h"

typedef struct ssk_estimation_error {
    bool wanted;
    double sum; /* Of |h - h_hat|^2, over the paths and the data symbols of one frame. */
} ssk_estimation_error;

void ssk_estimation_error_add(ssk_estimation_error *error, const ssk_segment *segment);

#endif
