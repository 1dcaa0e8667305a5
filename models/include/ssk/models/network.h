/* The description of a network. It owns nothing: all arrays are the caller's, and must outlive what
 * is made from it. */
#ifndef SSK_MODELS_NETWORK_H
#define SSK_MODELS_NETWORK_H

#include <ssk/models/mobility.h>
#include <ssk/models/propagation.h>
#include <ssk/models/radio.h>
#include <ssk/models/traffic.h>

SSK_BEGIN_DECLS

#define SSK_MAX_NODES 1000000
#define SSK_MAX_FLOWS 2000000
#define SSK_MAX_RADIOS 1024
#define SSK_MAX_DURATION_S 1e9

/* As a flow's end: every other node, in one hop. */
#define SSK_EVERYONE (SIZE_MAX - 1)
#define SSK_NO_NODE SIZE_MAX

/* As the setting of a Doppler shift, beside SSK_NO_DOPPLER: it follows the nodes' speeds; */
#define SSK_DOPPLER_FROM_SPEED (-2.0)
/* it does so in Rayleigh and Rician fading, and any other is drawn anew for every block. */
#define SSK_DOPPLER_AUTO (-3.0)

/* In metres per second: 3 km/h, a walk. */
#define SSK_DEFAULT_AMBIENT_SPEED (3 * (1 / 3.6))

typedef struct ssk_node {
    const char *name; /* Unique. It keys the node's random draws. */
    ssk_point position;
    size_t radio;                 /* Its place in the network's list. */
    const ssk_mobility *mobility; /* NULL: it stands still. */
    double orientation_deg;       /* Of its array's broadside, from the x axis. */
    /* NULL, or a random pattern from which each replication draws the position anew. */
    const ssk_placement *drawn_from;
} ssk_node;

typedef struct ssk_flow {
    size_t from;
    size_t to;
    ssk_traffic traffic;
    const size_t *via; /* If not NULL, the relays of an explicit route. */
    size_t via_count;
} ssk_flow;

typedef enum ssk_routing {
    SSK_ROUTING_DIRECT,
    /* The fewest expected transmissions (ETX), from the links' error rates without interference.
     * The routes are known everywhere at no cost. */
    SSK_ROUTING_SHORTEST_PATH,
} ssk_routing;

/* In the enum's order, ending with NULL. */
extern const char *const ssk_routing_names[];

/* What a scenario's `warmup: auto` is read as. A network cannot have it. */
#define SSK_AUTO_WARMUP (-1)

/* The settings of ssk_network; <ssk/core/settings.h> says how to read a row. */
/* clang-format off */
#define SSK_RUN_TIME_SETTINGS(ROW) \
    ROW(int64_t, duration_ns, "duration", NULL, "Simulated time of a run", \
        RANGE(SECOND, 1e-9, SSK_MAX_DURATION_S), .required = true) \
    ROW(int64_t, warmup_ns, "warmup", "auto", \
        "The first part of the duration, not counted; auto runs before it, if queues need that", \
        RANGE(SECOND, 0, SSK_MAX_DURATION_S), .words = {{"auto", SSK_AUTO_WARMUP}})

#define SSK_DOPPLER_SETTINGS(ROW) \
    ROW(double, doppler_hz, "doppler", "auto", \
        "Largest shift; speed follows the nodes, and none draws a new channel each block; auto " \
        "is speed for rayleigh and rician, and else none", \
        RANGE(HERTZ, 0, 5e7), .needs = SSK_NEEDS_DRAWN_CHANNELS, \
        .words = {{"none", SSK_NO_DOPPLER}, {"speed", SSK_DOPPLER_FROM_SPEED}, \
                  {"auto", SSK_DOPPLER_AUTO}}) \
    ROW(double, ambient_speed, "ambient_speed", "3km/h", \
        "Of the surroundings: under speed, a link's faster end counts as at least this fast", \
        RANGE(SPEED, 0, 1e5), .only = ONLY(SSK_FADING_RAYLEIGH) | ONLY(SSK_FADING_RICIAN), \
        .needs = SSK_NEEDS_SPEEDS | SSK_NEEDS_DRAWN_CHANNELS)

#define SSK_CHANNEL_SETTINGS(ROW) \
    ROW(double, floor_snr_db, "interference_floor", "-20dB", \
        "Signals below this mean SNR, lock_snr and sense_snr count as noise, by their mean sum", \
        RANGE(DB, -300, 300), .words = {{"none", -INFINITY}}, .attribute = "FloorSnr")

#define SSK_ROUTING_SETTINGS(ROW) \
    ROW(ssk_routing, routing, "routing", "direct", \
        "Shortest-path has the fewest expected transmissions", .choices = ssk_routing_names, \
        .needs = SSK_NEEDS_ROUTING) \
    ROW(int64_t, route_update_ns, "route_update", "1s", \
        "How often shortest paths follow moving nodes", RANGE(SECOND, 1e-3, SSK_MAX_DURATION_S), \
        .needs = SSK_NEEDS_MOVING_ROUTES, .phrase = "routes that are renewed every")
/* clang-format on */

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): members stand in groups. */
typedef struct ssk_network {
    SSK_RUN_TIME_SETTINGS(SSK_MEMBER)

    const ssk_radio_config *radios; /* All with the same frequency and symbol rate. */
    size_t radio_count;
    const ssk_node *nodes;
    size_t node_count;
    const ssk_flow *flows;
    size_t flow_count;
    /* Any node may send to any other, up to mac.max_payload_bytes, beside what the flows say. */
    bool open;

    ssk_path_loss path_loss;
    ssk_fading fading;
    SSK_DOPPLER_SETTINGS(SSK_MEMBER)
    SSK_CHANNEL_SETTINGS(SSK_MEMBER)

    ssk_mac_config mac; /* The plan works out the payload, the delay and the TDMA round. */
    SSK_ROUTING_SETTINGS(SSK_MEMBER)
} ssk_network;

/* No radios, nodes or flows, and the default channel and MAC. */
ssk_network ssk_network_defaults(void);

SSK_END_DECLS
#endif
