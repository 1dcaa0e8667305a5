/* The store holds a topology as
 *
 *     {"nodes":[["name",x,y,z],...],"flows":[[from,to],...]}
 *
 * where a broadcast goes to the node -1. Jansson takes one node or flow at a time, as its tree of a
 * large network would outweigh the run. */
#include "store/json.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

void topology_key(const ssk_network *network, char *key)
{
    ssk_digest digest = {0};
    for (const ssk_node *node = network->nodes; node < network->nodes + network->node_count;
         node++) {
        ssk_digest_add_text(&digest, node->name);
        ssk_digest_add(&digest, &node->position, sizeof node->position);
    }
    for (const ssk_flow *flow = network->flows; flow < network->flows + network->flow_count;
         flow++) {
        const size_t ends[] = {flow->from, flow->to};
        ssk_digest_add(&digest, ends, sizeof ends);
    }
    ssk_digest_text(&digest, key);
}

/* It takes the item. */
static bool write_item(FILE *stream, size_t index, json_t *item)
{
    const bool written =
        fputs(index > 0 ? "," : "", stream) >= 0 && json_dumpf(item, stream, JSON_COMPACT) == 0;
    json_decref(item);
    return written;
}

char *topology_pack(const ssk_network *network)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream) {
        return NULL;
    }
    bool whole = fputs("{\"nodes\":[", stream) >= 0;
    for (size_t i = 0; whole && i < network->node_count; i++) {
        const ssk_node *node = &network->nodes[i];
        whole = write_item(
            stream, i,
            json_pack("[sfff]", node->name, node->position.x, node->position.y, node->position.z));
    }
    whole = whole && fputs("],\"flows\":[", stream) >= 0;
    for (size_t i = 0; whole && i < network->flow_count; i++) {
        const ssk_flow *flow = &network->flows[i];
        whole = write_item(stream, i,
                           json_pack("[II]", (json_int_t)flow->from,
                                     flow->to == SSK_EVERYONE ? -1 : (json_int_t)flow->to));
    }
    whole = whole && fputs("]}", stream) >= 0;
    if (fclose(stream) != 0 || !whole) {
        free(text);
        return NULL;
    }
    return text;
}

typedef struct reader {
    const char *at;
    const char *end;
    stored_topology *topology;
} reader;

/* Moves past a token, if that comes next. */
static bool skip(reader *text, const char *token)
{
    text->at += strspn(text->at, JSON_SPACES);
    const bool found = strncmp(text->at, token, strlen(token)) == 0;
    text->at += found ? strlen(token) : 0;
    return found;
}

static bool add_node(stored_topology *topology, json_t *item)
{
    ssk_node *node = &topology->nodes[topology->node_count++];
    ssk_point *at = &node->position;
    const char *name = NULL;
    if (json_unpack(item, "[sFFF]", &name, &at->x, &at->y, &at->z) == 0) {
        node->name = ssk_arena_copy(&topology->arena, name, strlen(name));
    }
    return node->name != NULL;
}

static bool add_flow(stored_topology *topology, json_t *item)
{
    size_t *ends = topology->flows[topology->flow_count++];
    json_int_t from = 0;
    json_int_t to = 0;
    const bool valid = json_unpack(item, "[II]", &from, &to) == 0;
    ends[0] = (size_t)from;
    ends[1] = to == -1 ? SSK_EVERYONE : (size_t)to;
    return valid && ends[0] < topology->node_count && (to == -1 || ends[1] < topology->node_count);
}

static bool read_list(reader *text, const char *name, bool (*add)(stored_topology *, json_t *))
{
    bool valid = skip(text, name) && skip(text, ":") && skip(text, "[");
    for (bool first = true; valid && !skip(text, "]"); first = false) {
        json_error_t outcome;
        json_t *item = first || skip(text, ",")
                           ? json_loadb(text->at, (size_t)(text->end - text->at),
                                        JSON_DISABLE_EOF_CHECK, &outcome)
                           : NULL;
        text->at += item ? outcome.position : 0;
        valid = json_is_array(item) && add(text->topology, item);
        json_decref(item);
    }
    return valid;
}

ssk_status topology_unpack(const char *text, stored_topology *topology, ssk_error *error)
{
    /* Every item has a bracket of its own, and room that is never touched takes no memory. */
    size_t most = 0;
    for (const char *at = strchr(text, '['); at; at = strchr(at + 1, '[')) {
        most++;
    }
    ssk_arena_free(&topology->arena);
    topology->node_count = topology->flow_count = 0;
    topology->nodes = ssk_arena_take(&topology->arena, most, sizeof *topology->nodes);
    topology->flows = ssk_arena_take(&topology->arena, most, sizeof *topology->flows);
    reader rest = {text, text + strlen(text), topology};
    const bool valid = topology->nodes && topology->flows && skip(&rest, "{") &&
                       read_list(&rest, "\"nodes\"", add_node) && skip(&rest, ",") &&
                       read_list(&rest, "\"flows\"", add_flow) && skip(&rest, "}") &&
                       rest.at[strspn(rest.at, JSON_SPACES)] == '\0' && topology->node_count > 0;
    return valid ? SSK_OK : SSK_FAIL(error, SSK_FAILED, JSON_UNREADABLE);
}
