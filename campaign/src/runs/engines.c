#include <ssk/campaign/engines.h>

#include "watching.h"

#include <ssk/engine/output.h>

#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define THIS_PROGRAM "/proc/self/exe"

const char *const engine_names[] = {"builtin", "ns3", "simgrid", NULL};

/* The program or the module that holds this library, and with it all the layers below. */
typedef struct our_object {
    const char *path;
    /* Of its notes as they were loaded. They hold the linker's build ID, which tells the code that
     * runs from that of a file that has since taken its place. */
    ssk_digest notes;
} our_object;

static int visit_object(struct dl_phdr_info *object, size_t size, void *context)
{
    (void)size;
    our_object *found = context;
    *found = (our_object){.path = *object->dlpi_name ? object->dlpi_name : THIS_PROGRAM};
    bool is_ours = false;
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        const uintptr_t start = object->dlpi_addr + segment->p_vaddr;
        is_ours |= segment->p_type == PT_LOAD && (uintptr_t)visit_object - start < segment->p_memsz;
        if (segment->p_type == PT_NOTE) {
            // NOLINTNEXTLINE(performance-no-int-to-ptr)
            ssk_digest_add(&found->notes, (const void *)start, segment->p_memsz);
        }
    }
    return is_ours;
}

static our_object find_our_object(void)
{
    our_object found = {.path = THIS_PROGRAM};
    dl_iterate_phdr(visit_object, &found);
    return found;
}

bool helper_find(const char *name, char *path)
{
    char folder[PATH_MAX];
    if (!realpath(find_our_object().path, folder)) {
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
    const our_object ours = find_our_object();
    *digest = ours.notes;
    ssk_digest_add_text(digest, engine_names[engine]);
    if (engine != ENGINE_BUILTIN) {
        SSK_TRY(find_program(engine, path, error));
        SSK_TRY(add_program(path, digest, error));
    }
    return add_program(ours.path, digest, error);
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

ssk_status engine_serve(void *server, const ssk_request *request, ssk_results *results,
                        double *cpu_seconds, ssk_error *error)
{
    static const ssk_engine builtin = {NULL, run_builtin};
    const char *key = first_ns3_key(&request->job.scenario->ns3);
    if (key && request->engine != ENGINE_NS3) {
        return SSK_FAIL(error, SSK_INVALID,
                        "ns3.%s: the engine %s cannot honour this; use --engine ns3", key,
                        engine_names[request->engine]);
    }
    if (request->engine == ENGINE_BUILTIN) {
        const double start_s = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
        const ssk_status status = ssk_request_serve(&builtin, request, results, error);
        *cpu_seconds = clock_seconds(CLOCK_THREAD_CPUTIME_ID) - start_s;
        return status;
    }
    char path[SSK_PATH_SIZE];
    SSK_TRY(find_program((engine_id)request->engine, path, error));
    return ssk_server_serve(server, path, request, results, cpu_seconds, error);
}
