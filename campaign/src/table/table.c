#include "table/table.h"

#include "table/column_words.h"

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
        table->columns[table->column_count++] =
            (heading){copy ? copy : "", role, column_unit(name), 0};
    }
    heading *column = &table->columns[table->cell_count % table->column_count];
    column->largest = fmax(column->largest, fabs(value.number));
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

void table_set_unit(result_table *table, const char *unit)
{
    if (!table->closed && table->column_count > 0 && *unit) {
        table->columns[table->column_count - 1].unit = unit;
    }
}

void table_estimate(result_table *table, const char *name, column_role role, double value,
                    double below, double above)
{
    const bool is_known = isfinite(value + below + above);
    table_number(table, name, role, value);
    add(table, name, "_ci95", ROLE_INTERVAL, (cell){NULL, is_known ? fmax(below, above) : NAN});
    add(table, name, "_low", ROLE_INTERVAL, (cell){NULL, is_known ? value - below : NAN});
    add(table, name, "_high", ROLE_INTERVAL, (cell){NULL, is_known ? value + above : NAN});
}

static bool is_estimate(const result_table *table, size_t column)
{
    return column + 3 < table->column_count && table->columns[column + 1].role == ROLE_INTERVAL;
}

double table_low(const result_table *table, size_t row, size_t column)
{
    return is_estimate(table, column) ? table_cell(table, row, column + 2).number : NAN;
}

double table_high(const result_table *table, size_t row, size_t column)
{
    return is_estimate(table, column) ? table_cell(table, row, column + 3).number : NAN;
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

static bool is_lower_bound(const result_table *table, size_t column)
{
    const char *ending =
        column + 1 < table->column_count ? strrchr(table->columns[column].name, '_') : NULL;
    return ending && strcmp(ending, "_low") == 0 && table->columns[column].role != ROLE_INTERVAL;
}

bool table_is_bound(const result_table *table, size_t column)
{
    return is_lower_bound(table, column) || (column > 0 && is_lower_bound(table, column - 1));
}

/* Half of the interval from NAME_low to NAME_high, for any of the three columns. Else NaN. */
static double half_range(const result_table *table, size_t row, size_t column)
{
    for (size_t low = column > 0 ? column - 1 : 0; low <= column + 1; low++) {
        if (is_lower_bound(table, low)) {
            return (table_cell(table, row, low + 1).number - table_cell(table, row, low).number) /
                   2;
        }
    }
    return NAN;
}

/* A key is shown as it was given. */
static const char *show_key(double number, const char *unit, char *buffer)
{
    char text[SSK_NUMBER_SIZE];
    const shown_unit shown = unit_for(unit, number);
    snprintf(buffer, CELL_SIZE, "%s%s%s", ssk_number_text(number * shown.factor, 10, text),
             *unit && *unit != '/' ? " " : "", shown.text);
    return buffer;
}

static const char *show(const result_table *table, size_t row, size_t column, bool folded,
                        char *buffer)
{
    const cell value = table_cell(table, row, column);
    const heading *about = &table->columns[column];
    if (value.text || isnan(value.number)) {
        return value.text ? value.text : "-";
    }
    if (about->role == ROLE_KEY) {
        return show_key(value.number, about->unit, buffer);
    }
    if (!isnan(half_range(table, row, column))) {
        return rounded_to(value.number, half_range(table, row, column), buffer);
    }
    const double below = value.number - table_low(table, row, column);
    const double above = table_high(table, row, column) - value.number;
    const double half_width = fmax(below, above);
    /* A column has one unit, but for values that would be lost in it. */
    const double size = fmax(fabs(value.number), half_width);
    shown_unit unit = unit_for(about->unit, about->largest);
    if (size > 0 && (size * unit.factor < 0.01 || size > about->largest)) {
        unit = unit_for(about->unit, size);
    }
    return folded ? rounded_estimate(value.number, half_width, &unit, buffer)
                  : rounded_interval(value.number, below, above, &unit, buffer);
}

const char *table_show(const result_table *table, size_t row, size_t column, char *buffer)
{
    return show(table, row, column, false, buffer);
}

const char *table_show_folded(const result_table *table, size_t row, size_t column, char *buffer)
{
    const double value = table_cell(table, row, column).number;
    if (!is_lower_bound(table, column + 1) || isnan(value)) {
        return show(table, row, column, true, buffer);
    }
    const double side = fmax(value - table_cell(table, row, column + 1).number,
                             table_cell(table, row, column + 2).number - value);
    return rounded_estimate(value, side, &(shown_unit){.factor = 1}, buffer);
}
