/* Times at which a node is out of the network for a while. */
#ifndef SSK_MODELS_PRESENCE_H
#define SSK_MODELS_PRESENCE_H

#include <ssk/core/api.h>

SSK_BEGIN_DECLS

/* From the first time until just before the second. */
typedef struct ssk_absence {
    int64_t from_ns;
    int64_t until_ns;
} ssk_absence;

/* Of absences that are in order and apart, the first that is not over at this time, or NULL. */
static inline const ssk_absence *ssk_absence_ahead(const ssk_absence *absences, size_t count,
                                                   int64_t time_ns)
{
    size_t low = 0;
    for (size_t high = count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (absences[middle].until_ns <= time_ns) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < count ? &absences[low] : NULL;
}

static inline bool ssk_is_absent(const ssk_absence *absences, size_t count, int64_t time_ns)
{
    const ssk_absence *ahead = ssk_absence_ahead(absences, count, time_ns);
    return ahead && ahead->from_ns <= time_ns;
}

SSK_END_DECLS
#endif
