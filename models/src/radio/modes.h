/* A radio's list of modes. */
#ifndef SSK_RADIO_MODES_H
#define SSK_RADIO_MODES_H

#include <ssk/models/radio.h>

/* The list, the names, and the quick part of each format's check. */
ssk_status ssk_modes_check(const ssk_radio_config *config, ssk_error *error);

/* Fails with the cause, and the mode's name before it if the radio has modes. */
ssk_status ssk_mode_fail(const ssk_radio_config *config, size_t mode, const ssk_error *cause,
                         ssk_error *error);

/* Their names and formats; without modes, the radios' own formats. */
bool ssk_modes_equal(const ssk_radio_config *a, const ssk_radio_config *b);

/* As mode_key in ssk_frame. */
uint32_t ssk_mode_key(const ssk_radio_config *config, size_t mode);

/* The mode in which a radio acknowledges a frame with this key. */
size_t ssk_mode_for_ack(const ssk_radio_config *config, uint32_t mode_key);

#endif
