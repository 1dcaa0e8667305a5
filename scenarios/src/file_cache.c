/* The files that a study has read. Each is read once, and what it gave is kept, so that all runs
 * meet the same content. */
#include "reader.h"

#include <ssk/core/stream.h>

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
static ssk_status read_file(ssk_reader *reader, ssk_file_hints hints, ssk_file_parser *parse,
                            ssk_arena *arena, cached_file *file)
{
    ssk_input input;
    ssk_arena scratch = {0};
    ssk_error *cause = &reader->error;
    file->status = ssk_input_open(file->path, reader->encoding, &input, cause);
    input.hints = hints;
    input.scratch = &scratch;
    if (file->status == SSK_OK) {
        file->status = parse(&input, arena, file->content, cause);
    }
    file->digest = input.digest;
    ssk_input_close(&input);
    ssk_arena_free(&scratch);
    file->message = file->status == SSK_OK ? "" : ssk_arena_print(arena, "%s", cause->message);
    file->key = file->status == SSK_OK ? "" : ssk_arena_print(arena, "%s", cause->key);
    return file->message && file->key && file->status != SSK_NO_MEMORY ? SSK_OK
                                                                       : SSK_FAIL_MEMORY(cause);
}

ssk_status ssk_reader_file(ssk_reader *reader, const char *path, ssk_file_hints hints,
                           ssk_file_parser *parse, void *content, size_t content_size)
{
    ssk_file_cache *cache = reader->file_cache;
    ssk_error *error = &reader->error;
    if (!path || reader->arena->failed) {
        return SSK_FAIL_MEMORY(error);
    }
    const char *const texts[] = {path, reader->encoding, hints.columns, hints.variable};
    uint64_t key = ssk_hash_mix((uintptr_t)parse, hints.coordinates);
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        key = ssk_hash_mix(key, texts[i] ? ssk_hash_text(texts[i]) : 0);
    }
    const uint64_t place = ssk_map_get(&cache->places, key);
    cached_file file = place ? cache->files[place - 1] : (cached_file){0};
    if (!place) {
        ssk_arena *arena = cache->arena ? cache->arena : reader->arena;
        file.path = ssk_arena_copy(arena, path, strlen(path));
        file.content = ssk_arena_take(arena, 1, content_size);
        SSK_TRY(file.path && file.content ? read_file(reader, hints, parse, arena, &file)
                                          : SSK_FAIL_MEMORY(error));
    }
    if (!place && cache->arena) {
        SSK_TRY(SSK_APPEND(cache->arena, cache->files, cache->count, file, error));
        SSK_TRY(ssk_map_set(&cache->places, key, cache->count, error));
    }
    if (file.status != SSK_OK) {
        return ssk_error_blame(SSK_FAIL(error, file.status, "%s", file.message), file.key, error);
    }
    ssk_digest_add(&reader->digest, &file.digest, sizeof file.digest);
    memcpy(content, file.content, content_size);
    return SSK_OK;
}
