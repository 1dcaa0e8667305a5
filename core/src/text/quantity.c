/* Numbers with units, such as 2.4GHz or 100 mW. */
#include <ssk/core/array.h>
#include <ssk/core/quantity.h>
#include <ssk/core/units.h>
#include <ssk/core/word_list.h>

#include <stdio.h>
#include <string.h>

/* How a unit relates to its base unit. */
typedef enum scale {
    LINEAR,
    WATTS,
    FROM_DB,
    FROM_DBW
} scale;

typedef struct unit_spelling {
    const char *symbols; /* Separated by spaces. */
    double factor;
    ssk_unit unit;
    int decades; /* Folded into the number's exponent, so that 2.4GHz is exactly 2.4e9. */
    scale scale;
} unit_spelling;

static const unit_spelling spellings[] = {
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
    {"W", 1, SSK_UNIT_WATT, 0, LINEAR},
    {"mW", 1, SSK_UNIT_WATT, -3, LINEAR},
    {"uW \u00b5W \u03bcW", 1, SSK_UNIT_WATT, -6, LINEAR},
    {"nW", 1, SSK_UNIT_WATT, -9, LINEAR},
};

/* Letter case is forgiven, except where it could mean something else. */
static bool is_ambiguous(const char *symbol)
{
    bool found = false;
    for (ssk_token word = {"b kb Kb KB Mb mb mB Kib Mib mHz MW Ms Mm", 0};
         ssk_next_word(&word, " ");) {
        found |= strncmp(word.start, symbol, word.length) == 0 && !symbol[word.length];
    }
    return found;
}

/* In the order of ssk_unit. */
static const char *const base_symbols[] = {"",   "s",   "Hz", "/s", "m",   "m/s", "B",
                                           "dB", "dBm", "",   "",   "deg", "W"};

const char *ssk_unit_symbol(ssk_unit unit)
{
    return base_symbols[unit];
}

/* Also the no-break and thin spaces that typeset text puts before a unit. */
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

/* `rest` follows the number, and is none of its units. */
static ssk_status refuse_unit(const char *text, const char *rest, ssk_unit unit, ssk_error *error)
{
    if (*rest == ',' && ssk_is_digit(rest[1])) {
        return SSK_FAIL(error, SSK_INVALID,
                        "\"%.60s\" has a comma: write decimals with a point, thousands plain, and "
                        "a list in [ ]",
                        text);
    }
    if (ssk_is_digit(*rest) || (*rest == '\'' && ssk_is_digit(rest[1]))) {
        return SSK_FAIL(error, SSK_INVALID,
                        "\"%.60s\" is not a number; write its digits without a separator", text);
    }
    char known[96] = "";
    for (const unit_spelling *spelling = spellings; spelling < spellings + SSK_COUNT(spellings);
         spelling++) {
        if (spelling->unit == unit) {
            snprintf(known + strlen(known), sizeof known - strlen(known), "%s%.*s",
                     *known ? ", " : "", (int)strcspn(spelling->symbols, " "), spelling->symbols);
        }
    }
    if (!*known) {
        return SSK_FAIL(error, SSK_INVALID, "\"%.60s\" is not a plain number (this takes no unit)",
                        text);
    }
    if (strchr(".:_-+", *rest)) {
        return SSK_FAIL(error, SSK_INVALID, "\"%.60s\" is not a number", text);
    }
    return SSK_FAIL(error, SSK_INVALID, "%s unit \"%.20s\" in \"%.60s\"; use %s",
                    is_ambiguous(rest) ? "ambiguous" : "wrong", rest, text, known);
}

static double in_base_unit(double value, const unit_spelling *spelling)
{
    switch (spelling->scale) {
    case WATTS:
        return ssk_lin_to_db(value);
    case FROM_DB:
        return ssk_db_to_lin(value);
    case FROM_DBW:
        return value + 30;
    default:
        return value * spelling->factor;
    }
}

ssk_status ssk_quantity_parse(const char *text, ssk_unit unit, double *value, ssk_error *error)
{
    text = skip_spaces(text);
    const char *rest = ssk_number_scan_scaled(text, '.', 0, value);
    if (!rest) {
        return SSK_FAIL(error, SSK_INVALID, "expected a finite number, not \"%.60s\"", text);
    }
    rest = skip_spaces(rest);
    if (!*rest) {
        return SSK_OK;
    }
    for (const unit_spelling *spelling = spellings; spelling < spellings + SSK_COUNT(spellings);
         spelling++) {
        if (spelling->unit != unit || !ssk_is_listed(spelling->symbols, rest) ||
            is_ambiguous(rest)) {
            continue;
        }
        const bool scanned = ssk_number_scan_scaled(text, '.', spelling->decades, value) != NULL;
        *value = in_base_unit(*value, spelling);
        return scanned && isfinite(*value)
                   ? SSK_OK
                   : SSK_FAIL(error, SSK_INVALID, "\"%.60s\" is out of range", text);
    }
    return refuse_unit(text, rest, unit, error);
}
