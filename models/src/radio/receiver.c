#include "radio/receiver.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <stdlib.h>
#include <string.h>

#define TAKEOVER_LIN 10
/* So many interferers are listed on the stack. */
#define FEW_SIGNALS 64
/* Powers this close are equal: a tie must not hang on rounding. */
#define ROUNDING 1e-9

void ssk_listener_init(ssk_listener *listener, const ssk_radio_setup *setup)
{
    *listener =
        (ssk_listener){.setup = setup,
                       .lock_lin = ssk_db_to_lin(setup->radio.lock_snr_db) * (1 - ROUNDING),
                       .sense_lin = ssk_db_to_lin(setup->radio.sense_snr_db) * (1 - ROUNDING),
                       .locked = SIZE_MAX,
                       .next_end_ns = SSK_NEVER_NS,
                       .first_start_ns = SSK_NEVER_NS};
}

void ssk_listener_free(ssk_listener *listener)
{
    free(listener->log);
}

static void note_awaited(ssk_listener *listener, const ssk_heard *heard)
{
    if (heard->awaited) {
        listener->next_end_ns = SSK_MIN(listener->next_end_ns, heard->end_ns);
        listener->first_start_ns = SSK_MIN(listener->first_start_ns, heard->arrival.start_ns);
    }
}

static ssk_status insert(ssk_listener *listener, const ssk_arrival *arrival, double sensed_lin,
                         bool awaited, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(listener->log, listener->capacity, listener->count + 1, error));
    size_t at = listener->count++;
    for (; at > listener->replayed && listener->log[at - 1].arrival.start_ns > arrival->start_ns;
         at--) {
        listener->log[at] = listener->log[at - 1];
    }
    ssk_heard *heard = &listener->log[at];
    heard->arrival = *arrival;
    heard->end_ns = arrival->start_ns + arrival->frame.airtime_ns;
    heard->sensed_lin = sensed_lin;
    const bool too_early =
        arrival->frame.format && arrival->frame.sent_ns < listener->setup->present_from_ns;
    heard->verdict = too_early ? SSK_VERDICT_OFF : SSK_VERDICT_RECEIVED;
    heard->awaited = awaited;
    note_awaited(listener, heard);
    return SSK_OK;
}

ssk_status ssk_listener_add(ssk_listener *listener, const ssk_arrival *arrival, ssk_error *error)
{
    const ssk_frame *frame = &arrival->frame;
    if (frame->format) {
        const bool awaited =
            frame->to == listener->setup->address ||
            (frame->to == SSK_BROADCAST && arrival->snr_lin >= listener->lock_lin &&
             ssk_is_present(listener->setup, frame->sent_ns));
        return insert(listener, arrival, arrival->snr_lin, awaited, error);
    }
    /* Of a foreign signal, the radio senses a band as wide as its symbol rate. */
    const double edge = listener->setup->radio.symbol_rate_hz / 2;
    const double width = arrival->band_high_hz - arrival->band_low_hz;
    const double inside = fmin(arrival->band_high_hz, edge) - fmax(arrival->band_low_hz, -edge);
    return insert(listener, arrival, arrival->snr_lin * (width > 0 ? fmax(inside, 0) / width : 1),
                  false, error);
}

ssk_status ssk_listener_deafen(ssk_listener *listener, int64_t from_ns, int64_t to_ns,
                               ssk_error *error)
{
    const ssk_arrival own = {.frame.airtime_ns = to_ns - from_ns, .start_ns = from_ns};
    return insert(listener, &own, INFINITY, false, error);
}

void ssk_listener_interrupt(ssk_listener *listener, int64_t now_ns)
{
    for (size_t i = 0; i < listener->count && listener->log[i].arrival.start_ns < now_ns; i++) {
        listener->log[i].verdict = SSK_VERDICT_OFF;
    }
    listener->locked = SIZE_MAX;
}

static uint64_t lot_of(const ssk_listener *listener, const ssk_frame *frame)
{
    const ssk_radio_setup *setup = listener->setup;
    const uint64_t run = ssk_hash_mix(setup->seed.seed, setup->seed.replication);
    return ssk_hash_mix(ssk_hash_mix(ssk_hash_mix(run, setup->address), frame->from),
                        ssk_frame_id(frame));
}

static bool arrives_together(const ssk_listener *listener, const ssk_arrival *held,
                             const ssk_arrival *next)
{
    const double symbols = (double)SSK_MAX(held->frame.format->preamble_symbols, 1);
    return ssk_ns_to_seconds(next->start_ns - listener->locked_ns) <
           symbols / listener->setup->radio.symbol_rate_hz;
}

static bool takes_over(const ssk_listener *listener, const ssk_arrival *held,
                       const ssk_arrival *next)
{
    if (!arrives_together(listener, held, next)) {
        return next->snr_lin >= TAKEOVER_LIN * (1 - ROUNDING) * held->snr_lin;
    }
    if (fabs(next->snr_lin - held->snr_lin) > ROUNDING * held->snr_lin) {
        return next->snr_lin > held->snr_lin;
    }
    return lot_of(listener, &next->frame) > lot_of(listener, &held->frame);
}

static void contest_lock(ssk_listener *listener, size_t index)
{
    ssk_heard *next = &listener->log[index];
    ssk_heard *held = listener->locked == SIZE_MAX ? NULL : &listener->log[listener->locked];
    held = held && held->end_ns > next->arrival.start_ns ? held : NULL;
    if (isinf(next->sensed_lin)) {
        if (held) {
            held->verdict = SSK_VERDICT_TRANSMITTING;
        }
        listener->locked = SIZE_MAX;
        listener->deaf_until_ns = next->end_ns;
    } else if (next->verdict == SSK_VERDICT_OFF) {
        return;
    } else if (!next->arrival.frame.format || next->sensed_lin < listener->lock_lin) {
        next->verdict = SSK_VERDICT_TOO_WEAK;
    } else if (next->arrival.start_ns < listener->deaf_until_ns) {
        next->verdict = SSK_VERDICT_TRANSMITTING;
    } else if (held && !takes_over(listener, &held->arrival, &next->arrival)) {
        next->verdict = SSK_VERDICT_BUSY;
    } else {
        if (held) {
            held->verdict = SSK_VERDICT_CAPTURED;
        }
        if (!held || !arrives_together(listener, &held->arrival, &next->arrival)) {
            listener->locked_ns = next->arrival.start_ns;
        }
        listener->locked = index;
    }
}

void ssk_listener_replay(ssk_listener *listener, int64_t now_ns, int64_t since_ns)
{
    ssk_heard *log = listener->log;
    while (listener->replayed < listener->count &&
           log[listener->replayed].arrival.start_ns < now_ns) {
        contest_lock(listener, listener->replayed++);
    }
    const size_t locked = listener->locked;
    listener->locked = SIZE_MAX;
    size_t kept = 0;
    for (size_t i = 0; i < listener->count; i++) {
        if (log[i].end_ns > since_ns) {
            listener->locked = i == locked ? kept : listener->locked;
            if (kept != i) {
                log[kept] = log[i];
            }
            kept++;
        }
    }
    listener->replayed -= listener->count - kept;
    listener->count = kept;
}

void ssk_listener_trim(ssk_listener *listener)
{

    const size_t wanted = listener->count + 2;
    ssk_heard *log =
        listener->capacity > wanted + SSK_SMALL_LOG ? malloc(wanted * sizeof *log) : NULL;
    if (log) {
        memcpy(log, listener->log, listener->count * sizeof *log);
        free(listener->log);
        listener->log = log;
        listener->capacity = wanted;
    }
}

static ssk_signal signal_of(const ssk_arrival *arrival, int64_t origin_ns, double symbol_rate_hz)
{
    const ssk_frame *frame = &arrival->frame;
    const double per_ns = symbol_rate_hz / 1e9;
    const double period = 1 / symbol_rate_hz;
    return (ssk_signal){
        .format = frame->format,
        .bytes = frame->bytes,
        .snr_lin = arrival->snr_lin / (1 + frame->excess),
        .start = (double)(arrival->start_ns - origin_ns) * per_ns,
        .sender = frame->from,
        .id = ssk_frame_id(frame),
        .motion = {arrival->doppler_hz >= 0, arrival->doppler_hz * period, arrival->doppler_cycles},
        .length = (double)frame->airtime_ns * per_ns,
        .band_low = arrival->band_low_hz * period,
        .band_high = arrival->band_high_hz * period};
}

/* `interferers` has room for the whole log. */
static ssk_status decode(ssk_listener *listener, ssk_heard *wanted, ssk_signal *interferers,
                         double *sinr_lin, ssk_error *error)
{
    const ssk_radio_setup *setup = listener->setup;
    const int64_t start_ns = wanted->arrival.start_ns;

    ssk_reception reception = {
        .seed = setup->seed,
        .receiver = setup->address,
        .frame = signal_of(&wanted->arrival, start_ns, setup->radio.symbol_rate_hz),
        .interferers = interferers,
        .first_error_only = true};
    bool collided = false;
    for (const ssk_heard *other = listener->log; other < listener->log + listener->count; other++) {
        if (other != wanted && other->end_ns > start_ns &&
            other->arrival.start_ns < wanted->end_ns && other->arrival.snr_lin > 0) {
            collided |= other->sensed_lin >= listener->lock_lin;
            interferers[reception.interferer_count++] =
                signal_of(&other->arrival, start_ns, setup->radio.symbol_rate_hz);
        }
    }
    const bool contended = wanted->verdict == SSK_VERDICT_RECEIVED ||
                           wanted->verdict == SSK_VERDICT_BUSY ||
                           wanted->verdict == SSK_VERDICT_CAPTURED;
    if (collided && contended && !setup->radio.capture) {
        wanted->verdict = SSK_VERDICT_COLLISION;
    }
    if (wanted->verdict != SSK_VERDICT_RECEIVED) {
        return ssk_link_sinr(setup->link, &reception, sinr_lin, error);
    }
    ssk_outcome outcome;
    SSK_TRY(ssk_link_receive(setup->link, &reception, &outcome, error));
    wanted->verdict = outcome.bit_errors ? SSK_VERDICT_BIT_ERRORS : SSK_VERDICT_RECEIVED;
    *sinr_lin = outcome.sinr_lin;
    return SSK_OK;
}

ssk_status ssk_listener_judge(ssk_listener *listener, ssk_frame *frame, ssk_verdict *verdict,
                              double *sinr_lin, ssk_error *error)
{
    ssk_heard *wanted = listener->log;
    while (!wanted->awaited || wanted->end_ns != listener->next_end_ns) {
        wanted++;
    }
    wanted->awaited = false;
    listener->next_end_ns = listener->first_start_ns = SSK_NEVER_NS;
    for (size_t i = 0; i < listener->count; i++) {
        note_awaited(listener, &listener->log[i]);
    }
    ssk_signal few[FEW_SIGNALS];
    ssk_signal *room =
        listener->count <= FEW_SIGNALS ? few : malloc(listener->count * sizeof *room);
    const ssk_status status =
        room ? decode(listener, wanted, room, sinr_lin, error) : SSK_FAIL_MEMORY(error);
    if (room != few) {
        free(room);
    }
    *frame = wanted->arrival.frame;
    *verdict = wanted->verdict;
    return status;
}

int64_t ssk_listener_next(const ssk_listener *listener, int64_t from_ns, bool busy)
{
    while (from_ns < SSK_NEVER_NS) {
        /* The medium turns busy only where a signal starts, and idle only where one ends. */
        double sum = 0;
        int64_t first_end_ns = SSK_NEVER_NS;
        int64_t strong_until_ns = from_ns;
        size_t i = 0;
        for (; i < listener->count && listener->log[i].arrival.start_ns <= from_ns; i++) {
            const ssk_heard *heard = &listener->log[i];
            if (heard->end_ns > from_ns) {
                sum += heard->sensed_lin;
                first_end_ns = SSK_MIN(first_end_ns, heard->end_ns);
                if (heard->sensed_lin >= listener->sense_lin) {
                    strong_until_ns = SSK_MAX(strong_until_ns, heard->end_ns);
                }
            }
        }
        if ((sum >= listener->sense_lin) == busy) {
            break;
        }
        const int64_t next_start_ns =
            i < listener->count ? listener->log[i].arrival.start_ns : SSK_NEVER_NS;
        from_ns = busy ? next_start_ns : SSK_MAX(first_end_ns, strong_until_ns);
    }
    return from_ns;
}
