/* Finds the key that may have been meant, and the model that a section chooses. */
#include "keys/entries.h"

#include <ssk/core/array.h>
#include <ssk/core/word_list.h>

#include <stdio.h>
#include <string.h>

/* Writes the dotted name of the first key of that name in any section below. */
static bool find_below(const ssk_setting *section, const char *name, char *path, size_t size)
{
    for (const ssk_setting *setting = section; setting->name; setting++) {
        const size_t length = (size_t)snprintf(path, size, "%s.", setting->name);
        if (setting->type == SSK_SETTING_SECTION && ssk_setting_find(setting->section, name)) {
            snprintf(path + length, size - length, "%s", name);
            return true;
        }
        if (setting->type == SSK_SETTING_SECTION &&
            find_below(setting->section, name, path + length, size - length)) {
            return true;
        }
    }
    return false;
}

ssk_status ssk_fail_unknown_key(const ssk_setting *section, const char *name, ssk_error *error)
{
    const ssk_setting *nearest = NULL;
    size_t least = SIZE_MAX;
    ssk_name_list known = {0};
    for (const ssk_setting *setting = section; setting->name; setting++) {
        const size_t distance = ssk_spelling_distance(name, setting->name);
        nearest = distance < least ? setting : nearest;
        least = SSK_MIN(least, distance);
        ssk_name_list_add(&known, ", ", setting->name);
    }
    char path[128];
    if (least > 1 && (find_below(section, name, path, sizeof path) ||
                      find_below(ssk_top_keys, name, path, sizeof path))) {
        return SSK_FAIL(error, SSK_INVALID, "unknown key here; did you mean \"%s\"?", path);
    }
    if (strchr(name, '.')) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "unknown key; dotted names serve in sweep, cases and --set, and are nested elsewhere");
    }
    if (nearest) {
        return SSK_FAIL(error, SSK_INVALID, "unknown key; did you mean \"%s\"?", nearest->name);
    }
    return SSK_FAIL(error, SSK_INVALID, "unknown key; the keys here are %s", known.text);
}

int ssk_section_choice(const ssk_setting *section, const ssk_value *map)
{
    const ssk_value *given = ssk_value_get(map, section->name);
    const char *text = given && given->type == SSK_SCALAR ? given->text : section->fallback;
    int choice = 0;
    if (!text || !ssk_section_has_model(section) ||
        ssk_choice_parse(text, section->choices, &choice, NULL) != SSK_OK) {
        return -1;
    }
    return choice;
}
