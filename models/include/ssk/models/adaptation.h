/* Ideal link adaptation: the mode with the most expected goodput on a link without interference.
 *
 * The chance that a frame and its acknowledgement arrive is measured by simulating them, at the
 * block fidelity and with a seed of their own. The MAC then gives the time that a packet takes,
 * with its backoffs and retries. A plan does this for its network; see ssk_plan_ideal_mode. */
#ifndef SSK_MODELS_ADAPTATION_H
#define SSK_MODELS_ADAPTATION_H

#include <ssk/models/radio.h>

SSK_BEGIN_DECLS

/* Answers are kept by the addresses of the radios and the fading, which must outlive the oracle
 * unchanged. So equal radios should share one config. */
typedef struct ssk_mode_query {
    const ssk_radio_config *sender;
    const ssk_radio_config *receiver;
    const ssk_fading *fading;
    const ssk_mac_config *mac; /* Complete. */
    size_t bytes;              /* On the air. */
    double snr_lin;            /* As in ssk_arrival, */
    double reverse_snr_lin;    /* and the same for the acknowledgement; 0 if they are equal. */
    double doppler_hz;         /* As in ssk_arrival, but sqrt(f1^2 + f2^2) of the ends' shifts. */
    ssk_line_of_sight line_of_sight;
} ssk_mode_query;

typedef struct ssk_mode_oracle ssk_mode_oracle;

/* `links` is about how many different links it will be asked about; SIZE_MAX if nodes move. With
 * more of them, it rounds their SNRs further and measures each less finely. */
ssk_status ssk_mode_oracle_create(size_t links, ssk_mode_oracle **oracle, ssk_error *error);
/* Takes NULL too. */
void ssk_mode_oracle_destroy(ssk_mode_oracle *oracle);

/* Gives the mode's place in the sender's list. Where nothing arrives, that is the first. */
ssk_status ssk_mode_oracle_choose(ssk_mode_oracle *oracle, const ssk_mode_query *query,
                                  size_t *mode, ssk_error *error);

SSK_END_DECLS
#endif
