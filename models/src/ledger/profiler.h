/* Keeps a run's profile, for the ledger. */
#ifndef SSK_LEDGER_PROFILER_H
#define SSK_LEDGER_PROFILER_H

#include <ssk/core/histogram.h>
#include <ssk/models/plan.h>
#include <ssk/models/results.h>

typedef struct ssk_profiler {
    const ssk_plan *plan;
    ssk_run_profile profile;
    double periods_per_ns;
    int64_t restart_ns; /* The list of frames starts again with the first one from then on. */
} ssk_profiler;

void ssk_profiler_init(ssk_profiler *profiler, const ssk_plan *plan);

static inline void ssk_profiler_deliver(ssk_profiler *profiler, int64_t now_ns, size_t bytes)
{
    const double period = (double)now_ns * profiler->periods_per_ns;
    profiler->profile
        .bits[period < SSK_PROFILE_PERIODS ? (size_t)period : SSK_PROFILE_PERIODS - 1] +=
        8 * (double)bytes;
}

/* For the frames that the ledger counts. */
void ssk_profiler_transmit(ssk_profiler *profiler, size_t node, const ssk_frame *frame,
                           const ssk_layout *layout);
void ssk_profiler_lose(ssk_profiler *profiler, const ssk_frame *frame, const ssk_layout *layout);
void ssk_profiler_judge(ssk_profiler *profiler, size_t node, const ssk_frame *frame,
                        ssk_verdict verdict);

/* Gives the results their profile. The delays are in nanoseconds. */
ssk_status ssk_profiler_close(const ssk_profiler *profiler, const ssk_histogram *delays,
                              ssk_results *results, ssk_error *error);

#endif
