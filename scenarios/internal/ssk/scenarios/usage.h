/* What a scenario's network makes use of: who transmits and who receives, whether frames are
 * acknowledged, and so on. It follows from the settings alone, without planning the routes. Where
 * they leave a doubt, a thing counts as used, so that no key is wrongly said to have no effect. */
#ifndef SSK_SCENARIOS_USAGE_H
#define SSK_SCENARIOS_USAGE_H

#include <ssk/core/arena.h>
#include <ssk/phy/setting_table.h>
#include <ssk/scenarios/scenario.h>

SSK_BEGIN_DECLS

/* What a node may do during a run, as bits. */
enum {
    SSK_NODE_SENDS_DATA = 1,
    SSK_NODE_TRANSMITS = 2, /* Data or acknowledgements. */
    SSK_NODE_RECEIVES = 4,
    SSK_NODE_IS_SENT_TO = 8, /* For certain: a flow names it, or is a broadcast. */
};

/* The radio keys that the caller will vary on top of each point, as `compare` and `pilots` do. */
typedef struct ssk_varied_keys {
    bool fidelity;
    bool pilots;
} ssk_varied_keys;

typedef struct ssk_usage {
    const ssk_scenario *scenario;
    const ssk_network *network;
    ssk_varied_keys varied;
    uint8_t *node_roles;

    bool has_random_layout;
    bool ip;             /* ns-3's IP stack may send packets of its own, from any node. */
    bool unicast;        /* Some flow is not a broadcast. */
    bool acknowledged;   /* Some frame asks for an acknowledgement. */
    bool routed;         /* Some flow is left to `routing`: unicast, and without `via`. */
    bool shortest_paths; /* Routes are searched, by ETX at the block fidelity. */
    bool moves;
    bool estimates_channels; /* Some transmitter's pilots are used. */
    bool draws_channels;     /* Some reception is simulated on a drawn H, unlike under abep. */
} ssk_usage;

/* Returns false if memory runs out. */
bool ssk_usage_find(const ssk_scenario *scenario, ssk_varied_keys varied, ssk_arena *arena,
                    ssk_usage *usage);

/* Why a setting with these needs has no effect, to follow "not used, as"; or NULL if it may have
 * one. `traffic` is NULL outside an entry of `flows`. */
const char *ssk_unmet_need(const ssk_usage *usage, const ssk_traffic *traffic, unsigned needs);
/* The same for a setting of the radio, at a node with these roles. */
const char *ssk_unmet_radio_need(const ssk_usage *usage, const ssk_radio_config *radio,
                                 unsigned roles, unsigned needs);

SSK_END_DECLS
#endif
