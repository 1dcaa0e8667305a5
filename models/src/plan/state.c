#include "plan/state.h"

const ssk_network *ssk_plan_network(const ssk_plan *plan)
{
    return &plan->network;
}

bool ssk_plan_is_active(const ssk_plan *plan, size_t node)
{
    return plan->nodes[node].active;
}

bool ssk_plan_moves(const ssk_plan *plan)
{
    return plan->moves;
}

uint64_t ssk_plan_address(const ssk_plan *plan, size_t node)
{
    if (node == SSK_EVERYONE) {
        return SSK_BROADCAST;
    }
    return node < plan->network.node_count ? plan->nodes[node].address : 0;
}

size_t ssk_plan_node(const ssk_plan *plan, uint64_t address)
{
    return address == SSK_BROADCAST ? SSK_EVERYONE
                                    : (size_t)ssk_map_get(&plan->addresses, address) - 1;
}

ssk_fix ssk_plan_fix(const ssk_plan *plan, size_t node, int64_t time_ns)
{
    const ssk_node_state *state = &plan->nodes[node];
    if (state->course.count == 0) {
        return (ssk_fix){.point = state->position};
    }
    return ssk_course_at(&state->course, ssk_ns_to_seconds(time_ns));
}

double ssk_plan_reach_m(const ssk_plan *plan)
{
    return plan->reach_m;
}

int64_t ssk_plan_longest_delay_ns(const ssk_plan *plan)
{
    return plan->longest.hop_ns;
}

ssk_box ssk_plan_box(const ssk_plan *plan, bool active_only)
{
    ssk_box box = SSK_EMPTY_BOX;
    for (const ssk_node_state *node = plan->nodes; node < plan->nodes + plan->network.node_count;
         node++) {
        for (size_t i = 0; (node->active || !active_only) && i < ssk_place_count(node); i++) {
            ssk_box_enclose(&box, ssk_place_at(node, i));
        }
    }
    return box;
}

const ssk_radio_config *ssk_plan_config_of(const ssk_plan *plan, size_t node)
{
    const ssk_node_state *state = &plan->nodes[node];
    return state->changed_radio ? state->changed_radio : &plan->network.radios[state->radio];
}

double ssk_plan_least_power_mw(const ssk_plan *plan)
{
    double power_mw = plan->steering.most_power_mw > 0 ? plan->steering.least_power_mw : INFINITY;
    for (size_t i = 0; i < plan->network.radio_count; i++) {
        power_mw = fmin(power_mw, plan->radio_classes[i].power_mw);
    }
    return power_mw;
}

double ssk_plan_frame_power_mw(const ssk_plan *plan, size_t node, const ssk_frame *frame)
{
    const ssk_node_state *sender = &plan->nodes[node];
    return sender->changed_radio ? ssk_db_to_lin(frame->tx_power_dbm) : sender->power_mw;
}
