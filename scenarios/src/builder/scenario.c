/* From a tree to a scenario. */
#include "builder/builder.h"
#include "files/text.h"

#include <ssk/models/doppler.h>
#include <ssk/models/plan_queries.h>
#include <ssk/phy/link_checks.h>

#include <string.h>

/* Up to this many are named even in a faulty scenario, to show the faults of its flows too. */
#define MANY_MEMBERS 10000

static bool is_written(const ssk_builder *builder, const char *key)
{
    bool found = false;
    ssk_value_nearest(builder->root, key, &found);
    return found;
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
    ssk_reader *reader = builder->reader;
    builder->radio_with_modes = builder->top.radio;
    ssk_read_modes(builder, ssk_value_get(ssk_value_get(builder->root, "radio"), "modes"),
                   &builder->radio_with_modes);
    const bool modes_are_valid = reader->fault_count == 0;
    ssk_status radio =
        modes_are_valid ? ssk_radio_check(&builder->radio_with_modes, &reader->error) : SSK_OK;
    if (radio == SSK_OK && is_written(builder, "radio.nt")) {
        radio = ssk_check_codebook_width(&builder->top.radio.format, &reader->error);
    }
    builder->radio_is_valid = modes_are_valid && radio == SSK_OK;
    ssk_reader_check(reader, builder->root, *reader->error.key ? reader->error.key : "radio",
                     radio);
    if (network->warmup_ns >= network->duration_ns) {
        ssk_reader_fault(reader, builder->root, "warmup",
                         "must be shorter than the duration, which it is part of");
    }
    if (network->mac.backoff_min > network->mac.backoff_max) {
        ssk_reader_fault(reader, builder->root, "mac.backoff", "min is above max");
    }
    if (scenario->precision > 0 && scenario->replications > scenario->max_replications) {
        ssk_reader_fault(reader, builder->root, "replications", "is above max_replications");
    }
    if (ssk_doppler_setting(network->doppler_hz, &network->fading) != SSK_NO_DOPPLER) {
        ssk_reader_check(reader, builder->root, "channel.fading.doppler",
                         ssk_fading_check_doppler(&network->fading, &reader->error));
    }
    if (scenario->ns3.routing != SSK_NS3_STATIC && !is_written(builder, "ns3.transport")) {
        scenario->ns3.transport = SSK_NS3_UDP;
    }
}

/* This comes before the other keys, as some of them read files. */
static void read_encoding(ssk_builder *builder)
{
    ssk_reader *reader = builder->reader;
    const ssk_value *value = ssk_value_get(builder->root, "encoding");
    if (value && value->type == SSK_SCALAR && *value->text &&
        ssk_reader_check(reader, builder->root, "encoding",
                         ssk_encoding_check(value->text, &reader->error))) {
        reader->encoding = value->text;
    }
}

static void read_top(ssk_builder *builder)
{
    ssk_reader *reader = builder->reader;
    ssk_top_entry *top = &builder->top;
    top->scenario.network = ssk_network_defaults();
    read_encoding(builder);
    ssk_bind(reader, ssk_top_keys, builder->root, builder->root, top, false);
    top->scenario.auto_warmup = top->scenario.network.warmup_ns == SSK_AUTO_WARMUP;
    if (top->scenario.auto_warmup) {
        top->scenario.network.warmup_ns = 0;
    }
    if (is_written(builder, "channel.fading.departure_angle") ||
        is_written(builder, "channel.fading.arrival_angle")) {
        ssk_fading_keep_given_angles(&top->scenario.network.fading);
    }
    clear_unused(&top->scenario.network.fading);
    if (is_written(builder, "channel.path_loss.em_n0")) {
        ssk_top_apply_em_n0(top);
    }
    if (reader->fault_count == 0) {
        check_top(builder);
    }
}

/* A code may be given to each node, so this looks at their radios and not at the top level's. */
static ssk_status check_fidelities(const ssk_network *network, ssk_error *error)
{
    for (size_t i = 0; i < network->radio_count; i++) {
        const ssk_radio_config *radio = &network->radios[i];
        for (size_t mode = 0; mode < ssk_radio_format_count(radio); mode++) {
            SSK_TRY(ssk_fidelity_check(radio->fidelity, ssk_radio_format_at(radio, mode), error));
        }
    }
    return SSK_OK;
}

ssk_status ssk_build(ssk_built *built, ssk_file_cache *file_cache, const ssk_registry *registry,
                     ssk_messages *faults, ssk_messages *notes)
{
    ssk_reader reader = {.arena = &built->arena,
                         .file_cache = file_cache,
                         .registry = registry,
                         .faults = faults,
                         .notes = notes};
    ssk_arena scratch = {0};
    ssk_builder builder = {.reader = &reader,
                           .built = built,
                           .root = built->root,
                           .scratch = &scratch,
                           .radio_places.arena = &scratch,
                           .names.arena = &scratch};
    read_top(&builder);
    const size_t members = ssk_read_nodes(&builder);
    ssk_read_flows(&builder);
    built->unfinished = members > MANY_MEMBERS && (built->outline || reader.fault_count);
    ssk_build_nodes(&builder, !built->unfinished);
    ssk_build_flows(&builder);
    ssk_network_complete(&builder.top.scenario.network);
    if (builder.top.scenario.network.path_loss.model == SSK_PATH_LOSS_TABLE &&
        reader.fault_count == 0 && !builder.names_missing) {
        ssk_reader_check(&reader, built->root, "channel.path_loss.file",
                         ssk_build_loss_table(&builder));
    }
    if (reader.fault_count == 0 && builder.top.scenario.network.flow_count > 0) {
        ssk_reader_check(&reader, built->root, SSK_CHANNELS_KEY, ssk_build_channels(&builder));
        ssk_reader_check(&reader, built->root, "radio.fidelity",
                         check_fidelities(&builder.top.scenario.network, &reader.error));
    }
    built->arena.failed |= scratch.failed;
    ssk_arena_free(&scratch);
    built->scenario = builder.top.scenario;
    built->scenario.source = built;
    built->digest = reader.digest;
    if (!built->scenario.name) {
        const char *slash = strrchr(built->root->origin, '/');
        built->scenario.name = slash ? slash + 1 : built->root->origin;
    }
    if (built->arena.failed || (notes && notes->out_of_memory)) {
        return SSK_NO_MEMORY;
    }
    return reader.system_failed ? SSK_FAILED : reader.fault_count ? SSK_INVALID : SSK_OK;
}
