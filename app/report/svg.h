/* What the report's pictures share. Each is an SVG that stands alone, with its legend, and with its
 * data as CSV in its metadata. */
#ifndef APP_REPORT_SVG_H
#define APP_REPORT_SVG_H

#include "output/chart.h"

#define SVG_WIDTH 520
#define SVG_WIDE 1060
/* The mean width of a letter, in a wide font. */
#define SVG_LETTER 7.3
#define SVG_LINE 17
/* Of a name under the pointer, or in a table. */
#define MAX_HOVER_BYTES 64
#define SVG_GREY "#999999"

/* The four patterns of lines. */
const char *svg_dashes(size_t index);

/* A picture is: begin, its marks, begin_data, the lines of CSV, and end. */
void svg_begin(FILE *stream, const char *title, double width, double height);
void svg_begin_data(FILE *stream, const char *header);
/* The caption may be empty. */
void svg_end(FILE *stream, const char *caption);

/* `anchor` is start, middle or end. */
void svg_text(FILE *stream, double x, double y, const char *anchor, const char *text);

/* Entries that fill lines from the left. */
typedef struct svg_legend {
    FILE *stream; /* NULL only measures. */
    double width;
    double x;
    double y; /* Of the present line's text. */
} svg_legend;

/* A box of a colour, or with `dashes` a line. */
void svg_legend_add(svg_legend *legend, const char *colour, const char *dashes, const char *label);
void svg_legend_break(svg_legend *legend);

/* The least of 1, 2 and 5 times a power of ten that is not below `rough`. */
double svg_round_step(double rough);

/* line_chart.c. It shades x up to `warmup_x`, if that is above 0. */
void svg_line_chart(FILE *stream, const line_chart *chart, double warmup_x, const char *caption);

#endif
