/* A block whose matched-filter outputs are all at hand before it is decided. They are for
 * `waveform`, and for an estimator that looks at the data. */
#ifndef SSK_STORED_OUTPUTS_H
#define SSK_STORED_OUTPUTS_H

#include "detector/detector.h"
#include "frame/layout.h"

struct ssk_chain;

typedef struct ssk_stored_outputs {
    /* Line pulse * rows + row holds that filter's output for each data symbol of the block. A group
     * of words may be read past its end. */
    const float *lines;
    size_t stride;
    /* The block's words, to count errors against. NULL if the frame is really scrambled. */
    const uint32_t *words;
} ssk_stored_outputs;

/* Decides the block, after a second estimate if the estimator makes one. */
void ssk_stored_outputs_detect(struct ssk_chain *chain, const ssk_block *block,
                               const ssk_stored_outputs *outputs);

/* Where the matched-filter fidelities store a block. Zeroed, it is ready to be prepared. */
typedef struct ssk_block_record {
    float *lines;
    size_t line_capacity;
    size_t stride;
    uint32_t *words;
    size_t word_capacity;
    size_t word_count; /* So far. */
} ssk_block_record;

ssk_status ssk_block_record_prepare(ssk_block_record *record, const ssk_scheme_params *scheme,
                                    const ssk_layout *layout, ssk_error *error);
void ssk_block_record_free(ssk_block_record *record);

/* Appends the detector's batch, whose noise holds its complete outputs. */
void ssk_block_record_add(ssk_block_record *record, const ssk_detector *detector, size_t words);

#endif
