/* What a radio does with its setup before it starts. */
#ifndef SSK_RADIO_CONFIG_H
#define SSK_RADIO_CONFIG_H

#include <ssk/models/radio.h>

/* Checks a setup, and fills in the MAC's slot and timeout where they are 0. */
ssk_status ssk_radio_complete_setup(ssk_radio_setup *setup, ssk_error *error);

#endif
