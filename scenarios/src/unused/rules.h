/* When does a key have no effect? The table of keys says so where its section's model decides it,
 * in `only`. These rules add the cases that depend on other keys, or on the flows.
 * tests/scenarios/key_effects.c holds both to what the simulator does. */
#ifndef SSK_UNUSED_RULES_H
#define SSK_UNUSED_RULES_H

#include "unused/usage.h"

/* What a key applies to. */
typedef struct ssk_key_scope {
    const ssk_usage *usage;
    const ssk_radio_config *radio; /* For a radio key: one node's radio, */
    unsigned roles;                /* and what that node does. */
    const ssk_node *nodes;         /* For a key of an entry of `nodes`: its members. */
    size_t node_count;
    const ssk_traffic *traffic; /* For a key of an entry of `flows`. */
} ssk_key_scope;

typedef struct ssk_unused_rule {
    const char *key; /* Dotted, without the index of a list's entry. NULL ends a table. */
    /* Why the key has no effect, to follow "not used, as"; or NULL if it has one. May be NULL. */
    const char *(*reason)(const ssk_key_scope *scope);
    unsigned role; /* For a radio key: it has no effect at a node without this role. */
} ssk_unused_rule;

/* The keys of `radio`, by their plain names; and all others. */
extern const ssk_unused_rule ssk_radio_rules[];
extern const ssk_unused_rule ssk_network_rules[];

/* Whether two signals can be on the air at one receiver. */
bool ssk_signals_can_overlap(const ssk_usage *usage);

#endif
