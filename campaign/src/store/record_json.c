/* One function names each member of a record, and serves both to write and to read it. */
#include "store/json.h"

#include <ssk/core/array.h>
#include <ssk/core/quantity.h>

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

typedef struct exchange {
    json_t *object;
    ssk_arena *arena; /* For the texts that are read. NULL while writing. */
    bool valid;
} exchange;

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

/* Writing, it takes the value as the member of that name. Reading, it returns that member, if the
 * store has it: releases 0.1 and 0.2 had fewer. */
static json_t *member(exchange *json, const char *name, json_t *value)
{
    if (json->arena) {
        json_decref(value);
        return json_object_get(json->object, name);
    }
    json->valid &= json_object_set_new(json->object, name, value) == 0;
    return NULL;
}

static void read_text(exchange *json, const json_t *source, const char **value)
{
    const char *text = json_string_value(source);
    *value = text ? ssk_arena_copy(json->arena, text, strlen(text)) : NULL;
    json->valid &= *value != NULL;
}

static void text(exchange *json, const char *name, const char **value)
{
    const json_t *source = member(json, name, *value ? text_to_json(*value) : NULL);
    if (json->arena) {
        read_text(json, source, value);
    }
}

/* Without it, the value is NULL. */
static void optional_text(exchange *json, const char *name, const char **value)
{
    if (*value || json_object_get(json->object, name)) {
        text(json, name, value);
    }
}

static void texts(exchange *json, const char *name, const char **values, size_t count)
{
    json_t *array = json->arena ? NULL : json_array();
    for (size_t i = 0; array && i < count; i++) {
        json->valid &= json_array_append_new(array, text_to_json(values[i])) == 0;
    }
    const json_t *source = member(json, name, array);
    for (size_t i = 0; json->arena && i < count; i++) {
        read_text(json, json_array_get(source, i), &values[i]);
    }
}

static void digest(exchange *json, const char *name, char value[SSK_DIGEST_TEXT_SIZE])
{
    const char *given = value;
    text(json, name, &given);
    if (given && given != value) {
        snprintf(value, SSK_DIGEST_TEXT_SIZE, "%s", given);
    }
}

static int choice(exchange *json, const char *name, const char *const *names, int value)
{
    const char *given = names[value];
    text(json, name, &given);
    json->valid &= given && ssk_choice_parse(given, names, &value, NULL) == SSK_OK;
    return value;
}

static void count(exchange *json, const char *name, size_t *value)
{
    const json_t *source = member(json, name, json_integer((json_int_t)*value));
    json->valid &= json_integer_value(source) >= 0;
    *value = source ? (size_t)json_integer_value(source) : *value;
}

/* NaN is left out. */
static void real(exchange *json, const char *name, double *value)
{
    if (json->arena || !isnan(*value)) {
        const json_t *source = member(json, name, json_real(*value));
        *value = source ? json_number_value(source) : *value;
    }
}

static void flag(exchange *json, const char *name, bool *value)
{
    const json_t *source = member(json, name, json_boolean(*value));
    *value = source ? json_is_true(source) : *value;
}

static void exchange_record(exchange *json, campaign_record *record)
{
    static const char *const types[] = {"run", "compare", "pilots", NULL};
    const char *figures[SSK_FIGURE_COUNT + 1] = {NULL};
    for (size_t i = 0; i < SSK_FIGURE_COUNT; i++) {
        figures[i] = ssk_metrics[i].name;
    }
    record->type = (ssk_campaign_type)choice(json, "kind", types, (int)record->type);
    text(json, "title", &record->title);
    text(json, "command", &record->command);
    text(json, "engine", &record->engine);
    text(json, "version", &record->version);
    text(json, "scenario", &record->scenario);
    optional_text(json, "saved_scenario", &record->saved_scenario);
    optional_text(json, "settings", &record->settings);
    texts(json, "axes", record->axes, record->axis_count);
    texts(json, "units", record->units, record->axis_count);
    count(json, "point_axes", &record->point_axes);
    record->objective = (ssk_figure)choice(json, "objective", figures, (int)record->objective);
    real(json, "tolerance", &record->tolerance);
    flag(json, "modes", &record->has_modes);
    flag(json, "candidate_modes", &record->candidates_have_modes);
}

static void exchange_variant(exchange *json, campaign_variant *variant, size_t axes)
{
    static const char *const roles[] = {"row", "perfect", "ideal", "per-link", NULL};
    count(json, "point", &variant->point);
    variant->role = (variant_role)choice(json, "role", roles, (int)variant->role);
    texts(json, "labels", variant->labels, axes);
    digest(json, "key", variant->key);
    digest(json, "topology", variant->topology);
    real(json, "bandwidth_hz", &variant->bandwidth_hz);
    real(json, "warmup_s", &variant->warmup_s);
    flag(json, "redraws_layout", &variant->redraws_layout);
    flag(json, "auto_warmup", &variant->has_auto_warmup);
    flag(json, "steady", &variant->steady);
    count(json, "replications", &variant->replications);
}

char *record_pack(const campaign_record *record)
{
    campaign_record copy = *record;
    exchange json = {json_object(), NULL, true};
    exchange_record(&json, &copy);
    json_t *variants = json_array();
    for (size_t i = 0; i < record->count; i++) {
        campaign_variant variant = record->variants[i];
        exchange item = {json_object(), NULL, true};
        exchange_variant(&item, &variant, record->axis_count);
        json.valid &= json_array_append_new(variants, item.object) == 0 && item.valid;
    }
    member(&json, "variants", variants);
    const size_t size = json.valid ? json_dumpb(json.object, NULL, 0, JSON_COMPACT) : 0;
    char *packed = size ? calloc(size + 1, 1) : NULL;
    if (packed && json_dumpb(json.object, packed, size, JSON_COMPACT) != size) {
        free(packed);
        packed = NULL;
    }
    json_decref(json.object);
    return packed;
}

static bool read_variant(json_t *source, campaign_record *record, campaign_variant *variant)
{
    const char **labels = ssk_arena_take(&record->arena, record->axis_count, sizeof *labels);
    exchange json = {source, &record->arena, labels != NULL};
    *variant = (campaign_variant){.labels = labels, .warmup_s = NAN, .steady = true};
    exchange_variant(&json, variant, labels ? record->axis_count : 0);
    const bool leads = variant == record->variants || variant[-1].point != variant->point;
    return json.valid && variant->replications >= 1 && variant->replications <= SSK_MAX_RUNS &&
           (!leads || variant->role == VARIANT_ROW);
}

ssk_status record_unpack(const char *packed, campaign_record *record, ssk_error *error)
{
    exchange json = {json_loads(packed, 0, NULL), &record->arena, true};
    const json_t *variants = json_object_get(json.object, "variants");
    const size_t size = json_array_size(variants);
    const size_t axes = json_array_size(json_object_get(json.object, "axes"));
    record->axis_count = SSK_MIN(axes, MAX_RECORD_AXES);
    exchange_record(&json, record);
    record->settings = record->settings ? record->settings : "";
    /* A study has an axis of its own. */
    bool valid = json.valid && size > 0 && axes <= MAX_RECORD_AXES &&
                 record->point_axes + (record->type != SSK_CAMPAIGN_RUN) <= axes &&
                 SSK_RESERVE(record->variants, record->capacity, size, NULL) == SSK_OK;
    for (; valid && record->count < size; record->count++) {
        valid = read_variant(json_array_get(variants, record->count), record,
                             &record->variants[record->count]);
    }
    json_decref(json.object);
    return valid ? SSK_OK : SSK_FAIL(error, SSK_FAILED, JSON_UNREADABLE);
}
