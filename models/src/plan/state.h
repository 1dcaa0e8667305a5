/* What a plan holds, and the questions about it that need no work. */
#ifndef SSK_PLAN_STATE_H
#define SSK_PLAN_STATE_H

#include "link_cache.h"
#include "plan/ambient.h"
#include "spatial.h"

#include <ssk/core/parallel.h>
#include <ssk/core/units.h>
#include <ssk/models/adaptation.h>
#include <ssk/models/path_gain.h>
#include <ssk/models/plan_queries.h>

/* What the plan has worked out for one node. */
typedef struct ssk_node_state {
    ssk_point position; /* If it has no course. */
    ssk_course course;
    double power_mw;
    const ssk_radio_config *changed_radio; /* NULL while its class's holds. */
    uint64_t address;
    size_t radio; /* Its class. */
    size_t tdma_slot;
    ssk_presence presence;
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
    /* Of classes with equal formats, timing.c leaves each of these only on one. */
    bool acknowledges;
    bool awaits_acks;
    size_t largest_bytes;      /* Of the payloads that it sends, or 0. */
    int64_t *mode_timeouts_ns; /* NULL where the MAC's holds for all. */
} ssk_radio_class;

typedef struct ssk_flow_state {
    size_t largest_bytes; /* Of its payloads. */
    uint64_t ordinal;     /* How many flows with the same ends come before it. */
} ssk_flow_state;

/* A node appears or leaves. */
typedef struct ssk_roll_call {
    int64_t time_ns;
    int64_t absent; /* How many nodes are absent afterwards. */
} ssk_roll_call;

/* The part of a pair's gain that no place changes: its shadowing, and its row of a loss table. */
typedef struct ssk_pair_gain {
    uint64_t pair; /* Plus 1. */
    double gain_lin;
} ssk_pair_gain;

/* Whom long work reports to, and what. */
typedef struct ssk_watcher {
    ssk_progress progress;
    ssk_pacer pacer;
    double done;
    bool follows_search; /* `done` is the share of the route search, and not of the duration. */
} ssk_watcher;

/* Zeroed, nothing has been steered. */
typedef struct ssk_steering {
    bool has_box;
    ssk_box box;           /* Around all places that nodes have had, or are to have. */
    double least_power_mw; /* Of the changed radios. */
    double most_power_mw;
    /* The changed radios' configs, one for each set of formats. */
    const ssk_radio_config **configs;
    size_t config_count;
    size_t config_capacity;
} ssk_steering;

struct ssk_plan {
    ssk_network network; /* With its MAC complete. */
    ssk_seed seed;
    ssk_node_state *nodes;
    ssk_radio_class *radio_classes; /* One for each of the network's radios. */
    ssk_flow_state *flows;
    ssk_map addresses; /* To the node, plus 1. */
    ssk_path_gain path_gain;
    double fixed_snr_lin;
    ssk_pair_gain *recent_gains; /* NULL where all are 1. No result depends on what it holds. */
    size_t recent_gain_count;    /* A power of two. */
    ssk_map loss_rows;           /* From a pair to its row of the loss table, plus 1. */
    ssk_absence *absences;       /* Of all nodes. */
    ssk_roll_call *roll_calls;   /* For their starts and ends, in order of time. */
    size_t roll_call_count;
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
    struct ssk_router *router; /* NULL unless a flow takes the shortest path. */
    ssk_link_cache *links;     /* The caller's, or else the next member. */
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

static inline ssk_point ssk_plan_position(const ssk_plan *plan, size_t node, int64_t time_ns)
{
    const ssk_node_state *state = &plan->nodes[node];
    return state->course.count ? ssk_plan_fix(plan, node, time_ns).point : state->position;
}

/* A node's places are its waypoints, or else its one position. */
static inline size_t ssk_place_count(const ssk_node_state *node)
{
    return SSK_MAX(node->course.count, 1);
}

static inline ssk_point ssk_place_at(const ssk_node_state *node, size_t place)
{
    return node->course.count ? node->course.waypoints[place].point : node->position;
}

/* Around all places of the active nodes, or of all nodes. */
ssk_box ssk_plan_box(const ssk_plan *plan, bool active_only);

static inline int64_t ssk_delay_ns(double squared_distance)
{
    return (int64_t)(sqrt(squared_distance) * (1e9 / SSK_LIGHT_M_PER_S) + 0.5);
}

static inline int64_t ssk_longest_delay_ns(double distance_m)
{
    return (int64_t)ceil(distance_m * (1e9 / SSK_LIGHT_M_PER_S));
}

/* The node's config as it is now. */
const ssk_radio_config *ssk_plan_config_of(const ssk_plan *plan, size_t node);
/* The least power that any radio has had. */
double ssk_plan_least_power_mw(const ssk_plan *plan);
/* That of one of the node's frames, which it may have sent before its radio was changed. */
double ssk_plan_frame_power_mw(const ssk_plan *plan, size_t node, const ssk_frame *frame);

#endif
