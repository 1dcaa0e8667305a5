/* Changes that come from outside the file, such as those of --set. */
#ifndef SSK_SWEEP_OVERRIDES_H
#define SSK_SWEEP_OVERRIDES_H

#include "reader.h"

/* Refuses what no user can type, but a caller can pass. */
ssk_status ssk_overrides_check(const ssk_override *overrides, size_t count, ssk_error *error);

/* Changes the root, or adds a fault. Returns the dotted key, or NULL if memory runs out. */
const ssk_value *ssk_override_apply(ssk_reader *reader, const ssk_override *change,
                                    const ssk_value **root);

#endif
