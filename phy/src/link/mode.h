/* What a link keeps for each format that it has met. */
#ifndef SSK_MODE_H
#define SSK_MODE_H

#include "blocks.h"
#include "fading/track.h"
#include "link/abep_table.h"
#include "schemes/scheme.h"

#include <ssk/phy/pulse.h>

typedef struct ssk_mode {
    struct ssk_mode *next;
    size_t number;
    ssk_format format;
    ssk_shape shape;
    ssk_track track;
    ssk_pulses *pulses;   /* Made when first needed, */
    ssk_abep_table table; /* as is this, */
    float *taps;          /* and these, as in ssk_taps. */
    size_t tap_count;     /* Of each pulse. */
    size_t tap_capacity;
    double *overlaps; /* With each mode as the interferer, by number; 0 if not yet known. */
    size_t overlap_capacity;
} ssk_mode;

/* Finds the format in a list, or adds it. */
ssk_status ssk_mode_find(ssk_mode **list, const ssk_link_config *config, const ssk_format *format,
                         ssk_mode **mode, ssk_error *error);
void ssk_mode_free_all(ssk_mode *list);

ssk_status ssk_mode_need_pulses(ssk_mode *mode, ssk_error *error);

/* The share of a signal's power that the mode's filters collect. `sent` is NULL if it is foreign.
 */
ssk_status ssk_mode_coupling(ssk_mode *mode, ssk_mode *sent, const ssk_signal *signal,
                             double *share, ssk_error *error);

#endif
