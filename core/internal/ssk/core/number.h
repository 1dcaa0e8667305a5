/* Decimal numbers in text, the same in every locale. */
#ifndef SSK_CORE_NUMBER_H
#define SSK_CORE_NUMBER_H

#include <ssk/core/api.h>

#include <string.h>

SSK_BEGIN_DECLS

static inline bool ssk_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Of a hyphen or a typographic minus sign, in bytes; or 0. */
static inline size_t ssk_minus_length(const char *at)
{
    return strncmp(at, "\u2212", 3) == 0 ? 3 : *at == '-';
}

/* Reads the number that the text starts with, and returns what follows it; or NULL if there is
 * none. `point` is the decimal mark. */
const char *ssk_number_scan(const char *text, char point, double *value);

/* As ssk_number_scan, for the number times 10^decades. That is rounded only once, so 2.4 with 9
 * decades is exactly 2.4e9. */
const char *ssk_number_scan_scaled(const char *text, char point, int decades, double *value);

/* Writes a number to so many significant digits, from 1 to 17, with a point as its decimal mark.
 * `text` has SSK_NUMBER_SIZE bytes. */
#define SSK_NUMBER_SIZE 32
const char *ssk_number_text(double value, int digits, char *text);

SSK_END_DECLS
#endif
