/* Single values: from text into their place, and back. */
#include "keys/entries.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const ssk_setting *ssk_setting_find(const ssk_setting *section, const char *name)
{
    for (; section->name; section++) {
        if (strcmp(section->name, name) == 0) {
            return section;
        }
    }
    return NULL;
}

/* Writes the dotted name of the first key of that name in any section below. */
static bool find_below(const ssk_setting *section, const char *name, char *path, size_t size)
{
    for (const ssk_setting *own = section; own->name; own++) {
        const size_t length = (size_t)snprintf(path, size, "%s.", own->name);
        if (own->type == SSK_SETTING_SECTION && ssk_setting_find(own->section, name)) {
            snprintf(path + length, size - length, "%s", name);
            return true;
        }
        if (own->type == SSK_SETTING_SECTION &&
            find_below(own->section, name, path + length, size - length)) {
            return true;
        }
    }
    return false;
}

ssk_status ssk_setting_refuse(const ssk_setting *section, const char *name, ssk_error *error)
{
    const ssk_setting *nearest = NULL;
    size_t least = SIZE_MAX;
    char known[320] = "";
    for (const ssk_setting *own = section; own->name; own++) {
        const size_t distance = ssk_spelling_distance(name, own->name);
        nearest = distance < least ? own : nearest;
        least = SSK_MIN(least, distance);
        snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s", *known ? ", " : "",
                 own->name);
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
    return nearest
               ? SSK_FAIL(error, SSK_INVALID, "unknown key; did you mean \"%s\"?", nearest->name)
               : SSK_FAIL(error, SSK_INVALID, "unknown key; the keys here are %s", known);
}

bool ssk_setting_applies(const ssk_setting *section, const ssk_setting *setting, const void *object)
{
    int choice = 0;
    if (setting->only) {
        memcpy(&choice, (const char *)object + section->offset, sizeof choice);
    }
    return !setting->only || (setting->only & ONLY(choice));
}

int ssk_section_choice(const ssk_setting *section, const ssk_value *map)
{
    const ssk_value *given = ssk_value_get(map, section->name);
    const char *text = given && given->kind == SSK_SCALAR ? given->text : section->fallback;
    int choice = 0;
    if (!text || !ssk_section_is_chosen(section) ||
        ssk_choice_parse(text, section->choices, &choice, NULL) != SSK_OK) {
        return -1;
    }
    return choice;
}

size_t ssk_setting_size(const ssk_setting *setting)
{
    static const size_t sizes[] = {sizeof(double),  sizeof(size_t),   sizeof(size_t),
                                   sizeof(int64_t), sizeof(uint64_t), sizeof(int),
                                   sizeof(bool)};
    return sizes[setting->type];
}

typedef union stored {
    double number;
    size_t count;
    int64_t time_ns;
    uint64_t seed;
    int choice;
    bool flag;
} stored;

/* A word's value is stored as it is; a typed time is in seconds. */
static stored store_number(const ssk_setting *setting, double value, bool is_word)
{
    switch (setting->type) {
    case SSK_SETTING_NUMBER:
        return (stored){.number = value};
    case SSK_SETTING_TIME:
        return (stored){.time_ns =
                            is_word && value < 0 ? (int64_t)value : ssk_seconds_to_ns(value)};
    default:
        return (stored){.count = (size_t)value};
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
    char least[SSK_NUMBER_SIZE];
    char most[SSK_NUMBER_SIZE];
    const char *symbol = ssk_unit_symbol(setting->unit);
    const char *word = setting->words[0].word;
    return SSK_FAIL(error, SSK_INVALID, "must be %sfrom %s to %s%s%s%s%s, not %.60s",
                    setting->type == SSK_SETTING_POWER_OF_TWO ? "a power of two "
                    : whole                                   ? "a whole number "
                                                              : "",
                    ssk_number_text(setting->least, whole ? 10 : 6, least),
                    ssk_number_text(setting->most, whole ? 10 : 6, most),
                    *symbol && *symbol != '/' ? " " : "", symbol, word ? ", or " : "",
                    word ? word : "", text);
}

static ssk_status parse_number(const ssk_setting *setting, const char *text, stored *result,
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
        return SSK_FAIL(error, SSK_INVALID, "expected a number or %s%s%s, not \"%.60s\"",
                        words[0].word, words[1].word ? " or " : "",
                        words[1].word ? words[1].word : "", text);
    }
    SSK_TRY(ssk_quantity_parse(text, setting->unit, &value, error));
    SSK_TRY(check_number(setting, text, value, error));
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
    stored result = {0};
    if (setting->type > SSK_SETTING_FLAG) {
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
    } else {
        SSK_TRY(setting->type == SSK_SETTING_SEED ? parse_seed(text, &result.seed, error)
                                                  : parse_number(setting, text, &result, error));
    }
    memcpy((char *)object + setting->offset, &result, ssk_setting_size(setting));
    return SSK_OK;
}

const char *ssk_setting_text(const ssk_setting *setting, const void *object, char *room)
{
    stored value = {0};
    const size_t size = ssk_setting_size(setting);
    memcpy(&value, (const char *)object + setting->offset, size);
    for (size_t i = 0; i < SSK_COUNT(setting->words) && setting->words[i].word; i++) {
        const stored word = store_number(setting, setting->words[i].value, true);
        if (word.seed == value.seed) {
            return setting->words[i].word;
        }
    }
    switch (setting->type) {
    case SSK_SETTING_CHOICE:
        return setting->choices[value.choice];
    case SSK_SETTING_FLAG:
        return value.flag ? "true" : "false";
    case SSK_SETTING_SEED:
        snprintf(room, SSK_NUMBER_SIZE, "%" PRIu64, value.seed);
        return room;
    case SSK_SETTING_NUMBER:
        return ssk_number_text(value.number, 10, room);
    default:
        return ssk_number_text(setting->type == SSK_SETTING_TIME ? ssk_ns_to_seconds(value.time_ns)
                                                                 : (double)value.count,
                               10, room);
    }
}
