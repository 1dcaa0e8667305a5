#include "store/record.h"

#include "store/stored_json.h"

#include <ssk/core/array.h>
#include <ssk/core/quantity.h>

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

/* Sets a member of an object, or drops it all. */
static json_t *with(json_t *object, const char *name, json_t *value)
{
    if (json_object_set_new(object, name, value) != 0) {
        json_decref(object);
        return NULL;
    }
    return object;
}

static json_t *variant_to_json(const campaign_record *record, const campaign_variant *variant)
{
    json_t *object = with(json_object(), "point", json_integer((json_int_t)variant->point));
    object = with(object, "role", json_string(role_names[variant->role]));
    object = with(object, "labels", texts_to_json(variant->labels, record->axis_count));
    object = with(object, "key", json_string(variant->key));
    object = with(object, "topology", json_string(variant->topology));
    object = with(object, "bandwidth_hz", json_real(variant->bandwidth_hz));
    if (!isnan(variant->warmup_s)) {
        object = with(object, "warmup_s", json_real(variant->warmup_s));
    }
    object = with(object, "redraws_layout", json_boolean(variant->redraws_layout));
    object = with(object, "auto_warmup", json_boolean(variant->has_auto_warmup));
    object = with(object, "steady", json_boolean(variant->steady));
    return with(object, "replications", json_integer((json_int_t)variant->replications));
}

char *record_pack(const campaign_record *record)
{
    json_t *variants = json_array();
    for (size_t i = 0; i < record->count; i++) {
        variants = append(variants, variant_to_json(record, &record->variants[i]));
    }
    json_t *object = with(json_object(), "kind", json_string(type_names[record->type]));
    object = with(object, "title", text_to_json(record->title));
    object = with(object, "command", text_to_json(record->command));
    object = with(object, "engine", json_string(record->engine));
    object = with(object, "version", json_string(record->version));
    object = with(object, "scenario", json_string(record->scenario));
    if (record->saved_scenario) {
        object = with(object, "saved_scenario", json_string(record->saved_scenario));
    }
    object = with(object, "settings", json_string(record->settings));
    object = with(object, "axes", texts_to_json(record->axes, record->axis_count));
    object = with(object, "units", texts_to_json(record->units, record->axis_count));
    object = with(object, "point_axes", json_integer((json_int_t)record->point_axes));
    object = with(object, "objective", json_string(ssk_figure_names[record->objective]));
    object = with(object, "tolerance", json_real(record->tolerance));
    object = with(object, "modes", json_boolean(record->has_modes));
    object = with(object, "candidate_modes", json_boolean(record->candidates_have_modes));
    return dump(with(object, "variants", variants));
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
    const json_t *warmup_s = json_object_get(source, "warmup_s");
    variant->warmup_s = warmup_s ? json_number_value(warmup_s) : NAN;
    variant->redraws_layout = json_is_true(json_object_get(source, "redraws_layout"));
    variant->has_auto_warmup = json_is_true(json_object_get(source, "auto_warmup"));
    variant->steady = !json_is_false(json_object_get(source, "steady"));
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
    const json_t *saved = json_object_get(source, "saved_scenario");
    record->saved_scenario = saved ? stored_json_text(&record->arena, saved, &valid) : NULL;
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

void variant_start_anew(campaign_variant *variant)
{
    const run_timing *timing = &variant->timing;
    const int64_t times[] = {timing->duration_ns, timing->warmup_ns, timing->is_probe};
    ssk_digest digest = {0};
    ssk_digest_add_text(&digest, timing->plain_key);
    ssk_digest_add(&digest, times, sizeof times);
    ssk_digest_text(&digest, variant->key);
    for (size_t i = 0; i < variant->run_capacity; i++) {
        variant->runs[i].origin = RUN_MISSING;
    }
}

static ssk_quotient quotient_of(const campaign_variant *variant, size_t run, ssk_figure figure)
{
    return ssk_figures_quotient(&variant->runs[run].figures, figure);
}

static figure_pool sum_of(const campaign_variant *variant, size_t runs, ssk_figure figure)
{
    figure_pool sum = {0};
    for (size_t i = 0; i < runs; i++) {
        pool_add(&sum, &variant->runs[i].figures, figure);
    }
    return sum;
}

figure_pool variant_pool(const campaign_variant *variant, ssk_figure figure)
{
    figure_pool all = sum_of(variant, variant->replications, figure);
    for (size_t i = 0; i < variant->replications; i++) {
        pool_leave_out(&all, &variant->runs[i].figures, figure);
    }
    return all;
}

estimate variant_estimate(const campaign_variant *variant, ssk_figure figure)
{
    if (figure == SSK_DELAY_P95_S && variant->has_pooled_delays) {
        return variant->delay_p95;
    }
    const figure_pool all = variant_pool(variant, figure);
    const figure_pool deliveries = variant_pool(variant, SSK_DELIVERY_RATIO);
    return pool_estimate(&all, figure, &deliveries);
}

double variant_value(const campaign_variant *variant, ssk_figure figure)
{
    const ssk_quotient sum = sum_of(variant, variant->replications, figure).sum;
    return sum.whole > 0 ? sum.part / sum.whole : NAN;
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

/* An objective that no run defines, or that is 0, cannot become more precise. */
bool variant_is_precise(const campaign_record *record, const campaign_variant *variant)
{
    const estimate known = variant_estimate(variant, record->objective);
    return variant->precision == 0 || variant->is_out ||
           (variant->replications >= variant->min_replications &&
            (!(known.value > 0) ||
             estimate_larger_side(known) <= variant->precision * known.value));
}
