/* The received signal y at the places of a block's data. A place is one symbol time. */
#ifndef SSK_PLACES_H
#define SSK_PLACES_H

#include "frame/layout.h"

typedef struct ssk_places {
    /* Line pulse * rows + row holds that matched filter's output at each place. A group of words
     * may be read past its end. */
    const float *y;
    size_t stride;
    /* The words that errors are counted against, and that soft values are signed by. */
    const uint32_t *words;
} ssk_places;

/* Copies y of so many words from `first` on into the layout of a batch. A last group runs on into
 * later places. */
void ssk_places_gather(const ssk_places *places, const ssk_scheme_params *scheme, size_t first,
                       size_t words, float *y);

/* Room for a block's places, which come batch by batch. Zeroed, it is ready to be prepared. */
typedef struct ssk_block_record {
    float *y;
    size_t y_capacity;
    size_t stride;
    uint32_t *words;
    size_t word_capacity;
    size_t word_count; /* So far. */
} ssk_block_record;

ssk_status ssk_block_record_prepare(ssk_block_record *record, const ssk_scheme_params *scheme,
                                    const ssk_layout *layout, ssk_error *error);
void ssk_block_record_free(ssk_block_record *record);

/* Appends so many words that were sent, with their y in the layout of a batch. */
void ssk_block_record_add(ssk_block_record *record, const ssk_scheme_params *scheme,
                          const uint32_t *sent, const float *y, size_t words);

#endif
