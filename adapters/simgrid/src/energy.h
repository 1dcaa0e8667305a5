/* The energy that the radios draw, by a scenario's model, and its way into SimGrid's plugins. Each
 * joule goes to one of them: to the link plugin where that follows the air links, and else to the
 * host plugin. */
#ifndef SSK_SIMGRID_ENERGY_H
#define SSK_SIMGRID_ENERGY_H

#include "accounts.h"

#include <ssk/models/energy_meter.h>

struct ssk_sg_plugin;

typedef struct ssk_sg_station_energy {
    ssk_energy_meter meter;
    int64_t on_ns; /* How long the radio had been on by `counted_until_ns`. */
    int64_t counted_until_ns;
    bool is_host_on;
    bool must_listen;
    const ssk_format *format; /* Of its last frame, */
    size_t rf_chains;         /* and what that needs. */
    ssk_sg_energy_account account;
    double reported_j; /* What the account holds of it. */
    bool keeps_account;
} ssk_sg_station_energy;

typedef struct ssk_sg_energy {
    ssk_sg_station_energy *stations;
    ssk_sg_energy_account *air_links;
    bool has_accounts;
    size_t broadcaster; /* 0 for none, the only one's node plus 1, or SSK_EVERYONE. */
    int64_t reported_ns;
} ssk_sg_energy;

/* Free it even if this fails. */
ssk_status ssk_sg_energy_init(struct ssk_sg_plugin *plugin, ssk_error *error);
/* Once the simulation has started, and before its clock moves. */
ssk_status ssk_sg_energy_open_accounts(struct ssk_sg_plugin *plugin, ssk_error *error);
void ssk_sg_energy_free(ssk_sg_energy *energy);

/* These happen now. */
void ssk_sg_energy_switch(struct ssk_sg_plugin *plugin, size_t node, bool on);
void ssk_sg_energy_enqueue(struct ssk_sg_plugin *plugin, size_t node, const ssk_packet *packet);
void ssk_sg_energy_dequeue(struct ssk_sg_plugin *plugin, size_t node);
void ssk_sg_energy_transmit(struct ssk_sg_plugin *plugin, size_t node, const ssk_frame *frame,
                            double radiated_j);
/* A station belongs to the first air link that it uses. */
void ssk_sg_energy_use_air_link(struct ssk_sg_plugin *plugin, size_t node, size_t air_link);

double ssk_sg_consumed_j(const struct ssk_sg_plugin *plugin, size_t node);

/* Brings SimGrid's plugins up to now. This takes a time for each station. */
void ssk_sg_energy_report(struct ssk_sg_plugin *plugin);

#endif
