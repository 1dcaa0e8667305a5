#include <ssk/campaign/rounding.h>

#include <ssk/core/array.h>
#include <ssk/core/quantity.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

#define PLAIN_DIGITS 4
/* A half-width that would need more of the value's digits than this is rounding error. */
#define MOST_DIGITS 7
/* Smaller values are written with a power of ten. */
#define LEAST_PLAIN 1e-4
/* A share that is nearer to 1 than this differs from it by rounding error. */
#define LEAST_SHORTFALL 1e-11
#define MOST_UNEVENNESS 1.5

shown_unit unit_for(const char *unit, double size)
{
    static const char *const prefixes[] = {"f", "p", "n", "\u00b5", "m", "", "k", "M", "G"};
    static const char *const prefixed[] = {"b/s", "s", "J", "Hz", "W"};
    const int none = 5;
    int prefix = none;
    for (size_t i = 0; i < SSK_COUNT(prefixed); i++) {
        if (strcmp(unit, prefixed[i]) == 0 && isnormal(size)) {
            prefix = (int)fmax(0, fmin(none + floor(log10(fabs(size)) / 3), 8));
        }
    }
    /* Nobody counts in kiloseconds, or in millibits. */
    prefix = *unit == 's' ? SSK_MIN(prefix, none) : prefix;
    prefix = *unit == 'b' ? SSK_MAX(prefix, none) : prefix;
    shown_unit shown = {.factor = *unit == '%' ? 100 : pow(1000, none - prefix)};
    snprintf(shown.text, sizeof shown.text, "%s%.8s", prefixes[prefix], unit);
    return shown;
}

/* The power of ten of a value's first digit. */
static int first_place(double value)
{
    return (int)floor(log10(fabs(value)));
}

/* That of a half-width's second digit. From 0.095 on, it reads better as 0.10. */
static int last_place(double half_width)
{
    return first_place(half_width / 0.95) - 1;
}

/* A number that stands beside a plain one is plain too, however small. */
static void write_to_place(double value, int place, double beside, char *buffer, size_t size)
{
    const double unit = pow(10, place);
    value = round(value / unit) * unit + 0.0; /* The sum turns -0 into 0. */
    if (value != 0 && (fmax(fabs(value), fabs(beside)) < LEAST_PLAIN || fabs(value) >= 1e15)) {
        snprintf(buffer, size, "%.*e", SSK_MIN(SSK_MAX(first_place(value) - place, 0), 9), value);
    } else {
        snprintf(buffer, size, "%.*f",
                 value == 0 && fabs(beside) < LEAST_PLAIN ? 0 : SSK_MIN(SSK_MAX(-place, 0), 12),
                 value);
    }
}

/* How far a value falls short of `whole`, which is 1 or 100 %, if its plain digits would hide that.
 * Otherwise 0. */
static double hidden_shortfall(double value, double whole)
{
    const double share = 1 - value / whole;
    return share > LEAST_SHORTFALL && share < pow(10, -PLAIN_DIGITS) ? whole - value : 0;
}

/* Large values keep their whole digits, rather than turn into powers of ten. */
static void write_plain(double value, double whole, char *buffer)
{
    const double shortfall = hidden_shortfall(value, whole);
    if (shortfall > 0) {
        write_to_place(value, first_place(shortfall) - 1, 0, buffer, SSK_NUMBER_SIZE);
        return;
    }
    const bool large = fabs(value) >= pow(10, PLAIN_DIGITS);
    if (large && fabs(value) < 1e10) {
        value = round(value);
    }
    ssk_number_text(value, large || value == round(value) ? 10 : PLAIN_DIGITS, buffer);
}

static bool sets_place(double value, double half_width, double whole)
{
    const double shortfall = hidden_shortfall(value, whole);
    const double size = shortfall > 0 ? shortfall : fabs(value);
    return isnormal(half_width) && half_width > 1e-290 && isfinite(value) &&
           half_width >= size * pow(10, 2 - MOST_DIGITS);
}

const char *rounded_to(double value, double half_width, char *buffer)
{
    if (sets_place(value, half_width, 1) && value != 0) {
        /* An end near 0 still gets two digits of its own. */
        write_to_place(value, SSK_MIN(last_place(half_width), first_place(value) - 1), 0, buffer,
                       ROUNDED_SIZE);
    } else {
        write_plain(value, 1, buffer);
    }
    return buffer;
}

const char *rounded_estimate(double value, double half_width, const shown_unit *unit, char *buffer)
{
    char numbers[2][SSK_NUMBER_SIZE] = {"", ""};
    value *= unit->factor;
    half_width *= unit->factor;
    const double whole = *unit->text == '%' ? 100 : 1;
    if (sets_place(value, half_width, whole)) {
        write_to_place(value, last_place(half_width), half_width, numbers[0], sizeof *numbers);
        write_to_place(half_width, last_place(half_width), value, numbers[1], sizeof *numbers);
    } else {
        write_plain(value, whole, numbers[0]);
    }
    snprintf(buffer, ROUNDED_SIZE, "%.26s%s%.26s%s%s", numbers[0], *numbers[1] ? " \u00b1 " : "",
             numbers[1], *unit->text && *unit->text != '/' ? " " : "", unit->text);
    return buffer;
}

/* The place that an interval's larger side sets; or a finer one, where that would round a value to
 * 0 or to the whole, and so claim that something never happens. */
static int place_of_value(double value, double side, double whole)
{
    const double distance = value > 0 && value < whole ? fmin(value, whole - value) : 0;
    const int place = last_place(side);
    return distance > LEAST_SHORTFALL * whole ? SSK_MIN(place, first_place(distance)) : place;
}

/* Whether the larger side would misstate the other, or reach past 0 or the whole where that does
 * not.
 */
static bool needs_both_ends(double value, double below, double above, double whole)
{
    return fmax(below, above) > MOST_UNEVENNESS * fmin(below, above) ||
           (below <= value && value < above) ||
           (value + above <= whole && whole < value + below && whole > 1);
}

const char *rounded_interval(double value, double below, double above, const shown_unit *unit,
                             char *buffer)
{
    const double whole = *unit->text == '%' ? 100 : 1;
    const double shown[] = {value * unit->factor, (value - below) * unit->factor,
                            (value + above) * unit->factor};
    const double side = fmax(below, above) * unit->factor;
    if (!needs_both_ends(shown[0], below * unit->factor, above * unit->factor, whole) ||
        !(sets_place(shown[0], side, whole) || (value == 1 && below > LEAST_SHORTFALL))) {
        return rounded_estimate(value, fmax(below, above), unit, buffer);
    }
    char numbers[SSK_COUNT(shown)][SSK_NUMBER_SIZE];
    for (size_t i = 0; i < SSK_COUNT(shown); i++) {
        const bool is_extreme = shown[i] == 0 || shown[i] == whole;
        const int place = i == 0 ? place_of_value(shown[i], side, whole) : last_place(side);
        write_to_place(shown[i], is_extreme ? 0 : place, side, numbers[i], sizeof numbers[i]);
    }
    snprintf(buffer, ROUNDED_SIZE, "%.18s (%.18s to %.18s)%s%s", numbers[0], numbers[1], numbers[2],
             *unit->text && *unit->text != '/' ? " " : "", unit->text);
    return buffer;
}

const char *rounded_share(double share, char *buffer)
{
    const double nearest_end = fmin(share, 1 - share);
    const int place = nearest_end > LEAST_SHORTFALL ? first_place(100 * nearest_end) : -1;
    snprintf(buffer, ROUNDED_SIZE, "%.*f %%", SSK_MAX(-place, 1), 100 * share);
    return buffer;
}
