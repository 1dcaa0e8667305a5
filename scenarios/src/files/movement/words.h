/* What the readers of ns-2 and BonnMotion share. */
#ifndef SSK_FILES_WORDS_H
#define SSK_FILES_WORDS_H

#include <ssk/core/quantity.h>
#include <ssk/models/placement.h>

#include <math.h>
#include <string.h>

/* Reads a number and moves behind it, or stays. */
static inline bool take_number(const char **at, double *value)
{
    const char *end = ssk_number_scan(*at + strspn(*at, " \t"), '.', value);
    const bool found = end && strchr(" \t\"};)", *end) && fabs(*value) <= SSK_MAX_COORDINATE_M;
    *at = found ? end : *at;
    return found;
}

#endif
