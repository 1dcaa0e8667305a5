/* From the entries of `flows` to one flow for each source and destination. */
#include "builder/builder.h"
#include "files/tables.h"

#include <ssk/core/array.h>
#include <ssk/models/source.h>

#include <inttypes.h>
#include <strings.h>

/* One entry of `flows`. */
typedef struct ssk_flow_group {
    const char *from_name;
    const char *to_name;
    const ssk_value *via;
    ssk_flow prototype;
    ssk_named_nodes from;
    ssk_named_nodes to;
    int64_t epoch_ns; /* 0, or the time since 1970 from which its trace counts. */
} flow_group;

static size_t flows_in(const flow_group *group)
{
    return SSK_MAX(group->from.count, group->to.count);
}

static bool is_broadcast(const ssk_builder *builder, const char *name)
{
    return strcasecmp(name, "broadcast") == 0 && !ssk_builder_find(builder, name, NULL);
}

static bool find_end(ssk_builder *builder, const ssk_value *item, const char *key, const char *name,
                     ssk_named_nodes *end)
{
    const ssk_named_nodes *nodes = ssk_builder_find(builder, name, &builder->reader->error);
    if (nodes) {
        *end = *nodes;
    } else if (!builder->names_missing) {
        ssk_reader_check(builder->reader, item, key, SSK_INVALID);
    }
    return nodes != NULL;
}

static ssk_status read_route(ssk_builder *builder, const ssk_value *names, flow_group *group,
                             ssk_error *error)
{
    size_t *via = NULL;
    SSK_TRY(SSK_TAKE(builder->reader->arena, via, ssk_names_count(names) + 1, error));
    if (group->to.first == SSK_EVERYONE) {
        return SSK_FAIL(error, SSK_INVALID, "a broadcast makes one hop, and takes no route");
    }
    for (size_t i = 0; i < ssk_names_count(names); i++) {
        const char *name = ssk_names_at(names, i)->text;
        if (!ssk_builder_find_node(builder, name, &via[i], error)) {
            return SSK_INVALID;
        }
        if (via[i] - group->from.first < group->from.count ||
            via[i] - group->to.first < group->to.count || (i && via[i] == via[i - 1])) {
            return SSK_FAIL(
                error, SSK_INVALID,
                "list only the relays between the flow's ends, each once; not \"%.60s\"", name);
        }
    }
    group->prototype.via = via;
    group->prototype.via_count = ssk_names_count(names);
    return SSK_OK;
}

/* Moves every packet of a trace in time, in a copy, as other flows may share it. */
static ssk_status shift_trace(ssk_arena *arena, int64_t shift_ns, ssk_traffic *traffic,
                              ssk_error *error)
{
    if (shift_ns == 0) {
        return SSK_OK;
    }
    ssk_offer *offers = NULL;
    SSK_TRY(SSK_TAKE(arena, offers, traffic->trace_count, error));
    for (size_t i = 0; i < traffic->trace_count; i++) {
        offers[i] = (ssk_offer){traffic->trace[i].time_ns + shift_ns, traffic->trace[i].bytes};
    }
    traffic->trace = offers;
    return SSK_OK;
}

static ssk_status read_traffic(ssk_reader *reader, const ssk_value *item,
                               const ssk_flow_entry *entry, flow_group *group, ssk_error *error)
{
    ssk_traffic *traffic = &group->prototype.traffic;
    *traffic = entry->traffic;
    if (traffic->model == SSK_TRAFFIC_TRACE) {
        ssk_traffic_trace trace;
        SSK_TRY(ssk_reader_file(reader, ssk_value_path(reader->arena, entry->file),
                                (ssk_file_hints){0}, ssk_parse_traffic, &trace, sizeof trace));
        traffic->trace = trace.offers;
        traffic->trace_count = trace.count;
        if (trace.late_rows) {
            ssk_reader_note(
                reader, item, "file",
                "%zu row(s) of %s are out of order; the packets are sent in order of time",
                trace.late_rows, trace.file_name);
        }
        if (entry->time_origin == SSK_ORIGIN_FIRST_PACKET) {
            SSK_TRY(shift_trace(reader->arena, -trace.offers->time_ns, traffic, error));
        } else {
            group->epoch_ns = trace.epoch_ns;
        }
    }
    return ssk_traffic_check(traffic, error);
}

static void read_entry(ssk_builder *builder, const ssk_value *item, flow_group *group)
{
    ssk_reader *reader = builder->reader;
    ssk_flow_entry entry = {0};
    const size_t faults = reader->fault_count;
    ssk_bind(reader, ssk_flow_keys, item, item, &entry, false);
    if (reader->fault_count == faults) {
        const char *key = entry.traffic.model == SSK_TRAFFIC_TRACE ? "file" : NULL;
        ssk_reader_check(reader, item, key,
                         read_traffic(reader, item, &entry, group, &reader->error));
    }
    if (group->epoch_ns && (!builder->epoch_ns || group->epoch_ns < builder->epoch_ns)) {
        builder->epoch_ns = group->epoch_ns;
    }
    group->from_name = entry.from;
    group->to_name = entry.to;
    group->via = entry.via;
}

static void resolve_ends(ssk_builder *builder, const ssk_value *item, flow_group *group)
{
    ssk_reader *reader = builder->reader;
    group->to = (ssk_named_nodes){.first = SSK_EVERYONE, .count = 1};
    const bool from =
        group->from_name && find_end(builder, item, "from", group->from_name, &group->from);
    const bool to = group->to_name && (is_broadcast(builder, group->to_name) ||
                                       find_end(builder, item, "to", group->to_name, &group->to));
    if (!from || !to || builder->names_missing) {
        return;
    }
    if (group->from.first == group->to.first && group->from.count == group->to.count) {
        ssk_reader_fault(reader, item, "to", "\"%.60s\" cannot send to itself", group->to_name);
    } else if (group->from.count > 1 && group->to.count > 1 &&
               group->from.count != group->to.count) {
        ssk_reader_fault(reader, item, "to",
                         "two groups pair off in order, but these have %zu and %zu nodes",
                         group->from.count, group->to.count);
    } else if (group->via) {
        ssk_reader_check(reader, item, "via",
                         read_route(builder, group->via, group, &reader->error));
    }
}

/* A group that sends to one of its own members leaves that member out. */
static size_t expand(const flow_group *group, ssk_flow *flows)
{
    size_t count = 0;
    for (size_t i = 0; i < flows_in(group); i++) {
        flows[count] = group->prototype;
        flows[count].from = group->from.first + (group->from.count > 1 ? i : 0);
        flows[count].to = group->to.first + (group->to.count > 1 ? i : 0);
        count += flows[count].from != flows[count].to;
    }
    return count;
}

/* A name that is not known yet can only be that of one member. */
static size_t count_end(const ssk_builder *builder, const ssk_value *item, const char *key)
{
    const ssk_value *name = ssk_value_get(item, key);
    const ssk_named_nodes *nodes =
        name && name->type == SSK_SCALAR ? ssk_builder_find(builder, name->text, NULL) : NULL;
    return nodes ? nodes->count : 1;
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
                           void (*step)(ssk_builder *, const ssk_value *, flow_group *))
{
    ssk_reader *reader = builder->reader;
    const ssk_value *list = builder->top.flows;
    const size_t length = ssk_reader_enter(reader, "flows");
    for (size_t i = 0; builder->flow_groups && i < list->count && !reader->faults->more; i++) {
        const size_t inner = ssk_reader_enter_item(reader, i);
        step(builder, list->items[i], &builder->flow_groups[i]);
        ssk_reader_leave(reader, inner);
    }
    ssk_reader_leave(reader, length);
}

/* Traces with times since 1970 share one clock, so they keep their offsets from each other. */
static void align_with_epoch(ssk_builder *builder, const ssk_value *item, flow_group *group)
{
    ssk_reader *reader = builder->reader;
    if (group->epoch_ns) {
        ssk_reader_check(reader, item, "file",
                         shift_trace(reader->arena, group->epoch_ns - builder->epoch_ns,
                                     &group->prototype.traffic, &reader->error));
        ssk_reader_note(reader, item, "file",
                        "these are times since 1970; the flow's start stands for %" PRId64
                        ".%09" PRId64 " s, the earliest in the scenario",
                        builder->epoch_ns / 1000000000, builder->epoch_ns % 1000000000);
    }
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
        builder->flow_groups = ssk_arena_take(builder->scratch, list->count, sizeof(flow_group));
        for_each_entry(builder, read_entry);
        for_each_entry(builder, align_with_epoch);
    }
}

void ssk_build_flows(ssk_builder *builder)
{
    ssk_reader *reader = builder->reader;
    const ssk_value *list = builder->top.flows;
    ssk_network *network = &builder->top.scenario.network;
    for_each_entry(builder, resolve_ends);
    if (!builder->flow_groups || reader->fault_count || builder->names_missing) {
        return;
    }
    ssk_flow *flows = ssk_arena_take(reader->arena, count_flows(builder, list), sizeof *flows);
    network->flows = flows;
    builder->built->flow_starts = ssk_arena_take(reader->arena, list->count + 1, sizeof(size_t));
    for (size_t i = 0; flows && builder->built->flow_starts && i < list->count; i++) {
        network->flow_count += expand(&builder->flow_groups[i], flows + network->flow_count);
        builder->built->flow_starts[i + 1] = network->flow_count;
    }
}
