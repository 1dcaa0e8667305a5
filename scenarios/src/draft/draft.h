/* A scenario under construction. */
#ifndef SSK_DRAFT_H
#define SSK_DRAFT_H

#include "reader.h"

/* The nodes that a name stands for. */
typedef struct ssk_party {
    const char *name;
    size_t first;
    size_t count;
    bool group;
} ssk_party;

typedef struct ssk_draft {
    ssk_reader *reader;
    const ssk_value *root;
    ssk_top_entry top;
    bool settled;       /* The top-level radio is sound. */
    bool names_missing; /* A faulty entry of `nodes` may have been meant to give more names. */
    ssk_map names;      /* From a name's hash to its party, plus 1. */
    ssk_party *parties;
    size_t party_count;
    size_t party_capacity;
} ssk_draft;

/* What a finished scenario keeps. */
typedef struct ssk_built {
    ssk_scenario scenario;
    ssk_arena arena;
    const ssk_value *root;
    ssk_digest digest;
} ssk_built;

/* Builds from built->root. Returns SSK_INVALID after adding faults. */
ssk_status ssk_build(ssk_built *built, ssk_shelf *shelf, ssk_messages *faults, ssk_messages *notes);

void ssk_build_nodes(ssk_draft *draft);
void ssk_build_flows(ssk_draft *draft);

/* NULL for an unknown name; `cause` then says so, and suggests another. */
const ssk_party *ssk_draft_find(const ssk_draft *draft, const char *name, ssk_error *cause);
/* The same for a name that must be one node's. */
bool ssk_draft_find_node(const ssk_draft *draft, const char *name, size_t *node, ssk_error *cause);

#endif
