#include "report/row_view.h"

#include "pooling/link_totals.h"
#include "pooling/row_pools.h"

#include <ssk/core/array.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void add_profile(ssk_run_profile *sum, const ssk_run_profile *more)
{
    for (size_t i = 0; i < SSK_PROFILE_PERIODS; i++) {
        sum->bits[i] += more->bits[i];
    }
    for (size_t i = 0; i < SSK_AIRTIME_USES; i++) {
        sum->airtime_s[i] += more->airtime_s[i];
    }
    for (size_t i = 0; i < SSK_PROFILE_DELAY_BINS; i++) {
        sum->delays[i] += more->delays[i];
    }
}

ssk_status row_view_load_profile(row_view *view, run_store *store, const campaign_variant *variant,
                                 ssk_error *error)
{
    view->variant = variant;
    view->profiled_runs = 0;
    view->profile = (ssk_run_profile){0};
    for (size_t run = 0; run < SSK_MIN(variant->replications, PROFILED_RUNS); run++) {
        ssk_run_profile profile;
        bool found = false;
        SSK_TRY(store_read_profile(store, variant->key, run, &profile, &found, error));
        if (found && view->profiled_runs++ == 0) {
            view->profile = profile;
        } else if (found) {
            add_profile(&view->profile, &profile);
        }
    }
    return SSK_OK;
}

static ssk_status keep_node(void *context, size_t row, const figure_pool *pools, ssk_error *error)
{
    (void)error;
    row_view *view = context;
    if (row >= view->topology.flow_count) {
        const ssk_quotient delivered = pools[SSK_DELIVERY_RATIO].sum;
        view->packets_lost[row - view->topology.flow_count] =
            delivered.whole > 0 ? (float)(1 - delivered.part / delivered.whole) : NAN;
    }
    return SSK_OK;
}

ssk_status row_view_load(row_view *view, run_store *store, const campaign_variant *variant,
                         ssk_error *error)
{
    SSK_TRY(row_view_load_profile(view, store, variant, error));
    if (!view->topology_key || strcmp(view->topology_key, variant->topology) != 0) {
        SSK_TRY(store_read_topology(store, variant->topology, &view->topology, error));
        view->topology_key = variant->topology;
    }
    if (view->profiled_runs > 0 && !profile_is_sound(&view->profile, view->topology.node_count)) {
        return SSK_FAIL(error, SSK_FAILED, "a stored run has a profile that no run can have");
    }
    /* Other runs put the nodes elsewhere, so their losses do not belong on the first one's map. */
    campaign_variant mapped = *variant;
    mapped.replications = variant->redraws_layout ? 1 : variant->replications;
    SSK_TRY(link_totals_read(store, &mapped, &view->topology, &view->links, error));
    SSK_TRY(SSK_RESERVE(view->packets_lost, view->node_capacity, view->topology.node_count, error));
    return row_pools_visit(store, &mapped, &view->topology, keep_node, view, error);
}

void row_view_free(row_view *view)
{
    ssk_arena_free(&view->topology.arena);
    free(view->links.items);
    free(view->packets_lost);
}
