#define _GNU_SOURCE /* NOLINT: the C library's switch for sched_getaffinity. */
#include <ssk/core/parallel.h>

#include <ssk/core/array.h>

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define POLLS_PER_REPORT 256
#define REPORT_PERIOD_NS 20000000

/* Where there is a coarse clock, reading it costs no more than a function call. */
#ifdef CLOCK_MONOTONIC_COARSE
#define PACING_CLOCK CLOCK_MONOTONIC_COARSE
#else
#define PACING_CLOCK CLOCK_MONOTONIC
#endif

/* What the threads share. Each takes the next task that none has taken. */
typedef struct task_list {
    ssk_task task;
    void *context;
    size_t count;
    atomic_size_t next;
    atomic_bool failed;
} task_list;

typedef struct worker {
    task_list *tasks;
    size_t number;
    pthread_t thread;
    size_t failed_index; /* SIZE_MAX if none failed. */
    ssk_error error;
} worker;

ssk_status ssk_progress_report(const ssk_progress *progress, double done, ssk_error *error)
{
    if (progress && progress->report && !progress->report(progress->context, done)) {
        return SSK_FAIL(error, SSK_INTERRUPTED, "interrupted");
    }
    return SSK_OK;
}

ssk_status ssk_progress_poll(ssk_pacer *pacer, const ssk_progress *progress, double done,
                             ssk_error *error)
{
    if (!progress || !progress->report) {
        return SSK_OK;
    }
    struct timespec now = {0, 0};
    clock_gettime(PACING_CLOCK, &now);
    const int64_t now_ns = (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
    if (pacer->calls_left > 0 && now_ns < pacer->due_ns) {
        pacer->calls_left--;
        return SSK_OK;
    }
    *pacer = (ssk_pacer){POLLS_PER_REPORT - 1, now_ns + REPORT_PERIOD_NS};
    return ssk_progress_report(progress, done, error);
}

size_t ssk_parallel_cores(void)
{
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        cores = CPU_COUNT(&allowed);
    }
#endif
    return cores < 1 ? 1 : (size_t)SSK_MIN(cores, SSK_MAX_JOBS);
}

static void *take_tasks(void *argument)
{
    worker *self = argument;
    task_list *shared = self->tasks;
    while (!shared->failed) {
        const size_t index = shared->next++;
        if (index >= shared->count) {
            break;
        }
        self->error.status = shared->task(shared->context, self->number, index, &self->error);
        if (self->error.status != SSK_OK) {
            self->failed_index = index;
            shared->failed = true;
        }
    }
    return NULL;
}

ssk_status ssk_parallel_for(size_t jobs, size_t count, ssk_task task, void *context,
                            ssk_error *error)
{
    if (!task && count > 0) {
        return SSK_FAIL(error, SSK_INVALID, "there is no task to run");
    }
    const size_t useful = SSK_MIN(count, SSK_MAX_JOBS);
    const size_t wanted = jobs > 1 && count > 1 ? SSK_MIN(jobs, useful) : 1;
    task_list shared = {.task = task, .context = context, .count = count};
    worker *workers = calloc(wanted, sizeof *workers);
    if (!workers) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < wanted; i++) {
        workers[i] = (worker){.tasks = &shared, .number = i, .failed_index = SIZE_MAX};
    }
    /* A thread that cannot start leaves its share to the others. */
    size_t started = 1;
    while (started < wanted &&
           pthread_create(&workers[started].thread, NULL, take_tasks, &workers[started]) == 0) {
        started++;
    }
    take_tasks(&workers[0]);
    const worker *first = &workers[0];
    for (size_t i = 1; i < started; i++) {
        pthread_join(workers[i].thread, NULL);
        if (workers[i].failed_index < first->failed_index) {
            first = &workers[i];
        }
    }
    const ssk_status status = first->error.status;
    if (status != SSK_OK && error) {
        *error = first->error;
    }
    free(workers);
    return status;
}
