/* The shortest paths of a plan's flows. Each is found when a packet first needs it, and holds until
 * the routes are next updated. */
#ifndef SSK_PLAN_ROUTER_H
#define SSK_PLAN_ROUTER_H

#include "plan/state.h"

typedef struct ssk_router ssk_router;

static inline bool ssk_plan_is_routed(const ssk_plan *plan, const ssk_flow *flow)
{
    return plan->network.routing == SSK_ROUTING_SHORTEST_PATH && !flow->via &&
           flow->to != SSK_EVERYONE;
}

/* Destroy it even if this fails. */
ssk_status ssk_router_create(ssk_plan *plan, ssk_router **router, ssk_error *error);
void ssk_router_destroy(ssk_router *router);

/* As ssk_plan_next_hop, for a flow that is routed. */
ssk_status ssk_router_next_hop(ssk_router *router, size_t flow, size_t node, int64_t now_ns,
                               size_t *next, ssk_error *error);

#endif
