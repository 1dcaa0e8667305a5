/* The numbers in a sheet's cells. */
#include "files/table/columns.h"

#include <string.h>

static ssk_status read_quantity(ssk_sheet *sheet, const ssk_row *row, const ssk_column *column,
                                const char *cell, double *value)
{
    const char *mark = strpbrk(cell, ".,");
    if (mark &&
        (strpbrk(mark + 1, ".,") || (sheet->decimal_mark && sheet->decimal_mark != *mark))) {
        return SSK_SHEET_FAIL(
            sheet, row->line,
            "\"%.40s\" is ambiguous: use one decimal mark throughout, and no thousands separator",
            cell);
    }
    if (mark && !sheet->decimal_mark && column->unit == SSK_UNIT_BYTE && !column->symbol &&
        sheet->separator != ',' && ssk_cell_could_group_thousands(cell)) {
        return SSK_SHEET_FAIL(sheet, row->line,
                              "\"%s\" is ambiguous: write a size without a separator", cell);
    }
    if (mark) {
        sheet->decimal_mark = *mark;
    }
    const char *end = ssk_number_scan(cell, sheet->decimal_mark == ',' ? ',' : '.', value);
    if (end && !*end && !column->symbol) {
        return SSK_OK;
    }
    if (!end) {
        return SSK_SHEET_FAIL(sheet, row->line, "expected a number for %.*s, not \"%.40s\"%s",
                              (int)strcspn(column->names, " "), column->names, cell,
                              row == sheet->rows && ssk_row_count_numeric(row) == 0
                                  ? "; a header has one row, with any units in brackets"
                                  : "");
    }
    /* A unit in the cell holds over that of the header. */
    const char *symbol = column->symbol && !*end ? column->symbol : "";
    char text[96];
    if (strlen(cell) + strlen(symbol) >= sizeof text) {
        return SSK_SHEET_FAIL(sheet, row->line, "\"%.40s...\" is too long for a number", cell);
    }
    stpcpy(stpcpy(text, cell), symbol);
    if (mark) {
        text[mark - cell] = '.';
    }
    ssk_error cause;
    if (ssk_quantity_parse(text, column->unit, value, &cause) != SSK_OK) {
        return SSK_SHEET_FAIL(sheet, row->line, "%s", cause.message);
    }
    return SSK_OK;
}

ssk_status ssk_sheet_number(ssk_sheet *sheet, const ssk_row *row, const ssk_column *column,
                            double *value)
{
    char *cell = row->cells[column->place];
    const int direction = column->unit == SSK_UNIT_DEGREE ? ssk_compass_cut(column, &cell) : 0;
    SSK_TRY(read_quantity(sheet, row, column, cell, value));
    /* A direction in the cell holds over that of the header. */
    if (direction > 0 || (direction == 0 && !column->reversed)) {
        return SSK_OK;
    }
    if (*value < 0 && column->unit == SSK_UNIT_DEGREE) {
        return SSK_SHEET_FAIL(
            sheet, row->line,
            "\"%.40s\" is negative, and is also said to be %s; keep only the sign "
            "or the direction",
            cell, column->compass == SSK_COMPASS_EAST ? "west" : "south");
    }
    *value = 0 - *value;
    return SSK_OK;
}
