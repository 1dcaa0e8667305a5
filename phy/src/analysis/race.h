/* An error event's probability in independent Rayleigh fading, with no integral. */
#ifndef SSK_RACE_H
#define SSK_RACE_H

#include "analysis/event.h"

/* The work grows as the square of this; beyond it the inversion is quicker. */
#define SSK_RACE_MAX_NR 32
/* Below this, terms may have underflowed. */
#define SSK_RACE_LEAST 1e-250

double ssk_race(const ssk_error_event *event, size_t nr);

#endif
