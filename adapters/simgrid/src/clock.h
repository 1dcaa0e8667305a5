/* An event queue in whole nanoseconds, for the radios' timers and for alarms that start packets.
 * SimGrid sees only the earliest event. Within one instant, radios come before alarms, each in the
 * order of their numbers. */
#ifndef SSK_SIMGRID_CLOCK_H
#define SSK_SIMGRID_CLOCK_H

#include <ssk/core/event_queue.h>
#include <ssk/models/medium.h>

#define SSK_SG_NO_ALARM SIZE_MAX

typedef struct ssk_sg_clock {
    ssk_medium *medium;
    ssk_event_queue events;
    int64_t *timers_ns; /* A node's event at any other time is stale. */
    int64_t now_ns;
    int64_t end_ns; /* Nothing happens after this. */
    bool out_of_memory;
} ssk_sg_clock;

/* Makes the medium, with the host's callbacks other than set_timer. Their context is the clock,
 * which must not move. Free it even if this fails. */
ssk_status ssk_sg_clock_init(ssk_sg_clock *clock, ssk_plan *plan, ssk_medium_host host,
                             int64_t end_ns, ssk_error *error);
void ssk_sg_clock_free(ssk_sg_clock *clock);

void ssk_sg_clock_set_alarm(ssk_sg_clock *clock, size_t alarm, int64_t time_ns);

/* SSK_NEVER_NS if no event is left. */
int64_t ssk_sg_clock_next_ns(ssk_sg_clock *clock);

/* Wakes radios until the time is `until_ns`, or until an alarm rings. */
ssk_status ssk_sg_clock_run(ssk_sg_clock *clock, int64_t until_ns, size_t *alarm, ssk_error *error);

#endif
