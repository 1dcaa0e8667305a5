/* ns-3 with SSK radios, for a C program. No exception and no ns-3 type crosses this header.
 *
 * ns-3 has one simulator in a process, so only one simulation exists at a time, on one thread.
 * A NULL pointer is an error unless it is allowed below.
 * Nodes and flows are numbered from 0 in the order in which they are added. */
#ifndef SSK_NS3_SHIM_H
#define SSK_NS3_SHIM_H

#include <ssk/models/network.h>

SSK_BEGIN_DECLS

typedef struct ssk_ns3_config {
    ssk_seed seed;
    ssk_mac_config mac; /* Under TDMA each radio gets one slot. */
    ssk_fading fading;
    double doppler_hz; /* These three as in ssk_network. */
    double floor_snr_db;
    double ambient_speed;
} ssk_ns3_config;

/* A numeric attribute of an ns-3 object. */
typedef struct ssk_ns3_attribute {
    const char *name;
    double value;
} ssk_ns3_attribute;

/* A flow so far. A broadcast is offered once, and delivered once for each receiver. */
typedef struct ssk_ns3_statistics {
    uint64_t offered;
    uint64_t delivered;
    uint64_t delivered_bytes;
    uint64_t dropped_queue;
    uint64_t gave_up;    /* No acknowledgement came. The packet may still have arrived. */
    uint64_t frames;     /* Data frames sent, retries included. */
    double delay_mean_s; /* NaN until a packet is delivered. */
} ssk_ns3_statistics;

typedef struct ssk_ns3 ssk_ns3;

/* Seed 1, and a scenario's default MAC and fading. */
ssk_ns3_config ssk_ns3_defaults(void);

/* Makes an empty simulation at time 0. Fails while another exists. */
ssk_status ssk_ns3_create(const ssk_ns3_config *config, ssk_ns3 **simulation, ssk_error *error);
/* Takes NULL too. From a callback it destroys nothing, and makes the run fail. */
void ssk_ns3_destroy(ssk_ns3 *simulation);

/* Chooses an ns-3 PropagationLossModel by its TypeId, before the first radio is added. The default
 * is a scenario's: free space up to 1 m, at the radios' frequency, and then the exponent 3. */
ssk_status ssk_ns3_set_loss(ssk_ns3 *simulation, const char *type,
                            const ssk_ns3_attribute *attributes, size_t count, ssk_error *error);

/* Nodes and radios are added before the first run. `node` and `flow` may be NULL. */
ssk_status ssk_ns3_add_node(ssk_ns3 *simulation, ssk_point position, size_t *node,
                            ssk_error *error);
ssk_status ssk_ns3_add_radio(ssk_ns3 *simulation, size_t node, const ssk_radio_config *radio,
                             ssk_error *error);
/* Over one hop, to a node or to SSK_EVERYONE. It must not start in the past. A trace is the
 * caller's, and must outlive the simulation. */
ssk_status ssk_ns3_add_flow(ssk_ns3 *simulation, size_t from, size_t to, const ssk_traffic *traffic,
                            size_t *flow, ssk_error *error);

/* Gives a node's radio this power and format from its next frame on; see ssk_radio_change. */
ssk_status ssk_ns3_change_radio(ssk_ns3 *simulation, size_t node, const ssk_radio_config *radio,
                                ssk_error *error);

/* From now on the node moves from this position at this velocity, in metres per second. */
ssk_status ssk_ns3_move(ssk_ns3 *simulation, size_t node, ssk_point position, ssk_point velocity,
                        ssk_error *error);
/* Gives where the node is now. */
ssk_status ssk_ns3_position(ssk_ns3 *simulation, size_t node, ssk_point *position,
                            ssk_error *error);

/* A callback may call anything here but ssk_ns3_run and ssk_ns3_destroy. */
typedef void (*ssk_ns3_callback)(ssk_ns3 *simulation, void *context);
/* Has the callback called once, at that time, which must not be in the past. */
ssk_status ssk_ns3_schedule(ssk_ns3 *simulation, int64_t time_ns, ssk_ns3_callback callback,
                            void *context, ssk_error *error);

/* Runs until that time, and may be called again. The first run checks the fading against the
 * radios. After a failure while running, every further run fails in the same way. */
ssk_status ssk_ns3_run(ssk_ns3 *simulation, int64_t until_ns, ssk_error *error);
/* From a callback: ends the run after it. */
void ssk_ns3_stop(ssk_ns3 *simulation);
/* The simulated time. */
int64_t ssk_ns3_now_ns(const ssk_ns3 *simulation);

/* Gives a flow's counts, at any time. */
ssk_status ssk_ns3_read_flow(ssk_ns3 *simulation, size_t flow, ssk_ns3_statistics *statistics,
                             ssk_error *error);

SSK_END_DECLS
#endif
