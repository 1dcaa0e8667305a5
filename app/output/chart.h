/* A picture of a table's rows, for gnuplot or for the report. */
#ifndef APP_CHART_H
#define APP_CHART_H

#include "output/cells.h"
#include "output/text.h"

#include <ssk/core/error.h>

#define MAX_SERIES 40
#define CHART_COLOURS 8

/* Told apart by most people with colour blindness too. */
extern const char *const chart_colours[CHART_COLOURS];

typedef struct chart_point {
    double x;
    double y;
    double low; /* NaN without an interval. */
    double high;
    bool marked;
} chart_point;

typedef struct chart_series {
    const char *label;
    size_t first_row;
    size_t colour; /* Follows the last key that varies, */
    size_t dashes; /* and this the others. */
    chart_point *points;
    size_t count;
    chart_point *curve; /* Drawn as the line in place of the points; may be NULL. */
    size_t curve_count;
} chart_series;

typedef struct line_chart {
    const char *title;
    const char *x_label;
    const char *y_label;
    shown_unit y_unit; /* That of the points, which its factor is already in. */
    bool x_log;
    bool y_log;
    bool markers;
    bool joined;             /* Lines join the points. */
    double y_floor;          /* On a log axis: nothing below this is shown. */
    const char **categories; /* If not NULL, x counts these. */
    size_t category_count;
    chart_series series[MAX_SERIES];
    size_t count;
    size_t left_out;
    ssk_arena arena;
} line_chart;

/* The names of the columns to draw. Rows that differ in any other key make a series of their own.
 */
typedef struct chart_columns {
    const char *x; /* NULL: the last key that varies, numbers before words. */
    const char *y;
    const char *low; /* NULL: from y's interval, if it has one. */
    const char *high;
    const char *mark; /* May be NULL. Rows where it is 1 stand out. */
} chart_columns;

/* For a zeroed chart, which must be freed even if this fails. It refers to the table's text. */
ssk_status chart_from_table(line_chart *chart, const ssk_table *rows, chart_columns names,
                            ssk_error *error);
void chart_free(line_chart *chart);

typedef struct chart_range {
    double low;
    double high;
} chart_range;

/* Of all that can be drawn. */
chart_range chart_extent(const line_chart *chart, bool vertical);

#define MOST_LABELS 64
#define LONGEST_LABEL 120
/* Besides its letters, a label may have two ellipses of three bytes each. */
#define LABEL_SIZE (LONGEST_LABEL + 8)

typedef struct label_set {
    char texts[MOST_LABELS][LABEL_SIZE];
    size_t widest; /* In bytes, where an ellipsis counts as one. */
} label_set;

/* Each of up to MOST_LABELS names gets a label of at most `width` bytes, from 6 to LONGEST_LABEL.
 * Names that differ get labels that differ: "temperature-sensor-12" may become "temper…or-12". */
void labels_shorten(label_set *labels, const char *const *names, size_t count, size_t width);
void labels_of_series(label_set *labels, const line_chart *chart, size_t width);

/* Writes one name as HTML. A long one loses its middle, since a group's names differ at the end. */
void html_label(FILE *stream, const char *name, size_t width);

#endif
