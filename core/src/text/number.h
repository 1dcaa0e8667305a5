/* Decimal numbers in text, the same in every locale. */
#ifndef SSK_TEXT_NUMBER_H
#define SSK_TEXT_NUMBER_H

#include <ssk/core/quantity.h>

static inline bool ssk_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* As ssk_number_scan, for the number times 10^decades. That is rounded only once, so 2.4 with 9
 * decades is exactly 2.4e9. */
const char *ssk_number_scan_scaled(const char *text, char point, int decades, double *value);

#endif
