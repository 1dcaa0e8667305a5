/* What each link sent in each mode, over all runs of a variant. */
#ifndef APP_LINK_TOTALS_H
#define APP_LINK_TOTALS_H

#include "studies/findings.h"

/* Replaces the list's items. They are sorted, and all their nodes are in the topology. */
ssk_status link_totals_read(run_store *store, const campaign_variant *variant,
                            const stored_topology *topology, link_list *totals, ssk_error *error);

/* Adds one row of modes.csv. */
void link_add_row(const campaign_record *record, const campaign_variant *variant,
                  const stored_topology *topology, const ssk_link_use *link, result_table *rows);

#endif
