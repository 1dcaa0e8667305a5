/* Complex matrices in tables. */
#include "files/matrix/array.h"
#include "files/table/header.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* Whether a name has "re" or "im" as a part of its own, as in re1, h11_imag or ReH, and not as in
 * "measured" or "simulated". `rest` completes the word: "al" or "ag". */
static bool names_part(const char *name, const char *part, const char *rest)
{
    for (const char *at = name; *at; at++) {
        if (strncasecmp(at, part, 2) == 0 &&
            (at == name || !islower((unsigned char)at[2]) || strncasecmp(at + 2, rest, 2) == 0)) {
            return true;
        }
    }
    return false;
}

/* The number of columns that a header names as imaginary parts. */
static size_t count_imaginary(const ssk_row *header, bool *alternate)
{
    size_t imaginary = 0;
    *alternate = header->count > 0 && header->count % 2 == 0;
    for (size_t i = 0; i < header->count; i++) {
        const bool is_imaginary = names_part(header->cells[i], "im", "ag") &&
                                  !ssk_cell_contains(header->cells[i], "time");
        imaginary += is_imaginary;
        *alternate &=
            i % 2 ? is_imaginary : names_part(header->cells[i], "re", "al") && !is_imaginary;
    }
    return imaginary;
}

/* What the rows and comments above the numbers say. */
typedef struct table_layout {
    bool paired; /* The columns alternate between real and imaginary parts. */
    bool runs_down;
} table_layout;

/* Whether, of two indices in each name, only the first changes: h11 and h21, or H_0_0 and H_1_0. */
static bool first_index_runs(const char *name, const char *next_name)
{
    char digits[2][4] = {"", ""};
    for (size_t i = 0; i < 2; i++) {
        size_t count = 0;
        for (const char *at = i ? next_name : name; *at && count < 3; at++) {
            if (isdigit((unsigned char)*at)) {
                digits[i][count++] = *at;
            }
        }
    }
    return strlen(digits[0]) == 2 && strlen(digits[1]) == 2 && digits[0][0] != digits[1][0] &&
           digits[0][1] == digits[1][1];
}

static ssk_status read_header(const ssk_sheet *sheet, const ssk_row *header, table_layout *layout)
{
    bool alternate = false;
    const size_t imaginary = count_imaginary(header, &alternate);
    if (header->count != sheet->rows->count) {
        return alternate ? SSK_SHEET_FAIL(sheet, sheet->rows->line,
                                          "this row has %zu values, but the header has %zu",
                                          sheet->rows->count, header->count)
                         : SSK_OK;
    }
    if (imaginary > 0 && !alternate) {
        return SSK_SHEET_FAIL(
            sheet, header->line,
            "the columns must alternate between real and imaginary parts, with no others");
    }
    const size_t second = alternate ? 2 : 1;
    layout->paired |= alternate;
    layout->runs_down |=
        second < header->count && first_index_runs(header->cells[0], header->cells[second]);
    for (size_t i = 0; i < header->count; i++) {
        if (ssk_cell_has_word(header->cells[i], "dB dBm")) {
            return SSK_SHEET_FAIL(sheet, header->line, "the values must be linear, not in dB");
        }
        if (i > 0 && ssk_cell_has_word(header->cells[i], "phase angle arg") &&
            ssk_cell_has_word(header->cells[i - 1], "abs mag magnitude amplitude")) {
            return SSK_SHEET_FAIL(sheet, header->line,
                                  "give real and imaginary parts, not magnitude and phase");
        }
    }
    const char *first = header->count > 1 ? header->cells[0] : "h";
    if (ssk_cell_heads_row_labels(first) ||
        ssk_is_listed("index idx id no row time timestamp", first)) {
        return SSK_SHEET_FAIL(sheet, header->line,
                              "the first column seems to label the rows; remove it");
    }
    return SSK_OK;
}

/* Digits with a decimal point, and no word, as in a notation that is not understood. */
static bool resembles_number(const char *cell)
{
    bool decimal = false;
    for (const unsigned char *at = (const unsigned char *)cell; *at; at++) {
        if (isalpha(at[0]) && isalpha(at[1])) {
            return false;
        }
        decimal |= isdigit(at[0]) && at[1] == '.' && isdigit(at[2]);
    }
    return decimal && !isalpha((unsigned char)*cell);
}

/* A value that is missing or unreadable counts, so that its row cannot pass for a title. */
static bool holds_number(const ssk_row *row)
{
    ssk_complex value;
    for (size_t i = 0; i < row->count; i++) {
        const char *cell = row->cells[i] + strspn(row->cells[i], "(+-");
        if (ssk_cell_is_numeric(row->cells[i]) || ssk_complex_scan(row->cells[i], '.', &value) ||
            *cell == '#' || resembles_number(cell) ||
            ssk_word_rank("nan inf na n/a", cell, strcspn(cell, "+-"))) {
            return true;
        }
    }
    return false;
}

static ssk_status read_row(const ssk_sheet *sheet, const ssk_row *row, bool paired,
                           ssk_complex *values)
{
    if (row->count != sheet->rows->count) {
        return SSK_SHEET_FAIL(sheet, row->line, "this row has %zu values, but the first has %zu",
                              row->count, sheet->rows->count);
    }
    for (size_t i = 0; i < row->count; i++) {
        ssk_complex value;
        if (!ssk_complex_scan(row->cells[i], strchr(row->cells[i], ',') ? ',' : '.', &value) ||
            (paired && value.im != 0)) {
            return SSK_SHEET_FAIL(sheet, row->line, "expected a number such as %s, not \"%.40s\"",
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

/* Octave's `save` writes text unless it is told otherwise. One matrix is then a table under
 * comments, but several would run together, and more dimensions are written as one column. */
static ssk_status refuse_octave_workspace(const char *name, const char *text, ssk_error *error)
{
    const char *variable = strstr(text, "# type: ");
    if (variable && strstr(text, "# name: ") &&
        (strstr(variable, "# name: ") || strstr(variable, "# ndims: "))) {
        return ssk_fail_at(name, 0, error,
                           "this is Octave's text format, with more than one matrix; write a "
                           "MAT-file with `save -v7`");
    }
    return SSK_OK;
}

ssk_status ssk_read_matrix_table(ssk_input *input, ssk_arena *arena, ssk_array *array,
                                 ssk_error *error)
{
    char *text = NULL;
    ssk_sheet sheet;
    SSK_TRY(ssk_data_file_text(input, arena, &text, error));
    SSK_TRY(refuse_octave_workspace(input->name, text, error));
    ssk_complex_rewrite_pairs(text);
    SSK_TRY(ssk_sheet_parse(input->name, text, arena, &sheet, error));
    const ssk_row *first = sheet.rows;
    for (; sheet.count > 1 && !holds_number(sheet.rows); sheet.count--) {
        sheet.rows++;
    }
    table_layout layout = {0};
    const bool has_header = first < sheet.rows && sheet.rows[-1].count == sheet.rows->count;
    for (size_t i = 0; !has_header && i < sheet.heading_count; i++) {
        if (i + 1 == sheet.heading_count || sheet.headings[i].count == sheet.rows->count) {
            SSK_TRY(read_header(&sheet, &sheet.headings[i], &layout));
        }
    }
    for (const ssk_row *header = first; header < sheet.rows; header++) {
        SSK_TRY(read_header(&sheet, header, &layout));
    }
    const bool paired = layout.paired;
    const size_t columns = sheet.rows->count / (paired ? 2 : 1);
    if (columns == 0 || sheet.count > SSK_MAX_CELLS / columns) {
        return ssk_fail_at(input->name, sheet.rows->line, error,
                           "the rows must be equally long, with 1 to %d values in all",
                           SSK_MAX_CELLS);
    }
    ssk_complex *values = NULL;
    SSK_TRY(SSK_TAKE(arena, values, sheet.count * columns, error));
    for (size_t i = 0; i < sheet.count; i++) {
        SSK_TRY(read_row(&sheet, &sheet.rows[i], paired, values + i * columns));
    }
    array->values = values;
    array->header_runs_down = layout.runs_down;
    array->rank = 2;
    array->shape[0] = sheet.count;
    array->shape[1] = columns;
    return SSK_OK;
}
