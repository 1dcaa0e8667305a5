#include "reader.h"

#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>

struct ssk_shelved {
    struct ssk_shelved *next;
    ssk_file file;
    ssk_digest digest;
};

void ssk_messages_add(ssk_messages *messages, const char *format, ...)
{
    char line[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < messages->count; i++) {
        if (strcmp(messages->lines[i], line) == 0) {
            return;
        }
    }
    const char *copy = messages->count < SSK_MAX_MESSAGES
                           ? ssk_arena_copy(&messages->arena, line, strlen(line))
                           : NULL;
    messages->more |= !copy;
    if (copy) {
        messages->lines[messages->count++] = copy;
    }
}

void ssk_messages_free(ssk_messages *messages)
{
    ssk_arena_free(&messages->arena);
    messages->count = 0;
    messages->more = false;
}

void ssk_messages_place(ssk_messages *messages, const ssk_value *at, const char *path,
                        const char *cause)
{
    char place[32] = "";
    if (at->line) {
        snprintf(place, sizeof place, ":%u:%u", at->line, at->column);
    }
    ssk_messages_add(messages, "%s%s: %s%s%s", at->origin, place, path, *path ? ": " : "", cause);
}

size_t ssk_reader_enter(ssk_reader *reader, const char *name)
{
    const size_t length = strlen(reader->path);
    const size_t added = strnlen(name, 60);
    if (length + added + 2 <= sizeof reader->path) {
        reader->path[length] = '.';
        memcpy(reader->path + length + (length > 0), name, added);
        reader->path[length + (length > 0) + added] = '\0';
    }
    return length;
}

size_t ssk_reader_enter_item(ssk_reader *reader, size_t index)
{
    char name[24];
    snprintf(name, sizeof name, "%zu", index);
    return ssk_reader_enter(reader, name);
}

void ssk_reader_leave(ssk_reader *reader, size_t length)
{
    reader->path[length] = '\0';
}

static void report(ssk_reader *reader, ssk_messages *messages, const ssk_value *at, const char *key,
                   const char *format, va_list arguments)
{
    if (messages && !messages->more) {
        char cause[768];
        vsnprintf(cause, sizeof cause, format, arguments);
        const size_t place = key ? ssk_value_place(at, key) : SIZE_MAX;
        const size_t length = key ? ssk_reader_enter(reader, key) : strlen(reader->path);
        ssk_messages_place(messages, place == SIZE_MAX ? at : at->items[place], reader->path,
                           cause);
        ssk_reader_leave(reader, length);
    }
}

void ssk_reader_fault(ssk_reader *reader, const ssk_value *at, const char *key, const char *format,
                      ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(reader, reader->faults, at, key, format, arguments);
    va_end(arguments);
    reader->fault_count++;
}

void ssk_reader_note(ssk_reader *reader, const ssk_value *at, const char *key, const char *format,
                     ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(reader, reader->notes, at, key, format, arguments);
    va_end(arguments);
}

bool ssk_reader_accept(ssk_reader *reader, const ssk_value *at, const char *key, ssk_status status,
                       const ssk_error *error)
{
    if (status != SSK_OK) {
        reader->arena->failed |= status == SSK_NO_MEMORY;
        ssk_reader_fault(reader, at, key, "%s", error->message);
    }
    return status == SSK_OK;
}

bool ssk_shelf_holds(const ssk_shelf *shelf, const char *path)
{
    struct stat wanted;
    struct stat held;
    for (const struct ssk_shelved *own = shelf->files; own && stat(path, &wanted) == 0;
         own = own->next) {
        if (stat(own->file.name, &held) == 0 && held.st_dev == wanted.st_dev &&
            held.st_ino == wanted.st_ino) {
            return true;
        }
    }
    return false;
}

ssk_status ssk_reader_file(ssk_reader *reader, const ssk_value *value, ssk_file *file,
                           ssk_error *error)
{
    const char *path = ssk_value_path(reader->arena, value);
    struct ssk_shelved *own = reader->shelf->files;
    while (path && own && strcmp(own->file.name, path) != 0) {
        own = own->next;
    }
    if (path && !own) {
        ssk_arena *arena = reader->shelf->closed ? reader->arena : &reader->shelf->arena;
        own = ssk_arena_take(arena, 1, sizeof *own);
        SSK_TRY(own ? ssk_file_read(path, SSK_MAX_DATA_BYTES, arena, &own->file, error)
                    : SSK_FAIL_MEMORY(error));
        ssk_digest_add(&own->digest, own->file.bytes, own->file.size);
        if (!reader->shelf->closed) {
            own->next = reader->shelf->files;
            reader->shelf->files = own;
        }
    }
    if (!path) {
        return SSK_FAIL_MEMORY(error);
    }
    ssk_digest_add(&reader->digest, &own->digest, sizeof own->digest);
    *file = own->file;
    return SSK_OK;
}
