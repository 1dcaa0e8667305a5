/* A fidelity takes the wanted frame through the chain, in its own degree of detail. */
#ifndef SSK_FIDELITY_H
#define SSK_FIDELITY_H

#include "fidelity/chain.h"

typedef struct ssk_fidelity_ops {
    /* Readies the stages that it uses for the wanted frame's format and layout. */
    ssk_status (*prepare)(ssk_chain *chain, ssk_error *error);
    /* Takes the frame as far as the detector's output. The interferers are listed, and the noise is
     * begun. It may leave a buffer of soft values empty if it finds that no word is wrong. */
    ssk_status (*receive)(ssk_chain *chain, const ssk_detector_output *output, ssk_error *error);
    /* Counts the errors that are left of a full buffer. NULL if `receive` leaves none. */
    void (*decode)(ssk_chain *chain);
} ssk_fidelity_ops;

extern const ssk_fidelity_ops ssk_fidelity_abep;
extern const ssk_fidelity_ops ssk_fidelity_block;
extern const ssk_fidelity_ops ssk_fidelity_symbol;
extern const ssk_fidelity_ops ssk_fidelity_waveform;
extern const ssk_fidelity_ops ssk_fidelity_miesm;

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

/* The path from y to the detector's output, block by block: the whole frame, or as much of it as
 * settles its fate. */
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
