/* Mean path loss. No model gives more power than was sent, so nodes may share a place. */
#ifndef SSK_MODELS_PROPAGATION_H
#define SSK_MODELS_PROPAGATION_H

#include <ssk/core/settings.h>
#include <ssk/models/placement.h>

SSK_BEGIN_DECLS

typedef enum ssk_path_loss_model {
    SSK_PATH_LOSS_LOG_DISTANCE, /* Nearer than the reference distance, the reference loss. */
    SSK_PATH_LOSS_FRIIS,
    SSK_PATH_LOSS_FIXED,   /* Every pair at one mean SNR, whatever the powers. */
    SSK_PATH_LOSS_TWO_RAY, /* Friis up to 4 pi ht hr / wavelength, and (ht hr)^2 / d^4 beyond. */
    SSK_PATH_LOSS_TABLE,   /* A pair listed one way holds both ways. One not listed has no link. */
} ssk_path_loss_model;

/* In the enum's order, ending with NULL. */
extern const char *const ssk_path_loss_names[];

typedef struct ssk_pair_loss {
    size_t from;
    size_t to;
    double loss_db;
} ssk_pair_loss;

/* As a reference loss: that of free space, at the frequency and the reference distance. */
#define SSK_FREE_SPACE_LOSS (-10000.0)

/* The settings of ssk_path_loss; <ssk/core/settings.h> says how to read a row. */
/* clang-format off */
#define SSK_MEAN_LOSS_SETTINGS(ROW) \
    ROW(ssk_path_loss_model, model, "model", "log-distance", "Mean loss", \
        .choices = ssk_path_loss_names) \
    ROW(double, exponent, "exponent", "3", "Of the distance", RANGE(NONE, 0, 20), \
        .only = ONLY(SSK_PATH_LOSS_LOG_DISTANCE)) \
    ROW(double, reference_loss_db, "reference_loss", "auto", \
        "At the reference distance, and nearer; auto is that of free space at the frequency", \
        RANGE(DB, 0, 500), .words = {{"auto", SSK_FREE_SPACE_LOSS}}, \
        .only = ONLY(SSK_PATH_LOSS_LOG_DISTANCE)) \
    ROW(double, reference_distance_m, "reference_distance", "1m", \
        "Where the reference loss holds", RANGE(METRE, 1e-6, 1e9), \
        .only = ONLY(SSK_PATH_LOSS_LOG_DISTANCE)) \
    ROW(double, snr_db, "snr", NULL, "Mean Es/N0 of every pair", RANGE(DB, -300, 300), \
        .only = ONLY(SSK_PATH_LOSS_FIXED), .rival = "em_n0", .required = true) \
    ROW(double, antenna_height_m, "antenna_height", "1.5m", "Above each node's z", \
        RANGE(METRE, 0, 1e6), .only = ONLY(SSK_PATH_LOSS_TWO_RAY), .phrase = "antennas raised by")

/* Log-normal, and the same both ways. */
#define SSK_SHADOWING_SETTINGS(ROW) \
    ROW(double, shadowing_db, "shadowing", "0dB", \
        "Deviation of a normal loss that each pair keeps for a run", RANGE(DB, 0, 50), \
        .phrase = "log-normal shadowing of")
/* clang-format on */

typedef struct ssk_path_loss {
    SSK_MEAN_LOSS_SETTINGS(SSK_MEMBER)
    SSK_SHADOWING_SETTINGS(SSK_MEMBER)
    const ssk_pair_loss *table; /* The caller's. */
    size_t table_count;
} ssk_path_loss;

/* Log-distance: free space up to 1 m, and then the exponent 3. */
ssk_path_loss ssk_path_loss_defaults(void);

SSK_END_DECLS
#endif
