/* The setups that a radio has had since its host first changed it. Frames in other radios' logs
 * point at their formats, so none of those is freed or altered before the radio is destroyed. */
#ifndef SSK_RADIO_CHANGES_H
#define SSK_RADIO_CHANGES_H

#include "radio/mode_selector.h"

typedef struct ssk_changed_setup {
    struct ssk_changed_setup *earlier;
    ssk_radio_setup setup;
    ssk_mode modes[];
} ssk_changed_setup;

/* Checks that a running radio can take this config, and gives the selector a setup with it, which
 * becomes the latest. A recent one of equal formats is reused, so a radio that moves among a few
 * formats takes no more memory. */
ssk_status ssk_changes_apply(ssk_changed_setup **latest, ssk_mode_selector *selector,
                             const ssk_radio_config *config, ssk_error *error);

void ssk_changes_free(ssk_changed_setup **latest);

#endif
