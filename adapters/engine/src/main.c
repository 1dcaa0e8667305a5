/* The side of an engine's program. */
#include <ssk/engine/request.h>

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A smaller step is not worth a message. */
#define MIN_PROGRESS_STEP 0.002

/* The context is the last message of this stage. */
static bool send_progress(void *context, double done)
{
    ssk_progress_message *message = context;
    if (done < 1 && done < message->done + MIN_PROGRESS_STEP) {
        return true;
    }
    message->done = done;
    return ssk_bytes_write(STDIN_FILENO, message, sizeof *message);
}

/* Returns the exit status. */
static int serve_one_run(const ssk_engine *engine)
{
    ssk_bytes bytes = {0};
    for (size_t capacity = 0; ssk_bytes_read(STDIN_FILENO, &bytes, &capacity);) {
    }
    ssk_request request;
    ssk_results results = {0};
    ssk_error error;
    ssk_progress_message searched = {SSK_STAGE_ROUTE_SEARCH, 0};
    ssk_progress_message simulated = {SSK_STAGE_RUN, 0};
    ssk_status status = ssk_request_unpack(bytes, &request, &error);
    request.job.observer.progress = (ssk_progress){send_progress, &simulated};
    request.job.observer.setup_progress = (ssk_progress){send_progress, &searched};
    status = status == SSK_OK ? ssk_request_serve(engine, &request, &results, &error) : status;

    const ssk_progress_message end = {SSK_STAGE_REPLY, 1};
    /* The server measures the CPU time, so that all of it counts. */
    const ssk_bytes reply = ssk_reply_pack(status, &results, 0, &error);
    const bool sent = ssk_bytes_write(STDIN_FILENO, &end, sizeof end) &&
                      ssk_bytes_write(STDIN_FILENO, reply.data, reply.size);
    free(reply.data);
    ssk_results_free(&results);
    ssk_request_free(&request);
    free(bytes.data);
    return sent ? 0 : 1;
}

int ssk_engine_main(int argc, char **argv, const ssk_engine *engine)
{
    if (argc != 2 || strcmp(argv[1], "--serve") != 0) {
        fprintf(stderr, "%s is an engine of ssksim " SSK_VERSION "; use `ssksim run --engine`\n",
                argv[0]);
        return 2;
    }
    return ssk_server_fork_for_runs() ? serve_one_run(engine) : 0;
}
