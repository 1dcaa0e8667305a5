#include "mac/cca.h"

#include <ssk/core/units.h>

static void pass_start(ssk_sensed_signals *sensed, int64_t time_ns)
{
    ssk_sensed_signal *items = sensed->items;
    const ssk_sensed_signal signal = items[sensed->started++];
    if (signal.snr_lin >= sensed->sense_lin) {
        sensed->strong_until_ns = SSK_MAX(sensed->strong_until_ns, signal.end_ns);
        return;
    }
    if (signal.end_ns <= SSK_MAX(time_ns, sensed->strong_until_ns)) {
        return;
    }
    size_t at = sensed->after_weak++;
    for (; at > sensed->first_weak && items[at - 1].end_ns > signal.end_ns; at--) {
        items[at] = items[at - 1];
    }
    items[at] = signal;
    sensed->weak_lin += signal.snr_lin;
}

/* Sweeps on to a time. */
static bool is_busy_at(ssk_sensed_signals *sensed, int64_t time_ns)
{
    const ssk_sensed_signal *items = sensed->items;
    while (sensed->started < sensed->count && items[sensed->started].start_ns <= time_ns) {
        pass_start(sensed, time_ns);
    }
    while (sensed->first_weak < sensed->after_weak && items[sensed->first_weak].end_ns <= time_ns) {
        sensed->weak_lin -= items[sensed->first_weak++].snr_lin;
    }
    return sensed->strong_until_ns > time_ns || sensed->weak_lin >= sensed->sense_lin;
}

/* Only where a signal starts can the medium turn busy. */
int64_t ssk_cca_next_busy_ns(ssk_sensed_signals *sensed, int64_t from_ns)
{
    int64_t time_ns = from_ns;
    while (!is_busy_at(sensed, time_ns)) {
        if (sensed->started == sensed->count) {
            return SSK_NEVER_NS;
        }
        time_ns = sensed->items[sensed->started].start_ns;
    }
    return time_ns;
}

int64_t ssk_cca_next_idle_ns(ssk_sensed_signals *sensed, int64_t from_ns)
{
    int64_t time_ns = from_ns;
    while (time_ns < SSK_NEVER_NS && is_busy_at(sensed, time_ns)) {
        time_ns = SSK_MAX(time_ns, sensed->strong_until_ns);
        /* Signals that start meanwhile can only keep the medium busy for longer. */
        while (sensed->first_weak < sensed->after_weak && sensed->weak_lin >= sensed->sense_lin) {
            time_ns = SSK_MAX(time_ns, sensed->items[sensed->first_weak].end_ns);
            sensed->weak_lin -= sensed->items[sensed->first_weak++].snr_lin;
        }
    }
    return time_ns;
}
