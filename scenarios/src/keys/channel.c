/* The keys of `channel`. All its sections are stored in ssk_top_entry itself. */
#include "keys/entries.h"

#include <math.h>

#define OWNER ssk_top_entry
#define LOSS_ROW(type, member, ...) NETWORK_ROW(type, path_loss.member, __VA_ARGS__)
#define FADING_ROW(type, member, ...) NETWORK_ROW(type, fading.member, __VA_ARGS__)

/* clang-format off */
static const ssk_setting loss_keys[] = {
    SSK_MEAN_LOSS_SETTINGS(LOSS_ROW)
    {KEY("em_n0", NUMBER, em_n0_db, NULL, "The paper's Em/N0, 3.01 dB above snr"),
     RANGE(DB, -296, 300), .only = ONLY(SSK_PATH_LOSS_FIXED), .rival = "snr"},
    {KEY("file", FILE, loss_file, NULL, "Table of from, to and loss in dB"),
     .only = ONLY(SSK_PATH_LOSS_TABLE), .required = true},
    {KEY("group", TEXT, loss_group, NULL, "The group whose members the table's numbers stand for"),
     .only = ONLY(SSK_PATH_LOSS_TABLE)},
    SSK_SHADOWING_SETTINGS(LOSS_ROW)
    {0},
};

/* A key without `only` that its model cannot honour is refused, rather than left unused. */
static const ssk_setting fading_keys[] = {
    SSK_FADING_SETTINGS(FADING_ROW)
    {KEY("axes", NAMES, channel_axes, NULL,
         "The order of the axes of channels, such as [n, nt, nr], where their shape does not say"),
     .only = ONLY(SSK_FADING_NONE) | ONLY(SSK_FADING_SAMPLES)},
    SSK_DOPPLER_SETTINGS(NETWORK_ROW)
    {0},
};

const ssk_setting ssk_channel_keys[] = {
    {SECTION("path_loss", loss_keys, "Mean received power")},
    {SECTION("fading", fading_keys, "Small-scale fading, independent in each direction")},
    SSK_CHANNEL_SETTINGS(NETWORK_ROW)
    {0},
};
/* clang-format on */
