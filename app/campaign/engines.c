#include "campaign/engines.h"

#include <ssk/engine/output.h>
#include <ssk/models/builtin.h>

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define THIS_PROGRAM "/proc/self/exe"

const char *const engine_names[] = {"builtin", "ns3", "simgrid", NULL};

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
    char block[BUFSIZ];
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
    return ssk_builtin_run(&job->scenario->network, job->seed, &job->observer, results, error);
}

ssk_status engine_serve(const ssk_request *request, ssk_results *results, ssk_error *error)
{
    static const ssk_engine builtin = {NULL, run_builtin};
    const ssk_ns3_settings *ns3 = &request->job.scenario->ns3;
    const char *key = ns3->routing        ? "routing"
                      : ns3->transport    ? "transport"
                      : ns3->flow_monitor ? "flow_monitor"
                      : ns3->pcap         ? "pcap"
                                          : NULL;
    if (key && request->engine != ENGINE_NS3) {
        return SSK_FAIL(error, SSK_INVALID,
                        "ns3.%s: the engine %s cannot honour this; use --engine ns3", key,
                        engine_names[request->engine]);
    }
    if (request->engine == ENGINE_BUILTIN) {
        return ssk_request_serve(&builtin, request, results, error);
    }
    char path[SSK_PATH_SIZE];
    SSK_TRY(find_program((engine_id)request->engine, path, error));
    return ssk_request_spawn(path, request, results, error);
}
