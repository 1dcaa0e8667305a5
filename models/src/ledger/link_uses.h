/* Counts data frames by their sender, their addressee and their mode. */
#ifndef SSK_LEDGER_LINK_USES_H
#define SSK_LEDGER_LINK_USES_H

#include <ssk/core/map.h>
#include <ssk/models/plan.h>
#include <ssk/models/results.h>

/* Zeroed, it is empty. */
typedef struct ssk_link_uses {
    ssk_link_use *items;
    size_t count;
    size_t capacity;
    ssk_map places; /* Plus 1. */
} ssk_link_uses;

void ssk_link_uses_free(ssk_link_uses *uses);

/* The counters of a node's frame, until the next call. NULL for a frame to no node. */
ssk_status ssk_link_uses_find(ssk_link_uses *uses, const ssk_plan *plan, size_t node,
                              const ssk_frame *frame, ssk_link_use **use, ssk_error *error);

/* Sorts them, and hands them over. */
void ssk_link_uses_move(ssk_link_uses *uses, ssk_results *results);

#endif
