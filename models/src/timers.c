#include "timers.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <stdlib.h>

ssk_status ssk_timers_init(ssk_timers *timers, size_t owners, ssk_error *error)
{
    timers->first_leaf = 1;
    while (timers->first_leaf < owners) {
        timers->first_leaf *= 2;
    }
    timers->places = calloc(2 * timers->first_leaf, sizeof *timers->places);
    if (!timers->places) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t place = 1; place < 2 * timers->first_leaf; place++) {
        timers->places[place].time_ns = SSK_NEVER_NS;
    }
    return SSK_OK;
}

void ssk_timers_free(ssk_timers *timers)
{
    free(timers->places);
    timers->places = NULL;
}

/* Replays the owner's matches, up to the root. Who wins one is a toss-up, so the winner is chosen
 * by a mask, which costs no mispredicted branch. */
void ssk_timers_set(ssk_timers *timers, size_t owner, int64_t time_ns)
{
    ssk_timer *places = timers->places;
    for (size_t place = timers->first_leaf + owner; place > 1; place /= 2) {
        places[place] = (ssk_timer){time_ns, owner};
        const ssk_timer *sibling = &places[place ^ 1];
        /* The left one of a pair, whose place is even, wins a tie. */
        const bool sibling_wins = sibling->time_ns < time_ns + (int64_t)(place % 2);
        owner ^= (owner ^ sibling->owner) & -(size_t)sibling_wins;
        time_ns = SSK_MIN(time_ns, sibling->time_ns);
    }
    places[1] = (ssk_timer){time_ns, owner};
}
