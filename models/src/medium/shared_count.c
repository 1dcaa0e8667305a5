/* Where every node senses every frame, all count the same idle slots. So the medium counts them
 * once, and each radio waits for its own number on that count, at no cost until it is nearly there.
 *
 * A gap between frames is longer at some nodes than at others, by up to the longest delay. As a
 * rule it ends a turnaround into a slot, so that this changes no count. Where it might, all radios
 * get their counts back, and sense that gap for themselves. So each sends just when it would have
 * if it had counted alone. */
#include "mac/contention.h"
#include "medium/medium_state.h"

/* A gap at a node differs by less than this from the time between the two frames' senders. */
static int64_t spread_ns(const ssk_mac_config *mac)
{
    return mac->max_delay_ns + 1;
}

bool ssk_shared_count_applies(const ssk_medium *medium)
{
    const ssk_network *network = &medium->plan->network;
    const ssk_mac_config *mac = &network->mac;
    const double diameter_m = ssk_ns_to_seconds(mac->max_delay_ns) * SSK_LIGHT_M_PER_S;
    const int64_t into_slot_ns = mac->turnaround_ns % mac->slot_ns;
    return ssk_mac_properties_of(mac).senses && !network->open &&
           diameter_m < medium->sure_sense_range_m && into_slot_ns >= spread_ns(mac) &&
           into_slot_ns + 2 * spread_ns(mac) < mac->slot_ns;
}

/* The earliest that the first radio in line can be done. */
static int64_t first_end_ns(const ssk_medium *medium)
{
    const ssk_shared_count *count = &medium->count;
    if (count->waiting.count == 0) {
        return SSK_NEVER_NS;
    }
    return count->busy_until_ns + ssk_backoff_ns(&medium->plan->network.mac,
                                                 count->waiting.heap->time_ns - count->idle_slots);
}

static void set_alarm(ssk_medium *medium)
{
    const int64_t alarm_ns = first_end_ns(medium);
    if (alarm_ns != medium->count.alarm_ns) {
        medium->count.alarm_ns = alarm_ns;
        ssk_medium_set_timer(medium, medium->count.keeper);
    }
}

/* Gives the first radio in line its count back. It senses no later than `latest_ns`. */
static void release_first(ssk_medium *medium, int64_t latest_ns)
{
    ssk_shared_count *count = &medium->count;
    const int64_t end_ns = first_end_ns(medium);
    ssk_event first;
    ssk_event_queue_pop(&count->waiting, &first);
    const ssk_radio_port *port = &medium->ports[first.subject];
    if (first.detail == port->deferrals) {
        ssk_radio_resume_backoff(port->radio, count->busy_until_ns,
                                 first.time_ns - count->idle_slots, SSK_MIN(end_ns, latest_ns));
    }
}

ssk_status ssk_port_defer(void *context, int64_t slots, bool is_frozen, int64_t *due_ns,
                          ssk_error *error)
{
    ssk_radio_port *port = context;
    ssk_medium *medium = port->medium;
    ssk_shared_count *count = &medium->count;
    if (!is_frozen) {
        /* By then the first in line has sent, and this radio can join the line. */
        const int64_t taken_ns = count->alarm_ns + ssk_backoff_ns(&medium->plan->network.mac, 0);
        *due_ns = SSK_MIN(*due_ns, taken_ns);
        return SSK_OK;
    }
    const ssk_event place = {.time_ns = count->idle_slots + slots,
                             .subject = (uint32_t)ssk_port_node(port),
                             .detail = ++port->deferrals};
    SSK_TRY(ssk_event_queue_push(&count->waiting, place, error));
    count->keeper = count->keeper == SSK_NO_NODE ? place.subject : count->keeper;
    *due_ns = SSK_NEVER_NS;
    set_alarm(medium);
    return SSK_OK;
}

void ssk_shared_count_note_frame(ssk_medium *medium, const ssk_frame *frame)
{
    ssk_shared_count *count = &medium->count;
    const ssk_mac_config *mac = &medium->plan->network.mac;
    const int64_t counting_ns = frame->sent_ns - count->busy_until_ns - ssk_backoff_ns(mac, 0);
    const int64_t least_ns = counting_ns - spread_ns(mac);
    const int64_t most_ns = counting_ns + spread_ns(mac);
    if (count->waiting.count > 0 && most_ns >= 0) {
        const bool is_sure = least_ns >= 0 && least_ns / mac->slot_ns == most_ns / mac->slot_ns;
        while (!is_sure && count->waiting.count > 0) {
            release_first(medium, frame->sent_ns + spread_ns(mac));
        }
        count->idle_slots += most_ns / mac->slot_ns;
    }
    count->busy_until_ns = SSK_MAX(count->busy_until_ns, frame->sent_ns + frame->airtime_ns);
    set_alarm(medium);
}

void ssk_shared_count_wake(ssk_medium *medium)
{
    while (first_end_ns(medium) <= medium->now_ns) {
        release_first(medium, SSK_NEVER_NS);
    }
    set_alarm(medium);
}
