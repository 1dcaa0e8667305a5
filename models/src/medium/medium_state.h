/* The inside of a medium. */
#ifndef SSK_MEDIUM_STATE_H
#define SSK_MEDIUM_STATE_H

#include "medium/transmission_log.h"
#include "plan/internal.h"
#include "radio/carrier_sensor.h"

#include <ssk/core/event_queue.h>
#include <ssk/models/medium.h>
#include <ssk/models/plan_queries.h>

#define SSK_LOOK_BACK_FRAMES 64

/* The context of one radio's callbacks. */
typedef struct ssk_radio_port {
    ssk_medium *medium;
    ssk_radio *radio;
    uint64_t caught_up_to; /* The newest transmission when it last caught up. */
    int64_t timer_ns;      /* The radio's own. */
    uint64_t deferrals;    /* How often it has left its backoff to the shared count. */
} ssk_radio_port;

/* See shared_count.c. */
typedef struct ssk_shared_count {
    int64_t busy_until_ns; /* The last end of a frame, at its sender. */
    int64_t idle_slots;    /* Before the busy period that ends then. */
    /* The radios that wait, each by its number on that count, and with its `deferrals` of then. */
    ssk_event_queue waiting;
    int64_t alarm_ns; /* The earliest that the first of them can be done, */
    size_t keeper;    /* and the node whose timer serves for that too, or SSK_NO_NODE. */
} ssk_shared_count;

struct ssk_medium {
    ssk_plan *plan;
    ssk_medium_host host;
    ssk_radio_port *ports;
    ssk_transmission_log log;
    int64_t now_ns;
    int64_t longest_signal_ns; /* No signal is heard later than this after it was sent. */
    double slack_m; /* How far a node can have moved since a transmission that is still kept. */
    ssk_arrival *missed; /* Work space for catch_up. */
    size_t missed_capacity;
    double sure_sense_range_m;
    ssk_carrier_sensor sensor;
    ssk_sensed_signals sensed;
    ssk_shared_count count;
    ssk_error failure; /* The first one inside a callback. */
};

static inline size_t ssk_port_node(const ssk_radio_port *port)
{
    return (size_t)(port - port->medium->ports);
}

static inline void ssk_medium_set_timer(const ssk_medium *medium, size_t node)
{
    const int64_t alarm_ns = node == medium->count.keeper ? medium->count.alarm_ns : SSK_NEVER_NS;
    medium->host.set_timer(medium->host.context, node,
                           SSK_MIN(medium->ports[node].timer_ns, alarm_ns));
}

/* Whether a node is handed this arrival as it is sent. */
static inline bool ssk_is_addressee(const ssk_plan *plan, size_t node, const ssk_arrival *arrival)
{
    if (arrival->frame.to != SSK_BROADCAST) {
        return arrival->frame.to == plan->nodes[node].address;
    }
    return arrival->snr_lin >= ssk_plan_class_of(plan, node)->lock_lin &&
           ssk_plan_is_present(plan, node, arrival->frame.sent_ns);
}

/* medium.c. Checks a call's node and time, and makes the node's radio if need be. */
ssk_status ssk_medium_begin_call(ssk_medium *medium, size_t node, int64_t now_ns, ssk_error *error);
/* Takes up the plan's longest times, its ranges and its top speed. */
ssk_status ssk_medium_fit_to_plan(ssk_medium *medium, ssk_error *error);

/* overhearing.c. Tells a radio of the signals for others that it needs for its receptions. */
ssk_status ssk_port_catch_up(ssk_radio_port *port, int64_t since_ns, ssk_error *error);
/* The `sense` of ssk_carrier_sensor, for a port. */
ssk_status ssk_port_sense(void *context, int64_t since_ns, ssk_sensed_signals *sensed,
                          ssk_error *error);

/* shared_count.c. Whether the medium's radios can share one. */
bool ssk_shared_count_applies(const ssk_medium *medium);
/* The `defer` of ssk_carrier_sensor, for a port. */
ssk_status ssk_port_defer(void *context, int64_t slots, bool is_frozen, int64_t *due_ns,
                          ssk_error *error);
/* For each frame, as it starts. */
void ssk_shared_count_note_frame(ssk_medium *medium, const ssk_frame *frame);
/* At its alarm. */
void ssk_shared_count_wake(ssk_medium *medium);

#endif
