/* The options whose lists make the rows of a link command. */
#include "link/grid.h"

#define RADIO(name_, value_)                                                                       \
    {                                                                                              \
        .name = (name_), .value = (value_), .section = ssk_keys_radio                              \
    }
#define FADING(name_, value_)                                                                      \
    {                                                                                              \
        .name = (name_), .value = (value_), .section = ssk_keys_fading                             \
    }

const cli_option link_options[] = {
    RADIO("scheme", "LIST"),
    RADIO("nt", "LIST"),
    RADIO("nr", "LIST"),
    RADIO("active", "LIST"),
    RADIO("constellation", "LIST"),
    RADIO("order", "LIST"),
    RADIO("mapping", "LIST"),
    RADIO("codebook", "MATRIX"),
    RADIO("code", "LIST"),
    RADIO("code-rate", "LIST"),
    RADIO("code-length", "LIST"),
    RADIO("code-iterations", "LIST"),
    RADIO("pilots", "LIST"),
    RADIO("pilot-ratio", "LIST"),
    RADIO("pilot-sequence", "LIST"),
    RADIO("estimator", "LIST"),
    RADIO("frequency-offset", "LIST"),
    {.name = "fading", .value = "LIST", .section = ssk_keys_fading, .key = "model"},
    FADING("rice-k", "LIST"),
    FADING("nakagami-m", "LIST"),
    FADING("rho-tx", "LIST"),
    FADING("rho-rx", "LIST"),
    FADING("tx-correlation", "MATRIX"),
    FADING("rx-correlation", "MATRIX"),
    FADING("path-powers", "MATRIX"),
    FADING("los-phases", "MATRIX"),
    {.name = "departure-angle", .value = "LIST", .section = ssk_keys_fading, .fallback = "0deg"},
    {.name = "arrival-angle", .value = "LIST", .section = ssk_keys_fading, .fallback = "0deg"},
    FADING("antenna-spacing", "LIST"),
    FADING("channels", "MATRIX"),
    {.name = "axes",
     .value = "NAMES",
     .help =
         "The order of the axes of --channels, such as n,nt,nr, where their shape does not say"},
    FADING("normalize", "BOOL"),
    {.name = "encoding",
     .value = "NAME",
     .help = "Of tables without a byte-order mark, such as windows-1252 (default UTF-8)"},
    {0},
};

/* In the order of ssk_level. */
const cli_option level_options[] = {
    {.name = "snr",
     .value = "LIST",
     .help = "Es/N0 at one receive antenna, in dB",
     .section = row_keys,
     .key = "level"},
    {.name = "em-n0",
     .value = "LIST",
     .help = "Or the paper's Em/N0, which is 3.01 dB higher",
     .section = row_keys,
     .key = "level"},
    {.name = "eb-n0",
     .value = "LIST",
     .help = "Or the SNR per information bit, pilots not counted",
     .section = row_keys,
     .key = "level"},
    {0},
};

const ssk_setting *row_keys(void)
{
    static const ssk_setting keys[] = {
        {.name = "level",
         .unit = SSK_UNIT_DB,
         .offset = offsetof(link_row, level_db),
         .least = -280,
         .most = 280},
        {.name = "target",
         .unit = SSK_UNIT_SHARE,
         .offset = offsetof(link_row, target),
         .fallback = "1e-4",
         .help = "The ABEP to reach",
         .least = 1e-300,
         .most = 0.4999},
        {.name = "bytes",
         .type = SSK_SETTING_COUNT,
         .unit = SSK_UNIT_BYTE,
         .offset = offsetof(link_row, bytes),
         .fallback = "128",
         .help = "Size of a packet",
         .least = 1,
         .most = SSK_MAX_BYTES},
        {.name = "doppler",
         .unit = SSK_UNIT_HERTZ,
         .offset = offsetof(link_row, doppler_hz),
         .fallback = "none",
         .help = "Largest shift; none draws a new channel each block",
         .most = 5e7,
         .words = {{"none", SSK_NO_DOPPLER}}},
        {.name = "sir_db",
         .unit = SSK_UNIT_DB,
         .offset = offsetof(link_row, sir_db),
         .fallback = "none",
         .help =
             "Adds one interferer of the same format and length: our mean power over its, in dB",
         .least = -280,
         .most = 280,
         .words = {{"none", INFINITY}}},
        {.name = "interferer_offset",
         .offset = offsetof(link_row, interferer_offset),
         .fallback = "0",
         .help = "By how many symbols it starts later",
         .least = -1e9,
         .most = 1e9},
        {0},
    };
    return keys;
}
