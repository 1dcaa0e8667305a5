/* An error event's average probability, the APEP, in independent Rayleigh fading, with no integral.
 */
#ifndef SSK_PEP_RAYLEIGH_H
#define SSK_PEP_RAYLEIGH_H

#include "mapper/error_event.h"

/* The work grows as the square of this; beyond it the inversion is quicker. */
#define SSK_PEP_RAYLEIGH_MAX_NR 32
/* Below this, terms may have underflowed. */
#define SSK_PEP_RAYLEIGH_LEAST 1e-250

double ssk_pep_rayleigh(const ssk_error_event *event, ssk_moment moment, size_t nr);

#endif
