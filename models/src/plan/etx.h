/* What each link costs a route, during one epoch: the time from one update of the routes to the
 * next. */
#ifndef SSK_PLAN_ETX_H
#define SSK_PLAN_ETX_H

#include "plan/internal.h"

/* Size classes lie at least an eighth apart, so this is enough for 1 byte to SSK_MAX_BYTES. */
#define SSK_MAX_SIZE_CLASSES 160

/* A node, as the routes of one epoch see it. */
typedef struct ssk_node_view {
    uint64_t epoch;  /* The last one that asked. */
    ssk_point point; /* At the epoch's start. */
    double speed;    /* Its mean over the epoch, since it may be at rest just as that starts. */
    bool is_present;
} ssk_node_view;

typedef struct ssk_etx_meter {
    ssk_plan *plan;
    uint64_t epoch; /* Counts them, from 1. */
    int64_t from_ns;
    int64_t until_ns;
    ssk_node_view *nodes;
    size_t payload_bytes[SSK_MAX_SIZE_CLASSES]; /* The largest of each size class. */
    /* What a transmission in each mode counts for, worked out when first needed. */
    double *weights;
    size_t weight_count;
    size_t weight_capacity;
    ssk_map weight_places; /* By a radio class and a size class, that of its first mode, plus 1. */
} ssk_etx_meter;

/* It is infinite for a link that delivers nothing, and may be for one whose ETX is above `limit`.
 */
ssk_status ssk_link_etx(ssk_etx_meter *meter, size_t from, size_t to, size_t size_class,
                        double limit, double *etx, ssk_error *error);

#endif
