#include "files/table/compass.h"

#include <string.h>

/* With the two bytes of the degree sign. */
#define BREAKS SSK_WORD_BREAKS "+,=\u00b0"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

int ssk_compass_sign(const ssk_column *column, const char *word, size_t length)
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
    for (const char *at = name + strspn(name, BREAKS); *at; at += strspn(at, BREAKS)) {
        const size_t length = strcspn(at, BREAKS);
        const int sign = ssk_compass_sign(column, at, length);
        forward |= sign > 0 || ssk_word_rank("negative neg minus", at, length);
        backward |= sign < 0;
        at += length;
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
        const bool is_direction = ssk_compass_sign(column, at, length) != 0;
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
    int sign = ssk_compass_sign(column, text, leading);
    if (sign && ssk_cell_is_numeric(number)) {
        *cell = number;
        return sign;
    }
    size_t start = strlen(text);
    while (start > 0 && strchr(LETTERS, text[start - 1])) {
        start--;
    }
    sign = start > 0 ? ssk_compass_sign(column, text + start, strlen(text + start)) : 0;
    while (sign && start > 0 && text[start - 1] == ' ') {
        start--;
    }
    if (sign) {
        text[start] = '\0';
    }
    return sign;
}
