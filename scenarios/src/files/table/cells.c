#define _GNU_SOURCE /* NOLINT: the C library's switch for strcasestr. */
#include "files/table/cells.h"

#include <ssk/core/quantity.h>

#include <math.h>
#include <string.h>

bool ssk_cell_is_numeric(const char *cell)
{
    double value = 0;
    return ssk_number_scan(cell + (*cell == '('), '.', &value) ||
           ssk_number_scan(cell, ',', &value);
}

size_t ssk_row_count_numeric(const ssk_row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        count += ssk_cell_is_numeric(row->cells[i]);
    }
    return count;
}

bool ssk_cell_value(const char *cell, double *value)
{
    const char *end = ssk_number_scan(cell, strchr(cell, ',') ? ',' : '.', value);
    return end && !*end;
}

bool ssk_cell_integer(const char *cell, double *value)
{
    return ssk_cell_value(cell, value) && fabs(*value) < 1e15 && *value == floor(*value);
}

bool ssk_cell_index(const char *cell, double *value)
{
    return ssk_cell_integer(cell, value) && *value >= 0;
}

bool ssk_cell_has_word(const char *cell, const char *names)
{
    for (ssk_token word = {cell, 0}; ssk_next_word(&word, SSK_WORD_BREAKS);) {
        if (ssk_word_rank(names, word.start, word.length)) {
            return true;
        }
    }
    return false;
}

bool ssk_cell_contains(const char *cell, const char *part)
{
    return strcasestr(cell, part) != NULL;
}

bool ssk_cell_could_group_thousands(const char *number)
{
    number += *number == '-';
    const size_t lead = strspn(number, "0123456789");
    return lead >= 1 && lead <= 3 && *number != '0' && strchr(".,", number[lead]) &&
           strspn(number + lead + 1, "0123456789") == 3 && !number[lead + 4];
}
