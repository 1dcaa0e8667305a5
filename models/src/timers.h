/* One timer for each of a fixed number of owners, and which of them is due first. Of equal times,
 * the owner with the lower number comes first.
 *
 * They form a tournament tree (Knuth, vol. 3, 5.4.1): place 1 is the root, the children of place i
 * are 2i and 2i + 1, and each holds the earlier of its children. A timer that is set anew leaves no
 * stale event behind, as it would in a heap. */
#ifndef SSK_TIMERS_H
#define SSK_TIMERS_H

#include <ssk/core/error.h>

typedef struct ssk_timer {
    int64_t time_ns; /* SSK_NEVER_NS if it is not set. */
    size_t owner;
} ssk_timer;

typedef struct ssk_timers {
    ssk_timer *places;
    size_t first_leaf; /* The place of owner 0. */
} ssk_timers;

/* None is set at first. */
ssk_status ssk_timers_init(ssk_timers *timers, size_t owners, ssk_error *error);
void ssk_timers_free(ssk_timers *timers);

void ssk_timers_set(ssk_timers *timers, size_t owner, int64_t time_ns);

/* It stays first until it is set again. */
static inline ssk_timer ssk_timers_first(const ssk_timers *timers)
{
    return timers->places[1];
}

#endif
