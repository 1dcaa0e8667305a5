/* The sweep and the cases of a study. */
#ifndef SSK_AXES_H
#define SSK_AXES_H

#include "reader.h"

typedef struct ssk_axis {
    const ssk_value *key;    /* NULL for the cases. */
    const ssk_value *values; /* A list; of the cases, a list of mappings from dotted keys. */
    const char **labels;
    const char *unit;
} ssk_axis;

typedef struct ssk_axes {
    ssk_axis *axes;
    size_t count;
    size_t points;
} ssk_axes;

/* Reads `sweep` and `cases`, less the keys in the mapping `overridden`, and puts them back in plain
 * form. */
void ssk_axes_read(ssk_reader *reader, const ssk_value **root, const ssk_value *overridden,
                   ssk_axes *axes);

/* The replications of all points, without building any. */
double ssk_axes_runs(const ssk_axes *axes, const ssk_value *root);

/* Which of the axis's values a point has. The last axis varies fastest. */
size_t ssk_axes_index(const ssk_axes *axes, size_t point, size_t axis);

/* Turns the root into one point. */
void ssk_axes_apply(ssk_reader *reader, const ssk_axes *axes, size_t point, const ssk_value **root);

/* Sets one dotted key, or adds a fault. Returns its entry in the table, or NULL. */
const ssk_setting *ssk_reader_set(ssk_reader *reader, const ssk_value **root, const ssk_value *key,
                                  const ssk_value *value);

#endif
