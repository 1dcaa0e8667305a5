/* Whether a receiver's link can take what radios would send, for a host that is about to change
 * one. The configs must be valid. */
#ifndef SSK_MODELS_RECEPTION_CHECK_H
#define SSK_MODELS_RECEPTION_CHECK_H

#include <ssk/models/radio.h>
#include <ssk/models/radio_queries.h>

SSK_BEGIN_DECLS

/* The sender's data frames of so many bytes. What the estimator lmmse can take depends on the
 * Doppler shift too, so if the link has that one, and the shift is above 0, it receives a frame of
 * each format on trial. */
ssk_status ssk_link_check_data(ssk_link *link, ssk_estimator estimator, double doppler_hz,
                               const ssk_radio_config *sender, size_t bytes, ssk_error *error);

/* Each acknowledgement of so many bytes that the addressee may give the sender. Its format follows
 * from those of both; see ssk_radio_ack_airtime_between_ns. */
ssk_status ssk_link_check_acks(ssk_link *link, const ssk_radio_config *sender,
                               const ssk_radio_config *addressee, size_t bytes, ssk_error *error);

SSK_END_DECLS
#endif
