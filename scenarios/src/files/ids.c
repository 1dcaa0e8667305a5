/* Whether positions without a header start with an id or with x. */
#include "files/sheet.h"

#include <math.h>

/* Fewer rows show no pattern. */
#define FEW 4

typedef struct evidence {
    size_t words; /* First cells that are no numbers. The rest is about the other rows. */
    size_t rows;
    size_t rising;
    size_t by_one;
    size_t repeats;
    bool whole;
    bool even;
    bool decimals; /* In the next two columns. */
    double least[3];
    double most[3];
} evidence;

static evidence gather(const ssk_sheet *sheet)
{
    evidence own = {.whole = true, .even = true};
    double before = 0;
    double step = 0;
    for (const ssk_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        if (!ssk_cell_is_numeric(row->cells[0])) {
            own.words++;
            continue;
        }
        double at[3] = {0, 0, 0};
        own.whole &= ssk_cell_index(row->cells[0], &at[0]);
        for (size_t i = 0; i < 3; i++) {
            own.decimals |= i > 0 && ssk_cell_value(row->cells[i], &at[i]) && at[i] != floor(at[i]);
            own.least[i] = own.rows ? fmin(own.least[i], at[i]) : at[i];
            own.most[i] = own.rows ? fmax(own.most[i], at[i]) : at[i];
        }
        if (own.rows++ > 0) {
            own.even &= own.rows == 2 || at[0] - before == step;
            step = at[0] - before;
            own.rising += step > 0;
            own.by_one += step == 1;
            own.repeats += step == 0;
        }
        before = at[0];
    }
    return own;
}

static double spread(const evidence *own, size_t column)
{
    return own->most[column] - own->least[column];
}

static ssk_first_column judge_numbers(const evidence *own)
{
    const size_t steps = own->rows - 1;
    /* Ids differ, but one slip in a long list does not make coordinates of them. */
    const bool slip = own->rows >= FEW && 4 * own->rising >= 3 * steps &&
                      2 * own->by_one >= steps && spread(own, 0) + 2 >= (double)own->rows;
    if (!own->whole) {
        return SSK_FIRST_IS_X;
    }
    if (own->repeats > 0 || spread(own, 0) < (double)steps) {
        return slip ? SSK_FIRST_IS_UNCLEAR : SSK_FIRST_IS_X;
    }
    const bool counts = spread(own, 0) == (double)steps
                            ? own->rows >= FEW || own->rising == steps
                            : own->rising == steps && 3 * own->by_one >= steps;
    /* With ids, all these nodes would stand in one place. */
    if (spread(own, 1) == 0 && spread(own, 2) == 0) {
        return counts ? SSK_FIRST_IS_UNCLEAR : SSK_FIRST_IS_X;
    }
    if (counts) {
        return SSK_FIRST_IS_ID;
    }
    /* Heights vary much less than x and y. */
    if (5 * spread(own, 2) <= fmin(spread(own, 0), spread(own, 1))) {
        return own->rising < steps ? SSK_FIRST_IS_X : SSK_FIRST_IS_UNCLEAR;
    }
    /* Coordinates would be written with the same precision. */
    const bool listed = own->rising == steps || own->rows >= 2 * FEW;
    return own->decimals && !own->even && listed ? SSK_FIRST_IS_ID : SSK_FIRST_IS_UNCLEAR;
}

ssk_first_column ssk_sheet_first_column(const ssk_sheet *sheet)
{
    const evidence own = gather(sheet);
    if (own.words > own.rows) {
        return SSK_FIRST_IS_ID;
    }
    if (sheet->rows->count > 3) {
        return own.whole && own.repeats == 0 ? SSK_FIRST_IS_ID : SSK_FIRST_IS_UNCLEAR;
    }
    return judge_numbers(&own);
}
