/* From a tree to a scenario. */
#include "builder/builder.h"

#include <ssk/core/array.h>

#include <stdlib.h>
#include <string.h>

/* Up to this many are named even in a faulty scenario, to show the faults of its flows too. */
#define MANY_MEMBERS 10000

/* The value at a dotted key, or the nearest that was written above it. */
static const ssk_value *nearest(const ssk_value *at, const char *key, bool *found)
{
    const ssk_value *place = at;
    *found = true;
    for (; *key && *found; key += strcspn(key, "."), key += *key == '.') {
        char name[64];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(key, "."), key);
        const size_t index = ssk_value_place(at, name);
        *found = index != SIZE_MAX;
        place = *found ? at->items[index] : place;
        at = *found ? at->items[index + 1] : at;
    }
    return place;
}

static bool is_written(const ssk_builder *builder, const char *key)
{
    bool found = false;
    nearest(builder->root, key, &found);
    return found;
}

static void fault_at(ssk_builder *builder, const char *key, const char *cause)
{
    bool found = false;
    const size_t length = ssk_reader_enter(builder->reader, key);
    ssk_reader_fault(builder->reader, nearest(builder->root, key, &found), NULL, "%s", cause);
    ssk_reader_leave(builder->reader, length);
}

static void accept_at(ssk_builder *builder, const char *key, ssk_status status,
                      const ssk_error *error)
{
    if (status != SSK_OK) {
        builder->reader->arena->failed |= status == SSK_NO_MEMORY;
        builder->reader->broken |= status == SSK_FAILED;
        fault_at(builder, key, error->message);
    }
}

static ssk_status read_losses(ssk_builder *builder, ssk_map *seen, ssk_error *error)
{
    ssk_path_loss *loss = &builder->top.scenario.network.path_loss;
    ssk_file file;
    ssk_named_loss *rows = NULL;
    SSK_TRY(ssk_reader_file(builder->reader, builder->top.channel.path_loss.file, &file, error));
    SSK_TRY(ssk_read_losses(&file, builder->reader->arena, &rows, &loss->table_count, error));
    ssk_pair_loss *table = ssk_arena_take(builder->reader->arena, loss->table_count, sizeof *table);
    loss->table = table;
    for (size_t i = 0; table && i < loss->table_count; i++) {
        ssk_error cause;
        if (!ssk_builder_find_node(builder, rows[i].from, &table[i].from, &cause) ||
            !ssk_builder_find_node(builder, rows[i].to, &table[i].to, &cause)) {
            return SSK_FAIL(error, SSK_INVALID, "%s:%zu: %s", file.name, rows[i].line,
                            cause.message);
        }
        const uint64_t pair = (uint64_t)table[i].from << 32 | table[i].to;
        if (ssk_map_get(seen, pair)) {
            return SSK_FAIL(error, SSK_INVALID, "%s:%zu: this pair is on line %zu too", file.name,
                            rows[i].line, (size_t)ssk_map_get(seen, pair));
        }
        SSK_TRY(ssk_map_set(seen, pair, rows[i].line, error));
        table[i].loss_db = rows[i].loss_db;
    }
    return table ? SSK_OK : SSK_FAIL_MEMORY(error);
}

/* Keys that the fading model does not use must not reach it. */
static void clear_unused(ssk_fading *fading)
{
    if (fading->model != SSK_FADING_RICIAN) {
        fading->los_phases_deg = (ssk_matrices){0};
        fading->departure_deg = fading->arrival_deg = 0;
    }
}

static void check_top(ssk_builder *builder)
{
    ssk_scenario *scenario = &builder->top.scenario;
    const ssk_network *network = &scenario->network;
    ssk_error error = {0};
    const ssk_status radio = ssk_radio_check(&builder->top.radio, &error);
    builder->settled = radio == SSK_OK;
    accept_at(builder, strstr(error.message, "pulses") ? "radio.pulse" : "radio.block_symbols",
              radio, &error);
    if (network->warmup_ns >= network->duration_ns) {
        fault_at(builder, "warmup", "must be shorter than the duration, which it is part of");
    }
    if (network->mac.backoff_min > network->mac.backoff_max) {
        fault_at(builder, "mac.backoff", "min is above max");
    }
    if (scenario->precision > 0 && scenario->replications > scenario->max_replications) {
        fault_at(builder, "replications", "is above max_replications");
    }
    if (network->doppler_hz != SSK_NO_DOPPLER) {
        accept_at(builder, "channel.fading.doppler",
                  ssk_fading_check_doppler(&network->fading, &error), &error);
    }
    if (scenario->ns3.routing != SSK_NS3_STATIC && !is_written(builder, "ns3.transport")) {
        scenario->ns3.transport = SSK_NS3_UDP;
    }
}

static void read_top(ssk_builder *builder)
{
    ssk_reader *reader = builder->reader;
    ssk_top_entry *top = &builder->top;
    top->scenario.network = ssk_network_defaults();
    top->channel.path_loss.loss = top->scenario.network.path_loss;
    top->channel.fading.fading = top->scenario.network.fading;
    ssk_bind(reader, ssk_top_keys, builder->root, builder->root, top, false);
    clear_unused(&top->channel.fading.fading);
    ssk_top_unfold(top, is_written(builder, "channel.path_loss.em_n0"));
    if (reader->fault_count == 0) {
        check_top(builder);
    }
}

ssk_status ssk_build(ssk_built *built, ssk_shelf *shelf, ssk_messages *faults, ssk_messages *notes)
{
    ssk_reader reader = {.arena = &built->arena, .shelf = shelf, .faults = faults, .notes = notes};
    ssk_builder builder = {.reader = &reader, .root = built->root};
    read_top(&builder);
    const size_t members = ssk_read_nodes(&builder);
    ssk_read_flows(&builder);
    built->unfinished = members > MANY_MEMBERS && (built->outline || reader.fault_count);
    ssk_build_nodes(&builder, !built->unfinished);
    ssk_build_flows(&builder);
    if (builder.top.scenario.network.path_loss.model == SSK_PATH_LOSS_TABLE &&
        reader.fault_count == 0 && !builder.names_missing) {
        ssk_map seen = {0};
        ssk_error error;
        accept_at(&builder, "channel.path_loss.file", read_losses(&builder, &seen, &error), &error);
        ssk_map_free(&seen);
    }
    ssk_map_free(&builder.names);
    free(builder.parties);
    built->scenario = builder.top.scenario;
    built->digest = reader.digest;
    built->node_starts = builder.node_starts;
    built->flow_starts = builder.flow_starts;
    if (!built->scenario.name) {
        const char *slash = strrchr(built->root->origin, '/');
        built->scenario.name = slash ? slash + 1 : built->root->origin;
    }
    if (built->arena.failed || (notes && notes->arena.failed)) {
        return SSK_NO_MEMORY;
    }
    return reader.broken ? SSK_FAILED : reader.fault_count ? SSK_INVALID : SSK_OK;
}

void ssk_scenario_destroy(ssk_scenario *scenario)
{
    if (scenario) {
        ssk_arena_free(&((ssk_built *)scenario)->arena);
        free(scenario);
    }
}

ssk_status ssk_scenario_write(const ssk_scenario *scenario, FILE *stream, ssk_error *error)
{
    return ssk_yaml_write(((const ssk_built *)scenario)->root, stream, error);
}

ssk_digest ssk_scenario_digest(const ssk_scenario *scenario)
{
    return ((const ssk_built *)scenario)->digest;
}

void ssk_scenario_remark(const ssk_scenario *scenario, const char *key, const char *cause,
                         ssk_messages *messages)
{
    bool found = false;
    ssk_messages_place(messages, nearest(((const ssk_built *)scenario)->root, key, &found), key,
                       cause);
}
