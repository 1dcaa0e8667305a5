#include "campaign/record.h"

#include <ssk/core/array.h>
#include <ssk/scenarios/quantity.h>

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const kind_names[] = {"run", "compare", "pilots", NULL};
static const char *const role_names[] = {"row", "perfect", "ideal", NULL};

void record_free(record *own)
{
    for (size_t i = 0; i < own->count; i++) {
        free(own->variants[i].runs);
    }
    free(own->variants);
    ssk_arena_free(&own->arena);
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

char *record_pack(const record *own)
{
    json_t *variants = json_array();
    for (const variant *one = own->variants; one < own->variants + own->count; one++) {
        variants =
            append(variants, json_pack("{sIsssosssssfsI}", "point", (json_int_t)one->point, "role",
                                       role_names[one->role], "labels",
                                       texts_to_json(one->labels, own->axis_count), "key", one->key,
                                       "topology", one->topology, "bandwidth_hz", one->bandwidth_hz,
                                       "replications", (json_int_t)one->replications));
    }
    return dump(json_pack("{sssososssssssososIsssfso}", "kind", kind_names[own->kind], "title",
                          text_to_json(own->title), "command", text_to_json(own->command), "engine",
                          own->engine, "version", own->version, "scenario", own->scenario, "axes",
                          texts_to_json(own->axes, own->axis_count), "units",
                          texts_to_json(own->units, own->axis_count), "point_axes",
                          (json_int_t)own->point_axes, "objective",
                          ssk_figure_names[own->objective], "tolerance", own->tolerance, "variants",
                          variants));
}

static bool starved;

static void *take_until_starved(size_t size)
{
    void *memory = starved ? NULL : malloc(size);
    starved = !memory;
    return memory;
}

/* Jansson drops a character of a string, and reads on, if its buffer cannot grow. So one failure
 * must make all further allocations fail. No other thread runs while records are read. */
static json_t *load(const char *text, ssk_arena *arena)
{
    starved = false;
    json_set_alloc_funcs(take_until_starved, free);
    json_t *value = json_loads(text, 0, NULL);
    json_set_alloc_funcs(malloc, free);
    arena->failed |= starved;
    return value;
}

static const char *text_of(ssk_arena *arena, const json_t *value, bool *sound)
{
    const char *copy = json_is_string(value) ? ssk_arena_copy(arena, json_string_value(value),
                                                              json_string_length(value))
                                             : NULL;
    *sound &= copy != NULL;
    return copy ? copy : "";
}

static int choice_of(const json_t *value, const char *const *names, bool *sound)
{
    int choice = 0;
    *sound &= json_is_string(value) &&
              ssk_choice_parse(json_string_value(value), names, &choice, NULL) == SSK_OK;
    return choice;
}

static bool unpack_variant(const json_t *source, record *own, variant *one)
{
    bool sound = true;
    one->point = (size_t)json_integer_value(json_object_get(source, "point"));
    one->role = (variant_role)choice_of(json_object_get(source, "role"), role_names, &sound);
    one->bandwidth_hz = json_number_value(json_object_get(source, "bandwidth_hz"));
    one->replications = (size_t)json_integer_value(json_object_get(source, "replications"));
    snprintf(one->key, sizeof one->key, "%s",
             text_of(&own->arena, json_object_get(source, "key"), &sound));
    snprintf(one->topology, sizeof one->topology, "%s",
             text_of(&own->arena, json_object_get(source, "topology"), &sound));
    one->labels = ssk_arena_take(&own->arena, own->axis_count, sizeof *one->labels);
    for (size_t i = 0; one->labels && i < own->axis_count; i++) {
        one->labels[i] =
            text_of(&own->arena, json_array_get(json_object_get(source, "labels"), i), &sound);
    }
    const bool leads = one == own->variants || one[-1].point != one->point;
    return sound && one->labels && one->replications >= 1 && one->replications <= SSK_MAX_RUNS &&
           (!leads || one->role == VARIANT_ROW);
}

static ssk_status damaged(const ssk_arena *arena, ssk_error *error)
{
    return arena->failed
               ? SSK_FAIL_MEMORY(error)
               : SSK_FAIL(error, SSK_FAILED, "the store's record of the campaign cannot be read");
}

ssk_status record_unpack(const char *text, record *own, ssk_error *error)
{
    json_t *source = load(text, &own->arena);
    const json_t *variants = json_object_get(source, "variants");
    own->axis_count = json_array_size(json_object_get(source, "axes"));
    own->point_axes = (size_t)json_integer_value(json_object_get(source, "point_axes"));
    bool sound = own->axis_count <= MAX_RECORD_AXES && own->point_axes <= own->axis_count &&
                 json_array_size(variants) > 0;
    own->kind = (campaign_kind)choice_of(json_object_get(source, "kind"), kind_names, &sound);
    own->objective =
        (ssk_figure)choice_of(json_object_get(source, "objective"), ssk_figure_names, &sound);
    own->tolerance = json_number_value(json_object_get(source, "tolerance"));
    own->title = text_of(&own->arena, json_object_get(source, "title"), &sound);
    own->command = text_of(&own->arena, json_object_get(source, "command"), &sound);
    own->engine = text_of(&own->arena, json_object_get(source, "engine"), &sound);
    own->version = text_of(&own->arena, json_object_get(source, "version"), &sound);
    own->scenario = text_of(&own->arena, json_object_get(source, "scenario"), &sound);
    sound &= own->kind == KIND_RUN || own->point_axes < own->axis_count;
    for (size_t i = 0; sound && i < own->axis_count; i++) {
        own->axes[i] =
            text_of(&own->arena, json_array_get(json_object_get(source, "axes"), i), &sound);
        own->units[i] =
            text_of(&own->arena, json_array_get(json_object_get(source, "units"), i), &sound);
    }
    sound = sound &&
            SSK_RESERVE(own->variants, own->capacity, json_array_size(variants), NULL) == SSK_OK;
    for (; sound && own->count < json_array_size(variants); own->count++) {
        sound =
            unpack_variant(json_array_get(variants, own->count), own, &own->variants[own->count]);
    }
    json_decref(source);
    return sound ? SSK_OK : damaged(&own->arena, error);
}

size_t record_point_end(const record *own, size_t first)
{
    size_t end = first;
    while (end < own->count && own->variants[end].point == own->variants[first].point) {
        end++;
    }
    return end;
}

static ssk_quotient quotient_of(const variant *own, size_t run, ssk_figure figure)
{
    return ssk_figures_quotient(&own->runs[run].figures, figure);
}

static pool sum_of(const variant *own, size_t runs, ssk_figure figure)
{
    pool sum = {0};
    for (size_t i = 0; i < runs; i++) {
        pool_add(&sum, quotient_of(own, i, figure));
    }
    return sum;
}

pool variant_pool(const variant *own, ssk_figure figure)
{
    pool all = sum_of(own, own->replications, figure);
    for (size_t i = 0; i < own->replications; i++) {
        pool_leave_out(&all, quotient_of(own, i, figure));
    }
    return all;
}

estimate variant_estimate(const variant *own, ssk_figure figure)
{
    const pool all = variant_pool(own, figure);
    return pool_estimate(&all);
}

estimate variant_difference(const variant *own, const variant *other, ssk_figure figure)
{
    const size_t runs = SSK_MIN(own->replications, other->replications);
    pool ours = sum_of(own, runs, figure);
    const pool theirs = sum_of(other, runs, figure);
    for (size_t i = 0; i < runs; i++) {
        pool_leave_out_pair(&ours, quotient_of(own, i, figure), &theirs,
                            quotient_of(other, i, figure));
    }
    return pool_difference(&ours, &theirs);
}

/* An objective that no run defines cannot become more precise. */
bool variant_is_precise(const record *book, const variant *one)
{
    const estimate known = variant_estimate(one, book->objective);
    return one->precision == 0 ||
           (one->replications >= one->least_replications &&
            (isnan(known.value) || known.half_width <= one->precision * fabs(known.value)));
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

ssk_status topology_unpack(const char *text, topology *own, ssk_error *error)
{
    ssk_arena_free(&own->arena);
    json_t *source = load(text, &own->arena);
    const json_t *nodes = json_object_get(source, "nodes");
    const json_t *flows = json_object_get(source, "flows");
    own->node_count = json_array_size(nodes);
    own->flow_count = json_array_size(flows);
    own->nodes = ssk_arena_take(&own->arena, own->node_count, sizeof *own->nodes);
    own->flows = ssk_arena_take(&own->arena, own->flow_count, sizeof *own->flows);
    bool sound = own->nodes && own->flows && own->node_count > 0;
    for (size_t i = 0; sound && i < own->node_count; i++) {
        json_t *node = json_array_get(nodes, i);
        ssk_point *at = &own->nodes[i].position;
        own->nodes[i].name = text_of(&own->arena, json_array_get(node, 0), &sound);
        sound &= json_unpack(node, "[oFFF]", &(json_t *){NULL}, &at->x, &at->y, &at->z) == 0;
    }
    for (size_t i = 0; sound && i < 2 * own->flow_count; i++) {
        const json_int_t end =
            json_integer_value(json_array_get(json_array_get(flows, i / 2), i % 2));
        own->flows[i / 2][i % 2] = end < 0 ? SSK_EVERYONE : (size_t)end;
        sound = (size_t)end < own->node_count || (end == -1 && i % 2);
    }
    json_decref(source);
    return sound ? SSK_OK : damaged(&own->arena, error);
}
