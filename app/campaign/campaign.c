/* Getting the variants their runs. */
#include "campaign/cluster.h"
#include "campaign/session.h"
#include "cli/console.h"
#include "output/chart.h"

#include <ssk/core/array.h>
#include <ssk/engine/output.h>

#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Runs that finish within this time of each other share a commit, which waits for the disk. */
#define COMMIT_S 0.1
#define TRACE_FOLDER "traces"
#define PARTS 1000000

typedef struct task {
    size_t variant;
    size_t replication;
    ssk_results results; /* Until it is committed. */
    struct task *next;
} task;

typedef struct worker {
    struct round *round;
    ssk_scenario *scenario;
    size_t variant;
    size_t parts; /* Of its present run that are done. */
} worker;

typedef struct round {
    session *session;
    task *tasks;
    size_t count;
    size_t capacity;
    worker workers[SSK_MAX_JOBS];
    atomic_size_t parts;
    atomic_bool waiting; /* Some runs are not yet committed. */
    atomic_bool failed;
    pthread_mutex_t listing; /* Guards `finished`. */
    task *finished;
    pthread_mutex_t storing; /* Guards the rest, and the store. */
    double committed_s;
    ssk_error failure;
} round_state;

static ssk_status store_finished(round_state *own, ssk_error *error)
{
    session *all = own->session;
    pthread_mutex_lock(&own->listing);
    task *list = own->finished;
    own->finished = NULL;
    own->waiting = false;
    pthread_mutex_unlock(&own->listing);
    ssk_status status = store_begin(all->store, error);
    size_t count = 0;
    for (; list; list = list->next, count++) {
        const variant *one = &all->record.variants[list->variant];
        status = status == SSK_OK
                     ? store_add_run(all->store, one->key, list->replication,
                                     one->runs[list->replication].seconds, &list->results, error)
                     : status;
        ssk_results_free(&list->results);
    }
    status = store_end(all->store, status, error);
    all->computed += status == SSK_OK ? count : 0;
    return status;
}

static void commit(round_state *own, bool now)
{
    if (own->waiting && pthread_mutex_trylock(&own->storing) == 0) {
        if (!own->failed && (now || console_seconds() > own->committed_s + COMMIT_S)) {
            own->failed = store_finished(own, &own->failure) != SSK_OK;
            own->committed_s = console_seconds();
        }
        pthread_mutex_unlock(&own->storing);
    }
}

static bool report(void *context, double done)
{
    worker *self = context;
    round_state *own = self->round;
    const size_t parts = (size_t)(done * PARTS);
    if (parts >= self->parts + PARTS / 1000 || parts == PARTS) {
        own->parts += parts - self->parts;
        self->parts = parts;
    }
    commit(own, false);
    return progress_update((double)own->parts / PARTS / (double)own->count) && !own->failed;
}

static ssk_status compute(void *context, size_t number, size_t index, ssk_error *error)
{
    round_state *own = context;
    const session *all = own->session;
    worker *self = &own->workers[number];
    task *job = &own->tasks[index];
    const variant *one = &all->record.variants[job->variant];
    if (!self->scenario || self->variant != job->variant) {
        ssk_scenario_destroy(self->scenario);
        self->variant = job->variant;
        SSK_TRY(ssk_study_scenario(all->study, one->point, one->overrides, one->override_count,
                                   &self->scenario, error));
    }
    char prefix[SSK_PATH_SIZE];
    char name[24];
    snprintf(name, sizeof name, "row%zu", job->variant + 1);
    /* A search puts new rows between the old ones, so their numbers are not yet known. */
    SSK_TRY(ssk_path_print(prefix, error, "%s/" TRACE_FOLDER "/%s-run%zu", all->folder,
                           all->record.kind == KIND_PILOTS ? one->key : name,
                           job->replication + 1));
    self->round = own;
    self->parts = 0;
    const ssk_request request = {{self->scenario,
                                  {self->scenario->seed, job->replication},
                                  prefix,
                                  {.progress = {report, self}}},
                                 (int)all->engine,
                                 false,
                                 NULL};
    const double start_s = console_seconds();
    const ssk_status status = cluster_serve(number, &request, &job->results, error);
    if (status != SSK_OK) {
        /* The input was checked, and files may have been written. */
        return status == SSK_INVALID ? SSK_FAILED : status;
    }
    one->runs[job->replication] = (run_summary){job->results.rows[0], console_seconds() - start_s};
    pthread_mutex_lock(&own->listing);
    job->next = own->finished;
    own->finished = job;
    own->waiting = true;
    pthread_mutex_unlock(&own->listing);
    return ssk_progress_report(&request.job.observer.progress, 1, error);
}

static ssk_status make_folder(const char *folder, const char *inner, ssk_error *error)
{
    char path[SSK_PATH_SIZE];
    SSK_TRY(ssk_path_print(path, error, "%s/%s", folder, inner));
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        struct stat facts;
        *slash = '\0';
        if (mkdir(path, 0777) != 0 && (stat(path, &facts) != 0 || !S_ISDIR(facts.st_mode))) {
            return SSK_FAIL(error, SSK_FAILED, "cannot make the folder %.300s: %s", path,
                            strerror(errno));
        }
        *slash = '/';
    }
    return SSK_OK;
}

static ssk_status add_topology(session *all, const variant *one, ssk_error *error)
{
    ssk_scenario *scenario = NULL;
    SSK_TRY(ssk_study_scenario(all->study, one->point, one->overrides, one->override_count,
                               &scenario, error));
    const ssk_status status =
        store_add_topology(all->store, one->topology, &scenario->network, error);
    ssk_scenario_destroy(scenario);
    return status;
}

/* A run that writes files of its own is never taken from the store, as those may be gone. */
static ssk_status list_tasks(round_state *own, ssk_error *error)
{
    session *all = own->session;
    for (size_t i = 0; i < all->record.count; i++) {
        variant *one = &all->record.variants[i];
        if (!one->runs && (i == 0 || strcmp(one->topology, one[-1].topology) != 0)) {
            SSK_TRY(add_topology(all, one, error));
        }
        SSK_TRY(one->writes_files ? make_folder(all->folder, TRACE_FOLDER "/", error) : SSK_OK);
        size_t capacity = one->finished;
        SSK_TRY(SSK_RESERVE(one->runs, capacity, one->replications, error));
        for (; one->finished < one->replications; one->finished++) {
            bool found = false;
            SSK_TRY(one->writes_files ? SSK_OK
                                      : store_find_run(all->store, one->key, one->finished,
                                                       &one->runs[one->finished], &found, error));
            all->reused += found;
            if (!found) {
                SSK_TRY(SSK_RESERVE(own->tasks, own->capacity, own->count + 1, error));
                own->tasks[own->count++] = (task){.variant = i, .replication = one->finished};
            }
        }
    }
    return SSK_OK;
}

static ssk_status run_round(session *all, ssk_error *error)
{
    round_state *own = calloc(1, sizeof *own);
    if (!own) {
        return SSK_FAIL_MEMORY(error);
    }
    own->session = all;
    pthread_mutex_init(&own->listing, NULL);
    pthread_mutex_init(&own->storing, NULL);
    ssk_status status = store_begin(all->store, error);
    status = status == SSK_OK ? store_end(all->store, list_tasks(own, error), error) : status;
    if (status == SSK_OK) {
        char label[48];
        snprintf(label, sizeof label, "%zu run%s", own->count, own->count == 1 ? "" : "s");
        progress_begin(label);
        status = ssk_parallel_for(cluster_ranks() ? cluster_ranks() : all->call->jobs, own->count,
                                  compute, own, error);
        commit(own, true);
        progress_end();
    }
    if (own->failed) {
        status = SSK_FAIL(error, SSK_FAILED, "%s", own->failure.message);
    }
    for (size_t i = 0; i < SSK_MAX_JOBS; i++) {
        ssk_scenario_destroy(own->workers[i].scenario);
    }
    for (size_t i = 0; i < own->count; i++) {
        ssk_results_free(&own->tasks[i].results);
    }
    free(own->tasks);
    free(own);
    return status;
}

/* How many runs the precision seems to need, but at most twice as many as now. */
static size_t runs_wanted(const record *book, const variant *one)
{
    const estimate known = variant_estimate(one, book->objective);
    const double excess = known.half_width / (one->precision * fabs(known.value));
    if (variant_is_precise(book, one)) {
        return one->replications;
    }
    const double wanted =
        ceil((double)one->replications * (excess > 1 ? fmin(excess * excess, 2) : 2));
    return SSK_MAX(SSK_MIN((size_t)wanted, one->max_replications), one->replications);
}

/* Returns the number of runs that all variants now ask for. */
static size_t settle_replications(record *book, bool judge)
{
    size_t total = 0;
    for (size_t first = 0, end = 0; first < book->count; first = end) {
        size_t most = 0;
        end = record_point_end(book, first);
        for (size_t i = first; i < end; i++) {
            const size_t wanted =
                judge ? runs_wanted(book, &book->variants[i]) : book->variants[i].replications;
            most = SSK_MAX(most, wanted);
        }
        for (size_t i = first; i < end; i++) {
            book->variants[i].replications = most;
            total += most;
        }
    }
    return total;
}

static ssk_status guard_inputs(const session *own, ssk_error *error)
{
    static const char *const names[] = {"summary.csv", "flows.csv", "nodes.csv", "timing.csv",
                                        "scenario.yaml"};
    char path[SSK_PATH_SIZE];
    bool users = false;
    for (size_t i = 0; i < SSK_COUNT(names) && !users; i++) {
        SSK_TRY(ssk_path_print(path, error, "%s/%s", own->folder, names[i]));
        users = ssk_study_reads(own->study, path);
    }
    FILE *file = users ? NULL : fopen(path, "re");
    if (file) {
        char line[sizeof SCENARIO_HEADING] = "";
        users = fgets(line, sizeof line, file) && strcmp(line, SCENARIO_HEADING) != 0;
        fclose(file);
    }
    return users
               ? SSK_FAIL(error, SSK_INVALID,
                          "the results would replace your file %.300s; choose another --out", path)
               : SSK_OK;
}

ssk_status session_run(session *own, ssk_error *error)
{
    SSK_TRY(session_review(own, error));
    size_t total = settle_replications(&own->record, false);
    if (!own->store) {
        if (total > SSK_MAX_RUNS) {
            return SSK_FAIL(error, SSK_INVALID, "%zu runs are more than the limit of %d", total,
                            SSK_MAX_RUNS);
        }
        const char *picture = argument_text(own->call, "plot");
        SSK_TRY(picture ? gnuplot_check(picture, error) : SSK_OK);
        SSK_TRY(guard_inputs(own, error));
        SSK_TRY(make_folder(own->folder, "", error));
        SSK_TRY(store_open(own->folder, true, &own->store, error));
    }
    for (size_t before = 0; total > before;
         total = settle_replications(&own->record, !own->settled)) {
        before = total;
        const ssk_status status = run_round(own, error);
        if (status != SSK_OK) {
            console_say("%zu finished runs are kept in %s; the same command goes on from there",
                        own->computed + own->reused, own->folder);
            return status;
        }
    }
    return SSK_OK;
}
