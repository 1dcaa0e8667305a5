#include "transfer.h"

#include "platform.h"
#include "route.h"
#include "state.h"

#include <ssk/core/array.h>

#include <simgrid/host.h>

#include <math.h>

/* A tag holds a transfer's place, and above it an epoch. The epoch tells the frames of an ended
 * leg, which a MAC may still hold, from those of the present one. */
#define ONE_EPOCH ((uint64_t)1 << 32)

struct ssk_sg_transfer {
    uint64_t tag;
    ssk_sg_parked *parked;
    ssk_sg_leg *legs;
    size_t leg_count;
    size_t leg_capacity;
    size_t leg;
    uint64_t bytes;
    uint64_t unsent; /* On this leg, and not yet acknowledged. */
    size_t resends;  /* Of the present frame. */
    ssk_sg_wire *wire;
    bool failed;
    ssk_sg_transfer *next; /* Among the watched or the unused. */
};

static void watch(ssk_sg_transfers *all, ssk_sg_transfer *own)
{
    own->next = NULL;
    *(all->watched ? &all->last_watched->next : &all->watched) = own;
    all->last_watched = own;
}

static void disown_frames(ssk_sg_transfer *own)
{
    own->tag = (own->tag + ONE_EPOCH) & ~SSK_SG_DATAGRAM_TAG;
}

static void enter_leg(ssk_sg_transfer *own, size_t leg)
{
    disown_frames(own);
    own->leg = leg;
    own->unsent = own->bytes;
    own->resends = 0;
}

static ssk_sg_transfer *take_record(ssk_sg_transfers *all)
{
    ssk_sg_transfer *own = all->unused;
    if (own) {
        all->unused = own->next;
        return own;
    }
    ssk_error error;
    ssk_sg_require(ssk_array_grow(&all->places, &all->capacity, all->count + 1,
                                  sizeof(ssk_sg_transfer *), &error),
                   &error);
    own = all->places[all->count] = ssk_sg_allocate(sizeof *own);
    own->tag = all->count++;
    return own;
}

void ssk_sg_transfer_begin(ssk_sg_plugin *plugin, ssk_sg_parked *parked, const ssk_sg_path *path,
                           double bytes)
{
    ssk_error error;
    if (plugin->transfers.starting_wire) {
        ssk_error_set(&error, SSK_INVALID,
                      "a message must go by wire from \"%s\" to \"%s\", but their own route has an "
                      "air link",
                      sg_host_get_name(path->from), sg_host_get_name(path->to));
        ssk_sg_die(error.message);
    }
    ssk_sg_transfer *own = take_record(&plugin->transfers);
    ssk_sg_require(SSK_RESERVE(own->legs, own->leg_capacity, path->link_count + 1, &error), &error);
    ssk_sg_require(ssk_sg_route_cut(&plugin->setup, path, own->legs, &own->leg_count, &error),
                   &error);
    own->parked = parked;
    own->bytes = (uint64_t)fmin(fmax(ceil(bytes), 1), 0x1p63);
    own->failed = false;
    enter_leg(own, 0);
    watch(&plugin->transfers, own);
}

static size_t frame_bytes(const ssk_sg_plugin *plugin, const ssk_sg_transfer *own)
{
    return (size_t)SSK_MIN(own->unsent, plugin->setup.config.network.mac.max_payload_bytes);
}

static void send_frame(ssk_sg_plugin *plugin, const ssk_sg_transfer *own)
{
    const ssk_sg_leg *leg = &own->legs[own->leg];
    const ssk_packet packet = {
        .to = ssk_plan_address(plugin->plan, ssk_sg_node(&plugin->setup, leg->to)),
        .bytes = frame_bytes(plugin, own),
        .tag = own->tag,
        .reserved = true};
    ssk_sg_send(plugin, ssk_sg_node(&plugin->setup, leg->from), &packet);
}

static bool ends_are_on(const ssk_sg_leg *leg)
{
    return sg_host_is_on(leg->from) && sg_host_is_on(leg->to);
}

static bool is_ready(const ssk_sg_transfer *own)
{
    const ssk_sg_state state = ssk_sg_parked_state(own->parked);
    if (own->failed || state == SSK_SG_ABANDONED) {
        return true;
    }
    return own->wire ? ssk_sg_wire_outcome(own->wire) != SSK_SG_PENDING ||
                           !ends_are_on(&own->legs[own->leg])
                     : state == SSK_SG_RUNNING;
}

static void end_wire(ssk_sg_transfer *own)
{
    own->failed = ssk_sg_wire_outcome(own->wire) != SSK_SG_DONE;
    ssk_sg_wire_end(own->wire);
    own->wire = NULL;
    enter_leg(own, own->leg + 1);
}

static void start_wire(ssk_sg_transfers *all, ssk_sg_transfer *own)
{
    const ssk_sg_leg *leg = &own->legs[own->leg];
    own->failed = !ends_are_on(leg);
    if (!own->failed) {
        all->starting_wire = true;
        own->wire = ssk_sg_wire_start(leg->from, leg->to, own->bytes);
        all->starting_wire = false;
    }
}

static void go_on(ssk_sg_plugin *plugin, ssk_sg_transfer *own)
{
    ssk_sg_transfers *all = &plugin->transfers;
    if (own->wire) {
        end_wire(own);
        watch(all, own);
    } else if (own->failed || own->leg == own->leg_count ||
               ssk_sg_parked_state(own->parked) == SSK_SG_ABANDONED) {
        ssk_sg_parked_end(own->parked, !own->failed);
        own->next = all->unused;
        all->unused = own;
    } else if (own->legs[own->leg].wired) {
        start_wire(all, own);
        watch(all, own);
    } else {
        send_frame(plugin, own);
    }
}

bool ssk_sg_transfers_ready(const ssk_sg_plugin *plugin)
{
    const ssk_sg_transfer *own = plugin->transfers.watched;
    while (own && !is_ready(own)) {
        own = own->next;
    }
    return own != NULL;
}

void ssk_sg_transfers_advance(ssk_sg_plugin *plugin)
{
    ssk_sg_transfer *next = plugin->transfers.watched;
    plugin->transfers.watched = NULL;
    for (ssk_sg_transfer *own = next; own; own = next) {
        next = own->next;
        if (is_ready(own)) {
            go_on(plugin, own);
        } else {
            watch(&plugin->transfers, own);
        }
    }
}

static ssk_sg_transfer *find(const ssk_sg_plugin *plugin, uint64_t tag)
{
    ssk_sg_transfer *own = plugin->transfers.places[tag % ONE_EPOCH];
    return own->tag == tag ? own : NULL;
}

/* Every earlier frame has been acknowledged, so the last one completes the message. */
void ssk_sg_transfer_deliver(ssk_sg_plugin *plugin, uint64_t tag)
{
    ssk_sg_transfer *own = find(plugin, tag);
    if (own && own->unsent == frame_bytes(plugin, own)) {
        enter_leg(own, own->leg + 1);
        watch(&plugin->transfers, own);
    }
}

void ssk_sg_transfer_depart(ssk_sg_plugin *plugin, uint64_t tag, ssk_departure departure)
{
    ssk_sg_transfer *own = find(plugin, tag);
    if (!own) {
        return;
    }
    if (departure == SSK_DEPARTURE_ACKNOWLEDGED) {
        own->unsent -= frame_bytes(plugin, own);
        own->resends = 0;
    } else {
        own->failed =
            departure != SSK_DEPARTURE_GAVE_UP || own->resends++ == plugin->setup.config.resends;
    }
    if (!own->failed && ssk_sg_parked_state(own->parked) == SSK_SG_RUNNING) {
        send_frame(plugin, own);
        return;
    }
    /* A frame of a sender that was switched off may yet arrive. */
    disown_frames(own);
    watch(&plugin->transfers, own);
}
