/* The way that each flow's packets take, and which nodes are therefore active. */
#include "plan/internal.h"
#include "plan/router.h"

/* Flows may take too few steps for paced reports to show progress, so they make up to so many. */
#define FLOW_REPORTS 64

ssk_status ssk_plan_next_hop(ssk_plan *plan, size_t flow, size_t node, size_t hops, int64_t now_ns,
                             size_t *next, ssk_error *error)
{
    const ssk_flow *route = &plan->network.flows[flow];
    if (ssk_plan_is_routed(plan, route)) {
        return ssk_router_next_hop(plan->router, flow, node, now_ns, next, error);
    }
    *next = hops < route->via_count ? route->via[hops] : route->to;
    return SSK_OK;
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

static ssk_status report_flows_done(ssk_plan *plan, size_t done, ssk_error *error)
{
    const size_t count = plan->network.flow_count;
    if (plan->router && plan->watcher.follows_search && done % (count / FLOW_REPORTS + 1) == 0) {
        plan->watcher.done = (double)done / (double)count;
        return ssk_progress_report(&plan->watcher.progress, plan->watcher.done, error);
    }
    return ssk_plan_poll(plan, error);
}

ssk_status ssk_plan_find_routes(ssk_plan *plan, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    for (size_t i = 0; i < network->flow_count && !plan->router; i++) {
        if (ssk_plan_is_routed(plan, &network->flows[i])) {
            SSK_TRY(ssk_router_create(plan, &plan->router, error));
        }
    }
    /* Where routes change, any node may become a relay. */
    const bool all_send = network->open || (plan->moves && plan->router);
    size_t broadcaster = SSK_NO_NODE; /* SSK_EVERYONE if there are several. */
    for (size_t i = 0; i < network->flow_count && !all_send; i++) {
        SSK_TRY(report_flows_done(plan, i, error));
        SSK_TRY(activate_route(plan, i, error));
        if (network->flows[i].to == SSK_EVERYONE && broadcaster != network->flows[i].from) {
            broadcaster = broadcaster == SSK_NO_NODE ? network->flows[i].from : SSK_EVERYONE;
        }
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
