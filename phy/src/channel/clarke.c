#include "channel/clarke.h"

#include "purpose.h"

#include <ssk/core/normal.h>
#include <ssk/core/units.h>

#include <stdlib.h>

/* A signal of more Doppler cycles meets many rays. */
#define LONG_SIGNAL_CYCLES 4
/* Rays that are neighbours at the sender lie so many places apart at the receiver. Their pairs of
 * angles then form the lattice that is most even: in every single window, the Doppler spectrum has
 * the right moments up to the 5th with few rays, and up to the 12th with many. */
#define FEW_RAYS_STRIDE 9
#define MANY_RAYS_STRIDE 39

#define MOST_CACHE_SLOTS 4096
#define MOST_CACHE_BYTES ((size_t)16 << 20)

typedef struct ssk_clarke_slot {
    uint64_t last_hash; /* Of the last pair of ends that fell to this slot. */
    ssk_clarke_rays *rays;
} ssk_clarke_slot;

static size_t matrix_size(const ssk_clarke *clarke)
{
    return 2 * clarke->nr * clarke->nt;
}

static size_t window_bytes(const ssk_clarke *clarke, size_t rays)
{
    return 2 * ssk_whole_groups(rays) * sizeof(double) +
           ssk_whole_groups(rays * matrix_size(clarke) + 2 * SSK_GROUP) * sizeof(float);
}

/* In one allocation. Amplitudes start a cache line. */
static ssk_clarke_rays *create_rays(const ssk_clarke *clarke, size_t count)
{
    ssk_clarke_rays *rays = calloc(1, sizeof *rays + 2 * window_bytes(clarke, count));
    if (!rays) {
        return NULL;
    }
    rays->count = count;
    for (size_t i = 0; i < 2; i++) {
        ssk_clarke_window *window = &rays->windows[i];
        window->index = INT64_MIN;
        window->sender_cosines =
            (double *)(rays + 1) + i * window_bytes(clarke, count) / sizeof(double);
        window->receiver_cosines = window->sender_cosines + ssk_whole_groups(count);
        window->amplitudes =
            ssk_align_floats((float *)(window->receiver_cosines + ssk_whole_groups(count)));
    }
    return rays;
}

static ssk_status create_cache(ssk_clarke *clarke, ssk_error *error)
{
    size_t slots = MOST_CACHE_SLOTS;
    while (slots > 1 && slots * 2 * window_bytes(clarke, SSK_CLARKE_FEW_RAYS) > MOST_CACHE_BYTES) {
        slots /= 2;
    }
    if (!clarke->sums) {
        clarke->sums = calloc(2 * (matrix_size(clarke) + SSK_GROUP), sizeof *clarke->sums);
    }
    clarke->cache = clarke->sums ? calloc(slots, sizeof *clarke->cache) : NULL;
    if (!clarke->cache) {
        return SSK_FAIL_MEMORY(error);
    }
    clarke->cache_slots = slots;
    return SSK_OK;
}

void ssk_clarke_free(ssk_clarke *clarke)
{
    for (size_t i = 0; i < clarke->cache_slots; i++) {
        free(clarke->cache[i].rays);
    }
    free(clarke->cache);
    free(clarke->few);
    free(clarke->many);
    free(clarke->sums);
}

static bool lie_between(const ssk_clarke_rays *rays, const ssk_seed *seed, uint64_t sender,
                        uint64_t receiver)
{
    return rays && rays->sender == sender && rays->receiver == receiver &&
           rays->seed.seed == seed->seed && rays->seed.replication == seed->replication;
}

/* A pair of ends takes its slot when it comes twice running. So pairs that come once, as all do in
 * a link's measurement, keep to memory that the processor has at hand. */
static ssk_clarke_rays **place_of_few_rays(ssk_clarke *clarke, const ssk_seed *seed,
                                           uint64_t sender, uint64_t receiver)
{
    const uint64_t hash = ssk_hash_mix(ssk_hash_mix(seed->replication, sender), receiver);
    ssk_clarke_slot *slot = &clarke->cache[hash & (clarke->cache_slots - 1)];
    const bool cached = slot->last_hash == hash || lie_between(slot->rays, seed, sender, receiver);
    slot->last_hash = hash;
    return cached ? &slot->rays : &clarke->few;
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
        *place = create_rays(clarke, is_long ? SSK_CLARKE_MANY_RAYS : SSK_CLARKE_FEW_RAYS);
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

/* Of evenly spaced angles, `stride` places apart from `start` on, by Chebyshev's recurrence. */
static inline void set_cosines(double *cosines, size_t count, double start, int stride)
{
    const double step = stride * 2 * SSK_PI / (double)count;
    cosines[0] = cos(start);
    cosines[1] = cos(start + step);
    for (size_t ray = 2; ray < count; ray++) {
        cosines[ray] = 2 * cos(step) * cosines[ray - 1] - cosines[ray - 2];
    }
}

static void draw_window(const ssk_clarke *clarke, ssk_clarke_window *window, int64_t index)
{
    const ssk_clarke_rays *rays = clarke->selected;
    const bool many = rays->count == SSK_CLARKE_MANY_RAYS;
    const ssk_key key = {SSK_PURPOSE_CLARKE, rays->sender, rays->receiver, many, (uint64_t)index};
    ssk_stream stream = ssk_stream_open(rays->seed, key);
    const double start = 2 * SSK_PI / (double)rays->count * ssk_stream_uniform(&stream);
    if (many) {
        set_cosines(window->sender_cosines, SSK_CLARKE_MANY_RAYS, start, 1);
    } else {
        set_cosines(window->sender_cosines, SSK_CLARKE_FEW_RAYS, start, 1);
    }
    ssk_stream_normals(&stream, clarke->simd, window->amplitudes,
                       rays->count * matrix_size(clarke));
    window->receiver_start = 2 * SSK_PI * ssk_stream_uniform(&stream);
    window->has_receiver_cosines = false;
    window->index = index;
}

static const ssk_clarke_window *window_at(ssk_clarke *clarke, int64_t index,
                                          bool receiver_has_moved)
{
    ssk_clarke_window *window = &clarke->selected->windows[(uint64_t)index % 2];
    if (window->index != index) {
        draw_window(clarke, window, index);
    }
    if (receiver_has_moved && !window->has_receiver_cosines) {
        if (clarke->selected->count == SSK_CLARKE_MANY_RAYS) {
            set_cosines(window->receiver_cosines, SSK_CLARKE_MANY_RAYS, window->receiver_start,
                        MANY_RAYS_STRIDE);
        } else {
            set_cosines(window->receiver_cosines, SSK_CLARKE_FEW_RAYS, window->receiver_start,
                        FEW_RAYS_STRIDE);
        }
        window->has_receiver_cosines = true;
    }
    return window;
}

/* From 0 to 1 as x is, with three derivatives that vanish at both ends. A cross-fade with corners
 * would spread power beyond the Doppler spectrum, where no Wiener filter follows it. */
static double smooth_step(double x)
{
    return x * x * x * x * (35 - x * (84 - x * (70 - 20 * x)));
}

void ssk_clarke_read(ssk_clarke *clarke, ssk_doppler_cycles cycles, float *h)
{
    static ssk_clarke_kernel *const sum_rays[] = {SSK_KERNELS(ssk_clarke_sum_rays)};
    const size_t nt = clarke->nt;
    const size_t size = matrix_size(clarke);
    float *by_re = clarke->sums;
    float *by_im = by_re + ssk_whole_groups(size);

    const int64_t before = (int64_t)floor(cycles.both_ends / SSK_CLARKE_WINDOW_CYCLES);
    const double lag = cycles.both_ends - (double)before * SSK_CLARKE_WINDOW_CYCLES;
    const ssk_clarke_reading reading = {
        .rays = clarke->selected->count,
        .windows = {window_at(clarke, before, cycles.receiver != 0),
                    window_at(clarke, before + 1, cycles.receiver != 0)},
        .cross_fade = (float)(SSK_PI / 2 * smooth_step(lag / SSK_CLARKE_WINDOW_CYCLES)),
        .time = {lag, cycles.receiver}};
    sum_rays[clarke->simd](&reading, size, by_re, by_im);

    /* (a + jb) (re + j im) = a re - b im + j (a im + b re) */
    for (size_t row = 0; row < size; row += 2 * nt) {
        for (size_t a = row, b = row + nt; a < row + nt; a++, b++) {
            h[a] = by_re[a] - by_im[b];
            h[b] = by_im[a] + by_re[b];
        }
    }
}
