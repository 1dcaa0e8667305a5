#include "files/table/sheet.h"

#include "files/table/lines.h"

#include <ssk/core/array.h>

#include <stdio.h>
#include <string.h>

/* A header is looked for among so many comments above the numbers. */
#define MAX_HEADINGS 1000
/* Stands for a line end within a cell. Decoded text holds no other. */
#define INNER_BREAK '\r'

/* Skips empty lines too. */
static char *line_after(char *line)
{
    line += strcspn(line, "\n");
    return line + strspn(line, "\n");
}

/* The quote that ends the cell which this one opens, or NULL. */
static char *closing_quote(char *quote)
{
    char *at = strchr(quote + 1, '"');
    while (at && at[1] == '"') {
        at = strchr(at + 2, '"');
    }
    return at;
}

static ssk_status refuse_open_quote(const ssk_sheet *sheet, const char *text, const char *quote)
{
    size_t line = 1;
    for (; text < quote; text++) {
        line += *text == '\n' || *text == INNER_BREAK;
    }
    return SSK_SHEET_FAIL(sheet, line, "a quote opens here, and is not closed");
}

/* A spreadsheet quotes a cell that has several lines. Their row becomes one line. */
static ssk_status join_quoted_lines(const ssk_sheet *sheet, char *text)
{
    for (char *at = strchr(text, '"') ? text : ""; *at; at = line_after(at)) {
        for (const bool row = ssk_line_holds_row(at);
             row && *at && *at != '\n' && !ssk_starts_trailing_comment(at); at++) {
            if (*at != '"' || (at > text && !strchr(" \t,;\n", at[-1]))) {
                continue;
            }
            char *end = closing_quote(at);
            if (!end || (memchr(at, '\n', (size_t)(end - at)) && !strchr(" \t,;\n", end[1]))) {
                return refuse_open_quote(sheet, text, at);
            }
            for (; at < end; at++) {
                *at = (char)(*at == '\n' ? INNER_BREAK : *at);
            }
        }
    }
    return SSK_OK;
}

/* Makes spaces of the breaks within cells, and returns their number. No-break spaces follow suit
 * where that parts no cell. */
static size_t replace_inner_breaks(char *line, char separator)
{
    size_t breaks = 0;
    char *out = strpbrk(line, "\r\xc2");
    for (const char *at = out; at && *at; at++) {
        const bool no_break = separator != ' ' && strncmp(at, "\u00a0", 2) == 0;
        breaks += *at == INNER_BREAK;
        at += no_break;
        *out++ = (char)(no_break || *at == INNER_BREAK ? ' ' : *at);
    }
    if (out) {
        *out = '\0';
    }
    return breaks;
}

/* That of the last row, unless the row before shows that a semicolon or a tab is only part of a
 * cell of comma-separated text. */
static char choose_separator(const char *before, const char *last)
{
    const bool commas = before && ssk_line_separator(before) == ',' &&
                        ssk_line_count_cells(before, ',') == ssk_line_count_cells(last, ',');
    const char separator = ssk_line_separator(last);
    return (char)(commas && separator != ' ' ? ',' : separator);
}

/* Finds the separator, and holds the table to its limits before it takes memory. */
static ssk_status measure_table(ssk_sheet *sheet, char *text, size_t *rows, size_t *comments)
{
    const char *before = NULL;
    const char *last = NULL;
    for (char *at = text; *at; at = line_after(at)) {
        if (ssk_line_holds_row(at)) {
            /* A line with a single cell says nothing of the separator. */
            const char *start = at + strspn(at, " \t");
            const char end = start[strcspn(start, " \t,;\n")];
            if (!last || (end && end != '\n')) {
                before = last;
                last = at;
            }
            ++*rows;
        } else {
            *comments += ssk_line_comment(at) != NULL;
        }
        if (*rows > SSK_MAX_ROWS || *comments > SSK_MAX_ROWS) {
            return SSK_SHEET_FAIL(sheet, 0, "the %s are more than the limit of %d",
                                  *rows > SSK_MAX_ROWS ? "rows" : "comments", SSK_MAX_ROWS);
        }
    }
    if (!last) {
        return SSK_SHEET_FAIL(sheet, 0, "the file is empty, or holds only comments");
    }
    sheet->separator = choose_separator(before, last);
    size_t cells = 0;
    for (char *at = text; *at; at = line_after(at)) {
        cells += ssk_line_holds_row(at) ? ssk_line_count_cells(at, sheet->separator) : 0;
    }
    return cells > SSK_MAX_CELLS
               ? SSK_SHEET_FAIL(sheet, 0, "the cells are more than the limit of %d", SSK_MAX_CELLS)
               : SSK_OK;
}

static size_t count_filled(const ssk_row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        count += *row->cells[i] != '\0';
    }
    return count;
}

/* Tabs that only line columns up leave empty cells behind, and equally many others in each row. A
 * missing value does not, and must not pull its neighbour into its column. */
static bool is_lined_up(const ssk_sheet *sheet)
{
    const ssk_row *last = &sheet->rows[sheet->count - 1];
    const size_t width = count_filled(last);
    bool uneven = false;
    for (const ssk_row *row = sheet->rows; row <= last; row++) {
        const size_t filled = count_filled(row);
        if (filled > 1 && filled != width) {
            return false;
        }
        uneven |= filled == width && row->count != last->count;
    }
    return uneven;
}

static void drop_empty_cells(ssk_row *row)
{
    size_t kept = 0;
    for (size_t i = 0; i < row->count; i++) {
        row->cells[kept] = row->cells[i];
        kept += *row->cells[i] != '\0';
    }
    row->count = row->width = kept;
}

/* R's write.table puts nothing above its row names, and quotes them like the header. */
static ssk_status head_row_names(ssk_sheet *sheet)
{
    ssk_row *header = sheet->rows;
    bool lacks_cell = sheet->count > 1 && header->count > 1 && ssk_row_count_numeric(header) == 0;
    for (size_t i = 1; lacks_cell && i < sheet->count; i++) {
        lacks_cell = sheet->rows[i].width == header->width + 1;
    }
    if (!lacks_cell) {
        return SSK_OK;
    }
    char **cells = ssk_arena_take(sheet->arena, header->width + 1, sizeof *cells);
    if (!cells || !(cells[0] = ssk_arena_copy(sheet->arena, "", 0))) {
        return SSK_FAIL_MEMORY(sheet->error);
    }
    memcpy(cells + 1, header->cells, header->width * sizeof *cells);
    *header = (ssk_row){header->line, header->count + 1, cells, header->width + 1};
    return SSK_OK;
}

/* Where commas part the cells, "1,234" is what an English spreadsheet makes of 1234; and so
 * is 1.234 in a German one, between semicolons. Any number that cannot be read so shows a decimal
 * mark. */
static ssk_status refuse_thousands(const ssk_sheet *sheet)
{
    const char mark = sheet->separator == ';' ? '.' : ',';
    const char *ambiguous = NULL;
    size_t line = 0;
    for (const ssk_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        for (size_t i = 0; i < row->count; i++) {
            const char *cell = row->cells[i];
            if (!strchr(cell, mark) || !ssk_cell_is_numeric(cell)) {
                continue;
            }
            if (!ssk_cell_could_group_thousands(cell)) {
                return SSK_OK;
            }
            if (!ambiguous) {
                ambiguous = cell;
                line = row->line;
            }
        }
    }
    return ambiguous
               ? SSK_SHEET_FAIL(sheet, line,
                                "\"%s\" is ambiguous: write thousands without a separator, or "
                                "decimals with another number of digits than three",
                                ambiguous)
               : SSK_OK;
}

/* pandas heads columns that have no names with 0, 1, 2, and writes their values with a point. */
static ssk_status refuse_numbered_header(const ssk_sheet *sheet)
{
    const ssk_row *first = sheet->rows;
    const size_t skipped = first->count > 0 && !*first->cells[0];
    bool numbered = sheet->count > 1 && first->count > 1;
    for (size_t i = skipped; numbered && i < first->count; i++) {
        char number[24];
        snprintf(number, sizeof number, "%zu", i - skipped);
        numbered = strcmp(first->cells[i], number) == 0;
    }
    for (const ssk_row *row = first + 1; numbered && !skipped && row < first + sheet->count;
         row++) {
        numbered = row->count == first->count && strpbrk(row->cells[row->count - 1], ".,j");
    }
    return numbered ? SSK_SHEET_FAIL(sheet, first->line,
                                     "this row may be a header that only numbers the columns; name "
                                     "them or drop it, or write 1.0 if it holds values")
                    : SSK_OK;
}

/* That of the first row with as many numbers as the last. */
static size_t first_line_of_numbers(const ssk_sheet *sheet)
{
    const size_t numeric = SSK_MAX(ssk_row_count_numeric(&sheet->rows[sheet->count - 1]), 1);
    const ssk_row *row = sheet->rows;
    while (row + 1 < sheet->rows + sheet->count && ssk_row_count_numeric(row) < numeric) {
        row++;
    }
    return row->line;
}

/* The names in "Columns: x, y". */
static const char *without_label(const char *text)
{
    const char *word = text + strspn(text, " \t");
    const size_t length = strcspn(word, ": \t,;");
    return word[length] == ':' &&
                   ssk_word_rank("columns column cols fields format header", word, length)
               ? word + length + 1
               : text;
}

static ssk_status cut_headings(ssk_sheet *sheet)
{
    const size_t end_line = sheet->comment_count > 0 ? first_line_of_numbers(sheet) : 0;
    size_t above = 0;
    while (above < sheet->comment_count && sheet->comments[above].line < end_line) {
        above++;
    }
    sheet->heading_count = SSK_MIN(above, MAX_HEADINGS);
    SSK_TRY(SSK_TAKE(sheet->arena, sheet->headings, sheet->heading_count + 1, sheet->error));
    for (size_t i = 0; i < sheet->heading_count; i++) {
        const ssk_row *comment = &sheet->comments[above - sheet->heading_count + i];
        const char *text = without_label(comment->cells[0]);
        sheet->headings[i].line = comment->line;
        SSK_TRY(ssk_line_split_copy(text, ssk_line_separator(text), sheet->arena,
                                    &sheet->headings[i], sheet->error));
    }
    return SSK_OK;
}

ssk_status ssk_sheet_parse(const char *name, char *text, ssk_arena *arena, ssk_sheet *sheet,
                           ssk_error *error)
{
    char *rest = text;
    size_t rows = 0;
    size_t comments = 0;
    *sheet = (ssk_sheet){.name = name, .arena = arena, .error = error};
    SSK_TRY(join_quoted_lines(sheet, rest));
    SSK_TRY(measure_table(sheet, rest, &rows, &comments));
    char **remarks = NULL;
    SSK_TRY(SSK_TAKE(arena, sheet->rows, rows + comments, error));
    SSK_TRY(SSK_TAKE(arena, remarks, comments + 1, error));
    sheet->comments = sheet->rows + rows;
    bool all_start_quoted = true;
    size_t number = 1;
    for (; rest; number++) {
        char *line = strsep(&rest, "\n");
        if (ssk_line_holds_row(line)) {
            ssk_row *row = &sheet->rows[sheet->count++];
            row->line = number;
            all_start_quoted &= *line == '"';
            number += replace_inner_breaks(line, sheet->separator);
            ssk_line_cut_comment(line);
            SSK_TRY(ssk_line_split(line, sheet->separator, arena, row, error));
        } else if ((*remarks = ssk_line_comment(line))) {
            sheet->comments[sheet->comment_count++] = (ssk_row){number, 1, remarks++, 1};
        }
    }
    const bool lined_up = sheet->separator == '\t' && is_lined_up(sheet);
    for (size_t i = 0; lined_up && i < sheet->count; i++) {
        drop_empty_cells(&sheet->rows[i]);
    }
    SSK_TRY(all_start_quoted ? head_row_names(sheet) : SSK_OK);
    SSK_TRY(cut_headings(sheet));
    SSK_TRY(refuse_thousands(sheet));
    return refuse_numbered_header(sheet);
}

ssk_status ssk_sheet_read(ssk_input *input, ssk_arena *arena, ssk_sheet *sheet, ssk_error *error)
{
    char *text = NULL;
    SSK_TRY(ssk_data_file_text(input, arena, &text, error));
    return ssk_sheet_parse(input->name, text, arena, sheet, error);
}
