#include "output/gnuplot.h"

#include "cli/console.h"
#include "output/gnuplot_script.h"
#include "output/overwrite.h"

#include <ssk/core/array.h>
#include <ssk/engine/request.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

/* The shell's exit status for a command that does not exist. */
#define NOT_FOUND 127

const cli_option plot_options[] = {
    {.name = "plot",
     .value = "FILE",
     .help = "Draw the rows as .svg, .pdf or .png; the gnuplot script and its data stay beside it"},
    {0},
};

static const char *terminal_of(const char *path)
{
    static const char *const terminals[][2] = {
        {".svg", "svg size 900,560 dynamic font 'sans,14' background 'white'"},
        {".png", "pngcairo size 900,560 font 'sans,11'"},
        {".pdf", "pdfcairo size 9in,5.6in font 'sans,15'"}};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < SSK_COUNT(terminals); i++) {
        if (strcasecmp(dot, terminals[i][0]) == 0) {
            return terminals[i][1];
        }
    }
    return NULL;
}

/* The path of the picture, with another ending. */
static ssk_status path_beside(const char *picture, const char *ending, char *path, ssk_error *error)
{
    return ssk_path_print(path, error, "%.*s%s", (int)(strrchr(picture, '.') - picture), picture,
                          ending);
}

ssk_status gnuplot_check_name(const char *path, ssk_error *error)
{
    if (!terminal_of(path) || strpbrk(path, "\n\r")) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "--plot: the name must be one line that ends in .svg, .pdf or .png, not \"%.200s\"",
            path);
    }
    return SSK_OK;
}

ssk_status gnuplot_check(const char *path, const ssk_study *study, ssk_error *error)
{
    char script[SSK_PATH_SIZE];
    char data[SSK_PATH_SIZE];
    SSK_TRY(gnuplot_check_name(path, error));
    SSK_TRY(path_beside(path, ".gp", script, error));
    SSK_TRY(path_beside(path, ".dat", data, error));
    /* A picture has no signature of its own, and looks ours if its script does. */
    const bool our_script = file_has_signature(script, SCRIPT_SIGNATURE);
    SSK_TRY(overwrite_check(path, our_script, study, "--plot", error));
    SSK_TRY(overwrite_check(script, our_script, study, "--plot", error));
    SSK_TRY(
        overwrite_check(data, file_has_signature(data, DATA_SIGNATURE), study, "--plot", error));
    return overwrite_try(path, "--plot", error);
}

/* Runs gnuplot in the script's folder. `end` is as from waitpid, and `picture` gets its output. */
static ssk_status run_gnuplot(const char *script, FILE *picture, int *end, ssk_error *error)
{
    char folder[SSK_PATH_SIZE];
    char name[SSK_PATH_SIZE];
    SSK_TRY(ssk_path_print(folder, error, "%.*s.", (int)(file_name_of(script) - script), script));
    SSK_TRY(ssk_path_print(name, error, "./%s", file_name_of(script)));
    int ends[2];
    if (pipe(ends) != 0) {
        return SSK_FAIL(error, SSK_FAILED, "cannot start gnuplot: %s", strerror(errno));
    }
    const pid_t child = fork();
    if (child == 0) {
        /* The script is UTF-8, whatever the user's locale. */
        if (setenv("LC_ALL", "C.UTF-8", 1) == 0 && chdir(folder) == 0 && close(ends[0]) == 0 &&
            dup2(ends[1], STDOUT_FILENO) >= 0) {
            execlp("gnuplot", "gnuplot", "--default-settings", name, (char *)NULL);
        }
        _exit(errno == ENOENT || errno == EACCES ? NOT_FOUND : EXIT_FAILURE);
    }
    const int cause = errno;
    close(ends[1]);
    char block[BUFSIZ];
    ssize_t count = 0;
    while ((count = read(ends[0], block, sizeof block)) > 0) {
        fwrite(block, 1, (size_t)count, picture);
    }
    close(ends[0]);
    if (child < 0 || waitpid(child, end, 0) < 0 || count < 0) {
        return SSK_FAIL(error, SSK_FAILED, "cannot start gnuplot: %s", strerror(cause));
    }
    return SSK_OK;
}

/* gnuplot would write over whatever has the picture's name, and leave half a picture if it failed.
 * So it gets a temporary copy of the script, which draws to standard output. */
static ssk_status draw_picture(const line_chart *chart, const char *path, const char *script,
                               const char *data, ssk_error *error)
{
    ssk_output copy = {0};
    ssk_output picture = {0};
    int end = 0;
    SSK_TRY(ssk_output_open(&copy, script, "", error));
    gnuplot_write_script(chart, terminal_of(path), NULL, file_name_of(data), copy.stream);
    ssk_status status = ssk_output_close(&copy, error);
    status = status == SSK_OK ? ssk_output_open(&picture, path, "", error) : status;
    status = status == SSK_OK ? run_gnuplot(copy.temporary, picture.stream, &end, error) : status;
    ssk_output_discard(&copy);
    status = status == SSK_OK ? console_check_interrupt(error) : status;
    if (status == SSK_OK && WIFEXITED(end) && WEXITSTATUS(end) == NOT_FOUND) {
        console_say("warning: %s is not drawn, as gnuplot is missing; install gnuplot-nox, and run "
                    "it on %s",
                    path, script);
    } else if (status == SSK_OK) {
        status =
            end == 0 ? overwrite_commit(&picture, error) : ssk_child_failed("gnuplot", end, error);
    }
    ssk_output_discard(&picture);
    return status;
}

ssk_status gnuplot_draw(const line_chart *chart, const char *path, ssk_error *error)
{
    char stem[SSK_PATH_SIZE];
    ssk_output data = {0};
    ssk_output script = {0};
    SSK_TRY(console_check_interrupt(error));
    SSK_TRY(path_beside(path, "", stem, error));
    if (chart->left_out) {
        console_say("warning: %zu rows are not in %s, which has room for %d curves",
                    chart->left_out, path, MAX_SERIES);
    }
    ssk_status status = ssk_output_open(&data, stem, ".dat", error);
    status = status == SSK_OK ? ssk_output_open(&script, stem, ".gp", error) : status;
    if (status == SSK_OK) {
        gnuplot_write_data(chart, data.stream);
        gnuplot_write_script(chart, terminal_of(path), file_name_of(path), file_name_of(data.path),
                             script.stream);
        status = overwrite_commit(&data, error);
    }
    status = status == SSK_OK ? overwrite_commit(&script, error) : status;
    ssk_output_discard(&data);
    ssk_output_discard(&script);
    fflush(stdout);
    return status == SSK_OK ? draw_picture(chart, path, script.path, data.path, error) : status;
}
