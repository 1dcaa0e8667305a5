/* The path of a frame from its received signal y to the detector's output, block by block. */
#ifndef SSK_FIDELITY_RECEPTION_H
#define SSK_FIDELITY_RECEPTION_H

#include "fidelity/chain.h"

/* What makes y of the frames on the air. */
typedef struct ssk_front_end {
    /* Sets up the frame's channel, its interference and its noise. */
    ssk_status (*begin)(ssk_chain *chain, ssk_error *error);
    /* Fills the estimator's burst with y at a block's pilots. */
    void (*pilots)(ssk_chain *chain, const ssk_block *block);
    /* Gives y at a block's data. */
    ssk_places (*data)(ssk_chain *chain, const ssk_block *block);

    /* Two accelerators, which may be NULL. They draw what a stage would make of y, by the same law.
     * The first sets h_hat, for an estimator that has an error_deviation. */
    void (*estimate)(ssk_chain *chain, const ssk_block *block);
    /* The second gives the output for a segment, unless the demodulator needs y. */
    void (*detect)(ssk_chain *chain, const ssk_segment *segment, const ssk_detector_output *output);
} ssk_front_end;

/* The whole frame, or as much of it as settles its fate. */
ssk_status ssk_reception_run(ssk_chain *chain, const ssk_front_end *front_end,
                             const ssk_detector_output *output, ssk_error *error);

/* Its steps: begin, and then for each block estimate and detect. */
ssk_status ssk_reception_begin(ssk_chain *chain, const ssk_front_end *front_end, ssk_error *error);
void ssk_reception_estimate(ssk_chain *chain, const ssk_front_end *front_end,
                            const ssk_block *block);
ssk_status ssk_reception_detect(ssk_chain *chain, const ssk_front_end *front_end,
                                const ssk_block *block, const ssk_detector_output *output,
                                ssk_error *error);

#endif
