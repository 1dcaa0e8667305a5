#include "store/json.h"

#include <ssk/core/array.h>
#include <ssk/core/quantity.h>

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

typedef enum member_type {
    TEXT,   /* const char *, left out if NULL */
    TEXTS,  /* const char *[], one for each axis */
    LABELS, /* const char **, likewise */
    DIGEST, /* char[SSK_DIGEST_TEXT_SIZE] */
    COUNT,  /* size_t */
    REAL,   /* double, left out if NaN */
    FLAG,   /* bool */
    CHOICE, /* an enum */
    FIGURE, /* ssk_figure */
} member_type;

/* A member of a JSON object, and of a struct. */
typedef struct json_member {
    const char *name; /* NULL ends a list. */
    member_type type;
    size_t offset;
    bool optional; /* The stores of releases 0.1 and 0.2 may lack it. */
    const char *const *choices;
} json_member;

static const char *const type_names[] = {"run", "compare", "pilots", NULL};
static const char *const role_names[] = {"row", "perfect", "ideal", "per-link", NULL};

#define IN_RECORD(member) .offset = offsetof(campaign_record, member)
static const json_member record_members[] = {
    {"kind", CHOICE, IN_RECORD(type), .choices = type_names},
    {"title", TEXT, IN_RECORD(title)},
    {"command", TEXT, IN_RECORD(command)},
    {"engine", TEXT, IN_RECORD(engine)},
    {"version", TEXT, IN_RECORD(version)},
    {"scenario", TEXT, IN_RECORD(scenario)},
    {"saved_scenario", TEXT, IN_RECORD(saved_scenario), .optional = true},
    {"settings", TEXT, IN_RECORD(settings), .optional = true},
    {"axes", TEXTS, IN_RECORD(axes)},
    {"units", TEXTS, IN_RECORD(units)},
    {"point_axes", COUNT, IN_RECORD(point_axes)},
    {"objective", FIGURE, IN_RECORD(objective)},
    {"tolerance", REAL, IN_RECORD(tolerance)},
    {"modes", FLAG, IN_RECORD(has_modes), .optional = true},
    {"candidate_modes", FLAG, IN_RECORD(candidates_have_modes), .optional = true},
    {0},
};

#define IN_VARIANT(member) .offset = offsetof(campaign_variant, member)
static const json_member variant_members[] = {
    {"point", COUNT, IN_VARIANT(point)},
    {"role", CHOICE, IN_VARIANT(role), .choices = role_names},
    {"labels", LABELS, IN_VARIANT(labels)},
    {"key", DIGEST, IN_VARIANT(key)},
    {"topology", DIGEST, IN_VARIANT(topology)},
    {"bandwidth_hz", REAL, IN_VARIANT(bandwidth_hz)},
    {"warmup_s", REAL, IN_VARIANT(warmup_s), .optional = true},
    {"redraws_layout", FLAG, IN_VARIANT(redraws_layout), .optional = true},
    {"auto_warmup", FLAG, IN_VARIANT(has_auto_warmup), .optional = true},
    {"steady", FLAG, IN_VARIANT(steady), .optional = true},
    {"replications", COUNT, IN_VARIANT(replications)},
    {0},
};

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

/* Adds a member to an object, or without a name an item to an array; or drops it all. */
static json_t *with(json_t *all, const char *name, json_t *value)
{
    if ((name ? json_object_set_new(all, name, value) : json_array_append_new(all, value)) != 0) {
        json_decref(all);
        return NULL;
    }
    return all;
}

static json_t *texts_to_json(const char *const *texts, size_t count)
{
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++) {
        array = with(array, NULL, text_to_json(texts[i]));
    }
    return array;
}

static json_t *member_to_json(const json_member *member, const void *value, size_t axes)
{
    switch (member->type) {
    case TEXT:
        return text_to_json(*(const char *const *)value);
    case TEXTS:
        return texts_to_json(value, axes);
    case LABELS:
        return texts_to_json(*(const char **const *)value, axes);
    case DIGEST:
        return json_string(value);
    case COUNT:
        return json_integer((json_int_t)(*(const size_t *)value));
    case REAL:
        return json_real(*(const double *)value);
    case FLAG:
        return json_boolean(*(const bool *)value);
    case CHOICE:
        return json_string(member->choices[*(const int *)value]);
    default:
        return json_string(ssk_metrics[*(const ssk_figure *)value].name);
    }
}

static json_t *struct_to_json(const json_member *members, const void *source, size_t axes)
{
    json_t *object = json_object();
    for (const json_member *member = members; member->name; member++) {
        const void *value = (const char *)source + member->offset;
        if (!(member->type == TEXT && !*(const char *const *)value) &&
            !(member->type == REAL && isnan(*(const double *)value))) {
            object = with(object, member->name, member_to_json(member, value, axes));
        }
    }
    return object;
}

char *record_pack(const campaign_record *record)
{
    json_t *variants = json_array();
    for (size_t i = 0; i < record->count; i++) {
        variants = with(variants, NULL,
                        struct_to_json(variant_members, &record->variants[i], record->axis_count));
    }
    json_t *object =
        with(struct_to_json(record_members, record, record->axis_count), "variants", variants);
    /* json_dumps may drop a character without memory, and say nothing. */
    const size_t size = json_dumpb(object, NULL, 0, JSON_COMPACT);
    char *text = size ? calloc(size + 1, 1) : NULL;
    if (text && json_dumpb(object, text, size, JSON_COMPACT) != size) {
        free(text);
        text = NULL;
    }
    json_decref(object);
    return text;
}

/* Each of the following returns whether its source was valid. */
static bool read_text(const json_t *source, campaign_record *record, const char **text)
{
    *text = json_is_string(source) ? ssk_arena_copy(&record->arena, json_string_value(source),
                                                    json_string_length(source))
                                   : NULL;
    return *text != NULL;
}

static bool read_texts(const json_t *source, campaign_record *record, const char **texts)
{
    bool valid = texts != NULL;
    for (size_t i = 0; valid && i < record->axis_count; i++) {
        valid = read_text(json_array_get(source, i), record, &texts[i]);
    }
    return valid;
}

static bool read_member(const json_t *source, const json_member *member, campaign_record *record,
                        void *value)
{
    const char *text = json_is_string(source) ? json_string_value(source) : "";
    switch (member->type) {
    case TEXT:
        return read_text(source, record, value);
    case TEXTS:
        return read_texts(source, record, value);
    case LABELS:
        *(const char ***)value = ssk_arena_take(&record->arena, record->axis_count, sizeof text);
        return read_texts(source, record, *(const char ***)value);
    case DIGEST:
        snprintf(value, SSK_DIGEST_TEXT_SIZE, "%s", text);
        return json_is_string(source);
    case COUNT:
        *(size_t *)value = (size_t)json_integer_value(source);
        return json_integer_value(source) >= 0;
    case REAL:
        *(double *)value = json_number_value(source);
        return true;
    case FLAG:
        *(bool *)value = json_is_true(source);
        return true;
    case CHOICE:
        return ssk_choice_parse(text, member->choices, value, NULL) == SSK_OK;
    default:
        for (ssk_figure figure = 0; figure < SSK_FIGURE_COUNT; figure++) {
            if (strcmp(text, ssk_metrics[figure].name) == 0) {
                *(ssk_figure *)value = figure;
                return true;
            }
        }
        return false;
    }
}

static bool read_struct(const json_t *object, const json_member *members, campaign_record *record,
                        void *target)
{
    bool valid = true;
    for (const json_member *member = members; valid && member->name; member++) {
        const json_t *source = json_object_get(object, member->name);
        valid = source ? read_member(source, member, record, (char *)target + member->offset)
                       : member->optional;
    }
    return valid;
}

static bool read_variant(const json_t *source, campaign_record *record, campaign_variant *variant)
{
    *variant = (campaign_variant){.warmup_s = NAN, .steady = true};
    const bool valid = read_struct(source, variant_members, record, variant);
    const bool leads = variant == record->variants || variant[-1].point != variant->point;
    return valid && variant->replications >= 1 && variant->replications <= SSK_MAX_RUNS &&
           (!leads || variant->role == VARIANT_ROW);
}

ssk_status record_unpack(const char *text, campaign_record *record, ssk_error *error)
{
    json_t *source = json_loads(text, 0, NULL);
    const json_t *variants = json_object_get(source, "variants");
    const size_t count = json_array_size(variants);
    record->settings = "";
    record->axis_count = json_array_size(json_object_get(source, "axes"));
    /* A study has an axis of its own. */
    bool valid = count > 0 && record->axis_count <= MAX_RECORD_AXES &&
                 read_struct(source, record_members, record, record) &&
                 record->point_axes + (record->type != SSK_CAMPAIGN_RUN) <= record->axis_count &&
                 SSK_RESERVE(record->variants, record->capacity, count, NULL) == SSK_OK;
    for (; valid && record->count < count; record->count++) {
        valid = read_variant(json_array_get(variants, record->count), record,
                             &record->variants[record->count]);
    }
    json_decref(source);
    return valid ? SSK_OK : SSK_FAIL(error, SSK_FAILED, JSON_UNREADABLE);
}
