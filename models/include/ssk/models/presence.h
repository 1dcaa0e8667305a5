/* When a node is in the network. */
#ifndef SSK_MODELS_PRESENCE_H
#define SSK_MODELS_PRESENCE_H

#include <ssk/core/api.h>

SSK_BEGIN_DECLS

/* From the first time until just before the second. That of a node that has yet to appear begins
 * before time 0, and that of one that has left for good lasts until SSK_NEVER_NS. */
typedef struct ssk_absence {
    int64_t from_ns;
    int64_t until_ns;
} ssk_absence;

/* Zeroed, the node is always present. */
typedef struct ssk_presence {
    const ssk_absence *absences; /* The caller's. They are in order, and do not overlap. */
    size_t count;
} ssk_presence;

/* The first absence that is not over at this time, or NULL. */
static inline const ssk_absence *ssk_absence_ahead(const ssk_presence *presence, int64_t time_ns)
{
    size_t low = 0;
    for (size_t high = presence->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (presence->absences[middle].until_ns <= time_ns) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < presence->count ? &presence->absences[low] : NULL;
}

/* Whether the time lies in none of the absences. */
static inline bool ssk_is_present(const ssk_presence *presence, int64_t time_ns)
{
    const ssk_absence *ahead = ssk_absence_ahead(presence, time_ns);
    return !ahead || ahead->from_ns > time_ns;
}

SSK_END_DECLS
#endif
