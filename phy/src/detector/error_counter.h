/* Counts the wrong bits of one frame. */
#ifndef SSK_ERROR_COUNTER_H
#define SSK_ERROR_COUNTER_H

#include "mapper/scheme.h"

#include <string.h>

/* A word that was decided wrongly. */
typedef struct ssk_wrong_word {
    size_t index; /* In the frame. */
    uint32_t sent;
    float *y; /* Its outputs. */
} ssk_wrong_word;

typedef struct ssk_error_counter {
    size_t bits;         /* Of the frame. Later ones are padding, and cannot be wrong. */
    uint8_t *wrong_bits; /* NULL, or a 1 for each wrong bit. */
    bool first_error_only;
    size_t count;
    ssk_wrong_word *first_wrong; /* NULL, or gets the word at which first_error_only stops. */
} ssk_error_counter;

/* Whether the rest of the frame need not be simulated. */
static inline bool ssk_error_counter_done(const ssk_error_counter *errors)
{
    return errors->first_error_only && errors->count > 0;
}

static inline void ssk_error_counter_add_bit(ssk_error_counter *errors, size_t bit)
{
    if (bit < errors->bits) {
        errors->count++;
        if (errors->wrong_bits) {
            errors->wrong_bits[bit / 8] |= (uint8_t)(0x80U >> bit % 8);
        }
    }
}

/* Word `index` of the frame, whose top bit comes first. */
static inline void ssk_error_counter_add_word(ssk_error_counter *errors,
                                              const ssk_scheme_params *scheme, size_t index,
                                              uint32_t sent, uint32_t decided)
{
    const size_t last_bit = (index + 1) * scheme->bits - 1;
    for (uint32_t wrong = ssk_label_of(scheme, sent ^ decided); wrong; wrong &= wrong - 1) {
        ssk_error_counter_add_bit(errors, last_bit - (size_t)__builtin_ctz(wrong));
    }
}

/* Keeps a wrong word's outputs, if they are wanted. */
static inline void ssk_error_counter_keep_word(ssk_error_counter *errors,
                                               const ssk_scheme_params *scheme, size_t index,
                                               uint32_t sent, const float *y)
{
    if (errors->first_wrong) {
        errors->first_wrong->index = index;
        errors->first_wrong->sent = sent;
        memcpy(errors->first_wrong->y, y, scheme->outputs * sizeof *y);
    }
}

#endif
