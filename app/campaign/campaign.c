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

typedef struct run_task {
    size_t variant;
    size_t replication;
    ssk_results results; /* Until it is committed. */
    struct run_task *next;
} run_task;

typedef struct worker_state {
    struct round *round;
    ssk_scenario *scenario;
    size_t variant;
    size_t parts; /* Of its present run that are done. */
} worker_state;

typedef struct round {
    campaign_session *session;
    run_task *tasks;
    size_t count;
    size_t capacity;
    worker_state workers[SSK_MAX_JOBS];
    atomic_size_t parts;
    atomic_bool waiting; /* Some runs are not yet committed. */
    atomic_bool failed;
    pthread_mutex_t listing; /* Guards `finished`. */
    run_task *finished;
    pthread_mutex_t storing; /* Guards the rest, and the store. */
    double committed_s;
    ssk_error failure;
} round_state;

static ssk_status store_finished(round_state *round, ssk_error *error)
{
    campaign_session *all = round->session;
    pthread_mutex_lock(&round->listing);
    run_task *list = round->finished;
    round->finished = NULL;
    round->waiting = false;
    pthread_mutex_unlock(&round->listing);
    ssk_status status = store_begin(all->store, error);
    size_t count = 0;
    for (; list; list = list->next, count++) {
        const campaign_variant *variant = &all->record.variants[list->variant];
        status = status == SSK_OK
                     ? store_add_run(all->store, variant->key, list->replication,
                                     &variant->runs[list->replication], &list->results, error)
                     : status;
        ssk_results_free(&list->results);
    }
    status = store_end(all->store, status, error);
    all->computed += status == SSK_OK ? count : 0;
    return status;
}

static void commit(round_state *round, bool now)
{
    if (round->waiting && pthread_mutex_trylock(&round->storing) == 0) {
        if (!round->failed && (now || console_seconds() > round->committed_s + COMMIT_S)) {
            round->failed = store_finished(round, &round->failure) != SSK_OK;
            round->committed_s = console_seconds();
        }
        pthread_mutex_unlock(&round->storing);
    }
}

static bool report(void *context, double done)
{
    worker_state *self = context;
    round_state *round = self->round;
    const size_t parts = (size_t)(done * PARTS);
    if (parts >= self->parts + PARTS / 1000 || parts == PARTS) {
        round->parts += parts - self->parts;
        self->parts = parts;
    }
    commit(round, false);
    return progress_update((double)round->parts / PARTS / (double)round->count) && !round->failed;
}

static ssk_status compute(void *context, size_t number, size_t index, ssk_error *error)
{
    round_state *round = context;
    const campaign_session *all = round->session;
    worker_state *self = &round->workers[number];
    run_task *job = &round->tasks[index];
    const campaign_variant *variant = &all->record.variants[job->variant];
    if (!self->scenario || self->variant != job->variant) {
        ssk_scenario_destroy(self->scenario);
        self->variant = job->variant;
        SSK_TRY(ssk_study_scenario(all->study, variant->point, variant->overrides,
                                   variant->override_count, &self->scenario, error));
    }
    char prefix[SSK_PATH_SIZE];
    char name[24];
    snprintf(name, sizeof name, "row%zu", job->variant + 1);
    /* A search puts new rows between the old ones, so their numbers are not yet known. */
    SSK_TRY(ssk_path_print(prefix, error, "%s/" TRACE_FOLDER "/%s-run%zu", all->folder,
                           all->record.type == CAMPAIGN_PILOTS ? variant->key : name,
                           job->replication + 1));
    self->round = round;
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
    variant->runs[job->replication] =
        (run_summary){job->results.rows[0], console_seconds() - start_s, NAN};
    pthread_mutex_lock(&round->listing);
    job->next = round->finished;
    round->finished = job;
    round->waiting = true;
    pthread_mutex_unlock(&round->listing);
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

static ssk_status add_topology(campaign_session *all, const campaign_variant *variant,
                               ssk_error *error)
{
    ssk_scenario *scenario = NULL;
    SSK_TRY(ssk_study_scenario(all->study, variant->point, variant->overrides,
                               variant->override_count, &scenario, error));
    const ssk_status status =
        store_add_topology(all->store, variant->topology, &scenario->network, error);
    ssk_scenario_destroy(scenario);
    return status;
}

/* A run that writes files of its own is never taken from the store, as those may be gone. */
static ssk_status list_tasks(round_state *round, ssk_error *error)
{
    campaign_session *all = round->session;
    for (size_t i = 0; i < all->record.count; i++) {
        campaign_variant *variant = &all->record.variants[i];
        if (!variant->runs && (i == 0 || strcmp(variant->topology, variant[-1].topology) != 0)) {
            SSK_TRY(add_topology(all, variant, error));
        }
        SSK_TRY(variant->writes_files ? make_folder(all->folder, TRACE_FOLDER "/", error) : SSK_OK);
        size_t capacity = variant->finished;
        SSK_TRY(SSK_RESERVE(variant->runs, capacity, variant->replications, error));
        for (; variant->finished < variant->replications; variant->finished++) {
            bool found = false;
            SSK_TRY(variant->writes_files
                        ? SSK_OK
                        : store_find_run(all->store, variant->key, variant->finished,
                                         &variant->runs[variant->finished], &found, error));
            all->reused += found;
            if (!found) {
                SSK_TRY(SSK_RESERVE(round->tasks, round->capacity, round->count + 1, error));
                round->tasks[round->count++] =
                    (run_task){.variant = i, .replication = variant->finished};
            }
        }
    }
    return SSK_OK;
}

static ssk_status run_round(campaign_session *all, ssk_error *error)
{
    round_state *round = calloc(1, sizeof *round);
    if (!round) {
        return SSK_FAIL_MEMORY(error);
    }
    round->session = all;
    pthread_mutex_init(&round->listing, NULL);
    pthread_mutex_init(&round->storing, NULL);
    ssk_status status = store_begin(all->store, error);
    status = status == SSK_OK ? store_end(all->store, list_tasks(round, error), error) : status;
    if (status == SSK_OK) {
        char label[48];
        snprintf(label, sizeof label, "%zu run%s", round->count, round->count == 1 ? "" : "s");
        progress_begin(label);
        status = ssk_parallel_for(cluster_ranks() ? cluster_ranks() : all->call->jobs, round->count,
                                  compute, round, error);
        commit(round, true);
        progress_end();
    }
    if (round->failed) {
        status = SSK_FAIL(error, SSK_FAILED, "%s", round->failure.message);
    }
    for (size_t i = 0; i < SSK_MAX_JOBS; i++) {
        ssk_scenario_destroy(round->workers[i].scenario);
    }
    for (size_t i = 0; i < round->count; i++) {
        ssk_results_free(&round->tasks[i].results);
    }
    free(round->tasks);
    free(round);
    return status;
}

/* How many runs the precision seems to need, but at most twice as many as now. */
static size_t runs_wanted(const campaign_record *record, const campaign_variant *variant)
{
    const estimate known = variant_estimate(variant, record->objective);
    const double excess = known.half_width / (variant->precision * fabs(known.value));
    if (variant_is_precise(record, variant)) {
        return variant->replications;
    }
    const double wanted =
        ceil((double)variant->replications * (excess > 1 ? fmin(excess * excess, 2) : 2));
    return SSK_MAX(SSK_MIN((size_t)wanted, variant->max_replications), variant->replications);
}

/* Returns the number of runs that all variants now ask for. */
static size_t settle_replications(campaign_record *record, bool judge)
{
    size_t total = 0;
    for (size_t first = 0, end = 0; first < record->count; first = end) {
        size_t most = 0;
        end = record_point_end(record, first);
        for (size_t i = first; i < end; i++) {
            const size_t wanted = judge ? runs_wanted(record, &record->variants[i])
                                        : record->variants[i].replications;
            most = SSK_MAX(most, wanted);
        }
        for (size_t i = first; i < end; i++) {
            record->variants[i].replications = most;
            total += most;
        }
    }
    return total;
}

static ssk_status guard_inputs(const campaign_session *session, ssk_error *error)
{
    static const char *const names[] = {"summary.csv", "flows.csv", "nodes.csv", "timing.csv",
                                        "scenario.yaml"};
    char path[SSK_PATH_SIZE];
    bool users = false;
    for (size_t i = 0; i < SSK_COUNT(names) && !users; i++) {
        SSK_TRY(ssk_path_print(path, error, "%s/%s", session->folder, names[i]));
        users = ssk_study_reads(session->study, path);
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

ssk_status session_run(campaign_session *session, ssk_error *error)
{
    SSK_TRY(session_review(session, error));
    size_t total = settle_replications(&session->record, false);
    if (!session->store) {
        if (total > SSK_MAX_RUNS) {
            return SSK_FAIL(error, SSK_INVALID, "%zu runs are more than the limit of %d", total,
                            SSK_MAX_RUNS);
        }
        const char *picture = argument_text(session->call, "plot");
        SSK_TRY(picture ? gnuplot_check(picture, error) : SSK_OK);
        SSK_TRY(guard_inputs(session, error));
        SSK_TRY(make_folder(session->folder, "", error));
        SSK_TRY(store_open(session->folder, true, &session->store, error));
    }
    for (size_t before = 0; total > before;
         total = settle_replications(&session->record, !session->settled)) {
        before = total;
        const ssk_status status = run_round(session, error);
        if (status != SSK_OK) {
            console_say("%zu finished runs are kept in %s; the same command goes on from there",
                        session->computed + session->reused, session->folder);
            return status;
        }
    }
    return SSK_OK;
}
