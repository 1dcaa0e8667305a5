/* Results as rows. Cells are added one after the other, each with its column, so that a name stands
 * beside its value in the code. Zeroed, a table is empty. */
#ifndef APP_TABLE_H
#define APP_TABLE_H

#include "cli/command.h"

typedef enum column_role {
    ROLE_KEY, /* Says what the row is about. */
    ROLE_RESULT,
    ROLE_INTERVAL, /* The half-width of the column before. */
    ROLE_DETAIL,   /* Left out on a terminal. */
} column_role;

typedef struct heading {
    const char *name;
    column_role role;
} heading;

/* With no text, a number; NaN is an empty cell. */
typedef struct cell {
    const char *text;
    double number;
} cell;

typedef struct table {
    heading *columns;
    size_t column_count;
    size_t column_capacity;
    cell *cells;
    size_t cell_count;
    size_t cell_capacity;
    size_t rows;
    bool closed;     /* The first row has ended, and so the columns are known. */
    ssk_arena arena; /* Its `failed` stands for the whole table. */
} table;

/* Names are copied. Text is not, and may be NULL. */
void table_number(table *own, const char *name, column_role role, double number);
void table_text(table *own, const char *name, column_role role, const char *text);
/* A number if the text is one. */
void table_value(table *own, const char *name, column_role role, const char *text);
/* NAME and NAME_ci95. */
void table_estimate(table *own, const char *name, column_role role, double mean, double half_width);
void table_end_row(table *own);
void table_free(table *own);

/* SIZE_MAX if there is no such column. */
size_t table_find(const table *own, const char *name);

static inline cell table_cell(const table *own, size_t row, size_t column)
{
    return own->cells[row * own->column_count + column];
}

bool cell_equal(cell a, cell b);
bool table_varies(const table *own, size_t column);

/* Short, for people, and with its interval. `room` has CELL_SIZE bytes. */
#define CELL_SIZE 80
const char *table_show(const table *own, size_t row, size_t column, char *room);

ssk_status table_write(const table *own, table_format format, FILE *stream, ssk_error *error);

/* Writes the rows so far as CSV, and forgets them. */
ssk_status table_drain(table *own, bool with_header, FILE *stream, ssk_error *error);

ssk_status terminal_write(const table *own, FILE *stream, ssk_error *error);

#endif
