/* The frames with which a choice of route or mode tries a link. */
#ifndef SSK_PROBE_H
#define SSK_PROBE_H

#include "radio/acknowledgement.h"

/* The link is the same whatever fidelity a
 * run uses, so that the fidelity changes no choice. No channel can be drawn from an MGF. */
static inline ssk_link_config ssk_probe_link(const ssk_radio_config *receiver,
                                             const ssk_fading *fading)
{
    ssk_link_config config = ssk_radio_link(receiver, fading);
    config.fidelity = fading->model == SSK_FADING_MGF ? SSK_FIDELITY_ABEP : SSK_FIDELITY_BLOCK;
    return config;
}

/* A frame that is alone at its receiver. Give each one a `sender` of its own, and so an independent
 * channel. */
static inline ssk_reception ssk_probe(const ssk_radio_config *sender, const ssk_format *format,
                                      size_t bytes, double snr_lin)
{
    ssk_frame frame = {.format = format};
    ssk_frame_set_size(&frame, sender, bytes);
    return (ssk_reception){
        .frame = {.format = format, .bytes = bytes, .snr_lin = ssk_frame_data_snr(&frame, snr_lin)},
        .first_error_only = true};
}

#endif
