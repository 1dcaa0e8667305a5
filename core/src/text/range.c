/* Ranges of values, for sweeps and for lists on the command line. */
#include <ssk/core/quantity.h>

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define RANGE_FORMS "write FIRST..LAST by STEP, or FIRST:STEP:LAST"

#define LONGEST_RANGE 256

bool ssk_is_range(const char *text)
{
    return strchr(text, ':') || strstr(text, "..");
}

/* Ends the text at a mark within it, and returns what follows. NULL if the mark is. */
static char *cut_at(char *mark, size_t length)
{
    return mark ? (char *)memset(mark, 0, length) + length : NULL;
}

/* Cuts FIRST..LAST by STEP, FIRST:STEP:LAST, FIRST:LAST or a single value into its parts, and
 * leaves the first in `text`. The step may be NULL. */
static bool split(char *text, char **step, char **last)
{
    char *dots = strstr(text, "..");
    if (!dots) {
        *last = cut_at(strrchr(text, ':'), 1);
        *last = *last ? *last : text;
        *step = cut_at(strchr(text, ':'), 1);
        return !*step || !strchr(*step, ':');
    }
    /* In 1...5 a point could belong to either number. The unit "bytes" is not the word "by". */
    const bool is_clear = !strchr(text, ':') && !strstr(dots + 1, "..");
    char *by = strstr(dots, "by");
    while (by && by[2] == 't') {
        by = strstr(by + 2, "by");
    }
    *last = cut_at(dots, 2);
    *step = cut_at(by, 2);
    return is_clear;
}

static bool ends_with(const char *text, const char *suffix)
{
    const size_t length = strlen(text);
    return length > strlen(suffix) && strcasecmp(text + length - strlen(suffix), suffix) == 0;
}

/* Steps are taken in the base unit. So a range of ratios cannot be in dB, nor one of powers in W.
 */
static ssk_status parse_range_part(char *text, ssk_unit unit, double *value, ssk_error *error)
{
    for (size_t length = strlen(text); length > 0 && text[length - 1] == ' '; length--) {
        text[length - 1] = '\0';
    }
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
    char copy[LONGEST_RANGE];
    char *step_text = NULL;
    char *last_text = NULL;
    if (snprintf(copy, sizeof copy, "%s", text) >= LONGEST_RANGE) {
        return SSK_FAIL(error, SSK_INVALID, "\"%.60s\" is too long for a range", text);
    }
    if (!split(copy, &step_text, &last_text)) {
        return SSK_FAIL(error, SSK_INVALID, "\"%.60s\" is not a range; " RANGE_FORMS, text);
    }
    double first = 0;
    double step = 1;
    double last = 0;
    SSK_TRY(parse_range_part(copy, unit, &first, error));
    SSK_TRY(step_text ? parse_range_part(step_text, unit, &step, error) : SSK_OK);
    SSK_TRY(parse_range_part(last_text, unit, &last, error));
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
    ssk_number_scan(ssk_number_text(value, 13, text), '.', &value);
    return index > 0 && fabs(value) < 1e-9 * fabs(range.step) ? 0 : value;
}
