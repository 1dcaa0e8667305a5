/* The figures of a variant's flows and nodes, pooled over its runs. */
#ifndef APP_ROW_POOLS_H
#define APP_ROW_POOLS_H

#include "store/store.h"

/* Gets each row in turn: the flows, and then the nodes. It has a pool for each figure. */
typedef ssk_status row_visitor(void *context, size_t row, const figure_pool *pools,
                               ssk_error *error);

ssk_status row_pools_visit(run_store *store, const campaign_variant *variant,
                           const stored_topology *topology, row_visitor *visit, void *context,
                           ssk_error *error);

#endif
