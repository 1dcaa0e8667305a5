/* The keys of `channel`. */
#include "keys/entries.h"

#include <math.h>

#define LOG_DISTANCE ONLY(SSK_PATH_LOSS_LOG_DISTANCE)

#define OWNER ssk_loss_entry
static const ssk_setting loss_keys[] = {
    {KEY("model", CHOICE, loss.model, "log-distance", "Mean loss"), .choices = ssk_path_loss_names},
    {KEY("exponent", NUMBER, loss.exponent, "3", "Of the distance"), RANGE(NONE, 0, 20),
     .only = LOG_DISTANCE},
    {KEY("reference_loss", NUMBER, loss.reference_loss_db, "auto",
         "At the reference distance, and nearer; auto is that of free space at the frequency"),
     RANGE(DB, 0, 500), .only = LOG_DISTANCE, .words = {{"auto", SSK_FREE_SPACE_LOSS}}},
    {KEY("reference_distance", NUMBER, loss.reference_distance_m, "1m",
         "Where the reference loss holds"),
     RANGE(METRE, 1e-6, 1e9), .only = LOG_DISTANCE},
    {KEY("snr", NUMBER, loss.snr_db, NULL, "Mean Es/N0 of every pair"), RANGE(DB, -300, 300),
     .only = ONLY(SSK_PATH_LOSS_FIXED), .rival = "em_n0", .required = true},
    {KEY("em_n0", NUMBER, em_n0_db, NULL, "The paper's Em/N0, 3.01 dB above snr"),
     RANGE(DB, -296, 300), .only = ONLY(SSK_PATH_LOSS_FIXED), .rival = "snr"},
    {KEY("antenna_height", NUMBER, loss.antenna_height_m, "1.5m", "Above each node's z"),
     RANGE(METRE, 0, 1e6), .only = ONLY(SSK_PATH_LOSS_TWO_RAY)},
    {KEY("file", FILE, file, NULL, "Table of from, to and loss in dB"),
     .only = ONLY(SSK_PATH_LOSS_TABLE), .required = true},
    {KEY("group", TEXT, group, NULL, "The group whose members the table's numbers stand for"),
     .only = ONLY(SSK_PATH_LOSS_TABLE)},
    {KEY("shadowing", NUMBER, loss.shadowing_db, "0dB",
         "Deviation of a normal loss that each pair keeps for a run"),
     RANGE(DB, 0, 50)},
    {0},
};
#undef OWNER

#define RICIAN ONLY(SSK_FADING_RICIAN)

/* A key without `only` that its model cannot honour is refused, rather than left unused. */
#define OWNER ssk_fading_entry
static const ssk_setting fading_keys[] = {
    {KEY("model", CHOICE, fading.model, "rayleigh", "Law of the channel matrix"),
     .choices = ssk_fading_names},
    {KEY("rice_k", NUMBER, fading.rice_k, NULL, "Line-of-sight power over scattered power"),
     RANGE(RATIO, 0, 1e9), .only = RICIAN, .required = true},
    {KEY("nakagami_m", NUMBER, fading.nakagami_m, NULL, "Shape of the fading; 1 is Rayleigh"),
     RANGE(NONE, 0.5, SSK_MAX_NAKAGAMI_M), .only = ONLY(SSK_FADING_NAKAGAMI), .required = true},
    {KEY("rho_tx", NUMBER, fading.rho_tx, "0", "Correlation of neighbouring transmit antennas"),
     RANGE(NONE, -1, 1)},
    {KEY("rho_rx", NUMBER, fading.rho_rx, "0", "Correlation of neighbouring receive antennas"),
     RANGE(NONE, -1, 1)},
    {KEY("tx_correlation", MATRIX, fading.tx_correlation, NULL,
         "Nt x Nt correlation, in place of rho_tx")},
    {KEY("rx_correlation", MATRIX, fading.rx_correlation, NULL,
         "Nr x Nr correlation, in place of rho_rx")},
    {KEY("path_powers", MATRIX, fading.path_powers, NULL, "Nr x Nt mean powers, linear")},
    {KEY("los_phases", MATRIX, fading.los_phases_deg, NULL,
         "Nr x Nt line-of-sight phases, in degrees"),
     .only = RICIAN},
    {KEY("angles", CHOICE, fading.angles, "auto",
         "The next two keys for all links, or each link's own from position and orientation; auto "
         "is geometry, unless an angle or los_phases is given, or no node has a position"),
     .choices = ssk_angles_names, .only = RICIAN},
    {KEY("departure_angle", NUMBER, fading.departure_deg, NULL,
         "Of a fixed line of sight, from the array's broadside; 0 without it"),
     RANGE(DEGREE, -360, 360), .only = RICIAN},
    {KEY("arrival_angle", NUMBER, fading.arrival_deg, NULL, "The same at the receiver"),
     RANGE(DEGREE, -360, 360), .only = RICIAN},
    {KEY("antenna_spacing", NUMBER, fading.spacing, "0.5", "In wavelengths, for the two angles"),
     RANGE(NONE, 0, 1e6), .only = RICIAN},
    {KEY("channels", MATRIX, fading.channels, NULL,
         "One Nr x Nt matrix for none, or N of them for samples")},
    {KEY("axes", NAMES, axes, NULL,
         "The order of the axes of channels, such as [n, nt, nr], where their shape does not say")},
    {KEY("normalize", FLAG, fading.normalize, "true",
         "Scale channels and path_powers to unit mean power")},
    {KEY("doppler", NUMBER, doppler_hz, "auto",
         "Largest shift; speed follows the nodes, and none draws a new channel each block; auto is "
         "speed for rayleigh and rician, and else none"),
     RANGE(HERTZ, 0, 5e7),
     .words = {{"none", SSK_NO_DOPPLER},
               {"speed", SSK_DOPPLER_FROM_SPEED},
               {"auto", SSK_DOPPLER_AUTO}}},
    {KEY("ambient_speed", NUMBER, ambient_speed, "3km/h",
         "Of the surroundings: under speed, a link's faster end counts as at least this fast"),
     RANGE(SPEED, 0, 1e5), .only = ONLY(SSK_FADING_RAYLEIGH) | RICIAN},
    {0},
};
#undef OWNER

#define OWNER ssk_channel_entry
const ssk_setting ssk_channel_keys[] = {
    {KEY("path_loss", SECTION, path_loss, NULL, "Mean received power"), .section = loss_keys},
    {KEY("fading", SECTION, fading, NULL, "Small-scale fading, independent in each direction"),
     .section = fading_keys},
    {KEY("interference_floor", NUMBER, floor_snr_db, "-20dB",
         "Signals below this mean SNR, lock_snr and sense_snr count as noise, by their mean sum"),
     RANGE(DB, -300, 300), .words = {{"none", -INFINITY}}},
    {0},
};

const ssk_setting *ssk_keys_fading(void)
{
    return fading_keys;
}
