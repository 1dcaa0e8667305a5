/* All that the report shows of one row of the table, and the pictures that are made of it. */
#ifndef APP_REPORT_ROW_VIEW_H
#define APP_REPORT_ROW_VIEW_H

#include "studies/findings.h"

/* Zeroed, it can be loaded, any number of times. */
typedef struct row_view {
    const campaign_record *record;
    const campaign_variant *variant;
    stored_topology topology;
    const char *topology_key;
    /* These two are of the first run alone, where each run has a layout of its own. */
    link_list links;
    float *packets_lost; /* For each node, the share of its own packets, or NaN if it has none. */
    size_t node_capacity;
    /* The sum over so many runs, with the frames of the first. Release 0.1 stored none. */
    ssk_run_profile profile;
    size_t profiled_runs;
} row_view;

/* Sets the variant, and loads only its profile. */
ssk_status row_view_load_profile(row_view *view, run_store *store, const campaign_variant *variant,
                                 ssk_error *error);
ssk_status row_view_load(row_view *view, run_store *store, const campaign_variant *variant,
                         ssk_error *error);
void row_view_free(row_view *view);

/* network_map.c. The bytes are an estimate, for a topology of this size. */
size_t network_map_bytes(const row_view *view);
void network_map_draw(FILE *stream, const row_view *view);
void modes_table_write(FILE *stream, const row_view *view);

/* map_names.c. `places` and `middle` are in pixels. */
#define MAX_NAMED_NODES 40
void map_names_draw(FILE *stream, const stored_topology *topology, const ssk_point *places,
                    ssk_point middle);

/* run_charts.c. A profile comes from the store as bytes, and is drawn only if it is sound. */
bool profile_is_sound(const ssk_run_profile *profile, size_t nodes);
void goodput_chart_draw(FILE *stream, const row_view *view);
void delay_chart_draw(FILE *stream, const row_view *view);

/* timeline.c */
void timeline_draw(FILE *stream, const row_view *view, size_t most_frames);

/* breakdown.c. What became of packets and frames, and where airtime and energy went. */
#define BREAKDOWNS 4
#define MOST_PARTS 5

typedef struct breakdown_bar {
    char label[PHRASE_SIZE];
    char total[PHRASE_SIZE]; /* Empty where there is nothing to split. */
    double shares[MOST_PARTS];
} breakdown_bar;

/* It needs only the profile to be loaded. */
breakdown_bar breakdown_bar_of(const row_view *view, size_t kind);
/* Of up to MOST_LABELS bars. */
void breakdown_draw(FILE *stream, size_t kind, const breakdown_bar *bars, size_t count);

#endif
