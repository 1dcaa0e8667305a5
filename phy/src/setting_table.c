/* Takes a setting's value from text into its place and back, and checks it. */
#include <ssk/phy/setting_table.h>

#include <ssk/core/units.h>

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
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

/* `subject` is empty, or a name. */
static ssk_status refuse_number(const ssk_setting *setting, const char *subject, const char *text,
                                ssk_error *error)
{
    const bool whole = setting->type == SSK_SETTING_COUNT;
    const char *noun = setting->power_of_two ? "a power of two " : whole ? "a whole number " : "";
    char least[SSK_NUMBER_SIZE];
    char most[SSK_NUMBER_SIZE];
    ssk_number_text(setting->least, whole ? 10 : 6, least);
    ssk_number_text(setting->most, whole ? 10 : 6, most);
    const char *symbol = ssk_unit_symbol(setting->unit);
    const char *word = setting->words[0].word;
    return SSK_FAIL(error, SSK_INVALID, "%s%smust be %sfrom %s to %s%s%s%s%s, not %.60s", subject,
                    *subject ? " " : "", noun, least, most, *symbol && *symbol != '/' ? " " : "",
                    symbol, word ? ", or " : "", word ? word : "", text);
}

static ssk_status parse_number(const ssk_setting *setting, const char *text,
                               ssk_stored_value *result, ssk_error *error)
{
    const ssk_word *words = setting->words;
    for (size_t i = 0; i < SSK_MAX_SETTING_WORDS && words[i].word; i++) {
        if (strcasecmp(text, words[i].word) == 0) {
            *result = ssk_setting_store(setting, words[i].value);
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
    if (!ssk_setting_covers(setting, value) ||
        (setting->type == SSK_SETTING_COUNT && value != floor(value))) {
        return refuse_number(setting, "", text, error);
    }
    if (setting->type == SSK_SETTING_TIME) {
        result->time_ns = ssk_seconds_to_ns(value);
    } else {
        *result = ssk_setting_store(setting, value);
    }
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
    ssk_stored_value result = {0};
    int choice = 0;
    if (!ssk_setting_is_single(setting)) {
        return SSK_FAIL(error, SSK_INVALID, "this key does not take a single value");
    }
    if (setting->type == SSK_SETTING_CHOICE) {
        SSK_TRY(ssk_choice_parse(text, setting->choices, &choice, error));
        result.choice = (unsigned)choice;
    } else if (setting->type == SSK_SETTING_FLAG) {
        if (ssk_choice_parse(text, flags, &choice, NULL) != SSK_OK) {
            return SSK_FAIL(error, SSK_INVALID, "expected true or false, not \"%.60s\"", text);
        }
        result.flag = choice % 2;
    } else if (setting->type == SSK_SETTING_SEED) {
        SSK_TRY(parse_seed(text, &result.bits, error));
    } else {
        SSK_TRY(parse_number(setting, text, &result, error));
    }
    memcpy((char *)object + setting->offset, &result, ssk_setting_size(setting));
    return SSK_OK;
}

const char *ssk_setting_text(const ssk_setting *setting, const void *object, char *room)
{
    if (!ssk_setting_is_single(setting)) {
        return NULL;
    }
    const ssk_stored_value value = ssk_setting_load(setting, object);
    for (size_t i = 0; i < SSK_MAX_SETTING_WORDS && setting->words[i].word; i++) {
        if (ssk_setting_store(setting, setting->words[i].value).bits == value.bits) {
            return setting->words[i].word;
        }
    }
    switch (setting->type) {
    case SSK_SETTING_CHOICE:
        return ssk_setting_choice(setting, object);
    case SSK_SETTING_FLAG:
        return value.flag ? "true" : "false";
    case SSK_SETTING_SEED:
        snprintf(room, SSK_NUMBER_SIZE, "%" PRIu64, value.bits);
        return room;
    default:
        return ssk_number_text(ssk_setting_number(setting, object), 10, room);
    }
}

void ssk_settings_reset(const ssk_setting *section, void *object)
{
    for (const ssk_setting *setting = section; setting->name; setting++) {
        if (setting->type == SSK_SETTING_SECTION) {
            ssk_settings_reset(setting->section, (char *)object + setting->offset);
        } else if (setting->fallback) {
            ssk_setting_parse(setting, setting->fallback, object, NULL);
        }
    }
}

static ssk_status refuse_value(const ssk_setting *setting, const char *key, const void *object,
                               ssk_error *error)
{
    /* The radio's settings go by their plain names on the command line too. */
    const char *name = strncmp(key, "radio.", strlen("radio.")) == 0 ? key + strlen("radio.") : key;
    char text[SSK_NUMBER_SIZE];
    if (setting->type == SSK_SETTING_CHOICE) {
        return SSK_FAIL_KEY(error, key, "unknown %s", name);
    }
    return ssk_error_blame(
        refuse_number(setting, name, ssk_setting_text(setting, object, text), error), key, error);
}

ssk_status ssk_settings_check(const ssk_setting *section, const char *path, const void *object,
                              ssk_error *error)
{
    char key[SSK_KEY_SIZE];
    for (const ssk_setting *setting = section; setting->name; setting++) {
        const void *inner = (const char *)object + setting->offset;
        /* The path of a section below is spelt out only once something there has failed. */
        if (setting->type == SSK_SETTING_SECTION &&
            ssk_settings_check(setting->section, "", inner, NULL) != SSK_OK) {
            snprintf(key, sizeof key, "%s%s.", path, setting->name);
            return ssk_settings_check(setting->section, key, inner, error);
        }
        if (!ssk_setting_is_valid(section, setting, object)) {
            snprintf(key, sizeof key, "%s%s", path, setting->name);
            return refuse_value(setting, key, object, error);
        }
    }
    return SSK_OK;
}

bool ssk_matrices_equal(const ssk_matrices *a, const ssk_matrices *b)
{
    if (!a->values || !b->values) {
        return a->values == b->values;
    }
    const size_t bytes = a->count * a->rows * a->columns * sizeof *a->values;
    return a->count == b->count && a->rows == b->rows && a->columns == b->columns &&
           (a->values == b->values || memcmp(a->values, b->values, bytes) == 0);
}

bool ssk_settings_equal(const ssk_setting *section, const void *a, const void *b)
{
    while (section->name && ssk_setting_equal(section, a, b)) {
        section++;
    }
    return !section->name;
}
