/* The values of one swept key. */
#ifndef SSK_SWEEP_VALUES_H
#define SSK_SWEEP_VALUES_H

#include "reader.h"

/* A list stays as it is, a range becomes its list, and a single value a list of one. Returns NULL
 * after adding a fault, or if memory runs out. */
const ssk_value *ssk_sweep_values(ssk_reader *reader, const ssk_setting *setting,
                                  const ssk_value *value);

/* A value as its column shows it: in the base unit where it is a number. */
const char *ssk_sweep_label(ssk_arena *arena, const ssk_setting *setting, const ssk_value *value);

#endif
