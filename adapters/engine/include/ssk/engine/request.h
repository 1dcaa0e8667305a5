/* A job as bytes, for an engine's program or another MPI rank, and its reply. Both ends are one
 * build. */
#ifndef SSK_ENGINE_REQUEST_H
#define SSK_ENGINE_REQUEST_H

#include <ssk/engine/engine.h>
#include <ssk/engine/server.h>
#include <ssk/scenarios/study_text.h>

SSK_BEGIN_DECLS

/* From malloc. */
typedef struct ssk_bytes {
    char *data;
    size_t size;
} ssk_bytes;

typedef struct ssk_request {
    ssk_job job;
    int engine; /* The sender's number for it. */
    bool check_only;
    ssk_study *study; /* Once unpacked: what the job's scenario comes from. */
} ssk_request;

ssk_status ssk_request_pack(const ssk_request *request, ssk_bytes *bytes, ssk_error *error);
/* Fails if the scenario's files are not what the sender read. The request points into the bytes,
 * and must be freed even if this fails. */
ssk_status ssk_request_unpack(ssk_bytes bytes, ssk_request *request, ssk_error *error);
void ssk_request_free(ssk_request *request);

/* The results are read only if the status is SSK_OK. Empty if memory runs out. */
ssk_bytes ssk_reply_pack(ssk_status status, const ssk_results *results, double cpu_seconds,
                         const ssk_error *error);
ssk_status ssk_reply_unpack(ssk_bytes bytes, ssk_results *results, double *cpu_seconds,
                            ssk_error *error);

/* Serves a request here, with the trace of frames if the scenario asks for one. */
ssk_status ssk_request_serve(const ssk_engine *engine, const ssk_request *request,
                             ssk_results *results, ssk_error *error);

/* Has an engine's program serve it. `cpu_seconds` gets all that the run's process used. That reads
 * the request from its standard input, and answers on the same socket: ssk_progress_messages, the
 * last of which is SSK_STAGE_REPLY, and then the reply. */
ssk_status ssk_request_send(ssk_server *server, const char *program, const ssk_request *request,
                            ssk_results *results, double *cpu_seconds, ssk_error *error);

typedef enum ssk_stage {
    SSK_STAGE_ROUTE_SEARCH,
    SSK_STAGE_RUN,
    SSK_STAGE_REPLY,
} ssk_stage;

typedef struct ssk_progress_message {
    int64_t stage;
    double done;
} ssk_progress_message;

/* Says how a child process came to a bad end, from the status that waitpid gave. */
ssk_status ssk_child_failed(const char *program, int wait_status, ssk_error *error);

/* Appends what a descriptor holds. Returns false at its end, or if memory runs out. */
bool ssk_bytes_read(int descriptor, ssk_bytes *bytes, size_t *capacity);
bool ssk_bytes_write(int socket, const void *data, size_t size);

SSK_END_DECLS
#endif
