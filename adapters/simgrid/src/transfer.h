/* Mailbox messages on their way. Each is cut into the legs of its route, which leg.h carries. */
#ifndef SSK_SIMGRID_TRANSFER_H
#define SSK_SIMGRID_TRANSFER_H

#include "kernel.h"
#include "route.h"

#include <ssk/models/frame.h>

struct ssk_sg_plugin;
typedef struct ssk_sg_transfer ssk_sg_transfer;

/* Zeroed, there are none. */
typedef struct ssk_sg_transfers {
    ssk_sg_transfer **records; /* A transfer's record stays here when it ends, to be used again. */
    size_t count;
    size_t capacity;
    ssk_sg_transfer *unused;
    /* Those that wait for anything but a radio, in the order that they came. */
    ssk_sg_transfer *watched;
    ssk_sg_transfer *last_watched;
    ssk_sg_leg *route; /* Work space. */
    size_t route_capacity;
    bool starting_wire; /* The communication that SimGrid is making is a leg of ours. */
} ssk_sg_transfers;

void ssk_sg_transfer_begin(struct ssk_sg_plugin *plugin, ssk_sg_parked *parked,
                           const ssk_sg_path *path, double bytes);

/* When any transfer can next go on or end, other than by a radio's report. */
int64_t ssk_sg_transfers_due_ns(const struct ssk_sg_plugin *plugin);
/* Takes each transfer as far as it can go now. */
void ssk_sg_transfers_advance(struct ssk_sg_plugin *plugin);

/* A gateway has been switched off. The messages that were partly through it fail. */
void ssk_sg_transfers_lose_at(struct ssk_sg_plugin *plugin, const_sg_host_t gateway);

/* The leg that a frame with this tag serves, or NULL if it is no longer needed. */
const ssk_sg_leg *ssk_sg_transfer_leg(const struct ssk_sg_plugin *plugin, uint64_t tag);

/* The radios' reports. */
void ssk_sg_transfer_judge(struct ssk_sg_plugin *plugin, const ssk_frame *frame,
                           ssk_verdict verdict);
void ssk_sg_transfer_deliver(struct ssk_sg_plugin *plugin, uint64_t tag);
void ssk_sg_transfer_depart(struct ssk_sg_plugin *plugin, uint64_t tag, ssk_departure departure);

#endif
