/* The format and the airtime of an acknowledgement. */
#ifndef SSK_RADIO_ACKNOWLEDGEMENT_H
#define SSK_RADIO_ACKNOWLEDGEMENT_H

#include "radio/frames.h"

/* What a radio with its `own` format answers a data frame in. */
ssk_format ssk_ack_format(const ssk_format *own, const ssk_format *data);
/* The same for a frame in one of a sender's modes. */
ssk_format ssk_ack_format_between(const ssk_radio_config *sender, size_t mode,
                                  const ssk_radio_config *addressee);

static inline int64_t ssk_ack_airtime_ns(const ssk_radio_config *sender, size_t mode,
                                         const ssk_radio_config *addressee, size_t bytes)
{
    const ssk_format format = ssk_ack_format_between(sender, mode, addressee);
    return ssk_airtime_ns(addressee, &format, bytes);
}

#endif
