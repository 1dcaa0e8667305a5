/* The work space of the waveform fidelity. */
#ifndef SSK_SAMPLED_H
#define SSK_SAMPLED_H

#include "waveform/kernel.h"

#include <ssk/phy/waveform.h>

/* Entry i of a line belongs to symbol i - SSK_GROUP of the wanted frame, so that there is room for
 * an interferer's symbol that starts before it. */
typedef struct ssk_sampled {
    const ssk_waveform_kernels *kernels;
    ssk_canvas canvas;
    size_t groups;
    float *room; /* The canvas and these lines divide it. */
    size_t room_capacity;
    ssk_terms terms;
    float *gains;
    float *outputs;

    uint32_t *words;
    size_t word_capacity;
    double *values; /* Of pulses, as they are sampled. */
    size_t value_capacity;
    float *late_taps;
    size_t late_capacity;

    ssk_samples in_order; /* Filled only when a caller asks. */
    size_t in_order_capacity;
} ssk_sampled;

void ssk_sampled_free(ssk_sampled *sampled);

#endif
