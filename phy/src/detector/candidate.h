/* A word that the thinning has picked. A pair holds a competitor's k above the bits of a word. */
#ifndef SSK_CANDIDATE_H
#define SSK_CANDIDATE_H

#include "detector/detector.h"
#include "interference/exact.h"
#include "interference/noise.h"

/* The stages that a candidate passes through, and room for its outputs. */
typedef struct ssk_candidates {
    ssk_detector *detector;
    const ssk_exact_interference *interference;
    ssk_noise *noise;
    ssk_error_counter *errors; /* Of the segment at hand. */
    double shift;              /* The most that interferers move a word of that segment. */
    float *received;           /* A candidate's outputs. */
    float *expected;           /* What the receiver expects of its word. */
    float *normal;             /* The normal of its boundary, scaled by the noise's deviations. */
} ssk_candidates;

/* Draws the noise of word `index` of the segment beyond `bound` deviations towards the pair's
 * boundary, and counts its error if that is this pair's. */
void ssk_candidate_test(ssk_candidates *candidates, const ssk_segment *segment, size_t index,
                        size_t pair, double bound);

/* The distance from the word's noiseless outputs to the pair's boundary, at the segment's start.
 * It is infinite if there is no such competitor. */
double ssk_candidate_margin(ssk_candidates *candidates, const ssk_segment *segment, size_t pair);

#endif
