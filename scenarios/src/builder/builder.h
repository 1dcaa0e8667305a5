/* A scenario under construction. */
#ifndef SSK_BUILDER_H
#define SSK_BUILDER_H

#include "reader.h"

/* The nodes that a name stands for. */
typedef struct ssk_party {
    const char *name;
    size_t first;
    size_t count;
    bool group;
} ssk_party;

typedef struct ssk_builder {
    ssk_reader *reader;
    const ssk_value *root;
    ssk_top_entry top;
    bool settled;       /* The top-level radio is sound. */
    bool names_missing; /* A faulty entry of `nodes` may have been meant to give more names. */
    ssk_map names;      /* From a name's hash to its party, plus 1. */
    ssk_party *parties;
    size_t party_count;
    size_t party_capacity;
    struct ssk_roster *roster;  /* What is known of the nodes, and of the flows, */
    struct ssk_bundle *bundles; /* between reading their entries and building them. */
    size_t *node_starts;        /* See ssk_built. */
    size_t *flow_starts;
} ssk_builder;

/* What a finished scenario keeps. */
typedef struct ssk_built {
    ssk_scenario scenario;
    ssk_arena arena;
    const ssk_value *root;
    ssk_digest digest;
    bool outline;    /* Asks to leave out the members of groups, if they are many. */
    bool unfinished; /* They were left out, so this can show faults but cannot run. */
    /* Entry i of `nodes` became the nodes from node_starts[i] up to node_starts[i + 1]; likewise
     * for `flows`. Valid after a build that succeeded and is not unfinished. */
    const size_t *node_starts;
    const size_t *flow_starts;
} ssk_built;

/* Builds from built->root. Returns SSK_INVALID after adding faults. */
ssk_status ssk_build(ssk_built *built, ssk_shelf *shelf, ssk_messages *faults, ssk_messages *notes);

/* These read the entries and hold them to the limits, at a cost that no `count` raises. Groups get
 * their names, and their members none yet. The first returns the number of members. */
size_t ssk_read_nodes(ssk_builder *builder);
void ssk_read_flows(ssk_builder *builder);

void ssk_build_nodes(ssk_builder *builder, bool with_members);
void ssk_build_flows(ssk_builder *builder);

/* NULL for an unknown name; `cause` then says so, and suggests another. */
const ssk_party *ssk_builder_find(const ssk_builder *builder, const char *name, ssk_error *cause);
/* The same for a name that must be one node's. */
bool ssk_builder_find_node(const ssk_builder *builder, const char *name, size_t *node,
                           ssk_error *cause);

#endif
