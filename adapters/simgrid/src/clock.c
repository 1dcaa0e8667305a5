#include "clock.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <stdlib.h>

/* An event's member `kind` holds its owner: the number of a node, or this plus that of an alarm. */
#define FIRST_ALARM SSK_MAX_NODES

static void schedule(ssk_sg_clock *clock, size_t owner, int64_t time_ns)
{
    if (time_ns <= clock->end_ns) {
        const ssk_event event = {.time_ns = time_ns, .kind = (uint32_t)owner};
        clock->out_of_memory |= ssk_event_queue_push(&clock->events, event, NULL) != SSK_OK;
    }
}

static void set_timer(void *context, size_t node, int64_t time_ns)
{
    ssk_sg_clock *clock = context;
    clock->timers_ns[node] = time_ns;
    schedule(clock, node, time_ns);
}

ssk_status ssk_sg_clock_init(ssk_sg_clock *clock, ssk_plan *plan, ssk_medium_host host,
                             int64_t end_ns, ssk_error *error)
{
    *clock = (ssk_sg_clock){.end_ns = end_ns};
    clock->timers_ns = calloc(ssk_plan_network(plan)->node_count, sizeof *clock->timers_ns);
    if (!clock->timers_ns) {
        return SSK_FAIL_MEMORY(error);
    }
    host.context = clock;
    host.set_timer = set_timer;
    return ssk_medium_create(plan, &host, &clock->medium, error);
}

void ssk_sg_clock_free(ssk_sg_clock *clock)
{
    ssk_medium_destroy(clock->medium);
    ssk_event_queue_free(&clock->events);
    free(clock->timers_ns);
}

void ssk_sg_clock_set_alarm(ssk_sg_clock *clock, size_t alarm, int64_t time_ns)
{
    schedule(clock, FIRST_ALARM + alarm, time_ns);
}

int64_t ssk_sg_clock_next_ns(ssk_sg_clock *clock)
{
    /* An event may have been lost, so the next run must come at once, and fail. */
    if (clock->out_of_memory) {
        return clock->now_ns;
    }
    while (clock->events.count > 0) {
        ssk_event first = clock->events.heap[0];
        if (first.kind >= FIRST_ALARM || clock->timers_ns[first.kind] == first.time_ns) {
            return first.time_ns;
        }
        ssk_event_queue_pop(&clock->events, &first);
    }
    return SSK_NEVER_NS;
}

ssk_status ssk_sg_clock_run(ssk_sg_clock *clock, int64_t until_ns, size_t *alarm, ssk_error *error)
{
    *alarm = SSK_SG_NO_ALARM;
    ssk_event event;
    while (!clock->out_of_memory && ssk_sg_clock_next_ns(clock) <= until_ns &&
           ssk_event_queue_pop(&clock->events, &event)) {
        clock->now_ns = event.time_ns;
        if (event.kind >= FIRST_ALARM) {
            *alarm = event.kind - FIRST_ALARM;
            return SSK_OK;
        }
        SSK_TRY(ssk_medium_wake(clock->medium, event.kind, clock->now_ns, error));
    }
    clock->now_ns = SSK_MAX(clock->now_ns, until_ns);
    return clock->out_of_memory ? SSK_FAIL_MEMORY(error) : SSK_OK;
}
