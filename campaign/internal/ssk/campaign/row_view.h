/* All that the store knows of one row of a finished campaign's table, for pictures of it. */
#ifndef SSK_CAMPAIGN_ROW_VIEW_H
#define SSK_CAMPAIGN_ROW_VIEW_H

#include <ssk/campaign/record.h>
#include <ssk/core/arena.h>
#include <ssk/models/network.h>

/* The nodes and flows that the rows of a run's results stand for. */
typedef struct stored_topology {
    ssk_node *nodes;
    size_t node_count;
    size_t (*flows)[2]; /* From and to, which may be SSK_EVERYONE. */
    size_t flow_count;
    ssk_arena arena;
} stored_topology;

/* Zeroed, it is empty. */
typedef struct link_list {
    ssk_link_use *items;
    size_t count;
} link_list;

/* Zeroed but for its record, it can be loaded, any number of times. */
typedef struct row_view {
    const campaign_record *record;
    const campaign_variant *variant;
    stored_topology topology; /* It lasts until the store reads another. */
    /* These two are of the first run alone, where each run has a layout of its own. */
    link_list links;
    float *packets_lost; /* For each node, the share of its own packets, or NaN if it has none. */
    size_t node_capacity;
    /* The sum over so many runs, with the frames of the first. Release 0.1 stored none. */
    ssk_run_profile profile;
    size_t profiled_runs;
} row_view;

/* Sets the variant, and loads only its profile. */
ssk_status row_view_load_profile(row_view *view, const campaign_variant *variant, ssk_error *error);
ssk_status row_view_load(row_view *view, const campaign_variant *variant, ssk_error *error);
void row_view_free(row_view *view);

#endif
