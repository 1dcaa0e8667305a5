#include "campaign/record.h"

#include <ssk/core/array.h>
#include <ssk/scenarios/quantity.h>

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const type_names[] = {"run", "compare", "pilots", NULL};
static const char *const role_names[] = {"row", "perfect", "ideal", "per-link", NULL};

void record_free(campaign_record *record)
{
    for (size_t i = 0; i < record->count; i++) {
        free(record->variants[i].runs);
    }
    free(record->variants);
    ssk_arena_free(&record->arena);
}

/* A path or an argument need not be UTF-8. */
static json_t *text_to_json(const char *text)
{
    json_t *value = json_string(text);
    char *plain = value ? NULL : strdup(text);
    for (char *at = plain; at && *at; at++) {
        *at = (char)((unsigned char)*at < 0x80 ? *at : '?');
    }
    value = plain ? json_string(plain) : value;
    free(plain);
    return value;
}

/* Adds to an array, or drops it all. */
static json_t *append(json_t *array, json_t *item)
{
    if (json_array_append_new(array, item) != 0) {
        json_decref(array);
        return NULL;
    }
    return array;
}

static json_t *texts_to_json(const char *const *texts, size_t count)
{
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++) {
        array = append(array, text_to_json(texts[i]));
    }
    return array;
}

static char *dump(json_t *value)
{
    const size_t size = json_dumpb(value, NULL, 0, JSON_COMPACT);
    char *text = size ? calloc(size + 1, 1) : NULL;
    if (text && json_dumpb(value, text, size, JSON_COMPACT) != size) {
        free(text);
        text = NULL;
    }
    json_decref(value);
    return text;
}

char *record_pack(const campaign_record *record)
{
    json_t *variants = json_array();
    for (const campaign_variant *variant = record->variants;
         variant < record->variants + record->count; variant++) {
        variants =
            append(variants, json_pack("{sIsssosssssfsI}", "point", (json_int_t)variant->point,
                                       "role", role_names[variant->role], "labels",
                                       texts_to_json(variant->labels, record->axis_count), "key",
                                       variant->key, "topology", variant->topology, "bandwidth_hz",
                                       variant->bandwidth_hz, "replications",
                                       (json_int_t)variant->replications));
    }
    return dump(json_pack(
        "{sssososssssssssososIsssfsbsbso}", "kind", type_names[record->type], "title",
        text_to_json(record->title), "command", text_to_json(record->command), "engine",
        record->engine, "version", record->version, "scenario", record->scenario, "settings",
        record->settings, "axes", texts_to_json(record->axes, record->axis_count), "units",
        texts_to_json(record->units, record->axis_count), "point_axes",
        (json_int_t)record->point_axes, "objective", ssk_figure_names[record->objective],
        "tolerance", record->tolerance, "modes", record->has_modes, "candidate_modes",
        record->candidates_have_modes, "variants", variants));
}

static bool out_of_memory;

static void *malloc_until_failure(size_t size)
{
    void *memory = out_of_memory ? NULL : malloc(size);
    out_of_memory = !memory;
    return memory;
}

/* Jansson drops a character of a string, and reads on, if its buffer cannot grow. So one failure
 * must make all further allocations fail. No other thread runs while records are read. */
static json_t *load(const char *text, ssk_arena *arena)
{
    out_of_memory = false;
    json_set_alloc_funcs(malloc_until_failure, free);
    json_t *value = json_loads(text, 0, NULL);
    json_set_alloc_funcs(malloc, free);
    arena->failed |= out_of_memory;
    return value;
}

static const char *text_of(ssk_arena *arena, const json_t *value, bool *valid)
{
    const char *copy = json_is_string(value) ? ssk_arena_copy(arena, json_string_value(value),
                                                              json_string_length(value))
                                             : NULL;
    *valid &= copy != NULL;
    return copy ? copy : "";
}

static int choice_of(const json_t *value, const char *const *names, bool *valid)
{
    int choice = 0;
    *valid &= json_is_string(value) &&
              ssk_choice_parse(json_string_value(value), names, &choice, NULL) == SSK_OK;
    return choice;
}

static bool unpack_variant(const json_t *source, campaign_record *record, campaign_variant *variant)
{
    bool valid = true;
    variant->point = (size_t)json_integer_value(json_object_get(source, "point"));
    variant->role = (variant_role)choice_of(json_object_get(source, "role"), role_names, &valid);
    variant->bandwidth_hz = json_number_value(json_object_get(source, "bandwidth_hz"));
    variant->replications = (size_t)json_integer_value(json_object_get(source, "replications"));
    snprintf(variant->key, sizeof variant->key, "%s",
             text_of(&record->arena, json_object_get(source, "key"), &valid));
    snprintf(variant->topology, sizeof variant->topology, "%s",
             text_of(&record->arena, json_object_get(source, "topology"), &valid));
    variant->labels = ssk_arena_take(&record->arena, record->axis_count, sizeof *variant->labels);
    for (size_t i = 0; variant->labels && i < record->axis_count; i++) {
        variant->labels[i] =
            text_of(&record->arena, json_array_get(json_object_get(source, "labels"), i), &valid);
    }
    const bool leads = variant == record->variants || variant[-1].point != variant->point;
    return valid && variant->labels && variant->replications >= 1 &&
           variant->replications <= SSK_MAX_RUNS && (!leads || variant->role == VARIANT_ROW);
}

static ssk_status damaged(const ssk_arena *arena, ssk_error *error)
{
    return arena->failed
               ? SSK_FAIL_MEMORY(error)
               : SSK_FAIL(error, SSK_FAILED, "the store's record of the campaign cannot be read");
}

ssk_status record_unpack(const char *text, campaign_record *record, ssk_error *error)
{
    json_t *source = load(text, &record->arena);
    const json_t *variants = json_object_get(source, "variants");
    record->axis_count = json_array_size(json_object_get(source, "axes"));
    record->point_axes = (size_t)json_integer_value(json_object_get(source, "point_axes"));
    bool valid = record->axis_count <= MAX_RECORD_AXES &&
                 record->point_axes <= record->axis_count && json_array_size(variants) > 0;
    record->type = (campaign_type)choice_of(json_object_get(source, "kind"), type_names, &valid);
    record->objective =
        (ssk_figure)choice_of(json_object_get(source, "objective"), ssk_figure_names, &valid);
    record->tolerance = json_number_value(json_object_get(source, "tolerance"));
    record->has_modes = json_is_true(json_object_get(source, "modes"));
    record->candidates_have_modes = json_is_true(json_object_get(source, "candidate_modes"));
    record->title = text_of(&record->arena, json_object_get(source, "title"), &valid);
    record->command = text_of(&record->arena, json_object_get(source, "command"), &valid);
    record->engine = text_of(&record->arena, json_object_get(source, "engine"), &valid);
    record->version = text_of(&record->arena, json_object_get(source, "version"), &valid);
    record->scenario = text_of(&record->arena, json_object_get(source, "scenario"), &valid);
    const json_t *settings = json_object_get(source, "settings");
    record->settings = settings ? text_of(&record->arena, settings, &valid) : "";
    valid &= record->type == CAMPAIGN_RUN || record->point_axes < record->axis_count;
    for (size_t i = 0; valid && i < record->axis_count; i++) {
        record->axes[i] =
            text_of(&record->arena, json_array_get(json_object_get(source, "axes"), i), &valid);
        record->units[i] =
            text_of(&record->arena, json_array_get(json_object_get(source, "units"), i), &valid);
    }
    valid = valid && SSK_RESERVE(record->variants, record->capacity, json_array_size(variants),
                                 NULL) == SSK_OK;
    for (; valid && record->count < json_array_size(variants); record->count++) {
        valid = unpack_variant(json_array_get(variants, record->count), record,
                               &record->variants[record->count]);
    }
    json_decref(source);
    return valid ? SSK_OK : damaged(&record->arena, error);
}

ssk_status record_check_plot(const campaign_record *record, ssk_error *error)
{
    return record->axis_count > 0
               ? SSK_OK
               : SSK_FAIL(error, SSK_INVALID, "--plot needs a sweep or cases to draw against");
}

size_t record_point_end(const campaign_record *record, size_t first)
{
    size_t end = first;
    while (end < record->count && record->variants[end].point == record->variants[first].point) {
        end++;
    }
    return end;
}

static ssk_quotient quotient_of(const campaign_variant *variant, size_t run, ssk_figure figure)
{
    return ssk_figures_quotient(&variant->runs[run].figures, figure);
}

static figure_pool sum_of(const campaign_variant *variant, size_t runs, ssk_figure figure)
{
    figure_pool sum = {0};
    for (size_t i = 0; i < runs; i++) {
        pool_add(&sum, quotient_of(variant, i, figure));
    }
    return sum;
}

figure_pool variant_pool(const campaign_variant *variant, ssk_figure figure)
{
    figure_pool all = sum_of(variant, variant->replications, figure);
    for (size_t i = 0; i < variant->replications; i++) {
        pool_leave_out(&all, quotient_of(variant, i, figure));
    }
    return all;
}

estimate variant_estimate(const campaign_variant *variant, ssk_figure figure)
{
    const figure_pool all = variant_pool(variant, figure);
    return pool_estimate(&all);
}

estimate variant_difference(const campaign_variant *variant, const campaign_variant *other,
                            ssk_figure figure)
{
    const size_t runs = SSK_MIN(variant->replications, other->replications);
    figure_pool ours = sum_of(variant, runs, figure);
    const figure_pool theirs = sum_of(other, runs, figure);
    for (size_t i = 0; i < runs; i++) {
        pool_leave_out_pair(&ours, quotient_of(variant, i, figure), &theirs,
                            quotient_of(other, i, figure));
    }
    return pool_difference(&ours, &theirs);
}

/* An objective that no run defines cannot become more precise. */
bool variant_is_precise(const campaign_record *record, const campaign_variant *variant)
{
    const estimate known = variant_estimate(variant, record->objective);
    return variant->precision == 0 ||
           (variant->replications >= variant->min_replications &&
            (isnan(known.value) || known.half_width <= variant->precision * fabs(known.value)));
}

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

/* A broadcast goes to the node -1. */
char *topology_pack(const ssk_network *network)
{
    json_t *nodes = json_array();
    json_t *flows = json_array();
    for (const ssk_node *node = network->nodes; node < network->nodes + network->node_count;
         node++) {
        nodes = append(nodes, json_pack("[sfff]", node->name, node->position.x, node->position.y,
                                        node->position.z));
    }
    for (const ssk_flow *flow = network->flows; flow < network->flows + network->flow_count;
         flow++) {
        flows = append(flows, json_pack("[II]", (json_int_t)flow->from,
                                        flow->to == SSK_EVERYONE ? -1 : (json_int_t)flow->to));
    }
    return dump(json_pack("{soso}", "nodes", nodes, "flows", flows));
}

ssk_status topology_unpack(const char *text, stored_topology *topology, ssk_error *error)
{
    ssk_arena_free(&topology->arena);
    json_t *source = load(text, &topology->arena);
    const json_t *nodes = json_object_get(source, "nodes");
    const json_t *flows = json_object_get(source, "flows");
    topology->node_count = json_array_size(nodes);
    topology->flow_count = json_array_size(flows);
    topology->nodes =
        ssk_arena_take(&topology->arena, topology->node_count, sizeof *topology->nodes);
    topology->flows =
        ssk_arena_take(&topology->arena, topology->flow_count, sizeof *topology->flows);
    bool valid = topology->nodes && topology->flows && topology->node_count > 0;
    for (size_t i = 0; valid && i < topology->node_count; i++) {
        json_t *node = json_array_get(nodes, i);
        ssk_point *at = &topology->nodes[i].position;
        topology->nodes[i].name = text_of(&topology->arena, json_array_get(node, 0), &valid);
        valid &= json_unpack(node, "[oFFF]", &(json_t *){NULL}, &at->x, &at->y, &at->z) == 0;
    }
    for (size_t i = 0; valid && i < 2 * topology->flow_count; i++) {
        const json_int_t end =
            json_integer_value(json_array_get(json_array_get(flows, i / 2), i % 2));
        topology->flows[i / 2][i % 2] = end < 0 ? SSK_EVERYONE : (size_t)end;
        valid = (size_t)end < topology->node_count || (end == -1 && i % 2);
    }
    json_decref(source);
    return valid ? SSK_OK : damaged(&topology->arena, error);
}
