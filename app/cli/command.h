/* Commands, and their options. */
#ifndef APP_COMMAND_H
#define APP_COMMAND_H

#include <ssk/core/arena.h>
#include <ssk/scenarios/keys.h>

#include <stdio.h>

typedef struct cli_option {
    const char *name;  /* Without its dashes. NULL ends a list. */
    const char *value; /* What the help calls its value; NULL if it takes none. */
    const char *help;
    /* NULL, or the table with the key that parses and documents it. That has the option's own name,
     * unless `key` gives another. */
    const ssk_setting *section;
    const char *key;
    bool repeats;
} cli_option;

typedef enum table_format {
    FORMAT_TABLE,
    FORMAT_CSV,
    FORMAT_JSON
} table_format;

typedef struct argument {
    const cli_option *option;
    const char *value;
} argument;

/* One call of the program. */
typedef struct invocation {
    const struct cli_command *command;
    int argc;
    char **argv;
    const char *operand;
    argument *arguments;
    size_t count;
    table_format format;
    size_t jobs;
    ssk_arena arena; /* Lasts until the program ends. */
} invocation;

typedef struct cli_command {
    const char *name;
    const char *operand; /* NULL, "FILE", or "[FILE]" if it may be left out. */
    const char *summary;
    const char *notes;
    const char *examples;
    const cli_option *options[8];
    /* A failure with an empty message has been reported already. */
    ssk_status (*run)(invocation *call, ssk_error *error);
    bool distributed; /* Under mpirun, the other ranks take its runs. */
} cli_command;

/* Ends with NULL. */
extern const cli_command *const commands[];

extern const cli_command abep_command, required_command, link_command, pulses_command;
extern const cli_command check_command, run_command, compare_command, pilots_command,
    report_command;
extern const cli_command new_command, schema_command, manual_command;

/* Fills in the options that the link commands take from the table of settings. It comes first. */
void grid_list_options(void);

/* --format, and --seed and --jobs. */
extern const cli_option format_options[];
extern const cli_option simulation_options[];

/* The options of all of a command's lists, counted from 0. NULL after the last. */
const cli_option *option_at(const cli_command *command, size_t index);

/* NULL if it has no key. */
const ssk_setting *option_setting(const cli_option *option);

ssk_status arguments_parse(invocation *call, ssk_error *error);

/* NULL if the option was not given. */
const char *argument_text(const invocation *call, const char *name);

/* Parses the option into `object` if it was given. The setting's name is the option's. */
ssk_status argument_read(const invocation *call, const ssk_setting *setting, void *object,
                         ssk_error *error);

/* The values of a list such as 1,3,perfect or 0..30by2, each checked against the setting. */
typedef struct value_list {
    const char **texts;
    size_t count;
} value_list;
ssk_status list_parse(invocation *call, const char *name, const ssk_setting *setting,
                      const char *text, value_list *list, ssk_error *error);

/* The call as it could be typed into a shell. NULL if memory runs out. */
const char *call_text(invocation *call);

void help_overview(FILE *stream);
void help_command(const cli_command *command, FILE *stream);
/* What an option does, with its choices and default. `buffer` has HELP_SIZE bytes. */
#define HELP_SIZE 512
const char *help_option(const cli_option *option, char *buffer);
/* The values that a key takes. */
const char *help_values(const ssk_setting *setting, char *buffer);

#endif
