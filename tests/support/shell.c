/* Files and commands. */
#include "support/test.h"

#include <stdarg.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static char *format_text(const char *format, va_list arguments)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    vfprintf(stream, format, arguments);
    fclose(stream);
    return test_keep(text);
}

char *text_of(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_text(format, arguments);
    va_end(arguments);
    return text;
}

static char *read_all(FILE *file)
{
    fseek(file, 0, SEEK_END);
    const size_t size = (size_t)ftell(file);
    char *text = test_keep(calloc(size + 1, 1));
    rewind(file);
    ck_that(fread(text, 1, size, file) == size);
    fclose(file);
    return text;
}

char *read_file(const char *path)
{
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file, "cannot read %s", path);
    return read_all(file);
}

void write_bytes(const char *path, const void *bytes, size_t count)
{
    FILE *file = fopen(path, "wb");
    ck_assert_msg(file, "cannot write %s", path);
    ck_that(fwrite(bytes, 1, count, file) == count);
    fclose(file);
}

void write_file(const char *path, const char *text)
{
    write_bytes(path, text, strlen(text));
}

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

static shell_result run_command(const char *command)
{
    FILE *out = tmpfile();
    FILE *err = tmpfile();
    ck_assert(out && err);
    const char *line = text_of("PATH='%s':$PATH; %s", BUILD_DIR, command);
    const pid_t child = fork();
    if (child == 0) {
        dup2(fileno(out), STDOUT_FILENO);
        dup2(fileno(err), STDERR_FILENO);
        execl("/bin/sh", "sh", "-c", line, (char *)NULL);
        _exit(127);
    }
    int status = 0;
    ck_that(waitpid(child, &status, 0) == child);
    return (shell_result){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                          read_all(out), read_all(err)};
}

shell_result shell(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *command = format_text(format, arguments);
    va_end(arguments);
    return run_command(command);
}

char *shell_ok(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *command = format_text(format, arguments);
    va_end(arguments);
    const shell_result result = run_command(command);
    test_expect(result.status == 0, __FILE__, __LINE__, "`%s` ended with %d: %s", command,
                result.status, result.err);
    return result.out;
}
