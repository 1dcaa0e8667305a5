#include "output/table.h"

#include <ssk/core/array.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void add(result_table *table, const char *name, const char *suffix, column_role role,
                cell value)
{
    if (table->arena.failed ||
        SSK_RESERVE(table->cells, table->cell_capacity, table->cell_count + 1, NULL) != SSK_OK ||
        (!table->closed && SSK_RESERVE(table->columns, table->column_capacity,
                                       table->column_count + 1, NULL) != SSK_OK)) {
        table->arena.failed = true;
        return;
    }
    if (!table->closed) {
        const char *copy = ssk_arena_print(&table->arena, "%s%s", name, suffix);
        table->columns[table->column_count++] = (heading){copy ? copy : "", role};
    }
    table->cells[table->cell_count++] = value;
}

void table_number(result_table *table, const char *name, column_role role, double number)
{
    add(table, name, "", role, (cell){NULL, isfinite(number) ? number : NAN});
}

void table_text(result_table *table, const char *name, column_role role, const char *text)
{
    add(table, name, "", role, (cell){text, NAN});
}

void table_value(result_table *table, const char *name, column_role role, const char *text)
{
    double number = NAN;
    char again[SSK_NUMBER_SIZE];
    if (text && ssk_number_scan(text, '.', &number) &&
        strcmp(ssk_number_text(number, 10, again), text) == 0) {
        table_number(table, name, role, number);
    } else {
        table_text(table, name, role, text ? ssk_arena_print(&table->arena, "%s", text) : NULL);
    }
}

void table_estimate(result_table *table, const char *name, column_role role, double mean,
                    double half_width)
{
    table_number(table, name, role, mean);
    add(table, name, "_ci95", ROLE_INTERVAL,
        (cell){NULL, isfinite(mean + half_width) ? half_width : NAN});
}

void table_end_row(result_table *table)
{
    table->closed = true;
    table->rows += !table->arena.failed;
}

void table_free(result_table *table)
{
    free(table->columns);
    free(table->cells);
    ssk_arena_free(&table->arena);
    *table = (result_table){0};
}

size_t table_find(const result_table *table, const char *name)
{
    for (size_t i = 0; i < table->column_count; i++) {
        if (strcmp(table->columns[i].name, name) == 0) {
            return i;
        }
    }
    return SIZE_MAX;
}

bool cell_equal(cell a, cell b)
{
    if (a.text || b.text) {
        return a.text && b.text && strcmp(a.text, b.text) == 0;
    }
    return a.number == b.number || (isnan(a.number) && isnan(b.number));
}

bool table_varies(const result_table *table, size_t column)
{
    for (size_t row = 1; row < table->rows; row++) {
        if (!cell_equal(table_cell(table, row, column), table_cell(table, 0, column))) {
            return true;
        }
    }
    return false;
}

/* Large values keep their whole digits, rather than turn into powers of ten. */
static const char *rounded(double value, int digits, char *buffer)
{
    const bool large = fabs(value) >= pow(10, digits);
    if (large && fabs(value) < 1e10) {
        value = round(value);
    }
    return ssk_number_text(value, large || value == round(value) ? 10 : digits, buffer);
}

const char *table_show(const result_table *table, size_t row, size_t column, char *buffer)
{
    const cell value = table_cell(table, row, column);
    if (value.text || isnan(value.number)) {
        return value.text ? value.text : "-";
    }
    char mean[SSK_NUMBER_SIZE];
    char half[SSK_NUMBER_SIZE];
    const bool paired =
        column + 1 < table->column_count && table->columns[column + 1].role == ROLE_INTERVAL;
    const double half_width = paired ? table_cell(table, row, column + 1).number : NAN;
    snprintf(buffer, CELL_SIZE, "%s%s%s",
             rounded(value.number, table->columns[column].role == ROLE_KEY ? 9 : 4, mean),
             isnan(half_width) ? "" : " \u00b1 ",
             isnan(half_width) ? "" : rounded(half_width, 2, half));
    return buffer;
}
