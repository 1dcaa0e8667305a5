/* Columns that give the unit of the numbers in others, such as "unit" and "time_unit". */
#include "files/table/header.h"

#include <string.h>
#include <strings.h>

#define UNIT_WORDS "unit units uom einheit unit\u00e9 unite unidad unit\u00e0"
#define POSITION_WORDS "xy xyz pos position coord coords coordinate coordinates"
/* With these, a column of units is not one of another quantity, as "temperature_unit" is. */
#define GENERAL_WORDS UNIT_WORDS " " POSITION_WORDS " of measure measurement distance length"
/* Numbers under these names have no unit. */
#define COUNTER_WORDS "id index idx no nr row run seq"

static bool is_quantity(const ssk_column *column)
{
    return column->place != SSK_ABSENT && column->unit != SSK_UNIT_NONE;
}

static bool has_only_general_words(const char *name)
{
    for (ssk_token word = {name, 0}; ssk_next_word(&word, SSK_WORD_BREAKS);) {
        if (!ssk_word_rank(GENERAL_WORDS, word.start, word.length)) {
            return false;
        }
    }
    return true;
}

/* Steps to the next word that is not "unit" or the like. */
static void next_other_word(ssk_token *word)
{
    do {
        ssk_next_word(word, SSK_WORD_BREAKS);
    } while (ssk_word_rank(UNIT_WORDS " of", word->start, word->length));
}

/* As "response_time_unit" is after "Response time". */
static bool is_named_after(const char *unit_name, const char *name)
{
    if (!ssk_cell_has_word(unit_name, UNIT_WORDS) || ssk_cell_has_word(name, UNIT_WORDS)) {
        return false;
    }
    ssk_token ours = {unit_name, 0};
    ssk_token theirs = {name, 0};
    for (size_t shared = 0;; shared++) {
        next_other_word(&ours);
        next_other_word(&theirs);
        if (ours.length != theirs.length ||
            strncasecmp(ours.start, theirs.start, ours.length) != 0) {
            return false;
        }
        if (ours.length == 0) {
            return shared > 0;
        }
    }
}

/* Whether the column holds numbers whose unit neither brackets nor a column of their own give. */
static bool lacks_unit(const ssk_sheet *sheet, const ssk_row *header, size_t place)
{
    const char *name = header->cells[place];
    if (ssk_cell_heads_row_labels(name) || ssk_is_listed(COUNTER_WORDS, name) ||
        strpbrk(name, "([")) {
        return false;
    }
    bool lacks = false;
    for (size_t i = 0; !lacks && i < sheet->count; i++) {
        lacks = ssk_cell_is_numeric(ssk_row_cell(&sheet->rows[i], place));
    }
    for (size_t i = 0; lacks && i < header->count; i++) {
        lacks = !is_named_after(header->cells[i], name);
    }
    return lacks;
}

/* The name of an unread column that the units at `place` could be meant for, or NULL. The search
 * goes leftwards and round, as a unit mostly follows its numbers. */
static const char *find_other_owner(const ssk_sheet *sheet, const ssk_row *header, size_t place,
                                    const ssk_column *columns, size_t count)
{
    for (size_t back = 1; back < header->count; back++) {
        const size_t other = (place + header->count - back) % header->count;
        if (ssk_place_is_unread(columns, count, other) && lacks_unit(sheet, header, other)) {
            return header->cells[other];
        }
    }
    return NULL;
}

/* A wanted column that has no unit yet, and whose numbers the symbol would change; or NULL. A
 * symbol that is not understood could change any. */
static const ssk_column *find_changed(const char *symbol, const ssk_column *columns, size_t count)
{
    const ssk_column *first_without_unit = NULL;
    bool understood = !*symbol;
    for (const ssk_column *column = columns; column < columns + count; column++) {
        if (!is_quantity(column)) {
            continue;
        }
        const double factor = ssk_unit_factor(symbol, column->unit);
        if (!column->symbol && factor != 0 && factor != 1) {
            return column;
        }
        understood |= factor != 0;
        if (!column->symbol && !first_without_unit) {
            first_without_unit = column;
        }
    }
    return understood ? NULL : first_without_unit;
}

static ssk_status refuse_if_owner_matters(const ssk_sheet *sheet, const ssk_row *header,
                                          size_t place, const char *other_owner,
                                          const ssk_column *columns, size_t count)
{
    for (const ssk_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        const char *symbol = ssk_row_cell(row, place);
        const ssk_column *changed = find_changed(symbol, columns, count);
        if (changed) {
            const char *own =
                changed->compass || changed->unit == SSK_UNIT_METRE ? "position" : changed->names;
            return SSK_SHEET_FAIL(
                sheet, row->line,
                "\"%.20s\" in the column \"%.40s\" could be the unit of \"%.40s\" "
                "or of \"%.40s\"; rename that column to %.40s_unit or %.*s_unit",
                symbol, header->cells[place], other_owner, ssk_row_cell(header, changed->place),
                other_owner, (int)strcspn(own, " "), own);
        }
    }
    return SSK_OK;
}

/* `header_symbol` is NULL, or the unit that the header gives the column. The first row's unit
 * becomes the column's, so that only cells with another need new text. */
static ssk_status give_unit(const ssk_sheet *sheet, const ssk_row *row, const char *symbol,
                            const char *header_symbol, ssk_column *column)
{
    double value = 0;
    if (header_symbol &&
        ssk_unit_factor(symbol, column->unit) != ssk_unit_factor(header_symbol, column->unit)) {
        return SSK_SHEET_FAIL(sheet, row->line, "this row's unit is %.20s, but the header says %s",
                              symbol, header_symbol);
    }
    char **cell = &row->cells[column->place];
    if (!column->symbol) {
        column->symbol =
            ssk_unit_factor(symbol, column->unit) == 1 ? ssk_unit_symbol(column->unit) : symbol;
    }
    if (strcmp(symbol, column->symbol) != 0 && ssk_cell_value(*cell, &value) &&
        ssk_unit_factor(symbol, column->unit) != ssk_unit_factor(column->symbol, column->unit)) {
        *cell = ssk_arena_print(sheet->arena, "%s %s", *cell, symbol);
    }
    return *cell ? SSK_OK : SSK_FAIL_MEMORY(sheet->error);
}

/* "time_unit" serves the column that it names. A bare "unit" serves those that it can be a unit of,
 * unless an unread column could own it, and must be of one kind in all rows. */
static ssk_status apply_units(const ssk_sheet *sheet, const ssk_row *header, size_t place,
                              ssk_column *columns, size_t count)
{
    const char *name = header->cells[place];
    for (size_t i = 0; i < header->count; i++) {
        if (ssk_place_is_unread(columns, count, i) && is_named_after(name, header->cells[i])) {
            return SSK_OK;
        }
    }
    bool names_one = false;
    for (size_t i = 0; i < count; i++) {
        names_one |= is_quantity(&columns[i]) && ssk_cell_has_word(name, columns[i].names);
    }
    /* Numbers count devices or flats. */
    const char *first = ssk_row_cell(sheet->rows, place);
    if ((!names_one && !has_only_general_words(name)) || ssk_cell_is_numeric(first)) {
        return SSK_OK;
    }
    const char *other_owner = names_one || ssk_cell_has_word(name, POSITION_WORDS)
                                  ? NULL
                                  : find_other_owner(sheet, header, place, columns, count);
    if (other_owner) {
        return refuse_if_owner_matters(sheet, header, place, other_owner, columns, count);
    }
    const ssk_row *end = sheet->rows + sheet->count;
    const ssk_row *misfit = sheet->rows;
    for (ssk_column *column = columns; column < columns + count; column++) {
        if (!is_quantity(column) || (names_one && !ssk_cell_has_word(name, column->names)) ||
            ssk_unit_factor(first, column->unit) == 0) {
            continue;
        }
        const char *header_symbol = column->symbol;
        for (misfit = sheet->rows; misfit < end; misfit++) {
            const char *symbol = ssk_row_cell(misfit, place);
            if (strcmp(symbol, first) != 0 && ssk_unit_factor(symbol, column->unit) == 0) {
                break;
            }
            SSK_TRY(give_unit(sheet, misfit, symbol, header_symbol, column));
        }
    }
    return misfit == end
               ? SSK_OK
               : SSK_SHEET_FAIL(sheet, misfit->line,
                                "\"%.40s\" in the column \"%.40s\" is no unit of the numbers "
                                "that are read; mend it, or rename the column",
                                ssk_row_cell(misfit, place), name);
}

bool ssk_row_names_unit_column(const ssk_row *header)
{
    for (size_t place = 0; place < header->count; place++) {
        if (ssk_cell_has_word(header->cells[place], UNIT_WORDS)) {
            return true;
        }
    }
    return false;
}

ssk_status ssk_sheet_apply_unit_columns(const ssk_sheet *sheet, const ssk_row *header,
                                        ssk_column *columns, size_t count)
{
    for (size_t place = 0; place < header->count; place++) {
        if (ssk_place_is_unread(columns, count, place) &&
            ssk_cell_has_word(header->cells[place], UNIT_WORDS)) {
            SSK_TRY(apply_units(sheet, header, place, columns, count));
        }
    }
    return SSK_OK;
}
