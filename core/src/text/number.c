#include "text/number.h"

#include <ssk/core/array.h>

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_DIGITS 400
#define UNICODE_MINUS "\u2212"

/* Steps over a sign, if there is one. Returns '+' or '-'. */
static char scan_sign(const char **at)
{
    if (strncmp(*at, UNICODE_MINUS, strlen(UNICODE_MINUS)) == 0) {
        *at += strlen(UNICODE_MINUS);
        return '-';
    }
    if (**at == '-' || **at == '+') {
        return *(*at)++;
    }
    return '+';
}

/* Adds an exponent such as e-4, if there is one. Returns what follows it. */
static const char *scan_exponent(const char *at, long *exponent)
{
    if ((*at != 'e' && *at != 'E') || !ssk_is_digit(at[1 + (at[1] == '-' || at[1] == '+')])) {
        return at;
    }
    char *end = NULL;
    const long written = strtol(at + 1, &end, 10);
    *exponent += SSK_MAX(-99999, SSK_MIN(written, 99999));
    return end;
}

/* `plain` holds a sign and digits, and has room for the exponent. */
static double digits_to_double(char *plain, size_t length, long exponent)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    /* A double holds these digits and powers exactly, so one operation rounds as strtod does. */
    if (length - 1 <= DBL_DIG && labs(exponent) < (long)SSK_COUNT(powers)) {
        int64_t digits = 0;
        for (size_t i = 1; i < length; i++) {
            digits = 10 * digits + (plain[i] - '0');
        }
        const double whole = (double)(*plain == '-' ? -digits : digits);
        return exponent < 0 ? whole / powers[-exponent] : whole * powers[exponent];
    }
    /* Digits and an exponent alone mean the same in every locale. */
    plain[length++] = 'e';
    plain[length++] = exponent < 0 ? '-' : '+';
    for (long place = 100000; place > 0; place /= 10) {
        plain[length++] = (char)('0' + labs(exponent) / place % 10);
    }
    plain[length] = '\0';
    return strtod(plain, NULL) + 0.0;
}

const char *ssk_number_scan_scaled(const char *text, char point, int decades, double *value)
{
    const char *at = text;
    char plain[MAX_DIGITS + 16];
    size_t length = 0;
    plain[length++] = scan_sign(&at);
    long exponent = decades;
    for (bool fraction = false; length < MAX_DIGITS; at++) {
        if (ssk_is_digit(*at)) {
            plain[length++] = *at;
            exponent -= fraction;
        } else if (*at == point && !fraction) {
            fraction = true;
        } else if (*at != '_' || length == 1 || !ssk_is_digit(at[-1]) || !ssk_is_digit(at[1])) {
            /* An underscore between two digits is skipped, as in 1_000. */
            break;
        }
    }
    if (length == 1 || length == MAX_DIGITS) {
        return NULL;
    }
    at = scan_exponent(at, &exponent);
    *value = digits_to_double(plain, length, exponent);
    return isfinite(*value) ? at : NULL;
}

const char *ssk_number_scan(const char *text, char point, double *value)
{
    if (!text || !value || point == '\0') {
        return NULL;
    }
    return ssk_number_scan_scaled(text, point, 0, value);
}

/* Most cells of a large table are counts, which printf would take ten times as long for. */
static const char *write_integer(int64_t value, char *text)
{
    char reversed[SSK_NUMBER_SIZE];
    size_t length = 0;
    for (int64_t rest = value < 0 ? -value : value; rest > 0 || length == 0; rest /= 10) {
        reversed[length++] = (char)('0' + rest % 10);
    }
    char *at = text;
    if (value < 0) {
        *at++ = '-';
    }
    while (length > 0) {
        *at++ = reversed[--length];
    }
    *at = '\0';
    return text;
}

const char *ssk_number_text(double value, int digits, char *text)
{
    if (!text) {
        return NULL;
    }
    /* More digits say no more of a double, and would leave no room for the exponent. */
    digits = SSK_MAX(1, SSK_MIN(digits, DBL_DECIMAL_DIG));
    const double largest_plain = digits >= 10 ? 1e15 : 1e7;
    value += 0.0; /* Turns -0 into 0. */
    if (value == floor(value) && fabs(value) < largest_plain) {
        return write_integer((int64_t)value, text);
    }
    snprintf(text, SSK_NUMBER_SIZE, "%.*g", digits, value);
    char *comma = strchr(text, ',');
    if (comma) {
        *comma = '.';
    }
    return text;
}
