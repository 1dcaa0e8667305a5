/* The side of ssksim, which starts an engine's program. */
#include <ssk/engine/request.h>

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define POLL_MS 100

extern char **environ;

/* Whatever the engine's library prints must stay out of our results. */
static int start(const char *program, int socket, pid_t *child)
{
    posix_spawn_file_actions_t actions;
    char *arguments[] = {(char *)program, "--serve", NULL};
    int fault = posix_spawn_file_actions_init(&actions);
    if (!fault) {
        fault = posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO);
        fault = fault ? fault
                      : posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
        fault = fault ? fault : posix_spawn(child, program, &actions, NULL, arguments, environ);
        posix_spawn_file_actions_destroy(&actions);
    }
    return fault;
}

/* Reads until the program closes the socket, and passes on its progress. `skipped` gets where the
 * reply starts. */
static ssk_status listen_to(int socket, const ssk_observer *observer, ssk_bytes *answer,
                            size_t *skipped, ssk_error *error)
{
    size_t capacity = 0;
    ssk_progress_message last = {SSK_STAGE_RUN, 0};
    for (bool open = true; open;) {
        struct pollfd ready = {socket, POLLIN, 0};
        open = poll(&ready, 1, POLL_MS) <= 0 || ssk_bytes_read(socket, answer, &capacity);
        while (last.stage != SSK_STAGE_REPLY && *skipped + sizeof last <= answer->size) {
            memcpy(&last, answer->data + *skipped, sizeof last);
            *skipped += sizeof last;
        }
        const bool searching = last.stage == SSK_STAGE_ROUTE_SEARCH;
        SSK_TRY(ssk_progress_report(searching ? &observer->setup_progress : &observer->progress,
                                    last.done, error));
    }
    return SSK_OK;
}

ssk_status ssk_child_failed(const char *program, int wait_status, ssk_error *error)
{
    if (!WIFSIGNALED(wait_status)) {
        return SSK_FAIL(error, SSK_FAILED, "%.300s ended with status %d", program,
                        WEXITSTATUS(wait_status));
    }
    const int signal = WTERMSIG(wait_status);
    return SSK_FAIL(error, SSK_FAILED, "%.300s was killed by signal %d (%s)%s", program, signal,
                    strsignal(signal),
                    signal == SIGKILL ? "; the system does that when memory runs out, and fewer "
                                        "--jobs need less"
                                      : "");
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static ssk_status exchange(const char *program, int socket, pid_t child, const ssk_request *request,
                           ssk_results *results, double *cpu_seconds, ssk_error *error)
{
    ssk_bytes request_bytes = {0};
    ssk_bytes answer = {0};
    size_t skipped = 0;
    ssk_status status = ssk_request_pack(request, &request_bytes, error);
    if (status == SSK_OK) {
        ssk_bytes_write(socket, request_bytes.data, request_bytes.size);
        shutdown(socket, SHUT_WR);
        status = listen_to(socket, &request->job.observer, &answer, &skipped, error);
    }
    if (status != SSK_OK) {
        kill(child, SIGKILL);
    }
    shutdown(socket, SHUT_RD);
    int end = 0;
    struct rusage usage = {0};
    while (wait4(child, &end, 0, &usage) < 0 && errno == EINTR) {
    }
    if (status == SSK_OK && end != 0) {
        status = ssk_child_failed(program, end, error);
    }
    if (status == SSK_OK) {
        status = ssk_reply_unpack((ssk_bytes){answer.data + skipped, answer.size - skipped},
                                  results, cpu_seconds, error);
    }
    *cpu_seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
    free(request_bytes.data);
    free(answer.data);
    return status;
}

ssk_status ssk_request_spawn(const char *program, const ssk_request *request, ssk_results *results,
                             double *cpu_seconds, ssk_error *error)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return SSK_FAIL(error, SSK_FAILED, "cannot start %.400s: %s", program, strerror(errno));
    }
    pid_t child = 0;
    const int fault = start(program, ends[1], &child);
    close(ends[1]);
    const ssk_status status =
        fault ? SSK_FAIL(error, SSK_FAILED, "cannot start %.400s: %s", program, strerror(fault))
              : exchange(program, ends[0], child, request, results, cpu_seconds, error);
    close(ends[0]);
    return status;
}
