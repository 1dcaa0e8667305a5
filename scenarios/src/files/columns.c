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
    "slot slots b kb mb kbit kbits mbit kbyte kbytes kilobytes megabytes yards \u00b5m \u03bcm "   \
    "degrees dBm lin linear rate pct percent"
/* With one of these, a column is about another quantity: z_error is no height. */
#define OTHER_QUANTITIES                                                                           \
    "speed vel velocity accel acceleration err error std sigma variance delta diff gap interval "  \
    "inter interarrival"
#define WHOLE_CELL 1000

int ssk_word_rank(const char *names, const char *word, size_t length)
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

const char *ssk_cell_find_word(const char *cell, const char *names)
{
    for (const char *at = cell; *at; at += strspn(at, WORD_BREAKS)) {
        const size_t length = strcspn(at, WORD_BREAKS);
        if (ssk_word_rank(names, at, length)) {
            return at;
        }
        at += length;
    }
    return NULL;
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
        const int rank = ssk_word_rank(column->names, at, length);
        best = SSK_MAX(best, column->unit == SSK_UNIT_NONE ? rank : rank > 0);
        at += length;
    }
    if (best && column->unit != SSK_UNIT_NONE && ssk_cell_find_word(cell, OTHER_QUANTITIES)) {
        return 0;
    }
    return best && words == 1 ? best + WHOLE_CELL : best;
}

size_t ssk_row_count_numeric(const ssk_row *row)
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
    bool complete = ssk_row_count_numeric(row) == 0;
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

/* Takes the word as the column's unit, if it is one. */
static ssk_status try_unit(const char *word, size_t length, ssk_column *column, ssk_arena *arena,
                           ssk_error *error)
{
    char one[32];
    double value = 0;
    snprintf(one, sizeof one, "1 %.*s", (int)SSK_MIN(length, 24), word);
    if (length == 0 || ssk_quantity_parse(one, column->unit, &value, NULL) != SSK_OK) {
        return SSK_OK;
    }
    column->symbol = ssk_arena_copy(arena, one + 2, strlen(one + 2));
    return column->symbol ? SSK_OK : SSK_FAIL_MEMORY(error);
}

/* A unit stands in brackets, or is one of the words after the first. */
static ssk_status take_unit(const ssk_sheet *sheet, const ssk_row *header, ssk_column *column,
                            ssk_arena *arena, ssk_error *error)
{
    if (column->place >= header->count || column->unit == SSK_UNIT_NONE || column->symbol) {
        return SSK_OK;
    }
    const char *cell = header->cells[column->place];
    const char *bracket = strpbrk(cell, "([");
    bool foreign = bracket != NULL;
    if (bracket) {
        SSK_TRY(try_unit(bracket + 1, strcspn(bracket + 1, ")]"), column, arena, error));
    }
    for (const char *at = strpbrk(cell, WORD_BREAKS); at && !bracket;
         at = strpbrk(at, WORD_BREAKS)) {
        const size_t length = strcspn(++at, WORD_BREAKS);
        SSK_TRY(try_unit(at, length, column, arena, error));
        foreign = ssk_word_rank(FOREIGN_UNITS, at, length);
    }
    return foreign && !column->symbol
               ? ssk_fail_at(sheet->name, header->line, error,
                             "the column \"%.40s\" has a unit that is not %s or a multiple of it",
                             cell, ssk_unit_symbol(column->unit))
               : SSK_OK;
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
        const bool title =
            row->count == width
                ? numeric == 0
                : numeric <= 1 && (!row->count || !ssk_cell_is_numeric(row->cells[0]));
        if (!title) {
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

static ssk_status check_rows(const ssk_sheet *sheet, const ssk_row *header,
                             const ssk_column *columns, size_t count, ssk_error *error)
{
    if (sheet->count == 0) {
        return SSK_FAIL(error, SSK_INVALID, "%s: the table has no row of numbers", sheet->name);
    }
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
        if (row->count == header->count &&
            ssk_row_count_numeric(row) >= SSK_MAX(ssk_row_count_numeric(last), 1)) {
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

/* In the titles from `first` on and in the comments above the numbers, but for the header. */
static ssk_status refuse_stray_units(const ssk_sheet *sheet, const ssk_row *first,
                                     const ssk_row *header, const ssk_column *column,
                                     ssk_error *error)
{
    for (const ssk_row *title = first; title < sheet->rows; title++) {
        SSK_TRY(title == header ? SSK_OK
                                : ssk_sheet_refuse_stray_unit(sheet, title, column, error));
    }
    for (const ssk_row *remark = sheet->remarks; remark < sheet->remarks + sheet->remark_count;
         remark++) {
        if (remark->line < sheet->rows->line && !(header && remark->line == header->line)) {
            SSK_TRY(ssk_sheet_refuse_stray_unit(sheet, remark, column, error));
        }
    }
    return SSK_OK;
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
        const bool headed =
            sheet->count > 0 && sheet->rows > first && sheet->rows[-1].count == sheet->rows->count;
        own = header && headed ? sheet->rows - 1 : NULL;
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
        SSK_TRY(take_unit(sheet, header, &columns[i], arena, error));
        /* A given header renames the columns, and leaves them their units. */
        SSK_TRY(own && own != header ? take_unit(sheet, own, &columns[i], arena, error) : SSK_OK);
    }
    SSK_TRY(check_rows(sheet, header, columns, count, error));
    sheet->unused = header ? find_unused(sheet, header, columns, count) : NULL;
    for (size_t i = 0; i < count; i++) {
        const bool present = header ? columns[i].place != SIZE_MAX : i < sheet->rows->count;
        SSK_TRY(present ? refuse_stray_units(sheet, first, own, &columns[i], error) : SSK_OK);
    }
    return SSK_OK;
}
