#include "output/table.h"

#include <ssk/core/array.h>
#include <ssk/engine/output.h>

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void add(table *own, const char *name, const char *suffix, column_role role, cell value)
{
    if (own->arena.failed ||
        SSK_RESERVE(own->cells, own->cell_capacity, own->cell_count + 1, NULL) != SSK_OK ||
        (!own->closed &&
         SSK_RESERVE(own->columns, own->column_capacity, own->column_count + 1, NULL) != SSK_OK)) {
        own->arena.failed = true;
        return;
    }
    if (!own->closed) {
        const char *copy = ssk_arena_print(&own->arena, "%s%s", name, suffix);
        own->columns[own->column_count++] = (heading){copy ? copy : "", role};
    }
    own->cells[own->cell_count++] = value;
}

void table_number(table *own, const char *name, column_role role, double number)
{
    add(own, name, "", role, (cell){NULL, isfinite(number) ? number : NAN});
}

void table_text(table *own, const char *name, column_role role, const char *text)
{
    add(own, name, "", role, (cell){text, NAN});
}

void table_value(table *own, const char *name, column_role role, const char *text)
{
    double number = NAN;
    char again[SSK_NUMBER_SIZE];
    if (text && ssk_number_scan(text, '.', &number) &&
        strcmp(ssk_number_text(number, 10, again), text) == 0) {
        table_number(own, name, role, number);
    } else {
        table_text(own, name, role, text ? ssk_arena_print(&own->arena, "%s", text) : NULL);
    }
}

void table_estimate(table *own, const char *name, column_role role, double mean, double half_width)
{
    table_number(own, name, role, mean);
    add(own, name, "_ci95", ROLE_INTERVAL,
        (cell){NULL, isfinite(mean + half_width) ? half_width : NAN});
}

void table_end_row(table *own)
{
    own->closed = true;
    own->rows += !own->arena.failed;
}

void table_free(table *own)
{
    free(own->columns);
    free(own->cells);
    ssk_arena_free(&own->arena);
    *own = (table){0};
}

size_t table_find(const table *own, const char *name)
{
    for (size_t i = 0; i < own->column_count; i++) {
        if (strcmp(own->columns[i].name, name) == 0) {
            return i;
        }
    }
    return SIZE_MAX;
}

bool cell_equal(cell a, cell b)
{
    if (a.text || b.text) {
        return a.text && b.text && strcmp(a.text, b.text) == 0;
    }
    return a.number == b.number || (isnan(a.number) && isnan(b.number));
}

bool table_varies(const table *own, size_t column)
{
    for (size_t row = 1; row < own->rows; row++) {
        if (!cell_equal(table_cell(own, row, column), table_cell(own, 0, column))) {
            return true;
        }
    }
    return false;
}

/* Large values keep their whole digits, rather than turn into powers of ten. */
static const char *rounded(double value, int digits, char *room)
{
    return ssk_number_text(
        fabs(value) >= pow(10, digits) && fabs(value) < 1e10 ? round(value) : value,
        value == round(value) || fabs(value) >= pow(10, digits) ? 10 : digits, room);
}

const char *table_show(const table *own, size_t row, size_t column, char *room)
{
    const cell value = table_cell(own, row, column);
    if (value.text || isnan(value.number)) {
        return value.text ? value.text : "-";
    }
    char mean[SSK_NUMBER_SIZE];
    char half[SSK_NUMBER_SIZE];
    const bool paired =
        column + 1 < own->column_count && own->columns[column + 1].role == ROLE_INTERVAL;
    const double half_width = paired ? table_cell(own, row, column + 1).number : NAN;
    snprintf(room, CELL_SIZE, "%s%s%s",
             rounded(value.number, own->columns[column].role == ROLE_KEY ? 9 : 4, mean),
             isnan(half_width) ? "" : " \u00b1 ",
             isnan(half_width) ? "" : rounded(half_width, 2, half));
    return room;
}

static void write_csv(const table *own, bool with_header, FILE *stream)
{
    for (size_t i = 0; with_header && i < own->column_count; i++) {
        ssk_csv_text(stream, own->columns[i].name);
        fputc(i + 1 < own->column_count ? ',' : '\n', stream);
    }
    for (size_t i = 0; i < own->rows * own->column_count; i++) {
        if (own->cells[i].text) {
            ssk_csv_text(stream, own->cells[i].text);
        } else {
            ssk_csv_number(stream, own->cells[i].number);
        }
        fputc((i + 1) % own->column_count ? ',' : '\n', stream);
    }
}

static json_t *json_of(cell value)
{
    if (value.text || isnan(value.number)) {
        return value.text ? json_string_nocheck(value.text) : json_null();
    }
    return value.number == floor(value.number) && fabs(value.number) < 1e15
               ? json_integer((json_int_t)value.number)
               : json_real(value.number);
}

static ssk_status write_json(const table *own, FILE *stream, ssk_error *error)
{
    fputc('[', stream);
    for (size_t row = 0; row < own->rows; row++) {
        json_t *object = json_object();
        int failed = 0;
        for (size_t i = 0; i < own->column_count; i++) {
            failed |=
                json_object_set_new(object, own->columns[i].name, json_of(table_cell(own, row, i)));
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

ssk_status table_write(const table *own, table_format format, FILE *stream, ssk_error *error)
{
    if (own->arena.failed) {
        return SSK_FAIL_MEMORY(error);
    }
    if (format == FORMAT_CSV) {
        write_csv(own, true, stream);
        return SSK_OK;
    }
    return format == FORMAT_JSON ? write_json(own, stream, error)
                                 : terminal_write(own, stream, error);
}

ssk_status table_drain(table *own, bool with_header, FILE *stream, ssk_error *error)
{
    if (own->arena.failed) {
        return SSK_FAIL_MEMORY(error);
    }
    write_csv(own, with_header, stream);
    own->rows = own->cell_count = 0;
    return SSK_OK;
}
