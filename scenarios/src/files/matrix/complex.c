/* Complex numbers as text. */
#include "files/matrix/array.h"

#include <ssk/core/quantity.h>
#include <ssk/core/word_list.h>

#include <string.h>

#define BETWEEN_PAIRS " \t,;\""

static bool is_imaginary_unit(char c)
{
    return c == 'i' || c == 'j' || c == 'I' || c == 'J';
}

/* One signed part. A bare j is 1j. Returns what follows it, or NULL. */
static const char *scan_part(const char *at, char point, double *value, bool *imaginary)
{
    const size_t minus = ssk_minus_length(at);
    const double sign = minus ? -1 : 1;
    at += minus ? minus : *at == '+';
    at += strspn(at, " ");
    *value = 1;
    at = is_imaginary_unit(*at) ? at : ssk_number_scan(at, point, value);
    if (!at) {
        return NULL;
    }
    *value *= sign;
    *imaginary = is_imaginary_unit(*at);
    /* Julia writes "im". */
    at += strncmp(at, "im", 2) == 0 ? 2 : *imaginary;
    return at + strspn(at, " ");
}

bool ssk_complex_scan(const char *text, char point, ssk_complex *value)
{
    text += strspn(text, " ");
    const bool bracketed = *text == '(';
    bool imaginary = false;
    *value = (ssk_complex){0, 0};
    const char *at = scan_part(text + bracketed, point, &value->re, &imaginary);
    if (at && imaginary) {
        *value = (ssk_complex){0, value->re};
    } else if (at && (*at == '+' || ssk_minus_length(at))) {
        at = scan_part(at, point, &value->im, &imaginary);
        at = imaginary ? at : NULL;
    }
    /* Python brackets complex numbers, but a spreadsheet brackets negative ones. */
    return at && (imaginary || !bracketed) && strcmp(at, bracketed ? ")" : "") == 0;
}

/* Returns what follows one part of a pair and its `end` mark, or NULL. NaN and Inf count, so that
 * they are refused as values, and do not make a title of their row. */
static const char *skip_part(const char *at, char end)
{
    double value = 0;
    at += strspn(at, " ");
    const char *word = at + (*at == '-');
    const size_t length = strspn(word, "NnAaIif");
    at = ssk_word_rank("nan inf na", word, length) ? word + length
                                                   : ssk_number_scan(at, '.', &value);
    at = at ? at + strspn(at, " ") : NULL;
    return at && *at == end ? at + 1 : NULL;
}

/* Whether the line holds only pairs, up to any comment. Between semicolons, (0,5) without any point
 * is more likely a spreadsheet's -0.5. */
static bool is_row_of_pairs(const char *line, size_t length)
{
    const char *at = line + strspn(line, BETWEEN_PAIRS);
    if (*at != '(' || (memchr(line, ';', length) && !memchr(line, '.', length))) {
        return false;
    }
    while (*at == '(') {
        at = skip_part(at + 1, ',');
        at = at ? skip_part(at, ')') : NULL;
        if (!at) {
            return false;
        }
        at += strspn(at, BETWEEN_PAIRS);
    }
    return at == line + length || *at == '#';
}

/* Writes the pair at *at as re+imj, which is shorter. Returns the end of what it wrote. */
static char *rewrite_pair(const char **at, char *out)
{
    const char *in = *at + 1;
    for (; *in != ')'; in++) {
        if (*in == ',') {
            const char sign = in[1 + strspn(in + 1, " ")];
            if (sign != '-' && sign != '+') {
                *out++ = '+';
            }
        } else if (*in != ' ') {
            *out++ = *in;
        }
    }
    *out++ = 'j';
    *at = in + 1;
    if (**at == '(') {
        *out++ = ' ';
    }
    return out;
}

void ssk_complex_rewrite_pairs(char *text)
{
    char *out = text;
    for (const char *at = strchr(text, '(') ? text : NULL; at;) {
        const char *end = at + strcspn(at, "\n");
        bool in_pairs = is_row_of_pairs(at, (size_t)(end - at));
        while (at < end) {
            in_pairs &= *at != '#';
            if (in_pairs && *at == '(') {
                out = rewrite_pair(&at, out);
            } else {
                *out++ = *at++;
            }
        }
        at = *end ? end + 1 : NULL;
        *out++ = *end;
    }
}
