/* A network's flows on SimGrid: each node is a host, and each source an actor. Events keep the
 * order that they have on the built-in engine, so a seed gives the same results on both. */
#ifndef SSK_SIMGRID_RUN_H
#define SSK_SIMGRID_RUN_H

#include <ssk/models/workload.h>

SSK_BEGIN_DECLS

/* This starts SimGrid itself, and so works once in a process. The observer may be NULL. The caller
 * frees the results. */
ssk_status ssk_simgrid_run(const ssk_network *network, ssk_seed seed, const ssk_observer *observer,
                           ssk_results *results, ssk_error *error);

SSK_END_DECLS
#endif
