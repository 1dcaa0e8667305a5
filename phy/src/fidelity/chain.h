/* The stages of one receiver, and the frame that is passing through them:
 *
 *     frames -> y at each place -> estimator -> detector -> soft values -> buffer -> decoder
 *               a front end        the demodulator                         `soft`    coded.h
 *
 * Without a code, the detector's decisions are the frame's bits. */
#ifndef SSK_CHAIN_H
#define SSK_CHAIN_H

#include "code/awgn_curves.h"
#include "detector/thinning.h"
#include "fidelity/abep_table.h"
#include "fidelity/mutual_information.h"
#include "frame/coder.h"
#include "interference/exact_lines.h"
#include "interference/interferers.h"
#include "projection/projection.h"
#include "receiver/demodulator.h"
#include "waveform/sampler.h"

/* What `block` has drawn of a coded frame in its search for a wrong word. */
typedef struct ssk_first_pass {
    ssk_wrong_word wrong;
    size_t output_capacity;
    float *estimates; /* Of each block. */
    size_t estimate_capacity;
    size_t visited_blocks;
} ssk_first_pass;

/* What `waveform` sends of the wanted frame. The other fidelities draw words as they go. */
typedef struct ssk_payload {
    uint8_t *bytes; /* Of a coded frame. NULL stands for zeros. */
    size_t byte_capacity;
    uint32_t *words;
    size_t word_capacity;
} ssk_payload;

/* Words of the frame whose soft values were drawn, and how many each of them stands for. */
typedef struct ssk_drawn_words {
    size_t first;
    size_t count;
    double weight;
} ssk_drawn_words;

/* What `miesm` keeps between frames. */
typedef struct ssk_miesm_state {
    ssk_frame_curve curve;
    ssk_gmi_table tables[2]; /* For the convolutional code, and for LDPC. */
    ssk_drawn_words *drawn;  /* In the present round. */
    size_t drawn_count;
    size_t drawn_capacity;
} ssk_miesm_state;

typedef struct ssk_chain {
    ssk_demodulator demodulator;
    ssk_noise noise;
    ssk_link_config config;
    ssk_simd simd;

    /* The frames. */
    const ssk_reception *reception;
    ssk_transmission wanted;
    ssk_frame_key wanted_key; /* Set where its pilots are random, or its scrambler runs. */
    ssk_payload payload;
    ssk_interferers interferers;

    /* The ways to y, and around it. Each fidelity prepares those that it uses. */
    ssk_abep_tables abep_tables;
    ssk_exact_interference exact;
    ssk_interference_lines pilot_lines;
    ssk_interference_lines data_lines;
    ssk_projection projection;
    ssk_block_record record;
    ssk_thinning thinning;
    ssk_first_pass first_pass;
    ssk_sampler sampler;

    /* What a code adds. */
    ssk_soft_output soft;
    ssk_coder coder;
    ssk_decoder decoder;
    ssk_miesm_state miesm;

    ssk_error_counter errors; /* Among the frame's information bits. */
} ssk_chain;

static inline const ssk_scheme_params *ssk_chain_scheme(const ssk_chain *chain)
{
    return &chain->wanted.prepared->codebook.scheme;
}

/* Whether the frame's data meet the small array of the projection, and not the receiver's own. */
static inline bool ssk_chain_projects(const ssk_chain *chain)
{
    return chain->demodulator.detector.codebook == &chain->projection.codebook;
}

/* The interference on the frame's data, at whichever array they meet. */
static inline const ssk_exact_interference *ssk_chain_data_interference(const ssk_chain *chain)
{
    return ssk_chain_projects(chain) ? &chain->projection.interference : &chain->exact;
}

static inline const ssk_format *ssk_chain_format(const ssk_chain *chain)
{
    return &chain->wanted.prepared->format;
}

#endif
