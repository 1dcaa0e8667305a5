/* Finds the keys that a study gives but that have no effect. A key is reported only if it has none
 * at any of the points in which it appears. */
#ifndef SSK_UNUSED_H
#define SSK_UNUSED_H

#include "builder/builder.h"
#include <ssk/scenarios/usage.h>

/* Zeroed, it has seen no point. */
typedef struct ssk_unused_keys {
    ssk_varied_keys varied;
    ssk_map states; /* From a written key's hash to its key_state. */
    struct ssk_unused_key *candidates;
    size_t count;
    ssk_arena arena; /* Holds all of it. */
} ssk_unused_keys;

/* Takes a point that was built in full, and without faults. Fails only if memory runs out. */
ssk_status ssk_unused_keys_add_point(ssk_unused_keys *keys, ssk_built *point);

/* Adds a note for each key that no point has used. */
void ssk_unused_keys_report(const ssk_unused_keys *keys, ssk_messages *notes);

#endif
