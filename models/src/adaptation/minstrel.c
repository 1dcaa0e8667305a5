#include "adaptation/minstrel.h"

#include "adaptation/goodput.h"
#include "radio/mac_protocol.h"

#include <math.h>
#include <stdlib.h>

/* The averages reach back over about so many frames. */
#define MEMORY_FRAMES 256
#define FRAMES_PER_PROBE 10
/* The shares of the time that failed probes, and needless fallbacks, may each waste. */
#define PROBE_BUDGET 0.04
#define FALLBACK_BUDGET 0.04
/* A mode counts as if it had failed so many more attempts, or with hope, passed so many. */
#define DOUBT 0.25
#define HOPE 1.0

void ssk_minstrel_free(ssk_minstrel *minstrel)
{
    ssk_map_free(&minstrel->neighbours);
    free(minstrel->histories);
    free(minstrel->exchanges_ns);
}

static double success_of(const ssk_minstrel *minstrel, size_t mode)
{
    const ssk_mode_history *history = &minstrel->neighbour[mode];
    return history->successes / (history->attempts + DOUBT);
}

static double hoped_success_of(const ssk_minstrel *minstrel, size_t mode)
{
    const ssk_mode_history *history = &minstrel->neighbour[mode];
    return (history->successes + HOPE) / (history->attempts + HOPE);
}

static double rate_at(const ssk_minstrel *minstrel, size_t mode, double success)
{
    return ssk_packet_rate(&minstrel->setup->mac, minstrel->exchanges_ns[mode], success, success);
}

/* Among the modes before `end`. Where none has any goodput, the first. */
static size_t best_mode(const ssk_minstrel *minstrel, size_t end,
                        double (*success)(const ssk_minstrel *minstrel, size_t mode))
{
    size_t best = 0;
    double most = 0;
    for (size_t mode = 0; mode < end; mode++) {
        const double chance = success(minstrel, mode);
        const double rate = chance > 0 ? rate_at(minstrel, mode, chance) : 0;
        if (rate > most) {
            best = mode;
            most = rate;
        }
    }
    return best;
}

/* The frames to wait between two probes of a mode, so that its failures stay within the budget. A
 * failure costs one more attempt, with its backoff. */
static double probe_interval(const ssk_minstrel *minstrel, size_t mode, double expected_rate)
{
    const ssk_mac_config *mac = &minstrel->setup->mac;
    const double failure_ns =
        ssk_mac_protocol_of(mac)->mean_attempt_ns(mac, 1, minstrel->exchanges_ns[mode]);
    return (1 - hoped_success_of(minstrel, mode)) * failure_ns * expected_rate / PROBE_BUDGET;
}

/* Of the modes that would beat the best without errors, and whose turn has come: the most
 * promising, where a long wait counts in a mode's favour. Returns `best` if there is none. */
static size_t mode_to_probe(const ssk_minstrel *minstrel, size_t best)
{
    const double expected = rate_at(minstrel, best, success_of(minstrel, best));
    size_t chosen = best;
    double most = 0;
    for (size_t mode = 0; mode < minstrel->setup->radio.mode_count; mode++) {
        if (mode == best || rate_at(minstrel, mode, 1) <= expected) {
            continue;
        }
        const double hoped = rate_at(minstrel, mode, hoped_success_of(minstrel, mode));
        const double waited = minstrel->neighbour[mode].frames_since_tried;
        const double promise = hoped * (1 + waited / MEMORY_FRAMES);
        const bool is_due =
            (double)minstrel->frames_since_probe >= probe_interval(minstrel, mode, expected);
        if (is_due && promise > most) {
            chosen = mode;
            most = promise;
        }
    }
    return chosen;
}

static ssk_status find_neighbour(ssk_minstrel *minstrel, uint64_t to, ssk_error *error)
{
    if (ssk_map_get(&minstrel->neighbours, to) == 0) {
        const size_t first = minstrel->history_count;
        const size_t end = first + minstrel->setup->radio.mode_count;
        SSK_TRY(SSK_RESERVE(minstrel->histories, minstrel->history_capacity, end, error));
        SSK_TRY(ssk_map_set(&minstrel->neighbours, to, first + 1, error));
        for (; minstrel->history_count < end; minstrel->history_count++) {
            minstrel->histories[minstrel->history_count] = (ssk_mode_history){0};
        }
    }
    minstrel->neighbour = &minstrel->histories[ssk_map_get(&minstrel->neighbours, to) - 1];
    return SSK_OK;
}

/* The neighbour's acknowledgements are taken to be like our own. */
static ssk_status set_size(ssk_minstrel *minstrel, size_t bytes, ssk_error *error)
{
    const ssk_radio_config *radio = &minstrel->setup->radio;
    if (!minstrel->exchanges_ns) {
        minstrel->exchanges_ns = calloc(radio->mode_count, sizeof *minstrel->exchanges_ns);
    }
    if (!minstrel->exchanges_ns) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t mode = 0; bytes != minstrel->bytes && mode < radio->mode_count; mode++) {
        minstrel->exchanges_ns[mode] =
            ssk_exchange_ns(radio, mode, bytes, radio, &minstrel->setup->mac);
    }
    minstrel->bytes = bytes;
    return SSK_OK;
}

ssk_status ssk_minstrel_begin(ssk_minstrel *minstrel, uint64_t to, size_t bytes, ssk_error *error)
{
    SSK_TRY(find_neighbour(minstrel, to, error));
    SSK_TRY(set_size(minstrel, bytes, error));
    const size_t best = best_mode(minstrel, minstrel->setup->radio.mode_count, success_of);
    const bool may_probe = minstrel->frames_since_probe + 1 >= FRAMES_PER_PROBE;
    minstrel->mode = may_probe ? mode_to_probe(minstrel, best) : best;
    minstrel->probes = minstrel->mode != best;
    minstrel->surprise = 1;
    return SSK_OK;
}

/* A failed probe returns to the best mode. Otherwise the retry takes a mode from earlier in the
 * list, if so many failures are rare enough for that to stay within its budget. */
static void choose_retry(ssk_minstrel *minstrel)
{
    if (minstrel->probes) {
        minstrel->mode = best_mode(minstrel, minstrel->setup->radio.mode_count, success_of);
        minstrel->probes = false;
        minstrel->surprise = 1;
        return;
    }
    const size_t fallback = best_mode(minstrel, minstrel->mode, hoped_success_of);
    const double slowdown = rate_at(minstrel, minstrel->mode, 1) / rate_at(minstrel, fallback, 1);
    if (minstrel->surprise * (slowdown - 1) <= FALLBACK_BUDGET) {
        minstrel->mode = fallback;
    }
}

void ssk_minstrel_record(ssk_minstrel *minstrel, bool acknowledged)
{
    minstrel->surprise *= 1 - success_of(minstrel, minstrel->mode);
    for (size_t mode = 0; mode < minstrel->setup->radio.mode_count; mode++) {
        ssk_mode_history *history = &minstrel->neighbour[mode];
        const bool was_tried = mode == minstrel->mode;
        /* Counts that have faded away become 0, as tiny floats are slow to work with. */
        const float kept = history->attempts > 1e-3F ? 1 - 1.0F / MEMORY_FRAMES : 0;
        history->attempts = kept * history->attempts + (float)was_tried;
        history->successes = history->successes > 1e-6F ? kept * history->successes : 0;
        history->successes += (float)(was_tried && acknowledged);
        history->frames_since_tried = was_tried ? 0 : history->frames_since_tried + 1;
    }
    minstrel->frames_since_probe = minstrel->probes ? 0 : minstrel->frames_since_probe + 1;
    if (!acknowledged) {
        choose_retry(minstrel);
    }
}
