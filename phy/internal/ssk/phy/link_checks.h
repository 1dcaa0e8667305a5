/* What the layers above ask of a link, in order to check their own settings. */
#ifndef SSK_PHY_LINK_CHECKS_H
#define SSK_PHY_LINK_CHECKS_H

#include <ssk/phy/link.h>

SSK_BEGIN_DECLS

/* Whether the fidelity serves a format's code. */
ssk_status ssk_fidelity_check(ssk_fidelity fidelity, const ssk_format *format, ssk_error *error);

/* Whether a caller's detector and estimator, which may be NULL, can run at the fidelity. */
ssk_status ssk_fidelity_check_custom(ssk_fidelity fidelity, const ssk_custom_detector *detector,
                                     const ssk_custom_estimator *estimator, ssk_error *error);

static inline bool ssk_fidelity_reads_interference(ssk_fidelity fidelity)
{
    return fidelity != SSK_FIDELITY_ABEP && fidelity != SSK_FIDELITY_WAVEFORM;
}

/* The fading of the config that it was made from. */
const ssk_fading *ssk_link_fading(const ssk_link *link);

SSK_END_DECLS
#endif
