/* The side of ssksim, which hands a request to an engine's program. */
#include <ssk/engine/request.h>

#include <ssk/core/parallel.h>

#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define POLL_MS 100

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

ssk_status ssk_request_send(ssk_server *server, const char *program, const ssk_request *request,
                            ssk_results *results, double *cpu_seconds, ssk_error *error)
{
    int socket = -1;
    SSK_TRY(ssk_server_begin_run(server, program, &socket, error));
    ssk_bytes request_bytes = {0};
    ssk_bytes answer = {0};
    size_t skipped = 0;
    ssk_status status = ssk_request_pack(request, &request_bytes, error);
    if (status == SSK_OK) {
        ssk_bytes_write(socket, request_bytes.data, request_bytes.size);
        shutdown(socket, SHUT_WR);
        status = listen_to(socket, &request->job.observer, &answer, &skipped, error);
    }
    ssk_run_ending ending = {0};
    if (status == SSK_OK) {
        shutdown(socket, SHUT_RD);
        ending = ssk_server_end_run(server);
    } else {
        ssk_server_stop(server);
    }
    close(socket);
    if (ending.wait_status != 0) {
        status = ssk_child_failed(program, (int)ending.wait_status, error);
    }
    if (status == SSK_OK) {
        status = ssk_reply_unpack((ssk_bytes){answer.data + skipped, answer.size - skipped},
                                  results, cpu_seconds, error);
    }
    *cpu_seconds = ending.cpu_seconds;
    free(request_bytes.data);
    free(answer.data);
    return status;
}
