/* What the ambient speed adds to the distances that a link's ends have travelled. It adds only
 * while both are slower than that, so the sum belongs to the pair, and to neither node alone. */
#ifndef SSK_PLAN_AMBIENT_H
#define SSK_PLAN_AMBIENT_H

#include <ssk/models/course.h>
#include <ssk/models/doppler.h>

/* A time in which a node keeps one speed below the ambient one. */
typedef struct ssk_slow_spell {
    double from_s;
    double until_s;
    double speed;
} ssk_slow_spell;

/* How far the sum over two nodes' spells has come. */
typedef struct ssk_pair_sum {
    uint64_t pair; /* Plus 1. */
    size_t next_of_sender;
    size_t next_of_receiver;
    double time_s; /* The sum is whole up to here. */
    ssk_ends added_m;
} ssk_pair_sum;

/* One node's, in order of time. */
typedef struct ssk_spell_list {
    ssk_slow_spell *spells;
    size_t count;
    size_t capacity;
} ssk_spell_list;

/* Zeroed but for its speed, it has no nodes. */
typedef struct ssk_ambient {
    double speed;
    ssk_spell_list *nodes;
    size_t node_count;
    size_t node_capacity;
    ssk_pair_sum *recent; /* Spares long traces their sum from time 0. No result depends on it. */
} ssk_ambient;

/* As an end: any node that always stands still. */
#define SSK_AT_REST UINT32_MAX

/* Nodes are numbered from 0. One that stands still has no waypoints, and is asked for as
 * SSK_AT_REST. */
ssk_status ssk_ambient_add_node(ssk_ambient *ambient, const ssk_course *course, ssk_error *error);
/* The node's course is new from this waypoint on. Nobody has asked about a later time yet. */
ssk_status ssk_ambient_follow(ssk_ambient *ambient, size_t node, const ssk_course *course,
                              size_t waypoint, ssk_error *error);
void ssk_ambient_free(ssk_ambient *ambient);

/* The integral, from time 0, of what ssk_fading_speeds adds to each end's speed. */
ssk_ends ssk_ambient_added_m(const ssk_ambient *ambient, size_t sender, size_t receiver,
                             double time_s);

#endif
