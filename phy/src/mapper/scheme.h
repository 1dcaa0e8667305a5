/* The mapper stage: a modulation scheme.
 *
 * A scheme is a codebook. For each word it says what every antenna sends on every pulse, in each
 * symbol of the word's span. The detector, the union bound and the thinning work from that alone.
 * A scheme may also offer accelerators, which give the same answers faster.
 *
 * All stages store a channel H, or its estimate h_hat, as h[row * antennas + antenna]. Row 2r holds
 * the real parts at receive antenna r, and row 2r + 1 the imaginary parts. The matched-filter
 * outputs of one word are y[(symbol * pulses + pulse) * rows + row]. */
#ifndef SSK_SCHEME_H
#define SSK_SCHEME_H

#include "complex_math.h"
#include "kernels.h"
#include "mapper/error_event.h"

#include <ssk/phy/fading.h>
#include <ssk/phy/format.h>
#include <ssk/phy/format_queries.h>

#define SSK_MAX_WORD_BITS 16
_Static_assert(1 << SSK_MAX_WORD_BITS == SSK_MAX_WORDS, "a word's bits number the words");

/* Up to so many words, the thinning may keep a margin for each pair. */
#define SSK_MAX_PAIRED_WORDS 64

struct ssk_batch;
struct ssk_scheme_ops;
struct ssk_received_batch;

/* A rectangular QAM constellation. Level i of the L on an axis lies at (2i - L + 1) half_distance.
 */
typedef struct ssk_qam_axes {
    uint32_t bits[2]; /* On the real and the imaginary axis. */
    float half_distance;
    float corner; /* The amplitude of the outermost point. */
} ssk_qam_axes;

/* The sizes that follow from a format and a number of receive antennas. */
typedef struct ssk_scheme_params {
    const struct ssk_scheme_ops *ops;

    /* Every scheme sets these five. */
    size_t antennas; /* Nt. */
    size_t pulses;   /* Orthogonal pulses. Antenna t is sounded with pulse t modulo this. */
    size_t span;     /* Symbols in a word. */
    size_t bits;     /* Of a word: a multiple of the span. */
    size_t terms;    /* The most that one symbol has. */

    size_t rf_chains; /* If they are fewer than the terms. */
    /* Where it is not 0, a word's label is its Gray code in these bits. See ssk_label_of. */
    uint32_t gray_mask;
    /* Some words differ only in the antennas that send them, and so only by their channels. */
    bool needs_distinct_channels;

    /* These belong to the accelerators, and have defaults. */
    size_t competitors;     /* A word is decided wrongly only if one of so many others beats it. */
    size_t margin_cost;     /* The words that could be simulated in the time of `min_margin`. */
    float peak;             /* The magnitudes of no word's terms add up to more. */
    bool is_antenna_index;  /* Word q is antenna q alone, with the value 1, on the one pulse. */
    bool exact_abep;        /* The error events add up to the ABEP, and not to a bound on it. */
    ssk_moment moment;      /* The part of H on which the error events depend. */
    size_t points;          /* Of a word, for `place_points`. */
    size_t orthogonal_axes; /* So many of their first real and imaginary parts never interfere. */
    ssk_qam_axes constellation;
    double scale; /* For `survey` to hand to `encode`. */

    size_t rows;    /* 2 Nr. */
    size_t outputs; /* Real matched-filter outputs of a word: span * pulses * rows. */
} ssk_scheme_params;

/* One antenna's part of a symbol: it sends the pulse, times re + j im. */
typedef struct ssk_term {
    uint32_t pulse;
    uint32_t antenna;
    float re;
    float im;
} ssk_term;

/* The same as a scheme states it, and as the analysis needs it. */
typedef struct ssk_precise_term {
    uint32_t pulse;
    uint32_t antenna;
    double complex value;
} ssk_precise_term;

/* Sends a batch of words, adds their noise and decides them, one word in each vector lane. */
typedef void ssk_batch_kernel(const struct ssk_batch *batch);

/* Gives the decisions or the max-log soft values of a batch of received words, likewise. */
typedef void ssk_search_kernel(const struct ssk_received_batch *batch);

/* Sets margins[k << bits | sent] to the distance from a word's noiseless outputs to its boundary
 * with competitor k, which is negative beyond it. Returns the least. It writes whole groups, or
 * nothing if `margins` is NULL. */
typedef float ssk_pair_kernel(const ssk_scheme_params *scheme, const float *h, const float *h_hat,
                              float *margins);

typedef struct ssk_scheme_ops {
    /* Sets the sizes, for a format whose parameters are in range. */
    void (*describe)(const ssk_format *format, ssk_scheme_params *scheme);
    /* Writes a word's terms over zeros, as terms[symbol * scheme->terms + i]. A symbol's mean
     * energy over all words must be 1. */
    void (*encode)(const ssk_format *format, const ssk_scheme_params *scheme, uint32_t word,
                   ssk_precise_term *terms);

    /* Few schemes need the next six. */

    bool takes_any_nt; /* Or else only a power of two. */
    /* Refuses parameters that are in range, but make no codebook together. It must be quick. */
    ssk_status (*check)(const ssk_format *format, ssk_error *error);
    /* Likewise, where that takes a look at every word. */
    ssk_status (*check_words)(const ssk_format *format, ssk_error *error);
    /* Before the words are encoded: refines the sizes by a look at every word. */
    void (*survey)(const ssk_format *format, ssk_scheme_params *scheme);
    /* Another scheme that serves this format in its place, or NULL. */
    const struct ssk_scheme_ops *(*variant)(const ssk_format *format);
    /* For a receiver without CSI: what the detector minimises in place of |y - h_hat x|^2. */
    float (*noncoherent_distance)(const ssk_scheme_params *scheme, uint32_t word, const float *y);

    /* The rest are accelerators, and may be NULL. */

    /* For a scheme of points.h, whose words the detector can then search as a tree: writes the
     * terms that send these points from a set of antennas. They must be linear in the points' real
     * and imaginary parts, and each part must go to one antenna in each symbol. */
    void (*place_points)(const ssk_scheme_params *scheme, uint32_t set,
                         const double complex *points, ssk_precise_term *terms);

    /* For the detector: the word whose signal under h_hat is nearest to y, where the words are few.
     */
    uint32_t (*decide)(const ssk_scheme_params *scheme, const float *h_hat, const float *y);
    ssk_batch_kernel *decide_batch[SSK_SIMD_COUNT];
    ssk_search_kernel *soft_batch[SSK_SIMD_COUNT];

    /* For the thinning, where few words can beat the one sent: competitor k of a word, or the word
     * itself if it has no such competitor; */
    uint32_t (*competitor)(const ssk_scheme_params *scheme, uint32_t sent, size_t k);
    /* and the k of one competitor that must have beaten `sent` if the detector chose `decided`. */
    size_t (*error_region)(const ssk_scheme_params *scheme, uint32_t sent, uint32_t decided);
    /* A lower bound on the distance from any word's noiseless outputs to a decision boundary. */
    float (*min_margin)(const ssk_scheme_params *scheme, const float *h, const float *h_hat);
    ssk_pair_kernel *pair_margins[SSK_SIMD_COUNT];

    /* For the analysis: appends the events whose probabilities make up the ABEP. They open every
     * fading model to it, and tell importance sampling which fades matter. */
    ssk_status (*error_events)(const ssk_scheme_params *scheme, ssk_variances variances,
                               ssk_error_events *events, ssk_error *error);
} ssk_scheme_ops;

#define SSK_DECLARE_SCHEME(constant, name, ops, parameters, unused) extern const ssk_scheme_ops ops;
SSK_SCHEME_LIST(SSK_DECLARE_SCHEME, 0)

/* For a format whose scheme and parameters are in range. */
ssk_scheme_params ssk_scheme_params_of(const ssk_format *format, size_t nr);

/* The bits that number so many things, which are a power of two. */
static inline size_t ssk_bits_for(size_t count)
{
    return (size_t)__builtin_ctzll(count);
}

/* For `describe`: words of one symbol, on one pulse. */
static inline void ssk_describe_vector(ssk_scheme_params *scheme, size_t antennas, size_t bits,
                                       size_t terms)
{
    scheme->antennas = antennas;
    scheme->pulses = 1;
    scheme->span = 1;
    scheme->bits = bits;
    scheme->terms = terms;
}

/* Whether the scheme exists, and the parameters that it reads are in range. If so, this gives its
 * sizes for one receive antenna. */
ssk_status ssk_scheme_check(const ssk_format *format, ssk_scheme_params *scheme, ssk_error *error);

static inline uint32_t ssk_word_count(const ssk_scheme_params *scheme)
{
    return 1U << scheme->bits;
}

/* The whole words in some symbols. A division would be felt in short frames. */
static inline size_t ssk_words_in(const ssk_scheme_params *scheme, size_t symbols)
{
    return scheme->span <= 2 ? symbols >> (scheme->span - 1) : symbols / scheme->span;
}

/* Where the outputs of a word of a batch begin. They lie SSK_GROUP apart. */
static inline size_t ssk_first_output(const ssk_scheme_params *scheme, size_t word)
{
    const size_t lane = word % SSK_GROUP;
    return (word - lane) * scheme->outputs + lane;
}

/* The bits that a word carries. This is linear: the label of a ^ b marks the bits that differ. */
static inline uint32_t ssk_label_of(const ssk_scheme_params *scheme, uint32_t word)
{
    return word ^ ((word >> 1) & scheme->gray_mask);
}

/* The word that carries these bits. */
uint32_t ssk_word_of(const ssk_scheme_params *scheme, uint32_t label);

#endif
