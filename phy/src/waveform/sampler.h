/* The samples that a receiver's antennas get during one frame, and its matched filters' outputs.
 *
 * Call prepare, begin, add_interferer for each, and finish, in this order. */
#ifndef SSK_SAMPLER_H
#define SSK_SAMPLER_H

#include "interference/interferers.h"
#include "interference/noise.h"
#include "waveform/delayed_pulses.h"
#include "waveform/kernel.h"

#include <ssk/phy/waveform.h>

/* A format's pulses, sampled as in ssk_taps. */
typedef struct ssk_sampled_pulses {
    float *taps;
    size_t capacity;
    size_t length; /* Of each pulse. */
} ssk_sampled_pulses;

/* Zeroed, it is ready. Entry i of the lines `terms` and `gains` belongs to symbol i - SSK_GROUP of
 * the wanted frame, so that there is room for an interferer's symbol that starts before it. */
typedef struct ssk_sampler {
    const ssk_reception *reception;
    const ssk_transmission *wanted;
    ssk_simd simd;

    ssk_sample_buffer buffer;
    size_t groups;
    ssk_term_lines terms;
    float *gains;
    float *outputs;
    float *memory; /* Holds the buffer and these lines. */
    size_t capacity;

    ssk_sampled_pulses *pulses; /* By the number of a wanted format. */
    size_t pulse_capacity;
    ssk_delayed_pulses delayed; /* An interferer's. */
    double *values;             /* Of pulses, as they are sampled. */
    size_t value_capacity;

    ssk_samples in_order; /* Filled only when a caller asks. */
    size_t in_order_capacity;
} ssk_sampler;

/* Checks the frame's size at `length` samples a symbol, and samples its pulses. */
ssk_status ssk_sampler_prepare(ssk_sampler *sampler, const ssk_transmission *wanted, size_t length,
                               ssk_error *error);
void ssk_sampler_free(ssk_sampler *sampler);

/* Fills the buffer with noise. */
ssk_status ssk_sampler_begin(ssk_sampler *sampler, const ssk_reception *reception, ssk_noise *noise,
                             ssk_simd simd, ssk_error *error);

/* Adds the pulses of a frame that overlaps the wanted one, through its own channel. */
ssk_status ssk_sampler_add_interferer(ssk_sampler *sampler, const ssk_interferer *interferer,
                                      bool removes_aliasing, ssk_error *error);
/* Adds those of the wanted frame, and runs the matched filters. */
ssk_status ssk_sampler_finish(ssk_sampler *sampler, const ssk_frame_key *key, const uint32_t *words,
                              ssk_error *error);

/* Each symbol's output of the matched filter for pulse p, in row r: line p * rows + r. */
static inline const float *ssk_sampler_outputs(const ssk_sampler *sampler, size_t line)
{
    return sampler->outputs + line * sampler->buffer.stride;
}

/* The buffer's samples, antenna after antenna. */
ssk_samples ssk_sampler_in_order(ssk_sampler *sampler);

#endif
