/* The files that a study has read. */
#include "files/sheet.h"
#include "reader.h"

#include <ssk/core/array.h>
#include <ssk/core/stream.h>

#include <stdlib.h>
#include <sys/stat.h>

typedef struct ssk_shelved {
    ssk_file file;
    ssk_digest digest;
    const ssk_offer *offers; /* Once it has been read as a trace, which many flows may share. */
    size_t offer_count;
} shelved;

void ssk_shelf_free(ssk_shelf *shelf)
{
    ssk_map_free(&shelf->places);
    free(shelf->files);
    ssk_arena_free(&shelf->arena);
}

bool ssk_shelf_holds(const ssk_shelf *shelf, const char *path)
{
    struct stat wanted;
    struct stat held;
    const size_t count = stat(path, &wanted) == 0 ? shelf->count : 0;
    for (size_t i = 0; i < count; i++) {
        if (stat(shelf->files[i]->file.name, &held) == 0 && held.st_dev == wanted.st_dev &&
            held.st_ino == wanted.st_ino) {
            return true;
        }
    }
    return false;
}

static ssk_arena *arena_of(ssk_reader *reader)
{
    return reader->shelf->closed ? reader->arena : &reader->shelf->arena;
}

static ssk_status add_file(ssk_reader *reader, const char *path, shelved **own, ssk_error *error)
{
    ssk_shelf *shelf = reader->shelf;
    *own = ssk_arena_take(arena_of(reader), 1, sizeof **own);
    if (!*own) {
        return SSK_FAIL_MEMORY(error);
    }
    SSK_TRY(ssk_file_read(path, SSK_MAX_UNPACKED_BYTES, arena_of(reader), &(*own)->file, error));
    ssk_digest_add(&(*own)->digest, (*own)->file.bytes, (*own)->file.size);
    if (shelf->closed) {
        return SSK_OK;
    }
    SSK_TRY(ssk_array_grow(&shelf->files, &shelf->capacity, shelf->count + 1, sizeof(shelved *),
                           error));
    shelf->files[shelf->count++] = *own;
    return ssk_map_set(&shelf->places, ssk_hash_text(path), shelf->count, error);
}

static ssk_status fetch(ssk_reader *reader, const ssk_value *value, shelved **own, ssk_error *error)
{
    const char *path = ssk_value_path(reader->arena, value);
    if (!path) {
        return SSK_FAIL_MEMORY(error);
    }
    const uint64_t place = ssk_map_get(&reader->shelf->places, ssk_hash_text(path));
    if (place) {
        *own = reader->shelf->files[place - 1];
    } else {
        SSK_TRY(add_file(reader, path, own, error));
    }
    ssk_digest_add(&reader->digest, &(*own)->digest, sizeof(ssk_digest));
    return SSK_OK;
}

ssk_status ssk_reader_file(ssk_reader *reader, const ssk_value *value, ssk_file *file,
                           ssk_error *error)
{
    shelved *own = NULL;
    SSK_TRY(fetch(reader, value, &own, error));
    *file = own->file;
    return SSK_OK;
}

ssk_status ssk_reader_offers(ssk_reader *reader, const ssk_value *value, ssk_traffic *traffic,
                             ssk_error *error)
{
    shelved *own = NULL;
    SSK_TRY(fetch(reader, value, &own, error));
    if (own->offers) {
        traffic->trace = own->offers;
        traffic->trace_count = own->offer_count;
        return SSK_OK;
    }
    SSK_TRY(ssk_read_offers(&own->file, arena_of(reader), traffic, error));
    if (!reader->shelf->closed) {
        own->offers = traffic->trace;
        own->offer_count = traffic->trace_count;
    }
    return SSK_OK;
}
