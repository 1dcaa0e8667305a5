/* What the engines and the reviews ask of a network, and of its plan. */
#ifndef SSK_MODELS_PLAN_QUERIES_H
#define SSK_MODELS_PLAN_QUERIES_H

#include <ssk/models/course.h>
#include <ssk/models/plan.h>
#include <ssk/models/radio_queries.h>
#include <ssk/models/source.h>

SSK_BEGIN_DECLS

/* Replaces the automatic Doppler shift, angles and reference loss by what they mean for this
 * network. A plan does that to its own copy. */
void ssk_network_complete(ssk_network *network);

/* Whether any node is placed anew in each replication. */
bool ssk_network_redraws_layout(const ssk_network *network);

static inline bool ssk_network_has_modes(const ssk_network *network)
{
    bool any = false;
    for (size_t i = 0; i < network->radio_count; i++) {
        any = any || network->radios[i].mode_count > 0;
    }
    return any;
}

/* A node that nothing is sent from, through or to needs no simulated radio. It changes no
 * result but the consumed energy. */
bool ssk_plan_is_active(const ssk_plan *plan, size_t node);

/* All of a node's setup but the host. The link is the plan's. */
ssk_radio_setup ssk_plan_radio(const ssk_plan *plan, size_t node);

ssk_fix ssk_plan_fix(const ssk_plan *plan, size_t node, int64_t time_ns);
/* Whether any node moves, appears or leaves during the run. */
bool ssk_plan_moves(const ssk_plan *plan);

/* See ssk_mobility. Radios, sources and routes heed this; SNRs and arrivals go by place alone. */
bool ssk_plan_is_present(const ssk_plan *plan, size_t node, int64_t time_ns);
size_t ssk_plan_present_count(const ssk_plan *plan, int64_t time_ns);
/* For how long the node is present between two times. */
int64_t ssk_plan_present_ns(const ssk_plan *plan, size_t node, int64_t from_ns, int64_t to_ns);

/* The mean SNR, shadowing included. */
double ssk_plan_snr_lin(const ssk_plan *plan, size_t from, size_t to, int64_t time_ns);

/* The link's largest Doppler shift, (v1 + v2) / wavelength where it follows the speeds; or
 * SSK_NO_DOPPLER. */
double ssk_plan_doppler_hz(const ssk_plan *plan, size_t from, size_t to, int64_t time_ns);

/* How a frame, sent at its sent_ns, reaches a node. Returns false if the signal is too weak to
 * count; the arrival is then filled only for the frame's addressee, who must be told all the same.
 */
bool ssk_plan_arrival(const ssk_plan *plan, size_t from, size_t to, const ssk_frame *frame,
                      ssk_arrival *arrival);

/* No signal counts beyond this distance, which may be infinite; nor does any take longer than this.
 */
double ssk_plan_reach_m(const ssk_plan *plan);
int64_t ssk_plan_longest_delay_ns(const ssk_plan *plan);

/* The signals that are too weak to count one by one add to the noise, by their mean sum. That is
 * measured from the frames that are sent, so an engine tells the plan of each as it starts. The
 * medium does this itself. Times must not run backwards from one of these calls to the next. */
ssk_status ssk_plan_note_frame(ssk_plan *plan, size_t node, const ssk_frame *frame,
                               ssk_error *error);
/* For ssk_radio_host's `background`: that sum at a node, over its noise. */
ssk_status ssk_plan_background(ssk_plan *plan, size_t node, int64_t now_ns, const ssk_frame *frame,
                               double known_frames, double *background_lin, ssk_error *error);

/* Where a flow's packet goes from `node`, which it reached in `hops` hops: a node, SSK_EVERYONE, or
 * SSK_NO_NODE without a route. Times must not run backwards. */
ssk_status ssk_plan_next_hop(ssk_plan *plan, size_t flow, size_t node, size_t hops, int64_t now_ns,
                             size_t *next, ssk_error *error);

/* Routes are found again every route_update_ns, and when a node appears or leaves. This is the
 * first such time after now, or SSK_NEVER_NS if nothing moves. */
int64_t ssk_plan_next_route_update_ns(const ssk_plan *plan, int64_t now_ns);

/* The flow's packets, which are the same on every engine. */
ssk_source ssk_plan_source(const ssk_plan *plan, size_t flow);

SSK_END_DECLS
#endif
