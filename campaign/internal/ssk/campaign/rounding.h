/* Numbers for people: rounded to what their interval supports, and with a unit. */
#ifndef SSK_CAMPAIGN_ROUNDING_H
#define SSK_CAMPAIGN_ROUNDING_H

#include <stddef.h>

#define ROUNDED_SIZE 80

/* A unit with its prefix, and what a number is multiplied by to be shown in it. */
typedef struct shown_unit {
    double factor;
    char text[16];
} shown_unit;

/* The one that suits values of this size. `unit` is as column_unit gives it. */
shown_unit unit_for(const char *unit, double size);

/* "402.5 ± 5.4 kb/s". The half-width gets two digits, and the value the same last place. A value
 * without one, which is then NaN, gets four digits, or more where those would make a share look
 * whole. `buffer` has ROUNDED_SIZE bytes. */
const char *rounded_estimate(double value, double half_width, const shown_unit *unit, char *buffer);

/* The same for an interval from value - below to value + above. If one side is over 1.5 times the
 * other, it gives both ends: "99.2 (97.1 to 99.9) %". Else the larger side stands for both. */
const char *rounded_interval(double value, double below, double above, const shown_unit *unit,
                             char *buffer);

/* A value, or an end of its interval, to the place that this half-width calls for. */
const char *rounded_to(double value, double half_width, char *buffer);

/* "12.3 %", from a share between 0 and 1. One that is near either end gets the places that tell it
 * from that end: "0.03 %" and "99.97 %". */
const char *rounded_share(double share, char *buffer);

#endif
