/* A study: a scenario file with its overrides, read once and checked at every point. */
#include "builder/builder.h"
#include "files/text.h"
#include "sweep/sweep.h"
#include "unused/unused.h"

#include <stdlib.h>
#include <string.h>

struct ssk_study {
    ssk_arena arena;
    ssk_file_cache file_cache;
    ssk_registry registry;
    const ssk_value *root;
    ssk_axes axes;
    ssk_messages notes;
};

static ssk_status build_point(const ssk_study *study, size_t point, const ssk_override *overrides,
                              size_t count, ssk_built *built, ssk_messages *faults,
                              ssk_messages *notes)
{
    ssk_reader reader = {.arena = &built->arena, .faults = faults};
    built->root = study->root;
    ssk_axes_apply(&reader, &study->axes, point, &built->root);
    for (size_t i = 0; i < count; i++) {
        ssk_override_apply(&reader, &overrides[i], &built->root);
    }
    /* The file cache is closed before the study can reach another thread. */
    const ssk_status status =
        ssk_build(built, (ssk_file_cache *)&study->file_cache, &study->registry, faults, notes);
    return status == SSK_OK && reader.fault_count ? SSK_INVALID : status;
}

/* Builds every point, for its faults and notes. `unfinished` is set if an outline left something
 * out. */
static ssk_status check_points(ssk_study *study, bool outline, bool *unfinished,
                               ssk_unused_keys *unused, ssk_messages *faults)
{
    ssk_status status = SSK_OK;
    for (size_t point = 0; point < study->axes.points && status != SSK_NO_MEMORY && !faults->more;
         point++) {
        ssk_built built = {.outline = outline};
        ssk_status result = build_point(study, point, NULL, 0, &built, faults, &study->notes);
        if (result == SSK_OK && !built.unfinished) {
            result = ssk_unused_keys_add_point(unused, &built);
        }
        status = result == SSK_OK ? status : result;
        *unfinished |= built.unfinished;
        ssk_arena_free(&built.arena);
    }
    return status;
}

/* An override without a value announces that the caller will vary the key. */
static ssk_varied_keys find_varied_keys(const ssk_override *overrides, size_t count)
{
    ssk_varied_keys varied = {0};
    for (size_t i = 0; i < count; i++) {
        if (!overrides[i].value) {
            varied.fidelity |= strstr(overrides[i].key, "radio.fidelity") != NULL;
            varied.pilots |= strstr(overrides[i].key, "radio.pilots") != NULL;
        }
    }
    return varied;
}

/* A fault of the last point must not wait for the large networks of all the others. So a first pass
 * builds outlines, which leave out the members of large groups. */
static ssk_status check_study(ssk_study *study, bool faulty, ssk_varied_keys varied,
                              ssk_messages *faults)
{
    ssk_unused_keys unused = {.varied = varied, .states.arena = &unused.arena};
    bool unfinished = false;
    ssk_status status =
        check_points(study, study->axes.points > 1 || faulty, &unfinished, &unused, faults);
    if (status == SSK_OK && unfinished && !faulty) {
        status = check_points(study, false, &unfinished, &unused, faults);
    }
    if (status == SSK_OK) {
        ssk_unused_keys_report(&unused, &study->notes);
    }
    ssk_arena_free(&unused.arena);
    return study->notes.out_of_memory ? SSK_NO_MEMORY : status;
}

/* Keys that start with "x-" only hold anchors. There may be many, and each point copies the root.
 */
static ssk_status drop_anchor_keys(ssk_study *study, ssk_error *error)
{
    const ssk_value *root = study->root;
    ssk_value *kept = ssk_value_copy(&study->arena, root);
    if (!kept) {
        return SSK_FAIL_MEMORY(error);
    }
    kept->count = 0;
    for (size_t i = 0; i < root->count; i += 2) {
        if (strncmp(root->items[i]->text, "x-", 2) != 0) {
            kept->items[kept->count++] = root->items[i];
            kept->items[kept->count++] = root->items[i + 1];
        }
    }
    study->root = kept;
    return SSK_OK;
}

static ssk_status parse_file(const ssk_file *file, ssk_study *study, ssk_error *error)
{
    if (!file || !file->name || (!file->bytes && file->size > 0)) {
        return SSK_FAIL(error, SSK_INVALID, "the scenario's file needs a name and its bytes");
    }
    ssk_arena scratch = {0};
    char *text = NULL;
    const char *origin = ssk_arena_print(&study->arena, "%s", file->name);
    ssk_status status =
        origin ? ssk_file_text(file, &scratch, &text, error) : SSK_FAIL_MEMORY(error);
    if (status == SSK_OK) {
        ssk_json_join_surrogates(text);
        status = ssk_yaml_parse(text, origin, true, &study->arena, &study->root, error);
    }
    ssk_arena_free(&scratch);
    if (status == SSK_OK && study->root->type != SSK_MAPPING) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s:%u:%u: %s; a scenario is a mapping with duration, nodes and flows",
                        origin, study->root->line, study->root->column,
                        study->root->null ? "the file is empty" : "this is no mapping");
    }
    return status == SSK_OK ? drop_anchor_keys(study, error) : status;
}

static ssk_status read_study(const ssk_file *file, const ssk_override *overrides, size_t count,
                             ssk_study *study, ssk_messages *faults)
{
    ssk_error error;
    ssk_status parsed = ssk_overrides_check(overrides, count, &error);
    if (parsed == SSK_OK) {
        parsed = ssk_registry_check(&study->registry, &error);
    }
    if (parsed == SSK_OK) {
        parsed = parse_file(file, study, &error);
    }
    if (parsed != SSK_OK) {
        ssk_messages_add(faults, "%s", error.message);
        return parsed;
    }
    study->file_cache.arena = study->file_cache.places.arena = &study->arena;
    ssk_reader reader = {.arena = &study->arena, .faults = faults, .notes = &study->notes};
    const ssk_value *overridden =
        ssk_value_as_mapping(&study->arena, ssk_top_keys, NULL, study->root);
    for (size_t i = 0; i < count; i++) {
        const ssk_value *key = ssk_override_apply(&reader, &overrides[i], &study->root);
        overridden = ssk_value_with(&study->arena, overridden, key, key);
    }
    if (overridden) {
        ssk_axes_read(&reader, &study->root, overridden, &study->axes);
    }
    if (study->arena.failed) {
        return SSK_NO_MEMORY;
    }
    if (ssk_axes_runs(&study->axes, study->root) > SSK_MAX_RUNS) {
        ssk_reader_fault(&reader, study->root, "replications",
                         "with the sweep, the runs are more than the limit of %d", SSK_MAX_RUNS);
        return SSK_INVALID;
    }
    SSK_TRY(check_study(study, reader.fault_count > 0, find_varied_keys(overrides, count), faults));
    study->file_cache.arena = NULL;
    return reader.fault_count ? SSK_INVALID : SSK_OK;
}

ssk_status ssk_study_read(const ssk_file *file, const ssk_override *overrides, size_t count,
                          ssk_study **study, ssk_messages *faults)
{
    return ssk_study_read_with(file, overrides, count, NULL, study, faults);
}

ssk_status ssk_study_read_with(const ssk_file *file, const ssk_override *overrides, size_t count,
                               const ssk_registry *registry, ssk_study **study,
                               ssk_messages *faults)
{
    if (!study) {
        ssk_messages_add(faults, "the place for the study is NULL");
        return SSK_INVALID;
    }
    /* Checking stops once a list of faults is full, so it cannot use one that the caller filled. */
    ssk_messages found = {0};
    *study = calloc(1, sizeof **study);
    if (*study && registry) {
        (*study)->registry = *registry;
    }
    const ssk_status status =
        *study ? read_study(file, overrides, count, *study, &found) : SSK_NO_MEMORY;
    for (size_t i = 0; status != SSK_NO_MEMORY && i < found.count; i++) {
        ssk_messages_add(faults, "%s", found.lines[i]);
    }
    if (status == SSK_NO_MEMORY) {
        ssk_messages_add(faults, "out of memory");
    } else if (faults) {
        faults->more |= found.more;
        faults->out_of_memory |= found.out_of_memory;
    }
    ssk_messages_free(&found);
    if (status != SSK_OK) {
        ssk_study_destroy(*study);
        *study = NULL;
    }
    return status;
}

void ssk_study_destroy(ssk_study *study)
{
    if (study) {
        ssk_messages_free(&study->notes);
        ssk_arena_free(&study->arena);
        free(study);
    }
}

const ssk_messages *ssk_study_notes(const ssk_study *study)
{
    static const ssk_messages none = {0};
    return study ? &study->notes : &none;
}

bool ssk_study_has(const ssk_study *study, const char *key)
{
    const ssk_value *cases = ssk_value_get(study->root, "cases");
    bool found =
        ssk_value_get(study->root, key) || ssk_value_get(ssk_value_get(study->root, "sweep"), key);
    for (size_t i = 0; cases && i < cases->count; i++) {
        found |= ssk_value_get(cases->items[i], key) != NULL;
    }
    return found;
}

bool ssk_study_reads(const ssk_study *study, const char *path)
{
    return ssk_file_cache_holds(&study->file_cache, path);
}

size_t ssk_study_points(const ssk_study *study)
{
    return study ? study->axes.points : 0;
}

size_t ssk_study_axes(const ssk_study *study)
{
    return study ? study->axes.count : 0;
}

const char *ssk_study_axis(const ssk_study *study, size_t axis, const char **unit)
{
    const bool exists = axis < ssk_study_axes(study);
    if (unit) {
        *unit = exists ? study->axes.axes[axis].unit : "";
    }
    if (!exists) {
        return NULL;
    }
    const ssk_value *key = study->axes.axes[axis].key;
    return key ? key->text : "case";
}

const char *ssk_study_value(const ssk_study *study, size_t point, size_t axis)
{
    if (point >= ssk_study_points(study) || axis >= ssk_study_axes(study)) {
        return NULL;
    }
    return study->axes.axes[axis].labels[ssk_axes_index(&study->axes, point, axis)];
}

ssk_status ssk_study_write(const ssk_study *study, const char *folder, FILE *stream,
                           ssk_error *error)
{
    return ssk_yaml_write(study->root, &(ssk_path_style){.folder = folder}, stream, error);
}

ssk_status ssk_study_rewrite(const char *text, const char *path, const char *folder, FILE *stream,
                             ssk_error *error)
{
    ssk_arena arena = {0};
    const ssk_value *root = NULL;
    ssk_status status = ssk_yaml_parse(text, path, true, &arena, &root, error);
    if (status == SSK_OK) {
        status = ssk_yaml_write(root, &(ssk_path_style){.folder = folder}, stream, error);
    }
    ssk_arena_free(&arena);
    return status;
}

ssk_status ssk_study_scenario(const ssk_study *study, size_t point, const ssk_override *overrides,
                              size_t count, ssk_scenario **scenario, ssk_error *error)
{
    if (!scenario) {
        return SSK_FAIL(error, SSK_INVALID, "the place for the scenario is NULL");
    }
    *scenario = NULL;
    if (point >= ssk_study_points(study)) {
        return SSK_FAIL(error, SSK_INVALID, "the study has %zu points, so none has the index %zu",
                        ssk_study_points(study), point);
    }
    SSK_TRY(ssk_overrides_check(overrides, count, error));
    ssk_messages faults = {0};
    ssk_built *built = calloc(1, sizeof *built);
    const ssk_status status =
        built ? build_point(study, point, overrides, count, built, &faults, NULL) : SSK_NO_MEMORY;
    *scenario = (ssk_scenario *)built;
    if (status != SSK_OK) {
        ssk_error_set(error, status, "%s",
                      status != SSK_NO_MEMORY && faults.count ? faults.lines[0] : "out of memory");
        ssk_scenario_destroy(*scenario);
        *scenario = NULL;
    }
    ssk_messages_free(&faults);
    return status;
}
