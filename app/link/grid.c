#include "link/grid.h"

#include "cli/console.h"

#include <ssk/phy/format_queries.h>
#include <ssk/scenarios/matrices.h>

#include <math.h>
#include <string.h>

#define MAX_ROWS 1000000

bool dimension_is_level(const grid_dimension *dimension)
{
    return dimension->setting == level_settings;
}

/* Reads the matrices of an option. Their refusals name keys, which are options here. */
static ssk_status read_matrices(invocation *call, const char *option, ssk_matrix_query *query,
                                ssk_matrices *matrices, ssk_error *error)
{
    ssk_error cause;
    query->encoding = argument_text(call, "encoding");
    const ssk_status status =
        ssk_matrices_parse(argument_text(call, option), query, &call->arena, matrices, &cause);
    if (status != SSK_OK && *cause.key) {
        const char *dot = strrchr(cause.key, '.');
        return SSK_FAIL(error, status, "--%s: %s (here, the option --%s)", option, cause.message,
                        dot ? dot + 1 : cause.key);
    }
    return status == SSK_OK ? SSK_OK : SSK_FAIL(error, status, "--%s: %s", option, cause.message);
}

static ssk_status add_dimension(invocation *call, const cli_option *source, link_row *base,
                                link_grid *grid, ssk_error *error)
{
    const char *text = argument_text(call, source->name);
    grid_dimension dimension = {.name = source->name,
                                .section = source->section,
                                .setting = option_setting(source),
                                .given = text != NULL};
    if (strcmp(source->name, "channels") == 0) {
        return SSK_OK; /* They are read once the rows are known. */
    }
    if (dimension.setting->type == SSK_SETTING_MATRIX) {
        void *place = (char *)base + dimension.setting->offset;
        return text ? read_matrices(call, source->name, &(ssk_matrix_query){0}, place, error)
                    : SSK_OK;
    }
    if (dimension_is_level(&dimension) && (!text || grid->has_level)) {
        return text ? SSK_FAIL(error, SSK_INVALID, "give exactly one of --snr, --em-n0 and --eb-n0")
                    : SSK_OK;
    }
    if (dimension_is_level(&dimension)) {
        grid->has_level = true;
        grid->level = (ssk_level)(source - level_options);
    }
    const char *fallback = dimension.setting->fallback;
    if (text || fallback) {
        SSK_TRY(list_parse(call, source->name, dimension.setting, text ? text : fallback,
                           &dimension.values, error));
    }
    grid->dimensions[grid->dimension_count++] = dimension;
    return SSK_OK;
}

bool dimension_applies(const grid_dimension *dimension, const link_row *row)
{
    if (strcmp(dimension->name, "interferer-offset") == 0) {
        return row_has_interferer(row);
    }
    return ssk_setting_applies(dimension->section, dimension->setting, row);
}

/* Counts the rows from this dimension on, and stores them if there is room for them. An option that
 * a row does not use makes no further rows. */
static ssk_status expand(link_grid *grid, size_t index, link_row row, ssk_error *error)
{
    if (index == grid->dimension_count) {
        if (grid->rows) {
            grid->rows[grid->count] = row;
        }
        return ++grid->count <= MAX_ROWS
                   ? SSK_OK
                   : SSK_FAIL(error, SSK_INVALID, "the lists make more than %d rows", MAX_ROWS);
    }
    grid_dimension *dimension = &grid->dimensions[index];
    if (!dimension_applies(dimension, &row)) {
        return expand(grid, index + 1, row, error);
    }
    if (dimension->values.count == 0) {
        return SSK_FAIL(error, SSK_INVALID, "--fading %s needs --%s",
                        ssk_fading_names[row.fading.model], dimension->name);
    }
    dimension->used = true;
    for (size_t i = 0; i < dimension->values.count; i++) {
        SSK_TRY(ssk_setting_parse(dimension->setting, dimension->values.texts[i], &row, error));
        SSK_TRY(expand(grid, index + 1, row, error));
    }
    return SSK_OK;
}

/* --codebook is no list, and so no dimension. Beside it alone, --nt only confirms its width. */
static ssk_status check_codebook(const invocation *call, link_grid *grid, ssk_error *error)
{
    const link_row *row = grid->rows;
    while (row < grid->rows + grid->count && row->radio.format.scheme != SSK_SCHEME_CODEBOOK) {
        row++;
    }
    if (row == grid->rows + grid->count) {
        return argument_text(call, "codebook")
                   ? SSK_FAIL(error, SSK_INVALID, "--codebook needs --scheme codebook")
                   : SSK_OK;
    }
    for (size_t i = 0; i < grid->dimension_count; i++) {
        grid_dimension *nt = &grid->dimensions[i];
        if (strcmp(nt->name, "nt") != 0 || !nt->given || nt->used) {
            continue;
        }
        link_row confirmed = *row;
        for (size_t k = 0; k < nt->values.count; k++) {
            SSK_TRY(ssk_setting_parse(nt->setting, nt->values.texts[k], &confirmed, error));
            SSK_TRY(ssk_check_codebook_width(&confirmed.radio.format, error));
        }
        nt->used = true;
    }
    return SSK_OK;
}

static ssk_status report_unused(const invocation *call, const link_grid *grid, ssk_error *error)
{
    for (const grid_dimension *dimension = grid->dimensions;
         dimension < grid->dimensions + grid->dimension_count; dimension++) {
        if (!dimension->given || dimension->used) {
            continue;
        }
        if (strcmp(dimension->name, "interferer-offset") == 0) {
            return SSK_FAIL(error, SSK_INVALID,
                            "--interferer-offset needs an interferer: give --sir");
        }
        const char *chooser = dimension->setting->chooser;
        if (!argument_text(call, chooser)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "--%s is not used by the default %s; choose another with --%s",
                            dimension->name, chooser, chooser);
        }
        console_say("note: --%s is not used with --%s %s", dimension->name, chooser,
                    argument_text(call, chooser));
    }
    return SSK_OK;
}

static void note_hidden_antennas(const invocation *call, const link_grid *grid)
{
    for (const link_row *row = grid->rows; row < grid->rows + grid->count; row++) {
        if (!ssk_fading_hides_antennas(&row->fading, &row->radio.format)) {
            continue;
        }
        if (row->fading.model == SSK_FADING_NONE) {
            console_say("note: without --channels all antennas have the same channel, and SSK "
                        "cannot tell them apart");
        } else if (!argument_text(call, "departure-angle")) {
            console_say(
                "note: all antennas have the same line of sight, which is SSK's worst case; "
                "see --departure-angle");
        }
        return;
    }
}

/* An array may hold its channels first or last, and only the rows' antennas tell which. */
static ssk_status fit_channels(invocation *call, link_grid *grid, ssk_error *error)
{
    const char *text = argument_text(call, "channels");
    ssk_matrix_query fitted = {0};
    ssk_matrices channels = {0};
    bool noted = false;
    if (!text && argument_text(call, "axes")) {
        return SSK_FAIL(error, SSK_INVALID, "--axes needs --channels");
    }
    for (link_row *row = grid->rows; text && row < grid->rows + grid->count; row++) {
        const size_t nt = ssk_format_layout(&row->radio.format, 1).antennas;
        if (row->radio.nr != fitted.nr || nt != fitted.nt) {
            fitted = (ssk_matrix_query){.nr = row->radio.nr,
                                        .nt = nt,
                                        .axes = argument_text(call, "axes"),
                                        .refuse_zero_channels = !argument_text(call, "normalize")};
            SSK_TRY(read_matrices(call, "channels", &fitted, &channels, error));
            if (fitted.note && !noted) {
                noted = true;
                console_say("note: --channels: %s", fitted.note);
            }
        }
        row->fading.channels = channels;
    }
    return SSK_OK;
}

ssk_status grid_read(invocation *call, ssk_status (*check)(const link_row *row, ssk_error *error),
                     link_grid *grid, ssk_error *error)
{
    link_row base = {.fading = ssk_fading_defaults(),
                     .radio = ssk_radio_defaults(),
                     .doppler_hz = SSK_NO_DOPPLER,
                     .sir_db = INFINITY};
    base.radio.format.block_symbols = SSK_ONE_BLOCK;
    *grid = (link_grid){0};
    bool wants_level = false;
    for (size_t k = 0; option_at(call->command, k); k++) {
        const cli_option *option = option_at(call->command, k);
        wants_level |= option == level_options;
        SSK_TRY(option->section ? add_dimension(call, option, &base, grid, error) : SSK_OK);
    }
    if (wants_level && !grid->has_level) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "give exactly one of --snr, --em-n0 and --eb-n0, in dB: for example --snr 0..30by5");
    }
    SSK_TRY(expand(grid, 0, base, error));
    grid->rows = ssk_arena_take(&call->arena, grid->count, sizeof *grid->rows);
    grid->count = 0;
    SSK_TRY(grid->rows ? expand(grid, 0, base, error) : SSK_FAIL_MEMORY(error));
    SSK_TRY(check_codebook(call, grid, error));
    SSK_TRY(fit_channels(call, grid, error));
    const size_t run =
        grid->has_level ? grid->dimensions[grid->dimension_count - 1].values.count : 1;
    for (size_t i = 0; i < grid->count; i += run) {
        SSK_TRY(check(&grid->rows[i], error));
    }
    SSK_TRY(report_unused(call, grid, error));
    note_hidden_antennas(call, grid);
    return argument_text(call, "plot") ? gnuplot_check(argument_text(call, "plot"), NULL, error)
                                       : SSK_OK;
}
