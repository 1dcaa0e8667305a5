#include "mac/cca.h"

#include <ssk/core/units.h>

/* The medium at one instant, and when that may change. */
typedef struct assessment {
    bool busy;
    int64_t next_start_ns; /* Only where a signal starts can the medium turn busy. */
    int64_t may_clear_ns;  /* It cannot turn idle before this. */
} assessment;

static assessment assess(ssk_sensed_signals *sensed, int64_t time_ns)
{
    double sum_lin = 0;
    int64_t next_start_ns = SSK_NEVER_NS;
    int64_t first_end_ns = SSK_NEVER_NS;
    int64_t strong_until_ns = time_ns; /* Of the signals that make the medium busy alone. */
    for (size_t i = 0; i < sensed->count;) {
        const ssk_sensed_signal *signal = &sensed->items[i];
        if (signal->end_ns <= time_ns) {
            sensed->items[i] = sensed->items[--sensed->count];
            continue;
        }
        if (signal->start_ns > time_ns) {
            next_start_ns = SSK_MIN(next_start_ns, signal->start_ns);
        } else {
            sum_lin += signal->snr_lin;
            first_end_ns = SSK_MIN(first_end_ns, signal->end_ns);
            if (signal->snr_lin >= sensed->sense_lin) {
                strong_until_ns = SSK_MAX(strong_until_ns, signal->end_ns);
            }
        }
        i++;
    }
    return (assessment){.busy = sum_lin >= sensed->sense_lin,
                        .next_start_ns = next_start_ns,
                        .may_clear_ns = SSK_MAX(first_end_ns, strong_until_ns)};
}

static int64_t next_time_when(ssk_sensed_signals *sensed, int64_t time_ns, bool busy)
{
    while (time_ns < SSK_NEVER_NS) {
        const assessment medium = assess(sensed, time_ns);
        if (medium.busy == busy) {
            break;
        }
        time_ns = busy ? medium.next_start_ns : medium.may_clear_ns;
    }
    return time_ns;
}

int64_t ssk_cca_next_busy_ns(ssk_sensed_signals *sensed, int64_t from_ns)
{
    return next_time_when(sensed, from_ns, true);
}

int64_t ssk_cca_next_idle_ns(ssk_sensed_signals *sensed, int64_t from_ns)
{
    return next_time_when(sensed, from_ns, false);
}
