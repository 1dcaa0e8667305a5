/* What is random about a frame as its sender makes it. Every receiver finds the same values from
 * the sender and the frame's id, and can look up any symbol without drawing those before it. */
#ifndef SSK_FRAME_KEY_H
#define SSK_FRAME_KEY_H

#include "purpose.h"

#include <ssk/core/stream.h>

typedef struct ssk_frame_key {
    uint64_t words;
    uint64_t pilots;
    uint64_t carrier_phase;
} ssk_frame_key;

static inline ssk_frame_key ssk_frame_key_of(const ssk_seed *seed, uint64_t sender, uint64_t id)
{
    ssk_stream stream;
    ssk_stream_start(&stream, seed, &(ssk_key){SSK_PURPOSE_FRAME, sender, 0, id, 0});
    return (ssk_frame_key){stream.state[0], stream.state[1], stream.state[2]};
}

/* Turns an index into a hash of it under a 64-bit key, by rounds of multiplying and shifting. The
 * top bits are the best. It is a macro so that it also serves a vector of indices. */
#define SSK_HASH_INDEX(index, key)                                                                 \
    do {                                                                                           \
        (index) = (index)*0x9e3779b9U + (uint32_t)(key);                                           \
        (index) = ((index) ^ (index) >> 16) * 0x21f0aaadU + (uint32_t)((key) >> 32);               \
        (index) = ((index) ^ (index) >> 15) * 0x735a2d97U;                                         \
    } while (0)

/* So many uniform bits, from 1 to 16, for each index. */
static inline uint32_t ssk_keyed_bits(uint64_t key, size_t index, size_t bits)
{
    uint32_t hash = (uint32_t)index;
    SSK_HASH_INDEX(hash, key);
    return hash >> (32 - bits);
}

#endif
