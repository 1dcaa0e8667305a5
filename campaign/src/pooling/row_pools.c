#include "pooling/row_pools.h"

#include "cli/console.h"

#include <ssk/core/array.h>

#include <stdlib.h>
#include <string.h>

/* A large network is taken in parts, which bounds the memory. Each part visits the runs again. */
#define MOST_ROWS 131072

typedef struct pooling {
    run_store *store;
    const campaign_variant *variant;
    row_range range;
    figure_pool (*pools)[SSK_FIGURE_COUNT];
    ssk_figures *rows; /* Of one run. */
} pooling;

static ssk_status pass_over_runs(pooling *part,
                                 void (*take)(figure_pool *pool, const ssk_figures *run,
                                              ssk_figure figure),
                                 ssk_error *error)
{
    for (size_t run = 0; run < part->variant->replications; run++) {
        SSK_TRY(console_check_interrupt(error));
        SSK_TRY(store_read_details(part->store, part->variant->key, run, part->range, part->rows,
                                   error));
        for (size_t row = 0; row < part->range.count; row++) {
            for (size_t i = 0; i < SSK_FIGURE_COUNT; i++) {
                take(&part->pools[row][i], &part->rows[row], (ssk_figure)i);
            }
        }
    }
    return SSK_OK;
}

static ssk_status visit_parts(pooling *part, row_visitor *visit, void *context, ssk_error *error)
{
    row_range *range = &part->range;
    for (; range->first < range->total; range->first += range->count) {
        range->count = SSK_MIN(range->total - range->first, MOST_ROWS);
        memset(part->pools, 0, range->count * sizeof *part->pools);
        SSK_TRY(pass_over_runs(part, pool_add, error));
        if (part->variant->replications > 1) {
            SSK_TRY(pass_over_runs(part, pool_leave_out, error));
        }
        for (size_t row = 0; row < range->count; row++) {
            SSK_TRY(visit(context, range->first + row, part->pools[row], error));
        }
    }
    return SSK_OK;
}

ssk_status row_pools_visit(run_store *store, const campaign_variant *variant,
                           const stored_topology *topology, row_visitor *visit, void *context,
                           ssk_error *error)
{
    const size_t total = topology->flow_count + topology->node_count;
    pooling part = {store, variant, {.total = total}, NULL, NULL};
    part.pools = calloc(SSK_MIN(total, MOST_ROWS), sizeof *part.pools);
    part.rows = calloc(SSK_MIN(total, MOST_ROWS), sizeof *part.rows);
    const ssk_status status = part.pools && part.rows ? visit_parts(&part, visit, context, error)
                                                      : SSK_FAIL_MEMORY(error);
    free(part.pools);
    free(part.rows);
    return status;
}
