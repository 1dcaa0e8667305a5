#include "study/cluster.h"

#include "cli/console.h"

#include <ssk/core/array.h>
#include <ssk/core/parallel.h>
#include <ssk/engine/output.h>
#include <ssk/engine/ranks.h>

#include <dlfcn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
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
static void serve_runs(void)
{
    ssk_server server = {0};
    ssk_kept_study kept = {0};
    ssk_bytes request = {0};
    while (await(0, NULL, &request, NULL) == SSK_OK && request.size > 0) {
        const ssk_bytes reply = ssk_request_answer(request, &kept, engine_serve, &server);
        if (!ranks->send(0, reply)) {
            ranks->abort(EXIT_FAILURE);
        }
        free(reply.data);
        free(request.data);
    }
    free(request.data);
    ssk_study_forget(&kept);
    ssk_server_stop(&server);
}

/* What must be the same on all ranks. Each sends it to rank 0 first. */
typedef struct rank_identity {
    ssk_digest build;
    ssk_digest arguments;
    char command[200]; /* Its start, for the message. */
} rank_identity;

/* This cannot be allowed to fail on one rank alone, as rank 0 would wait for it. */
static rank_identity identify(invocation *call)
{
    rank_identity identity = {0};
    engine_digest(ENGINE_BUILTIN, &identity.build, NULL);
    for (int i = 1; i < call->argc; i++) {
        ssk_digest_add_text(&identity.arguments, call->argv[i]);
    }
    const char *text = call_text(call);
    snprintf(identity.command, sizeof identity.command, "%s", text ? text : "");
    return identity;
}

static ssk_status compare_identity(int rank, const rank_identity *ours, ssk_bytes message,
                                   ssk_error *error)
{
    const rank_identity *theirs = (const rank_identity *)message.data;
    if (message.size != sizeof *theirs ||
        memcmp(&theirs->build, &ours->build, sizeof ours->build) != 0) {
        return SSK_FAIL(error, SSK_INVALID, "MPI rank %d runs another build of ssksim than rank 0",
                        rank);
    }
    if (memcmp(&theirs->arguments, &ours->arguments, sizeof ours->arguments) != 0) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "MPI rank %d has other arguments than rank 0: %s. The ranks share one "
            "campaign, so sweep what differs; or set SSK_MPI=off, and each runs its own",
            rank, theirs->command);
    }
    return SSK_OK;
}

static ssk_status check_ranks(const rank_identity *ours, ssk_error *error)
{
    ssk_status status = SSK_OK;
    for (int rank = 1; rank < rank_count; rank++) {
        ssk_bytes message = {0};
        await(rank, NULL, &message, NULL);
        status = status == SSK_OK ? compare_identity(rank, ours, message, error) : status;
        free(message.data);
    }
    return status;
}

static ssk_status refuse_launcher(const launcher_info *launcher, ssk_error *error)
{
    return SSK_FAIL(
        error, SSK_INVALID,
        "this seems to be one of several tasks (%s=%.20s) that ssksim cannot join, so each would "
        "run the whole campaign. Start it with Open MPI's mpirun or with srun "
        "--mpi=pmix, or as one task with --jobs. If each task has a campaign of its own, "
        "set SSK_MPI=off",
        launcher->variable, getenv(launcher->variable));
}

static ssk_status start_mpi(const char *path, ssk_error *error)
{
    void *module = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
    const ssk_ranks *found = module ? dlsym(module, SSK_RANKS_SYMBOL) : NULL;
    if (!found || !found->start(&this_rank, &rank_count)) {
        return SSK_FAIL(error, SSK_FAILED, "cannot start MPI: %s",
                        found ? "it lacks support for threads" : dlerror());
    }
    ranks = found;
    return SSK_OK;
}

ssk_status cluster_join(invocation *call, bool *served, ssk_error *error)
{
    const launcher_info launcher = launcher_detect();
    if (!call->command->distributed) {
        if (launcher.several && launcher.rank <= 0 && call->command == &link_command) {
            console_say("warning: `link` does not share its work among tasks, so each does all of "
                        "it; start one task, and use --jobs");
        }
        return SSK_OK;
    }
    if (!launcher.joinable) {
        return launcher.several ? refuse_launcher(&launcher, error) : SSK_OK;
    }
    char path[SSK_PATH_SIZE];
    if (!helper_find("ssksim-mpi.so", path)) {
        /* Should there be other ranks after all, they know it by their number, and stop. */
        return launcher.several ? SSK_FAIL(error, SSK_INVALID,
                                           "this build has no MPI; install libopenmpi-dev and "
                                           "build again, or install "
                                           "the package ssksim-mpi")
                                : SSK_OK;
    }
    SSK_TRY(start_mpi(path, error));
    if (rank_count == 1) {
        return launcher.several ? refuse_launcher(&launcher, error) : SSK_OK;
    }
    rank_identity identity = identify(call);
    if (this_rank == 0) {
        return check_ranks(&identity, error);
    }
    if (!ranks->send(0, (ssk_bytes){(char *)&identity, sizeof identity})) {
        ranks->abort(EXIT_FAILURE);
    }
    *served = true;
    serve_runs();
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

static ssk_status serve_on_rank(void *context, const ssk_request *request, ssk_results *results,
                                double *cpu_seconds, ssk_error *error)
{
    const size_t worker = *(const size_t *)context;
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
    status = status == SSK_OK ? ssk_reply_unpack(answer, results, cpu_seconds, error) : status;
    free(request_bytes.data);
    free(answer.data);
    return status;
}

remote_workers cluster_workers(void)
{
    return (remote_workers){rank_count > 1 ? SSK_MIN((size_t)rank_count, SSK_MAX_JOBS) : 0,
                            serve_on_rank};
}
