#include <ssk/simgrid/datagram.h>

#include "platform.h"
#include "state.h"

#include <ssk/core/units.h>

#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/semaphore.h>

#include <stdlib.h>
#include <string.h>

typedef struct ssk_sg_letter {
    struct ssk_sg_letter *next;
    ssk_simgrid_datagram envelope;
    /* The rest concerns the sender's copy. */
    uint64_t tag;
    bool awaited;
    ssk_departure departure;
    int64_t silent_ns; /* When its last frame can no longer arrive. Never, until it departs. */
    unsigned char data[];
} letter;

static letter *append(ssk_sg_letters *list, const void *data, ssk_simgrid_datagram envelope)
{
    letter *made = ssk_sg_allocate(sizeof *made + envelope.bytes);
    made->envelope = envelope;
    memcpy(made->data, data, envelope.bytes);
    *(list->first ? &list->last->next : &list->first) = made;
    list->last = made;
    return made;
}

static void drop_first(ssk_sg_letters *list)
{
    letter *first = list->first;
    list->first = first->next;
    free(first);
}

void ssk_sg_port_forget_received(ssk_sg_port *port)
{
    while (port->received.first) {
        drop_first(&port->received);
    }
}

/* Wakes every waiter, and leaves one token for an actor that has looked but is not waiting yet. */
static void announce(const ssk_sg_port *port)
{
    while (port->news && sg_sem_would_block(port->news)) {
        sg_sem_release(port->news);
    }
}

static void forget_sent(ssk_sg_port *port, int64_t now_ns)
{
    const letter *first = NULL;
    while ((first = port->sent.first) && first->silent_ns < now_ns && !first->awaited) {
        drop_first(&port->sent);
    }
}

/* A MAC works on its oldest packet and refuses its newest, so the search is short. */
static letter *find_sent(const ssk_sg_port *port, uint64_t tag)
{
    letter *own = port->sent.last->tag == tag ? port->sent.last : port->sent.first;
    while (own->tag != tag) {
        own = own->next;
    }
    return own;
}

void ssk_sg_datagram_deliver(ssk_sg_plugin *plugin, size_t node, const ssk_frame *frame,
                             double sinr_lin)
{
    const letter *sent =
        find_sent(&plugin->ports[ssk_plan_node(plugin->plan, frame->from)], frame->tag);
    ssk_simgrid_datagram envelope = sent->envelope;
    envelope.arrived_s = ssk_ns_to_seconds(plugin->clock.now_ns);
    envelope.sinr_db = ssk_lin_to_db(sinr_lin);
    append(&plugin->ports[node].received, sent->data, envelope);
    announce(&plugin->ports[node]);
}

void ssk_sg_datagram_depart(ssk_sg_plugin *plugin, size_t node, uint64_t tag,
                            ssk_departure departure)
{
    ssk_sg_port *port = &plugin->ports[node];
    letter *own = find_sent(port, tag);
    own->departure = departure;
    own->silent_ns = plugin->clock.now_ns + ssk_plan_longest_delay_ns(plugin->plan);
    if (departure == SSK_DEPARTURE_OFF) {
        /* A radio finishes the frame that it has on the air. */
        const ssk_radio_setup radio = ssk_plan_radio(plugin->plan, node);
        own->silent_ns +=
            ssk_radio_airtime_ns(&radio.radio, radio.mac.header_bytes + own->envelope.bytes);
    }
    if (own->awaited) {
        announce(port);
    }
    forget_sent(port, plugin->clock.now_ns);
}

/* What an actor asks of the kernel. */
typedef struct request {
    ssk_sg_plugin *plugin;
    size_t node;
    ssk_sg_port *port;
    ssk_simgrid_datagram envelope;
    /* To send. */
    uint64_t to;
    const void *content;
    bool awaited;
    letter *sent;
    /* To receive. */
    void *room;
    size_t capacity;
} request;

static ssk_status open_request(request *own, ssk_error *error)
{
    if (!ssk_sg_has_platform() || !sg_host_self()) {
        return SSK_FAIL(error, SSK_INVALID, "only an actor can send or receive datagrams");
    }
    SSK_TRY(ssk_sg_find(sg_host_self(), &own->plugin, &own->node, error));
    own->port = &own->plugin->ports[own->node];
    return SSK_OK;
}

static void listen_for_news(ssk_sg_port *port)
{
    if (!port->news) {
        port->news = sg_sem_init(0);
    }
}

static void post(void *context)
{
    request *own = context;
    letter *sent = append(&own->port->sent, own->content, own->envelope);
    sent->tag = SSK_SG_DATAGRAM_TAG | own->port->sent_count++;
    sent->silent_ns = SSK_NEVER_NS;
    sent->awaited = own->awaited;
    own->sent = own->awaited ? sent : NULL;
    listen_for_news(own->port);
    const ssk_packet packet = {.to = own->to, .bytes = own->envelope.bytes, .tag = sent->tag};
    ssk_sg_send(own->plugin, own->node, &packet);
}

/* This also runs if the actor is killed while it waits. */
static void stop_waiting(const request *own)
{
    if (own->sent) {
        own->sent->awaited = false;
    }
}

static ssk_status send_to(const_sg_host_t to, const void *data, size_t bytes,
                          ssk_departure *departure, ssk_error *error)
{
    request own __attribute__((cleanup(stop_waiting))) = {.content = data, .awaited = departure};
    SSK_TRY(open_request(&own, error));
    const ssk_sg_setup *setup = &own.plugin->setup;
    size_t node = SSK_EVERYONE;
    if (to) {
        SSK_TRY(ssk_sg_require_node(setup, to, &node, error));
    }
    if (node == own.node) {
        return SSK_FAIL(error, SSK_INVALID, "\"%s\" cannot send to itself", sg_host_get_name(to));
    }
    const size_t most = setup->config.network.mac.max_payload_bytes;
    if (!data || bytes < 1 || bytes > most) {
        return SSK_FAIL(error, SSK_INVALID, "a datagram needs data of 1 to %zu bytes, not %zu",
                        most, data ? bytes : 0);
    }
    own.to = ssk_plan_address(own.plugin->plan, node);
    own.envelope =
        (ssk_simgrid_datagram){.from = setup->hosts[own.node], .bytes = bytes, .broadcast = !to};
    ssk_sg_in_kernel(post, &own);
    if (departure) {
        while (own.sent->silent_ns == SSK_NEVER_NS) {
            sg_sem_acquire(own.port->news);
        }
        *departure = own.sent->departure;
    }
    return SSK_OK;
}

ssk_status ssk_simgrid_send(const_sg_host_t to, const void *data, size_t bytes,
                            ssk_departure *departure, ssk_error *error)
{
    return to ? send_to(to, data, bytes, departure, error)
              : SSK_FAIL(error, SSK_INVALID, "a datagram needs a host to go to");
}

ssk_status ssk_simgrid_broadcast(const void *data, size_t bytes, ssk_departure *departure,
                                 ssk_error *error)
{
    return send_to(NULL, data, bytes, departure, error);
}

static void collect(void *context)
{
    request *own = context;
    const letter *first = own->port->received.first;
    listen_for_news(own->port);
    if (first) {
        own->envelope = first->envelope;
        if (first->envelope.bytes <= own->capacity) {
            memcpy(own->room, first->data, first->envelope.bytes);
            drop_first(&own->port->received);
        }
    }
}

ssk_status ssk_simgrid_receive(void *data, size_t capacity, double timeout_s,
                               ssk_simgrid_datagram *datagram, ssk_error *error)
{
    request own = {.room = data, .capacity = data ? capacity : 0};
    *datagram = own.envelope;
    SSK_TRY(open_request(&own, error));
    if (isnan(timeout_s) || (timeout_s < 0 && timeout_s != SSK_SIMGRID_FOREVER)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a timeout must be at least 0 s, or SSK_SIMGRID_FOREVER, not %g",
                        timeout_s);
    }
    const double deadline_s = simgrid_get_clock() + (timeout_s < 0 ? INFINITY : timeout_s);
    ssk_sg_in_kernel(collect, &own);
    for (bool late = false; !own.envelope.from && !late;) {
        const double left_s = deadline_s - simgrid_get_clock();
        if (isinf(left_s)) {
            sg_sem_acquire(own.port->news);
        } else {
            late = left_s <= 0 || sg_sem_acquire_timeout(own.port->news, left_s);
        }
        ssk_sg_in_kernel(collect, &own);
    }
    if (own.envelope.bytes > own.capacity) {
        return SSK_FAIL(error, SSK_INVALID, "the datagram has %zu bytes, but there is room for %zu",
                        own.envelope.bytes, own.capacity);
    }
    *datagram = own.envelope;
    return SSK_OK;
}
