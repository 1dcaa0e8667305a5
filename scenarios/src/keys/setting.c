/* Finds a key in the table, and takes a single value from text into its place and back. */
#include "keys/entries.h"
#include <ssk/core/name_list.h>

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const ssk_setting *ssk_setting_find(const ssk_setting *section, const char *name)
{
    for (; section && name && section->name; section++) {
        if (strcmp(section->name, name) == 0) {
            return section;
        }
    }
    return NULL;
}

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

bool ssk_setting_applies(const ssk_setting *section, const ssk_setting *setting, const void *object)
{
    if (!setting || !setting->only) {
        return setting != NULL;
    }
    if (!section || !ssk_section_has_model(section) || !object) {
        return false;
    }
    unsigned choice = 0;
    memcpy(&choice, (const char *)object + section->offset, sizeof choice);
    return choice < CHAR_BIT * sizeof setting->only && (setting->only & ONLY(choice));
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

static bool takes_single_value(const ssk_setting *setting)
{
    return (unsigned)setting->type <= SSK_SETTING_FLAG;
}

size_t ssk_setting_size(const ssk_setting *setting)
{
    static const size_t sizes[] = {sizeof(double),  sizeof(size_t),   sizeof(size_t),
                                   sizeof(int64_t), sizeof(uint64_t), sizeof(int),
                                   sizeof(bool)};
    return sizes[setting->type];
}

typedef union stored_value {
    double number;
    size_t count;
    int64_t time_ns;
    uint64_t seed;
    int choice;
    bool flag;
} stored_value;

/* A word's value is stored as it is; a typed time is in seconds. */
static stored_value store_number(const ssk_setting *setting, double value, bool is_word)
{
    switch (setting->type) {
    case SSK_SETTING_NUMBER:
        return (stored_value){.number = value};
    case SSK_SETTING_TIME:
        if (is_word && value < 0) {
            return (stored_value){.time_ns = (int64_t)value};
        }
        return (stored_value){.time_ns = ssk_seconds_to_ns(value)};
    default:
        return (stored_value){.count = (size_t)value};
    }
}

static ssk_status check_number(const ssk_setting *setting, const char *text, double value,
                               ssk_error *error)
{
    const bool whole =
        setting->type == SSK_SETTING_COUNT || setting->type == SSK_SETTING_POWER_OF_TWO;
    int exponent = 0;
    if (value >= setting->least && value <= setting->most && (!whole || value == floor(value)) &&
        (setting->type != SSK_SETTING_POWER_OF_TWO || frexp(value, &exponent) == 0.5)) {
        return SSK_OK;
    }
    const char *noun = whole ? "a whole number " : "";
    if (setting->type == SSK_SETTING_POWER_OF_TWO) {
        noun = "a power of two ";
    }
    char least[SSK_NUMBER_SIZE];
    char most[SSK_NUMBER_SIZE];
    ssk_number_text(setting->least, whole ? 10 : 6, least);
    ssk_number_text(setting->most, whole ? 10 : 6, most);
    const char *symbol = ssk_unit_symbol(setting->unit);
    const char *space = *symbol && *symbol != '/' ? " " : "";
    char or_word[48] = "";
    if (setting->words[0].word) {
        snprintf(or_word, sizeof or_word, ", or %s", setting->words[0].word);
    }
    return SSK_FAIL(error, SSK_INVALID, "must be %sfrom %s to %s%s%s%s, not %.60s", noun, least,
                    most, space, symbol, or_word, text);
}

/* A caller's own ssk_setting may have a range that its type cannot hold. */
static bool fits_type(const ssk_setting *setting, double value)
{
    switch (setting->type) {
    case SSK_SETTING_NUMBER:
        return true;
    case SSK_SETTING_TIME:
        return value >= 0 && value < ssk_ns_to_seconds(SSK_NEVER_NS);
    default:
        return value >= 0 && value < (double)SIZE_MAX;
    }
}

static ssk_status parse_number(const ssk_setting *setting, const char *text, stored_value *result,
                               ssk_error *error)
{
    const ssk_word *words = setting->words;
    for (size_t i = 0; i < SSK_COUNT(setting->words) && words[i].word; i++) {
        if (strcasecmp(text, words[i].word) == 0) {
            *result = store_number(setting, words[i].value, true);
            return SSK_OK;
        }
    }
    double value = 0;
    if (words[0].word && !ssk_number_scan(text, '.', &value)) {
        return SSK_FAIL(error, SSK_INVALID, "expected a number or %s%s%s%s%s, not \"%.60s\"",
                        words[0].word, words[1].word ? " or " : "",
                        words[1].word ? words[1].word : "", words[2].word ? " or " : "",
                        words[2].word ? words[2].word : "", text);
    }
    SSK_TRY(ssk_quantity_parse(text, setting->unit, &value, error));
    SSK_TRY(check_number(setting, text, value, error));
    if (!fits_type(setting, value)) {
        return SSK_FAIL(error, SSK_INVALID, "%.60s is out of range for a count or a time", text);
    }
    *result = store_number(setting, value, false);
    return SSK_OK;
}

static ssk_status parse_seed(const char *text, uint64_t *seed, ssk_error *error)
{
    errno = 0;
    *seed = strtoull(text, NULL, 10);
    if (*text && !text[strspn(text, "0123456789")] && errno == 0) {
        return SSK_OK;
    }
    double value = 0;
    if (ssk_quantity_parse(text, SSK_UNIT_NONE, &value, NULL) != SSK_OK || value < 0 ||
        value > 1e15 || value != floor(value)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "must be a whole number from 0 to 2^64 - 1, not \"%.60s\"", text);
    }
    *seed = (uint64_t)value;
    return SSK_OK;
}

ssk_status ssk_setting_parse(const ssk_setting *setting, const char *text, void *object,
                             ssk_error *error)
{
    static const char *const flags[] = {"false", "true", "no", "yes", "off", "on", NULL};
    stored_value result = {0};
    if (!setting || !text || !object) {
        return SSK_FAIL(error, SSK_INVALID, "the key, its text or the place for its value is NULL");
    }
    if (!takes_single_value(setting)) {
        return SSK_FAIL(error, SSK_INVALID, "this key does not take a single value");
    }
    if (setting->type == SSK_SETTING_CHOICE) {
        SSK_TRY(ssk_choice_parse(text, setting->choices, &result.choice, error));
    } else if (setting->type == SSK_SETTING_FLAG) {
        int choice = 0;
        if (ssk_choice_parse(text, flags, &choice, NULL) != SSK_OK) {
            return SSK_FAIL(error, SSK_INVALID, "expected true or false, not \"%.60s\"", text);
        }
        result.flag = choice % 2;
    } else if (setting->type == SSK_SETTING_SEED) {
        SSK_TRY(parse_seed(text, &result.seed, error));
    } else {
        SSK_TRY(parse_number(setting, text, &result, error));
    }
    memcpy((char *)object + setting->offset, &result, ssk_setting_size(setting));
    return SSK_OK;
}

static const char *choice_name(const char *const *names, int choice)
{
    for (int i = 0; names && names[i]; i++) {
        if (i == choice) {
            return names[i];
        }
    }
    return NULL;
}

const char *ssk_setting_text(const ssk_setting *setting, const void *object, char *room)
{
    if (!setting || !takes_single_value(setting) || !object || !room) {
        return NULL;
    }
    stored_value value = {0};
    const size_t size = ssk_setting_size(setting);
    memcpy(&value, (const char *)object + setting->offset, size);
    for (size_t i = 0; i < SSK_COUNT(setting->words) && setting->words[i].word; i++) {
        const stored_value word = store_number(setting, setting->words[i].value, true);
        /* The seed spans all bits of the union. */
        if (word.seed == value.seed) {
            return setting->words[i].word;
        }
    }
    switch (setting->type) {
    case SSK_SETTING_CHOICE:
        return choice_name(setting->choices, value.choice);
    case SSK_SETTING_FLAG:
        return value.flag ? "true" : "false";
    case SSK_SETTING_SEED:
        snprintf(room, SSK_NUMBER_SIZE, "%" PRIu64, value.seed);
        return room;
    case SSK_SETTING_NUMBER:
        return ssk_number_text(value.number, 10, room);
    case SSK_SETTING_TIME:
        return ssk_number_text(ssk_ns_to_seconds(value.time_ns), 10, room);
    default:
        return ssk_number_text((double)value.count, 10, room);
    }
}
