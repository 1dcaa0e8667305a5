/* What a radio hears of the frames for others. It is looked up in the transmission log when the
 * radio asks, so that a frame costs nothing at the radios that do not. */
#include "medium/medium_state.h"

#include "plan/link_budget.h"

#define PICKED_AT_ONCE 64

/* Walks back through the cell's entries, and gathers in `missed`, newest first, the signals that
 * the radio must learn of. Those are all that last beyond `since_ns`. To know its lock, it also
 * needs the chain of overlapping frames before them, so `since_ns` moves back along that chain. */
static ssk_status gather_missed(ssk_radio_port *port, int64_t since_ns, size_t *count,
                                ssk_error *error)
{
    ssk_medium *medium = port->medium;
    const ssk_plan *plan = medium->plan;
    const size_t node = ssk_port_node(port);
    const ssk_point here = ssk_plan_position(plan, node, medium->now_ns);
    const int64_t asked_ns = since_ns;
    const ssk_radio_class *radio = ssk_plan_class_of(plan, node);
    const uint64_t known = SSK_MAX(port->caught_up_to, medium->log.forgotten);
    int64_t limit_ns = since_ns - SSK_LOOK_BACK_FRAMES * medium->longest_signal_ns;
    const ssk_cell_entry *entries = NULL;
    for (size_t i = ssk_transmission_log_near(&medium->log, here, &entries); i-- > 0;) {
        const ssk_cell_entry *entry = &entries[i];
        if (entry->number <= known ||
            entry->sent_ns + medium->longest_signal_ns <= SSK_MAX(since_ns, limit_ns)) {
            break;
        }
        if (entry->sender == node) {
            /* Its own frame ended any lock, and none began while it lasted. */
            if (entry->sent_ns <= asked_ns) {
                limit_ns = SSK_MAX(limit_ns, SSK_MIN(entry->end_ns, asked_ns));
            }
            continue;
        }
        /* What is over by then can only matter by having held the lock. */
        const bool over = entry->end_ns + plan->longest.hop_ns <= asked_ns;
        const double range_m = (over ? plan->lock_range_m : plan->reach_m) + medium->slack_m;
        if (entry->end_ns + plan->longest.hop_ns <= limit_ns ||
            ssk_squared_distance(entry->source, here) > range_m * range_m) {
            continue;
        }
        /* The radio has its own frames already. One that starts no earlier lengthens no chain. */
        if (entry->addressee == node && entry->sent_ns >= since_ns) {
            continue;
        }
        const ssk_frame *frame = ssk_transmission_log_find(&medium->log, entry->number);
        SSK_TRY(SSK_RESERVE(medium->missed, medium->missed_capacity, *count + 1, error));
        ssk_arrival *arrival = &medium->missed[*count];
        if (!ssk_plan_arrival_from(plan, entry->sender, entry->source, node, frame, arrival)) {
            continue;
        }
        const bool meant_for_it = entry->addressee == node || frame->to == SSK_BROADCAST;
        const double lock_lin = meant_for_it ? radio->lock_lin : radio->lock_on_others_lin;
        /* Delays can reorder frames, so those that nearly touch count as chained. */
        if (arrival->snr_lin >= lock_lin && entry->end_ns + plan->longest.hop_ns > since_ns) {
            since_ns = SSK_MIN(since_ns, entry->sent_ns);
        }
        *count += !ssk_is_addressee(plan, node, arrival);
    }
    return SSK_OK;
}

ssk_status ssk_port_catch_up(ssk_radio_port *port, int64_t since_ns, ssk_error *error)
{
    ssk_medium *medium = port->medium;
    size_t count = 0;
    SSK_TRY(gather_missed(port, since_ns, &count, error));
    port->caught_up_to = ssk_transmission_log_newest(&medium->log);
    while (count > 0) {
        SSK_TRY(ssk_radio_hear(port->radio, medium->now_ns, &medium->missed[--count], error));
    }
    return SSK_OK;
}

/* A transmission as a node senses it, with the start and the power of ssk_plan_arrival_from. But
 * the power is infinite where it is sure to make the medium busy, and 0 where it does not count. */
static ssk_sensed_signal sensed_at(const ssk_medium *medium, size_t node, ssk_point target,
                                   const ssk_cell_entry *entry)
{
    const ssk_plan *plan = medium->plan;
    const double squared_distance = ssk_squared_distance(entry->source, target);
    const int64_t delay_ns = ssk_delay_ns(squared_distance);
    ssk_sensed_signal signal = {entry->sent_ns + delay_ns, entry->end_ns + delay_ns, INFINITY};
    if (squared_distance >= medium->sure_sense_range_m * medium->sure_sense_range_m) {
        const double snr_lin = ssk_plan_snr_at_power(plan, entry->power_mw, entry->sender, node,
                                                     entry->source, target);
        const bool counts = snr_lin >= ssk_plan_class_of(plan, node)->floor_lin &&
                            squared_distance <= plan->reach_m * plan->reach_m;
        signal.snr_lin = counts ? snr_lin : 0;
    }
    return signal;
}

ssk_status ssk_port_sense(void *context, int64_t since_ns, ssk_sensed_signals *sensed,
                          ssk_error *error)
{
    const ssk_radio_port *port = context;
    const ssk_medium *medium = port->medium;
    const ssk_plan *plan = medium->plan;
    const size_t node = ssk_port_node(port);
    const ssk_point here = ssk_plan_position(plan, node, medium->now_ns);
    const bool moves = plan->nodes[node].course.count > 0;
    const ssk_cell_entry *entries = NULL;
    const size_t count = ssk_transmission_log_near(&medium->log, here, &entries);
    size_t first = count;
    while (first > 0 && entries[first - 1].sent_ns > since_ns - medium->longest_signal_ns) {
        first--;
    }
    const double range_m = plan->reach_m + medium->slack_m;
    while (first < count) {
        /* Which entries are near and recent cannot be foreseen, so they are picked without a
         * branch. */
        const ssk_cell_entry *picked[PICKED_AT_ONCE];
        size_t picked_count = 0;
        for (; first < count && picked_count < PICKED_AT_ONCE; first++) {
            const ssk_cell_entry *entry = picked[picked_count] = &entries[first];
            const bool matters = (entry->end_ns + plan->longest.hop_ns > since_ns) &
                                 (entry->sender != node) & (entry->addressee != node) &
                                 (ssk_squared_distance(entry->source, here) <= range_m * range_m);
            picked_count = matters ? picked_count + 1 : picked_count;
        }
        ssk_sensed_signal signals[PICKED_AT_ONCE];
        for (size_t i = 0; i < picked_count; i++) {
            const ssk_point target =
                moves ? ssk_plan_position(plan, node, picked[i]->sent_ns) : here;
            signals[i] = sensed_at(medium, node, target, picked[i]);
        }
        for (size_t i = 0; i < picked_count; i++) {
            if (signals[i].snr_lin > 0 && signals[i].end_ns > since_ns) {
                SSK_TRY(ssk_cca_add(sensed, signals[i], error));
            }
        }
    }
    return SSK_OK;
}
