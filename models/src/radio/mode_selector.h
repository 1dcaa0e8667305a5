/* Gives each of a radio's frames its mode, and with that its format and airtime. */
#ifndef SSK_RADIO_MODE_SELECTOR_H
#define SSK_RADIO_MODE_SELECTOR_H

#include "radio/minstrel.h"

/* Frames point at it, so it stays where it is while the radio exists. */
typedef struct ssk_kept_format {
    ssk_format format;
    struct ssk_kept_format *next;
} ssk_kept_format;

/* Zeroed but for the setup, it is ready. */
typedef struct ssk_mode_selector {
    const ssk_radio_setup *setup;
    ssk_minstrel *minstrel;       /* NULL until it is needed. */
    ssk_kept_format *ack_formats; /* Those that it has answered in. */
} ssk_mode_selector;

void ssk_mode_selector_free(ssk_mode_selector *selector);

/* Turns to a setup whose modes have the same names. What was learnt of them stays. */
void ssk_mode_selector_use(ssk_mode_selector *selector, const ssk_radio_setup *setup);

/* Gives a data frame the present format of its mode. */
void ssk_mode_refresh(const ssk_mode_selector *selector, ssk_frame *data);

/* For a packet's first attempt. The frame has its `to` and `wants_ack`. */
ssk_status ssk_mode_select_first(ssk_mode_selector *selector, int64_t now_ns, ssk_frame *data,
                                 size_t bytes, ssk_error *error);

/* After each attempt. If it has failed, the frame may get another mode for the next. */
void ssk_mode_end_attempt(ssk_mode_selector *selector, int64_t now_ns, ssk_frame *data,
                          bool acknowledged);

ssk_status ssk_mode_select_ack(ssk_mode_selector *selector, ssk_frame *ack, const ssk_frame *data,
                               ssk_error *error);

/* How long to wait after a data frame. */
static inline int64_t ssk_mode_timeout_ns(const ssk_mode_selector *selector, const ssk_frame *data)
{
    const ssk_radio_setup *setup = selector->setup;
    if (!data->wants_ack) {
        return 0;
    }
    return setup->mode_timeouts_ns ? setup->mode_timeouts_ns[data->mode]
                                   : setup->mac.ack_timeout_ns;
}

#endif
