/* A word that the thinning has picked. A pair holds a competitor's k above the bits of a word. */
#ifndef SSK_CANDIDATE_H
#define SSK_CANDIDATE_H

#include "detector/thinning.h"

/* Draws the noise of word `index` of the segment beyond `bound` deviations towards the pair's
 * boundary, and counts its error if that is this pair's. */
void ssk_candidate_test(ssk_thinning *thinning, const ssk_segment *segment, size_t index,
                        size_t pair, double bound);

/* The distance from the word's noiseless outputs to the pair's boundary, at the segment's start.
 * It is infinite if there is no such competitor. */
double ssk_candidate_margin(ssk_thinning *thinning, const ssk_segment *segment, size_t pair);

#endif
