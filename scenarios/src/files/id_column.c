#include "files/id_column.h"

#include <math.h>

/* Fewer rows show no pattern. */
#define FEW_ROWS 4

typedef struct column_statistics {
    size_t words; /* First cells that are no numbers. The rest is about the other rows. */
    size_t rows;
    size_t rising;   /* Steps from row to row at which the first column rises, */
    size_t by_one;   /* rises by 1, */
    size_t repeats;  /* and stays the same. */
    bool whole;      /* It holds only whole numbers from 0. */
    bool even;       /* All its steps are equal. */
    bool decimals;   /* The next two columns hold some fraction. */
    double least[3]; /* Of each of the three columns. */
    double most[3];
} column_statistics;

static column_statistics gather_statistics(const ssk_sheet *sheet)
{
    column_statistics stats = {.whole = true, .even = true};
    double before = 0;
    double step = 0;
    for (const ssk_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        if (!ssk_cell_is_numeric(row->cells[0])) {
            stats.words++;
            continue;
        }
        double at[3] = {0, 0, 0};
        stats.whole &= ssk_cell_index(row->cells[0], &at[0]);
        for (size_t i = 0; i < 3; i++) {
            stats.decimals |=
                i > 0 && ssk_cell_value(row->cells[i], &at[i]) && at[i] != floor(at[i]);
            stats.least[i] = stats.rows ? fmin(stats.least[i], at[i]) : at[i];
            stats.most[i] = stats.rows ? fmax(stats.most[i], at[i]) : at[i];
        }
        if (stats.rows++ > 0) {
            stats.even &= stats.rows == 2 || at[0] - before == step;
            step = at[0] - before;
            stats.rising += step > 0;
            stats.by_one += step == 1;
            stats.repeats += step == 0;
        }
        before = at[0];
    }
    return stats;
}

static double spread(const column_statistics *stats, size_t column)
{
    return stats->most[column] - stats->least[column];
}

/* For three columns of numbers. */
static ssk_first_column classify_numbers(const column_statistics *stats)
{
    const size_t steps = stats->rows - 1;
    /* Ids differ, but one mistake in a long list does not make coordinates of them. */
    const bool nearly_counts = stats->rows >= FEW_ROWS && 4 * stats->rising >= 3 * steps &&
                               2 * stats->by_one >= steps &&
                               spread(stats, 0) + 2 >= (double)stats->rows;
    if (!stats->whole) {
        return SSK_FIRST_IS_X;
    }
    if (stats->repeats > 0 || spread(stats, 0) < (double)steps) {
        return nearly_counts ? SSK_FIRST_IS_UNCLEAR : SSK_FIRST_IS_X;
    }
    const bool counts = spread(stats, 0) == (double)steps
                            ? stats->rows >= FEW_ROWS || stats->rising == steps
                            : stats->rising == steps && 3 * stats->by_one >= steps;
    /* With ids, all these nodes would stand in one place. */
    if (spread(stats, 1) == 0 && spread(stats, 2) == 0) {
        return counts ? SSK_FIRST_IS_UNCLEAR : SSK_FIRST_IS_X;
    }
    if (counts) {
        return SSK_FIRST_IS_ID;
    }
    /* Heights vary much less than x and y. */
    if (5 * spread(stats, 2) <= fmin(spread(stats, 0), spread(stats, 1))) {
        return stats->rising < steps ? SSK_FIRST_IS_X : SSK_FIRST_IS_UNCLEAR;
    }
    /* Coordinates would be written with the same precision. */
    const bool listed = stats->rising == steps || stats->rows >= 2 * FEW_ROWS;
    return stats->decimals && !stats->even && listed ? SSK_FIRST_IS_ID : SSK_FIRST_IS_UNCLEAR;
}

ssk_first_column ssk_sheet_first_column(const ssk_sheet *sheet)
{
    const column_statistics stats = gather_statistics(sheet);
    if (stats.words > stats.rows) {
        return SSK_FIRST_IS_ID;
    }
    if (sheet->rows->count > 3) {
        return stats.whole && stats.repeats == 0 ? SSK_FIRST_IS_ID : SSK_FIRST_IS_UNCLEAR;
    }
    return classify_numbers(&stats);
}
