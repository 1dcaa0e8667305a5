#include "files/table/lines.h"

#include <string.h>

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

size_t ssk_line_count_cells(const char *line, char separator)
{
    size_t count = 1;
    for (const char *at = line; *at && *at != '\n'; at++) {
        count += separator == ' ' ? is_blank(*at) && !is_blank(at[1]) : *at == separator;
    }
    return count;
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
    if (capitals == length) {
        return strncmp(at, "#N/", 3) == 0 || (length == 3 && !strncmp(at, "#NV", 3));
    }
    return capitals + 1 == length && strchr("!?", at[capitals]);
}

/* A spreadsheet quotes a comment that holds a separator, and pads it with empty cells. */
static bool starts_with_quoted_name(const char *line)
{
    if (*line != '"') {
        return false;
    }
    const char *end = line + 1 + strcspn(line + 1, "\"\n");
    const bool is_closed = end[0] == '"' && end[1] && strchr(" \t,;", end[1]);
    const char next = end[strspn(end, " \t,;\"")];
    return (is_closed && next && next != '\n') ||
           (line[1] == '#' && line[2] >= '0' && line[2] <= '9');
}

char *ssk_line_comment(char *line)
{
    line += strspn(line, " \t");
    if (starts_with_quoted_name(line)) {
        return NULL;
    }
    line += strspn(line, " \t\"");
    const bool marked =
        *line == '#' || *line == '%' || strncmp(line, "//", 2) == 0 || strncmp(line, "```", 3) == 0;
    return marked && !is_failed_formula(line) ? line + strspn(line, "#%/") : NULL;
}

bool ssk_starts_trailing_comment(const char *at)
{
    if (!is_blank(*at) || at[1] != '#') {
        return false;
    }
    /* "Pump #3" is a name, and so is "Pump #A" if the next cell holds a number. */
    const char *end = at + 2 + strcspn(at + 2, " \t,;\n");
    const bool ends_name = end > at + 2 && *end && strchr("\t,;", *end) &&
                           ssk_cell_is_numeric(end + 1 + strspn(end + 1, " "));
    return !ends_name && !ssk_cell_is_numeric(at + 2) && !is_failed_formula(at + 1);
}

char ssk_line_separator(const char *line)
{
    size_t counts[128] = {0};
    bool quoted = false;
    bool commas_in_numbers = true;
    bool spaced_numbers = false;
    char before = 0;
    const char *ahead = line; /* Where the present run of blanks ends. */
    for (const char *at = line + strspn(line, " \t"); *at && *at != '\n'; before = *at++) {
        if (!quoted && ssk_starts_trailing_comment(at)) {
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

bool ssk_line_holds_row(char *line)
{
    const char first = line[strspn(line, " \t,;\"")];
    return first && first != '\n' && !ssk_line_comment(line);
}

void ssk_line_cut_comment(char *line)
{
    bool quoted = false;
    for (char *at = strchr(line, '#') ? line : ""; *at; at++) {
        quoted ^= *at == '"';
        if (!quoted && ssk_starts_trailing_comment(at)) {
            *at = '\0';
            return;
        }
    }
}

ssk_status ssk_line_split(char *line, char separator, ssk_arena *arena, ssk_row *row,
                          ssk_error *error)
{
    SSK_TRY(SSK_TAKE(arena, row->cells, ssk_line_count_cells(line, separator), error));
    row->count = row->width = 0;
    while (line) {
        line += strspn(line, blanks_beside(separator));
        row->cells[row->width++] = line;
        line = cut_cell(line, separator);
        if (*row->cells[row->width - 1]) {
            row->count = row->width;
        }
    }
    /* Spaces leave no empty cells. */
    if (separator == ' ') {
        row->width = row->count;
    }
    return SSK_OK;
}

ssk_status ssk_line_split_copy(const char *line, char separator, ssk_arena *arena, ssk_row *row,
                               ssk_error *error)
{
    char *copy = ssk_arena_copy(arena, line, strlen(line));
    if (!copy) {
        return SSK_FAIL_MEMORY(error);
    }
    ssk_line_cut_comment(copy);
    return ssk_line_split(copy, separator, arena, row, error);
}
