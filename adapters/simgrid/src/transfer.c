#include "transfer.h"

#include "platform.h"
#include "route.h"
#include "state.h"

#include <ssk/core/array.h>

#include <simgrid/host.h>

#include <math.h>

/* A tag holds the index of a transfer's record, and above it an epoch. The epoch tells the frames
 * of an ended leg, which a MAC may still hold, from those of the present one. */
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
    ssk_sg_transfer *next; /* Among the waiting or the unused. */
};

static void add_to_waiting(ssk_sg_transfers *transfers, ssk_sg_transfer *transfer)
{
    transfer->next = NULL;
    if (transfers->waiting) {
        transfers->last_waiting->next = transfer;
    } else {
        transfers->waiting = transfer;
    }
    transfers->last_waiting = transfer;
}

/* Frames that were sent before this no longer count for the transfer. */
static void start_new_epoch(ssk_sg_transfer *transfer)
{
    transfer->tag = (transfer->tag + ONE_EPOCH) & ~SSK_SG_DATAGRAM_TAG;
}

static void enter_leg(ssk_sg_transfer *transfer, size_t leg)
{
    start_new_epoch(transfer);
    transfer->leg = leg;
    transfer->unsent = transfer->bytes;
    transfer->resends = 0;
}

static ssk_sg_transfer *allocate_record(ssk_sg_transfers *transfers)
{
    ssk_sg_transfer *transfer = transfers->unused;
    if (transfer) {
        transfers->unused = transfer->next;
        return transfer;
    }
    ssk_error error;
    ssk_sg_require(ssk_array_grow(&transfers->records, &transfers->capacity, transfers->count + 1,
                                  sizeof(ssk_sg_transfer *), &error),
                   &error);
    transfer = transfers->records[transfers->count] = ssk_sg_allocate(sizeof *transfer);
    transfer->tag = transfers->count++;
    return transfer;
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
    ssk_sg_transfer *transfer = allocate_record(&plugin->transfers);
    ssk_sg_require(
        SSK_RESERVE(transfer->legs, transfer->leg_capacity, path->link_count + 1, &error), &error);
    ssk_sg_require(
        ssk_sg_route_cut(&plugin->setup, path, transfer->legs, &transfer->leg_count, &error),
        &error);
    transfer->parked = parked;
    transfer->bytes = (uint64_t)fmin(fmax(ceil(bytes), 1), 0x1p63);
    transfer->failed = false;
    enter_leg(transfer, 0);
    add_to_waiting(&plugin->transfers, transfer);
}

static size_t frame_bytes(const ssk_sg_plugin *plugin, const ssk_sg_transfer *transfer)
{
    return (size_t)SSK_MIN(transfer->unsent, plugin->setup.config.network.mac.max_payload_bytes);
}

static void send_frame(ssk_sg_plugin *plugin, const ssk_sg_transfer *transfer)
{
    const ssk_sg_leg *leg = &transfer->legs[transfer->leg];
    const ssk_packet packet = {
        .to = ssk_plan_address(plugin->plan, ssk_sg_node(&plugin->setup, leg->to)),
        .bytes = frame_bytes(plugin, transfer),
        .tag = transfer->tag,
        .reserved = true};
    ssk_sg_send(plugin, ssk_sg_node(&plugin->setup, leg->from), &packet);
}

static bool ends_are_on(const ssk_sg_leg *leg)
{
    return sg_host_is_on(leg->from) && sg_host_is_on(leg->to);
}

static bool is_ready(const ssk_sg_transfer *transfer)
{
    const ssk_sg_state state = ssk_sg_parked_state(transfer->parked);
    if (transfer->failed || state == SSK_SG_ABANDONED) {
        return true;
    }
    if (transfer->wire) {
        return ssk_sg_wire_outcome(transfer->wire) != SSK_SG_PENDING ||
               !ends_are_on(&transfer->legs[transfer->leg]);
    }
    return state == SSK_SG_RUNNING;
}

static void end_wire(ssk_sg_transfer *transfer)
{
    transfer->failed = ssk_sg_wire_outcome(transfer->wire) != SSK_SG_DONE;
    ssk_sg_wire_end(transfer->wire);
    transfer->wire = NULL;
    enter_leg(transfer, transfer->leg + 1);
}

static void start_wire(ssk_sg_transfers *transfers, ssk_sg_transfer *transfer)
{
    const ssk_sg_leg *leg = &transfer->legs[transfer->leg];
    transfer->failed = !ends_are_on(leg);
    if (!transfer->failed) {
        transfers->starting_wire = true;
        transfer->wire = ssk_sg_wire_start(leg->from, leg->to, transfer->bytes);
        transfers->starting_wire = false;
    }
}

/* Ends a wired leg, ends the whole transfer, or starts its next leg or frame. */
static void advance_transfer(ssk_sg_plugin *plugin, ssk_sg_transfer *transfer)
{
    ssk_sg_transfers *transfers = &plugin->transfers;
    if (transfer->wire) {
        end_wire(transfer);
        add_to_waiting(transfers, transfer);
    } else if (transfer->failed || transfer->leg == transfer->leg_count ||
               ssk_sg_parked_state(transfer->parked) == SSK_SG_ABANDONED) {
        ssk_sg_parked_end(transfer->parked, !transfer->failed);
        transfer->next = transfers->unused;
        transfers->unused = transfer;
    } else if (transfer->legs[transfer->leg].wired) {
        start_wire(transfers, transfer);
        add_to_waiting(transfers, transfer);
    } else {
        send_frame(plugin, transfer);
    }
}

bool ssk_sg_transfers_ready(const ssk_sg_plugin *plugin)
{
    const ssk_sg_transfer *transfer = plugin->transfers.waiting;
    while (transfer && !is_ready(transfer)) {
        transfer = transfer->next;
    }
    return transfer != NULL;
}

void ssk_sg_transfers_advance(ssk_sg_plugin *plugin)
{
    ssk_sg_transfer *next = plugin->transfers.waiting;
    plugin->transfers.waiting = NULL;
    for (ssk_sg_transfer *transfer = next; transfer; transfer = next) {
        next = transfer->next;
        if (is_ready(transfer)) {
            advance_transfer(plugin, transfer);
        } else {
            add_to_waiting(&plugin->transfers, transfer);
        }
    }
}

/* NULL for a frame of an earlier epoch. */
static ssk_sg_transfer *find_by_tag(const ssk_sg_plugin *plugin, uint64_t tag)
{
    ssk_sg_transfer *transfer = plugin->transfers.records[tag % ONE_EPOCH];
    return transfer->tag == tag ? transfer : NULL;
}

/* Every earlier frame has been acknowledged, so the last one completes the message. */
void ssk_sg_transfer_deliver(ssk_sg_plugin *plugin, uint64_t tag)
{
    ssk_sg_transfer *transfer = find_by_tag(plugin, tag);
    if (transfer && transfer->unsent == frame_bytes(plugin, transfer)) {
        enter_leg(transfer, transfer->leg + 1);
        add_to_waiting(&plugin->transfers, transfer);
    }
}

void ssk_sg_transfer_depart(ssk_sg_plugin *plugin, uint64_t tag, ssk_departure departure)
{
    ssk_sg_transfer *transfer = find_by_tag(plugin, tag);
    if (!transfer) {
        return;
    }
    if (departure == SSK_DEPARTURE_ACKNOWLEDGED) {
        transfer->unsent -= frame_bytes(plugin, transfer);
        transfer->resends = 0;
    } else if (departure == SSK_DEPARTURE_GAVE_UP &&
               transfer->resends < plugin->setup.config.resends) {
        transfer->resends++;
    } else {
        transfer->failed = true;
    }
    if (!transfer->failed && ssk_sg_parked_state(transfer->parked) == SSK_SG_RUNNING) {
        send_frame(plugin, transfer);
        return;
    }
    /* A frame of a sender that was switched off may yet arrive. */
    start_new_epoch(transfer);
    add_to_waiting(&plugin->transfers, transfer);
}
