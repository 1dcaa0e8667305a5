/* The side of an engine's program. */
#include <ssk/engine/request.h>

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

static bool report(void *context, double done)
{
    double *reported = context;
    if (done < *reported + 0.002) {
        return true;
    }
    *reported = done;
    return ssk_bytes_write(STDIN_FILENO, &done, sizeof done);
}

int ssk_engine_main(int argc, char **argv, const ssk_engine *engine)
{
    if (argc != 2 || strcmp(argv[1], "--serve") != 0) {
        fprintf(stderr, "%s is an engine of ssksim " SSK_VERSION "; use `ssksim run --engine`\n",
                argv[0]);
        return 2;
    }
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    ssk_bytes bytes = {0};
    for (size_t capacity = 0; ssk_bytes_read(STDIN_FILENO, &bytes, &capacity);) {
    }
    ssk_request request;
    ssk_results results = {0};
    ssk_error error;
    double reported = 0;
    ssk_status status = ssk_request_unpack(bytes, &request, &error);
    request.job.observer.progress = (ssk_progress){report, &reported};
    status = status == SSK_OK ? ssk_request_serve(engine, &request, &results, &error) : status;

    const double end = -1;
    const ssk_bytes reply = ssk_reply_pack(status, &results, &error);
    const bool sent = ssk_bytes_write(STDIN_FILENO, &end, sizeof end) &&
                      ssk_bytes_write(STDIN_FILENO, reply.data, reply.size);
    free(reply.data);
    ssk_results_free(&results);
    ssk_request_free(&request);
    free(bytes.data);
    return sent ? 0 : 1;
}
