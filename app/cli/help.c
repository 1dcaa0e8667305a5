#include "cli/command.h"

#include <string.h>

#define WIDTH 80
#define INDENT 28

#define APPEND(room, ...) snprintf((room) + strlen(room), HELP_SIZE - strlen(room), __VA_ARGS__)

const char *help_values(const ssk_setting *setting, char *room)
{
    static const char *const forms[] = {[SSK_SETTING_SEED] = "a whole number",
                                        [SSK_SETTING_FLAG] = "true, false",
                                        [SSK_SETTING_TEXT] = "text",
                                        [SSK_SETTING_POINT] = "[x, y] or [x, y, z]",
                                        [SSK_SETTING_NAMES] = "a list of names",
                                        [SSK_SETTING_FILE] = "a path",
                                        [SSK_SETTING_MATRIX] = "rows, or a CSV or .npy file",
                                        [SSK_SETTING_STUDY] = NULL};
    room[0] = '\0';
    if (setting->type <= SSK_SETTING_TIME) {
        char least[SSK_NUMBER_SIZE];
        char most[SSK_NUMBER_SIZE];
        const char *symbol = ssk_unit_symbol(setting->unit);
        APPEND(room, "%s%s to %s%s%s",
               setting->type == SSK_SETTING_POWER_OF_TWO ? "a power of two, " : "",
               ssk_number_text(setting->least, 8, least), ssk_number_text(setting->most, 8, most),
               *symbol && *symbol != '/' ? " " : "", symbol);
    }
    for (size_t i = 0; i < 2 && setting->words[i].word; i++) {
        APPEND(room, ", %s", setting->words[i].word);
    }
    for (size_t i = 0; setting->choices && setting->choices[i]; i++) {
        APPEND(room, "%s%s", i ? ", " : "", setting->choices[i]);
    }
    APPEND(room, "%s", forms[setting->type] ? forms[setting->type] : "");
    return room;
}

const char *help_option(const option *own, char *room)
{
    const ssk_setting *setting = option_setting(own);
    if (own->help || !setting) {
        return own->help;
    }
    char values[HELP_SIZE];
    snprintf(room, HELP_SIZE, "%s", setting->help);
    if (setting->choices || setting->type == SSK_SETTING_MATRIX) {
        APPEND(room, ": %.300s", help_values(setting, values));
    } else if (setting->words[0].word && !strstr(setting->help, setting->words[0].word)) {
        APPEND(room, ", or %s", setting->words[0].word);
    }
    if (setting->fallback) {
        APPEND(room, " (default %s)", setting->fallback);
    }
    return room;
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
    for (const command *const *own = commands; *own; own++) {
        wrap(stream, (*own)->summary, fprintf(stream, "  %s", (*own)->name), 13);
    }
    fputs("\nExamples:\n"
          "  ssksim new star.yaml\n"
          "  ssksim run star.yaml\n"
          "  ssksim abep --scheme ssk,tosd --pilots 1,perfect --snr 0:10:30\n\n"
          "`ssksim COMMAND --help` lists a command's options; `ssksim --version`, the\n"
          "version. The exit status is 0 when done, 1 on a failure while running, 2 on bad\n"
          "input, and 130 when interrupted.\n",
          stream);
}

void help_command(const command *own, FILE *stream)
{
    fprintf(stream, "Usage: ssksim %s%s%s [OPTIONS]\n\n%s.\n\n", own->name, own->operand ? " " : "",
            own->operand ? own->operand : "", own->summary);
    wrap(stream, own->notes, 0, 0);
    option_cursor cursor = {0};
    fputs(own->options[0] ? "\nOptions:\n" : "", stream);
    for (const option *next = option_next(own, &cursor); next; next = option_next(own, &cursor)) {
        char room[HELP_SIZE];
        wrap(stream, help_option(next, room), fprintf(stream, "  --%s %s", next->name, next->value),
             INDENT);
    }
    fputs("\nExamples:\n", stream);
    for (const char *line = own->examples; *line; line += strcspn(line, "\n") + 1) {
        fprintf(stream, "  %.*s\n", (int)strcspn(line, "\n"), line);
    }
}
