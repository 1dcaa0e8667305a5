#include <ssk/scenarios/quantity.h>

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MAX_DIGITS 400

typedef enum scale {
    LINEAR,
    WATTS,
    FROM_DB,
    FROM_DBW
} scale;

typedef struct spelling {
    const char *symbols; /* Separated by spaces. */
    double factor;
    ssk_unit unit;
    int decades; /* Folded into the number's exponent, so that 2.4GHz is exactly 2.4e9. */
    scale scale;
} spelling;

static const spelling spellings[] = {
    {"s sec secs second seconds", 1, SSK_UNIT_SECOND, 0, LINEAR},
    {"ms msec msecs millis millisecond milliseconds", 1, SSK_UNIT_SECOND, -3, LINEAR},
    {"us \u00b5s \u03bcs usec usecs micros microsecond microseconds", 1, SSK_UNIT_SECOND, -6,
     LINEAR},
    {"ns nsec nanos nanosecond nanoseconds", 1, SSK_UNIT_SECOND, -9, LINEAR},
    {"min mins minute minutes", 60, SSK_UNIT_SECOND, 0, LINEAR},
    {"h hr hrs hour hours", 3600, SSK_UNIT_SECOND, 0, LINEAR},
    {"Hz Bd baud sym/s symbol/s symbols/s", 1, SSK_UNIT_HERTZ, 0, LINEAR},
    {"kHz kBd kbaud ksym/s ksymbol/s", 1, SSK_UNIT_HERTZ, 3, LINEAR},
    {"MHz MBd Mbaud Msym/s Msymbol/s", 1, SSK_UNIT_HERTZ, 6, LINEAR},
    {"GHz", 1, SSK_UNIT_HERTZ, 9, LINEAR},
    {"THz", 1, SSK_UNIT_HERTZ, 12, LINEAR},
    {"/s Hz pps pkt/s packets/s", 1, SSK_UNIT_PER_SECOND, 0, LINEAR},
    {"/ms kHz", 1, SSK_UNIT_PER_SECOND, 3, LINEAR},
    {"/min", 1.0 / 60, SSK_UNIT_PER_SECOND, 0, LINEAR},
    {"/h", 1.0 / 3600, SSK_UNIT_PER_SECOND, 0, LINEAR},
    {"m metre metres meter meters", 1, SSK_UNIT_METRE, 0, LINEAR},
    {"km kilometre kilometres kilometer kilometers", 1, SSK_UNIT_METRE, 3, LINEAR},
    {"cm centimetre centimetres centimeter centimeters", 1, SSK_UNIT_METRE, -2, LINEAR},
    {"mm millimetre millimetres millimeter millimeters", 1, SSK_UNIT_METRE, -3, LINEAR},
    {"ft foot feet", 0.3048, SSK_UNIT_METRE, 0, LINEAR},
    {"m/s", 1, SSK_UNIT_SPEED, 0, LINEAR},
    {"km/h", 1 / 3.6, SSK_UNIT_SPEED, 0, LINEAR},
    {"B byte bytes", 1, SSK_UNIT_BYTE, 0, LINEAR},
    {"kB", 1, SSK_UNIT_BYTE, 3, LINEAR},
    {"MB", 1, SSK_UNIT_BYTE, 6, LINEAR},
    {"KiB", 1024, SSK_UNIT_BYTE, 0, LINEAR},
    {"MiB", 1048576, SSK_UNIT_BYTE, 0, LINEAR},
    {"bit bits", 0.125, SSK_UNIT_BYTE, 0, LINEAR},
    {"dB", 1, SSK_UNIT_DB, 0, LINEAR},
    {"dBm", 1, SSK_UNIT_DBM, 0, LINEAR},
    {"dBW", 1, SSK_UNIT_DBM, 0, FROM_DBW},
    {"W", 1, SSK_UNIT_DBM, 3, WATTS},
    {"mW", 1, SSK_UNIT_DBM, 0, WATTS},
    {"uW \u00b5W \u03bcW", 1, SSK_UNIT_DBM, -3, WATTS},
    {"dB", 1, SSK_UNIT_RATIO, 0, FROM_DB},
    {"%", 1, SSK_UNIT_SHARE, -2, LINEAR},
    {"deg \u00b0", 1, SSK_UNIT_DEGREE, 0, LINEAR},
    {"rad", 180 / SSK_PI, SSK_UNIT_DEGREE, 0, LINEAR},
};

/* Letter case is forgiven, except where it could mean something else. */
static const char ambiguous[] = "b kb Kb KB Mb mb mB Kib Mib mHz MW Ms Mm";

const char *ssk_unit_symbol(ssk_unit unit)
{
    static const char *const symbols[] = {"",  "s",  "Hz",  "/s", "m", "m/s",
                                          "B", "dB", "dBm", "",   "",  "deg"};
    return symbols[unit];
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static const char *skip_spaces(const char *text)
{
    static const char *const spaces[] = {" ", "\t", "\u00a0", "\u2009", "\u202f"};
    for (size_t i = 0; i < SSK_COUNT(spaces) && (*text <= ' ' || *text > '~');) {
        const bool found = strncmp(text, spaces[i], strlen(spaces[i])) == 0;
        text += found ? strlen(spaces[i]) : 0;
        i = found ? 0 : i + 1;
    }
    return text;
}

static const char *scan_exponent(const char *at, long *exponent)
{
    if ((*at != 'e' && *at != 'E') || !is_digit(at[1 + (at[1] == '-' || at[1] == '+')])) {
        return at;
    }
    char *end = NULL;
    const long written = strtol(at + 1, &end, 10);
    *exponent += SSK_MAX(-99999, SSK_MIN(written, 99999));
    return end;
}

/* `plain` holds a sign and digits, and has room for the exponent. */
static double value_of(char *plain, size_t length, long exponent)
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

static const char *scan(const char *at, char point, int decades, double *value)
{
    char plain[MAX_DIGITS + 16];
    size_t length = 0;
    const size_t long_minus = strncmp(at, "\u2212", 3) == 0 ? 3 : 0;
    plain[length++] = *at == '-' || long_minus ? '-' : '+';
    at += long_minus ? long_minus : (size_t)(*at == '-' || *at == '+');
    long exponent = decades;
    for (bool fraction = false; length < MAX_DIGITS; at++) {
        if (is_digit(*at)) {
            plain[length++] = *at;
            exponent -= fraction;
        } else if (*at == point && !fraction) {
            fraction = true;
        } else if (*at != '_' || length == 1 || !is_digit(at[-1]) || !is_digit(at[1])) {
            break;
        }
    }
    if (length == 1 || length == MAX_DIGITS) {
        return NULL;
    }
    at = scan_exponent(at, &exponent);
    *value = value_of(plain, length, exponent);
    return isfinite(*value) ? at : NULL;
}

const char *ssk_number_scan(const char *text, char point, double *value)
{
    return scan(text, point, 0, value);
}

static bool lists(const char *symbols, const char *symbol,
                  int (*compare)(const char *, const char *, size_t))
{
    const size_t length = strlen(symbol);
    for (const char *at = symbols; *at; at += *at == ' ') {
        const char *start = at;
        while (*at && *at != ' ') {
            at++;
        }
        if ((size_t)(at - start) == length && compare(start, symbol, length) == 0) {
            return true;
        }
    }
    return false;
}

static ssk_status refuse_unit(const char *text, const char *rest, ssk_unit unit, ssk_error *error)
{
    if (*rest == ',' && is_digit(rest[1])) {
        return SSK_FAIL(error, SSK_INVALID,
                        "\"%.60s\" has a comma: write decimals with a point, thousands plain, and "
                        "a list in [ ]",
                        text);
    }
    if (is_digit(*rest) || (*rest == '\'' && is_digit(rest[1]))) {
        return SSK_FAIL(error, SSK_INVALID,
                        "\"%.60s\" is not a number; write its digits without a separator", text);
    }
    char known[96] = "";
    for (const spelling *own = spellings; own < spellings + SSK_COUNT(spellings); own++) {
        if (own->unit == unit) {
            snprintf(known + strlen(known), sizeof known - strlen(known), "%s%.*s",
                     *known ? ", " : "", (int)strcspn(own->symbols, " "), own->symbols);
        }
    }
    if (!*known || strchr(".:_-+", *rest)) {
        return SSK_FAIL(error, SSK_INVALID, "\"%.60s\" is not a%s number%s", text,
                        *known ? "" : " plain", *known ? "" : " (this takes no unit)");
    }
    return SSK_FAIL(error, SSK_INVALID, "%s unit \"%.20s\" in \"%.60s\"; use %s",
                    lists(ambiguous, rest, strncmp) ? "ambiguous" : "wrong", rest, text, known);
}

static double in_base_unit(double value, const spelling *own)
{
    switch (own->scale) {
    case WATTS:
        return ssk_lin_to_db(value);
    case FROM_DB:
        return ssk_db_to_lin(value);
    case FROM_DBW:
        return value + 30;
    default:
        return value * own->factor;
    }
}

ssk_status ssk_quantity_parse(const char *text, ssk_unit unit, double *value, ssk_error *error)
{
    text = skip_spaces(text);
    const char *rest = scan(text, '.', 0, value);
    if (!rest) {
        return SSK_FAIL(error, SSK_INVALID, "expected a finite number, not \"%.60s\"", text);
    }
    rest = skip_spaces(rest);
    if (!*rest) {
        return SSK_OK;
    }
    for (const spelling *own = spellings; own < spellings + SSK_COUNT(spellings); own++) {
        if (own->unit != unit || !lists(own->symbols, rest, strncasecmp) ||
            lists(ambiguous, rest, strncmp)) {
            continue;
        }
        const bool scanned = scan(text, '.', own->decades, value) != NULL;
        *value = in_base_unit(*value, own);
        return scanned && isfinite(*value)
                   ? SSK_OK
                   : SSK_FAIL(error, SSK_INVALID, "\"%.60s\" is out of range", text);
    }
    return refuse_unit(text, rest, unit, error);
}

#define RANGE_FORMS "write FIRST..LAST by STEP, or FIRST:STEP:LAST"

/* A part of a range's text. */
typedef struct span {
    const char *start;
    const char *end;
} span;

typedef struct range_text {
    span first;
    span step; /* Its start is NULL if no step is given. */
    span last;
} range_text;

bool ssk_is_range(const char *text)
{
    return text && (strchr(text, ':') || strstr(text, ".."));
}

/* The word "by" before a step, which the unit "bytes" is not; or NULL. */
static const char *find_by(const char *text)
{
    const char *by = strstr(text, "by");
    while (by && by[2] == 't') {
        by = strstr(by + 2, "by");
    }
    return by;
}

/* FIRST..LAST by STEP. In 1...5 a point could belong to either number. */
static bool split_at_dots(const char *text, range_text *parts)
{
    const char *end = text + strlen(text);
    const char *dots = strstr(text, "..");
    const char *by = find_by(dots);
    parts->first = (span){text, dots};
    parts->last = (span){dots + 2, by ? by : end};
    if (by) {
        parts->step = (span){by + 2, end};
    }
    return !strchr(text, ':') && !strstr(dots + 1, "..");
}

/* FIRST:STEP:LAST, FIRST:LAST, or a single value. */
static bool split_at_colons(const char *text, range_text *parts)
{
    const char *end = text + strlen(text);
    const char *first_colon = strchr(text, ':');
    const char *last_colon = strrchr(text, ':');
    if (!first_colon) {
        parts->first = parts->last = (span){text, end};
        return true;
    }
    parts->first = (span){text, first_colon};
    parts->last = (span){last_colon + 1, end};
    if (first_colon == last_colon) {
        return true;
    }
    parts->step = (span){first_colon + 1, last_colon};
    return strchr(first_colon + 1, ':') == last_colon;
}

static bool ends_with(const char *text, const char *suffix)
{
    const size_t length = strlen(text);
    return length > strlen(suffix) && strcasecmp(text + length - strlen(suffix), suffix) == 0;
}

/* Steps are taken in the base unit. So a range of ratios cannot be in dB, nor one of powers in W.
 */
static ssk_status parse_range_part(span part, ssk_unit unit, double *value, ssk_error *error)
{
    while (part.end > part.start && part.end[-1] == ' ') {
        part.end--;
    }
    char text[64];
    if (part.end - part.start >= (ptrdiff_t)sizeof text) {
        return SSK_FAIL(error, SSK_INVALID, "\"%.60s\" is too long for a number of a range",
                        part.start);
    }
    snprintf(text, sizeof text, "%.*s", (int)(part.end - part.start), part.start);
    if (unit == SSK_UNIT_RATIO && ends_with(text, "dB")) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a range of ratios has linear steps; list values in dB one by one");
    }
    if (unit == SSK_UNIT_RATIO) {
        unit = SSK_UNIT_NONE;
    } else if (unit == SSK_UNIT_DBM && !ends_with(text, "Bm")) {
        unit = SSK_UNIT_DB;
    }
    return ssk_quantity_parse(text, unit, value, error);
}

ssk_status ssk_range_parse(const char *text, ssk_unit unit, size_t most, ssk_range *range,
                           ssk_error *error)
{
    range_text parts = {0};
    if (!(strstr(text, "..") ? split_at_dots(text, &parts) : split_at_colons(text, &parts))) {
        return SSK_FAIL(error, SSK_INVALID, "\"%.60s\" is not a range; " RANGE_FORMS, text);
    }
    double first = 0;
    double step = 1;
    double last = 0;
    SSK_TRY(parse_range_part(parts.first, unit, &first, error));
    if (parts.step.start) {
        SSK_TRY(parse_range_part(parts.step, unit, &step, error));
    }
    SSK_TRY(parse_range_part(parts.last, unit, &last, error));
    const double steps = floor((last - first) / step + 1e-9);
    if (step == 0 || !(steps >= 0)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the range \"%.60s\" never reaches its end; " RANGE_FORMS, text);
    }
    if (steps >= (double)most) {
        return SSK_FAIL(error, SSK_INVALID, "the range \"%.60s\" has more than %zu values", text,
                        most);
    }
    /* Values are rounded to 13 digits, which would make neighbours equal. */
    if (steps > 0 && fabs(step) < 1e-12 * fmax(fabs(first), fabs(last))) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the steps of \"%.60s\" are too fine for its values; list them", text);
    }
    *range = (ssk_range){first, step, (size_t)steps + 1};
    return SSK_OK;
}

/* Rounded, so that 0:0.1:1 holds the 0.3 that a user would type. */
double ssk_range_at(ssk_range range, size_t index)
{
    char text[SSK_NUMBER_SIZE];
    double value = range.first + (double)index * range.step;
    scan(ssk_number_text(value, 13, text), '.', 0, &value);
    return index > 0 && fabs(value) < 1e-9 * fabs(range.step) ? 0 : value;
}

const char *ssk_number_text(double value, int digits, char *text)
{
    const bool whole = value == floor(value) && fabs(value) < (digits >= 10 ? 1e15 : 1e7);
    snprintf(text, SSK_NUMBER_SIZE, whole ? "%.*f" : "%.*g", whole ? 0 : digits, value + 0.0);
    char *comma = strchr(text, ',');
    if (comma) {
        *comma = '.';
    }
    return text;
}

static int lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool same_word(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, "-_ /");
        b += strspn(b, "-_ /");
        if (lower(*a) != lower(*b) || !*a) {
            return !*a && !*b;
        }
    }
}

ssk_status ssk_choice_parse(const char *text, const char *const *names, int *choice,
                            ssk_error *error)
{
    static const char *const synonyms[][2] = {{"tosd-ssk", "tosd"},
                                              {"csma/ca", "csma"},
                                              {"pure-aloha", "aloha"},
                                              {"rice", "rician"},
                                              {"ricean", "rician"},
                                              {"nakagami-m", "nakagami"},
                                              {"free-space", "friis"},
                                              {"two-ray-ground", "two-ray"},
                                              {"constant-velocity", "velocity"},
                                              {"hann", "raised-cosine"},
                                              {"grey", "gray"},
                                              {"built-in", "builtin"}};
    const char *meant = text;
    for (size_t i = 0; i < SSK_COUNT(synonyms); i++) {
        meant = same_word(text, synonyms[i][0]) ? synonyms[i][1] : meant;
    }
    char known[200] = "";
    for (*choice = 0; names[*choice]; ++*choice) {
        if (same_word(meant, names[*choice])) {
            return SSK_OK;
        }
    }
    for (size_t i = 0; names[i]; i++) {
        const char *joint = names[i + 1] ? ", " : " or ";
        snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s", i ? joint : "",
                 names[i]);
    }
    *choice = 0;
    return SSK_FAIL(error, SSK_INVALID, "expected %s, not \"%.60s\"", known, text);
}

size_t ssk_spelling_distance(const char *typed, const char *known)
{
    enum {
        LONGEST = 40
    };
    const size_t rows = strnlen(typed, LONGEST);
    const size_t columns = strnlen(known, LONGEST);
    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            cost[i][j] = i + j;
            if (i > 0 && j > 0) {
                const size_t changed =
                    cost[i - 1][j - 1] + (lower(typed[i - 1]) != lower(known[j - 1]));
                cost[i][j] = SSK_MIN(changed, SSK_MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            }
            if (i > 1 && j > 1 && typed[i - 1] == known[j - 2] && typed[i - 2] == known[j - 1]) {
                cost[i][j] = SSK_MIN(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    const size_t slips = cost[rows][columns];
    const bool contained =
        SSK_MIN(rows, columns) >= 4 && (strstr(known, typed) || strstr(typed, known));
    return slips <= SSK_MAX(rows, columns) / 3 || contained ? slips : SIZE_MAX;
}
