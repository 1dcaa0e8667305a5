#include "axes.h"

#include <math.h>
#include <string.h>

#define MAX_AXES 32
#define MAX_CHANGES 256

const ssk_setting *ssk_reader_set(ssk_reader *reader, const ssk_value **root, const ssk_value *key,
                                  const ssk_value *value)
{
    const ssk_setting *setting = NULL;
    ssk_error error;
    const size_t length = ssk_reader_enter(reader, key->text);
    ssk_reader_accept(reader, key, NULL,
                      ssk_value_set(reader->arena, root, key, value, &setting, &error), &error);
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
        } else if (map->items[i + 1]->kind == SSK_MAPPING) {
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

static const ssk_value *read_changes(ssk_reader *reader, const ssk_value *map,
                                     const ssk_value *pinned)
{
    if (map->kind != SSK_MAPPING) {
        ssk_reader_fault(reader, map, NULL,
                         "expected a mapping from dotted keys, such as radio.pilots");
        return NULL;
    }
    const ssk_value *flat = ssk_value_unfold(reader->arena, ssk_top_keys, NULL, map);
    flatten(reader, "", map, &flat);
    for (size_t i = 0; flat && i < pinned->count; i += 2) {
        const char *key = pinned->items[i]->text;
        if (ssk_value_get(flat, key) && strcmp(key, "name") != 0) {
            ssk_reader_note(reader, flat, key, "replaced by %s", pinned->items[i]->origin);
            flat = ssk_value_without(reader->arena, flat, key);
        }
    }
    return flat;
}

/* The range that a YAML 1.1 reader would have turned into this number, by taking A:B or A:B:C for
 * digits in base 60: 3725 was 1:2:5. Returns false if there is none. */
static bool undo_base_60(double number, char *advice, size_t size)
{
    const long long whole = (long long)fmin(fabs(number), 1e15);
    const char *sign = number < 0 ? "-" : "";
    const long long last = whole % 60;
    const long long middle = whole / 60 % 60;
    if (whole < 60 || number != floor(number)) {
        return false;
    }
    if (whole < 3600 && (number < 0 || last > middle)) {
        snprintf(advice, size, "%s%lld:%lld into this number; write %s%lld..%lld", sign, middle,
                 last, sign, middle, last);
        return true;
    }
    const long long first = whole / 3600;
    if (first > 0 && middle > 0 && (number < 0 || last > first)) {
        snprintf(advice, size, "%s%lld:%lld:%lld into this number; write %s%lld..%lld by %lld",
                 sign, first, middle, last, sign, first, last, middle);
        return true;
    }
    return false;
}

/* An axis that is a bare number is most often a range that PyYAML has folded. Returns false after
 * adding a fault, if the key cannot take the number either. */
static bool check_bare_number(ssk_reader *reader, const ssk_setting *setting,
                              const ssk_value *value)
{
    double number = 0;
    char advice[128];
    const char *rest = ssk_number_scan(value->text, '.', &number);
    if (!rest || *rest) {
        return true;
    }
    if (!undo_base_60(number, advice, sizeof advice)) {
        ssk_reader_note(reader, value, NULL,
                        "%.40s is a single value; a sweep takes a list, or a range such as "
                        "1..5 by 2",
                        value->text);
        return true;
    }
    ssk_setting alone = *setting;
    alone.offset = 0;
    uint64_t stored = 0;
    ssk_error error;
    if (ssk_setting_parse(&alone, value->text, &stored, &error) != SSK_OK) {
        ssk_reader_fault(reader, value, NULL, "%s. PyYAML turns the range %s", error.message,
                         advice);
        return false;
    }
    ssk_reader_note(reader, value, NULL,
                    "%.40s is a single value. PyYAML turns the range %s for the range, or [%.40s] "
                    "for the number",
                    value->text, advice, value->text);
    return true;
}

static const ssk_value *expand_range(ssk_reader *reader, const ssk_setting *setting,
                                     const ssk_value *value)
{
    ssk_range range;
    ssk_error error;
    const ssk_status status =
        ssk_range_parse(value->text, setting->unit, SSK_MAX_POINTS, &range, &error);
    if (!ssk_reader_accept(reader, value, NULL, status, &error)) {
        return NULL;
    }
    if (range.count == 1) {
        /* Such as 0:30:2, in the order of Python's range. */
        ssk_reader_note(reader, value, NULL,
                        "the range %.60s has a single value; its forms are FIRST..LAST by STEP and "
                        "FIRST:STEP:LAST",
                        value->text);
    }
    ssk_value *list = ssk_value_list(reader->arena, value, range.count);
    for (size_t i = 0; list && i < range.count; i++) {
        char number[SSK_NUMBER_SIZE];
        ssk_number_text(ssk_range_at(range, i), 13, number);
        list->items[i] =
            ssk_value_scalar(reader->arena, value, ssk_arena_print(reader->arena, "%s", number));
    }
    return reader->arena->failed ? NULL : list;
}

/* A range becomes its list, and a single value a list of one. */
static const ssk_value *list_of(ssk_reader *reader, const ssk_setting *setting,
                                const ssk_value *value)
{
    const bool numeric = setting->type <= SSK_SETTING_SEED;
    const bool fractional =
        setting->type == SSK_SETTING_NUMBER || setting->type == SSK_SETTING_TIME;
    if (fractional && ssk_list_hides_decimal_comma(value, false)) {
        ssk_reader_fault(reader, value, NULL, SSK_DECIMAL_COMMA);
        return NULL;
    }
    if (value->kind == SSK_SEQUENCE) {
        return value;
    }
    if (numeric && ssk_is_range(value->text)) {
        return expand_range(reader, setting, value);
    }
    if (numeric && !check_bare_number(reader, setting, value)) {
        return NULL;
    }
    ssk_value *list = ssk_value_list(reader->arena, value, 1);
    if (list) {
        list->items[0] = value;
    }
    return list;
}

static const char *label_of(ssk_arena *arena, const ssk_setting *setting, const ssk_value *value)
{
    ssk_setting alone = *setting;
    alone.offset = 0;
    uint64_t stored = 0;
    char room[SSK_NUMBER_SIZE];
    if (value->kind == SSK_SCALAR &&
        ssk_setting_parse(&alone, value->text, &stored, NULL) == SSK_OK) {
        return ssk_arena_print(arena, "%s", ssk_setting_text(&alone, &stored, room));
    }
    return ssk_value_text(arena, value);
}

static void read_swept_key(ssk_reader *reader, const ssk_value *root, const ssk_value *key,
                           const ssk_value *value, ssk_axis *axis)
{
    const bool listed = value->kind == SSK_SEQUENCE;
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
    const ssk_value *values = setting ? list_of(reader, setting, value) : NULL;
    ssk_reader_leave(reader, length);
    const char **labels = values && values->count <= SSK_MAX_POINTS
                              ? ssk_arena_take(reader->arena, values->count, sizeof *labels)
                              : NULL;
    for (size_t i = 0; labels && i < values->count; i++) {
        labels[i] = label_of(reader->arena, setting, values->items[i]);
        reader->arena->failed |= !labels[i];
    }
    *axis = (ssk_axis){key, values, labels, setting ? ssk_unit_symbol(setting->unit) : ""};
}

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
    if (!name || name->kind != SSK_SCALAR || !*name->text ||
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
                                   const ssk_value *sweep, const ssk_value *pinned, ssk_axes *axes)
{
    if (cases->kind != SSK_SEQUENCE || cases->count == 0 || cases->count > SSK_MAX_POINTS) {
        ssk_reader_fault(reader, cases, NULL,
                         "expected a list of 1 to %d cases, such as {name: QAM, radio.scheme: qam}",
                         SSK_MAX_POINTS);
        return NULL;
    }
    ssk_value *list = ssk_value_list(reader->arena, cases, cases->count);
    const char **labels = ssk_arena_take(reader->arena, cases->count, sizeof *labels);
    ssk_map names = {0};
    for (size_t i = 0; list && labels && i < cases->count; i++) {
        const size_t length = ssk_reader_enter_item(reader, i);
        list->items[i] = read_changes(reader, cases->items[i], pinned);
        if (list->items[i]) {
            read_case(reader, list->items[i], sweep, &names, &labels[i]);
        }
        ssk_reader_leave(reader, length);
    }
    ssk_map_free(&names);
    axes->axes[axes->count++] = (ssk_axis){NULL, list, labels, ""};
    return list;
}

static void put_back(ssk_reader *reader, const ssk_value **root, const char *key,
                     const ssk_value *value)
{
    const ssk_value *changed =
        value && value->count > 0
            ? ssk_value_with(reader->arena, *root, ssk_value_scalar(reader->arena, value, key),
                             value)
            : ssk_value_without(reader->arena, *root, key);
    *root = changed ? changed : *root;
}

void ssk_axes_read(ssk_reader *reader, const ssk_value **root, const ssk_value *pinned,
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
        written && !written->null ? read_changes(reader, written, pinned) : NULL;
    ssk_reader_leave(reader, 0);
    ssk_reader_enter(reader, "cases");
    put_back(reader, root, "cases",
             cases && !cases->null ? read_cases(reader, cases, sweep, pinned, axes) : NULL);
    ssk_reader_leave(reader, 0);
    ssk_reader_enter(reader, "sweep");
    put_back(reader, root, "sweep", sweep ? read_sweep(reader, *root, sweep, axes) : NULL);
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

/* What is no sound count is refused when its point is built. */
static double replications_in(const ssk_value *value, double otherwise)
{
    double count = 0;
    const bool sound = value && value->kind == SSK_SCALAR &&
                       ssk_quantity_parse(value->text, SSK_UNIT_NONE, &count, NULL) == SSK_OK &&
                       count >= 1 && count <= SSK_MAX_RUNS;
    return sound ? count : otherwise;
}

double ssk_axes_runs(const ssk_axes *axes, const ssk_value *root)
{
    const double plain = replications_in(ssk_value_get(root, "replications"), 1);
    double mean = plain;
    /* The cases come first, and cannot set a key that is swept. */
    for (const ssk_axis *axis = axes->axes; axis < axes->axes + axes->count; axis++) {
        if (!axis->key || strcmp(axis->key->text, "replications") == 0) {
            double sum = 0;
            for (size_t i = 0; i < axis->values->count; i++) {
                const ssk_value *item = axis->values->items[i];
                sum +=
                    replications_in(axis->key ? item : ssk_value_get(item, "replications"), plain);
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
    put_back(reader, root, "sweep", NULL);
    put_back(reader, root, "cases", NULL);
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
