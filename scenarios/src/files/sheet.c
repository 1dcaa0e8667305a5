#include "files/sheet.h"

#include <ssk/core/array.h>

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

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
        const bool blank = *at == ' ' || *at == '\t';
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

ssk_status ssk_sheet_split(char *line, char separator, ssk_arena *arena, ssk_row *row,
                           ssk_error *error)
{
    size_t most = 1;
    for (const char *at = line; *at; at++) {
        most += *at == separator || (separator == ' ' && *at == '\t');
    }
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

/* The text after a comment's mark, or NULL if the line is none. */
static char *comment_of(char *line)
{
    line += strspn(line, " \t\"");
    return *line == '#' || *line == '%' || strncmp(line, "//", 2) == 0 ? line + strspn(line, "#%/")
                                                                       : NULL;
}

static void cut_trailing_comment(char *line)
{
    bool quoted = false;
    for (char *at = line; *at; at++) {
        quoted ^= *at == '"';
        if (!quoted && (*at == ' ' || *at == '\t') && at[1] == '#' &&
            !ssk_cell_is_numeric(at + 2)) {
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
    for (const char *at = line + strspn(line, " \t"); *at && *at != '\n' && (quoted || *at != '#');
         before = *at++) {
        const bool after_digit = before >= '0' && before <= '9';
        quoted ^= *at == '"';
        if (!quoted && (unsigned char)*at < 128) {
            const char next = at[strspn(at, " \t")];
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

static ssk_status survey(ssk_sheet *sheet, char *text, size_t *rows, ssk_error *error)
{
    const char *last = NULL;
    for (char *at = text; *at; at += *at == '\n') {
        const size_t length = strcspn(at, "\n");
        if (strspn(at, " \t,;\"") < length && !comment_of(at)) {
            /* A line with a single cell says nothing of the separator. */
            last = !last || strcspn(at + strspn(at, " \t"), " \t,;\n") < length - strspn(at, " \t")
                       ? at
                       : last;
            ++*rows;
        }
        at += length;
    }
    if (!last || *rows > SSK_MAX_CELLS / 4) {
        return SSK_FAIL(error, SSK_INVALID, "%s: a table needs 1 to %d rows, not %zu", sheet->name,
                        SSK_MAX_CELLS / 4, *rows);
    }
    sheet->separator = separator_of(last);
    return SSK_OK;
}

/* Tabs that only line columns up leave empty cells behind. */
static void close_gaps(ssk_row *row)
{
    size_t kept = 0;
    for (size_t i = 0; i < row->count; i++) {
        row->cells[kept] = row->cells[i];
        kept += *row->cells[i] != '\0';
    }
    row->count = kept;
}

ssk_status ssk_sheet_read(const ssk_file *file, ssk_arena *arena, ssk_sheet *sheet,
                          ssk_error *error)
{
    char *rest = NULL;
    size_t rows = 0;
    *sheet = (ssk_sheet){.name = file->name};
    SSK_TRY(ssk_file_text(file, arena, &rest, error));
    SSK_TRY(survey(sheet, rest, &rows, error));
    sheet->rows = ssk_arena_take(arena, rows, sizeof *sheet->rows);
    if (!sheet->rows) {
        return SSK_FAIL_MEMORY(error);
    }
    size_t cells = 0;
    size_t number = 1;
    bool uneven = false;
    for (char *line = ssk_next_line(&rest); line; line = ssk_next_line(&rest), number++) {
        char *comment = comment_of(line);
        if (!line[strspn(line, " \t,;\"")] || (comment && sheet->count > 0)) {
            continue;
        }
        ssk_row *row = comment ? &sheet->comment : &sheet->rows[sheet->count++];
        cut_trailing_comment(comment ? comment : line);
        row->line = number;
        SSK_TRY(ssk_sheet_split(comment ? comment : line,
                                (char)(comment ? separator_of(comment) : sheet->separator), arena,
                                row, error));
        uneven |= !comment && row->count != sheet->rows->count;
        cells += row->count;
        if (cells > SSK_MAX_CELLS) {
            return ssk_fail_at(sheet->name, number, error, "a table may hold at most %d cells",
                               SSK_MAX_CELLS);
        }
    }
    for (size_t i = 0; uneven && sheet->separator == '\t' && i < sheet->count; i++) {
        close_gaps(&sheet->rows[i]);
    }
    return SSK_OK;
}
