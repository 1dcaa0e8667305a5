/* What is pooled from the stored runs of a finished campaign, beyond their summaries. */
#ifndef SSK_CAMPAIGN_POOLING_H
#define SSK_CAMPAIGN_POOLING_H

#include "store/store.h"

#include <ssk/campaign/row_view.h>

/* Sets the percentiles among the variant's `figures`, and `has_pooled_delays`, if its runs have
 * histograms. One run needs no pooling. */
ssk_status percentiles_of_network(run_store *store, campaign_variant *variant, ssk_error *error);

/* The delays of each flow in each run. Zeroed, they can be loaded, any number of times. */
typedef struct run_histograms {
    ssk_bytes words;
    size_t capacity;
    size_t runs;
    size_t per_run; /* The network's histogram, and then perhaps each flow's. */
    size_t *starts; /* In the words, run by run. NULL if the runs have none. */
    /* A node's packets are those of its own flows. This leads from a node to the histogram of one,
     * and from each histogram to the next, until 0. The nodes follow the histograms. */
    size_t *next;
} run_histograms;

ssk_status histograms_load(run_store *store, const campaign_variant *variant, run_histograms *all,
                           ssk_error *error);
/* Sets the percentiles among the figures of a row, which counts the flows and then the nodes. */
ssk_status percentiles_of_row(const run_histograms *all, size_t row, estimate *figures,
                              ssk_error *error);
void histograms_free(run_histograms *all);

/* The next two take the variant's first so many runs, and the store's topology must be its own. */

/* What each link sent in each mode. It replaces the list's items. They are sorted, and all their
 * nodes are in the topology. */
ssk_status link_totals_read(run_store *store, const campaign_variant *variant, size_t runs,
                            link_list *totals, ssk_error *error);

/* Visits each row in turn: the flows, and then the nodes. */
typedef ssk_status row_visitor(void *context, size_t row, run_set runs, ssk_error *error);
ssk_status rows_visit(run_store *store, const campaign_variant *variant, size_t runs,
                      row_visitor *visit, void *context, ssk_error *error);

#endif
