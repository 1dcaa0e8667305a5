/* The percentiles of the delays of all a variant's runs together, with their intervals. */
#include "pooling/pooling.h"

#include <ssk/core/array.h>
#include <ssk/core/histogram.h>

#include <stdlib.h>

void histograms_free(run_histograms *all)
{
    free(all->words.data);
    free(all->starts);
    free(all->next);
    *all = (run_histograms){0};
}

/* Each run's first so many. Releases 0.1 and 0.2 stored none. */
static ssk_status read_histograms(run_store *store, const campaign_variant *variant, size_t per_run,
                                  run_histograms *all, ssk_error *error)
{
    *all = (run_histograms){.runs = variant->replications, .per_run = per_run};
    for (size_t run = 0, start = 0, room = 0; run < all->runs; run++) {
        SSK_TRY(store_read_blob(store, variant->key, run, "delays", &all->words, &all->capacity,
                                error));
        if (all->words.size == 0) {
            return SSK_OK;
        }
        SSK_TRY(SSK_RESERVE(all->starts, room, all->runs * per_run, error));
        const uint32_t *words = (const uint32_t *)all->words.data;
        for (size_t i = 0; i < per_run; i++) {
            const size_t length =
                ssk_packed_histogram_words(words + start, all->words.size / sizeof *words - start);
            if (length == 0) {
                return SSK_FAIL(error, SSK_FAILED, "a stored run has delays that no run can have");
            }
            all->starts[run * per_run + i] = start;
            start += length;
        }
        all->words.size = start * sizeof *words;
    }
    return SSK_OK;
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
    const run_histograms *all = chosen->all;
    return (const uint32_t *)all->words.data + all->starts[run * all->per_run + index];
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
 * so many count as make it `tail`. `runs` is room for each run's share. */
static estimate share_beyond(const selection *chosen, double tail, double percentile_ns,
                             double count, ssk_quotient *runs)
{
    ssk_histogram_split total = {0};
    for (size_t run = 0; run < chosen->all->runs; run++) {
        split_run(chosen, run, percentile_ns, &total);
    }
    const double counted_ties = (tail * count - total.above) / total.at;
    for (size_t run = 0; run < chosen->all->runs; run++) {
        ssk_histogram_split split = {0};
        split_run(chosen, run, percentile_ns, &split);
        runs[run] = (ssk_quotient){split.above + counted_ties * split.at,
                                   split.below + split.at + split.above};
    }
    return share_estimate(runs, chosen->all->runs, (ssk_quotient){tail * count, count});
}

/* Woodruff's interval (JASA 47, 1952): if the share beyond the quantile at q is known to within d,
 * the ends are the quantiles at q - d and q + d. Runs that missed the long delays show too little
 * spread, so d is the larger side of that share's interval.
 *
 * All of n independent delays lie under that quantile with the probability q^n. Where that is over
 * 2.5 %, the longest of them is no upper end, and there is no interval. */
static estimate percentile_of(const selection *chosen, const ssk_histogram *pooled, double tail,
                              ssk_quotient *runs)
{
    const double count = (double)pooled->count;
    const double value_ns = ssk_histogram_quantile(pooled, 1 - tail);
    const double doubt =
        pow(1 - tail, count) > 0.025
            ? NAN
            : estimate_larger_side(share_beyond(chosen, tail, value_ns, count, runs));
    if (isnan(doubt)) {
        return (estimate){value_ns / 1e9, NAN, NAN};
    }
    const double low_ns = ssk_histogram_quantile(pooled, fmax(1 - tail - doubt, 0));
    const double high_ns = ssk_histogram_quantile(pooled, fmin(1 - tail + doubt, 1));
    return (estimate){value_ns / 1e9, (value_ns - low_ns) / 1e9, (high_ns - value_ns) / 1e9};
}

static ssk_status set_percentiles(const selection *chosen, estimate *figures, ssk_error *error)
{
    ssk_histogram pooled = {0};
    ssk_quotient *runs = calloc(chosen->all->runs, sizeof *runs);
    ssk_status status = runs ? SSK_OK : SSK_FAIL_MEMORY(error);
    for (size_t run = 0; run < chosen->all->runs && status == SSK_OK; run++) {
        status = merge_run(chosen, run, &pooled, error);
    }
    for (size_t i = 0; i < SSK_FIGURE_COUNT && status == SSK_OK; i++) {
        if (ssk_metrics[i].pooling == SSK_POOL_PERCENTILE) {
            figures[i] = percentile_of(chosen, &pooled, ssk_metrics[i].tail, runs);
        }
    }
    ssk_histogram_free(&pooled);
    free(runs);
    return status;
}

ssk_status percentiles_of_network(run_store *store, campaign_variant *variant, ssk_error *error)
{
    if (variant->replications == 1) {
        return SSK_OK;
    }
    run_histograms all;
    ssk_status status = read_histograms(store, variant, 1, &all, error);
    variant->has_pooled_delays = all.starts != NULL;
    if (status == SSK_OK && variant->has_pooled_delays) {
        status = set_percentiles(&(selection){&all, 0, NULL}, variant->figures, error);
    }
    histograms_free(&all);
    return status;
}

/* Flow i has the histogram i + 1. */
ssk_status histograms_load(run_store *store, const campaign_variant *variant, run_histograms *all,
                           ssk_error *error)
{
    const stored_topology *topology = &store->topology;
    histograms_free(all);
    if (!variant->has_pooled_delays) {
        return SSK_OK;
    }
    SSK_TRY(read_histograms(store, variant, 1 + topology->flow_count, all, error));
    all->next = calloc(all->per_run + topology->node_count, sizeof *all->next);
    for (size_t flow = 0; all->next && flow < topology->flow_count; flow++) {
        size_t *first = &all->next[all->per_run + topology->flows[flow][0]];
        all->next[1 + flow] = *first;
        *first = 1 + flow;
    }
    return all->next ? SSK_OK : SSK_FAIL_MEMORY(error);
}

ssk_status percentiles_of_row(const run_histograms *all, size_t row, estimate *figures,
                              ssk_error *error)
{
    if (!all->starts) {
        return SSK_OK;
    }
    const selection chosen = 1 + row < all->per_run
                                 ? (selection){all, 1 + row, NULL}
                                 : (selection){all, all->next[1 + row], all->next};
    /* A node without a flow has no delays. */
    return chosen.first == 0 ? SSK_OK : set_percentiles(&chosen, figures, error);
}
