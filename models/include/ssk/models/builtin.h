/* The built-in engine. Within one instant, radios act before sources, each in the order of its
 * nodes or flows. Any number of runs may go on at once. */
#ifndef SSK_MODELS_BUILTIN_H
#define SSK_MODELS_BUILTIN_H

#include <ssk/models/workload.h>

SSK_BEGIN_DECLS

/* Runs the network once, under a seed. The observer may be NULL. The caller frees the results, with
 * ssk_results_free. */
ssk_status ssk_builtin_run(const ssk_network *network, ssk_seed seed, const ssk_observer *observer,
                           ssk_results *results, ssk_error *error);

/* Runs of one network under many seeds, one after the other. They give the results of
 * ssk_builtin_run, but work out only once what no seed changes: the receivers' tables, and the
 * measurements behind routes and modes. The network must outlive the series unchanged. */
typedef struct ssk_builtin_series ssk_builtin_series;

/* Makes a series of the network, which only its runs check. */
ssk_status ssk_builtin_series_create(const ssk_network *network, ssk_builtin_series **series,
                                     ssk_error *error);
/* As ssk_builtin_run, for the series' network. */
ssk_status ssk_builtin_series_run(ssk_builtin_series *series, ssk_seed seed,
                                  const ssk_observer *observer, ssk_results *results,
                                  ssk_error *error);
/* Takes NULL too. */
void ssk_builtin_series_destroy(ssk_builtin_series *series);

SSK_END_DECLS
#endif
