/* Complex matrices in tables. */
#include "files/sheet.h"

#include <string.h>
#include <strings.h>

static bool is_imaginary_unit(char c)
{
    return c == 'i' || c == 'j' || c == 'I' || c == 'J';
}

/* One signed part. A bare j is 1j. Returns what follows it, or NULL. */
static const char *scan_part(const char *at, char point, double *value, bool *imaginary)
{
    const double sign = *at == '-' ? -1 : 1;
    at += *at == '-' || *at == '+';
    at += strspn(at, " ");
    *value = 1;
    at = is_imaginary_unit(*at) ? at : ssk_number_scan(at, point, value);
    if (!at) {
        return NULL;
    }
    *value *= sign;
    *imaginary = is_imaginary_unit(*at);
    at += *imaginary;
    return at + strspn(at, " ");
}

bool ssk_complex_scan(const char *text, char point, ssk_complex *value)
{
    const bool bracketed = *text == '(';
    bool imaginary = false;
    *value = (ssk_complex){0, 0};
    const char *at = scan_part(text + bracketed, point, &value->re, &imaginary);
    if (at && imaginary) {
        *value = (ssk_complex){0, value->re};
    } else if (at && (*at == '+' || *at == '-')) {
        at = scan_part(at, point, &value->im, &imaginary);
        at = imaginary ? at : NULL;
    }
    return at && strcmp(at, bracketed ? ")" : "") == 0;
}

static bool mentions(const char *cell, const char *part)
{
    for (; *cell; cell++) {
        if (strncasecmp(cell, part, strlen(part)) == 0) {
            return true;
        }
    }
    return false;
}

/* Whether the header names real and imaginary parts, which must then alternate. */
static ssk_status names_parts(const ssk_sheet *sheet, const ssk_row *header, bool *paired,
                              ssk_error *error)
{
    size_t imaginary = 0;
    size_t in_place = 0;
    for (size_t i = 0; i < header->count; i++) {
        const bool is_imaginary =
            mentions(header->cells[i], "im") && !mentions(header->cells[i], "time");
        imaginary += is_imaginary;
        in_place += i % 2 ? is_imaginary : mentions(header->cells[i], "re") && !is_imaginary;
    }
    *paired = imaginary > 0;
    if (*paired && (in_place != header->count || header->count % 2)) {
        return ssk_fail_at(
            sheet->name, header->line, error,
            "the columns must alternate between real and imaginary parts, with no others");
    }
    return SSK_OK;
}

static bool holds_number(const ssk_row *row)
{
    ssk_complex value;
    for (size_t i = 0; i < row->count; i++) {
        if (ssk_cell_is_numeric(row->cells[i]) || ssk_complex_scan(row->cells[i], '.', &value)) {
            return true;
        }
    }
    return false;
}

static ssk_status read_row(const ssk_sheet *sheet, const ssk_row *row, bool paired,
                           ssk_complex *values, ssk_error *error)
{
    if (row->count != sheet->rows->count) {
        return ssk_fail_at(sheet->name, row->line, error,
                           "this row has %zu values, but the first has %zu", row->count,
                           sheet->rows->count);
    }
    for (size_t i = 0; i < row->count; i++) {
        ssk_complex value;
        if (!ssk_complex_scan(row->cells[i], strchr(row->cells[i], ',') ? ',' : '.', &value) ||
            (paired && value.im != 0)) {
            return ssk_fail_at(sheet->name, row->line, error,
                               "expected a number such as %s, not \"%.40s\"",
                               paired ? "0.5" : "0.5 or 0.5-1.2j", row->cells[i]);
        }
        if (paired && i % 2) {
            values[i / 2].im = value.re;
        } else {
            values[paired ? i / 2 : i] = value;
        }
    }
    return SSK_OK;
}

ssk_status ssk_read_matrices(const ssk_file *file, ssk_arena *arena, ssk_matrices *matrices,
                             ssk_error *error)
{
    if (file->size >= 6 && memcmp(file->bytes, "\x93NUMPY", 6) == 0) {
        return ssk_read_npy(file, arena, matrices, error);
    }
    ssk_sheet sheet;
    SSK_TRY(ssk_sheet_read(file, arena, &sheet, error));
    const ssk_row *header = &sheet.comment;
    for (; sheet.count > 1 && !holds_number(sheet.rows); sheet.count--) {
        header = sheet.rows++;
    }
    SSK_TRY(ssk_sheet_check_length(&sheet, error));
    bool paired = false;
    if (header->count == sheet.rows->count) {
        SSK_TRY(names_parts(&sheet, header, &paired, error));
    }
    const size_t columns = sheet.rows->count / (paired ? 2 : 1);
    if (columns == 0 || sheet.count > SSK_MAX_CELLS / columns) {
        return ssk_fail_at(file->name, sheet.rows->line, error,
                           "the rows must be equally long, with 1 to %d values in all",
                           SSK_MAX_CELLS);
    }
    ssk_complex *values = ssk_arena_take(arena, sheet.count * columns, sizeof *values);
    if (!values) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < sheet.count; i++) {
        SSK_TRY(read_row(&sheet, &sheet.rows[i], paired, values + i * columns, error));
    }
    *matrices = (ssk_matrices){values, 1, sheet.count, columns};
    return SSK_OK;
}
