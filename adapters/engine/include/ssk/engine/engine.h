/* An engine in a program of its own. Each run gets a fresh copy of that program, so the engine's
 * library never shares a process with ssksim or with another run. */
#ifndef SSK_ENGINE_ENGINE_H
#define SSK_ENGINE_ENGINE_H

#include <ssk/models/builtin.h>
#include <ssk/scenarios/scenario.h>

SSK_BEGIN_DECLS

typedef struct ssk_job {
    const ssk_scenario *scenario;
    ssk_seed seed;
    /* The start of the path of any file that the engine writes itself. Its folder exists. */
    const char *output_prefix;
    ssk_observer observer;
    /* NULL, or the built-in engine's earlier runs of this scenario. It is not sent along. */
    ssk_builtin_series *series;
} ssk_job;

typedef struct ssk_engine {
    /* Refuses with SSK_INVALID, by its key's name, a setting that the engine cannot honour. It is
     * called before any run starts. May be NULL. */
    ssk_status (*check)(const ssk_scenario *scenario, ssk_error *error);
    ssk_status (*run)(const ssk_job *job, ssk_results *results, ssk_error *error);
} ssk_engine;

/* The whole of such a program's main. */
int ssk_engine_main(int argc, char **argv, const ssk_engine *engine);

SSK_END_DECLS
#endif
