/* Counts the wrong bits of a batch, one word in each lane. */
#include "detector/batch.h"
#include "lanes.h"

static inline uints count_ones(uints bits)
{
    bits -= bits >> 1 & 0x55555555;
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
    return ((bits + (bits >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24;
}

static inline uints wrong_words(const ssk_batch *batch, size_t first)
{
    return load_uints(batch->sent + first) ^ load_uints(batch->decided + first);
}

static inline uints wrong_bits(const ssk_batch *batch, size_t first)
{
    const uints wrong = wrong_words(batch, first);
    return wrong ^ (wrong >> 1 & batch->scheme->gray_mask);
}

size_t SSK_KERNEL(ssk_count_wrong_bits)(const ssk_batch *batch, size_t words)
{
    /* Most batches have none. Looking from both ends at once halves the wait to learn that. */
    uints front = {0};
    uints back = {0};
    for (size_t at = 0; 2 * at < batch->words; at += SSK_LANES) {
        front |= wrong_words(batch, at);
        back |= wrong_words(batch, batch->words - SSK_LANES - at);
    }
    if (all_zero(front | back)) {
        return 0;
    }
    const size_t whole = words - words % SSK_LANES;
    uints counts = {0};
    if (whole < words) {
        counts =
            count_ones(wrong_bits(batch, whole) & (uints)(count_from(whole) < (uint32_t)words));
    }
    /* As many words as fit in a lane are counted at once. */
    const uint32_t bits = (uint32_t)batch->scheme->bits;
    for (size_t at = 0; at < whole;) {
        const size_t end = SSK_MIN(at + (size_t)(32 / bits) * SSK_LANES, whole);
        uints packed = {0};
        for (; at < end; at += SSK_LANES) {
            packed = packed << bits | wrong_bits(batch, at);
        }
        counts += count_ones(packed);
    }
    uint32_t count = 0;
    for (int lane = 0; lane < SSK_LANES; lane++) {
        count += counts[lane];
    }
    return count;
}
