#include "radio/signal_log.h"

#include <ssk/core/units.h>
#include <ssk/models/doppler.h>
#include <ssk/models/radio_queries.h>
#include <ssk/phy/link_checks.h>

#include <stdlib.h>
#include <string.h>

/* A signal that belongs further back than this waits for a sort. */
#define MOST_MOVES 8

static double threshold_lin(double snr_db)
{
    return ssk_db_to_lin(snr_db) * (1 - SSK_POWER_ROUNDING);
}

void ssk_signal_log_init(ssk_signal_log *log, const ssk_radio_setup *setup)
{
    *log = (ssk_signal_log){
        .setup = setup,
        .lock_lin = threshold_lin(ssk_radio_lock_snr_db(&setup->radio, true)),
        .lock_on_others_lin = threshold_lin(ssk_radio_lock_snr_db(&setup->radio, false)),
        .sense_lin = threshold_lin(setup->radio.sense_snr_db),
        .default_doppler_hz =
            ssk_default_doppler_hz(ssk_link_fading(setup->link), setup->radio.frequency_hz),
        .locked = SSK_NOT_LOCKED,
        .next_end_ns = SSK_NEVER_NS,
        .first_start_ns = SSK_NEVER_NS,
        .shortest_ns = SSK_NEVER_NS,
        .least_end_ns = SSK_NEVER_NS};
}

void ssk_signal_log_free(ssk_signal_log *log)
{
    free(log->entries);
}

static void note_awaited(ssk_signal_log *log, const ssk_logged_signal *signal)
{
    log->next_end_ns = SSK_MIN(log->next_end_ns, signal->end_ns);
    log->first_start_ns = SSK_MIN(log->first_start_ns, signal->arrival.start_ns);
}

typedef struct span {
    int64_t start_ns;
    int64_t end_ns;
} span;

/* The order of signals that start together. It must not be that in which the host reports them, as
 * it decides which frame is `busy` and which `captured`. The radio's own frame has neither a sender
 * nor an airtime here, and so comes first. */
static int compare_simultaneous(const ssk_arrival *a, const ssk_arrival *b)
{
    if (a->frame.from != b->frame.from) {
        return a->frame.from < b->frame.from ? -1 : 1;
    }
    if (a->frame.airtime_ns != b->frame.airtime_ns) {
        return a->frame.airtime_ns < b->frame.airtime_ns ? -1 : 1;
    }
    if (a->band_low_hz != b->band_low_hz) {
        return a->band_low_hz < b->band_low_hz ? -1 : 1;
    }
    return (a->snr_lin > b->snr_lin) - (a->snr_lin < b->snr_lin);
}

static inline bool comes_after(const ssk_logged_signal *signal, const ssk_arrival *arrival,
                               int64_t start_ns)
{
    return signal->arrival.start_ns >= start_ns &&
           (signal->arrival.start_ns > start_ns ||
            compare_simultaneous(&signal->arrival, arrival) > 0);
}

/* Keeps the entries that have not been applied yet in order of their start. */
static ssk_status insert(ssk_signal_log *log, const ssk_arrival *arrival, span time,
                         double sensed_lin, bool awaited, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(log->entries, log->capacity, log->count + 1, error));
    size_t at = log->count++;
    log->is_unsorted |= at > log->applied + MOST_MOVES &&
                        comes_after(&log->entries[at - MOST_MOVES - 1], arrival, time.start_ns);
    for (; !log->is_unsorted && at > log->applied &&
           comes_after(&log->entries[at - 1], arrival, time.start_ns);
         at--) {
        log->entries[at] = log->entries[at - 1];
    }
    ssk_logged_signal *signal = &log->entries[at];
    signal->arrival = *arrival;
    signal->arrival.start_ns = time.start_ns;
    signal->end_ns = time.end_ns;
    signal->sensed_lin = sensed_lin;
    const bool was_sent_in_absence =
        arrival->frame.format && !ssk_is_present(&log->setup->presence, arrival->frame.sent_ns);
    signal->verdict = was_sent_in_absence ? SSK_VERDICT_OFF : SSK_VERDICT_RECEIVED;
    signal->awaited = awaited;
    log->least_end_ns = SSK_MIN(log->least_end_ns, signal->end_ns);
    log->most_end_ns = SSK_MAX(log->most_end_ns, signal->end_ns);
    log->first_awaited = SSK_MIN(log->first_awaited, at);
    if (awaited) {
        log->shortest_ns = SSK_MIN(log->shortest_ns, arrival->frame.airtime_ns);
        note_awaited(log, signal);
    }
    return SSK_OK;
}

/* Of a foreign signal, the radio senses the part in a band as wide as its symbol rate. */
static double share_in_band(const ssk_arrival *foreign, double symbol_rate_hz)
{
    const double edge_hz = symbol_rate_hz / 2;
    const double width_hz = foreign->band_high_hz - foreign->band_low_hz;
    const double inside_hz =
        fmin(foreign->band_high_hz, edge_hz) - fmax(foreign->band_low_hz, -edge_hz);
    return width_hz > 0 ? fmax(inside_hz, 0) / width_hz : 1;
}

static bool is_for_this_radio(const ssk_signal_log *log, const ssk_arrival *arrival)
{
    if (arrival->frame.to != SSK_BROADCAST) {
        return arrival->frame.to == log->setup->address;
    }
    return arrival->snr_lin >= log->lock_lin &&
           ssk_is_present(&log->setup->presence, arrival->frame.sent_ns);
}

static ssk_status check_arrival(const ssk_arrival *arrival, ssk_error *error)
{
    const ssk_frame *frame = &arrival->frame;
    if (frame->airtime_ns < 1 || frame->airtime_ns > SSK_NEVER_NS ||
        !(arrival->snr_lin >= 0 && arrival->snr_lin < INFINITY)) {
        return SSK_FAIL(error, SSK_INVALID, "a signal needs an airtime, and a finite power");
    }
    if (arrival->start_ns <= -SSK_NEVER_NS || arrival->start_ns >= SSK_NEVER_NS ||
        !isfinite(arrival->doppler_hz + arrival->doppler_cycles + arrival->receiver_doppler_hz +
                  arrival->receiver_doppler_cycles + arrival->band_low_hz + arrival->band_high_hz +
                  frame->excess)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a signal's start, Doppler shift, band and excess must be finite");
    }
    if (frame->excess <= -1 ||
        (frame->format && (frame->bytes < 1 || frame->bytes > SSK_MAX_BYTES))) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a frame needs 1 byte to 16 MiB, and an excess above -1");
    }
    return SSK_OK;
}

ssk_status ssk_signal_log_add(ssk_signal_log *log, const ssk_arrival *arrival, ssk_error *error)
{
    SSK_TRY(check_arrival(arrival, error));
    const span time = {arrival->start_ns, arrival->start_ns + arrival->frame.airtime_ns};
    if (arrival->frame.format) {
        return insert(log, arrival, time, arrival->snr_lin, is_for_this_radio(log, arrival), error);
    }
    const double share = share_in_band(arrival, log->setup->radio.symbol_rate_hz);
    return insert(log, arrival, time, arrival->snr_lin * share, false, error);
}

ssk_status ssk_signal_log_add_own_transmission(ssk_signal_log *log, int64_t from_ns, int64_t to_ns,
                                               ssk_error *error)
{
    static const ssk_arrival silence = {.snr_lin = 0};
    /* With no signal between two of its own frames, the second does to the lock all that the first
     * would. So a radio that only sends never has to catch up to keep its log short. */
    if (log->count > log->applied && !log->is_unsorted && log->next_end_ns == SSK_NEVER_NS) {
        const ssk_logged_signal *last = &log->entries[log->count - 1];
        log->count -= isinf(last->sensed_lin) && last->end_ns <= from_ns;
    }
    return insert(log, &silence, (span){from_ns, to_ns}, INFINITY, false, error);
}

void ssk_signal_log_abort_receptions(ssk_signal_log *log, int64_t now_ns)
{
    for (size_t i = 0; i < log->count && log->entries[i].arrival.start_ns < now_ns; i++) {
        log->entries[i].verdict = SSK_VERDICT_OFF;
    }
    log->locked = SSK_NOT_LOCKED;
}

void ssk_signal_log_forget(ssk_signal_log *log, int64_t since_ns)
{
    if (log->least_end_ns > since_ns) {
        return;
    }
    ssk_logged_signal *entries = log->entries;
    const size_t locked = log->locked;
    log->locked = SSK_NOT_LOCKED;
    log->first_awaited = 0;
    log->least_end_ns = SSK_NEVER_NS;
    size_t kept = 0;
    for (size_t i = 0; i < log->count; i++) {
        if (entries[i].end_ns <= since_ns && i < log->applied && i != locked) {
            continue;
        }
        if (i == locked) {
            log->locked = kept;
        } else {
            log->least_end_ns = SSK_MIN(log->least_end_ns, entries[i].end_ns);
        }
        if (kept != i) {
            entries[kept] = entries[i];
        }
        kept++;
    }
    log->applied -= log->count - kept;
    log->count = kept;
}

static int compare_starts(const void *first, const void *second)
{
    const ssk_logged_signal *a = first;
    const ssk_logged_signal *b = second;
    if (a->arrival.start_ns != b->arrival.start_ns) {
        return a->arrival.start_ns < b->arrival.start_ns ? -1 : 1;
    }
    return compare_simultaneous(&a->arrival, &b->arrival);
}

void ssk_signal_log_sort(ssk_signal_log *log)
{
    if (log->is_unsorted) {
        qsort(log->entries + log->applied, log->count - log->applied, sizeof *log->entries,
              compare_starts);
        log->is_unsorted = false;
        log->first_awaited = 0;
    }
}

/* Awaited frames lie in order of their start. So once the shortest of them would end too late, the
 * search can stop. */
static void find_next_awaited(ssk_signal_log *log)
{
    while (log->first_awaited < log->count && !log->entries[log->first_awaited].awaited) {
        log->first_awaited++;
    }
    if (log->first_awaited == log->count) {
        log->shortest_ns = SSK_NEVER_NS;
    }
    log->next_end_ns = log->first_start_ns = SSK_NEVER_NS;
    for (size_t i = log->first_awaited; i < log->count; i++) {
        const ssk_logged_signal *signal = &log->entries[i];
        if (signal->awaited) {
            note_awaited(log, signal);
            if (signal->arrival.start_ns + log->shortest_ns >= log->next_end_ns) {
                return;
            }
        }
    }
}

ssk_logged_signal *ssk_signal_log_take_awaited(ssk_signal_log *log)
{
    ssk_logged_signal *first = log->entries + log->first_awaited;
    while (!first->awaited || first->end_ns != log->next_end_ns) {
        first++;
    }
    first->awaited = false;
    find_next_awaited(log);
    return first;
}

void ssk_signal_log_trim(ssk_signal_log *log)
{
    const size_t wanted = log->count + 2;
    if (log->capacity <= wanted + SSK_SMALL_LOG) {
        return;
    }
    /* Without the memory for a smaller log, the large one serves on. */
    ssk_logged_signal *entries = malloc(wanted * sizeof *entries);
    if (entries) {
        memcpy(entries, log->entries, log->count * sizeof *entries);
        free(log->entries);
        log->entries = entries;
        log->capacity = wanted;
    }
}
