/* The recent transmissions of a network. Each is also listed in every square cell that it reaches,
 * so that a radio finds those near it without looking at the others. */
#ifndef SSK_TRANSMISSION_LOG_H
#define SSK_TRANSMISSION_LOG_H

#include "fifo.h"
#include "spatial.h"

#include <ssk/models/frame.h>

/* What a cell lists of a transmission: enough to sense it without looking it up. */
typedef struct ssk_cell_entry {
    uint64_t number; /* Counts transmissions, from 1. */
    int64_t sent_ns;
    int64_t end_ns;
    ssk_point source;
    double power_mw;
    uint32_t sender; /* Nodes. A broadcast's addressee is none of them. */
    uint32_t addressee;
} ssk_cell_entry;

typedef struct ssk_transmission {
    ssk_cell_entry entry;
    ssk_frame frame;
} ssk_transmission;

/* Zeroed but for the cell size and `keep_ns`, it is empty. */
typedef struct ssk_transmission_log {
    int64_t keep_ns; /* How long after its start a transmission is kept. */
    ssk_cell_grid cells;
    ssk_fifo *cell_entries; /* For each cell, in order of time. */
    size_t cell_capacity;
    ssk_fifo frames;
    uint64_t forgotten; /* The number of the last one that was dropped. */
} ssk_transmission_log;

/* The log sets the entry's number and times. */
ssk_status ssk_transmission_log_add(ssk_transmission_log *log, ssk_cell_entry entry,
                                    const ssk_frame *frame, ssk_error *error);
/* Lists the kept transmissions anew, in cells of this size. */
ssk_status ssk_transmission_log_resize_cells(ssk_transmission_log *log, double size_m,
                                             ssk_error *error);
void ssk_transmission_log_free(ssk_transmission_log *log);

/* The entries that may concern a point, oldest first. Returns their count. Some may be of forgotten
 * transmissions. */
size_t ssk_transmission_log_near(const ssk_transmission_log *log, ssk_point point,
                                 const ssk_cell_entry **entries);

/* For a number above `forgotten`. */
static inline const ssk_frame *ssk_transmission_log_find(const ssk_transmission_log *log,
                                                         uint64_t number)
{
    const ssk_transmission *kept =
        ssk_fifo_at(&log->frames, number - log->forgotten - 1, sizeof *kept);
    return &kept->frame;
}

static inline uint64_t ssk_transmission_log_newest(const ssk_transmission_log *log)
{
    return log->forgotten + log->frames.count;
}

#endif
