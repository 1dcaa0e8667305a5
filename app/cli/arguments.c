/* Reading a command's options and their lists of values. */
#include "cli/command.h"

#include <ssk/core/array.h>
#include <ssk/core/parallel.h>

#include <string.h>

#define MAX_LIST 100000

const cli_option format_options[] = {
    {.name = "format",
     .value = "NAME",
     .help = "table (default), csv or json; only the last two hold every column"},
    {0},
};

const cli_option simulation_options[] = {
    {.name = "seed", .value = "N", .help = "Keys every random draw (default 1, or the scenario's)"},
    {.name = "jobs", .value = "N", .help = "Threads; they change no result (default: all cores)"},
    {0},
};

const cli_option *option_next(const cli_command *command, option_cursor *cursor)
{
    for (; cursor->list < SSK_COUNT(command->options) && command->options[cursor->list];
         cursor->list++, cursor->index = 0) {
        if (command->options[cursor->list][cursor->index].name) {
            return &command->options[cursor->list][cursor->index++];
        }
    }
    return NULL;
}

const ssk_setting *option_setting(const cli_option *option)
{
    char key[64];
    snprintf(key, sizeof key, "%s", option->key ? option->key : option->name);
    for (char *dash = strchr(key, '-'); dash; dash = strchr(dash, '-')) {
        *dash = '_';
    }
    return option->section ? ssk_setting_find(option->section(), key) : NULL;
}

static ssk_status find_option(const invocation *call, const char *word, const cli_option **found,
                              ssk_error *error)
{
    char name[64];
    const int length = (int)SSK_MIN(strcspn(word, "="), sizeof name - 1);
    const int dashes = SSK_MIN((int)strspn(word, "-"), length);
    snprintf(name, sizeof name, "%.*s", length - dashes, word + dashes);
    const cli_option *nearest = NULL;
    size_t least = SIZE_MAX;
    option_cursor cursor = {0};
    while ((*found = option_next(call->command, &cursor))) {
        if (strcmp((*found)->name, name) == 0) {
            return SSK_OK;
        }
        const size_t distance = ssk_spelling_distance(name, (*found)->name);
        nearest = distance < least ? *found : nearest;
        least = SSK_MIN(least, distance);
    }
    return nearest ? SSK_FAIL(error, SSK_INVALID, "unknown option %.*s; did you mean --%s?", length,
                              word, nearest->name)
                   : SSK_FAIL(error, SSK_INVALID, "unknown option %.*s; see `ssksim %s --help`",
                              length, word, call->command->name);
}

static ssk_status take_option(invocation *call, int *at, ssk_error *error)
{
    const char *word = call->argv[*at];
    const cli_option *option = NULL;
    SSK_TRY(find_option(call, word, &option, error));
    const char *value = strchr(word, '=');
    if (!option->value && value) {
        return SSK_FAIL(error, SSK_INVALID, "--%s takes no value", option->name);
    }
    if (!option->value) {
        value = "=true";
    }
    if (!value && (*at + 1 == call->argc || strncmp(call->argv[*at + 1], "--", 2) == 0)) {
        return SSK_FAIL(error, SSK_INVALID, "--%s needs a value", option->name);
    }
    if (!option->repeats && argument_text(call, option->name)) {
        return SSK_FAIL(error, SSK_INVALID, "--%s is given twice", option->name);
    }
    call->arguments[call->count++] = (argument){option, value ? value + 1 : call->argv[++*at]};
    return SSK_OK;
}

ssk_status arguments_parse(invocation *call, ssk_error *error)
{
    static const char *const formats[] = {"table", "csv", "json", NULL};
    const char *operand = call->command->operand;
    call->arguments = ssk_arena_take(&call->arena, (size_t)call->argc, sizeof *call->arguments);
    if (!call->arguments) {
        return SSK_FAIL_MEMORY(error);
    }
    bool options = true;
    for (int at = 2; at < call->argc; at++) {
        const char *word = call->argv[at];
        if (options && strcmp(word, "--") == 0) {
            options = false;
        } else if (options && word[0] == '-') {
            SSK_TRY(take_option(call, &at, error));
        } else if (operand && !call->operand) {
            call->operand = word;
        } else {
            return SSK_FAIL(error, SSK_INVALID,
                            "unexpected argument \"%.200s\"; a list takes commas and no spaces",
                            word);
        }
    }
    if (operand && *operand != '[' && !call->operand) {
        return SSK_FAIL(error, SSK_INVALID, "%s needs a %s; see `ssksim %s --help`",
                        call->command->name, operand, call->command->name);
    }
    call->jobs = ssk_parallel_cores();
    SSK_TRY(argument_read(
        call, &(ssk_setting){.name = "format", .type = SSK_SETTING_CHOICE, .choices = formats},
        &call->format, error));
    return argument_read(
        call,
        &(ssk_setting){.name = "jobs", .type = SSK_SETTING_COUNT, .least = 1, .most = SSK_MAX_JOBS},
        &call->jobs, error);
}

const char *argument_text(const invocation *call, const char *name)
{
    for (size_t i = 0; i < call->count; i++) {
        if (strcmp(call->arguments[i].option->name, name) == 0) {
            return call->arguments[i].value;
        }
    }
    return NULL;
}

ssk_status argument_read(const invocation *call, const ssk_setting *setting, void *object,
                         ssk_error *error)
{
    const char *text = argument_text(call, setting->name);
    ssk_error cause;
    return !text || ssk_setting_parse(setting, text, object, &cause) == SSK_OK
               ? SSK_OK
               : SSK_FAIL(error, SSK_INVALID, "--%s: %s", setting->name, cause.message);
}

/* Counts the values, and stores them if there is room for them. */
static ssk_status walk_list(invocation *call, const ssk_setting *setting, const char *text,
                            value_list *list, ssk_error *error)
{
    ssk_setting alone = *setting;
    alone.offset = 0;
    list->count = 0;
    for (const char *at = text; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        const char *item = ssk_arena_copy(&call->arena, at, strcspn(at, ","));
        const bool ranged = item && ssk_is_range(item) && setting->type <= SSK_SETTING_TIME;
        ssk_range range = {.count = 1};
        SSK_TRY(ranged ? ssk_range_parse(item, setting->unit, MAX_LIST, &range, error) : SSK_OK);
        for (size_t i = 0; list->texts && i < range.count; i++) {
            char number[SSK_NUMBER_SIZE];
            uint64_t stored = 0;
            const char *value =
                ranged ? ssk_arena_print(&call->arena, "%s",
                                         ssk_number_text(ssk_range_at(range, i), 13, number))
                       : item;
            SSK_TRY(value ? ssk_setting_parse(&alone, value, &stored, error)
                          : SSK_FAIL_MEMORY(error));
            list->texts[list->count + i] = value;
        }
        list->count += range.count;
        if (list->count > MAX_LIST) {
            return SSK_FAIL(error, SSK_INVALID, "the list has more than %d values", MAX_LIST);
        }
    }
    return call->arena.failed ? SSK_FAIL_MEMORY(error) : SSK_OK;
}

ssk_status list_parse(invocation *call, const char *name, const ssk_setting *setting,
                      const char *text, value_list *list, ssk_error *error)
{
    ssk_error cause;
    *list = (value_list){0};
    ssk_status status = walk_list(call, setting, text, list, &cause);
    if (status == SSK_OK) {
        list->texts = ssk_arena_take(&call->arena, list->count, sizeof *list->texts);
        status = walk_list(call, setting, text, list, &cause);
    }
    return status == SSK_OK ? SSK_OK : SSK_FAIL(error, status, "--%s: %s", name, cause.message);
}

const char *call_text(invocation *call)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=/.,:%@";
    size_t size = sizeof "ssksim";
    for (int i = 1; i < call->argc; i++) {
        size += 4 * strlen(call->argv[i]) + 3;
    }
    char *text = ssk_arena_take(&call->arena, size, 1);
    char *out = text ? stpcpy(text, "ssksim") : NULL;
    for (int i = 1; out && i < call->argc; i++) {
        const char *word = call->argv[i];
        const char *quote = *word && !word[strspn(word, plain)] ? "" : "'";
        out = stpcpy(stpcpy(out, " "), quote);
        for (; *word; word++) {
            out = *word == '\'' ? stpcpy(out, "'\\''") : stpncpy(out, word, 1);
        }
        out = stpcpy(out, quote);
    }
    return text;
}
