/* What GSSK and GSM share: the sets of `active` out of `nt` antennas. The first 2^b in
 * lexicographic order are used, so that of 4 and 2 they are {0, 1}, {0, 2}, {0, 3} and {1, 2}. */
#ifndef SSK_ANTENNA_SETS_H
#define SSK_ANTENNA_SETS_H

#include "mapper/scheme.h"

/* b = floor(log2 (nt choose active)). */
size_t ssk_antenna_set_bits(size_t nt, size_t active);

/* Writes a term for each antenna of a set, in rising order. They share the power equally. */
void ssk_antenna_set_encode(const ssk_scheme_params *scheme, uint32_t index,
                            ssk_precise_term *terms);

#endif
