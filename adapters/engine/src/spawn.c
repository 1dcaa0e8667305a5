/* The side of ssksim, which starts an engine's program. */
#include <ssk/engine/request.h>

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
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

/* Passes on the progress. `skipped` gets where the reply starts. */
static ssk_status listen_to(int socket, const ssk_progress *progress, ssk_bytes *answer,
                            size_t *skipped, ssk_error *error)
{
    size_t capacity = 0;
    double done = 0;
    for (bool open = true; open;) {
        struct pollfd ready = {socket, POLLIN, 0};
        open = poll(&ready, 1, POLL_MS) <= 0 || ssk_bytes_read(socket, answer, &capacity);
        for (; done >= 0 && *skipped + sizeof done <= answer->size; *skipped += sizeof done) {
            memcpy(&done, answer->data + *skipped, sizeof done);
        }
        SSK_TRY(ssk_progress_report(progress, done < 0 ? 1 : done, error));
    }
    return SSK_OK;
}

static ssk_status exchange(const char *program, int socket, pid_t child, const ssk_request *request,
                           ssk_results *results, ssk_error *error)
{
    ssk_bytes request_bytes = {0};
    ssk_bytes answer = {0};
    size_t skipped = 0;
    ssk_status status = ssk_request_pack(request, &request_bytes, error);
    if (status == SSK_OK) {
        ssk_bytes_write(socket, request_bytes.data, request_bytes.size);
        shutdown(socket, SHUT_WR);
        status = listen_to(socket, &request->job.observer.progress, &answer, &skipped, error);
    }
    if (status != SSK_OK) {
        kill(child, SIGKILL);
    }
    shutdown(socket, SHUT_RD);
    int end = 0;
    while (waitpid(child, &end, 0) < 0 && errno == EINTR) {
    }
    if (status == SSK_OK && end != 0) {
        status = SSK_FAIL(error, SSK_FAILED, "%.400s ended with %s %d", program,
                          WIFSIGNALED(end) ? "signal" : "status",
                          WIFSIGNALED(end) ? WTERMSIG(end) : WEXITSTATUS(end));
    }
    if (status == SSK_OK) {
        status = ssk_reply_unpack((ssk_bytes){answer.data + skipped, answer.size - skipped},
                                  results, error);
    }
    free(request_bytes.data);
    free(answer.data);
    return status;
}

ssk_status ssk_request_spawn(const char *program, const ssk_request *request, ssk_results *results,
                             ssk_error *error)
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
              : exchange(program, ends[0], child, request, results, error);
    close(ends[0]);
    return status;
}
