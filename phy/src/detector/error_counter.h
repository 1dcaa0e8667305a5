/* Counts the wrong bits of one frame. */
#ifndef SSK_ERROR_COUNTER_H
#define SSK_ERROR_COUNTER_H

#include "mapper/scheme.h"

typedef struct ssk_error_counter {
    size_t bits;         /* Of the frame. Later ones are padding, and cannot be wrong. */
    uint8_t *wrong_bits; /* NULL, or a 1 for each wrong bit. */
    bool first_error_only;
    size_t count;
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

#endif
