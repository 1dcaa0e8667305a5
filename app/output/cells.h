/* A table's cells as people are shown them. */
#ifndef APP_CELLS_H
#define APP_CELLS_H

#include <ssk/campaign/rounding.h>
#include <ssk/campaign/table.h>

bool cell_equal(ssk_cell a, ssk_cell b);
bool table_varies(const ssk_table *table, size_t column);

/* The ends of the interval of a column that ssk_table_estimate made; NaN for any other. */
double table_low(const ssk_table *table, size_t row, size_t column);
double table_high(const ssk_table *table, size_t row, size_t column);

/* Short, for people, with its interval and unit. `buffer` has CELL_SIZE bytes, which hold
 * a column's words too. */
#define CELL_SIZE 120
const char *table_show(const ssk_table *table, size_t row, size_t column, char *buffer);

/* Whether a column is a NAME_low or NAME_high that follows NAME as a result of its own. */
bool table_is_bound(const ssk_table *table, size_t column);
/* As table_show, but any interval is folded into its larger side, as a plus-minus. */
const char *table_show_folded(const ssk_table *table, size_t row, size_t column, char *buffer);

#endif
