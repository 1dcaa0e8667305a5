#include <ssk/campaign/table.h>

#include <ssk/campaign/column_words.h>

#include <ssk/core/array.h>
#include <ssk/core/quantity.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void add(ssk_table *table, const char *name, const char *suffix, ssk_column_role role,
                ssk_cell value)
{
    if (table->arena.failed ||
        SSK_RESERVE(table->cells, table->cell_capacity, table->cell_count + 1, NULL) != SSK_OK ||
        (!table->closed && SSK_RESERVE(table->columns, table->column_capacity,
                                       table->column_count + 1, NULL) != SSK_OK)) {
        table->arena.failed = true;
        return;
    }
    if (!table->closed) {
        const char *copy = ssk_arena_print(&table->names, "%s%s", name, suffix);
        table->arena.failed |= !copy;
        table->columns[table->column_count++] =
            (ssk_column){copy ? copy : "", role, column_unit(name), 0};
    }
    ssk_column *column = &table->columns[table->cell_count % table->column_count];
    column->largest = fmax(column->largest, fabs(value.number));
    table->cells[table->cell_count++] = value;
}

void ssk_table_number(ssk_table *table, const char *name, ssk_column_role role, double number)
{
    add(table, name, "", role, (ssk_cell){NULL, isfinite(number) ? number : NAN});
}

void ssk_table_text(ssk_table *table, const char *name, ssk_column_role role, const char *text)
{
    add(table, name, "", role,
        (ssk_cell){text ? ssk_arena_copy(&table->arena, text, strlen(text)) : NULL, NAN});
}

void ssk_table_value(ssk_table *table, const char *name, ssk_column_role role, const char *text)
{
    double number = NAN;
    char again[SSK_NUMBER_SIZE];
    if (text && ssk_number_scan(text, '.', &number) &&
        strcmp(ssk_number_text(number, 10, again), text) == 0) {
        ssk_table_number(table, name, role, number);
    } else {
        ssk_table_text(table, name, role, text);
    }
}

void ssk_table_set_unit(ssk_table *table, const char *unit)
{
    if (!table->closed && table->column_count > 0 && *unit) {
        table->columns[table->column_count - 1].unit = unit;
    }
}

void ssk_table_estimate(ssk_table *table, const char *name, ssk_column_role role, double value,
                        double below, double above)
{
    const bool is_known = isfinite(value + below + above);
    ssk_table_number(table, name, role, value);
    add(table, name, "_ci95", SSK_ROLE_INTERVAL,
        (ssk_cell){NULL, is_known ? fmax(below, above) : NAN});
    add(table, name, "_low", SSK_ROLE_INTERVAL, (ssk_cell){NULL, is_known ? value - below : NAN});
    add(table, name, "_high", SSK_ROLE_INTERVAL, (ssk_cell){NULL, is_known ? value + above : NAN});
}

void ssk_table_end_row(ssk_table *table)
{
    table->closed = true;
    table->rows += !table->arena.failed;
}

void ssk_table_clear(ssk_table *table)
{
    ssk_arena_free(&table->arena);
    table->rows = table->cell_count = 0;
}

void ssk_table_free(ssk_table *table)
{
    free(table->columns);
    free(table->cells);
    ssk_arena_free(&table->names);
    ssk_arena_free(&table->arena);
    *table = (ssk_table){0};
}

size_t ssk_table_find(const ssk_table *table, const char *name)
{
    for (size_t i = 0; i < table->column_count; i++) {
        if (strcmp(table->columns[i].name, name) == 0) {
            return i;
        }
    }
    return SIZE_MAX;
}
