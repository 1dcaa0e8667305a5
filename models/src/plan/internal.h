/* The inside of a plan, which the files of this folder and the medium share. */
#ifndef SSK_PLAN_INTERNAL_H
#define SSK_PLAN_INTERNAL_H

#include "plan/ambient.h"
#include "plan/islands.h"
#include "plan/link_cache.h"
#include "plan/steering.h"
#include "spatial.h"

#include <ssk/core/array.h>
#include <ssk/core/event_queue.h>
#include <ssk/core/units.h>
#include <ssk/models/adaptation.h>
#include <ssk/models/plan.h>

#include <math.h>

/* What the plan has worked out for one node. */
typedef struct ssk_node_state {
    ssk_point position; /* If it has no course. */
    ssk_course course;
    double power_mw;
    const ssk_radio_config *changed_radio; /* NULL while its class's holds. */
    uint64_t address;
    size_t radio; /* Its class. */
    size_t tdma_slot;
    size_t course_capacity; /* 0 until it is steered. */
    int64_t present_from_ns;
    int64_t present_until_ns; /* SSK_NEVER_NS if it stays. */
    ssk_absence *absences;    /* Between those two times. */
    size_t absence_count;
    bool sends; /* Data, of its own or as a relay. */
    bool must_listen;
    bool active;
} ssk_node_state;

/* What the nodes with one radio config share. The thresholds are mean SNRs. */
typedef struct ssk_radio_class {
    double power_mw;
    double noise_mw;
    double lock_lin; /* For the frames that are meant for it. */
    double lock_on_others_lin;
    double floor_lin; /* Weaker signals count only in the background. */
    ssk_link *link;
    bool is_first_on_link; /* Classes that receive alike share one. */
    bool active;
    /* Of classes with equal formats, ssk_plan_find_exchanges leaves each of these only on one. */
    bool acknowledges;
    bool awaits_acks;
    size_t largest_bytes;      /* Of the payloads that it sends, or 0. */
    int64_t *mode_timeouts_ns; /* NULL where the MAC's holds for all. */
} ssk_radio_class;

typedef struct ssk_flow_state {
    size_t largest_bytes; /* Of its payloads. */
    size_t size_class;    /* Its place in the router's `payload_bytes`. */
    uint64_t ordinal;     /* How many flows with the same ends come before it. */
} ssk_flow_state;

/* What a transmission in each mode counts for in ETX, worked out when first needed. */
typedef struct ssk_mode_weights {
    double *values;
    size_t count;
    size_t capacity;
    ssk_map places; /* By a radio class and a size class, the place of its first mode's, plus 1. */
} ssk_mode_weights;

/* Costs are whole multiples of this ETX, so that their sums are exact and ties are ties. */
#define SSK_ROUTE_COST_UNIT 1e-6

static inline int64_t ssk_route_cost(double etx)
{
    return llround(etx / SSK_ROUTE_COST_UNIT);
}

/* What Dijkstra's algorithm knows of one node. */
typedef struct ssk_route_label {
    uint64_t search; /* The last one that reached this node. The rest is of that search. */
    int64_t cost;
    size_t next_hop;
    bool settled; /* The cost is final. */
} ssk_route_label;

/* Size classes lie at least an eighth apart, so this is enough for 1 byte to SSK_MAX_BYTES. */
#define SSK_MAX_SIZE_CLASSES 160

typedef struct ssk_router {
    /* The routes hold from the first time, which is -1 if there are none, until the second. */
    int64_t epoch_ns;
    int64_t epoch_end_ns;
    ssk_map next_hops; /* By node and target, the next hop plus 2. */
    ssk_islands islands;
    ssk_mode_weights mode_weights;
    size_t payload_bytes[SSK_MAX_SIZE_CLASSES]; /* The largest of each size class. */

    /* The search in hand. A target is a destination together with a size class. */
    uint64_t search;
    size_t target;
    ssk_route_label *labels;
    ssk_event_queue frontier;

    /* For reports of progress. */
    double share_by_tree; /* Of the flows: those that a search from their source has routed. */
    size_t target_count;
    size_t targets_done;
    size_t settled_count;
} ssk_router;

typedef struct ssk_time_list {
    int64_t *times_ns; /* In rising order. */
    size_t count;
    size_t capacity;
} ssk_time_list;

/* Whom long work reports to, and what. */
typedef struct ssk_watcher {
    ssk_progress progress;
    ssk_pacer pacer;
    double done;
    bool follows_search; /* `done` is the share of the route search, and not of the duration. */
} ssk_watcher;

struct ssk_plan {
    ssk_network network; /* With its MAC complete. */
    ssk_seed seed;
    ssk_node_state *nodes;
    ssk_radio_class *radio_classes; /* One for each of the network's radios. */
    ssk_flow_state *flows;
    ssk_map addresses; /* To the node, plus 1. */
    ssk_map loss_rows; /* From a pair to its row of the loss table, plus 1. */
    size_t absent_at_first;
    ssk_time_list joins; /* When nodes appear after time 0, or come back. */
    ssk_time_list leaves;
    ssk_watcher watcher;
    bool has_given_timeout; /* The MAC's, as opposed to one that the plan works out. */
    bool has_given_slot;
    bool moves;
    bool line_of_sight_matters;
    double top_speed;
    /* That of all links at all times; or SSK_NO_DOPPLER; or else SSK_DOPPLER_FROM_SPEED. */
    double steady_doppler_hz;
    ssk_ambient ambient;
    struct ssk_background *background; /* NULL where no signal can be under the floor. */
    double reach_m;                    /* No signal counts beyond this distance, */
    double lock_range_m;               /* and no radio locks on beyond this one. */
    ssk_mac_extremes longest;
    ssk_steering steering;
    ssk_router router;
    ssk_link_cache *links; /* The caller's, or else the next member. */
    ssk_link_cache private_links;
    ssk_mode_oracle *oracle; /* NULL until it is needed. */
    /* All nodes, as they stood at one time. It holds until one of them may have left its margin. */
    ssk_spatial_index index;
    int64_t indexed_ns;
    int64_t index_expires_ns;
};

static inline uint64_t ssk_pair_key(size_t a, size_t b)
{
    return (uint64_t)a << 32 | (uint32_t)b;
}

static inline ssk_radio_class *ssk_plan_class_of(const ssk_plan *plan, size_t node)
{
    return &plan->radio_classes[plan->nodes[node].radio];
}

/* For every step of long work. Fails with SSK_INTERRUPTED if the watcher wants to stop. */
static inline ssk_status ssk_plan_poll(ssk_plan *plan, ssk_error *error)
{
    return ssk_progress_poll(&plan->watcher.pacer, &plan->watcher.progress, plan->watcher.done,
                             error);
}

/* Tells the watcher how far the run has come. */
static inline void ssk_plan_note_time(ssk_plan *plan, int64_t now_ns)
{
    if (!plan->watcher.follows_search) {
        plan->watcher.done = SSK_MIN((double)now_ns / (double)plan->network.duration_ns, 1);
    }
}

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

/* link_budget.c */
static inline ssk_point ssk_plan_position(const ssk_plan *plan, size_t node, int64_t time_ns)
{
    const ssk_node_state *state = &plan->nodes[node];
    return state->course.count ? ssk_plan_fix(plan, node, time_ns).point : state->position;
}

static inline int64_t ssk_delay_ns(double squared_distance)
{
    return (int64_t)(sqrt(squared_distance) * (1e9 / SSK_LIGHT_M_PER_S) + 0.5);
}

static inline int64_t ssk_longest_delay_ns(double distance_m)
{
    return (int64_t)ceil(distance_m * (1e9 / SSK_LIGHT_M_PER_S));
}

/* With the two nodes at these points. */
double ssk_plan_mean_snr(const ssk_plan *plan, size_t from, size_t to, ssk_point source,
                         ssk_point target);

/* The same, through a table of all pairs of still nodes that starts as zeros. It may be NULL. */
static inline double ssk_plan_known_snr(const ssk_plan *plan, double *known_snrs, size_t from,
                                        size_t to, ssk_point source, ssk_point target)
{
    if (!known_snrs) {
        return ssk_plan_mean_snr(plan, from, to, source, target);
    }
    double *snr = &known_snrs[to * plan->network.node_count + from];
    if (*snr == 0) {
        *snr = ssk_plan_mean_snr(plan, from, to, source, target);
    }
    return *snr;
}

/* All zeros where it does not matter. */
ssk_line_of_sight ssk_plan_line_of_sight(const ssk_plan *plan, size_t from, size_t to,
                                         int64_t time_ns);
/* ssk_plan_arrival, where the sender's position is known and the frame has its format. */
bool ssk_plan_arrival_from(const ssk_plan *plan, double *known_snrs, size_t from, ssk_point source,
                           size_t to, const ssk_frame *frame, ssk_arrival *arrival);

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
/* As ssk_arrival_clarke_shift_hz, from the mean speeds over a span of time. */
double ssk_plan_clarke_shift_hz(const ssk_plan *plan, size_t from, size_t to, int64_t start_ns,
                                int64_t end_ns);

/* background.c. Once the ranges and the MAC are complete. */
ssk_status ssk_plan_begin_background(ssk_plan *plan, ssk_error *error);
void ssk_background_destroy(struct ssk_background *background);

/* range.c. The ranges are those of the active nodes, or of all while none is marked. */
void ssk_plan_find_ranges(ssk_plan *plan);
/* Within this distance, any node's signal alone makes the medium busy at any other. It may be 0. */
double ssk_plan_sure_sense_range_m(const ssk_plan *plan);
/* No two nodes are ever further apart than this, along x or along y. */
double ssk_plan_extent_m(const ssk_plan *plan);
/* Puts in plan->index.found the nodes that might lock on to this one, or it on to them. */
ssk_status ssk_plan_neighbours(ssk_plan *plan, size_t node, int64_t time_ns, size_t *count,
                               ssk_error *error);

/* etx.c. For the router's epoch. Infinite for a link that delivers nothing. */
ssk_status ssk_plan_etx(ssk_plan *plan, size_t from, size_t to, size_t size_class, double *etx,
                        ssk_error *error);

/* routes.c. Marks the nodes and radio classes on the flows' routes as active. */
ssk_status ssk_plan_find_routes(ssk_plan *plan, ssk_error *error);

/* dijkstra.c */
static inline bool ssk_plan_is_routed(const ssk_plan *plan, const ssk_flow *flow)
{
    return plan->network.routing == SSK_ROUTING_SHORTEST_PATH && !flow->via &&
           flow->to != SSK_EVERYONE;
}
ssk_status ssk_plan_shortest_hop(ssk_plan *plan, size_t flow, size_t node, int64_t now_ns,
                                 size_t *next, ssk_error *error);
void ssk_router_free(ssk_router *router);

/* modes.c. Once the MAC is complete. */
ssk_status ssk_plan_find_mode_timeouts(ssk_plan *plan, ssk_error *error);

/* timing.c */
void ssk_plan_find_exchanges(ssk_plan *plan);
/* The longest acknowledgement that any radio may answer a sender's mode with. */
int64_t ssk_plan_longest_ack_ns(const ssk_plan *plan, const ssk_radio_config *sender, size_t mode);
ssk_status ssk_plan_find_timing(ssk_plan *plan, ssk_error *error);

#endif
