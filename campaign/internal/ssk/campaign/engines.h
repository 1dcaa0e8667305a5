/* Where a run happens: here, in an engine's own program, or on another machine. */
#ifndef SSK_CAMPAIGN_ENGINES_H
#define SSK_CAMPAIGN_ENGINES_H

#include <ssk/campaign/campaign.h>
#include <ssk/engine/request.h>

typedef enum engine_id {
    ENGINE_BUILTIN,
    ENGINE_NS3,
    ENGINE_SIMGRID
} engine_id;

/* In the enum's order, ending with NULL. */
extern const char *const engine_names[];

/* A file that was built with this library, and lies beside the program or module that holds it, or
 * is installed with that. `path` has SSK_PATH_SIZE bytes. */
bool helper_find(const char *name, char *path);

/* Of the programs that compute a run, so that no other build's result is taken for theirs. Fails,
 * and names the package, if the engine was not built. */
ssk_status engine_digest(engine_id engine, ssk_digest *digest, ssk_error *error);

/* Its context is an ssk_server, which keeps an engine's program for the next run. The CPU time is
 * that of this thread, or of the run's own process. */
ssk_service engine_serve;

/* Workers in place of a campaign's `jobs`. The first computes, and each other one hands its runs to
 * `serve` and waits. The context of that points to the worker's number, a size_t. */
typedef struct remote_workers {
    size_t count; /* 0 for none. */
    ssk_service *serve;
} remote_workers;

void campaign_share_runs(ssk_campaign *campaign, remote_workers remote);

#endif
