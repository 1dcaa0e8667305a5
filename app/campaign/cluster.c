#include "campaign/cluster.h"

#include "campaign/engines.h"

#include <ssk/core/array.h>
#include <ssk/engine/output.h>
#include <ssk/engine/ranks.h>

#include <dlfcn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

/* MPI's own wait would keep a core busy. */
#define MIN_POLL_US 50
#define MAX_POLL_US 10000

static const ssk_ranks *ranks;
static int this_rank;
static int rank_count;
static atomic_bool abandoned; /* A rank is still busy with a run that no one waits for. */

static ssk_status await(int from, const ssk_progress *progress, ssk_bytes *bytes, ssk_error *error)
{
    for (unsigned pause_us = MIN_POLL_US; !ranks->poll(from, bytes);
         pause_us = SSK_MIN(pause_us + pause_us / 4, MAX_POLL_US)) {
        SSK_TRY(ssk_progress_report(progress, 0, error));
        usleep(pause_us);
    }
    return SSK_OK;
}

/* An empty message ends the service. */
static bool serve_one(void)
{
    ssk_bytes request_bytes = {0};
    await(0, NULL, &request_bytes, NULL);
    if (request_bytes.size > 0) {
        ssk_request request;
        ssk_results results = {0};
        ssk_error error;
        ssk_status status = ssk_request_unpack(request_bytes, &request, &error);
        status = status == SSK_OK ? engine_serve(&request, &results, &error) : status;
        const ssk_bytes reply = ssk_reply_pack(status, &results, &error);
        if (!ranks->send(0, reply)) {
            ranks->abort(EXIT_FAILURE);
        }
        free(reply.data);
        ssk_results_free(&results);
        ssk_request_free(&request);
    }
    free(request_bytes.data);
    return request_bytes.size > 0;
}

ssk_status cluster_join(bool *served, ssk_error *error)
{
    const char *size = getenv("OMPI_COMM_WORLD_SIZE");
    if (size ? strtol(size, NULL, 10) < 2 : !getenv("PMIX_RANK")) {
        return SSK_OK;
    }
    char path[SSK_PATH_SIZE];
    if (!helper_find("ssksim-mpi.so", path)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "this build has no MPI; install libopenmpi-dev and build again, or install "
                        "the package ssksim-mpi");
    }
    void *module = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
    const ssk_ranks *found = module ? dlsym(module, SSK_RANKS_SYMBOL) : NULL;
    if (!found || !found->start(&this_rank, &rank_count)) {
        return SSK_FAIL(error, SSK_FAILED, "cannot start MPI: %s",
                        found ? "it lacks support for threads" : dlerror());
    }
    ranks = found;
    *served = this_rank > 0;
    while (*served && serve_one()) {
    }
    return SSK_OK;
}

void cluster_leave(int exit_status)
{
    if (!ranks) {
        return;
    }
    if (abandoned) {
        ranks->abort(exit_status);
    }
    for (int rank = 1; this_rank == 0 && rank < rank_count; rank++) {
        ranks->send(rank, (ssk_bytes){0});
    }
    ranks->finish();
}

size_t cluster_ranks(void)
{
    return rank_count > 1 ? SSK_MIN((size_t)rank_count, SSK_MAX_JOBS) : 0;
}

ssk_status cluster_serve(size_t worker, const ssk_request *request, ssk_results *results,
                         ssk_error *error)
{
    if (worker == 0 || cluster_ranks() == 0) {
        return engine_serve(request, results, error);
    }
    ssk_bytes request_bytes = {0};
    ssk_bytes answer = {0};
    ssk_status status = ssk_request_pack(request, &request_bytes, error);
    if (status == SSK_OK) {
        status = ranks->send((int)worker, request_bytes)
                     ? await((int)worker, &request->job.observer.progress, &answer, error)
                     : SSK_FAIL(error, SSK_FAILED, "cannot reach MPI rank %zu", worker);
        if (status != SSK_OK) {
            abandoned = true;
        }
    }
    status = status == SSK_OK ? ssk_reply_unpack(answer, results, error) : status;
    free(request_bytes.data);
    free(answer.data);
    return status;
}
