/* Charts for the report, which must not depend on gnuplot being installed. */
#include "report/svg.h"

#include <ssk/core/array.h>
#include <ssk/core/quantity.h>
#include <ssk/models/placement.h>

#include <math.h>
#include <string.h>

#define WIDTH SVG_WIDTH
#define HEIGHT 280 /* Without the legend. */
#define TITLE 26   /* The room for the y axis's title. */
#define DIGIT 8    /* The width of one. */
#define GAP 6      /* Between the y axis and its numbers. */
#define RIGHT 14
#define TOP 12
#define BOTTOM 46
#define MAX_LEGEND_BYTES 64
#define MAX_CATEGORY_BYTES 24
/* Categories whose names do not fit side by side are named at 45 degrees, if they have this room.
 */
#define SLANTED_ROOM 14
#define SIN_45 0.707

typedef struct svg_axis {
    double low;
    double high;
    double step;
    double base; /* Of a log axis, or 0. */
    double from; /* In pixels. */
    double to;
} svg_axis;

static svg_axis make_axis(chart_range range, bool logarithmic, double from, double to)
{
    svg_axis axis = {range.low, range.high, 1, 0, from, to};
    if (logarithmic) {
        axis.base = range.low >= 1 && range.high < 2000 * range.low ? 2 : 10;
        axis.low = log(range.low) / log(axis.base);
        axis.high = log(range.high) / log(axis.base);
    }
    const double span = axis.high - axis.low;
    const double margin =
        span > 1e-6 * fabs(axis.high) ? span / 20 : fmax(fabs(axis.high) / 10, axis.high == 0);
    axis.low -= margin;
    axis.high += margin;
    const double rough = (axis.high - axis.low) / 6;
    axis.step = logarithmic ? ceil(rough / 2) : svg_round_step(rough);
    return axis;
}

static double pixel(const svg_axis *axis, double value)
{
    const double place = axis->base > 0 ? log(value) / log(axis->base) : value;
    return axis->from + (axis->to - axis->from) *
                            fmax(0, fmin(1, (place - axis->low) / (axis->high - axis->low)));
}

static double value_at(const svg_axis *axis, double place)
{
    return axis->base > 0 ? pow(axis->base, place) : place;
}

static const char *tick_text(const svg_axis *axis, double value, char number[SSK_NUMBER_SIZE])
{
    return ssk_number_text(fabs(value) >= 1e3 && axis->step >= 1 ? round(value) : value, 6, number);
}

/* Leaves room for the title and the longest number of the y axis. */
static int left_margin(const svg_axis *y)
{
    size_t longest = 5;
    for (long i = lround(ceil(y->low / y->step)); (double)i * y->step <= y->high; i++) {
        char number[SSK_NUMBER_SIZE];
        const size_t length = strlen(tick_text(y, value_at(y, (double)i * y->step), number));
        longest = SSK_MAX(longest, length);
    }
    return TITLE + DIGIT * (int)longest + GAP;
}

/* What a chart's names and numbers leave for its curves. */
typedef struct chart_layout {
    svg_axis x;
    svg_axis y;
    label_set categories;
    bool slanted;
    double height; /* Without the legend. */
} chart_layout;

static void lay_out(const line_chart *chart, chart_layout *layout)
{
    chart_range heights = chart_extent(chart, true);
    heights.low = chart->markers ? heights.low : 0;
    layout->y = make_axis(heights, chart->y_log, HEIGHT - BOTTOM, TOP);
    layout->x =
        make_axis(chart_extent(chart, false), chart->x_log, left_margin(&layout->y), WIDTH - RIGHT);
    labels_shorten(&layout->categories, chart->categories, chart->category_count,
                   MAX_CATEGORY_BYTES);
    const double name_width = SVG_LETTER * (double)layout->categories.widest;
    layout->slanted = chart->categories && name_width > pixel(&layout->x, 1) - pixel(&layout->x, 0);
    layout->height = HEIGHT;
    if (layout->slanted) {
        layout->height += SIN_45 * name_width;
        layout->x.from += fmax(0, SIN_45 * name_width - pixel(&layout->x, 0));
    }
}

static void draw_upright_grid_line(FILE *stream, double x)
{
    fprintf(stream, "<path class=\"grid\" d=\"M%.0f %dV%d\"/>", x, TOP, HEIGHT - BOTTOM);
}

static void draw_categories(const line_chart *chart, const chart_layout *layout, FILE *stream)
{
    const double room = pixel(&layout->x, 1) - pixel(&layout->x, 0);
    const size_t step = layout->slanted ? (size_t)ceil(SLANTED_ROOM / room) : 1;
    for (size_t i = 0; i < chart->category_count; i += step) {
        const double x = pixel(&layout->x, (double)i);
        draw_upright_grid_line(stream, x);
        if (layout->slanted) {
            fprintf(stream, "<text transform=\"translate(%.0f %d) rotate(-45)\"", x + 4,
                    HEIGHT - BOTTOM + 12);
            html_element(stream, " text-anchor=\"end\">", layout->categories.texts[i], "</text>");
        } else {
            svg_text(stream, x, HEIGHT - BOTTOM + 17, "middle", layout->categories.texts[i]);
        }
    }
}

static void draw_ticks(const chart_layout *layout, const svg_axis *along, FILE *stream)
{
    for (long i = lround(ceil(along->low / along->step)); (double)i * along->step <= along->high;
         i++) {
        const double value = value_at(along, (double)i * along->step);
        const double at = pixel(along, value);
        char number[SSK_NUMBER_SIZE];
        const char *text = tick_text(along, value, number);
        if (along == &layout->y) {
            fprintf(stream, "<path class=\"grid\" d=\"M%.0f %.0fH%d\"/>", layout->x.from, at,
                    WIDTH - RIGHT);
            svg_text(stream, layout->x.from - GAP, at + 4, "end", text);
        } else {
            draw_upright_grid_line(stream, at);
            svg_text(stream, at, HEIGHT - BOTTOM + 17, "middle", text);
        }
    }
}

static void write_x(const line_chart *chart, double x, void (*write)(FILE *, const char *),
                    FILE *stream)
{
    char number[SSK_NUMBER_SIZE];
    write(stream, chart->categories ? chart->categories[(size_t)x] : ssk_number_text(x, 6, number));
}

static void draw_marker(const line_chart *chart, const chart_series *line, const chart_point *point,
                        ssk_point at, FILE *stream)
{
    char value[ROUNDED_SIZE];
    shown_unit unit = chart->y_unit;
    unit.factor = 1;
    fprintf(stream, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%d\"", at.x, at.y, point->marked ? 6 : 3);
    if (point->marked) {
        fprintf(stream, " fill=\"%s\"", chart_colours[line->colour % CHART_COLOURS]);
    }
    fputs("><title>", stream);
    html_label(stream, line->label, LONGEST_LABEL);
    fputs(*line->label ? "\n" : "", stream);
    html_element(stream, "", chart->x_label, " ");
    write_x(chart, point->x, html_text, stream);
    fprintf(
        stream, ": %s</title></circle>\n",
        rounded_interval(point->y, point->y - point->low, point->high - point->y, &unit, value));
}

static void draw_series(const line_chart *chart, const chart_series *line, const svg_axis *x,
                        const svg_axis *y, FILE *stream)
{
    /* Series at the same category stand side by side. */
    const double shift = chart->categories
                             ? 7 * ((double)(line - chart->series) - (double)(chart->count - 1) / 2)
                             : 0;
    fprintf(stream,
            "<g stroke=\"%s\" fill=\"white\" stroke-width=\"1.6\"><path fill=\"none\" "
            "stroke-dasharray=\"%s\" d=\"",
            chart_colours[line->colour % CHART_COLOURS], svg_dashes(line->dashes));
    for (size_t i = 0; chart->joined && i < line->count; i++) {
        fprintf(stream, "%c%.0f %.1f", i ? 'L' : 'M', pixel(x, line->points[i].x),
                pixel(y, line->points[i].y));
    }
    /* Without markers, the page's script finds the value under the pointer from these. */
    fprintf(stream, "\"%s/>\n", chart->markers ? "" : " class=\"curve\"");
    for (size_t i = 0; chart->markers && i < line->count; i++) {
        const chart_point *point = &line->points[i];
        const ssk_point at = {pixel(x, point->x) + shift, pixel(y, point->y), 0};
        if (!isnan(point->low)) {
            fprintf(stream, "<path d=\"M%.1f %.1fh6m-3 0V%.1fm-3 0h6\"/>", at.x - 3,
                    pixel(y, point->low), pixel(y, point->high));
        }
        draw_marker(chart, line, point, at, stream);
    }
    fputs("</g>\n", stream);
}

/* Returns the picture's height. */
static double draw_legend(const line_chart *chart, double top, FILE *stream)
{
    svg_legend legend = {stream, WIDTH, 0, top + 12};
    if (chart->count < 2) {
        return top;
    }
    label_set labels;
    labels_of_series(&labels, chart, MAX_LEGEND_BYTES);
    for (size_t i = 0; i < chart->count; i++) {
        svg_legend_add(&legend, chart_colours[chart->series[i].colour % CHART_COLOURS],
                       svg_dashes(chart->series[i].dashes), labels.texts[i]);
    }
    return legend.y + 6;
}

static void write_data(const line_chart *chart, FILE *stream)
{
    svg_begin_data(stream, chart->markers ? "Series," : "");
    html_csv_text(stream, chart->x_label);
    fputc(',', stream);
    html_csv_text(stream, chart->y_label);
    fputs(chart->markers ? ",Lower end of the 95 % interval,Upper end\n" : "\n", stream);
    for (const chart_series *line = chart->series; line < chart->series + chart->count; line++) {
        for (const chart_point *point = line->points; point < line->points + line->count; point++) {
            if (!chart->markers) {
                fprintf(stream, "%.4g,%.4g\n", point->x, point->y);
                continue;
            }
            html_csv_text(stream, line->label);
            fputc(',', stream);
            if (chart->categories) {
                write_x(chart, point->x, html_csv_text, stream);
            } else {
                fprintf(stream, "%.10g", point->x);
            }
            if (isnan(point->low)) {
                fprintf(stream, ",%.7g,,\n", point->y);
            } else {
                fprintf(stream, ",%.7g,%.7g,%.7g\n", point->y, point->low, point->high);
            }
        }
    }
}

void svg_line_chart(FILE *stream, const line_chart *chart, double warmup_x, const char *caption)
{
    chart_layout layout;
    lay_out(chart, &layout);
    const svg_axis *x = &layout.x;
    svg_begin(stream, chart->y_label, WIDTH, draw_legend(chart, layout.height, NULL));
    if (warmup_x > 0) {
        fprintf(stream, "<path fill=\"#e8e8e8\" d=\"M%.0f %dH%.0fV%dH%.0fz\"/>", pixel(x, 0), TOP,
                pixel(x, warmup_x), HEIGHT - BOTTOM, pixel(x, 0));
        svg_text(stream, pixel(x, 0) + 3, HEIGHT - BOTTOM - 20, "start", "warm-up");
    }
    if (chart->categories) {
        draw_categories(chart, &layout, stream);
    } else {
        draw_ticks(&layout, x, stream);
    }
    draw_ticks(&layout, &layout.y, stream);
    svg_text(stream, (x->from + x->to) / 2, layout.height - 8, "middle", chart->x_label);
    fprintf(stream, "<text transform=\"translate(13 %d) rotate(-90)\" text-anchor=\"middle\">",
            (TOP + HEIGHT - BOTTOM) / 2);
    html_element(stream, "", chart->y_label, "</text>\n");
    for (size_t i = 0; i < chart->count; i++) {
        draw_series(chart, &chart->series[i], x, &layout.y, stream);
    }
    draw_legend(chart, layout.height, stream);
    write_data(chart, stream);
    svg_end(stream, caption);
}
