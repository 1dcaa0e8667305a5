/* The files that a study has read. Each is read once, and what it gave is kept, so that all runs
 * meet the same content. */
#include "reader.h"

#include <ssk/core/array.h>
#include <ssk/core/stream.h>

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A file as it was read in one way. */
typedef struct ssk_cached_file {
    const char *path;
    ssk_digest digest;
    void *content;
    ssk_status status; /* A failure is kept too, as each point of a sweep would meet it again. */
    const char *message;
    const char *key;
} cached_file;

void ssk_file_cache_free(ssk_file_cache *cache)
{
    ssk_map_free(&cache->places);
    free(cache->files);
    ssk_arena_free(&cache->arena);
}

bool ssk_file_cache_holds(const ssk_file_cache *cache, const char *path)
{
    struct stat wanted;
    struct stat held;
    const size_t count = stat(path, &wanted) == 0 ? cache->count : 0;
    for (size_t i = 0; i < count; i++) {
        if (stat(cache->files[i].path, &held) == 0 && held.st_dev == wanted.st_dev &&
            held.st_ino == wanted.st_ino) {
            return true;
        }
    }
    return false;
}

/* Fails only for want of memory. The file's own failure goes into `file`. */
static ssk_status read_file(const ssk_file_request *request, const char *encoding, ssk_arena *arena,
                            cached_file *file, ssk_error *error)
{
    *file = (cached_file){.path = ssk_arena_copy(arena, request->path, strlen(request->path)),
                          .content = ssk_arena_take(arena, 1, request->content_size)};
    if (!file->path || !file->content) {
        return SSK_FAIL_MEMORY(error);
    }
    ssk_input input;
    ssk_error cause;
    file->status = ssk_input_open(file->path, encoding, &input, &cause);
    if (file->status == SSK_OK) {
        file->status = request->parse(&input, request->options, arena, file->content, &cause);
    }
    file->digest = input.digest;
    ssk_input_close(&input);
    file->message = file->status == SSK_OK ? "" : ssk_arena_print(arena, "%s", cause.message);
    file->key = file->status == SSK_OK ? "" : ssk_arena_print(arena, "%s", cause.key);
    return file->message && file->key && file->status != SSK_NO_MEMORY ? SSK_OK
                                                                       : SSK_FAIL_MEMORY(error);
}

static ssk_status find_or_read_file(ssk_reader *reader, const ssk_file_request *request,
                                    cached_file *file, ssk_error *error)
{
    ssk_file_cache *cache = reader->file_cache;
    uint64_t key = ssk_hash_mix(ssk_hash_text(request->path), ssk_hash_text(request->manner));
    key = ssk_hash_mix(key, ssk_hash_text(reader->encoding ? reader->encoding : ""));
    const uint64_t place = ssk_map_get(&cache->places, key);
    if (place) {
        *file = cache->files[place - 1];
        return SSK_OK;
    }
    if (cache->closed) {
        return read_file(request, reader->encoding, reader->arena, file, error);
    }
    SSK_TRY(read_file(request, reader->encoding, &cache->arena, file, error));
    SSK_TRY(SSK_RESERVE(cache->files, cache->capacity, cache->count + 1, error));
    cache->files[cache->count++] = *file;
    return ssk_map_set(&cache->places, key, cache->count, error);
}

ssk_status ssk_reader_file(ssk_reader *reader, const ssk_file_request *request, void *content,
                           ssk_error *error)
{
    if (!request->path || !request->manner) {
        return SSK_FAIL_MEMORY(error);
    }
    cached_file file;
    SSK_TRY(find_or_read_file(reader, request, &file, error));
    if (file.status != SSK_OK) {
        return ssk_error_blame(SSK_FAIL(error, file.status, "%s", file.message), file.key, error);
    }
    ssk_digest_add(&reader->digest, &file.digest, sizeof file.digest);
    memcpy(content, file.content, request->content_size);
    return SSK_OK;
}
