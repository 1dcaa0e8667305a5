/* The options whose lists make the rows of a link command. Most are the settings of a radio and of
 * its fading. */
#include "link/grid.h"

#include <ssk/core/array.h>

#include <string.h>

#define NAME_SIZE 32

/* Scripts rely on this order of the columns. Any other setting comes after these. */
static const char *const first_columns[] = {
    /* clang-format off */
    "scheme", "nt", "nr", "active", "constellation", "order", "mapping", "codebook", "code",
    "code_rate", "code_length", "code_iterations", "pilots", "pilot_ratio", "pilot_sequence",
    "estimator", "frequency_offset", "fading", "rice_k", "nakagami_m", "rho_tx", "rho_rx",
    "departure_angle", "arrival_angle", "antenna_spacing", "normalize", "fidelity", "bytes",
    "block_symbols", "pulse", "samples_per_symbol", "doppler", "symbol_rate", "sir_db",
    "interferer_offset", "interference",
    /* clang-format on */
};

/* clang-format off */
#define ROW(...) SSK_TABLE_ROW(link_row, __VA_ARGS__)

/* What no scenario has, or has in another form. */
static const ssk_setting packet_settings[] = {
    ROW(bytes, "bytes", "128", "Size of a packet", RANGE(BYTE, 1, SSK_MAX_BYTES),
        .scope = SSK_SCOPE_SIMULATION)
    ROW(doppler_hz, "doppler", "none", "Largest shift; none draws a new channel each block",
        RANGE(HERTZ, 0, 5e7), .words = {{"none", SSK_NO_DOPPLER}}, .scope = SSK_SCOPE_SIMULATION)
    ROW(sir_db, "sir_db", "none",
        "Adds one interferer of the same format and length: our mean power over its, in dB",
        RANGE(DB, -280, 280), .words = {{"none", INFINITY}}, .scope = SSK_SCOPE_SIMULATION)
    ROW(interferer_offset, "interferer_offset", "0", "By how many symbols it starts later",
        RANGE(NONE, -1e9, 1e9), .scope = SSK_SCOPE_SIMULATION)
    {0},
};

const ssk_setting level_settings[] = {
    ROW(level_db, "level", NULL, NULL, RANGE(DB, -280, 280))
    ROW(target, "target", "1e-4", "The ABEP to reach", RANGE(SHARE, 1e-300, 0.4999))
    {0},
};
/* clang-format on */

/* In the order of ssk_level. */
const cli_option level_options[] = {
    {.name = "snr",
     .value = "LIST",
     .help = "Es/N0 at one receive antenna, in dB",
     .section = level_settings,
     .key = "level"},
    {.name = "em-n0",
     .value = "LIST",
     .help = "Or the paper's Em/N0, which is 3.01 dB higher",
     .section = level_settings,
     .key = "level"},
    {.name = "eb-n0",
     .value = "LIST",
     .help = "Or the SNR per information bit, pilots not counted",
     .section = level_settings,
     .key = "level"},
    {0},
};

const cli_option matrix_file_options[] = {
    {.name = "axes",
     .value = "NAMES",
     .help =
         "The order of the axes of --channels, such as n,nt,nr, where their shape does not say"},
    {.name = "encoding",
     .value = "NAME",
     .help = "Of tables without a byte-order mark, such as windows-1252 (default UTF-8)"},
    {0},
};

/* The table of link_row. Each setting has the name of its column. */
static ssk_setting row_settings[MAX_DIMENSIONS];
static char option_names[MAX_DIMENSIONS][NAME_SIZE];
cli_option link_options[MAX_DIMENSIONS];
cli_option packet_options[MAX_DIMENSIONS];

/* Where a link differs from a scenario. */
static void adapt_to_link(ssk_setting *setting)
{
    if (strcmp(setting->name, "model") == 0) {
        setting->name = "fading";
    } else if (strcmp(setting->name, "block_symbols") == 0) {
        setting->fallback = "frame";
    } else if (strcmp(setting->name, "symbol_rate") == 0) {
        setting->help = "For --doppler, --frequency-offset and --sigmf";
    } else if (setting->unit == SSK_UNIT_DEGREE && !setting->fallback) {
        setting->fallback = "0deg";
    }
}

/* Copies a section whose struct lies at `offset` in a row, and returns the place after it. */
static ssk_setting *add_settings(ssk_setting *next, const ssk_setting *section, size_t offset)
{
    const ssk_setting *model = next;
    for (; section->name && next < row_settings + MAX_DIMENSIONS - 1; section++) {
        if (section->scope != SSK_SCOPE_NETWORK) {
            *next = *section;
            next->offset += offset;
            adapt_to_link(next);
            next->chooser = next->only && !next->chooser ? model->name : next->chooser;
            next++;
        }
    }
    return next;
}

static void add_option(const ssk_setting *setting)
{
    char *name = option_names[setting - row_settings];
    if (*name) {
        return;
    }
    snprintf(name, NAME_SIZE, "%s", strcmp(setting->name, "sir_db") == 0 ? "sir" : setting->name);
    for (char *gap = strchr(name, '_'); gap; gap = strchr(gap, '_')) {
        *gap = '-';
    }
    cli_option *option = setting->scope == SSK_SCOPE_ANALYSIS ? link_options : packet_options;
    while (option->name) {
        option++;
    }
    const char *single = setting->type == SSK_SETTING_FLAG ? "BOOL" : "LIST";
    *option = (cli_option){.name = name,
                           .value = setting->type == SSK_SETTING_MATRIX ? "MATRIX" : single,
                           .section = row_settings,
                           .key = setting->name};
}

void grid_list_options(void)
{
    ssk_setting *next = add_settings(row_settings, ssk_radio_settings, offsetof(link_row, radio));
    next = add_settings(next, ssk_fading_settings, offsetof(link_row, fading));
    add_settings(next, packet_settings, 0);
    for (size_t i = 0; i < SSK_COUNT(first_columns); i++) {
        add_option(ssk_setting_find(row_settings, first_columns[i]));
    }
    for (const ssk_setting *setting = row_settings; setting->name; setting++) {
        add_option(setting);
    }
}
