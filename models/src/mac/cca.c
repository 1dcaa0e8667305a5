#include "mac/cca.h"

#include <ssk/core/units.h>

static void pass_starts(ssk_sensed_signals *sensed, int64_t time_ns)
{
    while (sensed->started < sensed->count && sensed->items[sensed->started].start_ns <= time_ns) {
        const ssk_sensed_signal signal = sensed->items[sensed->started++];
        if (signal.end_ns > time_ns) {
            sensed->items[sensed->present++] = signal;
            sensed->present_lin += signal.snr_lin;
        }
    }
}

/* Drops the signals that are over, and returns a time before which the medium cannot turn idle. */
static int64_t pass_ends(ssk_sensed_signals *sensed, int64_t time_ns)
{
    int64_t first_end_ns = SSK_NEVER_NS;
    int64_t strong_until_ns = time_ns; /* Of the signals that make the medium busy alone. */
    double sum_lin = 0;
    size_t kept = 0;
    for (size_t i = 0; i < sensed->present; i++) {
        const ssk_sensed_signal signal = sensed->items[i];
        sensed->items[kept] = signal;
        kept += signal.end_ns > time_ns;
    }
    for (const ssk_sensed_signal *signal = sensed->items; signal < sensed->items + kept; signal++) {
        sum_lin += signal->snr_lin;
        first_end_ns = SSK_MIN(first_end_ns, signal->end_ns);
        const int64_t strong_end_ns = signal->snr_lin >= sensed->sense_lin ? signal->end_ns : 0;
        strong_until_ns = SSK_MAX(strong_until_ns, strong_end_ns);
    }
    sensed->present = kept;
    sensed->present_lin = sum_lin;
    return SSK_MAX(first_end_ns, strong_until_ns);
}

/* The medium can turn busy only where a signal starts. Ends matter only once the sum is high. */
int64_t ssk_cca_next_busy_ns(ssk_sensed_signals *sensed, int64_t from_ns)
{
    for (int64_t time_ns = from_ns;; time_ns = sensed->items[sensed->started].start_ns) {
        pass_starts(sensed, time_ns);
        if (sensed->present_lin >= sensed->sense_lin) {
            pass_ends(sensed, time_ns);
        }
        if (sensed->present_lin >= sensed->sense_lin) {
            return time_ns;
        }
        if (sensed->started == sensed->count) {
            return SSK_NEVER_NS;
        }
    }
}

int64_t ssk_cca_next_idle_ns(ssk_sensed_signals *sensed, int64_t from_ns)
{
    int64_t time_ns = from_ns;
    while (time_ns < SSK_NEVER_NS) {
        pass_starts(sensed, time_ns);
        const int64_t may_clear_ns = pass_ends(sensed, time_ns);
        if (sensed->present_lin < sensed->sense_lin) {
            break;
        }
        time_ns = may_clear_ns;
    }
    return time_ns;
}
