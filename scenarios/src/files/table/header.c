#include "files/table/header.h"

#include <ssk/core/array.h>
#include <ssk/core/map.h>
#include <ssk/core/stream.h>

#include <stdio.h>
#include <string.h>

#define NUMBER_SIGNS "# \u2116 n\u00ba n\u00b0"
/* With one of these, a column is about another quantity: z_error is no height. */
#define OTHER_QUANTITIES                                                                           \
    "speed vel velocity accel acceleration err error std sigma variance delta diff gap interval "  \
    "inter interarrival unit units"
/* Added to the score of a cell that is a name and nothing else. */
#define WHOLE_CELL 1000

/* Most if the cell is the column's name, less if one of its words is, or 0. Units in brackets do
 * not count. Of the names of a column without a unit, the earlier are better: id beats index. */
static int name_score(const char *cell, const ssk_column *column)
{
    const char *end = cell + strcspn(cell, "([");
    size_t words = 0;
    int best = 0;
    for (ssk_token word = {cell, 0}; ssk_next_word(&word, SSK_WORD_BREAKS) && word.start < end;
         words++) {
        const int rank = ssk_word_rank(column->names, word.start, word.length);
        best = SSK_MAX(best, column->unit == SSK_UNIT_NONE ? rank : rank > 0);
    }
    if (best && column->unit != SSK_UNIT_NONE && ssk_cell_has_word(cell, OTHER_QUANTITIES)) {
        return 0;
    }
    if (best && column->excluded && ssk_cell_has_word(cell, column->excluded)) {
        return 0;
    }
    return best && words == 1 ? best + WHOLE_CELL : best;
}

size_t ssk_row_place_columns(const ssk_row *row, ssk_column *columns, size_t count,
                             const char **tie)
{
    size_t placed = 0;
    *tie = NULL;
    for (ssk_column *column = columns; column < columns + count; column++) {
        int best = 0;
        const char *second = NULL;
        column->place = SSK_ABSENT;
        for (size_t i = 0; i < row->count; i++) {
            int score = name_score(row->cells[i], column);
            for (const ssk_column *earlier = columns; earlier < column; earlier++) {
                score = earlier->place == i ? 0 : score;
            }
            if (score > best) {
                best = score;
                column->place = i;
                second = NULL;
            } else if (score == best && score > 0) {
                second = row->cells[i];
            }
        }
        placed += best > 0;
        if (second && column->unit != SSK_UNIT_NONE) {
            *tie = second;
        }
    }
    return placed;
}

bool ssk_row_names_columns(const ssk_row *row, ssk_column *columns, size_t count)
{
    const char *tie = NULL;
    ssk_row_place_columns(row, columns, count, &tie);
    bool complete = ssk_row_count_numeric(row) == 0;
    for (size_t i = 0; i < count; i++) {
        complete &= columns[i].place != SSK_ABSENT || !columns[i].required;
    }
    for (size_t i = 0; i < count && !complete; i++) {
        columns[i].place = SSK_ABSENT;
    }
    return complete;
}

const ssk_row *ssk_sheet_find_header(const ssk_sheet *sheet, ssk_column *columns, size_t count)
{
    const ssk_row last = sheet->rows[sheet->count - 1];
    for (size_t i = SSK_MIN(sheet->count, SSK_MAX_TITLES); i-- > 0;) {
        if (ssk_row_names_columns(&sheet->rows[i], columns, count)) {
            return &sheet->rows[i];
        }
    }
    for (size_t i = sheet->heading_count; i-- > 0;) {
        const ssk_row *heading = &sheet->headings[i];
        const bool as_wide = heading->count >= last.count && heading->count <= last.width;
        if (as_wide && ssk_row_names_columns(heading, columns, count)) {
            return heading;
        }
    }
    return NULL;
}

/* pandas and readr give such a column the last two names when they read it back. */
bool ssk_cell_heads_row_labels(const char *cell)
{
    return !*cell || ssk_is_listed(NUMBER_SIGNS " row.names rownames ...1", cell) ||
           strncmp(cell, "Unnamed: ", strlen("Unnamed: ")) == 0;
}

bool ssk_place_is_unread(const ssk_column *columns, size_t count, size_t place)
{
    for (size_t i = 0; i < count; i++) {
        if (columns[i].place == place) {
            return false;
        }
    }
    return true;
}

const char *ssk_required_columns_text(const ssk_column *columns, size_t count, char *text)
{
    *text = '\0';
    for (size_t i = 0; i < count; i++) {
        if (columns[i].required) {
            snprintf(text + strlen(text), SSK_COLUMN_NAMES_SIZE - strlen(text), "%s%.*s",
                     *text ? ", " : "", (int)strcspn(columns[i].names, " "), columns[i].names);
        }
    }
    return text;
}

ssk_status ssk_sheet_find_repeated_cell(const ssk_sheet *sheet, size_t place,
                                        ssk_repeated_cell *repeated)
{
    ssk_map rows = {0}; /* From a cell's hash to its row's index, plus 1. */
    ssk_status status = SSK_OK;
    *repeated = (ssk_repeated_cell){0};
    for (size_t i = 0; i < sheet->count && status == SSK_OK && !repeated->first; i++) {
        const uint64_t key = ssk_hash_text(ssk_row_cell(&sheet->rows[i], place));
        const uint64_t earlier = ssk_map_get(&rows, key);
        if (earlier) {
            *repeated = (ssk_repeated_cell){&sheet->rows[earlier - 1], &sheet->rows[i]};
        }
        status = ssk_map_set(&rows, key, i + 1, sheet->error);
    }
    ssk_map_free(&rows);
    return status;
}

/* A table that was read and saved again has new labels in front of its own. MATLAB heads them
 * "Row", and never repeats one, as the rows of a hall or an orchard do. */
static ssk_status find_labels(const ssk_sheet *sheet, const ssk_row *header, size_t *place)
{
    bool leading = true;
    for (size_t i = 0; i < SSK_MIN(header->count, sheet->rows->count); i++) {
        const char *name = header->cells[i];
        if (leading && strcmp(name, "Row") == 0) {
            ssk_repeated_cell repeated;
            SSK_TRY(ssk_sheet_find_repeated_cell(sheet, i, &repeated));
            leading = !repeated.first;
        } else {
            leading &= ssk_cell_heads_row_labels(name);
        }
        /* Behind named columns, one without a name holds remarks. */
        const bool is_marked = ssk_is_listed(NUMBER_SIGNS, name);
        *place = (leading || is_marked) && *sheet->rows->cells[i] ? i : *place;
    }
    return SSK_OK;
}

ssk_status ssk_sheet_place_row_labels(const ssk_sheet *sheet, const ssk_row *header,
                                      ssk_column *columns, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (columns[i].takes_row_labels && columns[i].place == SSK_ABSENT) {
            SSK_TRY(find_labels(sheet, header, &columns[i].place));
        }
    }
    return SSK_OK;
}
