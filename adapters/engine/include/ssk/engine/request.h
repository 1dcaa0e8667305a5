/* A job as bytes, for an engine's program or another MPI rank, and its reply. Both ends are one
 * build. */
#ifndef SSK_ENGINE_REQUEST_H
#define SSK_ENGINE_REQUEST_H

#include <ssk/core/arena.h>
#include <ssk/engine/engine.h>
#include <ssk/scenarios/study_text.h>

#include <sys/types.h>

SSK_BEGIN_DECLS

/* From malloc. */
typedef struct ssk_bytes {
    char *data;
    size_t size;
} ssk_bytes;

typedef struct ssk_overrides {
    const ssk_override *items;
    size_t count;
} ssk_overrides;

typedef struct ssk_request {
    ssk_job job;
    /* What the job's scenario was made from, so that the other end can make it again. */
    ssk_file file;
    ssk_overrides of_study;
    size_t point;
    ssk_overrides of_point;
    int engine; /* The sender's number for it. */
    bool check_only;
} ssk_request;

/* Gives a request its results, and the CPU time that they took. */
typedef ssk_status ssk_service(void *context, const ssk_request *request, ssk_results *results,
                               double *cpu_seconds, ssk_error *error);

/* Serves a request here, with the trace of frames if the scenario asks for one. */
ssk_status ssk_request_serve(const ssk_engine *engine, const ssk_request *request,
                             ssk_results *results, ssk_error *error);

/* The study that all of one campaign's requests share, so that its files are read once. Zeroed, it
 * has none. */
typedef struct ssk_kept_study {
    ssk_study *study;
    ssk_arena arena;
} ssk_kept_study;

/* Reads the request's study, unless it is kept already. */
ssk_status ssk_study_keep(ssk_kept_study *kept, ssk_bytes request, ssk_error *error);
void ssk_study_forget(ssk_kept_study *kept);

/* The sender packs, the other end answers, and the sender unpacks that reply. The reply is a
 * failure if the scenario's files are not what the sender read, and empty if memory runs out. */
ssk_status ssk_request_pack(const ssk_request *request, ssk_bytes *bytes, ssk_error *error);
ssk_bytes ssk_request_answer(ssk_bytes request, ssk_kept_study *kept, ssk_service *serve,
                             void *context);
ssk_status ssk_reply_unpack(ssk_bytes reply, ssk_results *results, double *cpu_seconds,
                            ssk_error *error);

/* An engine's program, kept running between runs. Zeroed, it is not running. */
typedef struct ssk_server {
    pid_t process;
    int socket;
} ssk_server;

/* Has the program serve a request, and starts it if need be. */
ssk_status ssk_server_serve(ssk_server *server, const char *program, const ssk_request *request,
                            ssk_results *results, double *cpu_seconds, ssk_error *error);
/* Ends the program and any run. Returns the status that waitpid gave, or 0. */
int ssk_server_stop(ssk_server *server);

/* Says how a child process came to a bad end, from the status that waitpid gave. */
ssk_status ssk_child_failed(const char *program, int wait_status, ssk_error *error);

SSK_END_DECLS
#endif
