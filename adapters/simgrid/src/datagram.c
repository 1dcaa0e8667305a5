/* A radio carries only a packet's size and tag. So the sender's port keeps a datagram's content for
 * as long as a frame of it may arrive, and each receiver copies it from there. */
#include <ssk/simgrid/datagram.h>

#include "platform.h"
#include "state.h"

#include <ssk/core/units.h>
#include <ssk/models/plan_queries.h>

#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/semaphore.h>

#include <stdlib.h>
#include <string.h>

typedef struct ssk_sg_stored_datagram {
    struct ssk_sg_stored_datagram *next;
    ssk_simgrid_datagram header;
    /* The rest concerns the sender's copy. */
    uint64_t tag;
    bool awaited; /* An actor waits for its departure. */
    ssk_departure departure;
    int64_t last_arrival_ns; /* Of any frame of it. SSK_NEVER_NS until it leaves the MAC. */
    unsigned char data[];
} stored_datagram;

static stored_datagram *append(ssk_sg_datagram_list *list, const void *data,
                               ssk_simgrid_datagram header)
{
    stored_datagram *added = ssk_sg_allocate(sizeof *added + header.bytes);
    added->header = header;
    memcpy(added->data, data, header.bytes);
    if (list->first) {
        list->last->next = added;
    } else {
        list->first = added;
    }
    list->last = added;
    return added;
}

static void drop_first(ssk_sg_datagram_list *list)
{
    stored_datagram *first = list->first;
    list->first = first->next;
    free(first);
}

void ssk_sg_port_clear_received(ssk_sg_port *port)
{
    while (port->received.first) {
        drop_first(&port->received);
    }
}

/* Wakes every waiter, and leaves one token for an actor that has looked but is not waiting yet. */
static void wake_actors(ssk_sg_plugin *plugin, const ssk_sg_port *port)
{
    plugin->has_woken_actors = true;
    while (port->wakeup && sg_sem_would_block(port->wakeup)) {
        sg_sem_release(port->wakeup);
    }
}

static void free_finished(ssk_sg_port *port, int64_t now_ns)
{
    const stored_datagram *first = NULL;
    while ((first = port->sent.first) && first->last_arrival_ns < now_ns && !first->awaited) {
        drop_first(&port->sent);
    }
}

/* A MAC works on its oldest packet and refuses its newest, so the search is short. */
static stored_datagram *find_sent(const ssk_sg_port *port, uint64_t tag)
{
    stored_datagram *sent = port->sent.last->tag == tag ? port->sent.last : port->sent.first;
    while (sent->tag != tag) {
        sent = sent->next;
    }
    return sent;
}

void ssk_sg_datagram_deliver(ssk_sg_plugin *plugin, size_t node, const ssk_frame *frame,
                             double sinr_lin)
{
    const stored_datagram *sent =
        find_sent(&plugin->ports[ssk_plan_node(plugin->plan, frame->from)], frame->tag);
    ssk_simgrid_datagram header = sent->header;
    header.arrived_s = ssk_ns_to_seconds(plugin->clock.now_ns);
    header.sinr_db = ssk_lin_to_db(sinr_lin);
    append(&plugin->ports[node].received, sent->data, header);
    wake_actors(plugin, &plugin->ports[node]);
}

void ssk_sg_datagram_depart(ssk_sg_plugin *plugin, size_t node, uint64_t tag,
                            ssk_departure departure)
{
    ssk_sg_port *port = &plugin->ports[node];
    stored_datagram *sent = find_sent(port, tag);
    sent->departure = departure;
    sent->last_arrival_ns = plugin->clock.now_ns + ssk_plan_longest_delay_ns(plugin->plan);
    if (departure == SSK_DEPARTURE_OFF) {
        /* A radio finishes the frame that it has on the air. */
        const ssk_radio_setup radio = ssk_plan_radio(plugin->plan, node);
        sent->last_arrival_ns +=
            ssk_radio_airtime_ns(&radio.radio, radio.mac.header_bytes + sent->header.bytes);
    }
    if (sent->awaited) {
        wake_actors(plugin, port);
    }
    free_finished(port, plugin->clock.now_ns);
}

/* What an actor asks of the kernel. */
typedef struct kernel_request {
    ssk_sg_plugin *plugin;
    size_t node;
    ssk_sg_port *port;
    ssk_simgrid_datagram header;
    /* To send. */
    uint64_t to;
    const void *content;
    bool awaited;
    stored_datagram *sent;
    /* To receive. */
    void *buffer;
    size_t capacity;
} kernel_request;

static ssk_status open_request(kernel_request *request, ssk_error *error)
{
    if (!ssk_sg_has_platform() || !sg_host_self()) {
        return SSK_FAIL(error, SSK_INVALID, "only an actor can send or receive datagrams");
    }
    SSK_TRY(ssk_sg_find(sg_host_self(), &request->plugin, &request->node, error));
    request->port = &request->plugin->ports[request->node];
    return SSK_OK;
}

static void create_semaphore(ssk_sg_port *port)
{
    if (!port->wakeup) {
        port->wakeup = sg_sem_init(0);
    }
}

static void send_in_kernel(void *context)
{
    kernel_request *request = context;
    stored_datagram *sent = append(&request->port->sent, request->content, request->header);
    sent->tag = SSK_SG_DATAGRAM_TAG | request->port->sent_count++;
    sent->last_arrival_ns = SSK_NEVER_NS;
    sent->awaited = request->awaited;
    request->sent = request->awaited ? sent : NULL;
    create_semaphore(request->port);
    const ssk_packet packet = {.to = request->to, .bytes = request->header.bytes, .tag = sent->tag};
    ssk_sg_send(request->plugin, request->node, &packet);
}

/* This also runs if the actor is killed while it waits. */
static void stop_waiting(const kernel_request *request)
{
    if (request->sent) {
        request->sent->awaited = false;
    }
}

/* To a host, or with `to` NULL to all. */
static ssk_status send_to(const_sg_host_t to, const void *data, size_t bytes,
                          ssk_departure *departure, ssk_error *error)
{
    kernel_request request
        __attribute__((cleanup(stop_waiting))) = {.content = data, .awaited = departure};
    SSK_TRY(open_request(&request, error));
    const ssk_sg_setup *setup = &request.plugin->setup;
    size_t node = SSK_EVERYONE;
    if (to) {
        SSK_TRY(ssk_sg_require_node(setup, to, &node, error));
    }
    if (node == request.node) {
        return SSK_FAIL(error, SSK_INVALID, "\"%s\" cannot send to itself", sg_host_get_name(to));
    }
    const size_t most = setup->config.network.mac.max_payload_bytes;
    if (bytes < 1 || bytes > most) {
        return SSK_FAIL(error, SSK_INVALID, "a datagram needs data of 1 to %zu bytes, not %zu",
                        most, bytes);
    }
    if (!data) {
        return SSK_FAIL(error, SSK_INVALID, "data is NULL");
    }
    SSK_TRY(ssk_sg_check_time(request.plugin, error));
    request.to = ssk_plan_address(request.plugin->plan, node);
    request.header = (ssk_simgrid_datagram){
        .from = setup->hosts[request.node], .bytes = bytes, .broadcast = !to};
    ssk_sg_in_kernel(send_in_kernel, &request);
    if (departure) {
        while (request.sent->last_arrival_ns == SSK_NEVER_NS) {
            sg_sem_acquire(request.port->wakeup);
        }
        *departure = request.sent->departure;
    }
    return SSK_OK;
}

ssk_status ssk_simgrid_send(const_sg_host_t to, const void *data, size_t bytes,
                            ssk_departure *departure, ssk_error *error)
{
    if (!to) {
        return SSK_FAIL(error, SSK_INVALID, "a datagram needs a host to go to");
    }
    return send_to(to, data, bytes, departure, error);
}

ssk_status ssk_simgrid_broadcast(const void *data, size_t bytes, ssk_departure *departure,
                                 ssk_error *error)
{
    return send_to(NULL, data, bytes, departure, error);
}

static void receive_in_kernel(void *context)
{
    kernel_request *request = context;
    const stored_datagram *first = request->port->received.first;
    create_semaphore(request->port);
    if (first) {
        request->header = first->header;
        if (first->header.bytes <= request->capacity) {
            memcpy(request->buffer, first->data, first->header.bytes);
            drop_first(&request->port->received);
        }
    }
}

ssk_status ssk_simgrid_receive(void *data, size_t capacity, double timeout_s,
                               ssk_simgrid_datagram *datagram, ssk_error *error)
{
    if (!datagram) {
        return SSK_FAIL(error, SSK_INVALID, "datagram is NULL");
    }
    kernel_request request = {.buffer = data, .capacity = data ? capacity : 0};
    *datagram = request.header;
    SSK_TRY(open_request(&request, error));
    if (isnan(timeout_s) || (timeout_s < 0 && timeout_s != SSK_SIMGRID_FOREVER)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a timeout must be at least 0 s, or SSK_SIMGRID_FOREVER, not %g",
                        timeout_s);
    }
    const double deadline_s = simgrid_get_clock() + (timeout_s < 0 ? INFINITY : timeout_s);
    ssk_sg_in_kernel(receive_in_kernel, &request);
    for (bool late = false; !request.header.from && !late;) {
        const double left_s = deadline_s - simgrid_get_clock();
        if (isinf(left_s)) {
            sg_sem_acquire(request.port->wakeup);
        } else {
            late = left_s <= 0 || sg_sem_acquire_timeout(request.port->wakeup, left_s);
        }
        ssk_sg_in_kernel(receive_in_kernel, &request);
    }
    if (request.header.bytes > request.capacity) {
        return SSK_FAIL(error, SSK_INVALID, "the datagram has %zu bytes, but there is room for %zu",
                        request.header.bytes, request.capacity);
    }
    *datagram = request.header;
    return SSK_OK;
}
