#include "transfer.h"

#include "leg.h"
#include "platform.h"
#include "state.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <simgrid/host.h>

#include <math.h>

/* A tag holds the index of a transfer's record, and above it the number of a frame, which is never
 * 0. That tells the present frames from earlier ones, which a MAC may still hold. */
#define ONE_FRAME ((uint64_t)1 << 32)

struct ssk_sg_transfer {
    uint64_t next_tag;
    ssk_sg_parked *parked;
    ssk_sg_leg_state *legs;
    size_t leg_count; /* 0 once it has ended. */
    size_t leg_capacity;
    ssk_sg_state state; /* Of the parked communication, when it was last advanced. */
    bool is_watched;
    bool has_news;         /* Something has happened since it was last advanced. */
    ssk_sg_transfer *next; /* Among the watched or the unused. */
};

static void watch(ssk_sg_transfers *transfers, ssk_sg_transfer *transfer)
{
    transfer->is_watched = true;
    transfer->next = NULL;
    if (transfers->watched) {
        transfers->last_watched->next = transfer;
    } else {
        transfers->watched = transfer;
    }
    transfers->last_watched = transfer;
}

static void notify(ssk_sg_transfers *transfers, ssk_sg_transfer *transfer)
{
    transfer->has_news = true;
    if (!transfer->is_watched) {
        watch(transfers, transfer);
    }
}

static uint64_t take_tag(ssk_sg_transfer *transfer)
{
    const uint64_t tag = transfer->next_tag;
    transfer->next_tag += ONE_FRAME;
    if (transfer->next_tag & SSK_SG_DATAGRAM_TAG) {
        transfer->next_tag = tag % ONE_FRAME + ONE_FRAME;
    }
    return tag;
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
    transfer->next_tag = ONE_FRAME + transfers->count++;
    return transfer;
}

static ssk_status lay_out_legs(ssk_sg_plugin *plugin, ssk_sg_transfer *transfer,
                               const ssk_sg_path *path, uint64_t bytes, ssk_error *error)
{
    ssk_sg_transfers *transfers = &plugin->transfers;
    if (transfers->starting_wire) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a message must go by wire from \"%s\" to \"%s\", but their own route has "
                        "an air link",
                        sg_host_get_name(path->from), sg_host_get_name(path->to));
    }
    SSK_TRY(SSK_RESERVE(transfers->route, transfers->route_capacity, path->link_count + 1, error));
    SSK_TRY(ssk_sg_route_cut(&plugin->setup, path, transfers->route, &transfer->leg_count, error));
    SSK_TRY(SSK_RESERVE(transfer->legs, transfer->leg_capacity, transfer->leg_count, error));
    for (size_t i = 0; i < transfer->leg_count; i++) {
        transfer->legs[i] = (ssk_sg_leg_state){.route = transfers->route[i], .bytes = bytes};
    }
    return SSK_OK;
}

void ssk_sg_transfer_begin(ssk_sg_plugin *plugin, ssk_sg_parked *parked, const ssk_sg_path *path,
                           double bytes)
{
    ssk_sg_transfer *transfer = allocate_record(&plugin->transfers);
    const uint64_t whole_bytes = (uint64_t)fmin(fmax(ceil(bytes), 1), 0x1p63);
    ssk_error error;
    ssk_sg_require(lay_out_legs(plugin, transfer, path, whole_bytes, &error), &error);
    transfer->parked = parked;
    notify(&plugin->transfers, transfer);
}

static void end_transfer(ssk_sg_transfers *transfers, ssk_sg_transfer *transfer, bool delivered)
{
    for (size_t i = 0; i < transfer->leg_count; i++) {
        ssk_sg_wired_leg_end(&transfer->legs[i]);
    }
    ssk_sg_parked_end(transfer->parked, delivered);
    transfer->leg_count = 0;
    transfer->is_watched = false;
    transfer->next = transfers->unused;
    transfers->unused = transfer;
}

static bool has_failed(const ssk_sg_transfer *transfer)
{
    bool failed = transfer->state == SSK_SG_ABANDONED;
    for (size_t i = 0; i < transfer->leg_count; i++) {
        failed |= transfer->legs[i].failed;
    }
    return failed;
}

/* Gives each leg what the one before it has passed. Returns whether a wire is busy. */
static bool advance_legs(ssk_sg_plugin *plugin, ssk_sg_transfer *transfer)
{
    const bool is_running = transfer->state == SSK_SG_RUNNING;
    uint64_t arrived = transfer->legs->bytes;
    bool is_busy = false;
    for (size_t i = 0; i < transfer->leg_count; i++) {
        ssk_sg_leg_state *leg = &transfer->legs[i];
        if (leg->route.wired) {
            ssk_sg_wired_leg_advance(plugin, leg, arrived, is_running);
            is_busy |= ssk_sg_wired_leg_is_busy(leg);
        } else {
            const uint64_t awaited = ssk_sg_radio_leg_awaits(plugin, leg);
            if (is_running && awaited > 0 && awaited <= arrived) {
                ssk_sg_radio_leg_send(plugin, leg, take_tag(transfer));
            }
        }
        arrived = leg->passed;
    }
    return is_busy;
}

static void advance_transfer(ssk_sg_plugin *plugin, ssk_sg_transfer *transfer)
{
    const ssk_sg_leg_state *last = &transfer->legs[transfer->leg_count - 1];
    transfer->has_news = false;
    transfer->state = ssk_sg_parked_state(transfer->parked);
    const bool has_busy_wire = !has_failed(transfer) && advance_legs(plugin, transfer);
    const bool is_running = transfer->state == SSK_SG_RUNNING;
    if (has_failed(transfer) || (last->passed == last->bytes && is_running)) {
        end_transfer(&plugin->transfers, transfer, !has_failed(transfer));
        return;
    }
    ssk_sg_parked_set_remaining(transfer->parked, (double)(last->bytes - last->passed));
    transfer->is_watched = false;
    if (has_busy_wire || transfer->has_news || !is_running) {
        watch(&plugin->transfers, transfer);
    }
}

void ssk_sg_transfers_advance(ssk_sg_plugin *plugin)
{
    ssk_sg_transfer *next = plugin->transfers.watched;
    plugin->transfers.watched = NULL;
    for (ssk_sg_transfer *transfer = next; transfer; transfer = next) {
        next = transfer->next;
        advance_transfer(plugin, transfer);
    }
}

static int64_t due_ns_of(const ssk_sg_plugin *plugin, const ssk_sg_transfer *transfer)
{
    const int64_t now_ns = plugin->clock.now_ns;
    if (transfer->has_news || ssk_sg_parked_state(transfer->parked) != transfer->state) {
        return now_ns;
    }
    int64_t due_ns = SSK_NEVER_NS;
    for (size_t i = 0; i < transfer->leg_count; i++) {
        const ssk_sg_leg_state *leg = &transfer->legs[i];
        if (leg->route.wired) {
            const bool is_last = i + 1 == transfer->leg_count;
            const uint64_t awaited = is_last ? 0 : ssk_sg_radio_leg_awaits(plugin, leg + 1);
            const int64_t leg_ns = ssk_sg_wired_leg_due_ns(leg, awaited, now_ns);
            due_ns = SSK_MIN(due_ns, leg_ns);
        }
    }
    return due_ns;
}

int64_t ssk_sg_transfers_due_ns(const ssk_sg_plugin *plugin)
{
    int64_t due_ns = SSK_NEVER_NS;
    for (const ssk_sg_transfer *transfer = plugin->transfers.watched; transfer;
         transfer = transfer->next) {
        const int64_t transfer_ns = due_ns_of(plugin, transfer);
        due_ns = SSK_MIN(due_ns, transfer_ns);
    }
    return due_ns;
}

void ssk_sg_transfers_lose_at(ssk_sg_plugin *plugin, const_sg_host_t gateway)
{
    for (size_t record = 0; record < plugin->transfers.count; record++) {
        ssk_sg_transfer *transfer = plugin->transfers.records[record];
        for (size_t i = 1; i < transfer->leg_count; i++) {
            ssk_sg_leg_state *leg = &transfer->legs[i];
            const ssk_sg_leg_state *before = leg - 1;
            const bool has_begun = before->passed > 0 || before->wired.has_started;
            if (leg->route.from == gateway && has_begun && leg->passed < leg->bytes) {
                leg->failed = true;
                notify(&plugin->transfers, transfer);
            }
        }
    }
}

static ssk_sg_transfer *record_of(const ssk_sg_plugin *plugin, uint64_t tag)
{
    return plugin->transfers.records[tag % ONE_FRAME];
}

/* NULL unless the tag is that of a leg's present frame. */
static ssk_sg_leg_state *find_leg(const ssk_sg_plugin *plugin, uint64_t tag)
{
    const ssk_sg_transfer *transfer = record_of(plugin, tag);
    for (size_t i = 0; i < transfer->leg_count; i++) {
        if (transfer->legs[i].radio.tag == tag) {
            return &transfer->legs[i];
        }
    }
    return NULL;
}

const ssk_sg_leg *ssk_sg_transfer_leg(const ssk_sg_plugin *plugin, uint64_t tag)
{
    const ssk_sg_leg_state *leg = find_leg(plugin, tag);
    return leg ? &leg->route : NULL;
}

void ssk_sg_transfer_judge(ssk_sg_plugin *plugin, const ssk_frame *frame, ssk_verdict verdict)
{
    ssk_sg_leg_state *leg = find_leg(plugin, frame->tag);
    if (leg) {
        ssk_sg_radio_leg_judge(leg, frame, verdict);
    }
}

void ssk_sg_transfer_deliver(ssk_sg_plugin *plugin, uint64_t tag)
{
    ssk_sg_leg_state *leg = find_leg(plugin, tag);
    if (leg) {
        ssk_sg_radio_leg_deliver(plugin, leg);
        notify(&plugin->transfers, record_of(plugin, tag));
    }
}

void ssk_sg_transfer_depart(ssk_sg_plugin *plugin, uint64_t tag, ssk_departure departure)
{
    ssk_sg_leg_state *leg = find_leg(plugin, tag);
    if (leg) {
        ssk_sg_radio_leg_depart(plugin, leg, departure);
        notify(&plugin->transfers, record_of(plugin, tag));
    }
}
