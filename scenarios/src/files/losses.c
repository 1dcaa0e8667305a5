#include "files/tables.h"

#include "files/table/columns.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

/* With one of these in its name, a column counts packets. */
#define SHARE_WORDS                                                                                \
    "packet packets pkt pkts frame frames prr pdr per fer plr rate ratio prob probability share "  \
    "fraction frac percent percentage perc pct pc % count ping udp tcp icmp"
#define PATH_LOSS_WORDS "path pathloss attenuation pl"
#define WHAT_IT_NEEDS                                                                              \
    "a path loss is the transmit power minus the received power, under a header such as "          \
    "from,to,loss_dB"
/* Free space has this much at 10 cm and 2.4 GHz. */
#define LOWEST_USUAL_LOSS_DB 20

enum {
    FROM,
    TO,
    LOSS,
    COLUMNS
};

/* Stands in for the cell of a pair without a link, and is known by its address. It reads as a
 * number, so that its row does not pass for a title. */
static const char no_link[] = "0";

static bool says_no_link(const char *cell)
{
    return !*cell || ssk_is_listed("inf +inf infinity +infinity \u221e", cell);
}

static void mark_missing_links(ssk_sheet *sheet, const ssk_row *header, const ssk_column *columns)
{
    const size_t place = header ? columns[LOSS].place : LOSS;
    for (ssk_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        /* A title may be padded with empty cells too, but has only one that is filled. */
        const bool is_data = row->count > 1 && (!header || row->line > header->line);
        if (is_data && place < row->width && says_no_link(row->cells[place])) {
            row->cells[place] = (char *)no_link;
            row->count = SSK_MAX(row->count, place + 1);
        }
    }
}

/* For a sheet without the right header: refuses one that names two nodes and another quantity. */
static ssk_status refuse_other_quantity(const ssk_sheet *sheet, const ssk_row *row,
                                        ssk_column *columns)
{
    if (row->count <= LOSS || ssk_row_count_numeric(row) > 0) {
        return SSK_OK;
    }

    for (size_t i = LOSS; i < row->count; i++) {
        if (ssk_cell_has_word(row->cells[i], SHARE_WORDS) || strchr(row->cells[i], '%')) {
            return SSK_SHEET_FAIL(sheet, row->line,
                                  "\"%.40s\" is a share of packets, not dB; " WHAT_IT_NEEDS,
                                  row->cells[i]);
        }
    }
    if (ssk_row_names_columns(row, columns, LOSS) && !ssk_is_listed("dB", row->cells[LOSS])) {
        return SSK_SHEET_FAIL(sheet, row->line,
                              "\"%.40s\" does not name a path loss; " WHAT_IT_NEEDS,
                              row->cells[LOSS]);
    }
    return SSK_OK;
}

/* Refuses a title or comment above the numbers such as "Packet loss in %". */
static ssk_status refuse_share_in_title(const ssk_sheet *sheet, const ssk_row *title)
{
    for (size_t i = 0; i < title->count; i++) {
        const char *cell = title->cells[i];
        if (ssk_cell_has_word(cell, "prr pdr percent") || ssk_cell_contains(cell, "packet loss") ||
            ssk_cell_contains(cell, "in %") || strstr(cell, "(%)")) {
            return SSK_SHEET_FAIL(
                sheet, title->line,
                "this line speaks of a share of packets, but the numbers would be "
                "read in dB; " WHAT_IT_NEEDS);
        }
    }
    return SSK_OK;
}

/* A bare "loss" may count packets. It likely does if another column names a path loss more plainly,
 * or if the table counts the packets that were sent. */
static ssk_status refuse_doubtful_loss(const ssk_sheet *sheet, const ssk_row *header,
                                       const ssk_column *loss)
{
    const char *chosen = header->cells[loss->place];
    if (ssk_cell_has_word(chosen, PATH_LOSS_WORDS)) {
        return SSK_OK;
    }
    for (size_t i = 0; i < header->count; i++) {
        const char *cell = header->cells[i];
        const bool in_db = ssk_cell_contains(cell, "dB");
        const bool is_rival = ssk_cell_has_word(cell, "loss pathloss attenuation pl") &&
                              (in_db || ssk_cell_has_word(cell, PATH_LOSS_WORDS));
        if (is_rival || (!in_db && ssk_cell_has_word(cell, "sent lost"))) {
            return SSK_SHEET_FAIL(
                sheet, header->line,
                "beside \"%.40s\", the column \"%.40s\" may count packets; rename "
                "it, to loss_dB if it is the path loss",
                cell, chosen);
        }
    }
    return SSK_OK;
}

static ssk_status find_columns(ssk_sheet *sheet, ssk_column *columns)
{
    const ssk_row *header = ssk_sheet_find_header(sheet, columns, COLUMNS);
    mark_missing_links(sheet, header, columns);
    if (!header) {
        for (size_t i = 0; i < SSK_MIN(sheet->count, SSK_MAX_TITLES); i++) {
            SSK_TRY(refuse_other_quantity(sheet, &sheet->rows[i], columns));
        }
        for (size_t i = 0; i < sheet->heading_count; i++) {
            if (sheet->headings[i].count == sheet->rows[sheet->count - 1].count) {
                SSK_TRY(refuse_other_quantity(sheet, &sheet->headings[i], columns));
            }
        }
    }
    SSK_TRY(ssk_sheet_find_columns(sheet, NULL, columns, COLUMNS));
    if (!header) {
        SSK_TRY(ssk_sheet_place_in_order(sheet, columns, COLUMNS, "two nodes and a loss in dB"));
    }
    if (columns[LOSS].symbol) {
        return SSK_OK;
    }
    SSK_TRY(header ? refuse_doubtful_loss(sheet, header, &columns[LOSS]) : SSK_OK);
    for (size_t i = 0; i < sheet->title_count; i++) {
        SSK_TRY(refuse_share_in_title(sheet, &sheet->titles[i]));
    }
    return SSK_OK;
}

static ssk_status read_loss(ssk_sheet *sheet, const ssk_row *row, const ssk_column *columns,
                            ssk_named_loss *loss)
{
    *loss = (ssk_named_loss){row->cells[columns[FROM].place], row->cells[columns[TO].place],
                             INFINITY, row->line};
    if (!*loss->from || !*loss->to) {
        return SSK_SHEET_FAIL(sheet, row->line, "a node's name is empty");
    }
    if (row->cells[columns[LOSS].place] != no_link) {
        SSK_TRY(ssk_sheet_number(sheet, row, &columns[LOSS], &loss->loss_db));
    }
    if (loss->loss_db < 0) {
        return SSK_SHEET_FAIL(sheet, row->line,
                              "a loss cannot be %g dB; is this a gain, or a received power?",
                              loss->loss_db);
    }
    return SSK_OK;
}

/* For a table that never says dB. */
static ssk_status check_magnitudes(const char *name, ssk_loss_table *table, ssk_error *error)
{
    double highest = 0;
    for (const ssk_named_loss *loss = table->rows; loss < table->rows + table->count; loss++) {
        highest = isfinite(loss->loss_db) ? fmax(highest, loss->loss_db) : highest;
        if (!table->suspect && loss->loss_db < LOWEST_USUAL_LOSS_DB &&
            strcmp(loss->from, loss->to) != 0) {
            table->suspect = loss;
        }
    }
    if (table->suspect && highest <= 1) {
        return ssk_fail_at(name, 0, error,
                           "no value is above 1, so these seem to be shares of packets or linear "
                           "gains, not dB; " WHAT_IT_NEEDS);
    }
    return SSK_OK;
}

ssk_status ssk_parse_losses(ssk_input *input, ssk_arena *arena, void *content, ssk_error *error)
{
    ssk_loss_table *table = content;
    ssk_column columns[COLUMNS] = {
        {.names = "from src source tx sender transmitter a", .required = true},
        {.names = "to dst dest destination rx receiver b", .required = true},
        {.names = "loss pathloss attenuation pl",
         .excluded = SHARE_WORDS,
         .unit = SSK_UNIT_DB,
         .required = true}};
    ssk_sheet sheet;
    SSK_TRY(ssk_sheet_read(input, arena, &sheet, error));
    SSK_TRY(find_columns(&sheet, columns));
    *table = (ssk_loss_table){.file_name = input->name, .count = sheet.count};
    SSK_TRY(SSK_TAKE(arena, table->rows, sheet.count, error));
    bool has_link = false;
    bool says_db = columns[LOSS].symbol != NULL;
    for (size_t i = 0; i < sheet.count; i++) {
        SSK_TRY(read_loss(&sheet, &sheet.rows[i], columns, &table->rows[i]));
        says_db = says_db || ssk_cell_contains(sheet.rows[i].cells[columns[LOSS].place], "dB");
        has_link |= isfinite(table->rows[i].loss_db);
    }
    if (!has_link) {
        return ssk_fail_at(input->name, 0, error,
                           "every loss is empty or inf, so no pair has a link");
    }
    return says_db ? SSK_OK : check_magnitudes(input->name, table, error);
}
