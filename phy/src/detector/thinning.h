/* Thinning: the detector's exact errors, without visiting the words that are safe.
 *
 * Given H and h_hat, the pairwise event "competitor k beats the word sent" is a half-space of the
 * noise. Let all these half-spaces lie at least b standard deviations away. Then:
 *
 *  1. Each word becomes a candidate with the probability competitors * Q(b).
 *  2. A candidate draws its word and a competitor uniformly. It draws its noise beyond b along that
 *     half-space's normal, and freely across it.
 *  3. The detector runs. Its error counts only if it lies in this very competitor's error region.
 *
 * The error regions divide the wrong decisions among the competitors, and each lies within its
 * half-space. So every wrong decision gets exactly its true probability. This is the thinning of
 * Lewis and Shedler (1979), with the union estimator of Karp and Luby (1983) as its test.
 *
 * Interferers shift each half-space, by no more than a bound that holds for all their words. So b
 * is taken from the margin less that bound, and their words are looked up only for candidates.
 *
 * Where one b makes many candidates, each pair of a word and a competitor gets a bound of its own,
 * and is drawn in proportion to Q of it. Then few candidates are in vain. */
#ifndef SSK_THINNING_H
#define SSK_THINNING_H

#include "detector/candidate.h"

/* A bound is rounded down to a multiple of 1/64, of at most 16 deviations. */
#define SSK_BOUND_STEPS 64
#define SSK_BOUNDS (16 * SSK_BOUND_STEPS + 1)

/* Zeroed, it is ready to be prepared. */
typedef struct ssk_thinning {
    ssk_candidates candidates;
    double margin_cost; /* The words that could be simulated in the time of a margin. */
    double risk;      /* The caller's guess of 1 / b^2 for the frame. It decides only the speed. */
    double drift;     /* How much of a margin the motion of the segment's channel can take. */
    float *margins;   /* Of each pair, at the segment's middle. */
    bool has_margins; /* Whether those have been worked out. */
    float *h;         /* At the middle of a segment. */
    float *memory;
    size_t capacity;
    double tails[SSK_BOUNDS]; /* Q at each bound, or 0 until it is needed. */
} ssk_thinning;

static inline const ssk_scheme_params *ssk_thinning_scheme(const ssk_thinning *thinning)
{
    return &thinning->candidates.detector->codebook->scheme;
}

/* For the codebook that the detector is prepared for. */
ssk_status ssk_thinning_prepare(ssk_thinning *thinning, ssk_detector *detector,
                                const ssk_exact_interference *interference, ssk_noise *noise,
                                ssk_error *error);
void ssk_thinning_free(ssk_thinning *thinning);

/* Whether the segment is long enough to repay the search for its margin. */
bool ssk_thinning_may_pay(const ssk_thinning *thinning, const ssk_segment *segment);
/* The same for so many symbols of a codebook that no thinning need be prepared for. */
bool ssk_thinning_suits(const ssk_codebook *codebook, size_t symbols, double risk);

/* How far every word of the segment stays, without noise or interference, from being decided
 * wrongly. It is not positive if some word may not. */
double ssk_thinning_margin(ssk_thinning *thinning, const ssk_segment *segment);

/* Counts the errors of a segment with this margin. Does nothing, and returns false, if simulating
 * every word would be quicker. */
bool ssk_thinning_simulate(ssk_thinning *thinning, const ssk_segment *segment, double margin,
                           ssk_error_counter *errors);

#endif
