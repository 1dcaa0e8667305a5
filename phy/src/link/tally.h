/* The wrong bits of one frame. */
#ifndef SSK_TALLY_H
#define SSK_TALLY_H

#include "schemes/scheme.h"

typedef struct ssk_tally {
    size_t bits;    /* Of the frame. Later ones are padding, and cannot be wrong. */
    uint8_t *marks; /* May be NULL. */
    bool first_only;
    size_t errors;
} ssk_tally;

static inline bool ssk_tally_done(const ssk_tally *tally)
{
    return tally->first_only && tally->errors > 0;
}

static inline void ssk_tally_bit(ssk_tally *tally, size_t bit)
{
    if (bit < tally->bits) {
        tally->errors++;
        if (tally->marks) {
            tally->marks[bit / 8] |= (uint8_t)(0x80U >> bit % 8);
        }
    }
}

/* Word `index` of the frame, whose top bit comes first. */
static inline void ssk_tally_word(ssk_tally *tally, const ssk_shape *shape, size_t index,
                                  uint32_t sent, uint32_t decided)
{
    for (uint32_t wrong = ssk_label_of(shape, sent ^ decided); wrong; wrong &= wrong - 1) {
        ssk_tally_bit(tally, (index + 1) * shape->bits - 1 - (size_t)__builtin_ctz(wrong));
    }
}

#endif
