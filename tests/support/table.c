/* A CSV reader that shares nothing with the product's. */
#include "support/test.h"

table table_parse(const char *text)
{
    table parsed = {.cells = test_keep(calloc(strlen(text) + 1, sizeof(char *)))};
    char *out = test_keep(calloc(strlen(text) + 1, 1));
    size_t count = 0;
    for (const char *at = text; *at; at++, out++) {
        parsed.cells[count++] = out;
        for (bool quoted = false; *at && (quoted || (*at != ',' && *at != '\n')); at++) {
            if (*at == '"' && !(quoted && at[1] == '"')) {
                quoted = !quoted;
            } else {
                at += *at == '"';
                *out++ = *at;
            }
        }
        ck_assert_msg(*at, "the table is cut off: %.200s", text);
        if (*at == '\n') {
            parsed.columns = parsed.columns ? parsed.columns : count;
            ck_that(count % parsed.columns == 0);
        }
    }
    ck_assert_msg(parsed.columns > 0, "the table is empty");
    parsed.rows = count / parsed.columns - 1;
    return parsed;
}

table table_read(const char *path)
{
    return table_parse(read_file(path));
}

const char *table_text(const table *from, size_t row, const char *column)
{
    for (size_t i = 0; i < from->columns && row < from->rows; i++) {
        if (strcmp(from->cells[i], column) == 0) {
            return from->cells[(row + 1) * from->columns + i];
        }
    }
    ck_abort_msg("the table has no column %s, or no row %zu", column, row);
}

double table_number(const table *from, size_t row, const char *column)
{
    const char *text = table_text(from, row, column);
    char *end = NULL;
    const double value = strtod(text, &end);
    test_expect(!*end, __FILE__, __LINE__, "%s is \"%s\", not a number", column, text);
    return *text ? value : NAN;
}

bool table_is(const table *from, size_t row, const char *column, const char *text)
{
    return strcmp(table_text(from, row, column), text) == 0;
}
