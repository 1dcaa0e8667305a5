/* A scenario under construction. */
#ifndef SSK_BUILDER_H
#define SSK_BUILDER_H

#include "reader.h"

/* The nodes that a name stands for. */
typedef struct ssk_named_nodes {
    const char *name;
    size_t first;
    size_t count;
    bool group;
} ssk_named_nodes;

/* What a finished scenario keeps. */
typedef struct ssk_built {
    ssk_scenario scenario;
    ssk_arena arena;
    const ssk_value *root;
    ssk_digest digest;
    bool has_random_layout;
    bool outline;    /* Asks to leave out the members of groups, if they are many. */
    bool unfinished; /* They were left out, so this can show faults but cannot run. */
    /* Entry i of `nodes` became the nodes from node_starts[i] up to node_starts[i + 1]; likewise
     * for `flows`. Valid after a build that succeeded and is not unfinished. */
    size_t *node_starts;
    size_t *flow_starts;
} ssk_built;

typedef struct ssk_builder {
    ssk_reader *reader;
    ssk_built *built;
    const ssk_value *root;
    ssk_arena *scratch; /* For what the scenario does not keep. */
    ssk_top_entry top;
    ssk_radio_config radio_with_modes; /* The top-level one. */
    bool radio_is_valid;
    ssk_radio_config *radios; /* Those that are alike are kept once. */
    ssk_map radio_places;     /* From a radio's hash to its place, plus 1. */
    bool names_missing; /* A faulty entry of `nodes` may have been meant to give more names. */
    ssk_map names;      /* From a name's hash to its place in `named`, plus 1. */
    ssk_named_nodes *named;
    size_t named_count;
    /* One for each entry of `nodes` and of `flows`, between reading and building them. */
    struct ssk_node_group *node_groups;
    struct ssk_flow_group *flow_groups;
    int64_t epoch_ns; /* The earliest time since 1970 in any traffic trace, or 0. */
} ssk_builder;

/* Builds from built->root. Returns SSK_INVALID after adding faults. */
ssk_status ssk_build(ssk_built *built, ssk_file_cache *file_cache, const ssk_registry *registry,
                     ssk_messages *faults, ssk_messages *notes);

/* These read the entries and hold them to the limits, at a cost that no `count` raises. Groups get
 * their names, and their members none yet. The first returns the number of members. */
size_t ssk_read_nodes(ssk_builder *builder);
void ssk_read_flows(ssk_builder *builder);

void ssk_build_nodes(ssk_builder *builder, bool with_members);
void ssk_build_flows(ssk_builder *builder);

/* modes.c. Gives a radio the modes of a list, which may be NULL, laid over the radio's own format.
 * That format then becomes the first mode's. */
void ssk_read_modes(ssk_builder *builder, const ssk_value *list, ssk_radio_config *radio);

/* Lays the entry's `radio` over the top-level one, and finds its place among the radios. */
void ssk_read_node_radio(ssk_builder *builder, const ssk_node_entry *entry, const ssk_value *item,
                         size_t *place);

/* Of one node that moves at random, for the limit. To draw them would take as long as to keep them.
 */
double ssk_expected_waypoints(const ssk_mobility *mobility, double duration_s);

/* Reads the table of path loss, once the nodes have their names. */
ssk_status ssk_build_loss_table(ssk_builder *builder);

/* Arranges the fading's channels for the antennas, once the flows are built. */
#define SSK_CHANNELS_KEY "channel.fading.channels"
ssk_status ssk_build_channels(ssk_builder *builder);

/* Fails for a name that is taken or not allowed, and as out of memory for NULL. */
ssk_status ssk_builder_add_name(ssk_builder *builder, ssk_named_nodes nodes);
/* NULL for an unknown name; `cause` then says so, and suggests another. */
const ssk_named_nodes *ssk_builder_find(const ssk_builder *builder, const char *name,
                                        ssk_error *cause);
/* The same for a name that must be one node's. */
bool ssk_builder_find_node(const ssk_builder *builder, const char *name, size_t *node,
                           ssk_error *cause);

#endif
