/* The estimator stage: from received pilots to the channel estimate h_hat. */
#ifndef SSK_ESTIMATOR_H
#define SSK_ESTIMATOR_H

#include "channel/transmission.h"
#include "frame/symbols.h"

/* What the receiver gets of one block's pilots. Pilot p of antenna t gives
 *
 *     y_p,t = sqrt(pilot_ratio) h_t + interference + noise
 *
 * at the matched filter of that antenna's pulse, once the pilot sequence is taken off. Each p makes
 * one matrix of the same layout as H.
 */
typedef struct ssk_pilot_burst {
    const ssk_format *format;
    size_t antennas;
    size_t size;   /* The floats of one matrix. */
    size_t stride; /* From one matrix to the next. */
    float *y;
} ssk_pilot_burst;

typedef struct ssk_estimator_stage ssk_estimator_stage;

/* Only `estimate` is needed. The others may be NULL. */
typedef struct ssk_estimator_ops {
    /* Readies the stage's `state` for a format. `free_state` frees what that points to. */
    ssk_status (*prepare)(ssk_estimator_stage *stage, ssk_prepared_format *prepared,
                          ssk_error *error);
    void (*free_state)(void *state);
    /* Turns to the stage's frame, and says whether it tracks it. */
    ssk_status (*begin)(ssk_estimator_stage *stage, ssk_error *error);

    /* Sets h_hat from the stage's burst. While it tracks, it only takes note of the burst. */
    void (*estimate)(ssk_estimator_stage *stage, float *h_hat);
    /* While it tracks: it has seen every burst of the frame. */
    ssk_status (*finish_pilots)(ssk_estimator_stage *stage, ssk_error *error);
    /* While it tracks, and once it has seen every burst: the estimate around a symbol. */
    const ssk_channel_segment *(*track)(ssk_estimator_stage *stage, size_t symbol);

    /* For a second estimate of a block: takes each batch of words that the first has decided, with
     * their y, and then sets the stage's h_hat anew. */
    void (*add_decisions)(ssk_estimator_stage *stage, const uint32_t *words, const float *y,
                          size_t count);
    void (*refit)(ssk_estimator_stage *stage);

    /* In theory, the mean of |h - h_hat|^2 over the paths and the data symbols of the frame just
     * received, without interference. NaN if there is no such theory. */
    double (*expected_error)(ssk_estimator_stage *stage, double frequency_offset);

    /* An accelerator. It says that `estimate` is least squares: each column of h_hat is the mean
     * channel during that antenna's pilots, plus the mean of their noise and interference. It
     * returns the error's deviation over that of the noise. */
    double (*error_deviation)(const ssk_format *format);
} ssk_estimator_ops;

extern const ssk_estimator_ops ssk_estimator_least_squares;
extern const ssk_estimator_ops ssk_estimator_lmmse;
extern const ssk_estimator_ops ssk_estimator_data_aided;
extern const ssk_estimator_ops ssk_estimator_custom;

/* Least squares, for an estimator that starts from it. */
void ssk_least_squares_estimate(ssk_estimator_stage *stage, float *h_hat);
double ssk_least_squares_error_deviation(const ssk_format *format);

/* An estimator with its work space. Zeroed, it is ready to be prepared. */
struct ssk_estimator_stage {
    const ssk_estimator_ops *ops; /* Least squares, for a format that needs no estimate. */
    const ssk_estimator_ops *state_owner;
    void *state;
    const ssk_custom_estimator *custom; /* The link's, or NULL. */
    const ssk_transmission *frame;
    /* Every symbol has an estimate of its own, from the pilots of the whole frame. Otherwise each
     * block has one, in h_hat. */
    bool tracks;

    ssk_pilot_burst burst; /* For the caller to fill. */
    float *h_hat;          /* For a noncoherent receiver, a nominal channel of unit power. */
    float *scratch;        /* Room for another. */
    float error_deviation; /* What the accelerator of that name gives, or 0 without one. */
    float *memory;
    size_t capacity;
};

/* Readies least squares. The format must outlive the use of the stage. */
ssk_status ssk_estimator_prepare(ssk_estimator_stage *stage, const ssk_format *format,
                                 const ssk_scheme_params *scheme, ssk_error *error);
/* The same for any estimator. One stage keeps to one estimator. */
ssk_status ssk_estimator_prepare_chosen(ssk_estimator_stage *stage, const ssk_link_config *config,
                                        ssk_prepared_format *prepared, ssk_error *error);
void ssk_estimator_free(ssk_estimator_stage *stage);

static inline ssk_status ssk_estimator_begin(ssk_estimator_stage *stage,
                                             const ssk_transmission *frame, ssk_error *error)
{
    stage->frame = frame;
    stage->tracks = false;
    return stage->ops->begin ? stage->ops->begin(stage, error) : SSK_OK;
}

/* Takes the frame's pilot sequence off a burst that holds the matched filters' own outputs. */
void ssk_estimator_demodulate(ssk_estimator_stage *stage, const ssk_frame_key *key,
                              const ssk_block *block);

/* Hands the burst to the estimator. */
static inline void ssk_estimator_run(ssk_estimator_stage *stage)
{
    stage->ops->estimate(stage, stage->h_hat);
}

static inline bool ssk_estimator_uses_decisions(const ssk_estimator_stage *stage)
{
    return stage->ops->refit != NULL;
}

#endif
