/* The modes of a link run a race. Each has an interval for its goodput, from the trials so far. The
 * leader and its closest rival get more trials, until no rival can be much better. A mode that
 * would lose even without errors gets none. */
#include "mode_oracle.h"

#include "probe.h"
#include "radio/goodput.h"
#include "radio/modes.h"

#include <ssk/core/array.h>
#include <ssk/core/map.h>
#include <ssk/models/doppler.h>
#include <ssk/models/radio_queries.h>

#include <stdlib.h>
#include <string.h>

#define FIRST_TRIALS ((size_t)32)
/* The share of the goodput that is not worth further trials. */
#define REGRET 0.01
/* A mode that loses all of so many trials gets no more. Where all modes do, no number of trials
 * would settle the race to within a share of no goodput. */
#define HOPELESS_TRIALS ((size_t)1024)
/* Of all trials of one mode, so that long frames take no longer than short ones. */
#define MOST_SYMBOLS ((size_t)1 << 24)

/* Enough for the attempts' correlation to within a few percent. */
#define MOST_RETRIED 4096
#define MOST_PERSISTENCE 0.999
#define CHANNEL_STATES 64

typedef struct effort {
    size_t links; /* It holds for up to so many. */
    double snr_step_db;
    int bits; /* To which a frame's size and a Doppler shift are rounded. */
    size_t most_trials;
    double reach; /* Of an interval to each side, in standard errors. */
} effort;

static const effort efforts[] = {
    {4, 0.125, 6, 32768, 3}, {64, 0.5, 4, 2048, 2.5}, {SIZE_MAX, 1, 3, 256, 2}};

struct ssk_mode_oracle {
    const effort *effort;
    ssk_link_cache *cache;    /* It measures modes plus 1, by a hash of the rounded query. */
    ssk_link_cache own_cache; /* Unless it was given another. */
};

typedef struct runner {
    double exchange_ns;
    size_t trials;
    size_t most_trials;
    size_t arrived;
    size_t acknowledged;
    size_t retried; /* Of the trials that were not, */
    size_t mended;  /* and those of them that were acknowledged then. */
    double low;     /* Of its rate of packets. */
    double value;
    double high;
} runner;

ssk_status ssk_mode_oracle_create(size_t links, ssk_mode_oracle **oracle, ssk_error *error)
{
    *oracle = calloc(1, sizeof **oracle);
    if (!*oracle) {
        return SSK_FAIL_MEMORY(error);
    }
    (*oracle)->cache = &(*oracle)->own_cache;
    (*oracle)->effort = efforts;
    while ((*oracle)->effort->links < links) {
        (*oracle)->effort++;
    }
    return SSK_OK;
}

void ssk_mode_oracle_destroy(ssk_mode_oracle *oracle)
{
    if (oracle) {
        ssk_link_cache_free(&oracle->own_cache);
        free(oracle);
    }
}

void ssk_mode_oracle_use_cache(ssk_mode_oracle *oracle, ssk_link_cache *cache)
{
    oracle->cache = cache;
}

static ssk_status find_link(ssk_mode_oracle *oracle, const ssk_radio_config *receiver,
                            const ssk_fading *fading, ssk_link **link, ssk_error *error)
{
    const uint64_t key = ssk_hash_mix(ssk_hash_mix(0, (uintptr_t)receiver), (uintptr_t)fading);
    const ssk_link_config config = ssk_probe_link(receiver, fading);
    return ssk_link_cache_find(oracle->cache, key, &config, link, error);
}

/* The data frame in a mode, or with `ack` its acknowledgement, as the PHY takes it. */
static ssk_reception probe_of(const ssk_mode_query *query, const ssk_format *format, bool ack)
{
    ssk_reception probe =
        ack ? ssk_probe(query->receiver, format, query->mac->ack_bytes, query->reverse_snr_lin)
            : ssk_probe(query->sender, format, query->bytes, query->snr_lin);
    const double doppler = fmax(query->doppler_hz, 0) / query->sender->symbol_rate_hz;
    probe.receiver = ack;
    probe.frame.motion = (ssk_motion){.continuous = query->doppler_hz >= 0,
                                      .doppler = fmin(doppler, SSK_MAX_DOPPLER)};
    probe.frame.line_of_sight = query->line_of_sight;
    if (ack) {
        probe.frame.line_of_sight.departure_sin = query->line_of_sight.arrival_sin;
        probe.frame.line_of_sight.arrival_sin = query->line_of_sight.departure_sin;
    }
    return probe;
}

/* One direction of an exchange. */
typedef struct probe_path {
    ssk_link *link;
    ssk_format format;
    ssk_reception reception;
} probe_path;

/* A sender of its own gives each trial an independent channel. Within a trial it moves on. */
static ssk_status send_probe(probe_path *path, size_t trial, double later_symbols, bool *arrives,
                             ssk_error *error)
{
    ssk_signal *frame = &path->reception.frame;
    ssk_outcome outcome;
    frame->sender = trial;
    frame->id = later_symbols > 0;
    frame->motion.cycles = frame->motion.doppler * later_symbols;
    frame->line_of_sight.cycles = (float)fmod(frame->line_of_sight.doppler * later_symbols, 1);
    SSK_TRY(ssk_link_receive(path->link, &path->reception, &outcome, error));
    *arrives = outcome.bit_errors == 0;
    return SSK_OK;
}

typedef struct attempt {
    bool arrives;
    bool acknowledged;
} attempt;

/* `paths` are those of the data and of its acknowledgement, which has no link if none is sent. */
static ssk_status try_exchange(probe_path *paths, size_t trial, double later_symbols,
                               attempt *outcome, ssk_error *error)
{
    *outcome = (attempt){false, false};
    SSK_TRY(send_probe(&paths[0], trial, later_symbols, &outcome->arrives, error));
    if (outcome->arrives && paths[1].link) {
        return send_probe(&paths[1], trial, later_symbols, &outcome->acknowledged, error);
    }
    return SSK_OK;
}

/* Wilson's bound on a probability, from below for a negative `reach`. */
static double bound_of(size_t successes, size_t trials, double reach)
{
    const double n = (double)trials;
    const double hits = (double)successes;
    const double spread = sqrt(hits * (n - hits) / n + reach * reach / 4);
    return fmax(0, fmin((hits + reach * reach / 2 + reach * spread) / (n + reach * reach), 1));
}

/* The correlation of a packet's attempts, 1 - P(acknowledged later | not at first) /
 * P(acknowledged).
 */
static double persistence_of(const runner *mode, double reach)
{
    if (mode->retried == 0 || mode->acknowledged == 0) {
        return 0;
    }
    const double at_first = (double)mode->acknowledged / (double)mode->trials;
    return fmin(1 - bound_of(mode->mended, mode->retried, -reach) / at_first, MOST_PERSISTENCE);
}

/* Where a fade outlasts a packet's attempts, the link spends its good times without backoff. So the
 * rate is a mean over the channel's states, in each of which attempts are independent. A state's
 * chance of success is taken to be k / n, with the beta-binomial law that has the measured mean p
 * and the variance c p (1 - p) of the correlation c:
 *
 *     P(k + 1) / P(k) = (n - k)(k + a) / ((k + 1)(n - k - 1 + b)),   a + b = n (1 - c) / (n c - 1).
 */
static double rate_of(const ssk_mode_query *query, const runner *mode, double reach)
{
    const double arrives = bound_of(mode->arrived, mode->trials, reach);
    const double p = bound_of(mode->acknowledged, mode->trials, reach);
    const double c = persistence_of(mode, reach);
    const double n = CHANNEL_STATES;
    if (n * c <= 2 || p < 1e-3 || p > 1 - 1e-3) {
        return ssk_packet_rate(query->mac, mode->exchange_ns, arrives, p);
    }
    const double a = p * n * (1 - c) / (n * c - 1);
    const double b = (1 - p) * n * (1 - c) / (n * c - 1);
    const double unacknowledged_arrives = (arrives - p) / (1 - p);
    double chance = 1;
    double total = 0;
    double sum = 0;
    for (int k = 0; k <= CHANNEL_STATES; k++) {
        const double success = k / n;
        total += chance;
        sum += chance * ssk_packet_rate(query->mac, mode->exchange_ns,
                                        success + (1 - success) * unacknowledged_arrives, success);
        chance *= k < CHANNEL_STATES ? (n - k) * (k + a) / ((k + 1) * (n - k - 1 + b)) : 0;
    }
    return sum / total;
}

/* Doubles a mode's trials. In a channel that moves on, one that fails is tried again, halfway
 * through the time that all of a packet's attempts would take. */
static ssk_status run_trials(ssk_mode_oracle *oracle, const ssk_mode_query *query, size_t index,
                             runner *mode, ssk_error *error)
{
    probe_path paths[2] = {{.format = *ssk_radio_format_at(query->sender, index)}};
    SSK_TRY(find_link(oracle, query->receiver, query->fading, &paths[0].link, error));
    paths[0].reception = probe_of(query, &paths[0].format, false);
    if (query->mac->retries > 0) {
        SSK_TRY(find_link(oracle, query->sender, query->fading, &paths[1].link, error));
        paths[1].format = ssk_ack_format_between(query->sender, index, query->receiver);
        paths[1].reception = probe_of(query, &paths[1].format, true);
    }
    const bool retries = query->mac->retries > 0 && query->doppler_hz >= 0;
    const double packet_s = 1e-9 / ssk_packet_rate(query->mac, mode->exchange_ns, 1, 0);
    for (size_t more = SSK_MAX(mode->trials, FIRST_TRIALS); more > 0; more--, mode->trials++) {
        attempt outcome;
        SSK_TRY(try_exchange(paths, mode->trials, 0, &outcome, error));
        mode->arrived += outcome.arrives;
        mode->acknowledged += outcome.acknowledged;
        if (retries && !outcome.acknowledged && mode->retried < MOST_RETRIED) {
            SSK_TRY(try_exchange(paths, mode->trials, packet_s / 2 * query->sender->symbol_rate_hz,
                                 &outcome, error));
            mode->retried++;
            mode->mended += outcome.acknowledged;
        }
    }
    mode->low = rate_of(query, mode, -oracle->effort->reach);
    mode->value = rate_of(query, mode, 0);
    mode->high = rate_of(query, mode, oracle->effort->reach);
    if (mode->arrived == 0 && mode->trials >= HOPELESS_TRIALS) {
        mode->most_trials = mode->trials;
    }
    return SSK_OK;
}

/* The mode that needs trials next, or `count` if the leader has won. */
static size_t next_to_try(const runner *modes, size_t count, size_t leader)
{
    const runner *first = &modes[leader];
    const bool leader_is_done = first->trials >= first->most_trials;
    size_t rival = count;
    for (size_t i = 0; i < count; i++) {
        const runner *other = &modes[i];
        const double doubt = hypot(other->high - other->value, first->value - first->low);
        const bool threatens = other->value + doubt > (1 + REGRET) * first->value;
        const bool is_done = other->trials >= other->most_trials;
        if (i != leader && threatens && !(is_done && leader_is_done) &&
            (rival == count || other->high > modes[rival].high)) {
            rival = i;
        }
    }
    if (rival == count) {
        return count;
    }
    const bool leader_is_vaguer =
        first->value - first->low > modes[rival].high - modes[rival].value;
    const bool rival_is_done = modes[rival].trials >= modes[rival].most_trials;
    return !leader_is_done && (leader_is_vaguer || rival_is_done) ? leader : rival;
}

static ssk_status race(ssk_mode_oracle *oracle, const ssk_mode_query *query, size_t *leader,
                       ssk_error *error)
{
    runner modes[SSK_MAX_MODES];
    const size_t count = ssk_radio_format_count(query->sender);
    for (size_t i = 0; i < count; i++) {
        const ssk_layout layout =
            ssk_format_layout(ssk_radio_format_at(query->sender, i), query->bytes);
        const double exchange_ns =
            ssk_exchange_ns(query->sender, i, query->bytes, query->receiver, query->mac);
        modes[i] = (runner){.exchange_ns = exchange_ns,
                            .most_trials = SSK_MIN(oracle->effort->most_trials,
                                                   MOST_SYMBOLS / (layout.symbols + 1) + 1),
                            .high = ssk_packet_rate(query->mac, exchange_ns, 1, 1)};
    }
    *leader = 0;
    for (size_t next = 0; next < count; next = next_to_try(modes, count, *leader)) {
        SSK_TRY(run_trials(oracle, query, next, &modes[next], error));
        *leader = 0;
        for (size_t i = 1; i < count; i++) {
            *leader = modes[i].value > modes[*leader].value ? i : *leader;
        }
    }
    return SSK_OK;
}

static double round_to_bits(double value, int bits)
{
    int exponent = 0;
    const double fraction = frexp(value, &exponent);
    return ldexp(round(ldexp(fraction, bits)), exponent - bits);
}

static double round_to_step(double value, double step)
{
    return round(value / step) * step;
}

static double rounded_db(double snr_lin, double step_db)
{
    return round_to_step(fmax(-100, fmin(ssk_lin_to_db(snr_lin), 100)), step_db);
}

/* Rounds all that varies from link to link, and returns a hash of the query. */
static uint64_t round_query(const effort *level, ssk_mode_query *query)
{
    const double snr_db = rounded_db(query->snr_lin, level->snr_step_db);
    const double reverse_db = rounded_db(query->reverse_snr_lin, level->snr_step_db);
    ssk_line_of_sight *sight = &query->line_of_sight;
    const double sine_step = ldexp(1, -level->bits);
    const double turn =
        query->doppler_hz > 0
            ? fabsf(sight->doppler) * query->sender->symbol_rate_hz / query->doppler_hz
            : 0;
    const double numbers[] = {snr_db,
                              reverse_db,
                              round_to_bits((double)query->bytes, level->bits + 2),
                              round_to_bits(query->doppler_hz, level->bits),
                              round_to_step(sight->departure_sin, sine_step),
                              round_to_step(sight->arrival_sin, sine_step),
                              round_to_step(fmin(turn, M_SQRT2), 0.25)};
    query->snr_lin = ssk_db_to_lin(snr_db);
    query->reverse_snr_lin = ssk_db_to_lin(reverse_db);
    query->bytes = (size_t)numbers[2];
    query->doppler_hz = numbers[3];
    const double doppler = fmin(numbers[3] / query->sender->symbol_rate_hz, SSK_MAX_DOPPLER);
    *sight = (ssk_line_of_sight){(float)numbers[4], (float)numbers[5], 0,
                                 (float)fmin(numbers[6] * doppler, SSK_MAX_DOPPLER)};

    const ssk_mac_config *mac = query->mac;
    const uint64_t settings[] = {level->links,
                                 (uintptr_t)query->sender,
                                 (uintptr_t)query->receiver,
                                 (uintptr_t)query->fading,
                                 mac->type,
                                 mac->retries,
                                 mac->ack_bytes,
                                 (uint64_t)mac->turnaround_ns,
                                 (uint64_t)mac->slot_ns,
                                 mac->backoff_min,
                                 mac->backoff_max,
                                 mac->tdma_slots};
    uint64_t hash = 0;
    for (size_t i = 0; i < SSK_COUNT(settings); i++) {
        hash = ssk_hash_mix(hash, settings[i]);
    }
    for (size_t i = 0; i < SSK_COUNT(numbers); i++) {
        uint64_t bits = 0;
        memcpy(&bits, &numbers[i], sizeof bits);
        hash = ssk_hash_mix(hash, bits);
    }
    return hash;
}

/* From here on, a Doppler shift of 0 is a frozen channel. */
static ssk_mode_query with_defaults(ssk_mode_query query)
{
    if (query.reverse_snr_lin == 0) {
        query.reverse_snr_lin = query.snr_lin;
    }
    if (query.doppler_hz == 0) {
        query.doppler_hz = ssk_default_doppler_hz(query.fading, query.sender->frequency_hz);
    } else if (query.doppler_hz == SSK_FROZEN_CHANNEL) {
        query.doppler_hz = 0;
    }
    return query;
}

ssk_status ssk_mode_oracle_choose(ssk_mode_oracle *oracle, const ssk_mode_query *query,
                                  size_t *mode, ssk_error *error)
{
    if (!query->sender || !query->receiver || !query->fading || !query->mac ||
        !(query->snr_lin >= 0 && query->reverse_snr_lin >= 0 && isfinite(query->doppler_hz))) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "a choice of mode needs two radios, a fading, a MAC, SNRs of at least 0 and "
            "a finite Doppler shift");
    }
    ssk_mode_query rounded = with_defaults(*query);
    const uint64_t key = round_query(oracle->effort, &rounded);
    const uint64_t known = ssk_map_get(&oracle->cache->measurements, key);
    if (known) {
        *mode = known - 1;
        return SSK_OK;
    }
    SSK_TRY(ssk_modes_check(query->sender, error));
    SSK_TRY(ssk_modes_check(query->receiver, error));
    SSK_TRY(ssk_mac_check(query->mac, error));
    SSK_TRY(race(oracle, &rounded, mode, error));
    return ssk_map_set(&oracle->cache->measurements, key, *mode + 1, error);
}
