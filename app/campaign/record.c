#include "campaign/record.h"

#include "campaign/stored_json.h"

#include <ssk/core/array.h>
#include <ssk/scenarios/quantity.h>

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
             stored_json_text(&record->arena, json_object_get(source, "key"), &valid));
    snprintf(variant->topology, sizeof variant->topology, "%s",
             stored_json_text(&record->arena, json_object_get(source, "topology"), &valid));
    variant->labels = ssk_arena_take(&record->arena, record->axis_count, sizeof *variant->labels);
    for (size_t i = 0; variant->labels && i < record->axis_count; i++) {
        variant->labels[i] = stored_json_text(
            &record->arena, json_array_get(json_object_get(source, "labels"), i), &valid);
    }
    const bool leads = variant == record->variants || variant[-1].point != variant->point;
    return valid && variant->labels && variant->replications >= 1 &&
           variant->replications <= SSK_MAX_RUNS && (!leads || variant->role == VARIANT_ROW);
}

ssk_status record_unpack(const char *text, campaign_record *record, ssk_error *error)
{
    const char *end = text + strlen(text);
    json_t *source = stored_json_next(&text, end, &record->arena);
    const json_t *variants = json_object_get(source, "variants");
    record->axis_count = json_array_size(json_object_get(source, "axes"));
    record->point_axes = (size_t)json_integer_value(json_object_get(source, "point_axes"));
    bool valid = text[strspn(text, JSON_SPACES)] == '\0' && record->axis_count <= MAX_RECORD_AXES &&
                 record->point_axes <= record->axis_count && json_array_size(variants) > 0;
    record->type = (campaign_type)choice_of(json_object_get(source, "kind"), type_names, &valid);
    record->objective =
        (ssk_figure)choice_of(json_object_get(source, "objective"), ssk_figure_names, &valid);
    record->tolerance = json_number_value(json_object_get(source, "tolerance"));
    record->has_modes = json_is_true(json_object_get(source, "modes"));
    record->candidates_have_modes = json_is_true(json_object_get(source, "candidate_modes"));
    record->title = stored_json_text(&record->arena, json_object_get(source, "title"), &valid);
    record->command = stored_json_text(&record->arena, json_object_get(source, "command"), &valid);
    record->engine = stored_json_text(&record->arena, json_object_get(source, "engine"), &valid);
    record->version = stored_json_text(&record->arena, json_object_get(source, "version"), &valid);
    record->scenario =
        stored_json_text(&record->arena, json_object_get(source, "scenario"), &valid);
    const json_t *settings = json_object_get(source, "settings");
    record->settings = settings ? stored_json_text(&record->arena, settings, &valid) : "";
    valid &= record->type == CAMPAIGN_RUN || record->point_axes < record->axis_count;
    for (size_t i = 0; valid && i < record->axis_count; i++) {
        record->axes[i] = stored_json_text(
            &record->arena, json_array_get(json_object_get(source, "axes"), i), &valid);
        record->units[i] = stored_json_text(
            &record->arena, json_array_get(json_object_get(source, "units"), i), &valid);
    }
    valid = valid && SSK_RESERVE(record->variants, record->capacity, json_array_size(variants),
                                 NULL) == SSK_OK;
    for (; valid && record->count < json_array_size(variants); record->count++) {
        valid = unpack_variant(json_array_get(variants, record->count), record,
                               &record->variants[record->count]);
    }
    json_decref(source);
    return valid ? SSK_OK : stored_json_damaged(&record->arena, error);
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
