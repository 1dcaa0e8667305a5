/* Lists of faults, warnings and notes, without repeats. */
#include "reader.h"

#include <ssk/core/array.h>

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void ssk_messages_add(ssk_messages *messages, const char *format, ...)
{
    if (!messages || !format) {
        return;
    }
    messages->count = SSK_MIN(messages->count, SSK_MAX_MESSAGES);
    char line[2 * SSK_MESSAGE_SIZE]; /* A cause, and its place. */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < messages->count; i++) {
        if (messages->lines[i] && strcmp(messages->lines[i], line) == 0) {
            return;
        }
    }
    const bool has_room = messages->count < SSK_MAX_MESSAGES;
    const char *copy = has_room ? strdup(line) : NULL;
    messages->out_of_memory |= has_room && !copy;
    messages->more |= !copy;
    if (copy) {
        messages->lines[messages->count++] = copy;
    }
}

void ssk_messages_free(ssk_messages *messages)
{
    if (messages) {
        for (size_t i = 0; i < SSK_MIN(messages->count, SSK_MAX_MESSAGES); i++) {
            free((char *)messages->lines[i]);
        }
        *messages = (ssk_messages){0};
    }
}

void ssk_messages_add_at(ssk_messages *messages, const ssk_value *at, const char *path,
                         const char *cause)
{
    char place[32] = "";
    if (at->line) {
        snprintf(place, sizeof place, ":%u:%u", at->line, at->column);
    }
    ssk_messages_add(messages, "%s%s: %s%s%s", at->origin, place, path, *path ? ": " : "", cause);
}
