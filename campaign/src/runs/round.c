/* Worker threads compute the runs. One more thread commits them to the store, so that neither a
 * slow disk nor another program's lock holds up the workers, or counts in their CPU time. */
#include "runs/runs.h"

#include "store/store.h"

#include <ssk/core/array.h>
#include <ssk/core/parallel.h>

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Runs that finish within this time of each other share a commit, which waits for the disk. */
#define COMMIT_PERIOD_NS 100000000
/* Progress is counted in these parts of a run. */
#define PARTS 1000000

typedef struct run_task {
    campaign_variant *variant;
    size_t run;          /* Its place among the variant's. */
    ssk_results results; /* Until it is committed. */
    struct run_task *next;
} run_task;

typedef struct worker_state {
    struct round_state *round;
    const campaign_variant *variant; /* Its last, for which it keeps the next two. */
    ssk_scenario *scenario;
    ssk_builtin_series *series;
    size_t parts; /* Of its present run that are done. */
} worker_state;

typedef struct round_state {
    ssk_campaign *campaign;
    const ssk_watcher *watcher;
    run_task *tasks;
    size_t count;
    size_t capacity;
    worker_state workers[SSK_MAX_JOBS];
    atomic_size_t parts;
    atomic_bool failed;
    ssk_error failure; /* Written by the thread that sets `failed`. */

    pthread_mutex_t mutex; /* Guards the rest, and the variants' `is_deferred`. */
    pthread_cond_t ending;
    bool ended;
    run_task *uncommitted;
} round_state;

static void fail_round(round_state *round, const ssk_error *error)
{
    if (!atomic_exchange(&round->failed, true)) {
        round->failure = *error;
    }
}

static size_t replication_of(const campaign_variant *variant, size_t run)
{
    return variant->timing.is_probe ? variant->timing.probe_replications[run] : run;
}

static ssk_status commit_runs(ssk_campaign *campaign, run_task *list, ssk_error *error)
{
    run_store *store = &campaign->store;
    size_t count = 0;
    ssk_status status = database_begin(&store->database, true, error);
    for (run_task *task = list; task && status == SSK_OK; task = task->next, count++) {
        const campaign_variant *variant = task->variant;
        status = store_add_run(store, variant->key, replication_of(variant, task->run),
                               &variant->runs[task->run], &task->results, error);
        ssk_results_free(&task->results);
    }
    SSK_TRY(database_end(&store->database, status, error));
    campaign->stored_runs += count;
    return SSK_OK;
}

static void *commit_until_ended(void *context)
{
    round_state *round = context;
    for (bool ended = false; !ended;) {
        struct timespec due;
        clock_gettime(CLOCK_REALTIME, &due);
        due.tv_sec += (due.tv_nsec + COMMIT_PERIOD_NS) / 1000000000;
        due.tv_nsec = (due.tv_nsec + COMMIT_PERIOD_NS) % 1000000000;
        pthread_mutex_lock(&round->mutex);
        while (!round->ended && pthread_cond_timedwait(&round->ending, &round->mutex, &due) == 0) {
        }
        ended = round->ended;
        run_task *list = round->uncommitted;
        round->uncommitted = NULL;
        pthread_mutex_unlock(&round->mutex);

        ssk_error error;
        if (list && commit_runs(round->campaign, list, &error) != SSK_OK) {
            fail_round(round, &error);
            break;
        }
    }
    return NULL;
}

static bool report_run(void *context, double done)
{
    worker_state *worker = context;
    round_state *round = worker->round;
    const size_t parts = (size_t)(done * PARTS);
    if (parts >= worker->parts + PARTS / 1000 || parts == PARTS) {
        round->parts += parts - worker->parts;
        worker->parts = parts;
    }
    return watcher_progress(round->watcher, (double)round->parts / PARTS / (double)round->count,
                            NAN) &&
           !round->failed;
}

static bool report_route_search(void *context, double done)
{
    const worker_state *worker = context;
    return watcher_progress(worker->round->watcher, NAN, done) && !worker->round->failed;
}

static ssk_status trace_prefix(const ssk_campaign *campaign, const run_task *task, char *prefix,
                               ssk_error *error)
{
    if (!task->variant->writes_traces) {
        *prefix = '\0';
        return SSK_OK;
    }
    /* A search puts new rows between the old ones, so their numbers are not yet known. */
    if (campaign->record.type == SSK_CAMPAIGN_PILOTS) {
        return ssk_path_print(prefix, error, "%s/%s-run%zu", campaign->trace_folder,
                              task->variant->key, task->run + 1);
    }
    return ssk_path_print(prefix, error, "%s/row%td-run%zu", campaign->trace_folder,
                          task->variant - campaign->record.variants + 1, task->run + 1);
}

/* Those of a variant, its warm-up and a probe together. */
#define MOST_OVERRIDES 16

typedef struct run_overrides {
    ssk_override keys[MOST_OVERRIDES];
    char duration[32];
    char warmup[32];
} run_overrides;

/* What a variant's runs change in their point, with their warm-up or as a probe. */
static ssk_overrides overrides_of(const ssk_campaign *campaign, const campaign_variant *variant,
                                  run_overrides *room)
{
    const run_timing *timing = &variant->timing;
    ssk_override *keys = room->keys;
    size_t count = 0;
    for (; count < variant->override_count; count++) {
        keys[count] = variant->overrides[count];
    }
    snprintf(room->duration, sizeof room->duration, "%" PRId64 "ns",
             timing->warmup_ns + timing->duration_ns);
    snprintf(room->warmup, sizeof room->warmup, "%" PRId64 "ns", timing->warmup_ns);
    if (timing->is_probe || timing->warmup_ns > 0) {
        keys[count++] = (ssk_override){"duration", room->duration, "warmup"};
        keys[count++] = (ssk_override){"warmup", room->warmup, "warmup"};
    }
    if (timing->is_probe) {
        keys[count++] = (ssk_override){"trace", "false", "warmup"};
    }
    if (timing->is_probe && campaign->engine == ENGINE_NS3) {
        keys[count++] = (ssk_override){"ns3.pcap", "false", "warmup"};
        keys[count++] = (ssk_override){"ns3.flow_monitor", "false", "warmup"};
    }
    /* It follows the same law, and is far quicker. */
    if (timing->is_probe && timing->draws_all_noise) {
        keys[count++] = (ssk_override){"*.radio.fidelity", "block", "warmup"};
    }
    return (ssk_overrides){keys, count};
}

static void forget_variant(worker_state *worker)
{
    ssk_builtin_series_destroy(worker->series);
    ssk_scenario_destroy(worker->scenario);
    worker->series = NULL;
    worker->scenario = NULL;
}

static ssk_status compute_run(worker_state *worker, size_t worker_index, run_task *task,
                              ssk_error *error)
{
    ssk_campaign *campaign = worker->round->campaign;
    const campaign_variant *variant = task->variant;
    run_overrides room;
    ssk_request request = campaign->request;
    request.point = variant->point;
    request.of_point = overrides_of(campaign, variant, &room);
    if (!worker->series || worker->variant != task->variant) {
        forget_variant(worker);
        worker->variant = task->variant;
        SSK_TRY(ssk_study_scenario(campaign->study, request.point, request.of_point.items,
                                   request.of_point.count, &worker->scenario, error));
        SSK_TRY(ssk_builtin_series_create(&worker->scenario->network, &worker->series, error));
    }
    char prefix[SSK_PATH_SIZE];
    SSK_TRY(trace_prefix(campaign, task, prefix, error));
    /* All engines lose the same packets, so the quickest can probe for the others. */
    if (variant->timing.is_probe && !variant->timing.needs_ns3) {
        request.engine = ENGINE_BUILTIN;
    }
    request.job = (ssk_job){.scenario = worker->scenario,
                            .seed = {worker->scenario->seed, replication_of(variant, task->run)},
                            .output_prefix = prefix,
                            .series = worker->series,
                            .observer = {.progress = {report_run, worker},
                                         .setup_progress = {report_route_search, worker}}};
    run_summary *summary = &variant->runs[task->run];
    const double start_s = clock_seconds(CLOCK_MONOTONIC);
    const bool is_remote = worker_index > 0 && campaign->remote.count > 0;
    ssk_service *serve = is_remote ? campaign->remote.serve : engine_serve;
    void *context = is_remote ? (void *)&worker_index : &campaign->servers[worker_index];
    SSK_TRY(serve(context, &request, &task->results, &summary->cpu_seconds, error));
    summary->seconds = clock_seconds(CLOCK_MONOTONIC) - start_s;
    summary->figures = task->results.rows[0];
    summary->origin = RUN_COMPUTED;
    /* Only a probe's summary is ever read, and a large network's details are costly to keep. */
    if (variant->timing.is_probe) {
        ssk_results_free(&task->results);
    }
    return SSK_OK;
}

static ssk_status do_task(void *context, size_t worker_index, size_t index, ssk_error *error)
{
    round_state *round = context;
    worker_state *worker = &round->workers[worker_index];
    run_task *task = &round->tasks[index];
    worker->round = round;
    worker->parts = 0;
    pthread_mutex_lock(&round->mutex);
    const bool is_skipped = scouts_defer(task->variant, task->run);
    pthread_mutex_unlock(&round->mutex);
    if (is_skipped) {
        return ssk_progress_report(&(ssk_progress){report_run, worker}, 1, error);
    }
    const ssk_status status = compute_run(worker, worker_index, task, error);
    if (status != SSK_OK) {
        /* Ctrl-C reaches an engine's program too, and that is no failure of its own. */
        SSK_TRY(watcher_check(round->watcher, error));
        /* The input was checked before, so nothing that happens now is bad input. */
        error->status = status == SSK_INVALID ? SSK_FAILED : status;
        fail_round(round, error);
        return error->status;
    }
    pthread_mutex_lock(&round->mutex);
    scouts_heed_run(&round->campaign->record, task->variant, task->run);
    task->next = round->uncommitted;
    round->uncommitted = task;
    pthread_mutex_unlock(&round->mutex);
    return ssk_progress_report(&(ssk_progress){report_run, worker}, 1, error);
}

/* A run that writes traces is never taken from the store, as they may be gone. */
static ssk_status list_tasks_of(round_state *round, campaign_variant *variant, ssk_error *error)
{
    ssk_campaign *campaign = round->campaign;
    SSK_TRY(SSK_RESERVE(variant->runs, variant->run_capacity, variant->replications, error));
    for (size_t run = 0; run < variant->replications; run++) {
        if (variant->runs[run].origin != RUN_MISSING || scouts_defer(variant, run)) {
            continue;
        }
        bool found = false;
        SSK_TRY(watcher_check(round->watcher, error));
        if (!variant->writes_traces) {
            SSK_TRY(store_find_run(&campaign->store, variant->key, replication_of(variant, run),
                                   &variant->runs[run], &found, error));
        }
        if (found) {
            campaign->stored_runs++;
            variant->runs[run].origin = RUN_REUSED;
            scouts_heed_run(&round->campaign->record, variant, run);
        } else {
            SSK_TRY(SSK_RESERVE(round->tasks, round->capacity, round->count + 1, error));
            round->tasks[round->count++] = (run_task){.variant = variant, .run = run};
        }
    }
    return SSK_OK;
}

static ssk_status do_tasks(round_state *round, ssk_error *error)
{
    pthread_t committer;
    const int fault = pthread_create(&committer, NULL, commit_until_ended, round);
    if (fault) {
        return SSK_FAIL(error, SSK_FAILED, "cannot start a thread: %s", strerror(fault));
    }
    char label[48];
    snprintf(label, sizeof label, "%zu %s%s", round->count,
             round->tasks->variant->timing.is_probe ? "probe" : "run",
             round->count == 1 ? "" : "s");
    watcher_stage(round->watcher, label);
    const ssk_campaign *campaign = round->campaign;
    size_t jobs = campaign->config.jobs ? campaign->config.jobs : ssk_parallel_cores();
    jobs = campaign->remote.count ? campaign->remote.count : jobs;
    const ssk_status status = ssk_parallel_for(jobs, round->count, do_task, round, error);

    pthread_mutex_lock(&round->mutex);
    round->ended = true;
    pthread_cond_signal(&round->ending);
    pthread_mutex_unlock(&round->mutex);
    pthread_join(committer, NULL);
    watcher_stage(round->watcher, NULL);
    if (round->failed) {
        *error = round->failure;
        return error->status;
    }
    return status;
}

ssk_status round_run(ssk_campaign *campaign, campaign_variant *variants, size_t count,
                     ssk_error *error)
{
    round_state *round = calloc(1, sizeof *round);
    if (!round) {
        return SSK_FAIL_MEMORY(error);
    }
    round->campaign = campaign;
    round->watcher = &campaign->config.watcher;
    pthread_mutex_init(&round->mutex, NULL);
    pthread_cond_init(&round->ending, NULL);
    ssk_status status = SSK_OK;
    for (size_t i = 0; i < count && status == SSK_OK; i++) {
        status = database_begin(&campaign->store.database, false, error);
        status = status == SSK_OK ? list_tasks_of(round, &variants[i], error) : status;
        status = database_end(&campaign->store.database, status, error);
    }
    if (status == SSK_OK && round->count > 0) {
        status = do_tasks(round, error);
    }
    for (size_t i = 0; i < SSK_MAX_JOBS; i++) {
        forget_variant(&round->workers[i]);
    }
    for (size_t i = 0; i < round->count; i++) {
        ssk_results_free(&round->tasks[i].results);
    }
    pthread_cond_destroy(&round->ending);
    pthread_mutex_destroy(&round->mutex);
    free(round->tasks);
    free(round);
    return status;
}
