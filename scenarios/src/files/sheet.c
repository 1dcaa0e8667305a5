#include "files/sheet.h"

#include <ssk/core/array.h>

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Stands for a line end within a cell. Decoded text holds no other. */
#define INNER_BREAK '\r'

ssk_status ssk_fail_at(const char *name, size_t line, ssk_error *error, const char *format, ...)
{
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return SSK_FAIL(error, SSK_INVALID, "%s:%zu: %s", name, line, cause);
}

char *ssk_next_line(char **rest)
{
    char *line = *rest;
    const size_t length = strcspn(line, "\n");
    if (!*line) {
        return NULL;
    }
    *rest = line + length + (line[length] != '\0');
    line[length] = '\0';
    return line;
}

bool ssk_cell_is_numeric(const char *cell)
{
    double value = 0;
    return ssk_number_scan(cell + (*cell == '('), '.', &value) ||
           ssk_number_scan(cell, ',', &value);
}

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static const char *blanks_beside(char separator)
{
    return separator == '\t' ? " " : " \t";
}

/* Ends the cell that starts here, and returns where the next one starts, or NULL. */
static char *cut_cell(char *at, char separator)
{
    char *out = at;
    char *end = at;
    bool quoted = *at == '"';
    for (at += quoted; *at; at++) {
        const bool blank = is_blank(*at);
        if (quoted && *at == '"' && at[1] != '"') {
            quoted = false;
            continue;
        }
        /* Between spaces, a unit in brackets stays with its word. */
        const bool unit =
            separator == ' ' && (at[1] == '(' || at[1] == '[') && !ssk_cell_is_numeric(at + 1);
        if (!quoted && (separator == ' ' ? blank && !unit : *at == separator)) {
            break;
        }
        at += quoted && *at == '"';
        *out++ = *at;
        end = blank ? end : out;
    }
    char *next = *at ? at + 1 : NULL;
    *end = '\0';
    return next;
}

/* No fewer than the line has, the empty ones included. */
static size_t count_cells(const char *line, char separator)
{
    size_t count = 1;
    for (const char *at = line; *at && *at != '\n'; at++) {
        count += separator == ' ' ? is_blank(*at) && !is_blank(at[1]) : *at == separator;
    }
    return count;
}

ssk_status ssk_sheet_split(char *line, char separator, ssk_arena *arena, ssk_row *row,
                           ssk_error *error)
{
    const size_t most = count_cells(line, separator);
    if (most > SSK_MAX_CELLS) {
        return SSK_FAIL(error, SSK_INVALID, "a table may hold at most %d cells", SSK_MAX_CELLS);
    }
    row->cells = ssk_arena_take(arena, most, sizeof *row->cells);
    if (!row->cells) {
        return SSK_FAIL_MEMORY(error);
    }
    row->count = 0;
    for (size_t count = 0; line;) {
        line += strspn(line, blanks_beside(separator));
        row->cells[count++] = line;
        line = cut_cell(line, separator);
        row->count = *row->cells[count - 1] ? count : row->count;
    }
    return SSK_OK;
}

/* What a spreadsheet saves for one, in English, German, French or Spanish: #N/A, #NV, #DIV/0!. */
static bool is_failed_formula(const char *at)
{
    if (*at != '#') {
        return false;
    }
    const size_t length = strcspn(at, " \t,;\"\n");
    const size_t capitals = strspn(at, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0\u00a1\u00bf");
    if (length < 3) {
        return false;
    }
    return capitals == length
               ? strncmp(at, "#N/", 3) == 0 || (length == 3 && !strncmp(at, "#NV", 3))
               : capitals + 1 == length && strchr("!?", at[capitals]);
}

/* The text after a comment's mark, or NULL if the line is none. A Markdown fence is one; a quoted
 * "#7" is an id. */
static char *comment_of(char *line)
{
    line += strspn(line, " \t");
    if (line[0] == '"' && line[1] == '#' && line[2] >= '0' && line[2] <= '9') {
        return NULL;
    }
    line += strspn(line, " \t\"");
    const bool marked =
        *line == '#' || *line == '%' || strncmp(line, "//", 2) == 0 || strncmp(line, "```", 3) == 0;
    return marked && !is_failed_formula(line) ? line + strspn(line, "#%/") : NULL;
}

/* At the blank before a comment that ends a row. */
static bool starts_remark(const char *at)
{
    return is_blank(*at) && at[1] == '#' && !ssk_cell_is_numeric(at + 2) &&
           !is_failed_formula(at + 1);
}

static void cut_trailing_comment(char *line)
{
    bool quoted = false;
    for (char *at = strchr(line, '#') ? line : ""; *at; at++) {
        quoted ^= *at == '"';
        if (!quoted && starts_remark(at)) {
            *at = '\0';
            return;
        }
    }
}

/* A comma does not separate where it stands between digits only, in a row that spaces part as well.
 */
static char separator_of(const char *line)
{
    size_t counts[128] = {0};
    bool quoted = false;
    bool commas_in_numbers = true;
    bool spaced_numbers = false;
    char before = 0;
    const char *ahead = line; /* Where the present run of blanks ends. */
    for (const char *at = line + strspn(line, " \t"); *at && *at != '\n'; before = *at++) {
        if (!quoted && starts_remark(at)) {
            break;
        }
        const bool after_digit = before >= '0' && before <= '9';
        quoted ^= *at == '"';
        if (!quoted && (unsigned char)*at < 128) {
            ahead = ahead > at ? ahead : at + strspn(at, " \t");
            const char next = *ahead;
            counts[(unsigned char)*at] +=
                *at != '\t' || (before != ',' && next && next != '\n' && next != '#');
            commas_in_numbers &= *at != ',' || (after_digit && at[1] >= '0' && at[1] <= '9');
            spaced_numbers |= *at == ' ' && after_digit && next && strchr("0123456789-+", next);
        }
    }
    if (counts[';'] || counts['\t']) {
        return counts[';'] ? ';' : '\t';
    }
    return counts[','] && !(commas_in_numbers && spaced_numbers) ? ',' : ' ';
}

static bool holds_row(char *line)
{
    const char first = line[strspn(line, " \t,;\"")];
    return first && first != '\n' && !comment_of(line);
}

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

static ssk_status refuse_open_quote(const ssk_sheet *sheet, const char *text, const char *quote,
                                    ssk_error *error)
{
    size_t line = 1;
    for (; text < quote; text++) {
        line += *text == '\n' || *text == INNER_BREAK;
    }
    return ssk_fail_at(sheet->name, line, error, "a quote opens here, and is not closed");
}

/* A spreadsheet quotes a cell that has several lines. Their row becomes one line. */
static ssk_status join_quoted_lines(const ssk_sheet *sheet, char *text, ssk_error *error)
{
    for (char *at = strchr(text, '"') ? text : ""; *at; at = line_after(at)) {
        for (const bool row = holds_row(at); row && *at && *at != '\n' && !starts_remark(at);
             at++) {
            if (*at != '"' || (at > text && !strchr(" \t,;\n", at[-1]))) {
                continue;
            }
            char *end = closing_quote(at);
            if (!end || (memchr(at, '\n', (size_t)(end - at)) && !strchr(" \t,;\n", end[1]))) {
                return refuse_open_quote(sheet, text, at, error);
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
static size_t plain_spaces(char *line, char separator)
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

/* The last row tells, unless a semicolon or a tab is only part of its text. */
static char choose_separator(const char *before, const char *last)
{
    const bool commas =
        before && separator_of(before) == ',' && count_cells(before, ',') == count_cells(last, ',');
    const char own = separator_of(last);
    return (char)(commas && own != ' ' ? ',' : own);
}

/* Finds the separator, and holds the table to its limits before it takes memory. */
static ssk_status survey(ssk_sheet *sheet, char *text, size_t *rows, ssk_error *error)
{
    const char *before = NULL;
    const char *last = NULL;
    for (char *at = text; *at; at = line_after(at)) {
        if (holds_row(at)) {
            /* A line with a single cell says nothing of the separator. */
            const char *start = at + strspn(at, " \t");
            const char end = start[strcspn(start, " \t,;\n")];
            if (!last || (end && end != '\n')) {
                before = last;
                last = at;
            }
            if (++*rows > SSK_MAX_ROWS) {
                return SSK_FAIL(error, SSK_INVALID, "%s: the rows are more than the limit of %d",
                                sheet->name, SSK_MAX_ROWS);
            }
        }
    }
    if (!last) {
        return SSK_FAIL(error, SSK_INVALID, "%s: the file is empty, or holds only comments",
                        sheet->name);
    }
    sheet->separator = choose_separator(before, last);
    size_t cells = 0;
    for (char *at = text; *at; at = line_after(at)) {
        cells += holds_row(at) ? count_cells(at, sheet->separator) : 0;
    }
    return cells > SSK_MAX_CELLS
               ? SSK_FAIL(error, SSK_INVALID, "%s: the cells are more than the limit of %d",
                          sheet->name, SSK_MAX_CELLS)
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

static void close_gaps(ssk_row *row)
{
    size_t kept = 0;
    for (size_t i = 0; i < row->count; i++) {
        row->cells[kept] = row->cells[i];
        kept += *row->cells[i] != '\0';
    }
    row->count = kept;
}

static ssk_status split_line(const ssk_sheet *sheet, char *line, char separator, ssk_arena *arena,
                             ssk_row *row, ssk_error *error)
{
    ssk_error cause;
    cut_trailing_comment(line);
    const ssk_status status = ssk_sheet_split(line, separator, arena, row, &cause);
    return status == SSK_INVALID ? ssk_fail_at(sheet->name, row->line, error, "%s", cause.message)
           : status == SSK_OK    ? SSK_OK
                                 : SSK_FAIL_MEMORY(error);
}

static ssk_status keep_remark(ssk_sheet *sheet, const char *text, size_t line, ssk_arena *arena,
                              ssk_error *error)
{
    if (sheet->remark_count == SSK_MAX_TITLES) {
        return SSK_OK;
    }
    char **cell = ssk_arena_take(arena, 1, sizeof *cell);
    char *copy = ssk_arena_copy(arena, text, strnlen(text, 1000));
    if (!cell || !copy) {
        return SSK_FAIL_MEMORY(error);
    }
    *cell = copy;
    sheet->remarks[sheet->remark_count++] = (ssk_row){line, 1, cell};
    return SSK_OK;
}

ssk_status ssk_sheet_read(const ssk_file *file, ssk_arena *arena, ssk_sheet *sheet,
                          ssk_error *error)
{
    char *rest = NULL;
    size_t rows = 0;
    *sheet = (ssk_sheet){.name = file->name};
    SSK_TRY(ssk_file_text(file, arena, &rest, error));
    SSK_TRY(join_quoted_lines(sheet, rest, error));
    SSK_TRY(survey(sheet, rest, &rows, error));
    sheet->rows = ssk_arena_take(arena, rows, sizeof *sheet->rows);
    if (!sheet->rows) {
        return SSK_FAIL_MEMORY(error);
    }
    char *comment = NULL;
    size_t number = 1;
    for (char *line = ssk_next_line(&rest); line; line = ssk_next_line(&rest), number++) {
        if (holds_row(line)) {
            ssk_row *row = &sheet->rows[sheet->count++];
            row->line = number;
            number += plain_spaces(line, sheet->separator);
            SSK_TRY(split_line(sheet, line, sheet->separator, arena, row, error));
        } else if (comment_of(line)) {
            SSK_TRY(keep_remark(sheet, comment_of(line), number, arena, error));
            comment = sheet->count ? comment : comment_of(line);
            sheet->comment.line = sheet->count ? sheet->comment.line : number;
        }
    }
    if (comment) {
        SSK_TRY(split_line(sheet, comment, separator_of(comment), arena, &sheet->comment, error));
    }
    const bool lined_up = sheet->separator == '\t' && is_lined_up(sheet);
    for (size_t i = 0; lined_up && i < sheet->count; i++) {
        close_gaps(&sheet->rows[i]);
    }
    return ssk_sheet_refuse_doubts(sheet, error);
}
