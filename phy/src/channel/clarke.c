#include "channel/clarke.h"

#include "purpose.h"

#include <ssk/core/normal.h>
#include <ssk/core/units.h>

#include <stdlib.h>

/* A signal of more Doppler cycles meets many rays. */
#define LONG_SIGNAL_CYCLES 4
/* Rays that are neighbours at the sender lie so many places apart at the receiver. Their pairs of
 * angles then form the lattice that is most even: in every single window, the Doppler spectrum has
 * the right moments up to the 5th with few rays, and up to the 11th with many. The strides are odd,
 * so that rays which are opposite at one end are so at the other. */
#define FEW_RAYS_STRIDE 5
#define MANY_RAYS_STRIDE 11

#define MOST_CACHE_SLOTS 4096
#define MOST_CACHE_BYTES ((size_t)16 << 20)

typedef struct ssk_clarke_cache {
    /* Of the last pair of ends that fell to each slot, and of the pair whose rays it holds. They
     * are short and lie together, as most pairs of a large network need nothing else. */
    struct {
        uint8_t last;
        uint8_t owner;
    } tags[MOST_CACHE_SLOTS];
    ssk_clarke_rays *rays[MOST_CACHE_SLOTS];
} ssk_clarke_cache;

static size_t window_bytes(const ssk_clarke *clarke, size_t pairs)
{
    return 2 * ssk_whole_groups(pairs) * sizeof(double) +
           ssk_whole_groups(2 * pairs * clarke->size + SSK_GROUP) * sizeof(float);
}

/* In one allocation. Every array starts a cache line. */
static ssk_clarke_rays *create_rays(const ssk_clarke *clarke, size_t pairs)
{
    const size_t bytes = window_bytes(clarke, pairs);
    ssk_clarke_rays *rays = calloc(1, sizeof *rays + SSK_GROUP * sizeof(float) + 2 * bytes);
    if (!rays) {
        return NULL;
    }
    rays->pairs = pairs;
    void *arrays = ssk_align_floats((float *)(rays + 1));
    for (size_t i = 0; i < 2; i++) {
        ssk_clarke_window *window = &rays->windows[i];
        window->index = INT64_MIN;
        window->sender_cosines = (double *)arrays + i * bytes / sizeof(double);
        window->receiver_cosines = window->sender_cosines + ssk_whole_groups(pairs);
        window->amplitudes = (void *)(window->receiver_cosines + ssk_whole_groups(pairs));
    }
    return rays;
}

static ssk_status create_cache(ssk_clarke *clarke, ssk_error *error)
{
    size_t slots = MOST_CACHE_SLOTS;
    while (slots > 1 && slots * 2 * window_bytes(clarke, SSK_CLARKE_FEW_PAIRS) > MOST_CACHE_BYTES) {
        slots /= 2;
    }
    const size_t directions = SSK_COUNT(clarke->directions);
    for (size_t i = 0; i < directions; i++) {
        clarke->directions[i] = ssk_phasor(2 * SSK_PI * (double)i / (double)directions);
    }
    clarke->cache = calloc(1, sizeof *clarke->cache);
    if (!clarke->cache) {
        return SSK_FAIL_MEMORY(error);
    }
    clarke->cache_slots = slots;
    return SSK_OK;
}

void ssk_clarke_free(ssk_clarke *clarke)
{
    for (size_t i = 0; i < clarke->cache_slots; i++) {
        free(clarke->cache->rays[i]);
    }
    free(clarke->cache);
    free(clarke->few);
    free(clarke->many);
}

static bool lie_between(const ssk_clarke_rays *rays, const ssk_seed *seed, uint64_t sender,
                        uint64_t receiver)
{
    return rays->sender == sender && rays->receiver == receiver && rays->seed.seed == seed->seed &&
           rays->seed.replication == seed->replication;
}

/* A pair of ends takes its slot when it comes twice running. So pairs that come once, as all do in
 * a link's measurement, keep to memory that the processor has at hand. */
static ssk_clarke_rays **place_of_few_rays(ssk_clarke *clarke, const ssk_seed *seed,
                                           uint64_t sender, uint64_t receiver)
{
    const uint64_t hash = ssk_hash_mix(ssk_hash_mix(seed->replication, sender), receiver);
    const size_t slot = hash & (clarke->cache_slots - 1);
    const uint8_t tag = (uint8_t)(hash >> 56);
    ssk_clarke_cache *cache = clarke->cache;
    if (cache->tags[slot].last == tag) {
        cache->tags[slot].owner = tag;
    }
    cache->tags[slot].last = tag;
    return cache->tags[slot].owner == tag ? &cache->rays[slot] : &clarke->few;
}

ssk_status ssk_clarke_select(ssk_clarke *clarke, const ssk_seed *seed, uint64_t sender,
                             uint64_t receiver, double signal_cycles, ssk_error *error)
{
    if (!clarke->cache) {
        SSK_TRY(create_cache(clarke, error));
    }
    const bool is_long = signal_cycles > LONG_SIGNAL_CYCLES;
    ssk_clarke_rays **place =
        is_long ? &clarke->many : place_of_few_rays(clarke, seed, sender, receiver);
    if (!*place) {
        *place = create_rays(clarke, is_long ? SSK_CLARKE_MANY_PAIRS : SSK_CLARKE_FEW_PAIRS);
    }
    ssk_clarke_rays *rays = clarke->selected = *place;
    if (!rays) {
        return SSK_FAIL_MEMORY(error);
    }
    if (!lie_between(rays, seed, sender, receiver)) {
        rays->seed = *seed;
        rays->sender = sender;
        rays->receiver = receiver;
        rays->windows[0].index = rays->windows[1].index = INT64_MIN;
    }
    return SSK_OK;
}

/* Of one ray of each pair. They lie `stride` places apart, from the angle `start` on. */
static void set_cosines(const ssk_clarke *clarke, double start, size_t stride, double *cosines)
{
    const size_t pairs = clarke->selected->pairs;
    const size_t step = stride * (SSK_CLARKE_MANY_PAIRS / pairs);
    const double complex first = ssk_phasor(start);
    for (size_t pair = 0; pair < pairs; pair++) {
        const size_t direction = pair * step % SSK_COUNT(clarke->directions);
        cosines[pair] = creal(ssk_times(first, clarke->directions[direction]));
    }
}

static void draw_window(const ssk_clarke *clarke, ssk_clarke_window *window, int64_t index)
{
    const ssk_clarke_rays *rays = clarke->selected;
    const bool many = rays->pairs == SSK_CLARKE_MANY_PAIRS;
    const ssk_key key = {SSK_PURPOSE_CLARKE, rays->sender, rays->receiver, many, (uint64_t)index};
    ssk_stream stream = ssk_stream_open(rays->seed, key);
    const double start = SSK_PI / (double)rays->pairs * ssk_stream_uniform(&stream);
    set_cosines(clarke, start, 1, window->sender_cosines);
    ssk_stream_normals(&stream, clarke->simd, window->amplitudes, 2 * rays->pairs * clarke->size);
    window->receiver_start = 2 * SSK_PI * ssk_stream_uniform(&stream);
    window->has_receiver_cosines = false;
    window->index = index;
}

static inline const ssk_clarke_window *window_at(ssk_clarke *clarke, int64_t index,
                                                 bool receiver_has_moved)
{
    ssk_clarke_window *window = &clarke->selected->windows[(uint64_t)index % 2];
    if (window->index != index) {
        draw_window(clarke, window, index);
    }
    if (receiver_has_moved && !window->has_receiver_cosines) {
        const bool many = clarke->selected->pairs == SSK_CLARKE_MANY_PAIRS;
        set_cosines(clarke, window->receiver_start, many ? MANY_RAYS_STRIDE : FEW_RAYS_STRIDE,
                    window->receiver_cosines);
        window->has_receiver_cosines = true;
    }
    return window;
}

size_t ssk_clarke_read(ssk_clarke *clarke, const ssk_doppler_cycles *times, size_t count,
                       float deviation, float *h)
{
    static ssk_clarke_kernel *const sum_rays[] = {SSK_KERNELS(ssk_clarke_sum_rays)};
    const int64_t before = (int64_t)floor(times[0].both_ends / SSK_CLARKE_WINDOW_CYCLES);
    const double middle = (double)before * SSK_CLARKE_WINDOW_CYCLES;
    ssk_clarke_reading reading;
    reading.pairs = clarke->selected->pairs;
    reading.size = clarke->size;
    reading.deviation = deviation;
    reading.time_count = 0;
    bool receiver_has_moved = false;
    for (size_t i = 0; i < SSK_CORNERS_AT_ONCE; i++) {
        reading.times[i] = (ssk_doppler_cycles){0};
        if (i < count && times[i].both_ends < middle + SSK_CLARKE_WINDOW_CYCLES) {
            reading.times[i] = (ssk_doppler_cycles){times[i].both_ends - middle, times[i].receiver};
            receiver_has_moved |= times[i].receiver != 0;
            reading.time_count++;
        }
    }
    reading.windows[0] = window_at(clarke, before, receiver_has_moved);
    reading.windows[1] = window_at(clarke, before + 1, receiver_has_moved);
    sum_rays[clarke->simd](&reading, h);
    return reading.time_count;
}
