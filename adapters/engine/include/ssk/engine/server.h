/* An engine's program, kept running between runs.
 *
 * Loading ns-3 takes as long as a small run does, but its clock and its node list are global. So
 * the program is started once, and serves each run in a fresh copy of itself, made by fork.
 *
 * Its standard input is the control socket. For each run it is sent another socket there, which
 * becomes the copy's standard input, and it answers with an ssk_run_ending. When the control socket
 * closes, it kills the copy and ends. */
#ifndef SSK_ENGINE_SERVER_H
#define SSK_ENGINE_SERVER_H

#include <ssk/core/error.h>

#include <sys/types.h>

SSK_BEGIN_DECLS

typedef struct ssk_run_ending {
    int64_t wait_status;
    double cpu_seconds;
} ssk_run_ending;

/* Zeroed, it is not running. It serves one run at a time. */
typedef struct ssk_server {
    pid_t process;
    int control;
} ssk_server;

/* The side of ssksim. Starts the program if it is not running, and has it begin a run. `socket`
 * gets our end of that run's socket, which the caller closes. */
ssk_status ssk_server_begin_run(ssk_server *server, const char *program, int *socket,
                                ssk_error *error);
/* Waits for that run's process. If the server itself has ended, this tells how. */
ssk_run_ending ssk_server_end_run(ssk_server *server);
/* Ends the program and any run. Returns the status that waitpid gave, or 0. */
int ssk_server_stop(ssk_server *server);

/* The side of the program. Returns true in the copy that is to serve a run, and false in the server
 * when it is to end. */
bool ssk_server_fork_for_runs(void);

SSK_END_DECLS
#endif
