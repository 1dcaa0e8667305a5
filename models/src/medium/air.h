/* The recent transmissions, listed in every cell that they reach. */
#ifndef SSK_AIR_H
#define SSK_AIR_H

#include "fifo.h"
#include "spatial.h"

#include <ssk/models/frame.h>

typedef struct ssk_transmission {
    size_t node;
    ssk_frame frame;
} ssk_transmission;

/* Enough of a transmission to pass it over without looking it up. */
typedef struct ssk_notice {
    uint64_t number; /* Counts transmissions, from 1. */
    int64_t sent_ns;
    int64_t end_ns;
    ssk_point source;
} ssk_notice;

/* Zeroed but for the cell size and the memory, it is empty. */
typedef struct ssk_air {
    int64_t memory_ns; /* How long after its start a transmission is kept. */
    ssk_cells cells;
    ssk_fifo *notices; /* For each cell, in order of time. */
    size_t notice_capacity;
    ssk_fifo transmissions;
    uint64_t forgotten;
} ssk_air;

ssk_status ssk_air_add(ssk_air *air, size_t node, ssk_point source, const ssk_frame *frame,
                       ssk_error *error);
void ssk_air_free(ssk_air *air);

/* The notices that may concern a point, oldest first. Returns their count. Some may be of
 * forgotten transmissions. */
size_t ssk_air_notices(const ssk_air *air, ssk_point point, const ssk_notice **notices);

/* For a number above `forgotten`. */
static inline const ssk_transmission *ssk_air_find(const ssk_air *air, uint64_t number)
{
    return ssk_fifo_at(&air->transmissions, number - air->forgotten - 1, sizeof(ssk_transmission));
}

static inline uint64_t ssk_air_newest(const ssk_air *air)
{
    return air->forgotten + air->transmissions.count;
}

#endif
