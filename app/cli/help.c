/* The text of --help. */
#include "cli/command.h"

#include <ssk/core/array.h>

#include <string.h>

#define WIDTH 80
#define INDENT 28

#define APPEND(buffer, ...)                                                                        \
    snprintf((buffer) + strlen(buffer), HELP_SIZE - strlen(buffer), __VA_ARGS__)

const char *help_values(const ssk_setting *setting, char *buffer)
{
    static const char *const forms[] = {[SSK_SETTING_SEED] = "a whole number",
                                        [SSK_SETTING_FLAG] = "true, false",
                                        [SSK_SETTING_TEXT] = "text",
                                        [SSK_SETTING_POINT] = "[x, y] or [x, y, z]",
                                        [SSK_SETTING_NAMES] = "a list of names",
                                        [SSK_SETTING_FILE] = "a path",
                                        [SSK_SETTING_MATRIX] =
                                            "rows, or a CSV, .npy, .npz or .mat file",
                                        [SSK_SETTING_STUDY] = NULL};
    buffer[0] = '\0';
    if (setting->type <= SSK_SETTING_TIME) {
        char least[SSK_NUMBER_SIZE];
        char most[SSK_NUMBER_SIZE];
        const char *symbol = ssk_unit_symbol(setting->unit);
        APPEND(buffer, "%s%s to %s%s%s", setting->power_of_two ? "a power of two, " : "",
               ssk_number_text(setting->least, 8, least), ssk_number_text(setting->most, 8, most),
               *symbol && *symbol != '/' ? " " : "", symbol);
    }
    for (size_t i = 0; i < SSK_COUNT(setting->words) && setting->words[i].word; i++) {
        APPEND(buffer, ", %s", setting->words[i].word);
    }
    for (size_t i = 0; setting->choices && setting->choices[i]; i++) {
        APPEND(buffer, "%s%s", i ? ", " : "", setting->choices[i]);
    }
    APPEND(buffer, "%s", forms[setting->type] ? forms[setting->type] : "");
    return buffer;
}

const char *help_option(const cli_option *option, char *buffer)
{
    const ssk_setting *setting = option_setting(option);
    if (option->help || !setting) {
        return option->help;
    }
    char values[HELP_SIZE];
    snprintf(buffer, HELP_SIZE, "%s", setting->help);
    if (setting->choices || setting->type == SSK_SETTING_MATRIX) {
        APPEND(buffer, ": %.300s", help_values(setting, values));
    } else if (setting->words[0].word && !strstr(setting->help, setting->words[0].word)) {
        APPEND(buffer, ", or %s", setting->words[0].word);
    }
    if (setting->fallback) {
        APPEND(buffer, " (default %s)", setting->fallback);
    }
    return buffer;
}

static void wrap(FILE *stream, const char *text, int column, int indent)
{
    for (; *text; text += strspn(text, " ")) {
        const int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > WIDTH) {
            fputc('\n', stream);
            column = 0;
        }
        column += fprintf(stream, "%*s%.*s", column < indent ? indent - column : column > indent,
                          "", length, text);
        text += length;
    }
    fputc('\n', stream);
}

void help_overview(FILE *stream)
{
    fputs("ssksim simulates links and networks of Space Shift Keying radios that learn\n"
          "their channels from pilots.\n\nUsage: ssksim COMMAND [OPTIONS]\n\n",
          stream);
    for (const cli_command *const *command = commands; *command; command++) {
        wrap(stream, (*command)->summary, fprintf(stream, "  %s", (*command)->name), 13);
    }
    fputs("\nExamples:\n"
          "  ssksim new star.yaml\n"
          "  ssksim run star.yaml\n"
          "  ssksim abep --scheme ssk,tosd --pilots 1,perfect --snr 0..30by10\n\n"
          "`ssksim COMMAND --help` lists a command's options; `ssksim --version`, the\n"
          "version. The exit status is 0 when done, 1 on a failure while running, 2 on bad\n"
          "input, and 130 when interrupted.\n",
          stream);
}

void help_command(const cli_command *command, FILE *stream)
{
    fprintf(stream, "Usage: ssksim %s%s%s [OPTIONS]\n\n%s.\n\n", command->name,
            command->operand ? " " : "", command->operand ? command->operand : "",
            command->summary);
    wrap(stream, command->notes, 0, 0);
    fputs(command->options[0] ? "\nOptions:\n" : "", stream);
    for (size_t k = 0; option_at(command, k); k++) {
        const cli_option *next = option_at(command, k);
        char buffer[HELP_SIZE];
        wrap(stream, help_option(next, buffer),
             fprintf(stream, "  --%s %s", next->name, next->value ? next->value : ""), INDENT);
    }
    fputs("\nExamples:\n", stream);
    for (const char *line = command->examples; *line; line += strcspn(line, "\n") + 1) {
        fprintf(stream, "  %.*s\n", (int)strcspn(line, "\n"), line);
    }
}
