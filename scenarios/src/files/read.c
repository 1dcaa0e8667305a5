/* A file's bytes, unpacked if it is a gzip file. */
#include "files/inflate.h"

#include <ssk/core/array.h>
#include <ssk/scenarios/files.h>

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#define CHUNK ((size_t)1 << 16)

static ssk_status refuse_size(const char *path, size_t most, ssk_error *error)
{
    return SSK_FAIL(error, SSK_INVALID, "%s: the file is larger than the limit of %zu MiB", path,
                    most >> 20);
}

/* A regular file takes one pass. A pipe has no size, so its room grows. */
static ssk_status read_stream(FILE *stream, size_t most, ssk_arena *arena, ssk_file *file,
                              ssk_error *error)
{
    struct stat facts;
    const bool regular = fstat(fileno(stream), &facts) == 0 && S_ISREG(facts.st_mode);
    const size_t stored = regular ? (size_t)facts.st_size : 0;
    for (size_t size = stored; stored <= most && file->size <= most; size = 8 * size + CHUNK) {
        const size_t room = SSK_MIN(size, most) + 1;
        char *bytes = ssk_arena_take(arena, room, 1);
        if (!bytes) {
            return SSK_FAIL_MEMORY(error);
        }
        memcpy(bytes, file->bytes, file->size);
        file->size += fread(bytes + file->size, 1, room - file->size, stream);
        file->bytes = bytes;
        if (ferror(stream)) {
            return SSK_FAIL(error, SSK_INVALID, "%s: cannot read: %s", file->name, strerror(errno));
        }
        if (file->size < room) {
            return SSK_OK;
        }
    }
    return refuse_size(file->name, most, error);
}

static bool starts_gzip(const unsigned char *bytes, size_t size)
{
    return size >= 2 && bytes[0] == 0x1f && bytes[1] == 0x8b;
}

/* Files that were joined hold several streams, and zeros may pad each. */
static ssk_status inflate_streams(const ssk_file *file, ssk_inflation *progress, ssk_error *error)
{
    progress->in = (const unsigned char *)file->bytes;
    progress->in_left = file->size;
    while (progress->in_left > 0 && progress->out_size <= progress->out_limit) {
        if (!starts_gzip(progress->in, progress->in_left)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "%s: %zu bytes that are not packed follow the gzip data; append with "
                            "`gzip >>`, or unpack the file and add them to it",
                            file->name, progress->in_left);
        }
        SSK_TRY(ssk_inflate(file->name, SSK_DEFLATE_GZIP, progress, error));
        for (; progress->in_left > 0 && *progress->in == 0; progress->in_left--) {
            progress->in++;
        }
    }
    return SSK_OK;
}

/* The last four bytes give the unpacked size, unless the file is damaged or joined. Where they are
 * right, one pass does. */
static ssk_status unpack(size_t most, ssk_arena *arena, ssk_file *file, ssk_error *error)
{
    const unsigned char *end = (const unsigned char *)file->bytes + file->size;
    const size_t likely = file->size >= 4 ? ssk_unsigned_at(end - 4, 4, false) : 0;
    ssk_inflation progress = {.out_limit = likely <= most ? likely : 0};
    progress.out = ssk_arena_take(arena, progress.out_limit + 1, 1);
    SSK_TRY(progress.out ? inflate_streams(file, &progress, error) : SSK_FAIL_MEMORY(error));
    if (progress.out_size > progress.out_limit) {
        ssk_inflation counted = {.out_limit = most};
        SSK_TRY(inflate_streams(file, &counted, error));
        if (counted.out_size > most) {
            return refuse_size(file->name, most, error);
        }
        progress = (ssk_inflation){.out = ssk_arena_take(arena, counted.out_size + 1, 1),
                                   .out_limit = counted.out_size};
        SSK_TRY(progress.out ? inflate_streams(file, &progress, error) : SSK_FAIL_MEMORY(error));
    }
    file->bytes = (const char *)progress.out;
    file->size = progress.out_size;
    return SSK_OK;
}

ssk_status ssk_file_read(const char *path, size_t most, ssk_arena *arena, ssk_file *file,
                         ssk_error *error)
{
    FILE *stream = fopen(path, "rbe");
    if (!stream) {
        const int cause = errno;
        return SSK_FAIL(error, cause == ENOMEM ? SSK_NO_MEMORY : SSK_INVALID, "%s: cannot open: %s",
                        path, strerror(cause));
    }
    *file = (ssk_file){ssk_arena_copy(arena, path, strlen(path)), "", 0};
    const ssk_status status =
        file->name ? read_stream(stream, most, arena, file, error) : SSK_FAIL_MEMORY(error);
    fclose(stream);
    SSK_TRY(status);
    return starts_gzip((const unsigned char *)file->bytes, file->size)
               ? unpack(most, arena, file, error)
               : SSK_OK;
}
