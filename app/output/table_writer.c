#include "output/table_writer.h"

#include "cli/console.h"
#include <ssk/campaign/column_words.h>

#include <ssk/core/array.h>
#include <ssk/engine/output.h>

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#define GAP 2
#define PLUS_MINUS "\u00b1"

static size_t screen_width(FILE *stream)
{
    struct winsize size;
    return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col >= 40 ? size.ws_col : 80;
}

static bool is_empty(const ssk_table *table, size_t column)
{
    const ssk_cell first = ssk_table_cell(table, 0, column);
    return !first.text && isnan(first.number) && !table_varies(table, column);
}

static void write_shared_keys(const ssk_table *table, size_t limit, FILE *stream)
{
    size_t used = 0;
    for (size_t i = 0; i < table->column_count; i++) {
        if (table->columns[i].role == SSK_ROLE_KEY && !table_varies(table, i) &&
            !is_empty(table, i)) {
            char room[CELL_SIZE];
            char words[WORDS_SIZE];
            const char *name = column_words(table->columns[i].name, words);
            const char *value = table_show(table, 0, i, room);
            const size_t width = console_put(NULL, name) + 1 + console_put(NULL, value);
            const bool fits = used + GAP + width < limit;
            if (used) {
                fputs(fits ? ", " : ",\n", stream);
            }
            used = (used && fits ? used + GAP : 0) + width;
            console_put(stream, name);
            fputc(' ', stream);
            console_put(stream, value);
        }
    }
    fputs(used ? "\n\n" : "", stream);
}

static void write_single_row(const ssk_table *table, FILE *stream)
{
    size_t width = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < table->column_count; i++) {
            char room[CELL_SIZE];
            if (table->columns[i].role == SSK_ROLE_RESULT) {
                const size_t name =
                    console_put(pass ? stream : NULL, column_words(table->columns[i].name, room));
                width = SSK_MAX(width, name);
                if (pass) {
                    fprintf(stream, "%*s", (int)(width + GAP - name), "");
                    console_put(stream, table_show(table, 0, i, room));
                    fputc('\n', stream);
                }
            }
        }
    }
}

/* Each saves more room than the one before. */
typedef enum table_style {
    STYLE_ROOMY,
    STYLE_TIGHT,  /* Short headings, and no spaces around a plus-minus sign. */
    STYLE_FOLDED, /* Besides, an interval's larger side stands for its two ends. */
} table_style;

/* Row 0 is the header here. */
static const char *shown(const ssk_table *table, size_t row, size_t column, table_style style,
                         char *room)
{
    const bool tight = style != STYLE_ROOMY;
    if (row == 0) {
        return (tight ? column_short_words : column_words)(table->columns[column].name, room);
    }
    const char *text =
        (style == STYLE_FOLDED ? table_show_folded : table_show)(table, row - 1, column, room);
    char *sign = tight && text == room ? strstr(room, " " PLUS_MINUS " ") : NULL;
    if (sign) {
        const char *rest = sign + strlen(" " PLUS_MINUS " ");
        memmove(sign, sign + 1, strlen(PLUS_MINUS));
        memmove(sign + strlen(PLUS_MINUS), rest, strlen(rest) + 1);
    }
    return text;
}

/* The keys, and the results from `first` up to `end`. Text leans left, and numbers right. */
static void write_part(const ssk_table *table, const size_t *widths, size_t first, size_t end,
                       table_style style, FILE *stream)
{
    for (size_t row = 0; row <= table->rows; row++) {
        size_t padding = 0;
        for (size_t i = 0; i < table->column_count; i++) {
            if (widths[i] && (table->columns[i].role == SSK_ROLE_KEY || (i >= first && i < end))) {
                char room[CELL_SIZE];
                const char *text = shown(table, row, i, style, room);
                const size_t spare = widths[i] - console_put(NULL, text);
                const bool left = ssk_table_cell(table, 0, i).text != NULL;
                fprintf(stream, "%*s", (int)(padding + (left ? 0 : spare)), "");
                console_put(stream, text);
                padding = GAP + (left ? spare : 0);
            }
        }
        fputc('\n', stream);
    }
}

static size_t end_of_part(const ssk_table *table, const size_t *widths, size_t end, size_t room)
{
    for (size_t used = 0; end < table->column_count; end++) {
        const size_t width = table->columns[end].role == SSK_ROLE_RESULT ? widths[end] + GAP : 0;
        if (width && used && used + width > room) {
            break;
        }
        used += width;
    }
    return end;
}

static size_t count_parts(const ssk_table *table, const size_t *widths, size_t room)
{
    size_t count = 0;
    for (size_t first = 0; first < table->column_count;
         first = end_of_part(table, widths, first, room)) {
        count++;
    }
    return count;
}

/* Sets the columns' widths, and returns the room that the keys leave for the results. */
static size_t measure(const ssk_table *table, table_style style, size_t limit, size_t *widths)
{
    size_t keys = 0;
    for (size_t i = 0; i < table->column_count; i++) {
        const ssk_column_role role = table->columns[i].role;
        const bool is_result =
            role == SSK_ROLE_RESULT && !(style == STYLE_FOLDED && table_is_bound(table, i));
        const bool visible = role == SSK_ROLE_KEY ? table_varies(table, i) : is_result;
        widths[i] = 0;
        for (size_t row = 0; visible && row <= table->rows; row++) {
            char room[CELL_SIZE];
            const size_t width = console_put(NULL, shown(table, row, i, style, room));
            widths[i] = SSK_MAX(widths[i], width);
        }
        keys += visible && role == SSK_ROLE_KEY ? widths[i] + GAP : 0;
    }
    return limit + GAP - SSK_MIN(keys, limit);
}

/* A table for people. Keys that every row shares stand above it, and columns that do not fit the
 * terminal continue below. */
static ssk_status write_for_people(const ssk_table *table, FILE *stream, ssk_error *error)
{
    const size_t limit = screen_width(stream);
    if (table->rows > 0) {
        write_shared_keys(table, limit, stream);
    }
    if (table->rows == 1) {
        write_single_row(table, stream);
    }
    size_t *widths = table->rows > 1 ? calloc(table->column_count + 1, sizeof *widths) : NULL;
    if (!widths) {
        return table->rows > 1 ? SSK_FAIL_MEMORY(error) : SSK_OK;
    }
    const size_t fewest = count_parts(table, widths, measure(table, STYLE_FOLDED, limit, widths));
    table_style style = STYLE_ROOMY;
    while (count_parts(table, widths, measure(table, style, limit, widths)) > fewest) {
        style++;
    }
    size_t room = measure(table, style, limit, widths);
    /* As narrow as can be without a further part, so that the parts come out even. */
    while (room > 1 && count_parts(table, widths, room - 1) == count_parts(table, widths, room)) {
        room--;
    }
    for (size_t first = 0, end = 0; first < table->column_count; first = end) {
        end = end_of_part(table, widths, first, room);
        fputs(first ? "\n" : "", stream);
        write_part(table, widths, first, end, style, stream);
    }
    free(widths);
    return SSK_OK;
}

static void write_csv(const ssk_table *table, bool with_header, FILE *stream)
{
    for (size_t i = 0; with_header && i < table->column_count; i++) {
        ssk_csv_text(stream, table->columns[i].name);
        fputc(i + 1 < table->column_count ? ',' : '\n', stream);
    }
    for (size_t i = 0; i < table->rows * table->column_count; i++) {
        if (table->cells[i].text) {
            ssk_csv_text(stream, table->cells[i].text);
        } else if (!isnan(table->cells[i].number)) {
            ssk_csv_number(stream, table->cells[i].number);
        }
        putc_unlocked((i + 1) % table->column_count ? ',' : '\n', stream);
    }
}

static json_t *json_of(ssk_cell value)
{
    if (value.text || isnan(value.number)) {
        return value.text ? json_string_nocheck(value.text) : json_null();
    }
    return value.number == floor(value.number) && fabs(value.number) < 1e15
               ? json_integer((json_int_t)value.number)
               : json_real(value.number);
}

static ssk_status write_json(const ssk_table *table, FILE *stream, ssk_error *error)
{
    fputc('[', stream);
    for (size_t row = 0; row < table->rows; row++) {
        json_t *object = json_object();
        int failed = 0;
        for (size_t i = 0; i < table->column_count; i++) {
            failed |= json_object_set_new(object, table->columns[i].name,
                                          json_of(ssk_table_cell(table, row, i)));
        }
        fputs(row ? ",\n  " : "\n  ", stream);
        failed = failed || json_dumpf(object, stream, JSON_REAL_PRECISION(10));
        json_decref(object);
        if (failed) {
            return SSK_FAIL(error, SSK_FAILED, "cannot write the results as JSON");
        }
    }
    fputs("\n]\n", stream);
    return SSK_OK;
}

ssk_status table_write(const ssk_table *table, table_format format, FILE *stream, ssk_error *error)
{
    if (table->arena.failed) {
        return SSK_FAIL_MEMORY(error);
    }
    if (format == FORMAT_CSV) {
        write_csv(table, true, stream);
        return SSK_OK;
    }
    return format == FORMAT_JSON ? write_json(table, stream, error)
                                 : write_for_people(table, stream, error);
}

void table_append(const ssk_table *table, FILE *file)
{
    write_csv(table, ftell(file) == 0, file);
}
