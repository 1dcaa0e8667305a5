/* The sweep, the cases and the overrides of a study. */
#ifndef SSK_SWEEP_H
#define SSK_SWEEP_H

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

/* A list stays as it is, a range becomes its list, and a single value a list of one. Returns NULL
 * after adding a fault, or if memory runs out. */
const ssk_value *ssk_sweep_values(ssk_reader *reader, const ssk_setting *setting,
                                  const ssk_value *value);

/* A value as its column shows it: in the base unit where it is a number. */
const char *ssk_sweep_label(ssk_arena *arena, const ssk_setting *setting, const ssk_value *value);

/* Overrides are changes that come from outside the file, such as those of --set. This refuses what
 * no user can type, but a caller can pass. */
ssk_status ssk_overrides_check(const ssk_override *overrides, size_t count, ssk_error *error);

/* Changes the root, or adds a fault. Returns the dotted key, or NULL if memory runs out. */
const ssk_value *ssk_override_apply(ssk_reader *reader, const ssk_override *change,
                                    const ssk_value **root);

#endif
