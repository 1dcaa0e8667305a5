/* The files that a study has read, each kept once, so that all its runs meet the same content. */
#include "files/text.h"
#include "reader.h"

#include <ssk/core/array.h>
#include <ssk/core/stream.h>

#include <stdlib.h>
#include <sys/stat.h>

typedef struct ssk_cached_file {
    ssk_file file;
    ssk_digest digest;
    ssk_traffic_trace trace; /* Once it has been read as one, which many flows may share. */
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
        if (stat(cache->files[i]->file.name, &held) == 0 && held.st_dev == wanted.st_dev &&
            held.st_ino == wanted.st_ino) {
            return true;
        }
    }
    return false;
}

static ssk_arena *arena_of(ssk_reader *reader)
{
    return reader->file_cache->closed ? reader->arena : &reader->file_cache->arena;
}

static ssk_status add_file(ssk_reader *reader, const char *path, cached_file **cached,
                           ssk_error *error)
{
    ssk_file_cache *cache = reader->file_cache;
    *cached = ssk_arena_take(arena_of(reader), 1, sizeof **cached);
    if (!*cached) {
        return SSK_FAIL_MEMORY(error);
    }
    SSK_TRY(ssk_file_read(path, SSK_MAX_UNPACKED_BYTES, arena_of(reader), &(*cached)->file, error));
    ssk_digest_add(&(*cached)->digest, (*cached)->file.bytes, (*cached)->file.size);
    if (cache->closed) {
        return SSK_OK;
    }
    SSK_TRY(ssk_array_grow(&cache->files, &cache->capacity, cache->count + 1, sizeof(cached_file *),
                           error));
    cache->files[cache->count++] = *cached;
    return ssk_map_set(&cache->places, ssk_hash_text(path), cache->count, error);
}

/* `path` is NULL if memory ran out. */
static ssk_status find_or_add_file(ssk_reader *reader, const char *path, cached_file **cached,
                                   ssk_error *error)
{
    if (!path) {
        return SSK_FAIL_MEMORY(error);
    }
    const uint64_t place = ssk_map_get(&reader->file_cache->places, ssk_hash_text(path));
    if (place) {
        *cached = reader->file_cache->files[place - 1];
    } else {
        SSK_TRY(add_file(reader, path, cached, error));
    }
    ssk_digest_add(&reader->digest, &(*cached)->digest, sizeof(ssk_digest));
    return SSK_OK;
}

ssk_status ssk_reader_file(ssk_reader *reader, const ssk_value *value, ssk_file *file,
                           ssk_error *error)
{
    cached_file *cached = NULL;
    SSK_TRY(find_or_add_file(reader, ssk_value_path(reader->arena, value), &cached, error));
    *file = cached->file;
    return SSK_OK;
}

ssk_status ssk_reader_traffic_trace(ssk_reader *reader, const ssk_value *value,
                                    ssk_traffic_trace *trace, ssk_error *error)
{
    cached_file *cached = NULL;
    SSK_TRY(find_or_add_file(reader, ssk_value_path(reader->arena, value), &cached, error));
    *trace = cached->trace;
    if (!trace->offers) {
        SSK_TRY(ssk_read_traffic_trace(&cached->file, arena_of(reader), trace, error));
        if (!reader->file_cache->closed) {
            cached->trace = *trace;
        }
    }
    return SSK_OK;
}

ssk_status ssk_reader_matrices(ssk_reader *reader, const ssk_value *value, ssk_matrix_query *query,
                               ssk_matrices *matrices, ssk_error *error)
{
    const char *path = ssk_value_path(reader->arena, value);
    query->variable = path ? ssk_path_variable(path) : NULL;
    if (query->variable) {
        ssk_digest_add_text(&reader->digest, query->variable);
        path = ssk_arena_copy(reader->arena, path, (size_t)(query->variable - 1 - path));
    }
    cached_file *cached = NULL;
    SSK_TRY(find_or_add_file(reader, path, &cached, error));
    return ssk_query_matrices(&cached->file, query, reader->arena, matrices, error);
}
