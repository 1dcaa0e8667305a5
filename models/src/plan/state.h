/* The inside of a plan. */
#ifndef SSK_PLAN_STATE_H
#define SSK_PLAN_STATE_H

#include "spatial.h"

#include <ssk/core/array.h>
#include <ssk/core/event_queue.h>
#include <ssk/models/plan.h>

typedef struct ssk_site {
    ssk_point position;
    ssk_course course;
    uint64_t address;
    size_t radio;
    size_t tdma_slot;
    int64_t present_from_ns;
    int64_t present_until_ns; /* SSK_NEVER_NS if it stays. */
    bool sends;               /* Data, of its own or as a relay. */
    bool active;
} ssk_site;

/* What the nodes with one radio config share. */
typedef struct ssk_kind {
    double power_mw;
    double noise_mw;
    double lock_lin;
    double floor_lin;
    ssk_link *link;
    bool owns_link;
    bool active;
    bool acknowledges;
    size_t largest_bytes; /* Of the payloads that it sends, or 0. */
} ssk_kind;

/* The links' expected transmission counts, measured when first needed. */
typedef struct ssk_etx {
    ssk_map successes; /* By the two radios, the frame's kind and the SNR, plus 1. */
    ssk_link **links;  /* For each radio. */
} ssk_etx;

typedef struct ssk_label {
    uint64_t search; /* The last one that reached this node. */
    int64_t cost;
    size_t next;
    bool settled;
} ssk_label;

/* Dijkstra's search from one destination, which goes on only as far as it is asked to. */
typedef struct ssk_router {
    int64_t epoch_ns; /* The time of the positions, or -1. */
    ssk_map hops;     /* By node and destination, the next hop plus 2. */
    ssk_etx etx;
    ssk_label *labels;
    ssk_event_queue frontier;
    uint64_t search;
    size_t destination;
    /* For reports of progress: the destinations of the flows, and the nodes settled for this one.
     */
    size_t destination_count;
    size_t destinations_done;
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
    ssk_site *sites;
    ssk_kind *kinds;
    uint64_t *flow_keys;
    ssk_map addresses;   /* To the node, plus 1. */
    ssk_map losses;      /* From a pair to its place in the table, plus 1. */
    ssk_time_list joins; /* When nodes appear, of those that are not there from the start. */
    ssk_time_list leaves;
    ssk_watcher watcher;
    bool moves;
    double top_speed;
    double reach_m;
    double lock_range_m;
    ssk_mac_extremes longest;
    ssk_router router;
    /* All nodes, as they stood at one time. It holds until one of them may have left its margin. */
    ssk_index index;
    int64_t indexed_ns;
    int64_t index_expires_ns;
};

static inline uint64_t ssk_pair_key(size_t a, size_t b)
{
    return (uint64_t)a << 32 | (uint32_t)b;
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

ssk_status ssk_plan_find_presence(ssk_plan *plan, ssk_error *error);
/* The time whose positions the routes of `now_ns` are found from. */
int64_t ssk_plan_last_route_update_ns(const ssk_plan *plan, int64_t now_ns);

ssk_point ssk_plan_point(const ssk_plan *plan, size_t node, int64_t time_ns);

/* ssk_plan_arrival, where the sender's place is known. */
bool ssk_plan_arrival_from(const ssk_plan *plan, size_t from, ssk_point source, size_t to,
                           const ssk_frame *frame, ssk_arrival *arrival);

ssk_status ssk_plan_check_network(ssk_plan *plan, ssk_error *error);
/* Whether every radio can receive what it may be sent. */
ssk_status ssk_plan_check_links(ssk_plan *plan, ssk_error *error);

void ssk_plan_find_ranges(ssk_plan *plan);

/* Puts in plan->index.found the nodes that might lock on to this one, or it on to them. */
ssk_status ssk_plan_neighbours(ssk_plan *plan, size_t node, int64_t time_ns, size_t *count,
                               ssk_error *error);

/* Marks the nodes and radios on the flows' routes. */
ssk_status ssk_plan_find_routes(ssk_plan *plan, ssk_error *error);
void ssk_router_free(ssk_router *router, size_t radios);

/* Infinite for a link that delivers nothing. */
ssk_status ssk_plan_etx(ssk_plan *plan, size_t from, size_t to, int64_t time_ns, double *etx,
                        ssk_error *error);

ssk_status ssk_plan_find_timing(ssk_plan *plan, ssk_error *error);

#endif
