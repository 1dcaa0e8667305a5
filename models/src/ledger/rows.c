#include "ledger/rows.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/* From so many nodes on, it pays to give freed memory back to the system. */
#define LARGE_NETWORK 50000

ssk_status ssk_ledger_rows_init(ssk_ledger_rows *rows, const ssk_network *network, ssk_error *error)
{
    const size_t count = 1 + network->flow_count + network->node_count;
    *rows = (ssk_ledger_rows){.network = network,
                              .places = calloc(count, sizeof *rows->places),
                              .items = calloc(1 + count, sizeof *rows->items)};
    return rows->places && rows->items ? SSK_OK : SSK_FAIL_MEMORY(error);
}

void ssk_ledger_rows_free(ssk_ledger_rows *rows)
{
    for (size_t place = 1; place <= rows->used; place++) {
        ssk_histogram_free(&rows->items[place].counts.packets.delays);
    }
    free(rows->places);
    free(rows->items);
}

static ssk_status check_fates(const ssk_ledger_rows *rows, size_t flow, ssk_error *error)
{
    const double *totals = ssk_ledger_rows_read(rows, ssk_row_of_flow(flow))->counts.packets.totals;
    double fates = 0;
    for (size_t fate = SSK_DELIVERED; fate <= SSK_IN_FLIGHT; fate++) {
        fates += totals[fate];
    }
    if (fates != totals[SSK_OFFERED]) {
        return SSK_FAIL(
            error, SSK_FAILED, "\"%s\" offered %.0f packets, but %.0f are accounted for",
            rows->network->nodes[rows->network->flows[flow].from].name, totals[SSK_OFFERED], fates);
    }
    return SSK_OK;
}

/* An idle flow counts only in its sender's fairness, which needs a flow that is not idle. */
static ssk_status add_up(ssk_ledger_rows *rows, ssk_error *error)
{
    const ssk_network *network = rows->network;
    ssk_row_counts *all = &ssk_ledger_rows_use(rows, SSK_NETWORK_ROW)->counts;
    for (size_t flow = 0; flow < network->flow_count; flow++) {
        if (rows->places[ssk_row_of_flow(flow)] != 0) {
            SSK_TRY(check_fates(rows, flow, error));
            ssk_ledger_rows_use(rows, ssk_row_of_node(rows, network->flows[flow].from));
        }
    }
    for (size_t flow = 0; flow < network->flow_count; flow++) {
        const ssk_packet_counts *packets =
            &ssk_ledger_rows_read(rows, ssk_row_of_flow(flow))->counts.packets;
        const size_t sender = ssk_row_of_node(rows, network->flows[flow].from);
        SSK_TRY(ssk_packet_counts_add(&all->packets, packets, error));
        if (rows->places[sender] != 0) {
            SSK_TRY(ssk_packet_counts_add(&ssk_ledger_rows_use(rows, sender)->counts.packets,
                                          packets, error));
        }
    }
    for (size_t node = 0; node < network->node_count; node++) {
        ssk_frame_counts_add(&all->sent,
                             &ssk_ledger_rows_read(rows, ssk_row_of_node(rows, node))->counts.sent);
    }
    return SSK_OK;
}

/* For the rows up to the last flow's. Returns NULL without memory. */
static uint32_t *pack_delays(const ssk_ledger_rows *rows, size_t *word_count)
{
    const size_t last = rows->network->flow_count;
    *word_count = 0;
    for (size_t row = SSK_NETWORK_ROW; row <= last; row++) {
        *word_count +=
            ssk_histogram_packed_words(&ssk_ledger_rows_read(rows, row)->counts.packets.delays);
    }
    uint32_t *words = malloc(*word_count * sizeof *words);
    uint32_t *next = words;
    for (size_t row = SSK_NETWORK_ROW; words && row <= last; row++) {
        ssk_histogram_pack(&ssk_ledger_rows_read(rows, row)->counts.packets.delays, next);
        next += 1 + next[0];
    }
    return words;
}

/* The histograms lie scattered among the radios, which the engine may have freed by now. Without
 * both, the heap can shrink before the results take their memory. */
static void reduce_delays(ssk_ledger_rows *rows)
{
    for (size_t place = 0; place <= rows->used; place++) {
        ssk_packet_counts *packets = &rows->items[place].counts.packets;
        packets->delay_p95_ns = ssk_histogram_quantile(&packets->delays, 0.95);
        if (place != rows->places[SSK_NETWORK_ROW]) {
            ssk_histogram_free(&packets->delays);
        }
    }
#ifdef __GLIBC__
    if (rows->network->node_count >= LARGE_NETWORK) {
        malloc_trim(0);
    }
#endif
}

static void report_consumption(const ssk_ledger_rows *rows, const ssk_plan *plan,
                               ssk_results *results)
{
    ssk_consumption all = {0};
    for (size_t node = 0; node < results->node_count; node++) {
        const size_t row = ssk_row_of_node(rows, node);
        const ssk_consumption used =
            ssk_energy_meter_read(&ssk_ledger_rows_read(rows, row)->meter, plan, node);
        ssk_consumption_report(&used, &results->rows[row]);
        all.total_j += used.total_j;
        all.amplifier_j += used.amplifier_j;
        all.tx_chains_j += used.tx_chains_j;
        all.listening_j += used.listening_j;
    }
    ssk_consumption_report(&all, &results->rows[SSK_NETWORK_ROW]);
}

static void report_queues(const ssk_ledger_rows *rows, ssk_results *results)
{
    const ssk_network *network = rows->network;
    ssk_figures *all = &results->rows[SSK_NETWORK_ROW];
    for (size_t node = 0; node < results->node_count; node++) {
        const size_t row = ssk_row_of_node(rows, node);
        const ssk_busy_periods *queue = &ssk_ledger_rows_read(rows, row)->queue;
        ssk_figures *own = &results->rows[row];
        own->busy_period_s = ssk_busy_periods_mean_s(queue, network->duration_ns);
        own->packet_clump = ssk_busy_periods_overflow(queue, network->mac.queue);
        all->busy_period_s = SSK_MAX(all->busy_period_s, own->busy_period_s);
        all->packet_clump = SSK_MAX(all->packet_clump, own->packet_clump);
    }
    for (size_t flow = 0; flow < results->flow_count; flow++) {
        results->rows[ssk_row_of_flow(flow)].packet_clump =
            results->rows[ssk_row_of_node(rows, network->flows[flow].from)].packet_clump;
    }
}

ssk_status ssk_ledger_rows_report(ssk_ledger_rows *rows, const ssk_plan *plan, ssk_results *results,
                                  ssk_error *error)
{
    const ssk_network *network = rows->network;
    SSK_TRY(add_up(rows, error));
    size_t delay_words = 0;
    uint32_t *delays = pack_delays(rows, &delay_words);
    reduce_delays(rows);
    const ssk_status status =
        delays ? ssk_results_init(results, network->flow_count, network->node_count, error)
               : SSK_FAIL_MEMORY(error);
    if (status != SSK_OK) {
        free(delays);
        return status;
    }
    results->delays = delays;
    results->delay_words = delay_words;
    const double seconds = ssk_ns_to_seconds(network->duration_ns - network->warmup_ns);
    for (size_t row = 0; row < ssk_results_rows(results); row++) {
        results->rows[row] = ssk_figures_of(&ssk_ledger_rows_read(rows, row)->counts, seconds);
    }
    report_consumption(rows, plan, results);
    report_queues(rows, results);
    return SSK_OK;
}
