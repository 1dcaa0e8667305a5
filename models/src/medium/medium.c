/* The host of all radios of a plan. It hands each frame to its addressees at once, and keeps it in
 * the transmission log for any other radio that asks what it has missed. */
#include "mac/contention.h"
#include "medium/medium_state.h"

#include <ssk/core/units.h>

#include <stdlib.h>

#define HAND_OVERS_PER_POLL 32

static ssk_status make_radio(ssk_medium *medium, size_t node, ssk_error *error);

/* A radio is made when it is first needed. Until then it has nothing to remember. */
static ssk_status need_radio(ssk_medium *medium, size_t node, ssk_error *error)
{
    return medium->ports[node].radio ? SSK_OK : make_radio(medium, node, error);
}

static void keep_failure(ssk_medium *medium, ssk_status status, const ssk_error *error)
{
    if (status != SSK_OK && medium->failure.status == SSK_OK) {
        medium->failure = *error;
    }
}

static ssk_status hand_over(ssk_medium *medium, size_t from, ssk_point source, size_t to,
                            const ssk_frame *frame, ssk_error *error)
{
    if (to >= medium->plan->network.node_count || to == from || !medium->plan->nodes[to].active) {
        return SSK_OK;
    }
    ssk_arrival arrival;
    const bool counts = ssk_plan_arrival_from(medium->plan, from, source, to, frame, &arrival);
    if (frame->to == SSK_BROADCAST && !(counts && ssk_is_addressee(medium->plan, to, &arrival))) {
        return SSK_OK;
    }
    SSK_TRY(need_radio(medium, to, error));
    return ssk_radio_hear(medium->ports[to].radio, medium->now_ns, &arrival, error);
}

/* Logs a frame that starts now, and hands it to its addressees. */
static ssk_status radiate(ssk_medium *medium, size_t node, const ssk_frame *frame, ssk_error *error)
{
    ssk_plan *plan = medium->plan;
    const ssk_point source = ssk_plan_position(plan, node, frame->sent_ns);
    const size_t addressee = ssk_plan_node(plan, frame->to);
    const ssk_cell_entry entry = {.source = source,
                                  .power_mw = ssk_plan_frame_power_mw(plan, node, frame),
                                  .sender = (uint32_t)node,
                                  .addressee = (uint32_t)addressee};
    SSK_TRY(ssk_transmission_log_add(&medium->log, entry, frame, error));
    SSK_TRY(ssk_plan_note_frame(plan, node, frame, error));
    if (medium->sensor.defer) {
        ssk_shared_count_note_frame(medium, frame);
    }
    if (frame->to != SSK_BROADCAST) {
        return hand_over(medium, node, source, addressee, frame, error);
    }
    size_t count = 0;
    ssk_plan_note_time(plan, medium->now_ns);
    SSK_TRY(ssk_plan_neighbours(plan, node, frame->sent_ns, &count, error));
    for (size_t i = 0; i < count; i++) {
        if (i % HAND_OVERS_PER_POLL == 0) {
            SSK_TRY(ssk_plan_poll(plan, error));
        }
        SSK_TRY(hand_over(medium, node, source, plan->index.found[i], frame, error));
    }
    return SSK_OK;
}

static void catch_up(void *context, int64_t since_ns)
{
    ssk_radio_port *port = context;
    ssk_error error;
    keep_failure(port->medium, ssk_port_catch_up(port, since_ns, &error), &error);
}

static void set_timer(void *context, int64_t time_ns)
{
    ssk_radio_port *port = context;
    port->timer_ns = time_ns;
    ssk_medium_set_timer(port->medium, ssk_port_node(port));
}

static void transmit(void *context, const ssk_frame *sent)
{
    const ssk_radio_port *port = context;
    ssk_medium *medium = port->medium;
    const size_t node = ssk_port_node(port);
    /* Each radio has a copy of its class's format. The class's own stays in the processor's cache.
     * Modes are shared already, and an acknowledgement may have another format. */
    ssk_frame frame = *sent;
    const ssk_format *shared =
        &medium->plan->network.radios[medium->plan->nodes[node].radio].format;
    if (frame.mode_key == 0 && !medium->plan->nodes[node].changed_radio &&
        (!frame.ack || ssk_format_equal(frame.format, shared))) {
        frame.format = shared;
    }
    ssk_error error;
    keep_failure(medium, radiate(medium, node, &frame, &error), &error);
    if (medium->host.transmit) {
        medium->host.transmit(medium->host.context, node, &frame);
    }
}

static void judge(void *context, const ssk_frame *frame, ssk_verdict verdict, double sinr_lin)
{
    const ssk_radio_port *port = context;
    port->medium->host.judge(port->medium->host.context, ssk_port_node(port), frame, verdict,
                             sinr_lin);
}

static void deliver(void *context, const ssk_frame *frame, double sinr_lin)
{
    const ssk_radio_port *port = context;
    port->medium->host.deliver(port->medium->host.context, ssk_port_node(port), frame, sinr_lin);
}

static void depart(void *context, const ssk_packet *packet, ssk_departure departure)
{
    const ssk_radio_port *port = context;
    port->medium->host.depart(port->medium->host.context, ssk_port_node(port), packet, departure);
}

static ssk_status poll_watcher(void *context, ssk_error *error)
{
    const ssk_radio_port *port = context;
    ssk_plan_note_time(port->medium->plan, port->medium->now_ns);
    return ssk_plan_poll(port->medium->plan, error);
}

static ssk_status choose_mode(void *context, uint64_t to, size_t bytes, size_t *mode,
                              ssk_error *error)
{
    const ssk_radio_port *port = context;
    SSK_TRY(poll_watcher(context, error));
    return ssk_plan_ideal_mode(port->medium->plan, ssk_port_node(port), to, bytes,
                               port->medium->now_ns, mode, error);
}

static ssk_status background(void *context, const ssk_frame *frame, double known_frames,
                             double *background_lin, ssk_error *error)
{
    const ssk_radio_port *port = context;
    return ssk_plan_background(port->medium->plan, ssk_port_node(port), port->medium->now_ns, frame,
                               known_frames, background_lin, error);
}

static ssk_status make_radio(ssk_medium *medium, size_t node, ssk_error *error)
{
    ssk_radio_port *port = &medium->ports[node];
    port->medium = medium;
    port->timer_ns = SSK_NEVER_NS;
    /* An open network may get one when it is steered. */
    const bool has_background = medium->plan->background || medium->plan->network.open;
    ssk_radio_setup setup = ssk_plan_radio(medium->plan, node);
    setup.host = (ssk_radio_host){.context = port,
                                  .set_timer = set_timer,
                                  .transmit = transmit,
                                  .judge = medium->host.judge ? judge : NULL,
                                  .deliver = medium->host.deliver ? deliver : NULL,
                                  .depart = medium->host.depart ? depart : NULL,
                                  .catch_up = catch_up,
                                  .poll = poll_watcher,
                                  .choose_mode = choose_mode,
                                  .background = has_background ? background : NULL};
    setup.omits_sinr_without_lock = medium->host.omits_sinr_without_lock;
    SSK_TRY(ssk_radio_create(&setup, &port->radio, error));
    ssk_radio_use_sensor(port->radio, &medium->sensor);
    return SSK_OK;
}

ssk_status ssk_medium_fit_to_plan(ssk_medium *medium, ssk_error *error)
{
    const ssk_plan *plan = medium->plan;
    const ssk_mac_config *mac = &plan->network.mac;
    medium->longest_signal_ns =
        SSK_MAX(plan->longest.frame_ns, plan->longest.ack_ns) + plan->longest.hop_ns;
    /* A MAC that senses looks back over its whole backoff. */
    const int64_t sensing_ns =
        ssk_mac_properties_of(mac).senses ? ssk_backoff_ns(mac, (int64_t)mac->backoff_max) : 0;
    medium->log.keep_ns = sensing_ns + (SSK_LOOK_BACK_FRAMES + 2) * medium->longest_signal_ns;
    medium->slack_m = plan->top_speed * ssk_ns_to_seconds(medium->log.keep_ns);
    medium->sure_sense_range_m = ssk_plan_sure_sense_range_m(plan);
    const double cell_m = plan->reach_m + medium->slack_m;
    /* Twice the size, so that a power or a speed that keeps rising seldom needs new cells. */
    return cell_m > medium->log.cells.size_m
               ? ssk_transmission_log_resize_cells(&medium->log, 2 * cell_m, error)
               : SSK_OK;
}

static ssk_status set_up(ssk_medium *medium, ssk_error *error)
{
    const ssk_plan *plan = medium->plan;
    medium->log.cells.size_m = INFINITY;
    SSK_TRY(ssk_medium_fit_to_plan(medium, error));
    const double cell_m = plan->reach_m + medium->slack_m;
    /* Cells would spare a small network nothing. */
    const ssk_box box = ssk_plan_box(plan, false);
    const double extent_m = fmax(box.high.x - box.low.x, box.high.y - box.low.y);
    medium->log.cells.size_m = extent_m <= 2 * cell_m ? INFINITY : cell_m;
    medium->sensor = (ssk_carrier_sensor){
        ssk_port_sense, ssk_shared_count_applies(medium) ? ssk_port_defer : NULL, &medium->sensed};
    medium->count = (ssk_shared_count){.alarm_ns = SSK_NEVER_NS, .keeper = SSK_NO_NODE};
    medium->ports = calloc(plan->network.node_count, sizeof *medium->ports);
    if (!medium->ports) {
        return SSK_FAIL_MEMORY(error);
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
        ssk_event_queue_free(&medium->count.waiting);
        free(medium->missed);
        free(medium->sensed.items);
        free(medium);
    }
}

ssk_status ssk_medium_begin_call(ssk_medium *medium, size_t node, int64_t now_ns, ssk_error *error)
{
    if (node >= medium->plan->network.node_count || !medium->plan->nodes[node].active ||
        now_ns < medium->now_ns || now_ns >= SSK_NEVER_NS) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the medium needs an active node, and a clock that runs forward");
    }
    medium->now_ns = now_ns;
    return need_radio(medium, node, error);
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
    SSK_TRY(ssk_medium_begin_call(medium, node, now_ns, error));
    return end_call(medium, ssk_radio_send(medium->ports[node].radio, now_ns, packet, error),
                    error);
}

ssk_status ssk_medium_wake(ssk_medium *medium, size_t node, int64_t now_ns, ssk_error *error)
{
    SSK_TRY(ssk_medium_begin_call(medium, node, now_ns, error));
    if (medium->count.alarm_ns <= now_ns) {
        ssk_shared_count_wake(medium);
    }
    return end_call(medium, ssk_radio_wake(medium->ports[node].radio, now_ns, error), error);
}

ssk_status ssk_medium_switch(ssk_medium *medium, size_t node, int64_t now_ns, bool on,
                             ssk_error *error)
{
    SSK_TRY(ssk_medium_begin_call(medium, node, now_ns, error));
    return end_call(medium, ssk_radio_switch(medium->ports[node].radio, now_ns, on, error), error);
}
