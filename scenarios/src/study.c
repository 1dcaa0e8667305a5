#include "axes.h"
#include "builder/builder.h"
#include "unused/unused.h"

#include <stdlib.h>
#include <string.h>

/* As the start of an override's key: the top-level radio, and that of every node which sets the
 * key. */
#define EVERY_RADIO "*.radio."

struct ssk_study {
    ssk_arena arena;
    ssk_shelf shelf;
    const ssk_value *root;
    ssk_axes axes;
    ssk_messages notes;
};

/* Takes the key out of the nodes' own radios, so that the top-level one holds for all. */
static const ssk_value *unset_at_nodes(ssk_arena *arena, const ssk_value *root, const char *key)
{
    const size_t place = ssk_value_place(root, "nodes");
    const ssk_value *list = ssk_value_get(root, "nodes");
    if (!list || list->kind != SSK_SEQUENCE) {
        return root;
    }
    ssk_value *copy = ssk_value_list(arena, list, list->count);
    for (size_t i = 0; copy && i < list->count; i++) {
        const ssk_value *item = list->items[i];
        const ssk_value *radio = ssk_value_get(item, "radio");
        copy->items[i] =
            ssk_value_get(radio, key)
                ? ssk_value_with(arena, item, item->items[ssk_value_place(item, "radio")],
                                 ssk_value_without(arena, radio, key))
                : item;
    }
    return arena->failed ? NULL : ssk_value_with(arena, root, root->items[place], copy);
}

static void add_to_sweep(ssk_reader *reader, const ssk_value **root, const ssk_value *key,
                         const ssk_value *value)
{
    ssk_arena *arena = reader->arena;
    const ssk_value *sweep =
        ssk_value_unfold(arena, ssk_top_keys, ssk_value_get(*root, "sweep"), key);
    if (sweep && sweep->kind == SSK_MAPPING) {
        sweep = ssk_value_with(arena, sweep,
                               ssk_value_scalar(arena, key, key->text + strlen("sweep.")), value);
        const ssk_value *changed =
            ssk_value_with(arena, *root, ssk_value_scalar(arena, key, "sweep"), sweep);
        *root = changed ? changed : *root;
    }
}

/* Returns the key, or NULL. */
static const ssk_value *apply_override(ssk_reader *reader, const ssk_override *change,
                                       const ssk_value **root)
{
    ssk_arena *arena = reader->arena;
    const bool everywhere = strncmp(change->key, EVERY_RADIO, strlen(EVERY_RADIO)) == 0;
    const ssk_value option = {.origin = ssk_arena_print(arena, "%s", change->origin)};
    const ssk_value *key = ssk_value_scalar(
        arena, &option, ssk_arena_print(arena, "%s", change->key + (everywhere ? 2 : 0)));
    const ssk_value *value = NULL;
    ssk_error error;
    if (!key || !option.origin || !change->value) {
        return option.origin ? key : NULL;
    }
    const ssk_status status =
        ssk_yaml_parse(change->value, option.origin, false, arena, &value, &error);
    if (status != SSK_OK) {
        arena->failed |= status == SSK_NO_MEMORY;
        ssk_messages_add(reader->faults, "%s, in the value of %s", error.message, key->text);
        reader->fault_count++;
    } else if (strncmp(key->text, "sweep.", strlen("sweep.")) == 0) {
        add_to_sweep(reader, root, key, value);
    } else if (ssk_reader_set(reader, root, key, value) && everywhere) {
        const ssk_value *changed = unset_at_nodes(arena, *root, change->key + strlen(EVERY_RADIO));
        *root = changed ? changed : *root;
    }
    return key;
}

static ssk_status build_point(const ssk_study *study, size_t point, const ssk_override *overrides,
                              size_t count, ssk_built *built, ssk_messages *faults,
                              ssk_messages *notes)
{
    ssk_reader reader = {.arena = &built->arena, .faults = faults};
    built->root = study->root;
    ssk_axes_apply(&reader, &study->axes, point, &built->root);
    for (size_t i = 0; i < count; i++) {
        apply_override(&reader, &overrides[i], &built->root);
    }
    /* The shelf is closed before the study can reach another thread. */
    const ssk_status status = ssk_build(built, (ssk_shelf *)&study->shelf, faults, notes);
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
            varied.pilot_ratio |= strstr(overrides[i].key, "radio.pilot_ratio") != NULL;
        }
    }
    return varied;
}

/* A fault of the last point must not wait for the large networks of all the others. So a first pass
 * builds outlines, which leave out the members of large groups. */
static ssk_status check_study(ssk_study *study, bool faulty, ssk_varied_keys varied,
                              ssk_messages *faults)
{
    ssk_unused_keys unused = {.varied = varied};
    bool unfinished = false;
    ssk_status status =
        check_points(study, study->axes.points > 1 || faulty, &unfinished, &unused, faults);
    if (status == SSK_OK && unfinished && !faulty) {
        status = check_points(study, false, &unfinished, &unused, faults);
    }
    if (status == SSK_OK) {
        ssk_unused_keys_report(&unused, &study->notes);
    }
    ssk_unused_keys_free(&unused);
    return study->notes.arena.failed ? SSK_NO_MEMORY : status;
}

/* Keys that start with "x-" only hold anchors. There may be many, and each point copies the root.
 */
static ssk_status drop_anchor_keys(ssk_study *study, ssk_error *error)
{
    const ssk_value *root = study->root;
    ssk_value *kept = ssk_value_list(&study->arena, root, root->count);
    if (!kept) {
        return SSK_FAIL_MEMORY(error);
    }
    kept->kind = SSK_MAPPING;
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
    if (status == SSK_OK && study->root->kind != SSK_MAPPING) {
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
    const ssk_status parsed = parse_file(file, study, &error);
    if (parsed != SSK_OK) {
        ssk_messages_add(faults, "%s", error.message);
        return parsed;
    }
    ssk_reader reader = {.arena = &study->arena, .faults = faults, .notes = &study->notes};
    const ssk_value *pinned = ssk_value_unfold(&study->arena, ssk_top_keys, NULL, study->root);
    for (size_t i = 0; i < count; i++) {
        const ssk_value *key = apply_override(&reader, &overrides[i], &study->root);
        pinned = ssk_value_with(&study->arena, pinned, key, key);
    }
    if (pinned) {
        ssk_axes_read(&reader, &study->root, pinned, &study->axes);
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
    study->shelf.closed = true;
    return reader.fault_count ? SSK_INVALID : SSK_OK;
}

ssk_status ssk_study_read(const ssk_file *file, const ssk_override *overrides, size_t count,
                          ssk_study **study, ssk_messages *faults)
{
    *study = calloc(1, sizeof **study);
    const ssk_status status =
        *study ? read_study(file, overrides, count, *study, faults) : SSK_NO_MEMORY;
    if (status == SSK_NO_MEMORY) {
        ssk_messages_free(faults);
        faults->lines[faults->count++] = "out of memory";
    }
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
        ssk_shelf_free(&study->shelf);
        ssk_arena_free(&study->arena);
        free(study);
    }
}

const ssk_messages *ssk_study_notes(const ssk_study *study)
{
    return &study->notes;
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
    return ssk_shelf_holds(&study->shelf, path);
}

size_t ssk_study_points(const ssk_study *study)
{
    return study->axes.points;
}

size_t ssk_study_axes(const ssk_study *study)
{
    return study->axes.count;
}

const char *ssk_study_axis(const ssk_study *study, size_t axis, const char **unit)
{
    const ssk_axis *own = &study->axes.axes[axis];
    *unit = own->unit;
    return own->key ? own->key->text : "case";
}

const char *ssk_study_value(const ssk_study *study, size_t point, size_t axis)
{
    return study->axes.axes[axis].labels[ssk_axes_index(&study->axes, point, axis)];
}

ssk_status ssk_study_write(const ssk_study *study, FILE *stream, ssk_error *error)
{
    return ssk_yaml_write(study->root, stream, error);
}

ssk_status ssk_study_scenario(const ssk_study *study, size_t point, const ssk_override *overrides,
                              size_t count, ssk_scenario **scenario, ssk_error *error)
{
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
