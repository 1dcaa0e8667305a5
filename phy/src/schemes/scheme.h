/* A modulation scheme. The fidelities know schemes through this interface alone.
 *
 * A word is what the detector decides at once: one symbol, or two for Alamouti. Every detector
 * picks the word whose signal, under the estimate, is nearest to the matched-filter outputs.
 *
 * A channel or an estimate is stored as h[row * antennas + antenna], where row 2r is the real part
 * at receive antenna r and row 2r + 1 the imaginary part. A word's outputs are stored as y[(symbol
 * * pulses + pulse) * rows + row]. */
#ifndef SSK_SCHEME_H
#define SSK_SCHEME_H

#include <ssk/phy/fading.h>
#include <ssk/phy/format.h>

/* The kernels may read this many floats past the end of a channel. */
#define SSK_CHANNEL_PADDING 16
#define SSK_MAX_TERMS 4

struct ssk_analysis;
struct ssk_scheme_ops;

/* The two axes of a rectangular constellation. Level i of L lies at (2i - L + 1) * half_gap. */
typedef struct ssk_grid {
    uint32_t bits[2];
    float half_gap;
    float corner; /* The amplitude of the outermost point. */
} ssk_grid;

/* A format as one receiver sees it. */
typedef struct ssk_shape {
    const struct ssk_scheme_ops *ops;
    size_t antennas;
    size_t pulses;
    size_t rows;
    size_t span;    /* Symbols in a word. */
    size_t bits;    /* Of a word. */
    size_t outputs; /* Real matched-filter outputs of a word. */
    size_t rivals;  /* A word can be decided wrongly only if one of this many others beats it. */
    size_t clearance_cost; /* The words that could be simulated in the time of `clearance`. */
    float peak;            /* No word's amplitudes add up to more. */
    uint32_t gray_mask;    /* The bits of a label that depend on the word's next higher bit. */
    bool exact;            /* `analyse` gives the ABEP, not a bound on it. */
    ssk_moment moment;     /* Names the part of the channel whose fade causes errors. */
    ssk_grid grid;
} ssk_shape;

/* One antenna's part of a word. */
typedef struct ssk_term {
    uint32_t symbol;
    uint32_t pulse;
    uint32_t antenna;
    float re;
    float im;
} ssk_term;

typedef enum ssk_kernel_id {
    SSK_KERNEL_NONE, /* `decide` does the work, one word at a time. */
    SSK_KERNEL_SSK,
    SSK_KERNEL_TOSD,
    SSK_KERNEL_QAM,
    SSK_KERNEL_ALAMOUTI,
    SSK_KERNEL_COUNT,
} ssk_kernel_id;

typedef struct ssk_scheme_ops {
    bool has_order;
    ssk_kernel_id kernel;
    /* Fills all but ops, rows and outputs. */
    void (*shape)(const ssk_format *format, ssk_shape *shape);
    /* Returns the number of terms. Words have unit mean energy per symbol. */
    size_t (*encode)(const ssk_shape *shape, uint32_t word, ssk_term *terms);
    uint32_t (*decide)(const ssk_shape *shape, const float *estimate, const float *outputs);
    /* Rival k of a word, or the word itself if it has no such rival. */
    uint32_t (*rival)(const ssk_shape *shape, uint32_t sent, size_t k);
    /* The k of one rival that must have beaten `sent` for the detector to decide otherwise. */
    size_t (*blame)(const ssk_shape *shape, uint32_t sent, uint32_t decided);
    /* A lower bound on the distance from any word's noiseless outputs to a rival's territory. */
    float (*clearance)(const ssk_shape *shape, const float *channel, const float *estimate);
    /* Adds the error events that make up the ABEP, given the complex variances of the noise and of
     * the estimate's error. */
    ssk_status (*analyse)(const ssk_shape *shape, double noise, double mismatch,
                          struct ssk_analysis *analysis, ssk_error *error);
} ssk_scheme_ops;

extern const ssk_scheme_ops ssk_scheme_ssk;
extern const ssk_scheme_ops ssk_scheme_tosd;
extern const ssk_scheme_ops ssk_scheme_qam;
extern const ssk_scheme_ops ssk_scheme_alamouti;

ssk_shape ssk_shape_of(const ssk_format *format, size_t nr);
ssk_status ssk_check_bytes(size_t bytes, ssk_error *error);
ssk_layout ssk_shape_layout(const ssk_shape *shape, const ssk_format *format, size_t bytes);

/* The whole words in some symbols. A division would be felt in short frames. */
static inline size_t ssk_words_in(const ssk_shape *shape, size_t symbols)
{
    return shape->span == 1 ? symbols : symbols / shape->span;
}

/* The bits that a word carries, and the word that carries them. */
static inline uint32_t ssk_label_of(const ssk_shape *shape, uint32_t word)
{
    return word ^ ((word >> 1) & shape->gray_mask);
}

uint32_t ssk_word_of(const ssk_shape *shape, uint32_t label);

/* A word's noiseless outputs. `slope` is NULL, or the channel's change per symbol; the word starts
 * `offset` symbols after the time of `channel`. */
void ssk_word_outputs(const ssk_shape *shape, uint32_t word, const float *channel,
                      const float *slope, float offset, float *outputs);

#endif
