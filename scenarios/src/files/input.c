#include "files/input.h"

#include <ssk/core/array.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define ZLIB_CONST
#include <zlib.h>

/* zlib's window bits for DEFLATE data within a gzip header and checksum. */
#define GZIP_WINDOW_BITS 31

ssk_input ssk_input_of(const ssk_file *file, const char *encoding)
{
    return (ssk_input){.name = file->name,
                       .encoding = encoding,
                       .stored_bytes = file->size,
                       .most_bytes = SSK_MAX_STREAM_BYTES,
                       .unread = (const unsigned char *)file->bytes,
                       .unread_bytes = file->size};
}

/* Has at least two stored bytes at hand, unless the file ends before. */
static ssk_status fetch(ssk_input *input, ssk_error *error)
{
    if (!input->stream || input->unread_bytes >= 2) {
        return SSK_OK;
    }
    if (input->unread_bytes == 1) {
        input->buffer[0] = *input->unread;
    }
    input->unread = input->buffer;
    input->unread_bytes += fread(input->buffer + input->unread_bytes, 1,
                                 SSK_CHUNK_BYTES - input->unread_bytes, input->stream);
    return ferror(input->stream)
               ? SSK_FAIL(error, SSK_INVALID, "%s: cannot read: %s", input->name, strerror(errno))
               : SSK_OK;
}

static void consume(ssk_input *input, size_t count)
{
    input->unread += count;
    input->unread_bytes -= count;
}

static bool starts_gzip_member(const ssk_input *input)
{
    return input->unread_bytes >= 2 && input->unread[0] == 0x1f && input->unread[1] == 0x8b;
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
    if (starts_gzip_member(input)) {
        input->inflater = calloc(1, sizeof *input->inflater);
        if (!input->inflater || inflateInit2(input->inflater, GZIP_WINDOW_BITS) != Z_OK) {
            return SSK_FAIL_MEMORY(error);
        }
    }
    return SSK_OK;
}

void ssk_input_close(ssk_input *input)
{
    if (input->inflater) {
        inflateEnd(input->inflater);
    }
    if (input->stream) {
        fclose(input->stream);
    }
    free(input->inflater);
    free(input->buffer);
}

ssk_status ssk_input_limit(ssk_input *input, size_t most_bytes, ssk_error *error)
{
    input->most_bytes = most_bytes;
    if (SSK_MAX(input->stored_bytes, input->given_bytes) > most_bytes) {
        return SSK_FAIL(error, SSK_INVALID, "%s: the file is larger than the limit of %zu MiB",
                        input->name, most_bytes >> 20);
    }
    return SSK_OK;
}

static ssk_status refuse_plain_ending(ssk_input *input, ssk_error *error)
{
    size_t count = 0;
    while (input->unread_bytes > 0 && count <= input->most_bytes) {
        count += input->unread_bytes;
        consume(input, input->unread_bytes);
        SSK_TRY(fetch(input, error));
    }
    return SSK_FAIL(error, SSK_INVALID,
                    "%s: %zu bytes that are not packed follow the gzip data; append with "
                    "`gzip >>`, or unpack the file and add them to it",
                    input->name, count);
}

/* Unpacks some of the bytes at hand, and adds the number that they gave to `count`. */
static ssk_status unpack(ssk_input *input, unsigned char *out, size_t room, size_t *count,
                         ssk_error *error)
{
    z_stream *inflater = input->inflater;
    /* Zeros may pad a member. */
    if (!input->within_member && *input->unread == 0) {
        consume(input, 1);
        return SSK_OK;
    }
    if (!input->within_member && !starts_gzip_member(input)) {
        return refuse_plain_ending(input, error);
    }
    inflater->next_in = input->unread;
    inflater->avail_in = (uInt)input->unread_bytes;
    inflater->next_out = out;
    inflater->avail_out = (uInt)SSK_MIN(room, SSK_CHUNK_BYTES);
    const int result = inflate(inflater, Z_NO_FLUSH);
    consume(input, input->unread_bytes - inflater->avail_in);
    *count += (size_t)(inflater->next_out - out);
    input->within_member = result != Z_STREAM_END;
    if (result == Z_MEM_ERROR) {
        return SSK_FAIL_MEMORY(error);
    }
    if (result != Z_OK && (result != Z_STREAM_END || inflateReset(inflater) != Z_OK)) {
        return SSK_FAIL(error, SSK_INVALID, "%s: cannot read: the gzip data are damaged or cut off",
                        input->name);
    }
    return SSK_OK;
}

ssk_status ssk_input_read(ssk_input *input, void *bytes, size_t room, size_t *count,
                          ssk_error *error)
{
    unsigned char *out = bytes;
    for (*count = 0; *count < room;) {
        SSK_TRY(fetch(input, error));
        if (input->unread_bytes == 0 && !input->within_member) {
            break;
        }
        if (input->inflater) {
            SSK_TRY(unpack(input, out + *count, room - *count, count, error));
        } else {
            const size_t copied = SSK_MIN(input->unread_bytes, room - *count);
            memcpy(out + *count, input->unread, copied);
            consume(input, copied);
            *count += copied;
        }
    }
    input->given_bytes += *count;
    ssk_digest_add(&input->digest, bytes, *count);
    return ssk_input_limit(input, input->most_bytes, error);
}

ssk_status ssk_input_read_all(ssk_input *input, size_t most_bytes, ssk_arena *arena, ssk_file *file,
                              ssk_error *error)
{
    char *bytes = NULL;
    size_t capacity = 0;
    size_t size = 0;
    ssk_status status = ssk_input_limit(input, most_bytes, error);
    for (size_t count = SSK_CHUNK_BYTES; status == SSK_OK && count == SSK_CHUNK_BYTES;
         size += count) {
        status = SSK_RESERVE(bytes, capacity, size + SSK_CHUNK_BYTES, error);
        if (status == SSK_OK) {
            status = ssk_input_read(input, bytes + size, SSK_CHUNK_BYTES, &count, error);
        }
    }
    char *kept = status == SSK_OK ? ssk_arena_take(arena, size + 1, 1) : NULL;
    if (kept) {
        *file = (ssk_file){input->name, memcpy(kept, bytes, size), size};
    }
    free(bytes);
    return status == SSK_OK && !kept ? SSK_FAIL_MEMORY(error) : status;
}
