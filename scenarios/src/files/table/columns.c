#include "files/table/columns.h"

#include "files/table/units.h"

#include <ssk/core/array.h>

#include <stdio.h>
#include <string.h>

/* With one of these, a column is about another quantity: z_error is no height. */
#define OTHER_QUANTITIES                                                                           \
    "speed vel velocity accel acceleration err error std sigma variance delta diff gap interval "  \
    "inter interarrival"
/* Added to the score of a cell that is a name and nothing else. */
#define WHOLE_CELL 1000

/* Most if the cell is the column's name, less if one of its words is, or 0. Units in brackets do
 * not count. Of the names of a column without a unit, the earlier are better: id beats index. */
static int name_score(const char *cell, const ssk_column *column)
{
    const char *end = cell + strcspn(cell, "([");
    size_t words = 0;
    int best = 0;
    for (const char *at = cell + strspn(cell, SSK_WORD_BREAKS); at < end;
         at += strspn(at, SSK_WORD_BREAKS), words++) {
        const size_t length = strcspn(at, SSK_WORD_BREAKS);
        const int rank = ssk_word_rank(column->names, at, length);
        best = SSK_MAX(best, column->unit == SSK_UNIT_NONE ? rank : rank > 0);
        at += length;
    }
    if (best && column->unit != SSK_UNIT_NONE && ssk_cell_find_word(cell, OTHER_QUANTITIES)) {
        return 0;
    }
    if (best && column->excluded && ssk_cell_find_word(cell, column->excluded)) {
        return 0;
    }
    return best && words == 1 ? best + WHOLE_CELL : best;
}

/* Gives each column the cell that names it best; earlier columns have the first pick. Returns
 * whether all required ones were found. `tie` gets a cell that names a column as well as the chosen
 * one does. */
static bool match(const ssk_row *row, ssk_column *columns, size_t count, const char **tie)
{
    bool complete = ssk_row_count_numeric(row) == 0;
    *tie = NULL;
    for (ssk_column *column = columns; column < columns + count; column++) {
        int best = 0;
        const char *second = NULL;
        column->place = SSK_ABSENT;
        for (size_t i = 0; i < row->count; i++) {
            int score = name_score(row->cells[i], column);
            for (const ssk_column *earlier = columns; earlier < column; earlier++) {
                score = earlier->place == i ? 0 : score;
            }
            if (score > best) {
                best = score;
                column->place = i;
                second = NULL;
            } else if (score == best && score > 0) {
                second = row->cells[i];
            }
        }
        complete &= best > 0 || !column->required;
        if (second && column->unit != SSK_UNIT_NONE) {
            *tie = second;
        }
    }
    for (size_t i = 0; i < count && !complete; i++) {
        columns[i].place = SSK_ABSENT;
    }
    return complete;
}

static void drop_rows(ssk_sheet *sheet, size_t count)
{
    sheet->rows += count;
    sheet->count -= count;
}

static ssk_status refuse_header(const ssk_sheet *sheet, const ssk_row *row,
                                const ssk_column *columns, size_t count, ssk_error *error)
{
    char wanted[64] = "";
    for (size_t i = 0; i < count; i++) {
        if (columns[i].required) {
            snprintf(wanted + strlen(wanted), sizeof wanted - strlen(wanted), "%s%.*s",
                     *wanted ? ", " : "", (int)strcspn(columns[i].names, " "), columns[i].names);
        }
    }
    return ssk_fail_at(sheet->name, row->line, error, "the header does not name the columns %s%s",
                       wanted, row == sheet->rows ? "; if this is a title, start it with #" : "");
}

/* A title starts with a word, and does not look like the data. A row that is neither stays, to be
 * refused. */
static ssk_status drop_titles(ssk_sheet *sheet, bool header_given, const ssk_column *columns,
                              size_t count, ssk_error *error)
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
            return ssk_fail_at(sheet->name, row->line, error,
                               "this row lacks a cell; if it is a title, start it with #");
        }
        if (row->count == width && !header_given) {
            return refuse_header(sheet, row, columns, count, error);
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
                             const ssk_column *columns, size_t count, ssk_error *error)
{
    if (sheet->count == 0) {
        return SSK_FAIL(error, SSK_INVALID, "%s: the table has no row of numbers", sheet->name);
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
            return ssk_fail_at(sheet->name, row->line, error,
                               "this row %s %zu cells, but %s has %zu%s",
                               row->count < least ? "fills only" : "has", row->count,
                               header ? "the header" : "the first", most,
                               width_hint(sheet, header, row->count > most));
        }
    }
    return SSK_OK;
}

/* Tables that were joined repeat their header, and the rows above it are no titles. */
static ssk_status refuse_data_above(const ssk_sheet *sheet, const ssk_row *header, ssk_error *error)
{
    const ssk_row *last = &sheet->rows[sheet->count - 1];
    for (const ssk_row *row = sheet->rows; row < header; row++) {
        if (row->count == header->count &&
            ssk_row_count_numeric(row) >= SSK_MAX(ssk_row_count_numeric(last), 1)) {
            return ssk_fail_at(
                sheet->name, header->line, error,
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
        bool unused = *header->cells[i] && ssk_cell_is_numeric(sheet->rows->cells[i]);
        for (size_t k = 0; k < count; k++) {
            unused &= columns[k].place != i;
        }
        if (unused) {
            return header->cells[i];
        }
    }
    return NULL;
}

bool ssk_row_names_columns(const ssk_row *row, ssk_column *columns, size_t count)
{
    const char *tie = NULL;
    return match(row, columns, count, &tie);
}

const ssk_row *ssk_sheet_find_header(const ssk_sheet *sheet, ssk_column *columns, size_t count)
{
    const ssk_row last = sheet->rows[sheet->count - 1];
    for (size_t i = SSK_MIN(sheet->count, SSK_MAX_TITLES); i-- > 0;) {
        if (ssk_row_names_columns(&sheet->rows[i], columns, count)) {
            return &sheet->rows[i];
        }
    }
    const ssk_row *comment = &sheet->commented_header;
    const bool as_wide = comment->count >= last.count && comment->count <= last.width;
    return as_wide && ssk_row_names_columns(comment, columns, count) ? comment : NULL;
}

/* Leaves only the rows of data. `written` gets the file's header, or NULL. If another is given,
 * that may be a row whose names are not understood. */
static ssk_status drop_heading(ssk_sheet *sheet, bool header_given, ssk_column *columns,
                               size_t count, const ssk_row **written, ssk_error *error)
{
    const ssk_row *first = sheet->rows;
    *written = ssk_sheet_find_header(sheet, columns, count);
    if (!*written) {
        SSK_TRY(drop_titles(sheet, header_given, columns, count, error));
        if (header_given && sheet->count > 0 && sheet->rows > first &&
            sheet->rows[-1].count == sheet->rows->count) {
            *written = sheet->rows - 1;
        }
    } else if (*written != &sheet->commented_header) {
        SSK_TRY(refuse_data_above(sheet, *written, error));
        drop_rows(sheet, (size_t)(*written + 1 - first));
    }
    return SSK_OK;
}

ssk_status ssk_sheet_find_columns(ssk_sheet *sheet, const ssk_row *given, ssk_column *columns,
                                  size_t count, ssk_arena *arena, ssk_error *error)
{
    const ssk_row *first = sheet->rows;
    const ssk_row *written = NULL;
    SSK_TRY(drop_heading(sheet, given != NULL, columns, count, &written, error));
    const ssk_row *header = given ? given : written;
    const char *tie = NULL;
    if (header && !match(header, columns, count, &tie)) {
        return refuse_header(sheet, header, columns, count, error);
    }
    if (header && tie) {
        return ssk_fail_at(sheet->name, header->line, error,
                           "two columns could be \"%.40s\"; rename one", tie);
    }
    for (size_t i = 0; header && i < count; i++) {
        SSK_TRY(ssk_column_read_unit(sheet, header, &columns[i], arena, error));
        /* A given header renames the columns, and leaves them their units. */
        if (given && written) {
            SSK_TRY(ssk_column_read_unit(sheet, written, &columns[i], arena, error));
        }
    }
    SSK_TRY(check_rows(sheet, header, columns, count, error));
    sheet->unused = header ? find_unused(sheet, header, columns, count) : NULL;
    for (size_t i = 0; i < count; i++) {
        if (header ? columns[i].place != SSK_ABSENT : i < sheet->rows->count) {
            SSK_TRY(ssk_column_refuse_stray_units(sheet, first, written, &columns[i], error));
        }
    }
    return SSK_OK;
}

ssk_status ssk_sheet_find_columns_in_order(ssk_sheet *sheet, ssk_column *columns, size_t count,
                                           const char *form, ssk_arena *arena, ssk_error *error)
{
    SSK_TRY(ssk_sheet_find_columns(sheet, NULL, columns, count, arena, error));
    if (columns->place != SSK_ABSENT) {
        return SSK_OK;
    }
    const size_t width = sheet->rows->count;
    if (width > count || (width < count && columns[width].required)) {
        return ssk_fail_at(sheet->name, sheet->rows->line, error,
                           "a row needs %s, but has %zu cell(s)", form, width);
    }
    for (size_t i = 0; i < width; i++) {
        columns[i].place = i;
    }
    return SSK_OK;
}
