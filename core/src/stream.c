#include <ssk/core/stream.h>

#include <Random123/threefry.h>
#include <math.h>

/* Twelve pass BigCrush on consecutive counters (Salmon et al., 2011). */
#define ROUNDS 13

void ssk_stream_start(ssk_stream *stream, const ssk_seed *seed, const ssk_key *key)
{
    const threefry4x64_key_t cipher = {{seed->seed, seed->replication, key->purpose, 0}};
    const threefry4x64_ctr_t counter = {{key->owner, key->peer, key->item, key->part}};
    const threefry4x64_ctr_t state = threefry4x64_R(ROUNDS, counter, cipher);
    *stream = (ssk_stream){{state.v[0], state.v[1], state.v[2], state.v[3]}};
}

double ssk_stream_uniform(ssk_stream *stream)
{
    return ((double)(ssk_stream_next(stream) >> 12) + 0.5) * 0x1p-52;
}

uint64_t ssk_stream_below(ssk_stream *stream, uint64_t count)
{
    if (count == 1) {
        return 0;
    }
    const int surplus = __builtin_clzll(count - 1);
    uint64_t value = 0;
    do {
        value = ssk_stream_next(stream) >> surplus;
    } while (value >= count);
    return value;
}

double ssk_stream_exponential(ssk_stream *stream)
{
    return -log(ssk_stream_uniform(stream));
}

size_t ssk_stream_skip(ssk_stream *stream, double probability, size_t limit)
{
    const double uniform = ssk_stream_uniform(stream);
    /* The union bound settles the common case, no success at all, without logarithms. */
    if (uniform >= probability * (double)limit) {
        return limit;
    }
    const double failures = log1p(-uniform) / log1p(-probability);
    return failures < (double)limit ? (size_t)failures : limit;
}

uint64_t ssk_hash_text(const char *text)
{
    uint64_t hash = 0;
    for (; *text; text++) {
        hash = ssk_hash_mix(hash, (unsigned char)*text);
    }
    return hash;
}
