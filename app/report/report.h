/* report.html: one page that needs nothing else. Its script only adds conveniences. */
#ifndef APP_REPORT_H
#define APP_REPORT_H

#include "output/chart.h"

#include <ssk/campaign/findings.h>
#include <ssk/campaign/row_view.h>

ssk_status report_write(const ssk_findings *findings, FILE *stream, ssk_error *error);

/* One of the charts of the summary, into a zeroed chart. The first is that of --plot. */
ssk_status report_chart(const ssk_findings *findings, size_t index, line_chart *chart,
                        ssk_error *error);

/* row_details.c. As many rows as fit in so many bytes, the featured one first. */
ssk_status row_details_write(const campaign_record *record, size_t budget, FILE *stream,
                             ssk_error *error);
/* The breakdowns of all rows side by side, where those are few. */
ssk_status row_comparison_write(const campaign_record *record, FILE *stream, ssk_error *error);

/* methods_text.c */
/* "pilots and SNR". */
void axes_write(const campaign_record *record, FILE *stream);
void methods_write(const campaign_record *record, FILE *stream);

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
    phrase label;
    phrase total; /* Empty where there is nothing to split. */
    double shares[MOST_PARTS];
} breakdown_bar;

/* It needs only the profile to be loaded. */
breakdown_bar breakdown_bar_of(const row_view *view, size_t kind);
/* Of up to MOST_LABELS bars. */
void breakdown_draw(FILE *stream, size_t kind, const breakdown_bar *bars, size_t count);

#endif
