/* The part of a radio's check that is cheap enough for every node. */
#ifndef SSK_RADIO_CONFIG_H
#define SSK_RADIO_CONFIG_H

#include <ssk/models/radio.h>

/* All of ssk_radio_check but the sampling of the pulses, which the link checks as well. */
ssk_status ssk_radio_check_ranges(const ssk_radio_config *config, ssk_error *error);

#endif
