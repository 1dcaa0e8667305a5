#include <ssk/models/medium.h>

#include "medium/air.h"
#include "plan/state.h"

#include <ssk/core/units.h>

#include <stdlib.h>

#define LOOK_BACK_FRAMES 64
#define HAND_OVERS_PER_POLL 32

typedef struct station {
    ssk_medium *medium;
    ssk_radio *radio;
    uint64_t told; /* The newest transmission when it last caught up. */
} station;

struct ssk_medium {
    ssk_plan *plan;
    ssk_medium_host host;
    station *stations;
    ssk_air air;
    int64_t now_ns;
    int64_t lasting_ns; /* No signal is heard later than this after it was sent. */
    double slack_m;     /* How far a node can have moved since a transmission that is still kept. */
    ssk_arrival *missed;
    size_t missed_capacity;
    ssk_error failure; /* The first one inside a callback. */
};

static size_t node_of(const station *own)
{
    return (size_t)(own - own->medium->stations);
}

static void note(ssk_medium *medium, ssk_status status, const ssk_error *error)
{
    if (status != SSK_OK && medium->failure.status == SSK_OK) {
        medium->failure = *error;
    }
}

/* Whether a node is handed this arrival as it is sent. */
static bool is_addressee(const ssk_plan *plan, size_t node, const ssk_arrival *arrival)
{
    const ssk_site *site = &plan->sites[node];
    return arrival->frame.to == site->address ||
           (arrival->frame.to == SSK_BROADCAST &&
            arrival->snr_lin >= plan->kinds[site->radio].lock_lin &&
            ssk_plan_is_present(plan, node, arrival->frame.sent_ns));
}

static ssk_status hand_over(ssk_medium *medium, size_t from, size_t to, const ssk_frame *frame,
                            ssk_error *error)
{
    ssk_radio *radio = to < medium->plan->network.node_count ? medium->stations[to].radio : NULL;
    ssk_arrival arrival;
    if (!radio || to == from) {
        return SSK_OK;
    }
    const bool counts = ssk_plan_arrival(medium->plan, from, to, frame, &arrival);
    if (frame->to == SSK_BROADCAST && !(counts && is_addressee(medium->plan, to, &arrival))) {
        return SSK_OK;
    }
    return ssk_radio_hear(radio, medium->now_ns, &arrival, error);
}

static ssk_status radiate(ssk_medium *medium, size_t node, const ssk_frame *frame, ssk_error *error)
{
    ssk_plan *plan = medium->plan;
    SSK_TRY(
        ssk_air_add(&medium->air, node, ssk_plan_point(plan, node, frame->sent_ns), frame, error));
    if (frame->to != SSK_BROADCAST) {
        return hand_over(medium, node, ssk_plan_node(plan, frame->to), frame, error);
    }
    size_t count = 0;
    ssk_plan_note_time(plan, medium->now_ns);
    SSK_TRY(ssk_plan_neighbours(plan, node, frame->sent_ns, &count, error));
    for (size_t i = 0; i < count; i++) {
        SSK_TRY(i % HAND_OVERS_PER_POLL ? SSK_OK : ssk_plan_poll(plan, error));
        SSK_TRY(hand_over(medium, node, plan->index.found[i], frame, error));
    }
    return SSK_OK;
}

/* Walks back through the cell's notices, and gathers in `missed` those that the node must learn of.
 */
static ssk_status gather_missed(station *own, int64_t since_ns, size_t *count, ssk_error *error)
{
    ssk_medium *medium = own->medium;
    const ssk_plan *plan = medium->plan;
    const size_t node = node_of(own);
    const ssk_point here = ssk_plan_point(plan, node, medium->now_ns);
    const int64_t asked_ns = since_ns;
    const double lock_lin = plan->kinds[plan->sites[node].radio].lock_lin;
    const uint64_t known = SSK_MAX(own->told, medium->air.forgotten);
    const int64_t limit_ns = since_ns - LOOK_BACK_FRAMES * medium->lasting_ns;
    const ssk_notice *notices = NULL;
    for (size_t i = ssk_air_notices(&medium->air, here, &notices); i-- > 0;) {
        const ssk_notice *notice = &notices[i];
        if (notice->number <= known ||
            notice->sent_ns + medium->lasting_ns <= SSK_MAX(since_ns, limit_ns)) {
            break;
        }
        /* What is over by then can only matter by having held the lock. */
        const bool over = notice->end_ns + plan->longest.hop_ns <= asked_ns;
        const double range_m = (over ? plan->lock_range_m : plan->reach_m) + medium->slack_m;
        if (ssk_squared_distance(notice->source, here) > range_m * range_m) {
            continue;
        }
        const ssk_transmission *sent = ssk_air_find(&medium->air, notice->number);
        SSK_TRY(SSK_RESERVE(medium->missed, medium->missed_capacity, *count + 1, error));
        ssk_arrival *arrival = &medium->missed[*count];
        if (sent->node == node ||
            !ssk_plan_arrival_from(plan, sent->node, notice->source, node, &sent->frame, arrival)) {
            continue;
        }
        /* Delays can reorder frames, so those that nearly touch count as chained. */
        if (arrival->snr_lin >= lock_lin && notice->end_ns + plan->longest.hop_ns > since_ns) {
            since_ns = SSK_MIN(since_ns, notice->sent_ns);
        }
        *count += !is_addressee(plan, node, arrival);
    }
    return SSK_OK;
}

static void catch_up(void *context, int64_t since_ns)
{
    station *own = context;
    ssk_medium *medium = own->medium;
    ssk_error error;
    size_t count = 0;
    ssk_status status = gather_missed(own, since_ns, &count, &error);
    own->told = ssk_air_newest(&medium->air);
    while (count > 0 && status == SSK_OK) {
        status = ssk_radio_hear(own->radio, medium->now_ns, &medium->missed[--count], &error);
    }
    note(medium, status, &error);
}

static void set_timer(void *context, int64_t time_ns)
{
    const station *own = context;
    own->medium->host.set_timer(own->medium->host.context, node_of(own), time_ns);
}

static void transmit(void *context, const ssk_frame *frame)
{
    const station *own = context;
    const ssk_medium_host *host = &own->medium->host;
    ssk_error error;
    note(own->medium, radiate(own->medium, node_of(own), frame, &error), &error);
    if (host->transmit) {
        host->transmit(host->context, node_of(own), frame);
    }
}

static void judge(void *context, const ssk_frame *frame, ssk_verdict verdict, double sinr_lin)
{
    const station *own = context;
    own->medium->host.judge(own->medium->host.context, node_of(own), frame, verdict, sinr_lin);
}

static void deliver(void *context, const ssk_frame *frame, double sinr_lin)
{
    const station *own = context;
    own->medium->host.deliver(own->medium->host.context, node_of(own), frame, sinr_lin);
}

static void depart(void *context, const ssk_packet *packet, ssk_departure departure)
{
    const station *own = context;
    own->medium->host.depart(own->medium->host.context, node_of(own), packet, departure);
}

static ssk_status poll_watcher(void *context, ssk_error *error)
{
    const station *own = context;
    ssk_plan_note_time(own->medium->plan, own->medium->now_ns);
    return ssk_plan_poll(own->medium->plan, error);
}

static ssk_status set_up(ssk_medium *medium, ssk_error *error)
{
    const ssk_plan *plan = medium->plan;
    const ssk_mac_config *mac = &plan->network.mac;
    medium->lasting_ns =
        SSK_MAX(plan->longest.frame_ns, plan->longest.ack_ns) + plan->longest.hop_ns;
    const int64_t sensing_ns =
        mac->type == SSK_MAC_CSMA
            ? mac->turnaround_ns + ((int64_t)mac->backoff_max + 2) * mac->slot_ns
            : 0;
    medium->air.memory_ns = sensing_ns + (LOOK_BACK_FRAMES + 2) * medium->lasting_ns;
    medium->slack_m = plan->top_speed * ssk_ns_to_seconds(medium->air.memory_ns);
    medium->air.cells.size_m = plan->reach_m + medium->slack_m;
    medium->stations = calloc(plan->network.node_count, sizeof *medium->stations);
    if (!medium->stations) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t node = 0; node < plan->network.node_count; node++) {
        station *own = &medium->stations[node];
        own->medium = medium;
        if (ssk_plan_is_active(plan, node)) {
            ssk_radio_setup setup = ssk_plan_radio(plan, node);
            setup.host = (ssk_radio_host){.context = own,
                                          .set_timer = set_timer,
                                          .transmit = transmit,
                                          .judge = medium->host.judge ? judge : NULL,
                                          .deliver = medium->host.deliver ? deliver : NULL,
                                          .depart = medium->host.depart ? depart : NULL,
                                          .catch_up = catch_up,
                                          .poll = poll_watcher};
            SSK_TRY(ssk_plan_poll(medium->plan, error));
            SSK_TRY(ssk_radio_create(&setup, &own->radio, error));
        }
    }
    return SSK_OK;
}

ssk_status ssk_medium_create(ssk_plan *plan, const ssk_medium_host *host, ssk_medium **medium,
                             ssk_error *error)
{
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
        for (size_t node = 0; medium->stations && node < medium->plan->network.node_count; node++) {
            ssk_radio_destroy(medium->stations[node].radio);
        }
        ssk_air_free(&medium->air);
        free(medium->stations);
        free(medium->missed);
        free(medium);
    }
}

static ssk_status enter(ssk_medium *medium, size_t node, int64_t now_ns, ssk_error *error)
{
    if (node >= medium->plan->network.node_count || !medium->stations[node].radio ||
        now_ns < medium->now_ns) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the medium needs an active node, and a clock that runs forward");
    }
    medium->now_ns = now_ns;
    return SSK_OK;
}

static ssk_status leave(const ssk_medium *medium, ssk_status status, ssk_error *error)
{
    const ssk_error *failure = &medium->failure;
    return failure->status == SSK_OK ? status
                                     : SSK_FAIL(error, failure->status, "%s", failure->message);
}

ssk_status ssk_medium_send(ssk_medium *medium, size_t node, int64_t now_ns,
                           const ssk_packet *packet, ssk_error *error)
{
    SSK_TRY(enter(medium, node, now_ns, error));
    return leave(medium, ssk_radio_send(medium->stations[node].radio, now_ns, packet, error),
                 error);
}

ssk_status ssk_medium_wake(ssk_medium *medium, size_t node, int64_t now_ns, ssk_error *error)
{
    SSK_TRY(enter(medium, node, now_ns, error));
    return leave(medium, ssk_radio_wake(medium->stations[node].radio, now_ns, error), error);
}

ssk_status ssk_medium_switch(ssk_medium *medium, size_t node, int64_t now_ns, bool on,
                             ssk_error *error)
{
    SSK_TRY(enter(medium, node, now_ns, error));
    return leave(medium, ssk_radio_switch(medium->stations[node].radio, now_ns, on, error), error);
}

size_t ssk_medium_queue_length(const ssk_medium *medium, size_t node)
{
    return medium->stations[node].radio ? ssk_radio_queue_length(medium->stations[node].radio) : 0;
}
