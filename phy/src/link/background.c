/* Frames that are too weak to be listed, as a rise of the noise. */
#include "link/link_state.h"

#include <ssk/core/units.h>

/* The Wiener filter is designed anew for each SNR, so it meets a background in steps of this size.
 */
#define BACKGROUND_STEP_DB 0.02

ssk_status ssk_link_add_background(ssk_link *link, const ssk_reception *reception, ssk_error *error)
{
    ssk_chain *chain = &link->chain;
    if (!(reception->background_lin >= 0 && isfinite(reception->background_lin))) {
        return SSK_FAIL(error, SSK_INVALID, "background_lin must be finite and at least 0, not %g",
                        reception->background_lin);
    }
    double share = 0;
    SSK_TRY(ssk_interferers_background_share(&chain->interferers, &chain->wanted, &share, error));
    double noise = 1 + share * reception->background_lin;
    if (chain->config.estimator == SSK_ESTIMATOR_LMMSE) {
        noise =
            ssk_db_to_lin(BACKGROUND_STEP_DB * round(ssk_lin_to_db(noise) / BACKGROUND_STEP_DB));
    }
    SSK_TRY(SSK_RESERVE(link->rescaled_interferers, link->rescaled_capacity,
                        reception->interferer_count, error));
    link->rescaled = *reception;
    link->rescaled.frame.snr_lin /= noise;
    link->rescaled.interferers = link->rescaled_interferers;
    for (size_t i = 0; i < reception->interferer_count; i++) {
        link->rescaled_interferers[i] = reception->interferers[i];
        link->rescaled_interferers[i].snr_lin /= noise;
    }
    return SSK_OK;
}
