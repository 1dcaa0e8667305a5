/* Results as rows. Cells are added one after the other, each with its column, so that a name stands
 * beside its value in the code. Zeroed, a table is empty. */
#ifndef APP_TABLE_H
#define APP_TABLE_H

#include "cli/command.h"
#include "table/rounding.h"

typedef enum column_role {
    ROLE_KEY, /* Says what the row is about. */
    ROLE_RESULT,
    ROLE_INTERVAL, /* One of the three columns that follow an estimate. */
    ROLE_DETAIL,   /* Left out on a terminal. */
} column_role;

typedef struct heading {
    const char *name;
    column_role role;
    const char *unit; /* As column_unit gives it. */
    double largest;   /* Of its numbers' magnitudes. */
} heading;

/* With no text, a number; NaN is an empty cell. */
typedef struct cell {
    const char *text;
    double number;
} cell;

typedef struct result_table {
    heading *columns;
    size_t column_count;
    size_t column_capacity;
    cell *cells;
    size_t cell_count;
    size_t cell_capacity;
    size_t rows;
    bool closed;     /* The first row has ended, and so the columns are known. */
    ssk_arena arena; /* Its `failed` stands for the whole table. */
} result_table;

/* Names are copied. Text is not, and may be NULL. */
void table_number(result_table *table, const char *name, column_role role, double number);
void table_text(result_table *table, const char *name, column_role role, const char *text);
/* A number if the text is one. */
void table_value(result_table *table, const char *name, column_role role, const char *text);
/* For the last column, where its name does not tell the unit. That is not copied. */
void table_set_unit(result_table *table, const char *unit);
/* NAME; NAME_ci95, which is the larger side of its interval; and the ends NAME_low and NAME_high.
 */
void table_estimate(result_table *table, const char *name, column_role role, double value,
                    double below, double above);
void table_end_row(result_table *table);
void table_free(result_table *table);

/* SIZE_MAX if there is no such column. */
size_t table_find(const result_table *table, const char *name);

static inline cell table_cell(const result_table *table, size_t row, size_t column)
{
    return table->cells[row * table->column_count + column];
}

bool cell_equal(cell a, cell b);
bool table_varies(const result_table *table, size_t column);

/* The ends of the interval of a column that table_estimate made; NaN for any other. */
double table_low(const result_table *table, size_t row, size_t column);
double table_high(const result_table *table, size_t row, size_t column);

/* Short, for people, with its interval and unit. `buffer` has CELL_SIZE bytes, which hold
 * a column's words too. */
#define CELL_SIZE 120
const char *table_show(const result_table *table, size_t row, size_t column, char *buffer);

/* Whether a column is a NAME_low or NAME_high that follows NAME as a result of its own. */
bool table_is_bound(const result_table *table, size_t column);
/* As table_show, but any interval is folded into its larger side, as a plus-minus. */
const char *table_show_folded(const result_table *table, size_t row, size_t column, char *buffer);

#endif
