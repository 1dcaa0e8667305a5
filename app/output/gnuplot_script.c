#include "output/gnuplot_script.h"

#include "cli/console.h"
#include "output/chart.h"

#include <math.h>
#include <string.h>

#define TITLE_WIDTH 80
/* gnuplot cuts a longer label of a tick short, even within a character. */
#define MAX_TICK_BYTES 48
#define MAX_CATEGORY_BYTES 36
#define LEAST_CATEGORY_BYTES 6
#define MAX_KEY_BYTES 60
/* About so many letters fit along the x axis. */
#define AXIS_LETTERS 60
/* Where a character is written as a reference such as &#x26;. */
#define LONGEST_REFERENCE 6

typedef struct script {
    FILE *stream;
    bool is_svg;
} script;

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

/* What stands for the character at `text` in an SVG file, or NULL if it needs no help. gnuplot
 * escapes < and &, but lets "&#x" through as a reference, and "]]>", which XML forbids in text. */
static const char *svg_reference(const char *text, const char *start)
{
    if (strncmp(text, "&#x", 3) == 0) {
        return "&#x26;";
    }
    return text - start >= 2 && strncmp(text - 2, "]]>", 3) == 0 ? "&#x3e;" : NULL;
}

/* XML has no U+FFFE and U+FFFF. */
static bool is_noncharacter(const char *text)
{
    return strncmp(text, "\xef\xbf\xbe", 3) == 0 || strncmp(text, "\xef\xbf\xbf", 3) == 0;
}

/* Control characters, which an SVG file must not hold, become spaces. */
static void write_label(const script *to, const char *text, size_t limit)
{
    const char *end = text + strnlen(text, limit);
    const char *unwritten = text;
    for (const char *at = text; at < end; at++) {
        const char *reference = to->is_svg ? svg_reference(at, text) : NULL;
        if (reference || is_noncharacter(at)) {
            write_escaped(to->stream, unwritten, (size_t)(at - unwritten), true);
            fputs(reference ? reference : "\ufffd", to->stream);
            unwritten = at + (reference ? 1 : 3);
        }
    }
    write_escaped(to->stream, unwritten, (size_t)(end - unwritten), true);
}

/* A tick's label is a format as well, in which %% stands for %. */
static void write_tick(const script *to, const char *text)
{
    char format[2 * LABEL_SIZE] = "";
    for (size_t length = 0; *text; text++) {
        if (*text == '%') {
            format[length++] = '%';
        }
        format[length++] = *text;
    }
    fputc('"', to->stream);
    write_label(to, format, SIZE_MAX);
    fputc('"', to->stream);
}

static bool fit_as_ticks(const label_set *labels, size_t count)
{
    bool fit = true;
    for (size_t i = 0; i < count; i++) {
        size_t bytes = 0;
        for (const char *at = labels->texts[i]; *at; at++) {
            bytes += svg_reference(at, labels->texts[i]) ? LONGEST_REFERENCE : 1U + (*at == '%');
        }
        fit &= bytes <= MAX_TICK_BYTES;
    }
    return fit;
}

static void write_categories(const line_chart *chart, const script *to)
{
    const size_t count = chart->category_count;
    label_set labels;
    size_t width = MAX_CATEGORY_BYTES;
    do {
        labels_shorten(&labels, chart->categories, count, width);
    } while (!fit_as_ticks(&labels, count) && --width >= LEAST_CATEGORY_BYTES);
    fprintf(to->stream, "set xtics %s(",
            labels.widest * count > AXIS_LETTERS ? "rotate by 45 right " : "");
    for (size_t i = 0; i < count; i++) {
        write_tick(to, labels.texts[i]);
        fprintf(to->stream, " %zu%s", i, i + 1 == count ? ")\n" : ", ");
    }
}

/* Long text is broken into lines after its commas. */
static void set_text(const script *to, const char *what, const char *text)
{
    fprintf(to->stream, "set %s \"", what);
    while (strlen(text) > TITLE_WIDTH && strstr(text + TITLE_WIDTH - 20, ", ")) {
        const size_t length = (size_t)(strstr(text + TITLE_WIDTH - 20, ", ") + 1 - text);
        write_label(to, text, length);
        fputs("\\n", to->stream);
        text += length + 1;
    }
    write_label(to, text, SIZE_MAX);
    fputs("\"\n", to->stream);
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

static void write_axes(const line_chart *chart, const script *to)
{
    FILE *stream = to->stream;
    const chart_range x = chart_extent(chart, false);
    const chart_range y = chart_extent(chart, true);
    set_text(to, "title", chart->title);
    set_text(to, "xlabel", chart->x_label);
    set_text(to, "ylabel", chart->y_label);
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
    if (chart->category_count > 0) {
        write_categories(chart, to);
    }
}

static void write_series(const line_chart *chart, size_t index, const char *label, const script *to)
{
    FILE *stream = to->stream;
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
    write_label(to, label, SIZE_MAX);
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
    const script to = {stream, strncmp(terminal, "svg", 3) == 0};
    label_set labels;
    labels_of_series(&labels, chart, MAX_KEY_BYTES);
    write_axes(chart, &to);
    fputs(chart->count == 1 && !*chart->series->label ? "unset key\nplot \\\n" : "plot \\\n",
          stream);
    for (size_t i = 0; i < chart->count; i++) {
        write_series(chart, i, labels.texts[i], &to);
    }
}
