/* Detectors and channel estimators of your own.
 *
 * Point a link's or a radio's `custom_detector` or `custom_estimator` at one, or list it in a
 * registry, so that a scenario can name it. It must outlive whatever uses it. It works under every
 * fidelity but `abep`, with or without a code.
 *
 * y and h share one scale: y = H x + interference + noise, where a path of H and a symbol of x have
 * a mean power of 1. All arrays are in row-major order, and last only for the call.
 *
 * A function that fails fills the error with SSK_FAIL, and the reception fails with that message.
 * So it does if a result is NaN or left unwritten. For results that threads do not change, the
 * output must follow from the input alone. */
#ifndef SSK_PHY_CUSTOM_H
#define SSK_PHY_CUSTOM_H

#include <ssk/phy/waveform.h>

SSK_BEGIN_DECLS

/* Received words of one block. For most schemes `span` and `pulses` are 1. */
typedef struct ssk_detector_input {
    size_t words;
    size_t span;   /* The symbols of a word. */
    size_t pulses; /* The matched filters at each receive antenna. */
    size_t nr;
    size_t nt;
    size_t bits;                /* Of a word's label. */
    const ssk_sample *y;        /* [words][span][pulses][nr] */
    const ssk_sample *h_hat;    /* [words][nr][nt]; NULL under SSK_NO_PILOTS. */
    const ssk_sample *codebook; /* [2^bits][span][pulses][nt]: the x of each label. */
    double noise;               /* N0: the variance of a value of y without interferers. */
    const ssk_format *format;
} ssk_detector_input;

/* Several threads may call it at once, with the same context. */
typedef struct ssk_custom_detector {
    const char *name;
    /* Sets soft[words][bits], with a label's top bit first. A positive value favours 0. Without a
     * code only the signs count, and with one only the ratios within a frame. */
    ssk_status (*detect)(void *context, const ssk_detector_input *input, float *soft,
                         ssk_error *error);
    void *context;
} ssk_custom_detector;

/* The received pilots of one frame. With the pilot sequence taken off, pilot p of antenna t gives
 *
 *     y[block][p][r][t] = sqrt(format->pilot_ratio) H[r][t] + interference + noise. */
typedef struct ssk_estimator_input {
    size_t blocks;
    size_t pilots; /* Of each antenna, in each block. */
    size_t nr;
    size_t nt;
    const ssk_sample *y; /* [blocks][pilots][nr][nt] */
    double noise;        /* N0: the variance of a value of y without interferers. */
    const ssk_format *format;
    const ssk_layout *layout;
} ssk_estimator_input;

/* Several threads may call it at once, with the same context. It is not called for a format that
 * takes no estimate from pilots. */
typedef struct ssk_custom_estimator {
    const char *name;
    /* Sets h_hat[blocks][nr][nt]: the channel that each block's data are detected with. */
    ssk_status (*estimate)(void *context, const ssk_estimator_input *input, ssk_sample *h_hat,
                           ssk_error *error);
    void *context;
} ssk_custom_estimator;

/* What a scenario's `radio.detector` and `radio.estimator` may name beside the built-in ones. It is
 * the caller's, who passes it to ssk_study_read_with. */
typedef struct ssk_registry {
    const ssk_custom_detector *detectors;
    size_t detector_count;
    const ssk_custom_estimator *estimators;
    size_t estimator_count;
} ssk_registry;

SSK_END_DECLS
#endif
