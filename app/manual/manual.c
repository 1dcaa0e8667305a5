/* The command manual: the references that are made from the tables of keys and options. */
#include "cli/command.h"

#include <ssk/models/metrics.h>

static void write_key(const ssk_setting *section, const ssk_setting *setting)
{
    char values[HELP_SIZE];
    printf("| `%s` | %s | ", setting->name, help_values(setting, values));
    if (setting->fallback) {
        printf("`%s`", setting->fallback);
    } else if (setting->required) {
        fputs("required", stdout);
    }
    printf(" | %s", setting->help);
    const char *joint = " (for ";
    const char *const *choices = ssk_setting_chooser(section, setting)->choices;
    for (unsigned i = 0; setting->only && choices[i]; i++) {
        if (setting->only >> i & 1) {
            printf("%s%s", joint, choices[i]);
            joint = ", ";
        }
    }
    puts(setting->only ? ") |" : " |");
}

static void write_section(const char *path, const ssk_setting *section)
{
    printf(*path ? "\n## `%s`\n" : "\n## Top level\n%s", path);
    puts("\n| Key | Values | Default | Meaning |\n|---|---|---|---|");
    for (const ssk_setting *setting = section; setting->name; setting++) {
        write_key(section, setting);
    }
    for (const ssk_setting *setting = section; setting->name; setting++) {
        if (setting->section && !setting->partial) {
            char inner[128];
            snprintf(inner, sizeof inner, "%.60s%s%s%s", path, *path ? "." : "", setting->name,
                     setting->type == SSK_SETTING_LIST ? ".N" : "");
            write_section(inner, setting->section);
        }
    }
}

static const char *pooling_words(const ssk_metric *metric)
{
    switch (metric->pooling) {
    case SSK_POOL_TOTAL:
        return "Sum";
    case SSK_POOL_PERCENTILE:
        return "Of all their packets";
    default:
        return metric->whole ? "Ratio of sums" : "Mean";
    }
}

static void write_keys(void)
{
    puts("# Scenario keys\n\nMade by `ssksim manual keys`. [Scenarios](scenarios.md) explains "
         "units, groups, sweeps and files.");
    write_section("", ssk_top_keys);
    puts(
        "\n## Figures of the results\n\n| Column | Meaning | Over a point's runs |\n|---|---|---|");
    for (const ssk_metric *metric = ssk_metrics; metric < ssk_metrics + SSK_FIGURE_COUNT;
         metric++) {
        printf("| `%s` | %s%s | %s |\n", metric->name, metric->help,
               metric->not_for_flows ? ". Empty for a flow" : "", pooling_words(metric));
    }
}

static void write_commands(void)
{
    puts("# Commands\n\nMade by `ssksim manual commands`. [Results](results.md) defines the "
         "columns.\n\n```text");
    help_overview(stdout);
    puts("```");
    for (const cli_command *const *command = commands; *command; command++) {
        printf("\n## %s\n\n```text\n", (*command)->name);
        help_command(*command, stdout);
        puts("```");
    }
}

static void write_roff(const char *text)
{
    fputs("\\&", stdout);
    for (; *text; text++) {
        if (*text == '-') {
            fputs("\\-", stdout);
        } else if (*text == '\'') {
            fputs("\\(aq", stdout);
        } else {
            putchar(*text);
        }
    }
    putchar('\n');
}

static void write_man(void)
{
    puts(".TH SSKSIM 1 \"\" \"ssksim " SSK_VERSION
         "\"\n.SH NAME\nssksim \\- simulate links and networks of Space Shift Keying radios\n"
         ".SH SYNOPSIS\n.B ssksim\n.I COMMAND\n.RI [ OPTIONS ]\n.SH COMMANDS");
    for (const cli_command *const *command = commands; *command; command++) {
        printf(".SS %s %s\n%s.\n", (*command)->name, (*command)->operand ? (*command)->operand : "",
               (*command)->summary);
        write_roff((*command)->notes);
        for (size_t k = 0; option_at(*command, k); k++) {
            const cli_option *next = option_at(*command, k);
            char buffer[HELP_SIZE];
            snprintf(buffer, sizeof buffer, "--%s%s%s", next->name, next->value ? " " : "",
                     next->value ? next->value : "");
            puts(".TP");
            write_roff(buffer);
            write_roff(help_option(next, buffer));
        }
        puts(".PP\n.EX");
        write_roff((*command)->examples);
        puts(".EE");
    }
    puts(".SH ENVIRONMENT\n.TP\nSSK_SIMD\nscalar, avx2 or avx512 forces a kernel. All give the "
         "same results.\n.TP\nSSK_MPI\noff makes each task of a launcher, such as mpirun, run a "
         "campaign of its own.\n"
         ".SH EXIT STATUS\n0 when done, 1 on a failure while running, 2 on bad input, and 130 when "
         "interrupted.");
}

static void write_completion(void)
{
    puts("# bash completion for ssksim, made by `ssksim manual completion`.\n_ssksim() {\n"
         "  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} options= "
         "values=\n  case ${COMP_WORDS[1]} in");
    for (const cli_command *const *command = commands; *command; command++) {
        printf("    %s) options='--help", (*command)->name);
        for (size_t k = 0; option_at(*command, k); k++) {
            printf(" --%s", option_at(*command, k)->name);
        }
        puts("' ;;");
    }
    puts("  esac\n  case $before in\n    --format) values='table csv json' ;;\n    --engine) "
         "values='builtin ns3 simgrid' ;;");
    for (size_t k = 0; option_at(&link_command, k); k++) {
        const cli_option *next = option_at(&link_command, k);
        const ssk_setting *setting = option_setting(next);
        for (size_t i = 0; setting && setting->choices && setting->choices[i]; i++) {
            printf(i ? " " : "    --%s) values='", next->name);
            printf("%s%s", setting->choices[i], setting->choices[i + 1] ? "" : "' ;;\n");
        }
    }
    fputs("  esac\n  [[ $word == -* ]] && values=$options\n  ((COMP_CWORD == 1)) && values='--help "
          "--version",
          stdout);
    for (const cli_command *const *command = commands; *command; command++) {
        printf(" %s", (*command)->name);
    }
    puts("'\n  mapfile -t COMPREPLY < <(compgen -W \"$values\" -- \"$word\")\n}\ncomplete -o "
         "default -F _ssksim ssksim");
}

static ssk_status run(invocation *call, ssk_error *error)
{
    static const char *const topics[] = {"keys", "commands", "man", "completion", NULL};
    static void (*const writers[])(void) = {write_keys, write_commands, write_man,
                                            write_completion};
    int topic = 0;
    SSK_TRY(ssk_choice_parse(call->operand, topics, &topic, error));
    writers[topic]();
    return SSK_OK;
}

const cli_command manual_command = {
    .name = "manual",
    .operand = "TOPIC",
    .summary = "Print a reference: keys, commands, man or completion",
    .notes = "The first two are Markdown, `man` is the manual page, and `completion` is for bash.",
    .examples = "ssksim manual keys\n",
    .run = run,
};
