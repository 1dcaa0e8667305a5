/* Both ends of the socket to an engine's program, which is that program's standard input.
 *
 * Loading ns-3 takes as long as a small run does, but its clock and its node list are global. So
 * the program is started once, and serves each run in a fresh copy of itself, made by fork. The
 * program reads a request, and the study of the first. The copy sends its progress and its reply.
 * Once it has ended well, the program sends its CPU time. If it ends badly, so does the program,
 * with the status that a shell would give. When the socket closes, the program kills the copy and
 * ends. */
#include <ssk/engine/request.h>

#include <ssk/core/parallel.h>

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define POLL_MS 100
/* A smaller step is not worth a message. */
#define MIN_PROGRESS_STEP 0.002
/* What a shell adds to the number of the signal that ended a process. */
#define SIGNALLED 128

extern char **environ;

typedef enum message_type {
    ROUTE_SEARCH, /* For these two, the value is the share that is done. */
    RUN,
    BYTES, /* So many follow: the request, or the reply. */
    ENDED, /* After so many CPU seconds. */
} message_type;

typedef struct message {
    int64_t type;
    double value;
} message;

static bool transfer(int socket, void *data, size_t size, bool sending)
{
    for (char *at = data, *end = at + size; at < end;) {
        const ssize_t count = sending ? send(socket, at, (size_t)(end - at), MSG_NOSIGNAL)
                                      : recv(socket, at, (size_t)(end - at), 0);
        if (count == 0 || (count < 0 && errno != EINTR)) {
            return false;
        }
        at += count > 0 ? count : 0;
    }
    return true;
}

static bool send_bytes(int socket, ssk_bytes bytes)
{
    return transfer(socket, &(message){BYTES, (double)bytes.size}, sizeof(message), true) &&
           transfer(socket, bytes.data, bytes.size, true);
}

/* `bytes` gets those that follow the message, if any. */
static bool receive(int socket, message *next, ssk_bytes *bytes)
{
    if (!transfer(socket, next, sizeof *next, false)) {
        return false;
    }
    if (next->type == BYTES) {
        free(bytes->data);
        *bytes = (ssk_bytes){malloc((size_t)next->value + 1), (size_t)next->value};
    }
    return next->type != BYTES ||
           (bytes->data && transfer(socket, bytes->data, bytes->size, false));
}

static int wait_for(pid_t process, struct rusage *usage)
{
    int status = 0;
    while (wait4(process, &status, 0, usage) < 0 && errno == EINTR) {
    }
    return status;
}

/* Returns 0, or an errno. Whatever the engine's library prints must stay out of our results. */
static int start(ssk_server *server, const char *program)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return errno;
    }
    posix_spawn_file_actions_t actions;
    char *arguments[] = {(char *)program, "--serve", NULL};
    pid_t process = 0;
    int fault = posix_spawn_file_actions_init(&actions);
    if (!fault) {
        fault = posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
        fault = fault ? fault
                      : posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
        fault = fault ? fault : posix_spawn(&process, program, &actions, NULL, arguments, environ);
        posix_spawn_file_actions_destroy(&actions);
    }
    close(ends[1]);
    if (fault) {
        close(ends[0]);
    } else {
        *server = (ssk_server){process, ends[0]};
    }
    return fault;
}

int ssk_server_stop(ssk_server *server)
{
    if (!server->process) {
        return 0;
    }
    shutdown(server->socket, SHUT_RDWR);
    close(server->socket);
    const int status = wait_for(server->process, NULL);
    *server = (ssk_server){0};
    return WIFEXITED(status) && WEXITSTATUS(status) > SIGNALLED
               ? W_EXITCODE(0, WEXITSTATUS(status) - SIGNALLED)
               : status;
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

/* Passes on the progress, until the run has ended or nothing more can be received. */
static ssk_status await_end(int socket, const ssk_observer *observer, message *last,
                            ssk_bytes *reply, ssk_error *error)
{
    while (poll(&(struct pollfd){socket, POLLIN, 0}, 1, POLL_MS) <= 0 ||
           (receive(socket, last, reply) && last->type != ENDED)) {
        SSK_TRY(ssk_progress_report(last->type == ROUTE_SEARCH ? &observer->setup_progress
                                                               : &observer->progress,
                                    last->type == BYTES ? 1 : last->value, error));
    }
    return last->type == BYTES && !reply->data ? SSK_FAIL_MEMORY(error) : SSK_OK;
}

ssk_status ssk_server_serve(ssk_server *server, const char *program, const ssk_request *request,
                            ssk_results *results, double *cpu_seconds, ssk_error *error)
{
    const int fault = server->process ? 0 : start(server, program);
    if (fault) {
        return SSK_FAIL(error, SSK_FAILED, "cannot start %.400s: %s", program, strerror(fault));
    }
    ssk_bytes bytes = {0};
    message last = {RUN, 0};
    ssk_status status = ssk_request_pack(request, &bytes, error);
    if (status == SSK_OK && send_bytes(server->socket, bytes)) {
        bytes.size = 0;
        status = await_end(server->socket, &request->job.observer, &last, &bytes, error);
    }
    if (status == SSK_OK && last.type == ENDED) {
        status = ssk_reply_unpack(bytes, results, cpu_seconds, error);
        *cpu_seconds = last.value;
    } else {
        const int ending = ssk_server_stop(server);
        status = status == SSK_OK ? ssk_child_failed(program, ending, error) : status;
    }
    free(bytes.data);
    return status;
}

/* The context is the last message of its type. */
static bool send_progress(void *context, double done)
{
    message *last = context;
    if (done < 1 && done < last->value + MIN_PROGRESS_STEP) {
        return true;
    }
    last->value = done;
    return transfer(STDIN_FILENO, last, sizeof *last, true);
}

/* The program measures the copy's CPU time, so that all of it counts. */
static ssk_status serve_in_copy(void *engine, const ssk_request *request, ssk_results *results,
                                double *cpu_seconds, ssk_error *error)
{
    ssk_request watched = *request;
    watched.job.observer.progress = (ssk_progress){send_progress, &(message){RUN, 0}};
    watched.job.observer.setup_progress =
        (ssk_progress){send_progress, &(message){ROUTE_SEARCH, 0}};
    *cpu_seconds = 0;
    return ssk_request_serve(engine, &watched, results, error);
}

/* These two return an exit status. */
static int serve_one_run(const ssk_engine *engine, ssk_bytes request, ssk_kept_study *kept)
{
    const ssk_bytes reply = ssk_request_answer(request, kept, serve_in_copy, (void *)engine);
    const bool sent = send_bytes(STDIN_FILENO, reply);
    free(reply.data);
    /* The destructors of ns-3's globals take longer than a small run. A leak checker needs them. */
#ifndef __SANITIZE_ADDRESS__
    fflush(NULL);
    _exit(sent ? EXIT_SUCCESS : EXIT_FAILURE);
#endif
    return sent ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* The copy holds the other end of `lifeline` until it ends. Should the socket close first, ssksim
 * has given up, or is gone. */
static int watch_run(pid_t copy, int lifeline)
{
    struct pollfd watched[] = {{STDIN_FILENO, 0, 0}, {lifeline, POLLIN, 0}};
    while (poll(watched, 2, -1) < 0 && errno == EINTR) {
    }
    if (watched[0].revents) {
        kill(copy, SIGKILL);
    }
    close(lifeline);
    struct rusage used = {0};
    const int status = wait_for(copy, &used);
    if (status != 0) {
        return WIFSIGNALED(status) ? SIGNALLED + WTERMSIG(status) : WEXITSTATUS(status);
    }
    message ending = {ENDED, (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
                                 (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec) / 1e6};
    return transfer(STDIN_FILENO, &ending, sizeof ending, true) ? EXIT_SUCCESS : EXIT_FAILURE;
}

int ssk_engine_main(int argc, char **argv, const ssk_engine *engine)
{
    if (argc != 2 || strcmp(argv[1], "--serve") != 0) {
        fprintf(stderr, "%s is an engine of ssksim " SSK_VERSION "; use `ssksim run --engine`\n",
                argv[0]);
        return 2;
    }
    const pid_t program = getpid();
    int status = EXIT_SUCCESS;
    ssk_bytes request = {0};
    ssk_kept_study kept = {0};
    for (bool is_copy = false;
         !is_copy && status == EXIT_SUCCESS && receive(STDIN_FILENO, &(message){0}, &request);) {
        /* If this fails, the copy tries again and tells why. */
        ssk_study_keep(&kept, request, NULL);
        int lifeline[2];
        const pid_t copy = pipe(lifeline) == 0 ? fork() : -1;
        is_copy = copy == 0;
        if (copy < 0) {
            perror("cannot make a process for a run");
            status = EXIT_FAILURE;
        } else if (is_copy) {
            prctl(PR_SET_PDEATHSIG, SIGKILL);
            status = getppid() == program ? serve_one_run(engine, request, &kept) : EXIT_FAILURE;
        } else {
            close(lifeline[1]);
            status = watch_run(copy, lifeline[0]);
        }
    }
    ssk_study_forget(&kept);
    free(request.data);
    return status;
}
