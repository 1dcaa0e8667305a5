#include "pooling/percentiles.h"

#include "cli/console.h"

#include <ssk/core/array.h>
#include <ssk/core/histogram.h>

#include <stdlib.h>

#define TAIL 0.05
/* All of n independent delays lie under the percentile with the probability 0.95^n. With fewer than
 * this many, that is over 2.5 %, and the longest of them is no upper end. */
#define FEWEST_FOR_INTERVAL 72

/* Each run's histograms: the network's, and then perhaps each flow's. */
typedef struct run_histograms {
    delay_list list;
    size_t runs;
    size_t per_run;
    size_t *starts; /* In the list, run by run. NULL if the runs have none. */
} run_histograms;

static ssk_status read_histograms(run_store *store, const campaign_variant *variant, size_t per_run,
                                  run_histograms *all, ssk_error *error)
{
    *all = (run_histograms){.runs = variant->replications, .per_run = per_run};
    for (size_t run = 0; run < all->runs; run++) {
        SSK_TRY(console_check_interrupt(error));
        SSK_TRY(store_read_delays(store, variant->key, run, per_run, &all->list, error));
    }
    if (all->list.count == 0) {
        return SSK_OK;
    }
    all->starts = calloc(all->runs * per_run, sizeof *all->starts);
    if (!all->starts) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t i = 0, start = 0; i < all->runs * per_run; i++) {
        const size_t words =
            ssk_packed_histogram_words(all->list.words + start, all->list.count - start);
        if (words == 0) {
            return SSK_FAIL(error, SSK_FAILED, "a stored run has delays that no run can have");
        }
        all->starts[i] = start;
        start += words;
    }
    return SSK_OK;
}

static void free_histograms(run_histograms *all)
{
    free(all->list.words);
    free(all->starts);
}

/* Some of each run's histograms, which count together. `next` leads from one to another, until 0.
 */
typedef struct selection {
    const run_histograms *all;
    size_t first;
    const size_t *next; /* NULL: the first alone. */
} selection;

static const uint32_t *histogram_at(const selection *chosen, size_t run, size_t index)
{
    return chosen->all->list.words + chosen->all->starts[run * chosen->all->per_run + index];
}

static ssk_status merge_run(const selection *chosen, size_t run, ssk_histogram *pooled,
                            ssk_error *error)
{
    size_t index = chosen->first;
    do {
        SSK_TRY(ssk_histogram_merge_packed(pooled, histogram_at(chosen, run, index), error));
        index = chosen->next ? chosen->next[index] : 0;
    } while (index != 0);
    return SSK_OK;
}

static void split_run(const selection *chosen, size_t run, double delay_ns,
                      ssk_histogram_split *split)
{
    size_t index = chosen->first;
    do {
        ssk_packed_histogram_split(histogram_at(chosen, run, index), (uint64_t)delay_ns, split);
        index = chosen->next ? chosen->next[index] : 0;
    } while (index != 0);
}

/* The share of the packets that take longer than the percentile. Of those that take just as long,
 * so many count as make it 5 %. */
static estimate share_beyond(const selection *chosen, double percentile_ns, double count)
{
    ssk_histogram_split total = {0};
    for (size_t run = 0; run < chosen->all->runs; run++) {
        split_run(chosen, run, percentile_ns, &total);
    }
    const double counted_ties = (TAIL * count - total.above) / total.at;
    figure_pool tail = {.sum = {TAIL * count, count}};
    for (size_t run = 0; run < chosen->all->runs; run++) {
        ssk_histogram_split split = {0};
        split_run(chosen, run, percentile_ns, &split);
        pool_leave_out_quotient(&tail, (ssk_quotient){split.above + counted_ties * split.at,
                                                      split.below + split.at + split.above});
    }
    return pool_share(&tail);
}

/* Woodruff's interval (JASA 47, 1952): if the share beyond the percentile is known to within d, the
 * ends are the quantiles at 0.95 - d and 0.95 + d. Runs that missed the long delays show too little
 * spread, so d is the larger side of that share's interval. */
static estimate percentile_with_interval(const selection *chosen, const ssk_histogram *pooled)
{
    const double value_ns = ssk_histogram_quantile(pooled, 1 - TAIL);
    const double doubt =
        pooled->count < FEWEST_FOR_INTERVAL
            ? NAN
            : estimate_larger_side(share_beyond(chosen, value_ns, (double)pooled->count));
    if (isnan(doubt)) {
        return (estimate){value_ns / 1e9, NAN, NAN};
    }
    const double low_ns = ssk_histogram_quantile(pooled, fmax(1 - TAIL - doubt, 0));
    const double high_ns = ssk_histogram_quantile(pooled, fmin(1 - TAIL + doubt, 1));
    return (estimate){value_ns / 1e9, (value_ns - low_ns) / 1e9, (high_ns - value_ns) / 1e9};
}

static ssk_status pool_percentile(const selection *chosen, estimate *percentile, ssk_error *error)
{
    ssk_histogram pooled = {0};
    ssk_status status = console_check_interrupt(error);
    for (size_t run = 0; run < chosen->all->runs && status == SSK_OK; run++) {
        status = merge_run(chosen, run, &pooled, error);
    }
    if (status == SSK_OK) {
        *percentile = percentile_with_interval(chosen, &pooled);
    }
    ssk_histogram_free(&pooled);
    return status;
}

ssk_status percentile_of_network(run_store *store, campaign_variant *variant, ssk_error *error)
{
    if (variant->replications == 1 || !variant_has_row(variant)) {
        return SSK_OK;
    }
    run_histograms all;
    ssk_status status = read_histograms(store, variant, 1, &all, error);
    variant->has_pooled_delays = all.starts != NULL;
    if (status == SSK_OK && variant->has_pooled_delays) {
        status = pool_percentile(&(selection){&all, 0, NULL}, &variant->delay_p95, error);
    }
    free_histograms(&all);
    return status;
}

/* A node's packets are those of its own flows. Flow i has the histogram i + 1. */
static ssk_status pool_rows(const run_histograms *all, const stored_topology *topology,
                            estimate *percentiles, ssk_error *error)
{
    size_t *next = calloc(all->per_run + topology->node_count, sizeof *next);
    if (!next) {
        return SSK_FAIL_MEMORY(error);
    }
    size_t *first_of_node = next + all->per_run;
    ssk_status status = SSK_OK;
    for (size_t flow = 0; flow < topology->flow_count && status == SSK_OK; flow++) {
        const size_t sender = topology->flows[flow][0];
        next[1 + flow] = first_of_node[sender];
        first_of_node[sender] = 1 + flow;
        status = pool_percentile(&(selection){all, 1 + flow, NULL}, &percentiles[flow], error);
    }
    for (size_t node = 0; node < topology->node_count && status == SSK_OK; node++) {
        const size_t first = first_of_node[node];
        estimate *percentile = &percentiles[topology->flow_count + node];
        if (next[first] != 0) {
            status = pool_percentile(&(selection){all, first, next}, percentile, error);
        } else {
            *percentile = first != 0 ? percentiles[first - 1] : NO_ESTIMATE;
        }
    }
    free(next);
    return status;
}

ssk_status percentiles_of_rows(run_store *store, const campaign_variant *variant,
                               const stored_topology *topology, estimate **percentiles,
                               ssk_error *error)
{
    *percentiles = NULL;
    if (!variant->has_pooled_delays) {
        return SSK_OK;
    }
    run_histograms all;
    ssk_status status = read_histograms(store, variant, 1 + topology->flow_count, &all, error);
    if (status == SSK_OK && all.starts) {
        *percentiles = calloc(topology->flow_count + topology->node_count, sizeof **percentiles);
        status =
            *percentiles ? pool_rows(&all, topology, *percentiles, error) : SSK_FAIL_MEMORY(error);
    }
    free_histograms(&all);
    return status;
}
