/* Mean path loss. No model gives more power than was sent, so nodes may share a place. */
#ifndef SSK_MODELS_PROPAGATION_H
#define SSK_MODELS_PROPAGATION_H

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

typedef struct ssk_path_loss {
    ssk_path_loss_model model;
    double exponent;
    double reference_loss_db;
    double reference_distance_m;
    /* Log-normal shadowing's standard deviation. A pair keeps its value for the run, both ways. */
    double shadowing_db;
    double snr_db;              /* Of the fixed model. */
    double antenna_height_m;    /* Above a node's z. */
    const ssk_pair_loss *table; /* The caller's. */
    size_t table_count;
} ssk_path_loss;

/* Log-distance: free space up to 1 m, and then the exponent 3. */
ssk_path_loss ssk_path_loss_defaults(void);

SSK_END_DECLS
#endif
