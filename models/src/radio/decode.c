/* Hands a frame that has ended to the PHY, together with every signal that overlapped it. */
#include "radio/frames.h"
#include "radio/signal_log.h"

#include <stdlib.h>

/* So many interferers are listed on the stack. */
#define FEW_SIGNALS 64

static ssk_motion motion_of(const ssk_signal_log *log, const ssk_arrival *arrival, double symbol_s)
{
    const double given_hz =
        arrival->doppler_hz == 0 ? log->default_doppler_hz : arrival->doppler_hz;
    if (given_hz < 0 && given_hz != SSK_FROZEN_CHANNEL) {
        return (ssk_motion){.continuous = false};
    }
    const double doppler_hz = SSK_MAX(given_hz, 0);
    ssk_motion motion = {.continuous = true,
                         .doppler = doppler_hz * symbol_s,
                         .cycles = arrival->doppler_cycles,
                         .receiver_doppler = arrival->receiver_doppler_hz * symbol_s,
                         .receiver_cycles = arrival->receiver_doppler_cycles};
    if (motion.cycles == 0) {
        motion.cycles = doppler_hz * ssk_ns_to_seconds(arrival->start_ns);
        motion.receiver_cycles =
            arrival->receiver_doppler_hz * ssk_ns_to_seconds(arrival->start_ns);
    }
    return motion;
}

/* The PHY counts time in symbols from `origin_ns`, and frequency in symbol rates. */
static ssk_signal signal_of(const ssk_signal_log *log, const ssk_arrival *arrival,
                            int64_t origin_ns)
{
    const ssk_frame *frame = &arrival->frame;
    const double symbol_rate_hz = log->setup->radio.symbol_rate_hz;
    const double symbols_per_ns = symbol_rate_hz / 1e9;
    const double symbol_s = 1 / symbol_rate_hz;
    return (ssk_signal){.format = frame->format,
                        .bytes = frame->bytes,
                        .snr_lin = ssk_frame_data_snr(frame, arrival->snr_lin),
                        .start = (double)(arrival->start_ns - origin_ns) * symbols_per_ns,
                        .sender = frame->from,
                        .id = ssk_frame_id(frame),
                        .motion = motion_of(log, arrival, symbol_s),
                        .length = (double)frame->airtime_ns * symbols_per_ns,
                        .band_low = arrival->band_low_hz * symbol_s,
                        .band_high = arrival->band_high_hz * symbol_s,
                        .line_of_sight = arrival->line_of_sight};
}

/* The radio's own frames have no snr_lin: they cost the lock instead. */
static bool interferes(const ssk_signal_log *log, const ssk_logged_signal *other,
                       const ssk_logged_signal *wanted)
{
    const double least_lin = other->arrival.frame.format ? log->setup->background_below_lin : 0;
    return other != wanted && other->end_ns > wanted->arrival.start_ns &&
           other->arrival.start_ns < wanted->end_ns && other->arrival.snr_lin > least_lin;
}

static bool meets_signal(const ssk_signal_log *log, const ssk_logged_signal *wanted,
                         bool of_lock_snr)
{
    for (size_t i = 0; i < log->count; i++) {
        const ssk_logged_signal *other = &log->entries[i];
        if (interferes(log, other, wanted) && (!of_lock_snr || ssk_reaches_lock_snr(log, other))) {
            return true;
        }
    }
    return false;
}

/* Without capture, any other signal of lock_snr destroys a frame that competed for the lock. */
static bool collides(const ssk_signal_log *log, const ssk_logged_signal *wanted)
{
    const bool competed_for_lock = wanted->verdict == SSK_VERDICT_RECEIVED ||
                                   wanted->verdict == SSK_VERDICT_BUSY ||
                                   wanted->verdict == SSK_VERDICT_CAPTURED;
    return !log->setup->radio.capture && competed_for_lock && meets_signal(log, wanted, true);
}

/* `interferers` has room for the whole log. */
static ssk_status decode(const ssk_signal_log *log, ssk_logged_signal *wanted,
                         ssk_signal *interferers, double *sinr_lin, ssk_error *error)
{
    const ssk_radio_setup *setup = log->setup;
    const int64_t start_ns = wanted->arrival.start_ns;
    ssk_reception reception = {.seed = setup->seed,
                               .receiver = setup->address,
                               .frame = signal_of(log, &wanted->arrival, start_ns),
                               .interferers = interferers,
                               .first_error_only = true};
    int64_t overlap_ns = 0; /* With other frames, summed. */
    for (size_t i = 0; i < log->count; i++) {
        const ssk_logged_signal *other = &log->entries[i];
        if (interferes(log, other, wanted)) {
            overlap_ns += other->arrival.frame.format
                              ? SSK_MIN(other->end_ns, wanted->end_ns) -
                                    SSK_MAX(other->arrival.start_ns, start_ns)
                              : 0;
            interferers[reception.interferer_count++] = signal_of(log, &other->arrival, start_ns);
        }
    }
    if (setup->host.background) {
        const ssk_frame *frame = &wanted->arrival.frame;
        SSK_TRY(setup->host.background(setup->host.context, frame,
                                       (double)overlap_ns / (double)frame->airtime_ns,
                                       &reception.background_lin, error));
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

static ssk_status list_and_decode(const ssk_signal_log *log, ssk_logged_signal *wanted,
                                  double *sinr_lin, ssk_error *error)
{
    ssk_signal on_stack[FEW_SIGNALS];
    if (log->count <= FEW_SIGNALS) {
        return decode(log, wanted, on_stack, sinr_lin, error);
    }
    ssk_signal *interferers = malloc(log->count * sizeof *interferers);
    if (!interferers) {
        return SSK_FAIL_MEMORY(error);
    }
    const ssk_status status = decode(log, wanted, interferers, sinr_lin, error);
    free(interferers);
    return status;
}

ssk_status ssk_decode_next_frame(ssk_signal_log *log, ssk_frame *frame, ssk_verdict *verdict,
                                 double *sinr_lin, ssk_error *error)
{
    ssk_logged_signal *wanted = ssk_signal_log_take_awaited(log);
    wanted->arrival.frame.overlapped = meets_signal(log, wanted, false);
    if (collides(log, wanted)) {
        wanted->verdict = SSK_VERDICT_COLLISION;
    }
    *sinr_lin = NAN;
    if (wanted->verdict == SSK_VERDICT_RECEIVED || !log->setup->omits_sinr_without_lock) {
        SSK_TRY(list_and_decode(log, wanted, sinr_lin, error));
    }
    *frame = wanted->arrival.frame;
    *verdict = wanted->verdict;
    return SSK_OK;
}
