/* Finds the command, runs it, and turns its outcome into an exit status. */
#include "cli/command.h"
#include "cli/console.h"
#include "study/cluster.h"

#include <ssk/core/array.h>
#include <ssk/core/simd.h>

#include <errno.h>
#include <jansson.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

const cli_command *const commands[] = {&new_command,
                                       &check_command,
                                       &run_command,
                                       &compare_command,
                                       &pilots_command,
                                       &report_command,
                                       &abep_command,
                                       &required_command,
                                       &link_command,
                                       &pulses_command,
                                       &schema_command,
                                       &manual_command,
                                       NULL};

static ssk_status find_command(const char *name, const cli_command **found, ssk_error *error)
{
    const cli_command *nearest = NULL;
    size_t least = SIZE_MAX;
    for (const cli_command *const *command = commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0) {
            *found = *command;
            return SSK_OK;
        }
        const size_t distance = ssk_spelling_distance(name, (*command)->name);
        nearest = distance < least ? *command : nearest;
        least = SSK_MIN(least, distance);
    }
    return nearest ? SSK_FAIL(error, SSK_INVALID, "unknown command \"%.60s\"; did you mean %s?",
                              name, nearest->name)
                   : SSK_FAIL(error, SSK_INVALID, "unknown command \"%.60s\"; see `ssksim --help`",
                              name);
}

static bool asks_for(const invocation *call, const char *flag)
{
    for (int i = 1; i < call->argc && strcmp(call->argv[i], "--") != 0; i++) {
        if (strcmp(call->argv[i], flag) == 0) {
            return true;
        }
    }
    return false;
}

static ssk_status dispatch(invocation *call, ssk_error *error)
{
    if (call->argc < 2) {
        help_overview(stderr);
        return SSK_INVALID;
    }
    if (asks_for(call, "--version")) {
        puts("ssksim " SSK_VERSION);
        return SSK_OK;
    }
    const bool by_word = strcmp(call->argv[1], "help") == 0;
    const bool help = by_word || asks_for(call, "--help") || asks_for(call, "-h");
    const char *name = call->argv[1 + by_word];
    if (help && (!name || *name == '-')) {
        help_overview(stdout);
        return SSK_OK;
    }
    SSK_TRY(find_command(name, &call->command, error));
    if (help) {
        help_command(call->command, stdout);
        return SSK_OK;
    }
    bool served = false;
    SSK_TRY(cluster_join(call, &served, error));
    if (served) {
        return SSK_OK;
    }
    ssk_simd simd = SSK_SIMD_SCALAR;
    SSK_TRY(ssk_simd_select(&simd, error));
    SSK_TRY(arguments_parse(call, error));
    console_watch_signals();
    return call->command->run(call, error);
}

static int exit_status_of(ssk_status status)
{
    if (status == SSK_OK) {
        return 0;
    }
    if (console_interrupted()) {
        return EXIT_INTERRUPTED;
    }
    return status == SSK_INVALID ? 2 : 1;
}

/* Jansson drops a character of a string, and reads on, if its buffer cannot grow. So one failure
 * must make all its further allocations fail. */
static void *malloc_until_failure(size_t size)
{
    static bool failed;
    void *memory = failed ? NULL : malloc(size);
    failed = !memory;
    return memory;
}

int main(int argc, char **argv)
{
    static char line[BUFSIZ];
    setvbuf(stderr, line, _IOLBF, sizeof line);
    /* All text is UTF-8, whatever the user's locale. This gives its characters their widths. */
    setlocale(LC_CTYPE, "C.UTF-8");
    /* Were it ignored, as a parent may have it, we could not learn how a helper process ended. */
    signal(SIGCHLD, SIG_DFL);
    json_set_alloc_funcs(malloc_until_failure, free);
    invocation call = {.argc = argc, .argv = argv};
    ssk_error error = {0};
    grid_list_options();
    ssk_status status = dispatch(&call, &error);
    progress_end();
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == SSK_OK) {
        status = SSK_FAIL(&error, SSK_FAILED, "cannot write the results: %s", strerror(errno));
    }
    if (status != SSK_OK && *error.message) {
        console_say("ssksim: %s", error.message);
    }
    const int code = exit_status_of(status);
    cluster_leave(code);
    ssk_arena_free(&call.arena);
    return code;
}
