/* Clear channel assessment by energy detection: the medium is busy while the mean powers of all
 * signals add up to at least sense_snr. */
#include "radio/signal_log.h"

#include <ssk/core/units.h>

/* The medium at one instant, and when that may change. */
typedef struct assessment {
    bool busy;
    int64_t next_start_ns; /* Only where a signal starts can the medium turn busy. */
    int64_t may_clear_ns;  /* It cannot turn idle before this. */
} assessment;

static assessment assess(const ssk_signal_log *log, int64_t time_ns)
{
    double sum_lin = 0;
    int64_t first_end_ns = SSK_NEVER_NS;
    int64_t strong_until_ns = time_ns; /* Of the signals that make the medium busy alone. */
    size_t i = 0;
    for (; i < log->count && log->entries[i].arrival.start_ns <= time_ns; i++) {
        const ssk_logged_signal *signal = &log->entries[i];
        if (signal->end_ns > time_ns) {
            sum_lin += signal->sensed_lin;
            first_end_ns = SSK_MIN(first_end_ns, signal->end_ns);
            if (signal->sensed_lin >= log->sense_lin) {
                strong_until_ns = SSK_MAX(strong_until_ns, signal->end_ns);
            }
        }
    }
    return (assessment){.busy = sum_lin >= log->sense_lin,
                        .next_start_ns =
                            i < log->count ? log->entries[i].arrival.start_ns : SSK_NEVER_NS,
                        .may_clear_ns = SSK_MAX(first_end_ns, strong_until_ns)};
}

static int64_t next_time_when(const ssk_signal_log *log, int64_t time_ns, bool busy)
{
    while (time_ns < SSK_NEVER_NS) {
        const assessment medium = assess(log, time_ns);
        if (medium.busy == busy) {
            break;
        }
        time_ns = busy ? medium.next_start_ns : medium.may_clear_ns;
    }
    return time_ns;
}

int64_t ssk_cca_next_busy_ns(const ssk_signal_log *log, int64_t from_ns)
{
    return next_time_when(log, from_ns, true);
}

int64_t ssk_cca_next_idle_ns(const ssk_signal_log *log, int64_t from_ns)
{
    return next_time_when(log, from_ns, false);
}
