/* Mailbox messages on their way. A message is stored whole at the end of each leg. On a radio leg
 * it has one frame in the MAC at a time, so messages from one host take turns. */
#ifndef SSK_SIMGRID_TRANSFER_H
#define SSK_SIMGRID_TRANSFER_H

#include "kernel.h"

#include <ssk/models/frame.h>

struct ssk_sg_plugin;
typedef struct ssk_sg_transfer ssk_sg_transfer;

/* Zeroed, there are none. */
typedef struct ssk_sg_transfers {
    ssk_sg_transfer **records; /* A transfer's record stays here when it ends, to be used again. */
    size_t count;
    size_t capacity;
    ssk_sg_transfer *unused;
    ssk_sg_transfer *waiting; /* Those without a frame in a MAC, in the order that they came. */
    ssk_sg_transfer *last_waiting;
    bool starting_wire; /* The communication that SimGrid is making is a leg of ours. */
} ssk_sg_transfers;

void ssk_sg_transfer_begin(struct ssk_sg_plugin *plugin, ssk_sg_parked *parked,
                           const ssk_sg_path *path, double bytes);

/* Whether any transfer can go on or end now, without waiting for a radio or a wire. */
bool ssk_sg_transfers_ready(const struct ssk_sg_plugin *plugin);
/* Takes each such transfer one step further. */
void ssk_sg_transfers_advance(struct ssk_sg_plugin *plugin);

/* The radios' reports. */
void ssk_sg_transfer_deliver(struct ssk_sg_plugin *plugin, uint64_t tag);
void ssk_sg_transfer_depart(struct ssk_sg_plugin *plugin, uint64_t tag, ssk_departure departure);

#endif
