/* One runnable scenario: a point of a study, with every default filled in. */
#ifndef SSK_SCENARIOS_SCENARIO_H
#define SSK_SCENARIOS_SCENARIO_H

#include <ssk/models/network.h>

SSK_BEGIN_DECLS

typedef enum ssk_ns3_transport {
    SSK_NS3_RAW, /* Packets go straight to the radios, as on the other engines. */
    SSK_NS3_UDP,
    SSK_NS3_TCP,
} ssk_ns3_transport;

typedef enum ssk_ns3_routing {
    SSK_NS3_STATIC, /* The scenario's own routes. */
    SSK_NS3_AODV,
    SSK_NS3_OLSR,
} ssk_ns3_routing;

/* The section `ns3:`. Zeroed, it asks for nothing. */
typedef struct ssk_ns3_settings {
    ssk_ns3_transport transport;
    ssk_ns3_routing routing;
    bool flow_monitor;
    bool pcap;
} ssk_ns3_settings;

typedef struct ssk_scenario {
    const char *name;
    uint64_t seed;
    size_t replications;
    double precision;        /* If not 0, replicate until the goodput is known to this share, */
    size_t max_replications; /* but no more often than this. */
    bool trace_frames;
    ssk_network network;
    ssk_ns3_settings ns3;
    const void *source; /* Private: what a study made it from. NULL in one made by hand. */
    /* `warmup: auto`. The network then has none, and a campaign works out what its queues need. */
    bool auto_warmup;
} ssk_scenario;

SSK_END_DECLS
#endif
