/* The host of all radios of a plan. It hands each frame to its addressees at once, and keeps it in
 * the transmission log for any other radio that asks what it has missed. */
#include <ssk/models/medium.h>

#include "medium/transmission_log.h"
#include "plan/internal.h"

#include <ssk/core/units.h>

#include <stdlib.h>

#define LOOK_BACK_FRAMES 64
#define HAND_OVERS_PER_POLL 32

/* The context of one radio's callbacks. */
typedef struct radio_port {
    ssk_medium *medium;
    ssk_radio *radio;
    uint64_t caught_up_to; /* The newest transmission when it last caught up. */
} radio_port;

struct ssk_medium {
    ssk_plan *plan;
    ssk_medium_host host;
    radio_port *ports;
    ssk_transmission_log log;
    int64_t now_ns;
    int64_t longest_signal_ns; /* No signal is heard later than this after it was sent. */
    double slack_m; /* How far a node can have moved since a transmission that is still kept. */
    ssk_arrival *missed; /* Work space for catch_up. */
    size_t missed_capacity;
    ssk_error failure; /* The first one inside a callback. */
};

static size_t node_of(const radio_port *port)
{
    return (size_t)(port - port->medium->ports);
}

static void keep_failure(ssk_medium *medium, ssk_status status, const ssk_error *error)
{
    if (status != SSK_OK && medium->failure.status == SSK_OK) {
        medium->failure = *error;
    }
}

/* Whether a node is handed this arrival as it is sent. */
static bool is_addressee(const ssk_plan *plan, size_t node, const ssk_arrival *arrival)
{
    if (arrival->frame.to != SSK_BROADCAST) {
        return arrival->frame.to == plan->nodes[node].address;
    }
    return arrival->snr_lin >= ssk_plan_class_of(plan, node)->lock_lin &&
           ssk_plan_is_present(plan, node, arrival->frame.sent_ns);
}

static ssk_status hand_over(ssk_medium *medium, size_t from, ssk_point source, size_t to,
                            const ssk_frame *frame, ssk_error *error)
{
    if (to >= medium->plan->network.node_count || to == from || !medium->ports[to].radio) {
        return SSK_OK;
    }
    ssk_arrival arrival;
    const bool counts = ssk_plan_arrival_from(medium->plan, from, source, to, frame, &arrival);
    if (frame->to == SSK_BROADCAST && !(counts && is_addressee(medium->plan, to, &arrival))) {
        return SSK_OK;
    }
    return ssk_radio_hear(medium->ports[to].radio, medium->now_ns, &arrival, error);
}

/* Logs a frame that starts now, and hands it to its addressees. */
static ssk_status radiate(ssk_medium *medium, size_t node, const ssk_frame *sent, ssk_error *error)
{
    ssk_plan *plan = medium->plan;
    const ssk_point source = ssk_plan_position(plan, node, sent->sent_ns);
    ssk_frame frame = *sent;
    frame.format = ssk_plan_shared_format(plan, node, sent);
    SSK_TRY(ssk_transmission_log_add(&medium->log, node, source, &frame, error));
    if (frame.to != SSK_BROADCAST) {
        return hand_over(medium, node, source, ssk_plan_node(plan, frame.to), &frame, error);
    }
    size_t count = 0;
    ssk_plan_note_time(plan, medium->now_ns);
    SSK_TRY(ssk_plan_neighbours(plan, node, frame.sent_ns, &count, error));
    for (size_t i = 0; i < count; i++) {
        if (i % HAND_OVERS_PER_POLL == 0) {
            SSK_TRY(ssk_plan_poll(plan, error));
        }
        SSK_TRY(hand_over(medium, node, source, plan->index.found[i], &frame, error));
    }
    return SSK_OK;
}

/* Walks back through the cell's entries, and gathers in `missed`, newest first, the signals that
 * the radio must learn of. Those are all that last beyond `since_ns`. To know its lock, it also
 * needs the chain of overlapping frames before them, so `since_ns` moves back along that chain. */
static ssk_status gather_missed(radio_port *port, int64_t since_ns, size_t *count, ssk_error *error)
{
    ssk_medium *medium = port->medium;
    const ssk_plan *plan = medium->plan;
    const size_t node = node_of(port);
    const ssk_point here = ssk_plan_position(plan, node, medium->now_ns);
    const int64_t asked_ns = since_ns;
    const double lock_lin = ssk_plan_class_of(plan, node)->lock_lin;
    const uint64_t known = SSK_MAX(port->caught_up_to, medium->log.forgotten);
    const int64_t limit_ns = since_ns - LOOK_BACK_FRAMES * medium->longest_signal_ns;
    const ssk_cell_entry *entries = NULL;
    for (size_t i = ssk_transmission_log_near(&medium->log, here, &entries); i-- > 0;) {
        const ssk_cell_entry *entry = &entries[i];
        if (entry->number <= known ||
            entry->sent_ns + medium->longest_signal_ns <= SSK_MAX(since_ns, limit_ns)) {
            break;
        }
        /* What is over by then can only matter by having held the lock. */
        const bool over = entry->end_ns + plan->longest.hop_ns <= asked_ns;
        const double range_m = (over ? plan->lock_range_m : plan->reach_m) + medium->slack_m;
        if (ssk_squared_distance(entry->source, here) > range_m * range_m) {
            continue;
        }
        const ssk_transmission *sent = ssk_transmission_log_find(&medium->log, entry->number);
        SSK_TRY(SSK_RESERVE(medium->missed, medium->missed_capacity, *count + 1, error));
        ssk_arrival *arrival = &medium->missed[*count];
        if (sent->node == node ||
            !ssk_plan_arrival_from(plan, sent->node, entry->source, node, &sent->frame, arrival)) {
            continue;
        }
        /* Delays can reorder frames, so those that nearly touch count as chained. */
        if (arrival->snr_lin >= lock_lin && entry->end_ns + plan->longest.hop_ns > since_ns) {
            since_ns = SSK_MIN(since_ns, entry->sent_ns);
        }
        *count += !is_addressee(plan, node, arrival);
    }
    return SSK_OK;
}

static void catch_up(void *context, int64_t since_ns)
{
    radio_port *port = context;
    ssk_medium *medium = port->medium;
    ssk_error error;
    size_t count = 0;
    ssk_status status = gather_missed(port, since_ns, &count, &error);
    port->caught_up_to = ssk_transmission_log_newest(&medium->log);
    while (count > 0 && status == SSK_OK) {
        status = ssk_radio_hear(port->radio, medium->now_ns, &medium->missed[--count], &error);
    }
    keep_failure(medium, status, &error);
}

static void set_timer(void *context, int64_t time_ns)
{
    const radio_port *port = context;
    port->medium->host.set_timer(port->medium->host.context, node_of(port), time_ns);
}

static void transmit(void *context, const ssk_frame *frame)
{
    const radio_port *port = context;
    const ssk_medium_host *host = &port->medium->host;
    ssk_error error;
    keep_failure(port->medium, radiate(port->medium, node_of(port), frame, &error), &error);
    if (host->transmit) {
        host->transmit(host->context, node_of(port), frame);
    }
}

static void judge(void *context, const ssk_frame *frame, ssk_verdict verdict, double sinr_lin)
{
    const radio_port *port = context;
    port->medium->host.judge(port->medium->host.context, node_of(port), frame, verdict, sinr_lin);
}

static void deliver(void *context, const ssk_frame *frame, double sinr_lin)
{
    const radio_port *port = context;
    port->medium->host.deliver(port->medium->host.context, node_of(port), frame, sinr_lin);
}

static void depart(void *context, const ssk_packet *packet, ssk_departure departure)
{
    const radio_port *port = context;
    port->medium->host.depart(port->medium->host.context, node_of(port), packet, departure);
}

static ssk_status poll_watcher(void *context, ssk_error *error)
{
    const radio_port *port = context;
    ssk_plan_note_time(port->medium->plan, port->medium->now_ns);
    return ssk_plan_poll(port->medium->plan, error);
}

static ssk_status choose_mode(void *context, uint64_t to, size_t bytes, size_t *mode,
                              ssk_error *error)
{
    const radio_port *port = context;
    SSK_TRY(poll_watcher(context, error));
    return ssk_plan_ideal_mode(port->medium->plan, node_of(port), to, bytes, port->medium->now_ns,
                               mode, error);
}

static ssk_status set_up(ssk_medium *medium, ssk_error *error)
{
    const ssk_plan *plan = medium->plan;
    const ssk_mac_config *mac = &plan->network.mac;
    medium->longest_signal_ns =
        SSK_MAX(plan->longest.frame_ns, plan->longest.ack_ns) + plan->longest.hop_ns;
    /* CSMA looks back over its whole backoff. */
    const int64_t sensing_ns =
        mac->type == SSK_MAC_CSMA
            ? mac->turnaround_ns + ((int64_t)mac->backoff_max + 2) * mac->slot_ns
            : 0;
    medium->log.keep_ns = sensing_ns + (LOOK_BACK_FRAMES + 2) * medium->longest_signal_ns;
    medium->slack_m = plan->top_speed * ssk_ns_to_seconds(medium->log.keep_ns);
    medium->log.cells.size_m = plan->reach_m + medium->slack_m;
    medium->ports = calloc(plan->network.node_count, sizeof *medium->ports);
    if (!medium->ports) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t node = 0; node < plan->network.node_count; node++) {
        radio_port *port = &medium->ports[node];
        port->medium = medium;
        if (ssk_plan_is_active(plan, node)) {
            ssk_radio_setup setup = ssk_plan_radio(plan, node);
            setup.host = (ssk_radio_host){.context = port,
                                          .set_timer = set_timer,
                                          .transmit = transmit,
                                          .judge = medium->host.judge ? judge : NULL,
                                          .deliver = medium->host.deliver ? deliver : NULL,
                                          .depart = medium->host.depart ? depart : NULL,
                                          .catch_up = catch_up,
                                          .poll = poll_watcher,
                                          .choose_mode = choose_mode};
            SSK_TRY(ssk_plan_poll(medium->plan, error));
            SSK_TRY(ssk_radio_create(&setup, &port->radio, error));
        }
    }
    return SSK_OK;
}

ssk_status ssk_medium_create(ssk_plan *plan, const ssk_medium_host *host, ssk_medium **medium,
                             ssk_error *error)
{
    *medium = NULL;
    if (!host->set_timer) {
        return SSK_FAIL(error, SSK_INVALID, "the host of a medium needs set_timer");
    }
    *medium = calloc(1, sizeof **medium);
    if (!*medium) {
        return SSK_FAIL_MEMORY(error);
    }
    (*medium)->plan = plan;
    (*medium)->host = *host;
    const ssk_status status = set_up(*medium, error);
    if (status != SSK_OK) {
        ssk_medium_destroy(*medium);
        *medium = NULL;
    }
    return status;
}

void ssk_medium_destroy(ssk_medium *medium)
{
    if (medium) {
        for (size_t node = 0; medium->ports && node < medium->plan->network.node_count; node++) {
            ssk_radio_destroy(medium->ports[node].radio);
        }
        ssk_transmission_log_free(&medium->log);
        free(medium->ports);
        free(medium->missed);
        free(medium);
    }
}

static ssk_status begin_call(ssk_medium *medium, size_t node, int64_t now_ns, ssk_error *error)
{
    if (node >= medium->plan->network.node_count || !medium->ports[node].radio ||
        now_ns < medium->now_ns || now_ns >= SSK_NEVER_NS) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the medium needs an active node, and a clock that runs forward");
    }
    medium->now_ns = now_ns;
    return SSK_OK;
}

/* A failure inside a callback outranks what the radio returned. */
static ssk_status end_call(const ssk_medium *medium, ssk_status status, ssk_error *error)
{
    const ssk_error *failure = &medium->failure;
    return failure->status == SSK_OK ? status
                                     : SSK_FAIL(error, failure->status, "%s", failure->message);
}

ssk_status ssk_medium_send(ssk_medium *medium, size_t node, int64_t now_ns,
                           const ssk_packet *packet, ssk_error *error)
{
    SSK_TRY(begin_call(medium, node, now_ns, error));
    return end_call(medium, ssk_radio_send(medium->ports[node].radio, now_ns, packet, error),
                    error);
}

ssk_status ssk_medium_wake(ssk_medium *medium, size_t node, int64_t now_ns, ssk_error *error)
{
    SSK_TRY(begin_call(medium, node, now_ns, error));
    return end_call(medium, ssk_radio_wake(medium->ports[node].radio, now_ns, error), error);
}

ssk_status ssk_medium_switch(ssk_medium *medium, size_t node, int64_t now_ns, bool on,
                             ssk_error *error)
{
    SSK_TRY(begin_call(medium, node, now_ns, error));
    return end_call(medium, ssk_radio_switch(medium->ports[node].radio, now_ns, on, error), error);
}

size_t ssk_medium_queue_length(const ssk_medium *medium, size_t node)
{
    if (node >= medium->plan->network.node_count || !medium->ports[node].radio) {
        return 0;
    }
    return ssk_radio_queue_length(medium->ports[node].radio);
}
