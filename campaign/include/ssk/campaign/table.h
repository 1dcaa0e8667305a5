/* Results as rows. Cells are added one after the other, each with its column, so that a name stands
 * beside its value in the code. Zeroed, a table is empty. */
#ifndef SSK_CAMPAIGN_TABLE_H
#define SSK_CAMPAIGN_TABLE_H

#include <ssk/core/arena.h>

SSK_BEGIN_DECLS

typedef enum ssk_column_role {
    SSK_ROLE_KEY, /* Says what the row is about. */
    SSK_ROLE_RESULT,
    SSK_ROLE_INTERVAL, /* One of the three columns that follow an estimate. */
    SSK_ROLE_DETAIL,   /* Left out on a terminal. */
} ssk_column_role;

typedef struct ssk_column {
    const char *name;
    ssk_column_role role;
    const char *unit; /* Such as "b/s", or "". "%" stands for a share of 1. */
    double largest;   /* Of its numbers' magnitudes. */
} ssk_column;

/* With no text, a number; NaN is an empty cell. */
typedef struct ssk_cell {
    const char *text;
    double number;
} ssk_cell;

typedef struct ssk_table {
    ssk_column *columns;
    size_t column_count;
    size_t column_capacity;
    ssk_cell *cells; /* Row by row. */
    size_t cell_count;
    size_t cell_capacity;
    size_t rows;
    bool closed;     /* The first row has ended, and so the columns are known. */
    ssk_arena names; /* Of the columns. */
    ssk_arena arena; /* For the cells' texts. Its `failed` stands for the whole table. */
} ssk_table;

/* The index of a column, or SIZE_MAX if there is none of that name. */
size_t ssk_table_find(const ssk_table *table, const char *name);

static inline ssk_cell ssk_table_cell(const ssk_table *from, size_t row, size_t column)
{
    return from->cells[row * from->column_count + column];
}

/* The first forgets the rows, and keeps the columns. */
void ssk_table_clear(ssk_table *table);
void ssk_table_free(ssk_table *table);

/* These add a cell. Names and texts are copied, and a text may be NULL. */
void ssk_table_number(ssk_table *table, const char *name, ssk_column_role role, double number);
void ssk_table_text(ssk_table *table, const char *name, ssk_column_role role, const char *text);
/* A number if the text is one. */
void ssk_table_value(ssk_table *table, const char *name, ssk_column_role role, const char *text);
/* For the last column, where its name does not tell the unit. That is not copied. */
void ssk_table_set_unit(ssk_table *table, const char *unit);
/* NAME; NAME_ci95, the larger side of its interval; and the ends NAME_low and NAME_high. */
void ssk_table_estimate(ssk_table *table, const char *name, ssk_column_role role, double value,
                        double below, double above);
void ssk_table_end_row(ssk_table *table);

SSK_END_DECLS
#endif
