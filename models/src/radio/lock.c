/* Which frame the receiver is synchronised to, and the capture effect. All of it goes by mean
 * power.
 *
 * The receiver locks on to the first frame of at least lock_snr. While it is still synchronising,
 * any stronger frame takes the lock. After that, only one that is 10 dB stronger does. */
#include "radio/frames.h"
#include "radio/signal_log.h"

#define CAPTURE_RATIO_LIN 10

/* Of equally strong frames, the one with the highest draw wins. */
static uint64_t tie_break_draw(const ssk_signal_log *log, const ssk_frame *frame)
{
    const ssk_radio_setup *setup = log->setup;
    const uint64_t run = ssk_hash_mix(setup->seed.seed, setup->seed.replication);
    return ssk_hash_mix(ssk_hash_mix(ssk_hash_mix(run, setup->address), frame->from),
                        ssk_frame_id(frame));
}

/* Synchronising lasts for the locked frame's preamble, and at least one symbol. */
static bool is_synchronising(const ssk_signal_log *log, const ssk_arrival *locked, int64_t time_ns)
{
    const double symbols = (double)SSK_MAX(locked->frame.format->preamble_symbols, 1);
    return ssk_ns_to_seconds(time_ns - log->locked_ns) < symbols / log->setup->radio.symbol_rate_hz;
}

static bool captures(const ssk_signal_log *log, const ssk_arrival *locked,
                     const ssk_arrival *newcomer)
{
    if (!is_synchronising(log, locked, newcomer->start_ns)) {
        return newcomer->snr_lin >= CAPTURE_RATIO_LIN * (1 - SSK_POWER_ROUNDING) * locked->snr_lin;
    }
    if (fabs(newcomer->snr_lin - locked->snr_lin) > SSK_POWER_ROUNDING * locked->snr_lin) {
        return newcomer->snr_lin > locked->snr_lin;
    }
    return tie_break_draw(log, &newcomer->frame) > tie_break_draw(log, &locked->frame);
}

/* NULL if the receiver is free at that time. */
static ssk_logged_signal *locked_at(const ssk_signal_log *log, int64_t time_ns)
{
    if (log->locked == SSK_NOT_LOCKED || log->entries[log->locked].end_ns <= time_ns) {
        return NULL;
    }
    return &log->entries[log->locked];
}

/* Applies the start of one entry, after all that started before it. */
static void apply(ssk_signal_log *log, size_t index)
{
    ssk_logged_signal *newcomer = &log->entries[index];
    const int64_t start_ns = newcomer->arrival.start_ns;
    ssk_logged_signal *locked = locked_at(log, start_ns);
    if (isinf(newcomer->sensed_lin)) {
        /* The radio's own frame: it is half duplex. */
        if (locked) {
            locked->verdict = SSK_VERDICT_TRANSMITTING;
        }
        log->locked = SSK_NOT_LOCKED;
        log->deaf_until_ns = newcomer->end_ns;
    } else if (newcomer->verdict == SSK_VERDICT_OFF) {
        return;
    } else if (!newcomer->arrival.frame.format || !ssk_reaches_lock_snr(log, newcomer)) {
        newcomer->verdict = SSK_VERDICT_TOO_WEAK;
    } else if (start_ns < log->deaf_until_ns) {
        newcomer->verdict = SSK_VERDICT_TRANSMITTING;
    } else if (locked && !captures(log, &locked->arrival, &newcomer->arrival)) {
        newcomer->verdict = SSK_VERDICT_BUSY;
    } else {
        if (locked) {
            locked->verdict = SSK_VERDICT_CAPTURED;
        }
        if (!locked || !is_synchronising(log, &locked->arrival, start_ns)) {
            log->locked_ns = start_ns;
        }
        log->locked = index;
    }
}

void ssk_lock_update(ssk_signal_log *log, int64_t now_ns)
{
    ssk_signal_log_sort(log);
    while (log->applied < log->count && log->entries[log->applied].arrival.start_ns < now_ns) {
        apply(log, log->applied++);
    }
}
