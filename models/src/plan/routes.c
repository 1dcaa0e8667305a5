/* The way that each flow's packets take, and which nodes are therefore active. */
#include "plan/router.h"

#include <stdlib.h>

ssk_status ssk_plan_next_hop(ssk_plan *plan, size_t flow, size_t node, size_t hops, int64_t now_ns,
                             size_t *next, ssk_error *error)
{
    const ssk_flow *route = &plan->network.flows[flow];
    if (ssk_plan_is_routed(plan, route)) {
        return ssk_plan_shortest_hop(plan, flow, node, now_ns, next, error);
    }
    *next = hops < route->via_count ? route->via[hops] : route->to;
    return SSK_OK;
}

/* A link that loses long frames may carry short ones well, so routes depend on the size of a flow's
 * packets. Each size costs measurements and searches of its own. Flows whose sizes lie within an
 * eighth below a larger flow's therefore share its class, and are routed for its size. */
static void assign_size_classes(ssk_plan *plan)
{
    size_t unassigned_up_to = SSK_MAX_BYTES;
    for (size_t size_class = 0; unassigned_up_to > 0; size_class++) {
        size_t largest = 0;
        for (size_t i = 0; i < plan->network.flow_count; i++) {
            ssk_flow_state *flow = &plan->flows[i];
            if (ssk_plan_is_routed(plan, &plan->network.flows[i]) &&
                flow->largest_bytes <= unassigned_up_to) {
                flow->size_class = size_class;
                largest = SSK_MAX(largest, flow->largest_bytes);
            }
        }
        plan->router->payload_bytes[size_class] = largest;
        unassigned_up_to = largest * 7 / 8;
    }
}

/* `payload_bytes` is 0 for a node that only receives. */
static void activate(ssk_plan *plan, size_t node, size_t payload_bytes)
{
    ssk_radio_class *radio = ssk_plan_class_of(plan, node);
    plan->nodes[node].active = radio->active = true;
    plan->nodes[node].sends |= payload_bytes > 0;
    radio->largest_bytes = SSK_MAX(radio->largest_bytes, payload_bytes);
}

/* Follows the flow's route at time 0. */
static ssk_status activate_route(ssk_plan *plan, size_t index, ssk_error *error)
{
    const ssk_flow *flow = &plan->network.flows[index];
    size_t node = flow->from;
    for (size_t hops = 0; node != flow->to && node != SSK_NO_NODE; hops++) {
        activate(plan, node, plan->flows[index].largest_bytes);
        ssk_radio_class *sender = ssk_plan_class_of(plan, node);
        SSK_TRY(ssk_plan_next_hop(plan, index, node, hops, 0, &node, error));
        if (node < plan->network.node_count) {
            sender->awaits_acks = true;
            ssk_plan_class_of(plan, node)->acknowledges = true;
            plan->nodes[node].must_listen = true;
        }
    }
    if (flow->to != SSK_EVERYONE) {
        activate(plan, flow->to, 0);
        plan->nodes[flow->to].must_listen = true;
    }
    return SSK_OK;
}

ssk_status ssk_plan_find_routes(ssk_plan *plan, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    plan->router = calloc(1, sizeof *plan->router);
    if (!plan->router) {
        return SSK_FAIL_MEMORY(error);
    }
    plan->router->epoch_ns = -1;
    assign_size_classes(plan);
    size_t broadcaster = SSK_NO_NODE; /* SSK_EVERYONE if there are several. */
    bool all_send = network->open;
    for (size_t i = 0; i < network->flow_count; i++) {
        SSK_TRY(ssk_plan_poll(plan, error));
        SSK_TRY(activate_route(plan, i, error));
        if (network->flows[i].to == SSK_EVERYONE && broadcaster != network->flows[i].from) {
            broadcaster = broadcaster == SSK_NO_NODE ? network->flows[i].from : SSK_EVERYONE;
        }
        /* Where routes change, any node may become a relay. */
        all_send |= plan->moves && ssk_plan_is_routed(plan, &network->flows[i]);
    }
    for (size_t node = 0; node < network->node_count && (broadcaster != SSK_NO_NODE || all_send);
         node++) {
        activate(plan, node, all_send ? network->mac.max_payload_bytes : 0);
        ssk_plan_class_of(plan, node)->acknowledges |= all_send;
        ssk_plan_class_of(plan, node)->awaits_acks |= all_send;
        plan->nodes[node].must_listen |= all_send || node != broadcaster;
    }
    return SSK_OK;
}
