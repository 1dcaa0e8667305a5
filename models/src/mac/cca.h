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

/* What one radio senses, in any order. Zeroed but for its threshold, it is empty. */
typedef struct ssk_sensed_signals {
    double sense_lin;
    ssk_sensed_signal *items;
    size_t count;
    size_t capacity;
} ssk_sensed_signals;

/* Signals that each make the medium busy, and overlap, are kept as one. */
static inline ssk_status ssk_cca_add(ssk_sensed_signals *sensed, ssk_sensed_signal signal,
                                     ssk_error *error)
{
    if (sensed->count > 0 && signal.snr_lin >= sensed->sense_lin) {
        ssk_sensed_signal *last = &sensed->items[sensed->count - 1];
        if (last->snr_lin >= sensed->sense_lin && signal.start_ns <= last->end_ns &&
            last->start_ns <= signal.end_ns) {
            last->start_ns = SSK_MIN(last->start_ns, signal.start_ns);
            last->end_ns = SSK_MAX(last->end_ns, signal.end_ns);
            return SSK_OK;
        }
    }
    SSK_TRY(SSK_RESERVE(sensed->items, sensed->capacity, sensed->count + 1, error));
    sensed->items[sensed->count++] = signal;
    return SSK_OK;
}

/* The first time from `from_ns` on when the medium is busy, or idle, or else SSK_NEVER_NS. They
 * drop the signals that are over, so times may not go back from call to call. */
int64_t ssk_cca_next_busy_ns(ssk_sensed_signals *sensed, int64_t from_ns);
int64_t ssk_cca_next_idle_ns(ssk_sensed_signals *sensed, int64_t from_ns);

/* A host that knows all signals can spare a radio the logging of those that it only senses. */
typedef struct ssk_carrier_sensor {
    /* Adds the signals that last beyond `since_ns`, but for unicast frames to this radio. It gets
     * the context of the radio's host. */
    ssk_status (*sense)(void *context, int64_t since_ns, ssk_sensed_signals *sensed,
                        ssk_error *error);
    ssk_sensed_signals *work_space; /* Which radios on one thread may share. */
} ssk_carrier_sensor;

/* radio.c. The sensor must outlive the radio. */
void ssk_radio_use_sensor(ssk_radio *radio, const ssk_carrier_sensor *sensor);

#endif
