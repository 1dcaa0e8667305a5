/* The state of the enabled plugin, and the services that its parts share. Only code that runs in
 * SimGrid's kernel changes it. Calls run one way:
 *
 *     plugin.c -> steps.c -> steer.c, transfer.c, datagram.c -> state.c, energy.c -> the C
 * library's medium */
#ifndef SSK_SIMGRID_STATE_H
#define SSK_SIMGRID_STATE_H

#include "air_load.h"
#include "clock.h"
#include "datagram_port.h"
#include "energy.h"
#include "setup.h"
#include "transfer.h"

typedef struct ssk_sg_plugin {
    ssk_sg_clock clock; /* First, since it is the context of the medium's callbacks. */
    ssk_sg_setup setup;
    ssk_plan *plan;
    ssk_simgrid_counters *counters; /* Of each node. */
    ssk_sg_port *ports;             /* Of each node. */
    ssk_sg_frame_load *frame_loads; /* Of each node. */
    ssk_sg_air_load *air_loads;     /* Of each air link. */
    ssk_sg_transfers transfers;
    ssk_sg_energy energy;
    bool has_courses;         /* Stations move by the configuration, until its duration. */
    bool actors_may_have_run; /* Since the last step of the clock. */
    bool has_started;         /* The simulation. */
    bool has_woken_actors;    /* In this step of the clock. */
    size_t quiet_steps;       /* Since the energy was last reported. */
} ssk_sg_plugin;

/* NULL until it is set, which happens once in a process. */
ssk_sg_plugin *ssk_sg_enabled_plugin(void);
void ssk_sg_set_enabled_plugin(ssk_sg_plugin *plugin);

/* Fails unless the plugin is enabled and the host has a radio. */
ssk_status ssk_sg_find(const_sg_host_t host, ssk_sg_plugin **plugin, size_t *node,
                       ssk_error *error);

/* Fails if the simulation has gone on for longer than the radios can follow. */
ssk_status ssk_sg_check_time(const ssk_sg_plugin *plugin, ssk_error *error);

/* Gives a packet to a node's radio, now. A failure ends the process. */
void ssk_sg_send(ssk_sg_plugin *plugin, size_t node, const ssk_packet *packet);

/* For failures inside the kernel, which has no caller to return them to: these end the process
 * with a message. The memory is zeroed. */
void ssk_sg_require(ssk_status status, const ssk_error *error);
void *ssk_sg_allocate(size_t bytes);

#endif
