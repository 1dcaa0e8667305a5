#include "output/chart.h"

#include <ssk/campaign/column_words.h>

#include <ssk/core/array.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MAX_CATEGORIES 64

const char *const chart_colours[CHART_COLOURS] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                  "#e69f00", "#56b4e9", "#000000", "#999999"};

static bool has_text(const ssk_table *rows, size_t column)
{
    for (size_t row = 0; row < rows->rows; row++) {
        if (isnan(ssk_table_cell(rows, row, column).number)) {
            return true;
        }
    }
    return false;
}

/* How well a column would serve as the x axis: a key that varies, and numbers before words. */
static int merit_as_x(const ssk_table *rows, size_t column)
{
    if (rows->columns[column].role != SSK_ROLE_KEY) {
        return 0;
    }
    if (!table_varies(rows, column)) {
        return 1;
    }
    return has_text(rows, column) ? 2 : 3;
}

static size_t choose_x(const ssk_table *rows)
{
    size_t chosen = 0;
    int best = 0;
    for (size_t i = 0; i < rows->column_count; i++) {
        const int merit = merit_as_x(rows, i);
        chosen = merit >= best && merit > 0 ? i : chosen;
        best = SSK_MAX(best, merit);
    }
    return chosen;
}

/* The keys of a row that vary in the table, or those that do not. */
static const char *describe(line_chart *chart, const ssk_table *rows, size_t row,
                            const bool *varying, bool wanted, size_t x)
{
    const char *text = "";
    for (size_t i = 0; text && i < rows->column_count; i++) {
        const ssk_cell value = ssk_table_cell(rows, row, i);
        if (rows->columns[i].role == SSK_ROLE_KEY && i != x && varying[i] == wanted &&
            (value.text || !isnan(value.number))) {
            char buffer[CELL_SIZE];
            char words[WORDS_SIZE];
            const char *name = column_words(rows->columns[i].name, words);
            const bool plain = strcmp(name, "case") == 0 || strcmp(name, "scheme") == 0 ||
                               strcmp(name, "fading") == 0;
            const char *shown = table_show(rows, row, i, buffer);
            text = ssk_arena_print(&chart->arena, "%s%s%s%s%s", text, *text ? ", " : "",
                                   plain ? "" : name, plain ? "" : " ", shown);
        }
    }
    return text;
}

/* Whether two series have the same values of the varying keys from `first` up to `end`. */
static bool same_keys(const ssk_table *rows, const bool *varying, size_t first, size_t end,
                      size_t row, size_t other_row)
{
    for (size_t i = first; i < end; i++) {
        if (varying[i] &&
            !cell_equal(ssk_table_cell(rows, row, i), ssk_table_cell(rows, other_row, i))) {
            return false;
        }
    }
    return true;
}

/* Series that share the last varying key share a colour, and those that share all others a dash
 * pattern. Otherwise they get the next one that is free. */
static void choose_style(line_chart *chart, const ssk_table *rows, const bool *varying,
                         chart_series *added)
{
    size_t last = 0;
    for (size_t i = 0; i < rows->column_count; i++) {
        last = varying[i] ? i : last;
    }
    bool coloured = false;
    bool dashed = false;
    for (const chart_series *known = chart->series; known < added; known++) {
        if (same_keys(rows, varying, last, last + 1, added->first_row, known->first_row)) {
            added->colour = known->colour;
            coloured = true;
        } else if (!coloured) {
            added->colour = SSK_MAX(added->colour, known->colour + 1);
        }
        if (same_keys(rows, varying, 0, last, added->first_row, known->first_row)) {
            added->dashes = known->dashes;
            dashed = true;
        } else if (!dashed) {
            added->dashes = SSK_MAX(added->dashes, known->dashes + 1);
        }
    }
}

/* The series that a row belongs to, which may be new. NULL if there is no room for it. */
static chart_series *series_of(line_chart *chart, const ssk_table *rows, size_t row,
                               const bool *varying, size_t x)
{
    for (chart_series *known = chart->series; known < chart->series + chart->count; known++) {
        if (same_keys(rows, varying, 0, rows->column_count, row, known->first_row)) {
            return known;
        }
    }
    if (chart->count == MAX_SERIES) {
        chart->left_out++;
        return NULL;
    }
    chart_series *added = &chart->series[chart->count++];
    *added = (chart_series){
        .label = describe(chart, rows, row, varying, true, x),
        .first_row = row,
        .points = ssk_arena_take(&chart->arena, rows->rows - row, sizeof *added->points)};
    choose_style(chart, rows, varying, added);
    return chart->arena.failed ? NULL : added;
}

static double x_of_row(line_chart *chart, const ssk_table *rows, size_t row, size_t x)
{
    if (!chart->categories) {
        return ssk_table_cell(rows, row, x).number;
    }
    char buffer[CELL_SIZE];
    const char *name = table_show(rows, row, x, buffer);
    for (size_t i = 0; i < chart->category_count; i++) {
        if (strcmp(chart->categories[i], name) == 0) {
            return (double)i;
        }
    }
    const char *copy = ssk_arena_print(&chart->arena, "%s", name);
    if (!copy || chart->category_count == MAX_CATEGORIES) {
        chart->left_out++;
        return NAN;
    }
    chart->categories[chart->category_count] = copy;
    return (double)chart->category_count++;
}

static double number_in(const ssk_table *rows, size_t row, const char *name)
{
    const size_t column = name ? ssk_table_find(rows, name) : SIZE_MAX;
    return column == SIZE_MAX ? NAN : ssk_table_cell(rows, row, column).number;
}

static int compare_points(const void *a, const void *b)
{
    const double gap = ((const chart_point *)a)->x - ((const chart_point *)b)->x;
    return (gap > 0) - (gap < 0);
}

static const char *title_of(line_chart *chart, const char *name, const char *unit)
{
    char title[WORDS_SIZE];
    return ssk_arena_print(&chart->arena, "%s", column_title(name, unit, title));
}

ssk_status chart_from_table(line_chart *chart, const ssk_table *rows, chart_columns names,
                            ssk_error *error)
{
    bool *varying = ssk_arena_take(&chart->arena, rows->column_count, sizeof *varying);
    if (!varying || rows->arena.failed || rows->rows == 0) {
        return SSK_FAIL_MEMORY(error);
    }
    const size_t x = names.x ? ssk_table_find(rows, names.x) : choose_x(rows);
    const size_t y = ssk_table_find(rows, names.y);
    for (size_t i = 0; i < rows->column_count; i++) {
        varying[i] = rows->columns[i].role == SSK_ROLE_KEY && i != x && table_varies(rows, i);
    }
    chart->title = describe(chart, rows, 0, varying, false, x);
    chart->x_label =
        title_of(chart, rows->columns[x].name, has_text(rows, x) ? "" : rows->columns[x].unit);
    const shown_unit y_unit = unit_for(rows->columns[y].unit, rows->columns[y].largest);
    chart->y_label = title_of(chart, names.y, y_unit.text);
    chart->y_unit = y_unit;
    chart->categories =
        has_text(rows, x) ? ssk_arena_take(&chart->arena, MAX_CATEGORIES, sizeof *chart->categories)
                          : NULL;
    chart->markers = true;
    chart->joined = !chart->categories;
    for (size_t row = 0; row < rows->rows && !chart->arena.failed; row++) {
        chart_series *line = series_of(chart, rows, row, varying, x);
        const double value = y_unit.factor * ssk_table_cell(rows, row, y).number;
        const chart_point point = {x_of_row(chart, rows, row, x), value,
                                   names.low ? number_in(rows, row, names.low)
                                             : y_unit.factor * table_low(rows, row, y),
                                   names.high ? number_in(rows, row, names.high)
                                              : y_unit.factor * table_high(rows, row, y),
                                   number_in(rows, row, names.mark) == 1};
        if (line && !isnan(point.x) && !isnan(point.y)) {
            line->points[line->count++] = point;
        }
    }
    for (size_t i = 0; i < chart->count && !chart->arena.failed; i++) {
        qsort(chart->series[i].points, chart->series[i].count, sizeof(chart_point), compare_points);
    }
    const chart_range across = chart_extent(chart, false);
    chart->x_log = !chart->categories && across.low > 0 && across.high >= 12 * across.low &&
                   strncmp(rows->columns[x].unit, "dB", 2) != 0;
    return chart->arena.failed ? SSK_FAIL_MEMORY(error) : SSK_OK;
}

void chart_free(line_chart *chart)
{
    ssk_arena_free(&chart->arena);
}

static void widen(chart_range *range, double value, double floor)
{
    if (value > floor) {
        *range = (chart_range){fmin(range->low, value), fmax(range->high, value)};
    }
}

chart_range chart_extent(const line_chart *chart, bool vertical)
{
    chart_range range = {INFINITY, -INFINITY};
    const double floor = vertical && chart->y_log ? chart->y_floor : -INFINITY;
    for (const chart_series *line = chart->series; line < chart->series + chart->count; line++) {
        for (const chart_point *point = line->points; point < line->points + line->count; point++) {
            widen(&range, vertical ? point->y : point->x, floor);
            widen(&range, vertical && !chart->y_log ? point->low : NAN, floor);
            widen(&range, vertical ? point->high : NAN, floor);
        }
    }
    if (chart->categories && !vertical) {
        return (chart_range){-0.5, (double)chart->category_count - 0.5};
    }
    return range.low <= range.high ? range : (chart_range){0.1, 1};
}
