/* What a plan must take up when a host moves a node, or changes its radio, during a run. Ranges,
 * delays and timeouts only grow, so they stay right for the frames that were sent before. */
#ifndef SSK_PLAN_STEERING_H
#define SSK_PLAN_STEERING_H

#include <ssk/models/plan.h>
#include <ssk/models/radio_queries.h>

/* As ssk_medium_move. The node's course before `keep_from_ns` may be forgotten. */
ssk_status ssk_plan_move(ssk_plan *plan, size_t node, int64_t now_ns, int64_t keep_from_ns,
                         ssk_point destination, double speed, ssk_error *error);

/* Whether the other radios and the slots can take a radio with this config. If so, `longest` has
 * the plan's longest times with it. */
ssk_status ssk_plan_check_change(ssk_plan *plan, const ssk_radio_config *config,
                                 ssk_mac_extremes *longest, ssk_error *error);
/* The config must last for as long as the plan is used, and its formats must not change. */
ssk_status ssk_plan_change(ssk_plan *plan, size_t node, const ssk_radio_config *config,
                           const ssk_mac_extremes *longest, ssk_error *error);

#endif
