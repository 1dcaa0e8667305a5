/* Independent tasks on several threads, and reports of their progress. */
#ifndef SSK_CORE_PARALLEL_H
#define SSK_CORE_PARALLEL_H

#include <ssk/core/run.h>

SSK_BEGIN_DECLS

/* Reports, and returns SSK_INTERRUPTED if the watcher wants to stop. */
ssk_status ssk_progress_report(const ssk_progress *progress, double done, ssk_error *error);

/* Spaces out the reports of a loop whose steps may take any time. Zeroed, a report is due. */
typedef struct ssk_pacer {
    uint64_t calls_left;
    int64_t due_ns; /* On the system's monotonic clock. */
} ssk_pacer;

/* Cheap enough for every step: reports on every 256th call, and whenever 20 ms have passed. */
ssk_status ssk_progress_poll(ssk_pacer *pacer, const ssk_progress *progress, double done,
                             ssk_error *error);

/* `worker` is below the number of jobs, and no two tasks run under the same one at a time. */
typedef ssk_status (*ssk_task)(void *context, size_t worker, size_t index, ssk_error *error);

/* The cores that this process may use. */
size_t ssk_parallel_cores(void);

/* Runs tasks 0 .. count - 1 on up to `jobs` threads, and at most SSK_MAX_JOBS. After a failure no
 * further task starts, and the error is that of the lowest index that failed. */
ssk_status ssk_parallel_for(size_t jobs, size_t count, ssk_task task, void *context,
                            ssk_error *error);

SSK_END_DECLS
#endif
