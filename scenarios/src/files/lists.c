/* Traffic traces and tables of loss. */
#include "files/sheet.h"

#include <ssk/core/units.h>

#include <string.h>

/* A single column with decimal commas looks like two columns of whole numbers. */
static bool could_be_one_column(const ssk_sheet *sheet)
{
    bool digits = sheet->separator == ',' && sheet->rows->count == 2;
    for (const ssk_row *row = sheet->rows; digits && row < sheet->rows + sheet->count; row++) {
        const size_t length = strspn(row->cells[0], "0123456789");
        digits = row->cells[1] == row->cells[0] + length + 1 &&
                 !row->cells[1][strspn(row->cells[1], "0123456789")];
    }
    return digits;
}

/* Without a header, the columns are taken in their order. */
static ssk_status read_columns(const ssk_file *file, ssk_column *columns, size_t count,
                               const char *form, ssk_arena *arena, ssk_sheet *sheet,
                               ssk_error *error)
{
    SSK_TRY(ssk_sheet_read(file, arena, sheet, error));
    SSK_TRY(ssk_sheet_find_columns(sheet, NULL, columns, count, arena, error));
    if (columns->place != SIZE_MAX) {
        return SSK_OK;
    }
    const size_t width = sheet->rows->count;
    if (width > count || (width < count && columns[width].required)) {
        return ssk_fail_at(file->name, sheet->rows->line, error,
                           "a row needs %s, but has %zu cell(s)", form, width);
    }
    if (could_be_one_column(sheet)) {
        return ssk_fail_at(
            file->name, sheet->rows->line, error,
            "is the comma a decimal mark? If so, write a point; if not, add the header time,size");
    }
    for (size_t i = 0; i < width; i++) {
        columns[i].place = i;
    }
    return SSK_OK;
}

ssk_status ssk_read_offers(const ssk_file *file, ssk_arena *arena, ssk_traffic *traffic,
                           ssk_error *error)
{
    ssk_column columns[] = {
        {"time t timestamp", SSK_UNIT_SECOND, true, SIZE_MAX, NULL},
        {"size bytes length len payload", SSK_UNIT_BYTE, false, SIZE_MAX, NULL}};
    ssk_sheet sheet;
    SSK_TRY(read_columns(file, columns, 2, "a time, and optionally a size", arena, &sheet, error));
    if (sheet.unused && columns[1].place == SIZE_MAX) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s: the column \"%.40s\" is not understood; call it size, or remove it",
                        file->name, sheet.unused);
    }
    ssk_offer *offers = ssk_arena_take(arena, sheet.count, sizeof *offers);
    if (!offers) {
        return SSK_FAIL_MEMORY(error);
    }
    double before_s = 0;
    for (size_t i = 0; i < sheet.count; i++) {
        const ssk_row *row = &sheet.rows[i];
        double time_s = 0;
        double bytes = 0;
        SSK_TRY(ssk_sheet_number(&sheet, row, &columns[0], &time_s, error));
        if (time_s < before_s || time_s > SSK_MAX_DURATION_S) {
            return ssk_fail_at(file->name, row->line, error,
                               "times must rise from 0, the flow's start, to at most 1e9 s; %.10g "
                               "s follows %.10g s",
                               time_s, before_s);
        }
        if (columns[1].place != SIZE_MAX) {
            SSK_TRY(ssk_sheet_number(&sheet, row, &columns[1], &bytes, error));
            if (bytes < 1 || bytes > SSK_MAX_BYTES || bytes != floor(bytes)) {
                return ssk_fail_at(file->name, row->line, error,
                                   "a size must be a whole number from 1 to %d bytes, not %g",
                                   SSK_MAX_BYTES, bytes);
            }
        }
        offers[i] = (ssk_offer){ssk_seconds_to_ns(time_s), (size_t)bytes};
        before_s = time_s;
    }
    traffic->trace = offers;
    traffic->trace_count = sheet.count;
    return SSK_OK;
}

ssk_status ssk_read_losses(const ssk_file *file, ssk_arena *arena, ssk_named_loss **losses,
                           size_t *count, ssk_error *error)
{
    ssk_column columns[] = {
        {"from src source tx sender transmitter a", SSK_UNIT_NONE, true, SIZE_MAX, NULL},
        {"to dst dest destination rx receiver b", SSK_UNIT_NONE, true, SIZE_MAX, NULL},
        {"loss pathloss attenuation pl", SSK_UNIT_DB, true, SIZE_MAX, NULL}};
    ssk_sheet sheet;
    SSK_TRY(read_columns(file, columns, 3, "two nodes and a loss in dB", arena, &sheet, error));
    *count = sheet.count;
    *losses = ssk_arena_take(arena, sheet.count, sizeof **losses);
    if (!*losses) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < sheet.count; i++) {
        const ssk_row *row = &sheet.rows[i];
        ssk_named_loss *own = &(*losses)[i];
        *own = (ssk_named_loss){row->cells[columns[0].place], row->cells[columns[1].place], 0,
                                row->line};
        if (!*own->from || !*own->to) {
            return ssk_fail_at(file->name, row->line, error, "a node's name is empty");
        }
        SSK_TRY(ssk_sheet_number(&sheet, row, &columns[2], &own->loss_db, error));
        if (own->loss_db < 0) {
            return ssk_fail_at(file->name, row->line, error,
                               "a loss cannot be %g dB; is this a gain, or a received power?",
                               own->loss_db);
        }
    }
    return SSK_OK;
}
