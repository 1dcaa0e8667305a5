/* This drives zlib's inflate itself. Its gzread ends without a word at the first byte behind a
 * member that starts no other, and so would lose rows that were appended to a packed table. */
#include "files/input.h"

#include <ssk/core/array.h>

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define GZIP_MAGIC "\x1f\x8b"
/* zlib's window bits for DEFLATE data within a gzip header and checksum. */
#define GZIP_WINDOW_BITS 31

ssk_status ssk_fail_at(const char *name, size_t line, ssk_error *error, const char *format, ...)
{
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return SSK_FAIL(error, SSK_INVALID, "%s%s%.0zu: %s", name, line ? ":" : "", line, cause);
}

ssk_input ssk_input_of(const ssk_file *file, const char *encoding)
{
    return (ssk_input){.name = file->name,
                       .encoding = encoding,
                       .stored_bytes = file->size,
                       .most_bytes = SSK_MAX_STREAM_BYTES,
                       .cursor = {.next_in = (Bytef *)file->bytes, .avail_in = (uInt)file->size}};
}

/* Has some stored bytes at hand, unless the file has ended. */
static ssk_status fetch(ssk_input *input, ssk_error *error)
{
    if (!input->stream || input->cursor.avail_in > 0) {
        return SSK_OK;
    }
    input->cursor.next_in = input->buffer;
    input->cursor.avail_in = (uInt)fread(input->buffer, 1, SSK_CHUNK_BYTES, input->stream);
    return ferror(input->stream)
               ? ssk_fail_at(input->name, 0, error, "cannot read: %s", strerror(errno))
               : SSK_OK;
}

ssk_status ssk_input_open(const char *path, const char *encoding, ssk_input *input,
                          ssk_error *error)
{
    *input = (ssk_input){.name = path, .encoding = encoding, .most_bytes = SSK_MAX_STREAM_BYTES};
    input->stream = fopen(path, "rbe");
    if (!input->stream) {
        const int cause = errno;
        return SSK_FAIL(error, cause == ENOMEM ? SSK_NO_MEMORY : SSK_INVALID, "%s: cannot open: %s",
                        path, strerror(cause));
    }
    struct stat facts;
    if (fstat(fileno(input->stream), &facts) == 0 && S_ISREG(facts.st_mode)) {
        input->stored_bytes = (size_t)facts.st_size;
    }
    input->buffer = malloc(SSK_CHUNK_BYTES);
    SSK_TRY(input->buffer ? fetch(input, error) : SSK_FAIL_MEMORY(error));
    input->is_packed = input->cursor.avail_in >= 2 && memcmp(input->buffer, GZIP_MAGIC, 2) == 0;
    return !input->is_packed || inflateInit2(&input->cursor, GZIP_WINDOW_BITS) == Z_OK
               ? SSK_OK
               : SSK_FAIL_MEMORY(error);
}

void ssk_input_close(ssk_input *input)
{
    inflateEnd(&input->cursor);
    if (input->stream) {
        fclose(input->stream);
    }
    free(input->buffer);
}

ssk_status ssk_input_limit(ssk_input *input, size_t most_bytes, ssk_error *error)
{
    input->most_bytes = most_bytes;
    if (SSK_MAX(input->stored_bytes, input->given_bytes) > most_bytes) {
        return ssk_fail_at(input->name, 0, error, "the file is larger than the limit of %zu MiB",
                           most_bytes >> 20);
    }
    return SSK_OK;
}

/* Unpacks some of the bytes at hand. */
static ssk_status unpack(ssk_input *input, ssk_error *error)
{
    z_stream *cursor = &input->cursor;
    /* Zeros may pad a member. */
    if (!input->within_member && *cursor->next_in == 0) {
        cursor->next_in++;
        cursor->avail_in--;
        return SSK_OK;
    }
    if (!input->within_member && *cursor->next_in != *GZIP_MAGIC) {
        return ssk_fail_at(input->name, 0, error,
                           "bytes that are not packed follow the gzip data; append with "
                           "`gzip >>`, or unpack the file and add them to it");
    }
    const int result = inflate(cursor, Z_NO_FLUSH);
    input->within_member = result != Z_STREAM_END;
    if (result == Z_OK || (result == Z_STREAM_END && inflateReset(cursor) == Z_OK)) {
        return SSK_OK;
    }
    return result == Z_MEM_ERROR ? SSK_FAIL_MEMORY(error)
                                 : ssk_fail_at(input->name, 0, error,
                                               "cannot read: the gzip data are damaged or cut off");
}

static void copy(z_stream *cursor)
{
    const uInt count = SSK_MIN(cursor->avail_in, cursor->avail_out);
    memcpy(cursor->next_out, cursor->next_in, count);
    cursor->next_in += count;
    cursor->avail_in -= count;
    cursor->next_out += count;
    cursor->avail_out -= count;
}

ssk_status ssk_input_read(ssk_input *input, void *bytes, size_t room, size_t *count,
                          ssk_error *error)
{
    z_stream *cursor = &input->cursor;
    cursor->next_out = bytes;
    cursor->avail_out = (uInt)room;
    while (cursor->avail_out > 0) {
        SSK_TRY(fetch(input, error));
        if (cursor->avail_in == 0 && !input->within_member) {
            break;
        }
        if (input->is_packed) {
            SSK_TRY(unpack(input, error));
        } else {
            copy(cursor);
        }
    }
    *count = room - cursor->avail_out;
    input->given_bytes += *count;
    ssk_digest_add(&input->digest, bytes, *count);
    return ssk_input_limit(input, input->most_bytes, error);
}

ssk_status ssk_input_read_all(ssk_input *input, size_t most_bytes, ssk_file *file, ssk_error *error)
{
    char *bytes = NULL;
    size_t capacity = 0;
    size_t size = 0;
    ssk_status status = ssk_input_limit(input, most_bytes, error);
    /* New room is zeroed, and the last chunk does not fill it. */
    for (size_t count = SSK_CHUNK_BYTES; status == SSK_OK && count == SSK_CHUNK_BYTES;
         size += count) {
        status = SSK_RESERVE(bytes, capacity, size + SSK_CHUNK_BYTES, error);
        if (status == SSK_OK) {
            status = ssk_input_read(input, bytes + size, SSK_CHUNK_BYTES, &count, error);
        }
    }
    *file = (ssk_file){input->name, bytes, size};
    if (status != SSK_OK) {
        ssk_file_free(file);
    }
    return status;
}

ssk_status ssk_file_read(const char *path, size_t most, ssk_file *file, ssk_error *error)
{
    ssk_input input;
    *file = (ssk_file){0};
    ssk_status status = ssk_input_open(path, NULL, &input, error);
    if (status == SSK_OK) {
        status = ssk_input_read_all(&input, most, file, error);
    }
    ssk_input_close(&input);
    return status;
}

void ssk_file_free(ssk_file *file)
{
    free((void *)file->bytes);
    *file = (ssk_file){0};
}
