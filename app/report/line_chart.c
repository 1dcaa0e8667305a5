/* Charts for the report, which must not depend on gnuplot being installed. */
#include "output/chart.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

#define WIDTH 520
#define HEIGHT 320
#define TITLE 26 /* The room for the y axis's title. */
#define DIGIT 8  /* The width of one. */
#define GAP 6    /* Between the y axis and its numbers. */
#define RIGHT 14
#define TOP 12
#define BOTTOM 46

typedef struct svg_axis {
    double low;
    double high;
    double step;
    double base; /* Of a log axis, or 0. */
    double from; /* In pixels. */
    double to;
} svg_axis;

void html_text(FILE *stream, const char *text)
{
    for (; *text; text++) {
        if (*text == '<' || *text == '>' || *text == '&' || *text == '"' || *text == '\'') {
            fprintf(stream, "&#%d;", *text);
        } else {
            fputc((unsigned char)*text < ' ' && *text != '\n' ? ' ' : *text, stream);
        }
    }
}

/* The least of 2, 5 and 10 times a power of ten that is not below `rough`. */
static double round_step(double rough)
{
    const double decade = pow(10, floor(log10(rough)));
    if (rough > 5 * decade) {
        return 10 * decade;
    }
    return decade * (rough > 2 * decade ? 5 : 2);
}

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
    axis.step = logarithmic ? ceil(rough / 2) : round_step(rough);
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

static void draw_ticks(const line_chart *chart, const svg_axis *along, bool vertical, int left,
                       FILE *stream)
{
    const bool named = chart->categories && !vertical;
    const double step = named ? ceil((double)chart->category_count / 8) : along->step;
    for (long i = lround(ceil(along->low / step)); (double)i * step <= along->high; i++) {
        const double value = value_at(along, (double)i * step);
        const double at = pixel(along, value);
        char number[SSK_NUMBER_SIZE];
        if (named && (value < 0 || value >= (double)chart->category_count)) {
            continue;
        }
        if (vertical) {
            fprintf(stream,
                    "<path class=\"grid\" d=\"M%d %.1fH%d\"/><text x=\"%d\" y=\"%.1f\" "
                    "text-anchor=\"end\">",
                    left, at, WIDTH - RIGHT, left - GAP, at + 4);
        } else {
            fprintf(stream,
                    "<path class=\"grid\" d=\"M%.1f %dV%d\"/><text x=\"%.1f\" y=\"%d\" "
                    "text-anchor=\"middle\">",
                    at, TOP, HEIGHT - BOTTOM, at, HEIGHT - BOTTOM + 17);
        }
        html_text(stream,
                  named ? chart->categories[(size_t)value] : tick_text(along, value, number));
        fputs("</text>\n", stream);
    }
}

static void draw_series(const line_chart *chart, const chart_series *line, const svg_axis *x,
                        const svg_axis *y, FILE *stream)
{
    static const char *const dashes[] = {"none", "7 4", "2 3", "9 3 2 3"};
    const char *colour = chart_colours[line->colour % CHART_COLOURS];
    /* Series at the same category stand side by side. */
    const double shift = chart->categories
                             ? 7 * ((double)(line - chart->series) - (double)(chart->count - 1) / 2)
                             : 0;
    fprintf(
        stream,
        "<g stroke=\"%s\" fill=\"none\" stroke-width=\"1.6\"><path stroke-dasharray=\"%s\" d=\"",
        colour, dashes[line->dashes % 4]);
    for (size_t i = 0; chart->joined && i < line->count; i++) {
        fprintf(stream, "%c%.1f %.1f", i ? 'L' : 'M', pixel(x, line->points[i].x),
                pixel(y, line->points[i].y));
    }
    fputs("\"/>\n", stream);
    for (const chart_point *point = line->points; point < line->points + line->count; point++) {
        const double at = pixel(x, point->x) + shift;
        if (!isnan(point->low)) {
            fprintf(stream, "<path d=\"M%.1f %.1fh6m-3 0V%.1fm-3 0h6\"/>", at - 3,
                    pixel(y, point->low), pixel(y, point->high));
        }
        fprintf(
            stream,
            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%d\" fill=\"%s\"><title>%.5g</title></circle>\n",
            at, pixel(y, point->y), point->marked ? 6 : 3, point->marked ? colour : "white",
            point->y);
    }
    fputs("</g>\n", stream);
}

void svg_draw(const line_chart *chart, FILE *stream)
{
    static const char *const borders[] = {"solid", "dashed", "dotted", "double"};
    const svg_axis y = make_axis(chart_extent(chart, true), chart->y_log, HEIGHT - BOTTOM, TOP);
    const int left = left_margin(&y);
    const svg_axis x = make_axis(chart_extent(chart, false), chart->x_log, left, WIDTH - RIGHT);
    fprintf(stream, "<figure><svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"", WIDTH, HEIGHT);
    html_text(stream, chart->y_label);
    fputs("\">\n", stream);
    draw_ticks(chart, &x, false, left, stream);
    draw_ticks(chart, &y, true, left, stream);
    fprintf(stream, "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">", (left + WIDTH - RIGHT) / 2,
            HEIGHT - 8);
    html_text(stream, chart->x_label);
    fprintf(stream,
            "</text><text transform=\"translate(13 %d) rotate(-90)\" text-anchor=\"middle\">",
            (TOP + HEIGHT - BOTTOM) / 2);
    html_text(stream, chart->y_label);
    fputs("</text>\n", stream);
    for (size_t i = 0; i < chart->count; i++) {
        draw_series(chart, &chart->series[i], &x, &y, stream);
    }
    fputs("</svg><figcaption>", stream);
    for (const chart_series *line = chart->series;
         chart->count > 1 && line < chart->series + chart->count; line++) {
        fprintf(stream, "<span><i style=\"border-top:3px %s %s\"></i>", borders[line->dashes % 4],
                chart_colours[line->colour % CHART_COLOURS]);
        html_text(stream, line->label);
        fputs("</span> ", stream);
    }
    fputs(chart->left_out ? "Further rows are in the table only.</figcaption></figure>\n"
                          : "</figcaption></figure>\n",
          stream);
}
