/* The signals at one radio's antennas, in order of their start. The lock and the clear channel
 * assessment (CCA) are worked out from this log only when they are needed: when a frame for this
 * radio ends, or its backoff should be over. So a signal that concerns no one here costs no event.
 */
#ifndef SSK_RADIO_SIGNAL_LOG_H
#define SSK_RADIO_SIGNAL_LOG_H

#include <ssk/core/array.h>
#include <ssk/models/radio.h>

/* Spare room for so many signals is kept, so that a quiet network allocates nothing for a frame. */
#define SSK_SMALL_LOG 16
/* Powers this close are equal: a tie must not hang on rounding. */
#define SSK_POWER_ROUNDING 1e-9
#define SSK_NOT_LOCKED SIZE_MAX

typedef struct ssk_logged_signal {
    ssk_arrival arrival;
    int64_t end_ns;
    double sensed_lin; /* Power in the band, over the noise. Infinite for the radio's own frame. */
    ssk_verdict verdict; /* So far: SSK_VERDICT_RECEIVED while nothing speaks against it. */
    bool awaited;        /* It is for this radio, and not yet decoded. */
} ssk_logged_signal;

typedef struct ssk_signal_log {
    const ssk_radio_setup *setup;
    double lock_lin; /* The thresholds, as mean SNRs. This one is for frames meant for the radio. */
    double lock_on_others_lin;
    double sense_lin;
    double default_doppler_hz; /* For an arrival that gives none. */
    ssk_logged_signal *entries;
    size_t count;
    size_t capacity;
    size_t applied;         /* The entries that have had their effect on the lock. */
    size_t locked;          /* An entry, or SSK_NOT_LOCKED. */
    int64_t locked_ns;      /* When the receiver began to synchronise. */
    int64_t deaf_until_ns;  /* The end of the radio's own frame. */
    int64_t next_end_ns;    /* The first end of an awaited frame. */
    int64_t first_start_ns; /* The first start of one. */
    /* These spare a crowded log its searches. */
    size_t first_awaited; /* No entry before this one is awaited, */
    int64_t shortest_ns;  /* and no awaited frame is shorter than this. */
    int64_t least_end_ns; /* No entry ends before this, but for one that has held the lock. */
    int64_t most_end_ns;  /* No entry ends after this. */
    bool is_unsorted;     /* The entries after those applied, until the next update. */
} ssk_signal_log;

/* Whether a signal is strong enough to be locked on to, were it a frame. */
static inline bool ssk_reaches_lock_snr(const ssk_signal_log *log, const ssk_logged_signal *signal)
{
    const ssk_frame *frame = &signal->arrival.frame;
    const bool meant_for_it =
        frame->format && (frame->to == log->setup->address || frame->to == SSK_BROADCAST);
    return signal->sensed_lin >= (meant_for_it ? log->lock_lin : log->lock_on_others_lin);
}

/* signal_log.c */
void ssk_signal_log_init(ssk_signal_log *log, const ssk_radio_setup *setup);
void ssk_signal_log_free(ssk_signal_log *log);

ssk_status ssk_signal_log_add(ssk_signal_log *log, const ssk_arrival *arrival, ssk_error *error);
/* The radio is turning round or sending, and so cannot receive. */
ssk_status ssk_signal_log_add_own_transmission(ssk_signal_log *log, int64_t from_ns, int64_t to_ns,
                                               ssk_error *error);
/* The radio is switched off or on: whatever began before now is lost. */
void ssk_signal_log_abort_receptions(ssk_signal_log *log, int64_t now_ns);

/* Puts the entries that have not been applied in order of their start. */
void ssk_signal_log_sort(ssk_signal_log *log);

/* Forgets the signals that were over by `since_ns`. It keeps what the lock may need: the locked
 * entry, and those not yet applied. */
void ssk_signal_log_forget(ssk_signal_log *log, int64_t since_ns);

/* The awaited frame that ends first, which is then awaited no longer. There must be one. */
ssk_logged_signal *ssk_signal_log_take_awaited(ssk_signal_log *log);

/* Gives back the memory that a crowd of signals took, so that a large network fits. */
void ssk_signal_log_trim(ssk_signal_log *log);

/* lock.c. Brings the lock up to now, which needs every signal that began before now. */
void ssk_lock_update(ssk_signal_log *log, int64_t now_ns);

/* decode.c. Gives the verdict on the awaited frame that ends first, after an update. */
ssk_status ssk_decode_next_frame(ssk_signal_log *log, ssk_frame *frame, ssk_verdict *verdict,
                                 double *sinr_lin, ssk_error *error);

#endif
