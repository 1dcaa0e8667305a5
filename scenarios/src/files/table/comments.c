/* Comments that are more than remarks: a header, or a row whose name starts with a comment's mark.
 */
#include "files/table/header.h"

#include "files/table/lines.h"

#include <ssk/core/array.h>

#include <string.h>

/* What the rows of data have in common. */
typedef struct row_pattern {
    size_t least_cells;
    size_t most_cells;
    size_t least_numbers; /* After the first cell. */
    bool has_names;       /* Some first cell is a word. */
    bool has_fractions;   /* Some first cell is a number that cannot be an id. */
} row_pattern;

static size_t count_later_numbers(const ssk_row *row)
{
    return row->count > 0 ? ssk_row_count_numeric(row) - ssk_cell_is_numeric(row->cells[0]) : 0;
}

static row_pattern pattern_of(const ssk_sheet *sheet, const ssk_row *header)
{
    if (sheet->count == 0) {
        return (row_pattern){2, header ? header->width : 0, 1, true, false};
    }
    row_pattern pattern = {.least_cells = SIZE_MAX, .least_numbers = SIZE_MAX};
    for (const ssk_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        double value = 0;
        const char *first = row->count > 0 ? row->cells[0] : "";
        pattern.least_cells = SSK_MIN(pattern.least_cells, row->count);
        pattern.most_cells = SSK_MAX(pattern.most_cells, row->width);
        pattern.least_numbers = SSK_MIN(pattern.least_numbers, count_later_numbers(row));
        pattern.has_names |= *first && !ssk_cell_is_numeric(first);
        pattern.has_fractions |= ssk_cell_value(first, &value) && !ssk_cell_integer(first, &value);
    }
    return pattern;
}

/* Among numbers, "#3,20,0" is a row that was commented out; but "#3 Pump,20,0" is not. */
static bool looks_like_named_row(const ssk_row *row, const row_pattern *pattern, char separator)
{
    double value = 0;
    if (row->count < pattern->least_cells || row->count > pattern->most_cells ||
        count_later_numbers(row) < SSK_MAX(pattern->least_numbers, 1)) {
        return false;
    }
    return pattern->has_names || (separator != ' ' && row->count > 2 && !pattern->has_fractions &&
                                  !ssk_cell_value(row->cells[0], &value));
}

ssk_status ssk_sheet_refuse_marked_rows(const ssk_sheet *sheet, const ssk_row *header)
{
    if (sheet->comment_count == 0) {
        return SSK_OK;
    }
    const row_pattern pattern = pattern_of(sheet, header);
    for (const ssk_row *comment = sheet->comments; comment < sheet->comments + sheet->comment_count;
         comment++) {
        const char *text = comment->cells[0];
        ssk_row row = {.line = comment->line};
        if (strchr(" `", *text) || (header && comment->line <= header->line)) {
            continue;
        }
        SSK_TRY(ssk_line_split_copy(text, sheet->separator, sheet->arena, &row, sheet->error));
        if (looks_like_named_row(&row, &pattern, sheet->separator)) {
            return SSK_SHEET_FAIL(sheet, comment->line,
                                  "\"%c%.40s\" could be a name or start a comment; put a name in "
                                  "quotes, or a space after a comment's %c",
                                  text[-1], row.cells[0], text[-1]);
        }
    }
    return SSK_OK;
}

static bool is_cut_at_spaces(const ssk_sheet *sheet, const ssk_row *heading)
{
    const ssk_row *comment = sheet->comments;
    while (comment->line != heading->line) {
        comment++;
    }
    return ssk_line_separator(comment->cells[0]) == ' ';
}

/* Gives `named` their places in the heading. Prose such as "node movement over time" holds names by
 * chance, so between spaces they must stand side by side. */
static bool is_meant_as_header(const ssk_sheet *sheet, const ssk_row *heading, ssk_column *named,
                               size_t count)
{
    const char *tie = NULL;
    const size_t names = ssk_row_place_columns(heading, named, count, &tie);
    if (names == 0 || ssk_row_count_numeric(heading) > 0) {
        return false;
    }
    if (heading->count != sheet->rows->count) {
        return names == heading->count;
    }
    size_t first = SIZE_MAX;
    size_t last = 0;
    for (size_t i = 0; i < count; i++) {
        first = SSK_MIN(first, named[i].place);
        last = named[i].place == SSK_ABSENT ? last : SSK_MAX(last, named[i].place);
    }
    return is_cut_at_spaces(sheet, heading) ? names > 1 && last - first + 1 == names
                                            : names > 1 || heading->count == 2;
}

/* `named` are the columns as the heading has them. In a heading that lacks some, only their order
 * can be compared. */
static bool contradicts(const ssk_sheet *sheet, const ssk_row *heading, const ssk_column *columns,
                        ssk_column *named, size_t count)
{
    bool differs = false;
    for (size_t i = 0; i < count; i++) {
        if (named[i].place == SSK_ABSENT) {
            continue;
        }
        differs |= heading->count == sheet->rows->count && named[i].place != columns[i].place;
        for (size_t k = 0; k < i; k++) {
            differs |= named[k].place != SSK_ABSENT &&
                       (named[k].place < named[i].place) != (columns[k].place < columns[i].place);
        }
        differs |=
            ssk_column_read_unit(sheet, heading, &named[i]) != SSK_OK ||
            (named[i].symbol && strcmp(named[i].symbol, ssk_unit_symbol(named[i].unit)) != 0);
    }
    return differs;
}

ssk_status ssk_sheet_refuse_contrary_headings(const ssk_sheet *sheet, const ssk_column *columns,
                                              size_t count)
{
    ssk_column *named = ssk_arena_take(sheet->arena, count, sizeof *named);
    for (const ssk_row *heading = sheet->headings;
         named && heading < sheet->headings + sheet->heading_count; heading++) {
        memcpy(named, columns, count * sizeof *named);
        if (is_meant_as_header(sheet, heading, named, count) &&
            contradicts(sheet, heading, columns, named, count) && !sheet->arena->failed) {
            char wanted[SSK_COLUMN_NAMES_SIZE];
            return SSK_SHEET_FAIL(
                sheet, heading->line,
                "this comment looks like a header, but then it needs a name for each "
                "of the %zu columns, among them %s; mend it, or remove it",
                sheet->rows->count, ssk_required_columns_text(columns, count, wanted));
        }
    }
    return sheet->arena->failed ? SSK_FAIL_MEMORY(sheet->error) : SSK_OK;
}
