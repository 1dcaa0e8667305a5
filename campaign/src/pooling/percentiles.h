/* The 95th percentile of the delays of all a variant's runs together, with its interval. */
#ifndef APP_PERCENTILES_H
#define APP_PERCENTILES_H

#include "store/store.h"

/* Sets the variant's `delay_p95`, and `has_pooled_delays` if its runs have histograms. One run
 * needs no pooling. */
ssk_status percentile_of_network(run_store *store, campaign_variant *variant, ssk_error *error);

/* After that: one for each flow and then each node, from malloc; or NULL, without pooled delays.
 * The caller frees them even if this fails. */
ssk_status percentiles_of_rows(run_store *store, const campaign_variant *variant,
                               const stored_topology *topology, estimate **percentiles,
                               ssk_error *error);

#endif
