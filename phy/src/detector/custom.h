/* Runs a caller's detector on the batches of the detector stage. */
#ifndef SSK_DETECTOR_CUSTOM_H
#define SSK_DETECTOR_CUSTOM_H

#include "detector/detector.h"

#include <ssk/phy/link.h>

/* Zeroed, it is ready to be prepared. */
typedef struct ssk_detector_adapter {
    const ssk_custom_detector *detector;
    ssk_sample *y; /* These three are the arrays of ssk_detector_input, and share one allocation. */
    ssk_sample *h_hat;
    ssk_sample *codebook;
    size_t sample_capacity;
    float *soft; /* What the detector gave for the last batch. */
    size_t soft_capacity;
} ssk_detector_adapter;

/* For the codebook that the stage is prepared for. */
ssk_status ssk_detector_adapter_prepare(ssk_detector_adapter *adapter,
                                        const ssk_custom_detector *detector,
                                        const ssk_detector *stage, ssk_error *error);
void ssk_detector_adapter_free(ssk_detector_adapter *adapter);

/* For the words whose y the stage holds: sets `soft`, and from its signs the stage's `decided`. */
ssk_status ssk_detector_adapter_run(ssk_detector_adapter *adapter, ssk_detector *stage,
                                    const ssk_segment *segment, const ssk_signal *frame,
                                    ssk_error *error);

#endif
