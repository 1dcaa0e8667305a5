#include "receiver/places.h"

#include <stdlib.h>
#include <string.h>

void ssk_places_gather(const ssk_places *places, const ssk_scheme_params *scheme, size_t first,
                       size_t words, float *y)
{
    const size_t span = scheme->span;
    for (size_t word = first; word < first + words; word += SSK_GROUP) {
        for (size_t part = 0; part < span; part++) {
            for (size_t line = 0; line < scheme->pulses * scheme->rows; line++, y += SSK_GROUP) {
                const float *from = places->y + line * places->stride + word * span + part;
                if (span == 1) {
                    memcpy(y, from, SSK_GROUP * sizeof *y);
                    continue;
                }
                for (size_t lane = 0; lane < SSK_GROUP; lane++) {
                    y[lane] = from[lane * span];
                }
            }
        }
    }
}

ssk_status ssk_block_record_prepare(ssk_block_record *record, const ssk_scheme_params *scheme,
                                    const ssk_layout *layout, ssk_error *error)
{
    record->stride = layout->block_data + SSK_GROUP * scheme->span;
    SSK_TRY(SSK_RESERVE(record->y, record->y_capacity,
                        scheme->pulses * scheme->rows * record->stride, error));
    return SSK_RESERVE(record->words, record->word_capacity, layout->block_data, error);
}

void ssk_block_record_free(ssk_block_record *record)
{
    free(record->y);
    free(record->words);
}

void ssk_block_record_add(ssk_block_record *record, const ssk_scheme_params *scheme,
                          const uint32_t *sent, const float *y, size_t words)
{
    const size_t span = scheme->span;
    for (size_t word = 0; word < words; word += SSK_GROUP) {
        for (size_t part = 0; part < span; part++) {
            float *to = record->y + (record->word_count + word) * span + part;
            for (size_t line = 0; line < scheme->pulses * scheme->rows;
                 line++, y += SSK_GROUP, to += record->stride) {
                if (span == 1) {
                    memcpy(to, y, SSK_GROUP * sizeof *y);
                    continue;
                }
                for (size_t lane = 0; lane < SSK_GROUP; lane++) {
                    to[lane * span] = y[lane];
                }
            }
        }
    }
    memcpy(record->words + record->word_count, sent, words * sizeof *record->words);
    record->word_count += words;
}
