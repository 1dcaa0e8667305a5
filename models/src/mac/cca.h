/* Clear channel assessment by energy detection: the medium is busy while the mean powers of all
 * signals add up to at least sense_snr. */
#ifndef SSK_MAC_CCA_H
#define SSK_MAC_CCA_H

#include <ssk/core/array.h>
#include <ssk/models/radio.h>

typedef struct ssk_sensed_signal {
    int64_t start_ns;
    int64_t end_ns;
    double snr_lin; /* Infinite for the radio's own frame. */
} ssk_sensed_signal;

/* What one radio senses, in order of their start. Zeroed but for its threshold, it is empty. */
typedef struct ssk_sensed_signals {
    double sense_lin;
    ssk_sensed_signal *items;
    size_t count;
    size_t capacity;
    /* A sweep through time has passed the starts of so many. It keeps those that are too weak to
     * make the medium busy alone, and not yet over, from place `first_weak` up to `after_weak`, in
     * order of their end. */
    size_t started;
    size_t first_weak;
    size_t after_weak;
    double weak_lin;         /* Their sum. */
    int64_t strong_until_ns; /* The last end of the others. */
} ssk_sensed_signals;

static inline void ssk_cca_clear(ssk_sensed_signals *sensed, double sense_lin)
{
    *sensed = (ssk_sensed_signals){
        .sense_lin = sense_lin, .items = sensed->items, .capacity = sensed->capacity};
}

/* Signals that each make the medium busy, and overlap, are kept as one. It is quickest if they come
 * about in order. */
static inline ssk_status ssk_cca_add(ssk_sensed_signals *sensed, ssk_sensed_signal signal,
                                     ssk_error *error)
{
    if (sensed->count > 0 && signal.snr_lin >= sensed->sense_lin) {
        const ssk_sensed_signal *last = &sensed->items[sensed->count - 1];
        if (last->snr_lin >= sensed->sense_lin && signal.start_ns <= last->end_ns &&
            last->start_ns <= signal.end_ns) {
            signal.start_ns = SSK_MIN(last->start_ns, signal.start_ns);
            signal.end_ns = SSK_MAX(last->end_ns, signal.end_ns);
            sensed->count--;
        }
    }
    SSK_TRY(SSK_RESERVE(sensed->items, sensed->capacity, sensed->count + 1, error));
    size_t at = sensed->count++;
    for (; at > 0 && sensed->items[at - 1].start_ns > signal.start_ns; at--) {
        sensed->items[at] = sensed->items[at - 1];
    }
    sensed->items[at] = signal;
    return SSK_OK;
}

/* The first time from `from_ns` on when the medium is busy, or idle, or else SSK_NEVER_NS. They
 * sweep through the signals, so times may not go back from call to call, and none may be added. */
int64_t ssk_cca_next_busy_ns(ssk_sensed_signals *sensed, int64_t from_ns);
int64_t ssk_cca_next_idle_ns(ssk_sensed_signals *sensed, int64_t from_ns);

#endif
