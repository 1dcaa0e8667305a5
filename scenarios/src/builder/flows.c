/* From the entries of `flows` to one flow for each source and destination. */
#include "builder/builder.h"

#include <ssk/core/array.h>

#include <strings.h>

typedef struct ssk_bundle {
    const char *from_name;
    const char *to_name;
    const ssk_value *via;
    ssk_flow pattern;
    ssk_party from;
    ssk_party to;
} bundle;

static size_t size_of(const bundle *own)
{
    return SSK_MAX(own->from.count, own->to.count);
}

static bool is_broadcast(const ssk_builder *builder, const char *name)
{
    return strcasecmp(name, "broadcast") == 0 && !ssk_builder_find(builder, name, NULL);
}

static bool find_end(ssk_builder *builder, const ssk_value *item, const char *key, const char *name,
                     ssk_party *end)
{
    ssk_error cause;
    const ssk_party *party = ssk_builder_find(builder, name, &cause);
    if (party) {
        *end = *party;
    } else if (!builder->names_missing) {
        ssk_reader_fault(builder->reader, item, key, "%s", cause.message);
    }
    return party != NULL;
}

static ssk_status read_route(ssk_builder *builder, const ssk_value *names, bundle *own,
                             ssk_error *error)
{
    size_t *via = ssk_arena_take(builder->reader->arena, ssk_names_count(names) + 1, sizeof *via);
    if (!via) {
        return SSK_FAIL_MEMORY(error);
    }
    if (own->to.first == SSK_EVERYONE) {
        return SSK_FAIL(error, SSK_INVALID, "a broadcast makes one hop, and takes no route");
    }
    for (size_t i = 0; i < ssk_names_count(names); i++) {
        const char *name = ssk_names_at(names, i)->text;
        if (!ssk_builder_find_node(builder, name, &via[i], error)) {
            return SSK_INVALID;
        }
        if (via[i] - own->from.first < own->from.count || via[i] - own->to.first < own->to.count ||
            (i && via[i] == via[i - 1])) {
            return SSK_FAIL(
                error, SSK_INVALID,
                "list only the relays between the flow's ends, each once; not \"%.60s\"", name);
        }
    }
    own->pattern.via = via;
    own->pattern.via_count = ssk_names_count(names);
    return SSK_OK;
}

static ssk_status read_traffic(ssk_reader *reader, const ssk_flow_entry *entry,
                               ssk_traffic *traffic, ssk_error *error)
{
    *traffic = entry->traffic;
    if (traffic->model == SSK_TRAFFIC_TRACE) {
        SSK_TRY(ssk_reader_offers(reader, entry->file, traffic, error));
    }
    return ssk_traffic_check(traffic, error);
}

static void read_entry(ssk_builder *builder, const ssk_value *item, bundle *own)
{
    ssk_reader *reader = builder->reader;
    ssk_flow_entry entry = {0};
    ssk_error error;
    const size_t faults = reader->fault_count;
    ssk_bind(reader, ssk_flow_keys, item, item, &entry, false);
    if (reader->fault_count == faults) {
        const char *key = entry.traffic.model == SSK_TRAFFIC_TRACE ? "file" : NULL;
        ssk_reader_accept(reader, item, key,
                          read_traffic(reader, &entry, &own->pattern.traffic, &error), &error);
    }
    own->from_name = entry.from;
    own->to_name = entry.to;
    own->via = entry.via;
}

static void join_ends(ssk_builder *builder, const ssk_value *item, bundle *own)
{
    ssk_reader *reader = builder->reader;
    ssk_error error;
    own->to = (ssk_party){.first = SSK_EVERYONE, .count = 1};
    const bool from = own->from_name && find_end(builder, item, "from", own->from_name, &own->from);
    const bool to = own->to_name && (is_broadcast(builder, own->to_name) ||
                                     find_end(builder, item, "to", own->to_name, &own->to));
    if (!from || !to || builder->names_missing) {
        return;
    }
    if (own->from.first == own->to.first && own->from.count == own->to.count) {
        ssk_reader_fault(reader, item, "to", "\"%.60s\" cannot send to itself", own->to_name);
    } else if (own->from.count > 1 && own->to.count > 1 && own->from.count != own->to.count) {
        ssk_reader_fault(reader, item, "to",
                         "two groups pair off in order, but these have %zu and %zu nodes",
                         own->from.count, own->to.count);
    } else if (own->via) {
        ssk_reader_accept(reader, item, "via", read_route(builder, own->via, own, &error), &error);
    }
}

/* A group that sends to one of its own members leaves that member out. */
static size_t expand(const bundle *own, ssk_flow *flows)
{
    size_t count = 0;
    for (size_t i = 0; i < size_of(own); i++) {
        flows[count] = own->pattern;
        flows[count].from = own->from.first + (own->from.count > 1 ? i : 0);
        flows[count].to = own->to.first + (own->to.count > 1 ? i : 0);
        count += flows[count].from != flows[count].to;
    }
    return count;
}

/* A name that is not known yet can only be that of one member. */
static size_t count_end(const ssk_builder *builder, const ssk_value *item, const char *key)
{
    const ssk_value *name = ssk_value_get(item, key);
    const ssk_party *party =
        name && name->kind == SSK_SCALAR ? ssk_builder_find(builder, name->text, NULL) : NULL;
    return party ? party->count : 1;
}

static size_t count_flows(const ssk_builder *builder, const ssk_value *list)
{
    size_t total = 0;
    for (size_t i = 0; i < list->count; i++) {
        const size_t from = count_end(builder, list->items[i], "from");
        const size_t to = count_end(builder, list->items[i], "to");
        total += SSK_MAX(from, to);
    }
    return total;
}

static void for_each_entry(ssk_builder *builder,
                           void (*step)(ssk_builder *, const ssk_value *, bundle *))
{
    ssk_reader *reader = builder->reader;
    const ssk_value *list = builder->top.flows;
    const size_t length = ssk_reader_enter(reader, "flows");
    for (size_t i = 0; builder->bundles && i < list->count && !reader->faults->more; i++) {
        const size_t inner = ssk_reader_enter_item(reader, i);
        step(builder, list->items[i], &builder->bundles[i]);
        ssk_reader_leave(reader, inner);
    }
    ssk_reader_leave(reader, length);
}

void ssk_read_flows(ssk_builder *builder)
{
    ssk_reader *reader = builder->reader;
    const ssk_value *list = builder->top.flows;
    const size_t total = list ? count_flows(builder, list) : 0;
    if (total > SSK_MAX_FLOWS) {
        ssk_reader_fault(reader, list, "flows", "%zu flows are more than the limit of %d", total,
                         SSK_MAX_FLOWS);
    } else if (list) {
        builder->bundles = ssk_arena_take(reader->arena, list->count, sizeof *builder->bundles);
        for_each_entry(builder, read_entry);
    }
}

void ssk_build_flows(ssk_builder *builder)
{
    ssk_reader *reader = builder->reader;
    const ssk_value *list = builder->top.flows;
    ssk_network *network = &builder->top.scenario.network;
    for_each_entry(builder, join_ends);
    if (!builder->bundles || reader->fault_count || builder->names_missing) {
        return;
    }
    ssk_flow *flows = ssk_arena_take(reader->arena, count_flows(builder, list), sizeof *flows);
    network->flows = flows;
    builder->flow_starts = ssk_arena_take(reader->arena, list->count + 1, sizeof(size_t));
    for (size_t i = 0; flows && builder->flow_starts && i < list->count; i++) {
        network->flow_count += expand(&builder->bundles[i], flows + network->flow_count);
        builder->flow_starts[i + 1] = network->flow_count;
    }
}
