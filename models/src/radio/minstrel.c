#include "radio/minstrel.h"

#include "mac/protocols.h"
#include "radio/goodput.h"

#include <math.h>
#include <stdlib.h>

/* The defaults of ns-3's Minstrel: UpdateStatistics, EWMA and LookAroundRate. */
#define UPDATE_INTERVAL_NS 100e6
#define KEPT_PER_UPDATE 0.75
#define FRAMES_PER_PROBE 10
/* A mode's counts never fade below so many attempts, so that a rare frame finds an average. */
#define LEAST_MEMORY 8.0
/* A mode that has not been tried for so many frames is twice as worth a probe. */
#define PATIENCE_FRAMES 256
#define CHAIN_STAGES 3
/* The shares of a busy sender's time that failed probes, and slower retries, may each waste. */
#define PROBE_BUDGET 0.04
#define FALLBACK_BUDGET 0.02
/* A mode counts as if it had failed so many more attempts, or with hope, passed so many. */
#define DOUBT 0.25
#define HOPE 1.0

void ssk_minstrel_free(ssk_minstrel *minstrel)
{
    ssk_map_free(&minstrel->neighbours);
    free(minstrel->histories);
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

/* The mode with the most goodput, of those whose exchange takes longer than `above_ns`. Where none
 * has any goodput, the first. */
static size_t best_mode(const ssk_minstrel *minstrel, double above_ns,
                        double (*success)(const ssk_minstrel *minstrel, size_t mode))
{
    size_t best = 0;
    double most = 0;
    for (size_t mode = 0; mode < minstrel->setup->radio.mode_count; mode++) {
        const double chance = minstrel->exchanges_ns[mode] > above_ns ? success(minstrel, mode) : 0;
        const double rate = chance > 0 ? rate_at(minstrel, mode, chance) : 0;
        if (rate > most) {
            best = mode;
            most = rate;
        }
    }
    return best;
}

/* The first mode, unless another has proved more reliable than the first can be hoped to be. */
static size_t most_reliable_mode(const ssk_minstrel *minstrel)
{
    size_t chosen = 0;
    double most = hoped_success_of(minstrel, 0);
    for (size_t mode = 1; mode < minstrel->setup->radio.mode_count; mode++) {
        if (success_of(minstrel, mode) > most) {
            chosen = mode;
            most = success_of(minstrel, mode);
        }
    }
    return chosen;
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
        const double promise = hoped * (1 + waited / PATIENCE_FRAMES);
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
static void set_size(ssk_minstrel *minstrel, size_t bytes)
{
    const ssk_radio_config *radio = &minstrel->setup->radio;
    for (size_t mode = 0; bytes != minstrel->bytes && mode < radio->mode_count; mode++) {
        minstrel->exchanges_ns[mode] =
            ssk_exchange_ns(radio, mode, bytes, radio, &minstrel->setup->mac);
    }
    minstrel->bytes = bytes;
}

static void fade_counts(ssk_mode_history *history, int64_t now_ns)
{
    const double updates = (double)(now_ns - history->faded_ns) / UPDATE_INTERVAL_NS;
    if (updates < 1) {
        return;
    }
    history->faded_ns = now_ns;
    if (history->attempts > LEAST_MEMORY) {
        const float kept =
            (float)fmax(pow(KEPT_PER_UPDATE, updates), LEAST_MEMORY / history->attempts);
        history->attempts *= kept;
        /* A count that has faded away becomes 0, as tiny floats are slow to work with. */
        history->successes = history->successes > 1e-6F ? kept * history->successes : 0;
    }
}

/* Adds a share of the time since the last call to what slower retries may cost. */
static void earn_spare_time(ssk_minstrel *minstrel, int64_t now_ns, double share)
{
    const double earned_ns = share * (double)(now_ns - minstrel->last_call_ns);
    minstrel->spare_ns = fmin(minstrel->spare_ns + earned_ns, UPDATE_INTERVAL_NS);
    minstrel->last_call_ns = now_ns;
}

ssk_status ssk_minstrel_begin(ssk_minstrel *minstrel, int64_t now_ns, uint64_t to, size_t bytes,
                              ssk_error *error)
{
    SSK_TRY(find_neighbour(minstrel, to, error));
    set_size(minstrel, bytes);
    /* Since the last packet's end the sender had nothing to send, so all that time was spare. */
    earn_spare_time(minstrel, now_ns, 1);
    for (size_t mode = 0; mode < minstrel->setup->radio.mode_count; mode++) {
        fade_counts(&minstrel->neighbour[mode], now_ns);
    }
    minstrel->best = best_mode(minstrel, 0, success_of);
    const bool may_probe = minstrel->frames_since_probe + 1 >= FRAMES_PER_PROBE;
    minstrel->mode = may_probe ? mode_to_probe(minstrel, minstrel->best) : minstrel->best;
    minstrel->attempt = 0;
    return SSK_OK;
}

/* The chain's stages share a packet's attempts evenly, and the last attempt has the last stage.
 * With 3 retries: best, best, best slower, most reliable. With 1: best, most reliable. */
static size_t mode_in_chain(const ssk_minstrel *minstrel)
{
    const size_t retries = minstrel->setup->mac.retries;
    const size_t stage = minstrel->attempt * CHAIN_STAGES / (retries + 1);
    if (minstrel->attempt == retries || stage == CHAIN_STAGES - 1) {
        return most_reliable_mode(minstrel);
    }
    if (stage == 0) {
        return minstrel->best;
    }
    return best_mode(minstrel, minstrel->exchanges_ns[minstrel->best], hoped_success_of);
}

/* A retry leaves the best mode while there is time to spare. It costs the time that the best mode
 * would have saved in delivering as much. */
static size_t choose_retry(ssk_minstrel *minstrel)
{
    const size_t best = minstrel->best;
    const size_t mode = minstrel->spare_ns > 0 ? mode_in_chain(minstrel) : best;
    const double best_rate = rate_at(minstrel, best, success_of(minstrel, best));
    if (mode != best && best_rate > 0) {
        const double rate = rate_at(minstrel, mode, success_of(minstrel, mode));
        minstrel->spare_ns -= minstrel->exchanges_ns[mode] * fmax(0, 1 - rate / best_rate);
    }
    return mode;
}

void ssk_minstrel_record(ssk_minstrel *minstrel, int64_t now_ns, bool acknowledged)
{
    earn_spare_time(minstrel, now_ns, FALLBACK_BUDGET);
    for (size_t mode = 0; mode < minstrel->setup->radio.mode_count; mode++) {
        minstrel->neighbour[mode].frames_since_tried++;
    }
    ssk_mode_history *tried = &minstrel->neighbour[minstrel->mode];
    tried->attempts++;
    tried->successes += (float)acknowledged;
    tried->frames_since_tried = 0;
    const bool was_probe = minstrel->attempt == 0 && minstrel->mode != minstrel->best;
    minstrel->frames_since_probe = was_probe ? 0 : minstrel->frames_since_probe + 1;
    if (!acknowledged && minstrel->attempt < minstrel->setup->mac.retries) {
        minstrel->attempt++;
        minstrel->mode = choose_retry(minstrel);
    }
}
