#define _GNU_SOURCE /* NOLINT: the C library's switch for strtod_l. */
#include <ssk/core/array.h>
#include <ssk/core/number.h>

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_DIGITS 400
/* No double needs more, and the sum with any other exponent cannot overflow. */
#define MAX_EXPONENT 99999

/* The C library keeps this one as a constant, so it costs nothing and needs no freeing. */
static locale_t c_locale(void)
{
    return newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

const char *ssk_number_scan_scaled(const char *text, char point, int decades, double *value)
{
    /* The number as C writes it: with a hyphen and a point, and without underscores. */
    char plain[MAX_DIGITS + 32];
    const size_t minus = ssk_minus_length(text);
    const char *at = text + (minus ? minus : *text == '+');
    size_t length = 1;
    bool fraction = false;
    plain[0] = minus ? '-' : '+';
    for (; length < MAX_DIGITS; at++) {
        if (ssk_is_digit(*at)) {
            plain[length++] = *at;
        } else if (*at == point && !fraction) {
            plain[length++] = '.';
            fraction = true;
        } else if (*at != '_' || !ssk_is_digit(plain[length - 1]) || !ssk_is_digit(at[1])) {
            break;
        }
    }
    if (length == 1 + (size_t)fraction || length == MAX_DIGITS) {
        return NULL;
    }
    plain[length] = '\0';
    long exponent = 0;
    if ((*at == 'e' || *at == 'E') && ssk_is_digit(at[1 + (at[1] == '-' || at[1] == '+')])) {
        char *end = NULL;
        exponent = strtol(at + 1, &end, 10);
        exponent = SSK_MAX(-MAX_EXPONENT, SSK_MIN(exponent, MAX_EXPONENT));
        at = end;
    }
    if (exponent + decades != 0) {
        snprintf(plain + length, sizeof plain - length, "e%ld", exponent + decades);
    }
    *value = strtod_l(plain, NULL, c_locale()) + 0.0; /* The sum turns -0 into 0. */
    return isfinite(*value) ? at : NULL;
}

const char *ssk_number_scan(const char *text, char point, double *value)
{
    return ssk_number_scan_scaled(text, point, 0, value);
}

const char *ssk_number_text(double value, int digits, char *text)
{
    if (value == floor(value) && fabs(value) < (digits >= 10 ? 1e15 : 1e7)) {
        snprintf(text, SSK_NUMBER_SIZE, "%lld", (long long)value);
        return text;
    }
    const locale_t before = uselocale(c_locale());
    snprintf(text, SSK_NUMBER_SIZE, "%.*g", digits, value);
    uselocale(before);
    return text;
}
