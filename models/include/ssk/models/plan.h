/* What follows from a network and a seed before anything is sent: where nodes are, how strongly
 * they hear each other, their routes and their MAC timing. Every engine runs from the same plan. A
 * plan is for one thread at a time. */
#ifndef SSK_MODELS_PLAN_H
#define SSK_MODELS_PLAN_H

#include <ssk/core/run.h>
#include <ssk/models/network.h>

SSK_BEGIN_DECLS

typedef struct ssk_plan ssk_plan;

/* For a caller who watches the plan's work, and may stop it. Any member may be zeroed. */
typedef struct ssk_plan_options {
    /* Gets the share of the route search that is done. Without it, `run` gets 0 meanwhile. */
    ssk_progress setup;
    /* Gets the share of the duration that has passed, during long work such as a route update. */
    ssk_progress run;
    struct ssk_link_cache *links; /* Only for an ssk_builtin_series. */
} ssk_plan_options;

/* Refuses whatever would fail later. The description is copied, but not its arrays. The options may
 * be NULL. */
ssk_status ssk_plan_create(const ssk_network *network, ssk_seed seed,
                           const ssk_plan_options *options, ssk_plan **plan, ssk_error *error);
/* Takes NULL too. */
void ssk_plan_destroy(ssk_plan *plan);

/* The plan's copy of the description, with every automatic setting worked out. */
const ssk_network *ssk_plan_network(const ssk_plan *plan);

/* A node's radio address: SSK_BROADCAST for SSK_EVERYONE, and 0 for a node that does not exist. */
uint64_t ssk_plan_address(const ssk_plan *plan, size_t node);
/* An address's node: SSK_EVERYONE for SSK_BROADCAST, and SSK_NO_NODE for an unknown address. */
size_t ssk_plan_node(const ssk_plan *plan, uint64_t address);

/* For ssk_radio_host's choose_mode: the ideal mode from a node to a radio address. */
ssk_status ssk_plan_ideal_mode(ssk_plan *plan, size_t from, uint64_t to, size_t bytes,
                               int64_t now_ns, size_t *mode, ssk_error *error);

SSK_END_DECLS
#endif
