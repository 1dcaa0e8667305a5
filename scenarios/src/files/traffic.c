#include "files/tables.h"

#include "files/table/columns.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
/* A time past the longest run counts from 1970. This is the year 2096. */
#define LATEST_EPOCH_S 4e9

enum {
    TIME,
    SIZE,
    COLUMNS
};

typedef struct packet_row {
    ssk_offer offer;
    size_t line;
} packet_row;

/* A single column with decimal commas looks like two columns of whole numbers. */
static bool could_be_one_column(const ssk_sheet *sheet)
{
    bool digits = sheet->separator == ',' && sheet->rows->count == 2;
    for (const ssk_row *row = sheet->rows; digits && row < sheet->rows + sheet->count; row++) {
        const size_t length = strspn(row->cells[0], DIGITS);
        digits = row->cells[1] == row->cells[0] + length + 1 &&
                 !row->cells[1][strspn(row->cells[1], DIGITS)];
    }
    return digits;
}

static ssk_status find_columns(ssk_sheet *sheet, ssk_column *columns)
{
    SSK_TRY(ssk_sheet_find_columns(sheet, NULL, columns, COLUMNS));
    const bool has_header = columns[TIME].place != SSK_ABSENT;
    if (!has_header) {
        SSK_TRY(ssk_sheet_place_in_order(sheet, columns, COLUMNS, "a time, and optionally a size"));
    }
    if (!has_header && could_be_one_column(sheet)) {
        return SSK_SHEET_FAIL(
            sheet, sheet->rows->line,
            "is the comma a decimal mark? If so, write a point; if not, add the header time,size");
    }
    if (sheet->unused && columns[SIZE].place == SSK_ABSENT) {
        return SSK_SHEET_FAIL(sheet, 0,
                              "the column \"%.40s\" is not understood; call it size, or remove it",
                              sheet->unused);
    }
    return SSK_OK;
}

/* A double resolves a time since 1970 to only 0.2 us, so this goes back to the cell's digits.
 * `time_s` is its rounded value, which shows the unit. */
static int64_t exact_epoch_ns(const char *cell, double time_s)
{
    double written = 0;
    double fraction = 0;
    const char mark = strchr(cell, ',') ? ',' : '.';
    const char *whole_end = cell + strspn(cell, DIGITS);
    const char *end = ssk_number_scan(cell, mark, &written);
    const char *digits_end =
        *whole_end == mark ? whole_end + 1 + strspn(whole_end + 1, DIGITS) : whole_end;
    /* An exponent shows that a double was printed, so there are no more digits to keep. */
    if (end != digits_end) {
        return (int64_t)time_s * 1000000000 + llround((time_s - floor(time_s)) * 1e9);
    }
    if (digits_end > whole_end + 1) {
        ssk_number_scan(whole_end, mark, &fraction);
    }
    const int64_t unit_ns = llround(time_s / written * 1e9);
    return strtoll(cell, NULL, 10) * unit_ns + llround(fraction * (double)unit_ns);
}

static ssk_status read_packet(ssk_sheet *sheet, const ssk_row *row, const ssk_column *columns,
                              packet_row *packet)
{
    double time_s = 0;
    double bytes = 0;
    SSK_TRY(ssk_sheet_number(sheet, row, &columns[TIME], &time_s));
    if (time_s < 0) {
        return SSK_SHEET_FAIL(sheet, row->line,
                              "times count from 0, the flow's start, so none can be %.10g s",
                              time_s);
    }
    if (time_s > LATEST_EPOCH_S) {
        return SSK_SHEET_FAIL(sheet, row->line,
                              "%.10g s is too late even for a time since 1970; give the unit in a "
                              "header, such as time_ms, time_us or time_ns",
                              time_s);
    }
    if (columns[SIZE].place != SSK_ABSENT) {
        SSK_TRY(ssk_sheet_number(sheet, row, &columns[SIZE], &bytes));
        if (bytes < 1 || bytes > SSK_MAX_BYTES || bytes != floor(bytes)) {
            return SSK_SHEET_FAIL(sheet, row->line,
                                  "a size must be a whole number from 1 to %d bytes, not %g",
                                  SSK_MAX_BYTES, bytes);
        }
    }
    const int64_t time_ns = time_s > SSK_MAX_DURATION_S
                                ? exact_epoch_ns(row->cells[columns[TIME].place], time_s)
                                : ssk_seconds_to_ns(time_s);
    *packet = (packet_row){{time_ns, (size_t)bytes}, row->line};
    return SSK_OK;
}

/* Packets at one time keep the order of their rows. */
static int compare_packets(const void *first, const void *second)
{
    const packet_row *a = first;
    const packet_row *b = second;
    if (a->offer.time_ns != b->offer.time_ns) {
        return a->offer.time_ns < b->offer.time_ns ? -1 : 1;
    }
    return a->line < b->line ? -1 : 1;
}

/* A capture from several queues is slightly out of order. Gaps between packets, or a clock that
 * starts again, are far out of order, and sorting them would make up a trace. */
static ssk_status sort_packets(packet_row *packets, ssk_traffic_trace *trace, ssk_error *error)
{
    int64_t latest_ns = 0;
    int64_t longest_step_back_ns = 0;
    size_t line = 0;
    for (const packet_row *packet = packets; packet < packets + trace->count; packet++) {
        const int64_t step_back_ns = latest_ns - packet->offer.time_ns;
        trace->late_rows += step_back_ns > 0;
        if (step_back_ns > longest_step_back_ns) {
            longest_step_back_ns = step_back_ns;
            line = packet->line;
        }
        latest_ns = SSK_MAX(latest_ns, packet->offer.time_ns);
    }
    const bool since_epoch = ssk_ns_to_seconds(latest_ns) > SSK_MAX_DURATION_S;
    if (longest_step_back_ns > latest_ns / 4 ||
        (!since_epoch && 2 * trace->late_rows > trace->count)) {
        return ssk_fail_at(trace->file_name, line, error,
                           "times must rise, but this one goes back by %.10g s; sort the rows, or "
                           "if they are gaps between packets, add them up",
                           ssk_ns_to_seconds(longest_step_back_ns));
    }
    if (trace->late_rows > 0) {
        qsort(packets, trace->count, sizeof *packets, compare_packets);
    }
    trace->epoch_ns = since_epoch ? packets->offer.time_ns : 0;
    if (since_epoch && latest_ns - trace->epoch_ns > latest_ns / 4) {
        return ssk_fail_at(trace->file_name, packets[trace->count - 1].line, error,
                           "this time counts from 1970, but that on line %zu does not",
                           packets->line);
    }
    return SSK_OK;
}

ssk_status ssk_parse_traffic(ssk_input *input, ssk_arena *arena, void *content, ssk_error *error)
{
    ssk_traffic_trace *trace = content;
    ssk_column columns[COLUMNS] = {
        {.names = "time t timestamp", .unit = SSK_UNIT_SECOND, .required = true},
        {.names = "size bytes length len payload", .unit = SSK_UNIT_BYTE}};
    ssk_sheet sheet;
    SSK_TRY(ssk_sheet_read(input, arena, &sheet, error));
    SSK_TRY(find_columns(&sheet, columns));
    packet_row *packets = NULL;
    ssk_offer *offers = NULL;
    SSK_TRY(SSK_TAKE(arena, packets, sheet.count, error));
    SSK_TRY(SSK_TAKE(arena, offers, sheet.count, error));
    for (size_t i = 0; i < sheet.count; i++) {
        SSK_TRY(read_packet(&sheet, &sheet.rows[i], columns, &packets[i]));
    }
    *trace = (ssk_traffic_trace){.file_name = input->name, .offers = offers, .count = sheet.count};
    SSK_TRY(sort_packets(packets, trace, error));
    for (size_t i = 0; i < sheet.count; i++) {
        offers[i] = (ssk_offer){packets[i].offer.time_ns - trace->epoch_ns, packets[i].offer.bytes};
    }
    return SSK_OK;
}
