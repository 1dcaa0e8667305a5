/* The points of the compass in a column of coordinates. West and south count as negative. */
#include "files/table/header.h"

#include <string.h>

/* With the two bytes of the degree sign. */
#define BREAKS SSK_WORD_BREAKS "+,=\u00b0"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

/* 1 for east or north, and -1 for west or south, if the word is one of the column's two; else 0.
 * Single letters count only for degrees. */
static int sign_of(const ssk_column *column, const char *word, size_t length)
{
    if (column->compass == SSK_COMPASS_NONE || (length == 1 && column->unit != SSK_UNIT_DEGREE)) {
        return 0;
    }
    const bool eastward = column->compass == SSK_COMPASS_EAST;
    if (ssk_word_rank(eastward ? "e east dege" : "n north degn", word, length)) {
        return 1;
    }
    return ssk_word_rank(eastward ? "w west degw" : "s south degs", word, length) ? -1 : 0;
}

/* "lon (E/W)" and "lon (west negative)" only state the usual signs. */
bool ssk_compass_name_reverses(const ssk_column *column, const char *name)
{
    bool forward = false;
    bool backward = false;
    for (ssk_token word = {name, 0}; ssk_next_word(&word, BREAKS);) {
        const int sign = sign_of(column, word.start, word.length);
        forward |= sign > 0 || ssk_word_rank("negative neg minus", word.start, word.length);
        backward |= sign < 0;
    }
    return backward && !forward;
}

bool ssk_compass_fills_bracket(const ssk_column *column, const char *words)
{
    const char *others = column->unit == SSK_UNIT_DEGREE
                             ? "deg degree degrees decimal wgs84 negative neg minus"
                             : "m";
    bool has_direction = false;
    for (const char *at = words; *at && !strchr(")]", *at);) {
        const size_t length = strcspn(at, BREAKS);
        const bool is_direction = sign_of(column, at, length) != 0;
        if (length > 0 && !is_direction && !ssk_word_rank(others, at, length)) {
            return false;
        }
        has_direction |= is_direction;
        at += length > 0 ? length : 1;
    }
    return has_direction;
}

int ssk_compass_cut(const ssk_column *column, char **cell)
{
    char *text = *cell;
    const size_t leading = strspn(text, LETTERS);
    char *number = text + leading + strspn(text + leading, " ");
    int sign = sign_of(column, text, leading);
    if (sign && ssk_cell_is_numeric(number)) {
        *cell = number;
        return sign;
    }
    size_t start = strlen(text);
    while (start > 0 && strchr(LETTERS, text[start - 1])) {
        start--;
    }
    sign = start > 0 ? sign_of(column, text + start, strlen(text + start)) : 0;
    while (sign && start > 0 && text[start - 1] == ' ') {
        start--;
    }
    if (sign) {
        text[start] = '\0';
    }
    return sign;
}

/* A column of nothing but N and S, or E and W, holds hemispheres if its name says so. Under another
 * name, right behind its coordinate, it could hold those or headings. */
static ssk_status apply_hemispheres(const ssk_sheet *sheet, const ssk_row *header, size_t place,
                                    const ssk_column *column)
{
    bool reverses = false;
    for (const ssk_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        const char *cell = ssk_row_cell(row, place);
        const int sign = sign_of(column, cell, strlen(cell));
        if (sign == 0 && *cell) {
            return SSK_OK;
        }
        reverses |= sign < 0;
    }
    const char *name = header->cells[place];
    const bool is_named = !*name || ssk_cell_has_word(name, column->names) ||
                          ssk_cell_has_word(name, "ns ew n s e w hem hemi hemisphere");
    if (reverses && !is_named && place == column->place + 1) {
        return SSK_SHEET_FAIL(
            sheet, header->line,
            "the column \"%.40s\" may give the hemisphere of \"%.40s\"; if so, call "
            "it hemisphere, and if not, move or remove it",
            name, header->cells[column->place]);
    }
    for (const ssk_row *row = sheet->rows; reverses && is_named && row < sheet->rows + sheet->count;
         row++) {
        char **cell = &row->cells[column->place];
        if (*ssk_row_cell(row, place) &&
            !(*cell = ssk_arena_print(sheet->arena, "%s %s", *cell, row->cells[place]))) {
            return SSK_FAIL_MEMORY(sheet->error);
        }
    }
    return SSK_OK;
}

ssk_status ssk_sheet_apply_hemispheres(const ssk_sheet *sheet, const ssk_row *header,
                                       const ssk_column *columns, size_t count)
{
    for (const ssk_column *column = columns; column < columns + count; column++) {
        for (size_t place = 0; column->unit == SSK_UNIT_DEGREE && column->place < header->count &&
                               place < header->count;
             place++) {
            if (ssk_place_is_unread(columns, count, place)) {
                SSK_TRY(apply_hemispheres(sheet, header, place, column));
            }
        }
    }
    return SSK_OK;
}
