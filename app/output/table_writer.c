#include "output/table_writer.h"

#include "output/terminal.h"

#include <ssk/engine/output.h>

#include <jansson.h>
#include <math.h>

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
                                 : terminal_write(table, stream, error);
}

void table_append(const ssk_table *table, FILE *file)
{
    write_csv(table, ftell(file) == 0, file);
}
