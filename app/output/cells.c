#include "output/cells.h"

#include <ssk/core/quantity.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool is_estimate(const ssk_table *table, size_t column)
{
    return column + 3 < table->column_count && table->columns[column + 1].role == SSK_ROLE_INTERVAL;
}

double table_low(const ssk_table *table, size_t row, size_t column)
{
    return is_estimate(table, column) ? ssk_table_cell(table, row, column + 2).number : NAN;
}

double table_high(const ssk_table *table, size_t row, size_t column)
{
    return is_estimate(table, column) ? ssk_table_cell(table, row, column + 3).number : NAN;
}

bool cell_equal(ssk_cell a, ssk_cell b)
{
    if (a.text || b.text) {
        return a.text && b.text && strcmp(a.text, b.text) == 0;
    }
    return a.number == b.number || (isnan(a.number) && isnan(b.number));
}

bool table_varies(const ssk_table *table, size_t column)
{
    for (size_t row = 1; row < table->rows; row++) {
        if (!cell_equal(ssk_table_cell(table, row, column), ssk_table_cell(table, 0, column))) {
            return true;
        }
    }
    return false;
}

static bool is_lower_bound(const ssk_table *table, size_t column)
{
    const char *ending =
        column + 1 < table->column_count ? strrchr(table->columns[column].name, '_') : NULL;
    return ending && strcmp(ending, "_low") == 0 &&
           table->columns[column].role != SSK_ROLE_INTERVAL;
}

bool table_is_bound(const ssk_table *table, size_t column)
{
    return is_lower_bound(table, column) || (column > 0 && is_lower_bound(table, column - 1));
}

/* Half of the interval from NAME_low to NAME_high, for any of the three columns. Else NaN. */
static double half_range(const ssk_table *table, size_t row, size_t column)
{
    for (size_t low = column > 0 ? column - 1 : 0; low <= column + 1; low++) {
        if (is_lower_bound(table, low)) {
            return (ssk_table_cell(table, row, low + 1).number -
                    ssk_table_cell(table, row, low).number) /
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

static const char *show(const ssk_table *table, size_t row, size_t column, bool folded,
                        char *buffer)
{
    const ssk_cell value = ssk_table_cell(table, row, column);
    const ssk_column *about = &table->columns[column];
    if (value.text || isnan(value.number)) {
        return value.text ? value.text : "-";
    }
    if (about->role == SSK_ROLE_KEY) {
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

const char *table_show(const ssk_table *table, size_t row, size_t column, char *buffer)
{
    return show(table, row, column, false, buffer);
}

const char *table_show_folded(const ssk_table *table, size_t row, size_t column, char *buffer)
{
    const double value = ssk_table_cell(table, row, column).number;
    if (!is_lower_bound(table, column + 1) || isnan(value)) {
        return show(table, row, column, true, buffer);
    }
    const double side = fmax(value - ssk_table_cell(table, row, column + 1).number,
                             ssk_table_cell(table, row, column + 2).number - value);
    return rounded_estimate(value, side, &(shown_unit){.factor = 1}, buffer);
}
