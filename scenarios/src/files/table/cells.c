#include "files/table/cells.h"

#include <ssk/core/quantity.h>

#include <math.h>
#include <string.h>
#include <strings.h>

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

int ssk_word_rank(const char *names, const char *word, size_t length)
{
    for (const char *at = names; *at; at += strspn(at, " ")) {
        const size_t name_length = strcspn(at, " ");
        if (name_length == length && strncasecmp(at, word, length) == 0) {
            return (int)strlen(at);
        }
        at += name_length;
    }
    return 0;
}

const char *ssk_cell_find_word(const char *cell, const char *names)
{
    for (const char *at = cell; *at; at += strspn(at, SSK_WORD_BREAKS)) {
        const size_t length = strcspn(at, SSK_WORD_BREAKS);
        if (ssk_word_rank(names, at, length)) {
            return at;
        }
        at += length;
    }
    return NULL;
}

bool ssk_cell_contains(const char *cell, const char *part)
{
    for (; *cell; cell++) {
        if (strncasecmp(cell, part, strlen(part)) == 0) {
            return true;
        }
    }
    return false;
}

bool ssk_cell_could_group_thousands(const char *number)
{
    number += *number == '-';
    const size_t lead = strspn(number, "0123456789");
    return lead >= 1 && lead <= 3 && *number != '0' && strchr(".,", number[lead]) &&
           strspn(number + lead + 1, "0123456789") == 3 && !number[lead + 4];
}
