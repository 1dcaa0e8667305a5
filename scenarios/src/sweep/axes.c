/* Reads the sweep and the cases, and makes a point of them. */
#include "sweep/sweep.h"

#include <ssk/core/stream.h>

#include <math.h>
#include <string.h>

#define MAX_AXES 32
#define MAX_CHANGES 256

const ssk_setting *ssk_reader_set(ssk_reader *reader, const ssk_value **root, const ssk_value *key,
                                  const ssk_value *value)
{
    const ssk_setting *setting = NULL;
    const size_t length = ssk_reader_enter(reader, key->text);
    ssk_reader_check(reader, key, NULL,
                     ssk_value_set(reader->arena, root, key, value, &setting, &reader->error));
    ssk_reader_leave(reader, length);
    return setting;
}

/* Turns nested mappings into dotted keys. */
static void flatten(ssk_reader *reader, const char *prefix, const ssk_value *map,
                    const ssk_value **flat)
{
    for (size_t i = 0; *flat && i < map->count; i += 2) {
        const ssk_value *key = map->items[i];
        const bool in_flow = strncmp(prefix, "flows.", strlen("flows.")) == 0;
        const char *last = in_flow ? ssk_key_meant(ssk_flow_keys, key->text) : key->text;
        const char *name =
            ssk_arena_print(reader->arena, "%.400s%s%.400s", prefix, *prefix ? "." : "", last);
        if (!name) {
            *flat = NULL;
        } else if (map->items[i + 1]->type == SSK_MAPPING) {
            flatten(reader, name, map->items[i + 1], flat);
        } else if (ssk_value_get(*flat, name) || (*flat)->count >= 2 * MAX_CHANGES) {
            ssk_reader_fault(reader, key, NULL,
                             "%.60s is given twice, or is one of more than %d keys", name,
                             MAX_CHANGES);
            *flat = NULL;
        } else {
            ssk_value *dotted = ssk_value_scalar(reader->arena, key, name);
            if (dotted) {
                dotted->varied = true;
            }
            *flat = ssk_value_with(reader->arena, *flat, dotted, map->items[i + 1]);
        }
    }
}

/* The sweep or one case as a mapping from dotted keys, less those that an override has set. */
static const ssk_value *read_changes(ssk_reader *reader, const ssk_value *map,
                                     const ssk_value *overridden)
{
    if (map->type != SSK_MAPPING) {
        ssk_reader_fault(reader, map, NULL,
                         "expected a mapping from dotted keys, such as radio.pilots");
        return NULL;
    }
    const ssk_value *flat = ssk_value_as_mapping(reader->arena, ssk_top_keys, NULL, map);
    flatten(reader, "", map, &flat);
    for (size_t i = 0; flat && i < overridden->count; i += 2) {
        const char *key = overridden->items[i]->text;
        if (ssk_value_get(flat, key) && strcmp(key, "name") != 0) {
            ssk_reader_note(reader, flat, key, "replaced by %s", overridden->items[i]->origin);
            flat = ssk_value_without(reader->arena, flat, key);
        }
    }
    return flat;
}

static void read_swept_key(ssk_reader *reader, const ssk_value *root, const ssk_value *key,
                           const ssk_value *value, ssk_axis *axis)
{
    const bool listed = value->type == SSK_SEQUENCE;
    if (value->null || (listed && value->count == 0)) {
        ssk_reader_fault(reader, key, key->text,
                         "expected a list of values, or a range such as 0..30 by 2");
        return;
    }
    const ssk_setting *setting =
        ssk_reader_set(reader, &root, key, listed ? value->items[0] : value);
    if (setting && setting->type == SSK_SETTING_STUDY) {
        ssk_reader_fault(reader, key, key->text, "cannot itself be swept");
        return;
    }
    const size_t length = ssk_reader_enter(reader, key->text);
    const ssk_value *values = setting ? ssk_sweep_values(reader, setting, value) : NULL;
    ssk_reader_leave(reader, length);
    const char **labels = values && values->count <= SSK_MAX_POINTS
                              ? ssk_arena_take(reader->arena, values->count, sizeof *labels)
                              : NULL;
    for (size_t i = 0; labels && i < values->count; i++) {
        labels[i] = ssk_sweep_label(reader->arena, setting, values->items[i]);
        reader->arena->failed |= !labels[i];
    }
    *axis = (ssk_axis){key, values, labels, setting ? ssk_unit_symbol(setting->unit) : ""};
}

/* Returns the sweep with every axis as a list. */
static const ssk_value *read_sweep(ssk_reader *reader, const ssk_value *root,
                                   const ssk_value *sweep, ssk_axes *axes)
{
    if (sweep->count > 2 * MAX_AXES) {
        ssk_reader_fault(reader, sweep, NULL, "at most %d keys can be swept", MAX_AXES);
        return NULL;
    }
    const ssk_value *plain = sweep;
    double points = 1;
    /* Past the limit, the further ranges are not worth their memory. */
    for (size_t i = 0; i < sweep->count && points <= SSK_MAX_POINTS; i += 2) {
        ssk_axis *axis = &axes->axes[axes->count];
        read_swept_key(reader, root, sweep->items[i], sweep->items[i + 1], axis);
        if (axis->values) {
            plain = ssk_value_with(reader->arena, plain, axis->key, axis->values);
            points *= axis->values->count;
            axes->count++;
        }
    }
    return plain;
}

static void read_case(ssk_reader *reader, const ssk_value *changes, const ssk_value *sweep,
                      ssk_map *names, const char **label)
{
    const ssk_value *name = ssk_value_get(changes, "name");
    if (!name || name->type != SSK_SCALAR || !*name->text ||
        ssk_map_get(names, ssk_hash_text(name->text))) {
        ssk_reader_fault(reader, changes, "name", "every case needs a name of its own");
        return;
    }
    reader->arena->failed |= ssk_map_set(names, ssk_hash_text(name->text), 1, NULL) != SSK_OK;
    *label = name->text;
    for (size_t i = 0; i < changes->count; i += 2) {
        const char *key = changes->items[i]->text;
        if (changes->items[i + 1] != name &&
            (ssk_value_get(sweep, key) || !strncmp(key, "sweep", 5) || !strncmp(key, "cases", 5))) {
            ssk_reader_fault(reader, changes, key,
                             "a case cannot set the sweep, the cases or a key that is swept");
        }
    }
}

static const ssk_value *read_cases(ssk_reader *reader, const ssk_value *cases,
                                   const ssk_value *sweep, const ssk_value *overridden,
                                   ssk_axes *axes)
{
    if (cases->type != SSK_SEQUENCE || cases->count == 0 || cases->count > SSK_MAX_POINTS) {
        ssk_reader_fault(reader, cases, NULL,
                         "expected a list of 1 to %d cases, such as {name: QAM, radio.scheme: qam}",
                         SSK_MAX_POINTS);
        return NULL;
    }
    ssk_value *list = ssk_value_list(reader->arena, cases, cases->count);
    const char **labels = ssk_arena_take(reader->arena, cases->count, sizeof *labels);
    ssk_map names = {.arena = reader->arena};
    for (size_t i = 0; list && labels && i < cases->count; i++) {
        const size_t length = ssk_reader_enter_item(reader, i);
        list->items[i] = read_changes(reader, cases->items[i], overridden);
        if (list->items[i]) {
            read_case(reader, list->items[i], sweep, &names, &labels[i]);
        }
        ssk_reader_leave(reader, length);
    }
    axes->axes[axes->count++] = (ssk_axis){NULL, list, labels, ""};
    return list;
}

/* An empty value takes the key out. If memory runs out, the root stays as it is. */
static void set_top_key(ssk_reader *reader, const ssk_value **root, const char *key,
                        const ssk_value *value)
{
    ssk_arena *arena = reader->arena;
    const ssk_value *changed = NULL;
    if (value && value->count > 0) {
        changed = ssk_value_with(arena, *root, ssk_value_scalar(arena, value, key), value);
    } else {
        changed = ssk_value_without(arena, *root, key);
    }
    if (changed) {
        *root = changed;
    }
}

void ssk_axes_read(ssk_reader *reader, const ssk_value **root, const ssk_value *overridden,
                   ssk_axes *axes)
{
    *axes = (ssk_axes){ssk_arena_take(reader->arena, MAX_AXES + 1, sizeof *axes->axes), 0, 1};
    if (!axes->axes) {
        return;
    }
    const ssk_value *written = ssk_value_get(*root, "sweep");
    const ssk_value *cases = ssk_value_get(*root, "cases");
    ssk_reader_enter(reader, "sweep");
    const ssk_value *sweep =
        written && !written->null ? read_changes(reader, written, overridden) : NULL;
    ssk_reader_leave(reader, 0);
    ssk_reader_enter(reader, "cases");
    set_top_key(reader, root, "cases",
                cases && !cases->null ? read_cases(reader, cases, sweep, overridden, axes) : NULL);
    ssk_reader_leave(reader, 0);
    ssk_reader_enter(reader, "sweep");
    set_top_key(reader, root, "sweep", sweep ? read_sweep(reader, *root, sweep, axes) : NULL);
    double points = 1;
    for (size_t i = 0; i < axes->count && axes->axes[i].values; i++) {
        points *= axes->axes[i].values->count;
    }
    if (points > SSK_MAX_POINTS) {
        ssk_reader_fault(reader, written ? written : *root, NULL,
                         "at least %.6g points are more than the limit of %d", points,
                         SSK_MAX_POINTS);
    }
    ssk_reader_leave(reader, 0);
    if (reader->fault_count) {
        axes->count = 0;
    } else {
        axes->points = (size_t)points;
    }
}

double ssk_axes_runs(const ssk_axes *axes, const ssk_value *root)
{
    const double plain = ssk_value_count(ssk_value_get(root, "replications"), SSK_MAX_RUNS, 1);
    double mean = plain;
    /* The cases come first, and cannot set a key that is swept. */
    for (const ssk_axis *axis = axes->axes; axis < axes->axes + axes->count; axis++) {
        if (!axis->key || strcmp(axis->key->text, "replications") == 0) {
            double sum = 0;
            for (size_t i = 0; i < axis->values->count; i++) {
                const ssk_value *item = axis->values->items[i];
                sum += ssk_value_count(axis->key ? item : ssk_value_get(item, "replications"),
                                       SSK_MAX_RUNS, plain);
            }
            mean = sum / axis->values->count;
        }
    }
    return round(mean * (double)axes->points);
}

size_t ssk_axes_index(const ssk_axes *axes, size_t point, size_t axis)
{
    for (size_t later = axis + 1; later < axes->count; later++) {
        point /= axes->axes[later].values->count;
    }
    return point % axes->axes[axis].values->count;
}

void ssk_axes_apply(ssk_reader *reader, const ssk_axes *axes, size_t point, const ssk_value **root)
{
    set_top_key(reader, root, "sweep", NULL);
    set_top_key(reader, root, "cases", NULL);
    for (size_t i = 0; i < axes->count; i++) {
        const ssk_axis *axis = &axes->axes[i];
        const ssk_value *value = axis->values->items[ssk_axes_index(axes, point, i)];
        for (size_t k = 0; !axis->key && k < value->count; k += 2) {
            if (strcmp(value->items[k]->text, "name") != 0) {
                ssk_reader_set(reader, root, value->items[k], value->items[k + 1]);
            }
        }
        if (axis->key) {
            ssk_reader_set(reader, root, axis->key, value);
        }
    }
}
