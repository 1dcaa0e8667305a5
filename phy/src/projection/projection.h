/* Project first: a large array, simulated as a small one with the very same law.
 *
 * Let the orthonormal columns of Q span those of the estimate h_hat. Then for every word x
 *
 *     |y - h_hat x|^2 = |Q* y - Q* h_hat x|^2 + a term that does not depend on x,
 *
 * so Q* y is a sufficient statistic for the decisions and the soft values, and
 *
 *     Q* y = (Q* H) x + sum over the interferers of (Q* G) u + Q* n.
 *
 * If the noise n is alike at all antennas, Q* n is white too. That is the same link with Nt receive
 * antennas, which every later stage can serve. If all symbols x and u are real, as in SSK, real
 * multiples of the columns suffice, and they make half as many. Where the estimate moves, its slope
 * joins the span. */
#ifndef SSK_PROJECTION_H
#define SSK_PROJECTION_H

#include "detector/segment.h"
#include "interference/exact.h"
#include "projection/subspace.h"

/* Zeroed, it is ready. */
typedef struct ssk_projection {
    ssk_subspace subspace;
    ssk_codebook codebook; /* The wanted frame's for the small array. It owns no memory. */
    const ssk_exact_interference *full_interference;

    /* What the small array meets during the segment that was last projected. */
    ssk_channel_segment channel;
    ssk_channel_segment estimate;
    ssk_exact_interference interference;
    size_t projected_until; /* That segment's end, or 0. */
    float *matrices;
    size_t capacity;
} ssk_projection;

/* Turns to a frame, whose interference is finished. The shape has two matrices if the receiver's
 * CSI may move. */
ssk_status ssk_projection_begin(ssk_projection *projection, const ssk_codebook *codebook,
                                const ssk_subspace_shape *shape,
                                const ssk_exact_interference *interference, ssk_simd simd,
                                ssk_error *error);
void ssk_projection_free(ssk_projection *projection);

/* The segment as the small array meets it. It and `interference` last until the next call. */
ssk_segment ssk_projection_of(ssk_projection *projection, const ssk_segment *segment);

#endif
