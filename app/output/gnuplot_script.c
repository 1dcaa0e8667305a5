#include "output/gnuplot_script.h"

#include "cli/console.h"

#include <math.h>
#include <string.h>

#define TITLE_WIDTH 80
/* gnuplot cuts a longer label of a tick short, even within a character. */
#define MAX_TICK_BYTES 48

/* Writes the inside of a string constant. gnuplot's single quotes cannot hold every apostrophe, and
 * within its double quotes it runs what stands between backquotes. So it gets double quotes, with
 * every character that means something there as an octal escape. A digit right after an escape is
 * escaped too, or gnuplot would take it for a part of that. */
static void write_escaped(FILE *stream, const char *text, size_t length, bool blank_controls)
{
    bool escaped = false;
    for (size_t i = 0; i < length && text[i]; i++) {
        const unsigned char byte = (unsigned char)text[i];
        const int shown = byte < ' ' && blank_controls ? ' ' : byte;
        escaped =
            shown < ' ' || strchr("\"`\\@", shown) || (escaped && shown >= '0' && shown <= '9');
        fprintf(stream, escaped ? "\\%03o" : "%c", shown);
    }
}

static void write_file_name(FILE *stream, const char *name)
{
    /* Without the folder, gnuplot would run a name that starts with | or < as a command. */
    fputs("\"./", stream);
    write_escaped(stream, name, SIZE_MAX, false);
    fputs("\"\n", stream);
}

/* Control characters, which an SVG file must not hold, become spaces. */
static void write_label(FILE *stream, const char *text, size_t length)
{
    write_escaped(stream, text, length, true);
}

/* A tick's label is a format as well, in which %% stands for %. */
static void write_tick(FILE *stream, const char *text)
{
    char format[MAX_TICK_BYTES + 3] = "";
    for (size_t length = 0; *text && length <= MAX_TICK_BYTES; text++) {
        if (*text == '%') {
            format[length++] = '%';
        }
        format[length++] = *text;
    }
    size_t length = strlen(format);
    const bool clipped = length > MAX_TICK_BYTES;
    if (clipped) {
        length = text_clip(format, MAX_TICK_BYTES - strlen("..."));
        while (length > 0 && format[length - 1] == '%') {
            length--;
        }
    }
    fputc('"', stream);
    write_label(stream, format, length);
    fputs(clipped ? "...\"" : "\"", stream);
}

/* Long text is broken into lines after its commas. */
static void set_text(FILE *stream, const char *what, const char *text)
{
    fprintf(stream, "set %s \"", what);
    while (strlen(text) > TITLE_WIDTH && strstr(text + TITLE_WIDTH - 20, ", ")) {
        const size_t length = (size_t)(strstr(text + TITLE_WIDTH - 20, ", ") + 1 - text);
        write_label(stream, text, length);
        fputs("\\n", stream);
        text += length + 1;
    }
    write_label(stream, text, SIZE_MAX);
    fputs("\"\n", stream);
}

/* Each series has two blocks: its points, and its line. */
void gnuplot_write_data(const line_chart *chart, FILE *stream)
{
    for (size_t block = 0; block < 2 * chart->count; block++) {
        const chart_series *line = &chart->series[block / 2];
        const bool curved = block % 2 && line->curve;
        const chart_point *points = curved ? line->curve : line->points;
        fputs("# ", stream);
        console_put(stream, line->label);
        fprintf(stream, "%s%s" DATA_SIGNATURE, *line->label ? ", " : "",
                block % 2 ? "line" : "points");
        for (size_t i = 0; i < (curved ? line->curve_count : line->count); i++) {
            const chart_point *at = &points[i];
            fprintf(stream, "%.8g %.6g %.6g %.6g %d\n", at->x, at->y,
                    isnan(at->low) ? at->y : at->low, isnan(at->high) ? at->y : at->high,
                    at->marked);
        }
        fputs(line->count ? "\n\n" : "NaN NaN NaN NaN 0\n\n\n", stream);
    }
}

static void write_axes(const line_chart *chart, FILE *stream)
{
    const chart_range x = chart_extent(chart, false);
    const chart_range y = chart_extent(chart, true);
    set_text(stream, "title", chart->title);
    set_text(stream, "xlabel", chart->x_label);
    set_text(stream, "ylabel", chart->y_label);
    fputs("set grid linecolor '#d0d0d0' dashtype solid\nset key outside right top Left reverse "
          "samplen 2.5\nset errorbars 0.5\n",
          stream);
    if (chart->x_log) {
        fprintf(stream, "set logscale x %d\nset xrange [%.8g:%.8g]\n",
                x.high < 2000 * x.low && x.low >= 1 ? 2 : 10, x.low / 1.1, x.high * 1.1);
    } else {
        double margin = 1;
        if (x.high > x.low) {
            margin = chart->markers ? (x.high - x.low) / 50 : 0;
        }
        fprintf(stream, "set xrange [%.8g:%.8g]\n", x.low - margin, x.high + margin);
    }
    if (chart->y_log) {
        const double top = ceil(log10(y.high));
        fprintf(stream, "set logscale y\nset format y '%%.0e'\nset yrange [1e%.0f:1e%.0f]\n",
                fmin(floor(log10(y.low)), top - 1), top);
    } else if (y.low == y.high) {
        fprintf(stream, "set yrange [%.8g:%.8g]\n", y.low - 1 - fabs(y.low) / 10,
                y.low + 1 + fabs(y.low) / 10);
    }
    for (size_t i = 0; i < chart->category_count; i++) {
        fputs(i ? ", " : "set xtics (", stream);
        write_tick(stream, chart->categories[i]);
        fprintf(stream, " %zu%s", i, i + 1 == chart->category_count ? ")\n" : "");
    }
}

static void write_series(const line_chart *chart, size_t index, FILE *stream)
{
    static const int symbols[] = {6, 4, 8, 12, 10, 2, 1, 14};
    const chart_series *line = &chart->series[index];
    const bool lined = chart->joined || line->curve;
    char style[96];
    snprintf(style, sizeof style, "linecolor '%s' pointtype %d",
             chart_colours[line->colour % CHART_COLOURS], symbols[line->colour % 8]);
    const size_t dashes = 1 + line->dashes % 5;
    if (lined) {
        fprintf(stream,
                "  data index %zu using 1:2 with lines linecolor '%s' linewidth 1.6 dashtype %zu "
                "notitle, \\\n",
                2 * index + 1, chart_colours[line->colour % CHART_COLOURS], dashes);
    }
    if (chart->markers) {
        fprintf(stream, "  data index %zu using 1:2:3:4 with yerrorbars %s notitle, \\\n",
                2 * index, style);
    }
    for (size_t i = 0; i < line->count; i++) {
        if (line->points[i].marked) {
            fprintf(stream,
                    "  data index %zu every ::%zu::%zu using 1:2 with points linecolor '%s' "
                    "pointtype 7 pointsize 1.5 notitle, \\\n",
                    2 * index, i, i, chart_colours[line->colour % CHART_COLOURS]);
        }
    }
    fprintf(stream, "  keyentry with %s %s%s dashtype %zu title \"",
            lined ? "linespoints" : "points", style, chart->markers ? "" : " pointsize 0", dashes);
    write_label(stream, line->label, SIZE_MAX);
    fputs(index + 1 < chart->count ? "\", \\\n" : "\"\n", stream);
}

void gnuplot_write_script(const line_chart *chart, const char *terminal, const char *picture_name,
                          const char *data_name, FILE *stream)
{
    fprintf(stream, SCRIPT_SIGNATURE "set encoding utf8\nset terminal %s noenhanced\n", terminal);
    if (picture_name) {
        fputs("set output ", stream);
        write_file_name(stream, picture_name);
    }
    fputs("data = ", stream);
    write_file_name(stream, data_name);
    write_axes(chart, stream);
    fputs(chart->count == 1 && !*chart->series->label ? "unset key\nplot \\\n" : "plot \\\n",
          stream);
    for (size_t i = 0; i < chart->count; i++) {
        write_series(chart, i, stream);
    }
}
