/* Keyed random streams.
 *
 * A stream is named by what it is for, never by the order of use, so threads and unrelated draws
 * change no result. Threefry-4x64 turns the name into the state of a xoshiro256++ generator. */
#ifndef SSK_CORE_STREAM_H
#define SSK_CORE_STREAM_H

#include <ssk/core/run.h>

SSK_BEGIN_DECLS

/* Names one stream of a run. Unused fields are 0. */
typedef struct ssk_key {
    uint64_t purpose;
    uint64_t owner;
    uint64_t peer;
    uint64_t item;
    uint64_t part;
} ssk_key;

typedef struct ssk_stream {
    uint64_t state[4];
} ssk_stream;

/* The same as ssk_stream_open, without copies. */
void ssk_stream_start(ssk_stream *stream, const ssk_seed *seed, const ssk_key *key);

static inline ssk_stream ssk_stream_open(ssk_seed seed, ssk_key key)
{
    ssk_stream stream;
    ssk_stream_start(&stream, &seed, &key);
    return stream;
}

static inline uint64_t ssk_stream_next(ssk_stream *stream)
{
    uint64_t *s = stream->state;
    const uint64_t sum = s[0] + s[3];
    const uint64_t result = ((sum << 23) | (sum >> 41)) + s[0];
    const uint64_t shifted = s[1] << 17;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 45) | (s[3] >> 19);
    return result;
}

/* Uniform on (0, 1), ends excluded. */
double ssk_stream_uniform(ssk_stream *stream);
/* Uniform on 0 .. count - 1, for count >= 1. */
uint64_t ssk_stream_below(ssk_stream *stream, uint64_t count);
/* Exponential with mean 1. */
double ssk_stream_exponential(ssk_stream *stream);
/* Gamma with scale 1, for shape > 0. */
double ssk_stream_gamma(ssk_stream *stream, double shape);
/* The failures before the first success of trials that succeed with `probability`, at most `limit`.
 */
size_t ssk_stream_skip(ssk_stream *stream, double probability, size_t limit);

/* Folds a value into a hash, for building keys. */
static inline uint64_t ssk_hash_mix(uint64_t hash, uint64_t value)
{
    uint64_t x = hash * 0xd1342543de82ef95U + value + 0x9e3779b97f4a7c15U;
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31);
}

uint64_t ssk_hash_text(const char *text);

SSK_END_DECLS
#endif
