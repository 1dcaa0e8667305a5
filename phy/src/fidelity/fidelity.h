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
    /* Counts the errors that are left of a full buffer. */
    void (*decode)(ssk_chain *chain);
} ssk_fidelity_ops;

extern const ssk_fidelity_ops ssk_fidelity_abep;
extern const ssk_fidelity_ops ssk_fidelity_block;
extern const ssk_fidelity_ops ssk_fidelity_symbol;
extern const ssk_fidelity_ops ssk_fidelity_waveform;
extern const ssk_fidelity_ops ssk_fidelity_miesm;

#endif
