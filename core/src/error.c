#include <ssk/core/error.h>

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void ssk_error_set(ssk_error *error, ssk_status status, const char *format, ...)
{
    if (!error) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    error->status = status;
    error->key[0] = '\0';
    const int length = vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    if (length >= SSK_MESSAGE_SIZE) {
        /* Back to the first byte of a UTF-8 character. */
        size_t end = sizeof error->message - sizeof "...";
        while (end > 0 && (error->message[end] & 0xc0) == 0x80) {
            end--;
        }
        memcpy(error->message + end, "...", sizeof "...");
    }
}

ssk_status ssk_error_blame(ssk_status status, const char *key, ssk_error *error)
{
    if (status == SSK_INVALID && error && !*error->key) {
        snprintf(error->key, sizeof error->key, "%s", key);
    }
    return status;
}
