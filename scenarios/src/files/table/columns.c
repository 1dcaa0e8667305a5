#include "files/table/columns.h"

#include <ssk/core/array.h>

static void drop_rows(ssk_sheet *sheet, size_t count)
{
    sheet->rows += count;
    sheet->count -= count;
}

/* A row that names some of the columns is no title, and must not be made a comment. */
static ssk_status refuse_header(const ssk_sheet *sheet, const ssk_row *row, ssk_column *columns,
                                size_t count)
{
    char wanted[SSK_COLUMN_NAMES_SIZE];
    const char *tie = NULL;
    const bool may_be_title =
        row == sheet->rows && !ssk_row_place_columns(row, columns, count, &tie);
    return SSK_SHEET_FAIL(sheet, row->line, "the header does not name the columns %s%s",
                          ssk_required_columns_text(columns, count, wanted),
                          may_be_title ? "; rename them, or if this is a title, start it with #"
                                       : "");
}

/* A title starts with a word, and does not look like the data. A row that is neither stays, to be
 * refused. */
static ssk_status drop_titles(ssk_sheet *sheet, bool header_given, ssk_column *columns,
                              size_t count)
{
    const ssk_row *last = &sheet->rows[sheet->count - 1];
    const size_t width = last->count;
    const bool named = width > 2 && !ssk_cell_is_numeric(last->cells[0]);
    for (; sheet->count > 0; drop_rows(sheet, 1)) {
        const ssk_row *row = sheet->rows;
        const size_t numeric = ssk_row_count_numeric(row);
        const bool starts_with_number = row->count > 0 && ssk_cell_is_numeric(row->cells[0]);
        /* A title of another width than the data may hold one number, such as a year. */
        if (starts_with_number || numeric > (row->count == width ? 0 : 1)) {
            break;
        }
        if (named && row->count + 1 == width && (numeric > 0 || sheet->separator != ' ')) {
            return SSK_SHEET_FAIL(sheet, row->line,
                                  "this row lacks a cell; if it is a title, start it with #");
        }
        if (row->count == width && !header_given) {
            return refuse_header(sheet, row, columns, count);
        }
    }
    return SSK_OK;
}

static const char *width_hint(const ssk_sheet *sheet, const ssk_row *header, bool too_wide)
{
    if (sheet->separator == ',' && too_wide) {
        return "; is a comma also the decimal mark?";
    }
    return sheet->separator == ' ' && header ? "; give each column one word, such as time_ms" : "";
}

static ssk_status check_rows(const ssk_sheet *sheet, const ssk_row *header,
                             const ssk_column *columns, size_t count)
{
    if (sheet->count == 0) {
        return SSK_SHEET_FAIL(sheet, 0, "the table has no row of numbers");
    }
    size_t least = header ? 0 : sheet->rows->count;
    for (size_t i = 0; i < count; i++) {
        least = columns[i].place == SSK_ABSENT ? least : SSK_MAX(least, columns[i].place + 1);
    }
    const size_t most = header ? header->count : least;
    /* Spaces leave no empty cells, so a word too many would shift the names or hide a unit. */
    if (sheet->separator == ' ' && header) {
        size_t widest = 0;
        for (size_t i = 0; i < sheet->count; i++) {
            widest = SSK_MAX(widest, sheet->rows[i].count);
        }
        least = widest < most ? most : least;
    }
    for (const ssk_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        if (row->count < least || row->count > most) {
            return SSK_SHEET_FAIL(sheet, row->line, "this row %s %zu cells, but %s has %zu%s",
                                  row->count < least ? "fills only" : "has", row->count,
                                  header ? "the header" : "the first", most,
                                  width_hint(sheet, header, row->count > most));
        }
    }
    return SSK_OK;
}

/* Tables that were joined repeat their header, and the rows above it are no titles. */
static ssk_status refuse_data_above(const ssk_sheet *sheet, const ssk_row *header)
{
    const ssk_row *last = &sheet->rows[sheet->count - 1];
    const size_t numeric = ssk_row_count_numeric(last);
    for (const ssk_row *row = sheet->rows; row <= last && row->line < header->line; row++) {
        /* One of the last row's numbers may be an id, where this row has a name. */
        if (row->count == header->count &&
            ssk_row_count_numeric(row) >= (numeric > 2 ? numeric - 1 : SSK_MAX(numeric, 1))) {
            return SSK_SHEET_FAIL(
                sheet, header->line,
                "this header follows the numbers on line %zu; a file holds one table", row->line);
        }
    }
    return SSK_OK;
}

/* The name of the first column of numbers that is none of the wanted ones, or NULL. */
static const char *find_unused(const ssk_sheet *sheet, const ssk_row *header,
                               const ssk_column *columns, size_t count)
{
    for (size_t i = 0; i < SSK_MIN(header->count, sheet->rows->count); i++) {
        if (*header->cells[i] && ssk_cell_is_numeric(sheet->rows->cells[i]) &&
            ssk_place_is_unread(columns, count, i)) {
            return header->cells[i];
        }
    }
    return NULL;
}

/* Leaves only the rows of data. `written` gets the file's header, or NULL. If another is given,
 * that may be a row whose names are not understood. */
static ssk_status drop_heading(ssk_sheet *sheet, bool header_given, ssk_column *columns,
                               size_t count, const ssk_row **written)
{
    const ssk_row *first = sheet->rows;
    *written = ssk_sheet_find_header(sheet, columns, count);
    if (!*written) {
        SSK_TRY(drop_titles(sheet, header_given, columns, count));
        if (header_given && sheet->count > 0 && sheet->rows > first &&
            sheet->rows[-1].count == sheet->rows->count) {
            *written = sheet->rows - 1;
        }
        return SSK_OK;
    }
    SSK_TRY(refuse_data_above(sheet, *written));
    while (sheet->count > 0 && sheet->rows->line <= (*written)->line) {
        drop_rows(sheet, 1);
    }
    return SSK_OK;
}

/* `first` is the file's first row, and `header` may be NULL. */
static ssk_status gather_titles(ssk_sheet *sheet, const ssk_row *first, const ssk_row *header)
{
    const size_t dropped = (size_t)(sheet->rows - first);
    sheet->titles = ssk_arena_take(sheet->arena, dropped + sheet->comment_count + 1, sizeof *first);
    for (size_t i = 0; sheet->titles && i < dropped + sheet->comment_count; i++) {
        const ssk_row *row = i < dropped ? &first[i] : &sheet->comments[i - dropped];
        if (row->line < sheet->rows->line && !(header && row->line == header->line)) {
            sheet->titles[sheet->title_count++] = *row;
        }
    }
    return sheet->titles ? SSK_OK : SSK_FAIL_MEMORY(sheet->error);
}

ssk_status ssk_sheet_find_columns(ssk_sheet *sheet, const ssk_row *given, ssk_column *columns,
                                  size_t count)
{
    const ssk_row *first = sheet->rows;
    const ssk_row *written = NULL;
    SSK_TRY(drop_heading(sheet, given != NULL, columns, count, &written));
    const ssk_row *header = given ? given : written;
    const char *tie = NULL;
    if (header && !ssk_row_names_columns(header, columns, count)) {
        return refuse_header(sheet, header, columns, count);
    }
    if (header && ssk_row_place_columns(header, columns, count, &tie) > 0 && tie) {
        return SSK_SHEET_FAIL(sheet, header->line, "two columns could be \"%.40s\"; rename one",
                              tie);
    }
    for (size_t i = 0; header && i < count; i++) {
        SSK_TRY(ssk_column_read_unit(sheet, header, &columns[i]));
        /* A given header renames the columns, and leaves them their units. */
        if (given && written) {
            SSK_TRY(ssk_column_read_unit(sheet, written, &columns[i]));
        }
    }
    SSK_TRY(ssk_sheet_refuse_marked_rows(sheet, written));
    SSK_TRY(check_rows(sheet, header, columns, count));
    if (written && !given) {
        SSK_TRY(ssk_sheet_place_row_labels(sheet, written, columns, count));
    }
    const ssk_row *side_names =
        written && !(given && ssk_row_names_unit_column(given)) ? written : given;
    if (side_names) {
        SSK_TRY(ssk_sheet_apply_unit_columns(sheet, side_names, columns, count));
        SSK_TRY(ssk_sheet_apply_hemispheres(sheet, side_names, columns, count));
    }
    SSK_TRY(gather_titles(sheet, first, written));
    sheet->unused = header ? find_unused(sheet, header, columns, count) : NULL;
    for (size_t i = 0; i < count; i++) {
        if (header ? columns[i].place != SSK_ABSENT : i < sheet->rows->count) {
            SSK_TRY(ssk_column_refuse_stray_units(sheet, &columns[i]));
        }
    }
    return SSK_OK;
}

ssk_status ssk_sheet_place_in_order(const ssk_sheet *sheet, ssk_column *columns, size_t count,
                                    const char *form)
{
    const size_t width = sheet->rows->count;
    if (width > count || (width < count && columns[width].required)) {
        return SSK_SHEET_FAIL(sheet, sheet->rows->line, "a row needs %s, but has %zu cell(s)", form,
                              width);
    }
    for (size_t i = 0; i < width; i++) {
        columns[i].place = i;
    }
    return ssk_sheet_refuse_contrary_headings(sheet, columns, count);
}
