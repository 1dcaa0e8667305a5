/* The built-in engine. Within one instant, radios act before sources, each in the order of its
 * nodes or flows. Runs share nothing, so any number may go on at once. */
#ifndef SSK_MODELS_BUILTIN_H
#define SSK_MODELS_BUILTIN_H

#include <ssk/models/workload.h>

SSK_BEGIN_DECLS

/* The observer may be NULL. The caller frees the results. */
ssk_status ssk_builtin_run(const ssk_network *network, ssk_seed seed, const ssk_observer *observer,
                           ssk_results *results, ssk_error *error);

SSK_END_DECLS
#endif
