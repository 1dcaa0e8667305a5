#include "reader.h"

#include <stdarg.h>
#include <string.h>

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

void ssk_reader_report(ssk_reader *reader, ssk_messages *messages, const ssk_value *at,
                       const char *key, const char *format, ...)
{
    if (messages && !messages->more) {
        char cause[SSK_MESSAGE_SIZE];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(cause, sizeof cause, format, arguments);
        va_end(arguments);
        bool found = false;
        const size_t index = key ? ssk_value_key_index(at, key) : SIZE_MAX;
        const ssk_value *place =
            index != SIZE_MAX ? at->items[index] : ssk_value_nearest(at, key ? key : "", &found);
        const size_t length = key ? ssk_reader_enter(reader, key) : strlen(reader->path);
        ssk_messages_add_at(messages, place, reader->path, cause);
        ssk_reader_leave(reader, length);
    }
}

bool ssk_reader_check(ssk_reader *reader, const ssk_value *at, const char *key, ssk_status status)
{
    if (status != SSK_OK) {
        reader->arena->failed |= status == SSK_NO_MEMORY;
        reader->system_failed |= status == SSK_FAILED;
        /* A cause that starts with the key's own name need not repeat it. */
        char start[SSK_KEY_SIZE];
        const char *dot = key ? strrchr(key, '.') : NULL;
        snprintf(start, sizeof start, "%s must ", dot ? dot + 1 : "");
        const bool repeats = dot && strncmp(reader->error.message, start, strlen(start)) == 0;
        ssk_reader_fault(reader, at, key, "%s",
                         reader->error.message + (repeats ? strlen(dot) : 0));
    }
    return status == SSK_OK;
}

const char *ssk_names_text(ssk_arena *arena, const ssk_value *names)
{
    if (!names) {
        return NULL;
    }
    size_t size = 1;
    for (size_t i = 0; i < ssk_names_count(names); i++) {
        size += strlen(ssk_names_at(names, i)->text) + strlen(" \"\"");
    }
    char *text = ssk_arena_take(arena, size, 1);
    char *end = text;
    for (size_t i = 0; text && i < ssk_names_count(names); i++) {
        end = stpcpy(stpcpy(stpcpy(end, " \""), ssk_names_at(names, i)->text), "\"");
    }
    return text;
}
