#include <ssk/engine/output.h>

#include <ssk/core/quantity.h>

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdarg.h>
#include <stdio_ext.h>
#include <string.h>
#include <unistd.h>

ssk_status ssk_path_print(char *path, ssk_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(path, SSK_PATH_SIZE, format, arguments);
    va_end(arguments);
    return length < SSK_PATH_SIZE
               ? SSK_OK
               : SSK_FAIL(error, SSK_INVALID, "the path is too long: %.200s...", path);
}

static ssk_status fail(const ssk_output *output, ssk_error *error)
{
    return SSK_FAIL(error, SSK_FAILED, "cannot write %.400s: %s", output->path, strerror(errno));
}

ssk_status ssk_output_open(ssk_output *output, const char *start, const char *end, ssk_error *error)
{
    output->stream = NULL;
    output->temporary[0] = '\0';
    SSK_TRY(ssk_path_print(output->path, error, "%s%s", start, end));
    char temporary[SSK_PATH_SIZE];
    for (int attempt = 0; !output->stream; attempt++) {
        SSK_TRY(ssk_path_print(temporary, error, "%s" SSK_TEMPORARY_FORMAT, output->path,
                               (long)getpid(), attempt));
        output->stream = fopen(temporary, "wxe");
        if (!output->stream && errno != EEXIST) {
            return fail(output, error);
        }
    }
    __fsetlocking(output->stream, FSETLOCKING_BYCALLER);
    memcpy(output->temporary, temporary, sizeof temporary);
    return SSK_OK;
}

ssk_status ssk_output_close(ssk_output *output, ssk_error *error)
{
    FILE *stream = output->stream;
    output->stream = NULL;
    if (!stream) {
        return SSK_OK;
    }
    const bool written = fflush(stream) == 0 && !ferror(stream) && fdatasync(fileno(stream)) == 0;
    const ssk_status status = written ? SSK_OK : fail(output, error);
    return fclose(stream) == 0 || !written ? status : fail(output, error);
}

ssk_status ssk_output_commit(ssk_output *output, ssk_error *error)
{
    SSK_TRY(ssk_output_close(output, error));
    if (rename(output->temporary, output->path) != 0) {
        return fail(output, error);
    }
    output->temporary[0] = '\0';
    return SSK_OK;
}

void ssk_output_discard(ssk_output *output)
{
    if (output->stream) {
        fclose(output->stream);
        output->stream = NULL;
    }
    if (output->temporary[0]) {
        unlink(output->temporary);
        output->temporary[0] = '\0';
    }
}

/* Steps back over digits and the separator before them. Returns 0 if they are not there. */
static size_t before_number(const char *name, size_t end, char separator)
{
    size_t start = end;
    while (start > 0 && name[start - 1] >= '0' && name[start - 1] <= '9') {
        start--;
    }
    return start > 0 && start < end && name[start - 1] == separator ? start - 1 : 0;
}

size_t ssk_temporary_stem(const char *name)
{
    const char *suffix = strrchr(name, '.');
    if (!suffix || strcmp(suffix, SSK_TEMPORARY_SUFFIX) != 0) {
        return 0;
    }
    return before_number(name, before_number(name, (size_t)(suffix - name), '-'), '.');
}

void ssk_csv_text(FILE *stream, const char *text)
{
    const bool quoted = strpbrk(text, ",;\"\t\r\n") != NULL;
    const char first = text[strspn(text, " ")];
    fputs(quoted ? "\"" : "", stream);
    fputs(first && strchr("=+-@\t\r\n", first) ? "'" : "", stream);
    for (; *text; text++) {
        if (*text == '"') {
            fputc('"', stream);
        }
        fputc(*text, stream);
    }
    fputs(quoted ? "\"" : "", stream);
}

void ssk_csv_number(FILE *stream, double value)
{
    char text[SSK_NUMBER_SIZE];
    /* Most of a large network's cells are small counts, for which printf takes ten times as long.
     */
    if (value >= 0 && value <= 9 && value == (int)value) {
        putc_unlocked('0' + (int)value, stream);
    } else if (isfinite(value)) {
        fputs(ssk_number_text(value, 10, text), stream);
    }
}
