/* The counters of the network, of each flow and of each node, in the order of the results' rows.
 * Each row takes its place in memory when it first counts something, so a large network's idle
 * nodes cost only their index. */
#ifndef SSK_LEDGER_ROWS_H
#define SSK_LEDGER_ROWS_H

#include "ledger/busy_periods.h"
#include "ledger/counts.h"

#include <ssk/models/energy_meter.h>

typedef struct ssk_ledger_row {
    ssk_row_counts counts;
    ssk_energy_meter meter; /* Of a node. */
    ssk_busy_periods queue; /* Of a node. */
} ssk_ledger_row;

typedef struct ssk_ledger_rows {
    const ssk_network *network;
    uint32_t *places; /* Of each row. Place 0 stays empty, and stands for all that are unused. */
    ssk_ledger_row *items;
    uint32_t used;
} ssk_ledger_rows;

#define SSK_NETWORK_ROW 0

static inline size_t ssk_row_of_flow(size_t flow)
{
    return 1 + flow;
}

static inline size_t ssk_row_of_node(const ssk_ledger_rows *rows, size_t node)
{
    return 1 + rows->network->flow_count + node;
}

/* Free them even if this fails. */
ssk_status ssk_ledger_rows_init(ssk_ledger_rows *rows, const ssk_network *network,
                                ssk_error *error);
void ssk_ledger_rows_free(ssk_ledger_rows *rows);

static inline ssk_ledger_row *ssk_ledger_rows_use(ssk_ledger_rows *rows, size_t row)
{
    if (rows->places[row] == 0) {
        rows->places[row] = ++rows->used;
    }
    return &rows->items[rows->places[row]];
}

static inline const ssk_ledger_row *ssk_ledger_rows_read(const ssk_ledger_rows *rows, size_t row)
{
    return &rows->items[rows->places[row]];
}

/* Once, at the end. Adds the flows up for their senders and the network, and gives all rows'
 * figures. Fails if a flow's packets do not add up. Only the network keeps its histogram of delays.
 */
ssk_status ssk_ledger_rows_report(ssk_ledger_rows *rows, const ssk_plan *plan, ssk_results *results,
                                  ssk_error *error);

/* clumps.c. Sets packet_clump, frame_clump and retry_wait_s in all rows, from their other figures
 * and the links. A packet_clump that a queue has set may only grow. */
void ssk_report_clumps(const ssk_plan *plan, ssk_results *results);

#endif
