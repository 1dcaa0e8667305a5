/* What the files of this folder work out for each other, and for the medium. */
#ifndef SSK_PLAN_INTERNAL_H
#define SSK_PLAN_INTERNAL_H

#include "plan/state.h"

#include <ssk/models/radio_queries.h>

/* check.c */
ssk_status ssk_plan_check_network(ssk_plan *plan, ssk_error *error);
ssk_status ssk_plan_check_node(const ssk_network *network, const ssk_node *node, ssk_error *error);
/* Whether every link can receive such a frame. */
ssk_status ssk_plan_check_frame(ssk_plan *plan, const ssk_format *format, size_t bytes,
                                ssk_error *error);
/* Whether every radio can receive what it may be sent. */
ssk_status ssk_plan_check_links(ssk_plan *plan, ssk_error *error);

/* presence.c */
ssk_status ssk_plan_find_presence(ssk_plan *plan, ssk_error *error);
/* The time whose positions the routes of `now_ns` are found from. */
int64_t ssk_plan_last_route_update_ns(const ssk_plan *plan, int64_t now_ns);

/* link_budget.c. Prepares the path loss, for all that follows. */
ssk_status ssk_plan_find_gains(ssk_plan *plan, ssk_error *error);
/* With the two nodes at these points. */
double ssk_plan_mean_snr(const ssk_plan *plan, size_t from, size_t to, ssk_point source,
                         ssk_point target);

/* All zeros where it does not matter. */
ssk_line_of_sight ssk_plan_line_of_sight(const ssk_plan *plan, size_t from, size_t to,
                                         int64_t time_ns);
/* ssk_plan_arrival, where the sender's position is known. */
bool ssk_plan_arrival_from(const ssk_plan *plan, size_t from, ssk_point source, size_t to,
                           const ssk_frame *frame, ssk_arrival *arrival);

/* doppler.c. The first two are for when the nodes' courses are known. */
ssk_status ssk_plan_check_doppler(const ssk_plan *plan, ssk_error *error);
ssk_status ssk_plan_find_doppler(ssk_plan *plan, ssk_error *error);
/* Holds every pair of active nodes to SSK_MAX_DOPPLER. */
ssk_status ssk_plan_check_speeds(ssk_plan *plan, ssk_error *error);
/* The same for a node that is to move at this speed. */
ssk_status ssk_plan_check_new_speed(const ssk_plan *plan, size_t node, double speed,
                                    ssk_error *error);
/* After a node's course has been laid out anew from this waypoint on, and top_speed raised. */
ssk_status ssk_plan_follow_course(ssk_plan *plan, size_t node, size_t waypoint, ssk_error *error);
/* For an arrival that has its start. */
void ssk_plan_set_doppler(const ssk_plan *plan, size_t from, size_t to, ssk_arrival *arrival);
/* Over a span of time, or at an instant. */
double ssk_plan_mean_speed(const ssk_plan *plan, size_t node, int64_t start_ns, int64_t end_ns);
ssk_ends ssk_plan_speeds(const ssk_plan *plan, size_t from, size_t to, int64_t time_ns);
/* As ssk_arrival_clarke_shift_hz, for a link whose ends have these speeds. */
double ssk_plan_clarke_shift_hz(const ssk_plan *plan, ssk_ends speeds);

/* background.c. Once the ranges and the MAC are complete. */
ssk_status ssk_plan_begin_background(ssk_plan *plan, ssk_error *error);
void ssk_background_destroy(struct ssk_background *background);

/* range.c. The ranges are those of the active nodes, or of all while none is marked. */
void ssk_plan_find_ranges(ssk_plan *plan);
/* Within this distance, any node's signal alone makes the medium busy at any other. It may be 0. */
double ssk_plan_sure_sense_range_m(const ssk_plan *plan);
/* Puts in plan->index.found the nodes that might lock on to this one, or it on to them. */
ssk_status ssk_plan_neighbours(ssk_plan *plan, size_t node, int64_t time_ns, size_t *count,
                               ssk_error *error);

/* routes.c. Marks the nodes and radio classes on the flows' routes as active. */
ssk_status ssk_plan_find_routes(ssk_plan *plan, ssk_error *error);

/* timing.c */
ssk_status ssk_plan_find_timing(ssk_plan *plan, ssk_error *error);

/* steering.c. As ssk_medium_move. The node's course before `keep_from_ns` may be forgotten. */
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
