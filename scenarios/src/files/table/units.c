/* The unit of a column. */
#include "files/table/header.h"

#include <ssk/core/array.h>

#include <stdio.h>
#include <string.h>

/* These end a column's name with a unit that no column can have. */
#define FOREIGN_UNITS                                                                              \
    "mi mile miles yd in inch inches dm um nm px pixel pixels deg rad ps day days tick ticks "     \
    "slot slots b kb mb kbit kbits mbit kbyte kbytes kilobytes megabytes yards \u00b5m \u03bcm "   \
    "degrees dBm lin linear rate pct percent"

static double factor_of(const char *word, size_t length, ssk_unit unit)
{
    /* The datum of GPS is given in degrees. */
    if (unit == SSK_UNIT_DEGREE && ssk_word_rank("degree degrees wgs84", word, length)) {
        return 1;
    }
    char one[32];
    double factor = 0;
    snprintf(one, sizeof one, "1 %.*s", (int)SSK_MIN(length, 24), word);
    return length > 0 && ssk_quantity_parse(one, unit, &factor, NULL) == SSK_OK ? factor : 0;
}

double ssk_unit_factor(const char *symbol, ssk_unit unit)
{
    return factor_of(symbol, strlen(symbol), unit);
}

/* Takes the word as the column's unit, if it is one. */
static ssk_status try_unit(const char *word, size_t length, ssk_column *column, ssk_arena *arena,
                           ssk_error *error)
{
    /* In a heading such as "Time Ms", the capital does not stand for mega. */
    if (length == 2 && word[0] == 'M' && strchr("sm", word[1])) {
        word = word[1] == 's' ? "ms" : "mm";
    }
    const double factor = factor_of(word, length, column->unit);
    if (factor == 0) {
        return SSK_OK;
    }
    column->symbol =
        factor == 1 ? ssk_unit_symbol(column->unit) : ssk_arena_copy(arena, word, length);
    return column->symbol ? SSK_OK : SSK_FAIL_MEMORY(error);
}

ssk_status ssk_column_read_unit(const ssk_sheet *sheet, const ssk_row *header, ssk_column *column)
{
    if (column->place >= header->count || column->unit == SSK_UNIT_NONE || column->symbol) {
        return SSK_OK;
    }
    const char *cell = header->cells[column->place];
    const char *bracket = strpbrk(cell, "([");
    bool foreign = bracket && !ssk_compass_fills_bracket(column, bracket + 1);
    column->reversed |= ssk_compass_name_reverses(column, cell);
    if (bracket) {
        SSK_TRY(
            try_unit(bracket + 1, strcspn(bracket + 1, ")]"), column, sheet->arena, sheet->error));
    }
    for (const char *at = strpbrk(cell, SSK_WORD_BREAKS); at && !bracket;
         at = strpbrk(at, SSK_WORD_BREAKS)) {
        const size_t length = strcspn(++at, SSK_WORD_BREAKS);
        SSK_TRY(try_unit(at, length, column, sheet->arena, sheet->error));
        foreign = ssk_word_rank(FOREIGN_UNITS, at, length);
    }
    const bool is_angle = column->unit == SSK_UNIT_METRE && ssk_cell_has_word(cell, "deg degrees");
    return foreign && !column->symbol
               ? SSK_SHEET_FAIL(
                     sheet, header->line,
                     "the column \"%.40s\" has a unit that is not %s or a multiple of it%s", cell,
                     ssk_unit_symbol(column->unit),
                     is_angle ? "; for longitude and latitude, set `coordinates`" : "")
               : SSK_OK;
}

static bool is_other_unit(const char *word, size_t length, ssk_unit unit)
{
    const double factor = factor_of(word, length, unit);
    return (factor != 0 && factor != 1) ||
           (unit == SSK_UNIT_METRE &&
            ssk_word_rank("miles yards inches pixels px degrees", word, length));
}

/* A unit counts if it is in brackets, or follows a word such as "in". */
static ssk_status refuse_unit_in_title(const ssk_sheet *sheet, const ssk_row *title,
                                       const ssk_column *column)
{
    static const char breaks[] = " \t()[].,:;=\"";
    bool announced = false;
    for (size_t i = 0; !column->symbol && i < title->count; i++) {
        for (const char *at = title->cells[i]; *at; at += *at != '\0') {
            const size_t length = strcspn(at, breaks);
            if (announced && is_other_unit(at, length, column->unit)) {
                return SSK_SHEET_FAIL(
                    sheet, title->line,
                    "this line speaks of %.*s, but the numbers would be read in %s; "
                    "give the unit in a header, such as \"%.*s (%.*s)\"",
                    (int)length, at, ssk_unit_symbol(column->unit),
                    (int)strcspn(column->names, " "), column->names, (int)length, at);
            }
            announced = (announced && length == 0) || at[length] == '(' || at[length] == '[' ||
                        ssk_word_rank("in en unit units einheit", at, length);
            at += length;
        }
    }
    return SSK_OK;
}

ssk_status ssk_column_refuse_stray_units(const ssk_sheet *sheet, const ssk_column *column)
{
    for (size_t i = 0; i < sheet->title_count; i++) {
        SSK_TRY(refuse_unit_in_title(sheet, &sheet->titles[i], column));
    }
    return SSK_OK;
}
