#include "cli/console.h"
#include "output/chart.h"

#include <ssk/core/array.h>
#include <ssk/engine/output.h>

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

#define NOT_FOUND 127
#define TITLE_WIDTH 80

const cli_option plot_options[] = {
    {.name = "plot",
     .value = "FILE",
     .help = "Draw the rows as .svg, .pdf or .png; the gnuplot script and its data stay beside it"},
    {0},
};

static const char *terminal_of(const char *path)
{
    static const char *const terminals[][2] = {
        {".svg", "svg size 900,560 dynamic font 'sans,14' background 'white'"},
        {".png", "pngcairo size 900,560 font 'sans,11'"},
        {".pdf", "pdfcairo size 9in,5.6in font 'sans,15'"}};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < SSK_COUNT(terminals); i++) {
        if (strcasecmp(dot, terminals[i][0]) == 0) {
            return terminals[i][1];
        }
    }
    return NULL;
}

static const char *name_of(const char *path)
{
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

static ssk_status folder_of(const char *path, char *folder, ssk_error *error)
{
    return ssk_path_print(folder, error, "%.*s.", (int)(name_of(path) - path), path);
}

ssk_status gnuplot_check(const char *path, ssk_error *error)
{
    char folder[SSK_PATH_SIZE];
    if (!terminal_of(path) || strpbrk(path, "\n\r")) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "--plot: the name must be one line that ends in .svg, .pdf or .png, not \"%.200s\"",
            path);
    }
    SSK_TRY(folder_of(path, folder, error));
    return access(folder, W_OK) == 0
               ? SSK_OK
               : SSK_FAIL(error, SSK_INVALID, "--plot: cannot write %.300s: %s", path,
                          strerror(errno));
}

/* Within single quotes gnuplot substitutes nothing. */
static void quote(FILE *stream, const char *prefix, const char *text, size_t length)
{
    fprintf(stream, "'%s", prefix);
    for (size_t i = 0; i < length && text[i]; i++) {
        fputs(text[i] == '\'' ? "'" : "", stream);
        fputc((unsigned char)text[i] < ' ' ? ' ' : text[i], stream);
    }
    fputc('\'', stream);
}

static void set_text(FILE *stream, const char *what, const char *text)
{
    fprintf(stream, "set %s ", what);
    while (strlen(text) > TITLE_WIDTH && strstr(text + TITLE_WIDTH - 20, ", ")) {
        const size_t length = (size_t)(strstr(text + TITLE_WIDTH - 20, ", ") + 1 - text);
        quote(stream, "", text, length);
        fputs(".\"\\n\".", stream);
        text += length + 1;
    }
    quote(stream, "", text, SIZE_MAX);
    fputc('\n', stream);
}

/* Each series has two blocks: its points, and its line. */
static void write_data(const line_chart *chart, FILE *stream)
{
    for (size_t block = 0; block < 2 * chart->count; block++) {
        const chart_series *line = &chart->series[block / 2];
        const bool curved = block % 2 && line->curve;
        const chart_point *points = curved ? line->curve : line->points;
        fputs("# ", stream);
        console_put(stream, line->label);
        fprintf(stream, "%s%s: x y low high marked\n", *line->label ? ", " : "",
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
        const double margin = x.high > x.low ? (chart->markers ? (x.high - x.low) / 50 : 0) : 1;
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
        /* A tick's label is a format too. */
        quote(stream, "", chart->categories[i], strcspn(chart->categories[i], "%"));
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
    fprintf(stream, "  keyentry with %s %s%s dashtype %zu title ", lined ? "linespoints" : "points",
            style, chart->markers ? "" : " pointsize 0", dashes);
    quote(stream, "", line->label, SIZE_MAX);
    fputs(index + 1 < chart->count ? ", \\\n" : "\n", stream);
}

static void write_script(const line_chart *chart, const char *path, const char *data, FILE *stream)
{
    fprintf(stream,
            "# Run gnuplot on this file, in this folder, to draw the picture again.\nset encoding "
            "utf8\nset terminal %s noenhanced\nset output ",
            terminal_of(path));
    quote(stream, "./", name_of(path), SIZE_MAX);
    fputs("\ndata = ", stream);
    quote(stream, "./", name_of(data), SIZE_MAX);
    fputc('\n', stream);
    write_axes(chart, stream);
    fputs(chart->count == 1 && !*chart->series->label ? "unset key\nplot \\\n" : "plot \\\n",
          stream);
    for (size_t i = 0; i < chart->count; i++) {
        write_series(chart, i, stream);
    }
}

static ssk_status run_gnuplot(const char *script, const char *path, ssk_error *error)
{
    char folder[SSK_PATH_SIZE];
    char name[SSK_PATH_SIZE];
    SSK_TRY(folder_of(script, folder, error));
    SSK_TRY(ssk_path_print(name, error, "./%s", name_of(script)));
    fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        /* The script is UTF-8, whatever the user's locale. */
        if (setenv("LC_ALL", "C.UTF-8", 1) == 0 && chdir(folder) == 0 &&
            dup2(STDERR_FILENO, STDOUT_FILENO) >= 0) {
            execlp("gnuplot", "gnuplot", "--default-settings", name, (char *)NULL);
        }
        _exit(NOT_FOUND);
    }
    int end = 0;
    if (child < 0 || waitpid(child, &end, 0) < 0) {
        return SSK_FAIL(error, SSK_FAILED, "cannot start gnuplot: %s", strerror(errno));
    }
    if (WIFEXITED(end) && WEXITSTATUS(end) == NOT_FOUND) {
        console_say("warning: %s is not drawn, as gnuplot is missing; install gnuplot-nox, and run "
                    "it on %s",
                    path, script);
        return SSK_OK;
    }
    return end == 0 ? SSK_OK : SSK_FAIL(error, SSK_FAILED, "gnuplot failed on %.400s", script);
}

ssk_status gnuplot_draw(const line_chart *chart, const char *path, ssk_error *error)
{
    char stem[SSK_PATH_SIZE];
    ssk_output data = {0};
    ssk_output script = {0};
    SSK_TRY(ssk_path_print(stem, error, "%.*s", (int)(strrchr(path, '.') - path), path));
    if (chart->left_out) {
        console_say("warning: %zu rows are not in %s, which has room for %d curves",
                    chart->left_out, path, MAX_SERIES);
    }
    ssk_status status = ssk_output_open(&data, stem, ".dat", error);
    status = status == SSK_OK ? ssk_output_open(&script, stem, ".gp", error) : status;
    if (status == SSK_OK) {
        write_data(chart, data.stream);
        write_script(chart, path, data.path, script.stream);
        status = ssk_output_commit(&data, error);
    }
    status = status == SSK_OK ? ssk_output_commit(&script, error) : status;
    ssk_output_discard(&data);
    ssk_output_discard(&script);
    return status == SSK_OK ? run_gnuplot(script.path, path, error) : status;
}
