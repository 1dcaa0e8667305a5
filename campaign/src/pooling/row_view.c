#include "pooling/pooling.h"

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

ssk_status row_view_load_profile(row_view *view, const campaign_variant *variant, ssk_error *error)
{
    view->variant = variant;
    view->profiled_runs = 0;
    view->profile = (ssk_run_profile){0};
    ssk_bytes bytes = {0};
    ssk_status status = SSK_OK;
    const size_t runs = SSK_MIN(variant->replications, PROFILED_RUNS);
    for (size_t run = 0, capacity = 0; run < runs && status == SSK_OK; run++) {
        bytes.size = 0;
        status = store_read_blob(view->record->store, variant->key, run, "profile", &bytes,
                                 &capacity, error);
        ssk_run_profile profile = {0};
        if (bytes.size == sizeof profile || bytes.size == FRAMELESS_PROFILE_SIZE) {
            memcpy(view->profiled_runs++ == 0 ? &view->profile : &profile, bytes.data, bytes.size);
            add_profile(&view->profile, &profile);
        }
    }
    free(bytes.data);
    return status;
}

static ssk_status keep_node(void *context, size_t row, run_set runs, ssk_error *error)
{
    (void)error;
    row_view *view = context;
    if (row >= view->topology.flow_count) {
        const ssk_quotient delivered = runs_sum(runs, SSK_DELIVERY_RATIO);
        view->packets_lost[row - view->topology.flow_count] =
            delivered.whole > 0 ? (float)(1 - delivered.part / delivered.whole) : NAN;
    }
    return SSK_OK;
}

static ssk_status load(row_view *view, const campaign_variant *variant, ssk_error *error)
{
    run_store *store = view->record->store;
    SSK_TRY(row_view_load_profile(view, variant, error));
    SSK_TRY(store_read_topology(store, variant->topology, error));
    view->topology = store->topology;
    /* Other runs put the nodes elsewhere, so their losses do not belong on the first one's map. */
    const size_t runs = variant->redraws_layout ? 1 : variant->replications;
    SSK_TRY(link_totals_read(store, variant, runs, &view->links, error));
    SSK_TRY(SSK_RESERVE(view->packets_lost, view->node_capacity, view->topology.node_count, error));
    return rows_visit(store, variant, runs, keep_node, view, error);
}

ssk_status row_view_load(row_view *view, const campaign_variant *variant, ssk_error *error)
{
    sql_database *database = &view->record->store->database;
    SSK_TRY(database_begin(database, false, error));
    return database_end(database, load(view, variant, error), error);
}

void row_view_free(row_view *view)
{
    free(view->links.items);
    free(view->packets_lost);
}
