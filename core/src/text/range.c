/* Ranges of values, for sweeps and for lists on the command line. */
#include <ssk/core/quantity.h>

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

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
    if (!text || !range) {
        return SSK_FAIL(error, SSK_INVALID, "the text or the place for the range is NULL");
    }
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
    ssk_number_scan(ssk_number_text(value, 13, text), '.', &value);
    return index > 0 && fabs(value) < 1e-9 * fabs(range.step) ? 0 : value;
}
