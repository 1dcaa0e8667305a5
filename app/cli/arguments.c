/* Reading a command's options and their lists of values. */
#include "cli/command.h"

#include <ssk/core/array.h>
#include <ssk/core/parallel.h>

#include <getopt.h>
#include <string.h>

#define MAX_LIST 100000
#define MAX_OPTIONS 256 /* Of one command. */
/* The code that getopt_long gives for the first option, which is that of no letter. */
#define FIRST_OPTION 256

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

const cli_option *option_at(const cli_command *command, size_t index)
{
    for (size_t list = 0; list < SSK_COUNT(command->options) && command->options[list]; list++) {
        for (const cli_option *option = command->options[list]; option->name; option++) {
            if (index-- == 0) {
                return option;
            }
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
    return ssk_setting_find(option->section, key);
}

static ssk_status refuse_option(const cli_command *command, const char *word, ssk_error *error)
{
    char name[64];
    const int length = (int)SSK_MIN(strcspn(word, "="), sizeof name - 1);
    snprintf(name, sizeof name, "%.*s", length, word);
    const char *nearest = NULL;
    size_t least = SIZE_MAX;
    for (size_t i = 0; option_at(command, i); i++) {
        const cli_option *option = option_at(command, i);
        const size_t distance = ssk_spelling_distance(name + strspn(name, "-"), option->name);
        nearest = distance < least ? option->name : nearest;
        least = SSK_MIN(least, distance);
    }
    return nearest ? SSK_FAIL(error, SSK_INVALID, "unknown option %s; did you mean --%s?", name,
                              nearest)
                   : SSK_FAIL(error, SSK_INVALID, "unknown option %s; see `ssksim %s --help`", name,
                              command->name);
}

/* For a word that getopt_long has taken for this option. It takes any unique start of a name, whose
 * meaning a new option could change, and it takes the next option for a value that is missing. */
static ssk_status take_option(invocation *call, const cli_option *option, const char *word,
                              const char *value, ssk_error *error)
{
    const size_t length = strcspn(word, "=");
    if (length != strlen("--") + strlen(option->name)) {
        return refuse_option(call->command, word, error);
    }
    if (!option->value && word[length]) {
        return SSK_FAIL(error, SSK_INVALID, "--%s takes no value", option->name);
    }
    if (option->value && !word[length] && (!value || strncmp(value, "--", 2) == 0)) {
        return SSK_FAIL(error, SSK_INVALID, "--%s needs a value", option->name);
    }
    if (!option->repeats && argument_text(call, option->name)) {
        return SSK_FAIL(error, SSK_INVALID, "--%s is given twice", option->name);
    }
    const argument taken = {option, option->value ? value : "true"};
    return SSK_APPEND(&call->arena, call->arguments, call->count, taken, error);
}

static ssk_status take_operand(invocation *call, const char *word, ssk_error *error)
{
    if (!call->command->operand || call->operand) {
        return SSK_FAIL(error, SSK_INVALID,
                        "unexpected argument \"%.200s\"; a list takes commas and no spaces", word);
    }
    call->operand = word;
    return SSK_OK;
}

static ssk_status take_words(invocation *call, ssk_error *error)
{
    struct option known[MAX_OPTIONS + 1] = {{0}};
    for (int i = 0; i < MAX_OPTIONS && option_at(call->command, (size_t)i); i++) {
        const cli_option *option = option_at(call->command, (size_t)i);
        known[i] = (struct option){option->name, option->value ? required_argument : no_argument,
                                   NULL, FIRST_OPTION + i};
    }
    /* With "-:", it gives operands in their place, as the code 1, and prints nothing. */
    for (optind = 2; optind < call->argc;) {
        const char *word = call->argv[optind];
        const int code = getopt_long(call->argc, call->argv, "-:", known, NULL);
        const int index = (code == '?' || code == ':' ? optopt : code) - FIRST_OPTION;
        if (code == -1) {
            break;
        }
        if (index >= 0) {
            SSK_TRY(
                take_option(call, option_at(call->command, (size_t)index), word, optarg, error));
        } else {
            SSK_TRY(*word == '-' ? refuse_option(call->command, word, error)
                                 : take_operand(call, word, error));
        }
    }
    for (; optind < call->argc; optind++) {
        SSK_TRY(take_operand(call, call->argv[optind], error));
    }
    return SSK_OK;
}

ssk_status arguments_parse(invocation *call, ssk_error *error)
{
    static const char *const formats[] = {"table", "csv", "json", NULL};
    const char *operand = call->command->operand;
    SSK_TRY(take_words(call, error));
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

static ssk_status read_list(ssk_arena *arena, const ssk_setting *setting, const char *text,
                            value_list *list, ssk_error *error)
{
    for (const char *at = text; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        const char *item = ssk_arena_copy(arena, at, strcspn(at, ","));
        const bool ranged = item && ssk_is_range(item) && setting->type <= SSK_SETTING_TIME;
        ssk_range range = {.count = 1};
        SSK_TRY(ranged ? ssk_range_parse(item, setting->unit, MAX_LIST, &range, error) : SSK_OK);
        if (list->count + range.count > MAX_LIST) {
            return SSK_FAIL(error, SSK_INVALID, "the list has more than %d values", MAX_LIST);
        }
        for (size_t i = 0; i < range.count; i++) {
            char number[SSK_NUMBER_SIZE];
            const char *value =
                ranged ? ssk_arena_print(arena, "%s",
                                         ssk_number_text(ssk_range_at(range, i), 13, number))
                       : item;
            SSK_TRY(value ? SSK_APPEND(arena, list->texts, list->count, value, error)
                          : SSK_FAIL_MEMORY(error));
        }
    }
    ssk_setting alone = *setting;
    alone.offset = 0;
    for (size_t i = 0; i < list->count; i++) {
        SSK_TRY(ssk_setting_parse(&alone, list->texts[i], &(uint64_t){0}, error));
    }
    return SSK_OK;
}

ssk_status list_parse(invocation *call, const char *name, const ssk_setting *setting,
                      const char *text, value_list *list, ssk_error *error)
{
    ssk_error cause;
    *list = (value_list){0};
    const ssk_status status = read_list(&call->arena, setting, text, list, &cause);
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
