/* Which column of a sheet is which. */
#include "files/sheet.h"

#include <ssk/core/array.h>

#include <stdio.h>
#include <string.h>
#include <strings.h>

#define WORD_BREAKS " _-.()[]/"
/* These end a column's name with a unit that no column can have. */
#define FOREIGN_UNITS                                                                              \
    "mi mile miles yd in inch inches dm um nm px pixel pixels deg rad ps day days tick ticks "     \
    "slot slots kb kbit dBm lin linear rate pct percent"
#define WHOLE_CELL 1000

/* 0 if the word is not among the names; and the more, the earlier it is. */
static int rank_of(const char *names, const char *word, size_t length)
{
    for (const char *at = names; *at; at += strspn(at, " ")) {
        const size_t own = strcspn(at, " ");
        if (own == length && strncasecmp(at, word, length) == 0) {
            return (int)strlen(at);
        }
        at += own;
    }
    return 0;
}

/* Most if the cell is the column's name, less if one of its words is, or 0. Units in brackets do
 * not count. Of the names of a column without a unit, the earlier are better: id beats index. */
static int likeness(const char *cell, const ssk_column *column)
{
    const char *end = cell + strcspn(cell, "([");
    size_t words = 0;
    int best = 0;
    for (const char *at = cell + strspn(cell, WORD_BREAKS); at < end;
         at += strspn(at, WORD_BREAKS), words++) {
        const size_t length = strcspn(at, WORD_BREAKS);
        const int rank = rank_of(column->names, at, length);
        best = SSK_MAX(best, column->unit == SSK_UNIT_NONE ? rank : rank > 0);
        at += length;
    }
    return best && words == 1 ? best + WHOLE_CELL : best;
}

static size_t count_numeric(const ssk_row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        count += ssk_cell_is_numeric(row->cells[i]);
    }
    return count;
}

/* Earlier columns have the first pick. `rival` gets a cell that names a column as well as its own
 * does. */
static bool match(const ssk_row *row, ssk_column *columns, size_t count, const char **rival)
{
    bool complete = count_numeric(row) == 0;
    *rival = NULL;
    for (ssk_column *column = columns; column < columns + count; column++) {
        int best = 0;
        const char *second = NULL;
        column->place = SIZE_MAX;
        for (size_t i = 0; i < row->count; i++) {
            int score = likeness(row->cells[i], column);
            for (const ssk_column *earlier = columns; earlier < column; earlier++) {
                score = earlier->place == i ? 0 : score;
            }
            second = score == best && score > 0 ? row->cells[i] : score > best ? NULL : second;
            column->place = score > best ? i : column->place;
            best = SSK_MAX(best, score);
        }
        complete &= best > 0 || !column->required;
        *rival = second && column->unit != SSK_UNIT_NONE ? second : *rival;
    }
    for (size_t i = 0; i < count && !complete; i++) {
        columns[i].place = SIZE_MAX;
    }
    return complete;
}

/* A unit stands in brackets, or is the last of several words. */
static ssk_status take_unit(const ssk_sheet *sheet, const ssk_row *header, ssk_column *column,
                            ssk_arena *arena, ssk_error *error)
{
    const char *cell = header->cells[column->place];
    const char *at = strpbrk(cell, "([");
    const bool bracketed = at != NULL;
    for (const char *c = cell; *c && !bracketed; c++) {
        at = strchr(" _/.-", *c) ? c : at;
    }
    if (!at || column->unit == SSK_UNIT_NONE) {
        return SSK_OK;
    }
    const char *one = ssk_arena_print(arena, "1 %.*s", (int)strcspn(at + 1, ")]"), at + 1);
    double value = 0;
    ssk_error cause;
    if (!one) {
        return SSK_FAIL_MEMORY(error);
    }
    if (ssk_quantity_parse(one, column->unit, &value, &cause) == SSK_OK) {
        column->symbol = one + 2;
    } else if (bracketed || rank_of(FOREIGN_UNITS, at + 1, strlen(at + 1))) {
        return ssk_fail_at(sheet->name, header->line, error,
                           "the column \"%.40s\" has a unit that is not %s or a multiple of it",
                           cell, ssk_unit_symbol(column->unit));
    }
    return SSK_OK;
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
    const size_t width = sheet->rows[sheet->count - 1].count;
    for (; sheet->count > 0; drop_rows(sheet, 1)) {
        const ssk_row *row = sheet->rows;
        const size_t numeric = count_numeric(row);
        const bool title =
            row->count == width
                ? numeric == 0
                : numeric <= 1 && (!row->count || !ssk_cell_is_numeric(row->cells[0]));
        if (!title) {
            break;
        }
        if (row->count == width && !header_given) {
            return refuse_header(sheet, row, columns, count, error);
        }
    }
    return SSK_OK;
}

static ssk_status check_rows(const ssk_sheet *sheet, const ssk_row *header,
                             const ssk_column *columns, size_t count, ssk_error *error)
{
    if (sheet->count == 0) {
        return SSK_FAIL(error, SSK_INVALID, "%s: the table has no row of numbers", sheet->name);
    }
    SSK_TRY(ssk_sheet_check_length(sheet, error));
    size_t least = header ? 0 : sheet->rows->count;
    for (size_t i = 0; i < count; i++) {
        least = columns[i].place == SIZE_MAX ? least : SSK_MAX(least, columns[i].place + 1);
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
            return ssk_fail_at(
                sheet->name, row->line, error, "this row %s %zu cells, but %s has %zu%s",
                row->count < least ? "fills only" : "has", row->count,
                header ? "the header" : "the first", most,
                sheet->separator == ',' && row->count > most ? "; is a comma also the decimal mark?"
                : sheet->separator == ' ' && header ? "; give each column one word, such as time_ms"
                                                    : "");
        }
    }
    return SSK_OK;
}

/* Tables that were joined repeat their header, and the rows above it are no titles. */
static ssk_status refuse_data_above(const ssk_sheet *sheet, const ssk_row *header, ssk_error *error)
{
    const ssk_row *last = &sheet->rows[sheet->count - 1];
    for (const ssk_row *row = sheet->rows; row < header; row++) {
        if (row->count == header->count && count_numeric(row) >= SSK_MAX(count_numeric(last), 1)) {
            return ssk_fail_at(
                sheet->name, header->line, error,
                "this header follows the numbers on line %zu; a file holds one table", row->line);
        }
    }
    return SSK_OK;
}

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

ssk_status ssk_sheet_find_columns(ssk_sheet *sheet, const ssk_row *header, ssk_column *columns,
                                  size_t count, ssk_arena *arena, ssk_error *error)
{
    const ssk_row *first = sheet->rows;
    const char *rival = NULL;
    const ssk_row *own = NULL;
    for (size_t i = SSK_MIN(sheet->count, SSK_MAX_TITLES); i-- > 0 && !own;) {
        own = match(&sheet->rows[i], columns, count, &rival) ? &sheet->rows[i] : NULL;
    }
    if (own) {
        SSK_TRY(refuse_data_above(sheet, own, error));
        drop_rows(sheet, (size_t)(own + 1 - sheet->rows));
    } else if (sheet->comment.count == sheet->rows[sheet->count - 1].count &&
               match(&sheet->comment, columns, count, &rival)) {
        own = &sheet->comment;
    } else {
        /* A given header stands in for one that is not understood. */
        SSK_TRY(drop_titles(sheet, header != NULL, columns, count, error));
    }
    if (header && !match(header, columns, count, &rival)) {
        return refuse_header(sheet, header, columns, count, error);
    }
    header = header ? header : own;
    if (header && rival) {
        return ssk_fail_at(sheet->name, header->line, error,
                           "two columns could be \"%.40s\"; rename one", rival);
    }
    for (size_t i = 0; header && i < count; i++) {
        SSK_TRY(columns[i].place == SIZE_MAX ? SSK_OK
                                             : take_unit(sheet, header, &columns[i], arena, error));
    }
    SSK_TRY(check_rows(sheet, header, columns, count, error));
    sheet->unused = header ? find_unused(sheet, header, columns, count) : NULL;
    for (const ssk_row *title = first; title <= sheet->rows; title++) {
        const ssk_row *words = title < sheet->rows ? title : &sheet->comment;
        SSK_TRY(words == own ? SSK_OK : ssk_sheet_refuse_stray_unit(sheet, words, columns, error));
    }
    return SSK_OK;
}
