/* Complex numbers as text. */
#ifndef SSK_FILES_COMPLEX_H
#define SSK_FILES_COMPLEX_H

#include <ssk/phy/fading.h>

/* Reads 0.5, 1.2j, 0.5-1.2i or (0.5-1.2j), with `point` as the decimal mark. */
bool ssk_complex_scan(const char *text, char point, ssk_complex *value);

/* Turns rows of (re,im), as Octave and C++ write them, into rows of re+imj, in place. Their commas
 * then cannot be taken for separators. */
void ssk_complex_rewrite_pairs(char *text);

#endif
