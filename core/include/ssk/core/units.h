/* Decibels, and time as integer nanoseconds. */
#ifndef SSK_CORE_UNITS_H
#define SSK_CORE_UNITS_H

#include <ssk/core/api.h>

#include <math.h>

#define SSK_PI 3.14159265358979323846

/* Later than any event, and small enough that adding a duration to it cannot overflow. */
#define SSK_NEVER_NS (INT64_MAX / 4)

/* These two convert a ratio of powers. */
static inline double ssk_db_to_lin(double db)
{
    return pow(10.0, db / 10.0);
}

static inline double ssk_lin_to_db(double lin)
{
    return 10.0 * log10(lin);
}

/* Rounds to the nearest nanosecond, and stops at plus or minus SSK_NEVER_NS. NaN is never. */
static inline int64_t ssk_seconds_to_ns(double seconds)
{
    const double ns = seconds * 1e9;
    if (ns <= -(double)SSK_NEVER_NS) {
        return -SSK_NEVER_NS;
    }
    return ns < (double)SSK_NEVER_NS ? llround(ns) : SSK_NEVER_NS;
}

static inline double ssk_ns_to_seconds(int64_t ns)
{
    return (double)ns / 1e9;
}

#endif
