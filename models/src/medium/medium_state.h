/* The inside of a medium. */
#ifndef SSK_MEDIUM_STATE_H
#define SSK_MEDIUM_STATE_H

#include "mac/cca.h"
#include "medium/transmission_log.h"
#include "plan/internal.h"

#include <ssk/models/medium.h>
#include <ssk/models/plan_queries.h>

#define SSK_LOOK_BACK_FRAMES 64

/* The context of one radio's callbacks. */
typedef struct ssk_radio_port {
    ssk_medium *medium;
    ssk_radio *radio;
    uint64_t caught_up_to; /* The newest transmission when it last caught up. */
} ssk_radio_port;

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
    ssk_error failure; /* The first one inside a callback. */
};

static inline size_t ssk_port_node(const ssk_radio_port *port)
{
    return (size_t)(port - port->medium->ports);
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

#endif
