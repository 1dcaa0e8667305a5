/* The numbers in a sheet's cells. */
#include "files/sheet.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define DIGITS "0123456789"

bool ssk_cell_value(const char *cell, double *value)
{
    const char *end = ssk_number_scan(cell, strchr(cell, ',') ? ',' : '.', value);
    return end && !*end;
}

bool ssk_cell_index(const char *cell, double *value)
{
    return ssk_cell_value(cell, value) && *value >= 0 && *value < 1e15 && *value == floor(*value);
}

static bool could_group_thousands(const char *number)
{
    number += *number == '-';
    const size_t lead = strspn(number, DIGITS);
    return lead >= 1 && lead <= 3 && *number != '0' && strchr(".,", number[lead]) &&
           strspn(number + lead + 1, DIGITS) == 3 && !number[lead + 4];
}

/* Where commas part the cells, "1,234" is what an English spreadsheet makes of 1234; and so
 * is 1.234 in a German one, between semicolons. Any number that cannot be read so shows a decimal
 * mark. */
static ssk_status refuse_thousands(const ssk_sheet *sheet, ssk_error *error)
{
    const char mark = sheet->separator == ';' ? '.' : ',';
    const char *doubt = NULL;
    size_t line = 0;
    for (const ssk_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        for (size_t i = 0; i < row->count; i++) {
            const char *cell = row->cells[i];
            if (!strchr(cell, mark) || !ssk_cell_is_numeric(cell)) {
                continue;
            }
            if (!could_group_thousands(cell)) {
                return SSK_OK;
            }
            line = doubt ? line : row->line;
            doubt = doubt ? doubt : cell;
        }
    }
    return doubt ? ssk_fail_at(sheet->name, line, error,
                               "\"%s\" is ambiguous: write thousands without a separator, or "
                               "decimals with another number of digits than three",
                               doubt)
                 : SSK_OK;
}

/* pandas heads columns that have no names with 0, 1, 2, and writes their values with a point. */
static ssk_status refuse_numbered_header(const ssk_sheet *sheet, ssk_error *error)
{
    const ssk_row *first = sheet->rows;
    const size_t skipped = first->count > 0 && !*first->cells[0];
    bool numbered = sheet->count > 1 && first->count > 1;
    for (size_t i = skipped; numbered && i < first->count; i++) {
        char number[24];
        snprintf(number, sizeof number, "%zu", i - skipped);
        numbered = strcmp(first->cells[i], number) == 0;
    }
    for (const ssk_row *row = first + 1; numbered && !skipped && row < first + sheet->count;
         row++) {
        numbered = row->count == first->count && strpbrk(row->cells[row->count - 1], ".,j");
    }
    return numbered ? ssk_fail_at(sheet->name, first->line, error,
                                  "this row may be a header that only numbers the columns; name "
                                  "them or drop it, or write 1.0 if it holds values")
                    : SSK_OK;
}

ssk_status ssk_sheet_refuse_doubts(const ssk_sheet *sheet, ssk_error *error)
{
    SSK_TRY(refuse_thousands(sheet, error));
    return refuse_numbered_header(sheet, error);
}

static bool is_other_unit(const char *word, size_t length, ssk_unit unit)
{
    char one[24];
    double value = 1;
    snprintf(one, sizeof one, "1 %.*s", (int)(length < 20 ? length : 20), word);
    return (ssk_quantity_parse(one, unit, &value, NULL) == SSK_OK && value != 1) ||
           (unit == SSK_UNIT_METRE &&
            ssk_word_rank("miles yards inches pixels px degrees", word, length));
}

ssk_status ssk_sheet_refuse_stray_unit(const ssk_sheet *sheet, const ssk_row *title,
                                       const ssk_column *column, ssk_error *error)
{
    static const char breaks[] = " \t()[].,:;=\"";
    bool announced = false;
    for (size_t i = 0; !column->symbol && i < title->count; i++) {
        for (const char *at = title->cells[i]; *at; at += *at != '\0') {
            const size_t length = strcspn(at, breaks);
            if (announced && is_other_unit(at, length, column->unit)) {
                return ssk_fail_at(sheet->name, title->line, error,
                                   "this line speaks of %.*s, but the numbers would be read in %s; "
                                   "give the unit in a header, such as \"%.*s (%.*s)\"",
                                   (int)length, at, ssk_unit_symbol(column->unit),
                                   (int)strcspn(column->names, " "), column->names, (int)length,
                                   at);
            }
            announced = (announced && length == 0) || at[length] == '(' || at[length] == '[' ||
                        ssk_word_rank("in en unit units einheit", at, length);
            at += length;
        }
    }
    return SSK_OK;
}

ssk_status ssk_sheet_number(ssk_sheet *sheet, const ssk_row *row, const ssk_column *column,
                            double *value, ssk_error *error)
{
    const char *cell = row->cells[column->place];
    const char *mark = strpbrk(cell, ".,");
    if (mark && (strpbrk(mark + 1, ".,") || (sheet->mark && sheet->mark != *mark))) {
        return ssk_fail_at(
            sheet->name, row->line, error,
            "\"%.40s\" is ambiguous: use one decimal mark throughout, and no thousands separator",
            cell);
    }
    if (mark && !sheet->mark && column->unit == SSK_UNIT_BYTE && !column->symbol &&
        sheet->separator != ',' && could_group_thousands(cell)) {
        return ssk_fail_at(sheet->name, row->line, error,
                           "\"%s\" is ambiguous: write a size without a separator", cell);
    }
    if (mark) {
        sheet->mark = *mark;
    }
    const char *end = ssk_number_scan(cell, sheet->mark == ',' ? ',' : '.', value);
    if (end && !*end && !column->symbol) {
        return SSK_OK;
    }
    if (!end) {
        return ssk_fail_at(sheet->name, row->line, error,
                           "expected a number for %.*s, not \"%.40s\"%s",
                           (int)strcspn(column->names, " "), column->names, cell,
                           row == sheet->rows && ssk_row_count_numeric(row) == 0
                               ? "; a header has one row, with any units in brackets"
                               : "");
    }
    /* A unit in the cell holds over that of the header. */
    const char *symbol = column->symbol && !*end ? column->symbol : "";
    char text[96];
    if (strlen(cell) + strlen(symbol) >= sizeof text) {
        return ssk_fail_at(sheet->name, row->line, error, "\"%.40s...\" is too long for a number",
                           cell);
    }
    stpcpy(stpcpy(text, cell), symbol);
    if (mark) {
        text[mark - cell] = '.';
    }
    ssk_error cause;
    if (ssk_quantity_parse(text, column->unit, value, &cause) != SSK_OK) {
        return ssk_fail_at(sheet->name, row->line, error, "%s", cause.message);
    }
    return SSK_OK;
}
