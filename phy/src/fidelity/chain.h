/* The stages of one receiver, and the frame that is passing through them. */
#ifndef SSK_CHAIN_H
#define SSK_CHAIN_H

#include "detector/thinning.h"
#include "estimator/estimator.h"
#include "fidelity/abep_table.h"
#include "fidelity/coded.h"
#include "fidelity/estimation_error.h"
#include "fidelity/stored_outputs.h"
#include "interference/exact_lines.h"
#include "interference/interferers.h"
#include "waveform/sampler.h"

typedef struct ssk_chain {
    ssk_detector detector;
    ssk_noise noise;
    ssk_link_config config;
    ssk_simd simd;

    const ssk_reception *reception;
    ssk_transmission wanted;
    ssk_frame_key wanted_key; /* Set where its pilots are random, or its scrambler runs. */
    ssk_interferers interferers;
    ssk_estimator_stage estimator;
    ssk_error_counter errors;
    ssk_estimation_error estimation_error;

    const ssk_prepared_format *ready_for; /* The format that the stages below were prepared for. */
    ssk_abep_tables abep_tables;          /* For `abep`. */
    ssk_exact_interference exact;         /* For `block` and `symbol`, */
    ssk_interference_lines interference_lines; /* as is this. */
    ssk_thinning thinning;                     /* For `block`. */
    ssk_block_record record;                   /* For an estimator that looks at the data. */
    ssk_sampler sampler;                       /* For `waveform`. */
    ssk_coded_stages coded;                    /* For a frame with a code. */
} ssk_chain;

/* A fidelity takes the wanted frame through the stages, in its own degree of detail. */
typedef struct ssk_fidelity_ops {
    /* Readies the stages that it uses for the wanted frame's format and layout. */
    ssk_status (*prepare)(ssk_chain *chain, ssk_error *error);
    /* Counts the frame's errors. The interferers are listed, and the noise is begun. */
    ssk_status (*receive)(ssk_chain *chain, ssk_error *error);
} ssk_fidelity_ops;

extern const ssk_fidelity_ops ssk_fidelity_abep;
extern const ssk_fidelity_ops ssk_fidelity_matched_filter; /* `block`, `symbol` and `miesm`. */
extern const ssk_fidelity_ops ssk_fidelity_waveform;

static inline const ssk_scheme_params *ssk_chain_scheme(const ssk_chain *chain)
{
    return &chain->wanted.prepared->codebook.scheme;
}

/* What ssk_chain_next_segment starts from. */
static inline ssk_segment ssk_chain_before_data(const ssk_block *block)
{
    return (ssk_segment){.to = block->data};
}

/* Moves on to the next stretch of a block's data that lies within one segment of the channel, and
 * ends by the symbol `limit`. It leaves the CSI out. */
static inline void ssk_chain_next_stretch(ssk_chain *chain, const ssk_block *block, size_t limit,
                                          ssk_segment *segment)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    const size_t from = segment->to;
    segment->channel = ssk_channel_process_seek(&chain->wanted.prepared->channel, from);
    const size_t symbols = SSK_MIN(segment->channel->end, limit) - from;
    segment->from = from;
    segment->to = from + ssk_words_in(scheme, symbols + scheme->span - 1) * scheme->span;
    segment->first_word = ssk_words_in(scheme, block->earlier_data + from - block->data);
}

/* Moves on to the next segment of a block's data. Returns false at the block's end, or once the
 * frame's fate is settled. */
static inline bool ssk_chain_next_segment(ssk_chain *chain, const ssk_block *block,
                                          ssk_segment *segment)
{
    if (segment->to >= block->end || ssk_error_counter_done(&chain->errors)) {
        return false;
    }
    const ssk_format *format = &chain->wanted.prepared->format;
    ssk_estimator_stage *estimator = &chain->estimator;
    const ssk_channel_segment *followed =
        estimator->tracks ? estimator->ops->track(estimator, segment->to) : NULL;
    ssk_chain_next_stretch(chain, block, followed ? SSK_MIN(followed->end, block->end) : block->end,
                           segment);
    if (format->pilots == SSK_PERFECT || format->ideal_estimate) {
        followed = segment->channel;
    }
    segment->moving_h_hat = followed;
    if (followed) {
        segment->h_hat = followed->slope ? NULL : followed->h;
    } else {
        segment->h_hat = estimator->h_hat;
    }
    if (chain->estimation_error.wanted) {
        ssk_estimation_error_add(&chain->estimation_error, segment);
    }
    return true;
}

#endif
