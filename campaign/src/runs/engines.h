/* Where a run happens: here, or in an engine's own program. */
#ifndef APP_ENGINES_H
#define APP_ENGINES_H

#include <ssk/engine/request.h>

typedef enum engine_id {
    ENGINE_BUILTIN,
    ENGINE_NS3,
    ENGINE_SIMGRID
} engine_id;

/* In the enum's order, ending with NULL. */
extern const char *const engine_names[];

/* A file that was built with ssksim. `path` has SSK_PATH_SIZE bytes. */
bool helper_find(const char *name, char *path);

/* Of the programs that compute a run, so that no other build's result is taken for theirs. Fails,
 * and names the package, if the engine was not built. */
ssk_status engine_digest(engine_id engine, ssk_digest *digest, ssk_error *error);

/* `cpu_seconds` gets the CPU time of this thread, or of the run's own process. */
ssk_status engine_serve(const ssk_request *request, ssk_results *results, double *cpu_seconds,
                        ssk_error *error);

/* Ends the engines' programs, which wait for more runs until then. */
void engines_stop(void);

#endif
