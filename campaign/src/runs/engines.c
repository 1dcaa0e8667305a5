#include "runs/engines.h"

#include <ssk/core/parallel.h>
#include <ssk/engine/output.h>
#include <ssk/models/builtin.h>

#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define THIS_PROGRAM "/proc/self/exe"

const char *const engine_names[] = {"builtin", "ns3", "simgrid", NULL};

/* For each engine, a program for each thread that needs one at the same time. */
typedef struct server_slot {
    atomic_bool taken;
    ssk_server server;
} server_slot;

static server_slot servers[ENGINE_SIMGRID + 1][SSK_MAX_JOBS];

bool helper_find(const char *name, char *path)
{
    char folder[PATH_MAX];
    if (!realpath(THIS_PROGRAM, folder)) {
        return false;
    }
    *strrchr(folder, '/') = '\0';
    return (ssk_path_print(path, NULL, "%s/%s", folder, name) == SSK_OK &&
            access(path, R_OK) == 0) ||
           (ssk_path_print(path, NULL, "%s/" SSK_HELPER_FOLDER "/%s", folder, name) == SSK_OK &&
            access(path, R_OK) == 0);
}

static ssk_status find_program(engine_id engine, char *path, ssk_error *error)
{
    static const char *const packages[] = {NULL, "libns3-dev", "libsimgrid-dev"};
    char name[32];
    snprintf(name, sizeof name, "ssksim-%s", engine_names[engine]);
    if (!helper_find(name, path)) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "the engine %s is not installed; install %s and build again, or install the package %s",
            engine_names[engine], packages[engine], name);
    }
    return SSK_OK;
}

static ssk_status add_program(const char *path, ssk_digest *digest, ssk_error *error)
{
    FILE *file = fopen(path, "rbe");
    char block[65536];
    for (size_t count = sizeof block; file && count == sizeof block;) {
        count = fread(block, 1, sizeof block, file);
        ssk_digest_add(digest, block, count);
    }
    const bool read = file && !ferror(file);
    if (file) {
        fclose(file);
    }
    return read ? SSK_OK
                : SSK_FAIL(
                      error, SSK_FAILED,
                      "cannot read the program %.400s, to tell its results from another build's",
                      path);
}

ssk_status engine_digest(engine_id engine, ssk_digest *digest, ssk_error *error)
{
    char path[SSK_PATH_SIZE];
    *digest = (ssk_digest){0};
    ssk_digest_add_text(digest, engine_names[engine]);
    if (engine != ENGINE_BUILTIN) {
        SSK_TRY(find_program(engine, path, error));
        SSK_TRY(add_program(path, digest, error));
    }
    return add_program(THIS_PROGRAM, digest, error);
}

static ssk_status run_builtin(const ssk_job *job, ssk_results *results, ssk_error *error)
{
    if (job->series) {
        return ssk_builtin_series_run(job->series, job->seed, &job->observer, results, error);
    }
    return ssk_builtin_run(&job->scenario->network, job->seed, &job->observer, results, error);
}

/* The first key of the section `ns3` that asks for something, or NULL. */
static const char *first_ns3_key(const ssk_ns3_settings *ns3)
{
    if (ns3->routing) {
        return "routing";
    }
    if (ns3->transport) {
        return "transport";
    }
    if (ns3->flow_monitor) {
        return "flow_monitor";
    }
    return ns3->pcap ? "pcap" : NULL;
}

static double thread_cpu_seconds(void)
{
    struct timespec used = {0, 0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

static ssk_status serve_in_program(const ssk_request *request, ssk_results *results,
                                   double *cpu_seconds, ssk_error *error)
{
    char path[SSK_PATH_SIZE];
    SSK_TRY(find_program((engine_id)request->engine, path, error));
    server_slot *slots = servers[request->engine];
    size_t i = 0;
    while (atomic_exchange(&slots[i].taken, true)) {
        i = (i + 1) % SSK_MAX_JOBS;
    }
    const ssk_status status =
        ssk_request_send(&slots[i].server, path, request, results, cpu_seconds, error);
    slots[i].taken = false;
    return status;
}

ssk_status engine_serve(const ssk_request *request, ssk_results *results, double *cpu_seconds,
                        ssk_error *error)
{
    static const ssk_engine builtin = {NULL, run_builtin};
    const char *key = first_ns3_key(&request->job.scenario->ns3);
    if (key && request->engine != ENGINE_NS3) {
        return SSK_FAIL(error, SSK_INVALID,
                        "ns3.%s: the engine %s cannot honour this; use --engine ns3", key,
                        engine_names[request->engine]);
    }
    if (request->engine == ENGINE_BUILTIN) {
        const double start_s = thread_cpu_seconds();
        const ssk_status status = ssk_request_serve(&builtin, request, results, error);
        *cpu_seconds = thread_cpu_seconds() - start_s;
        return status;
    }
    return serve_in_program(request, results, cpu_seconds, error);
}

void engines_stop(void)
{
    for (engine_id engine = ENGINE_NS3; engine <= ENGINE_SIMGRID; engine++) {
        for (size_t i = 0; i < SSK_MAX_JOBS; i++) {
            ssk_server_stop(&servers[engine][i].server);
        }
    }
}
