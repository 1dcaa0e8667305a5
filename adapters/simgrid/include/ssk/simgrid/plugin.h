/* Radios for the hosts of a SimGrid platform. A communication whose route holds an air link is cut
 * into frames and sent by the radios; any other is left to SimGrid.
 *
 * Like SimGrid's own clock, the plugin exists once in a process, and lasts until its end. */
#ifndef SSK_SIMGRID_PLUGIN_H
#define SSK_SIMGRID_PLUGIN_H

#include <ssk/models/network.h>

#include <simgrid/forward.h>

SSK_BEGIN_DECLS

/* A host with a radio, as the property ssk/position makes one. */
typedef struct ssk_simgrid_station {
    sg_host_t host;
    ssk_point position;
    const ssk_radio_config *radio; /* NULL: the common one. */
    const ssk_mobility *mobility;  /* NULL: it stands still. */
    double orientation_deg;        /* As in ssk_node. */
} ssk_simgrid_station;

/* A link that stands for the air, as the properties ssk/air and ssk/gateway make one. */
typedef struct ssk_simgrid_air {
    sg_link_t link;    /* Of a split-duplex link, list NAME_UP and NAME_DOWN. */
    sg_host_t gateway; /* A host with a radio, or NULL. Every message on the link passes it. */
} ssk_simgrid_air;

/* The platform's properties are applied on top of these settings. Start from ssk_simgrid_defaults,
 * after which a seed or `resends` of 0 is just that. One that starts from zeros gets the default
 * for each of the seed, `radio`, `network` and `resends` that is left at zero; `radio`, and
 * `network` but for its duration, must then be set whole or not at all. */
typedef struct ssk_simgrid_config {
    ssk_seed seed;
    ssk_radio_config radio;
    /* Only its channel and MAC count, and where stations move its duration, which the simulation
     * must not outlast. A loss table numbers the stations as they are listed below. */
    ssk_network network;
    /* How often a message's frame goes back to a MAC that gave up on it, before the message fails.
     * Attempts that other signals spoilt do not count. */
    size_t resends;
    const ssk_simgrid_station *stations;
    size_t station_count;
    const ssk_simgrid_air *air;
    size_t air_count;
    bool began_as_defaults; /* Set by ssk_simgrid_defaults, to tell the two kinds of zero apart. */
} ssk_simgrid_config;

/* The defaults of a scenario, with 15 resends and no stations. */
ssk_simgrid_config ssk_simgrid_defaults(void);

/* Call this when the platform is complete, before the simulation runs. The configuration may be
 * NULL. What a station's mobility or the channel points to must last as long as the simulation. */
ssk_status ssk_simgrid_enable(const ssk_simgrid_config *config, ssk_error *error);

/* What one radio has sent so far, for messages and datagrams alike. */
typedef struct ssk_simgrid_counters {
    uint64_t frames;          /* Data frames, retries included. */
    uint64_t frames_received; /* Of those; a broadcast counts once for each receiver. */
    uint64_t acks;
    double airtime_s; /* These three include acknowledgements. */
    double pilot_s;
    double energy_j; /* Radiated. */
    /* All that the radio has drawn until now, by its `power`, as a scenario counts it. */
    double consumed_energy_j;
} ssk_simgrid_counters;

/* Gives the counters of a host's radio. Fails for a host without one. */
ssk_status ssk_simgrid_count(const_sg_host_t host, ssk_simgrid_counters *counters,
                             ssk_error *error);

SSK_END_DECLS
#endif
