#include <ssk/core/error.h>

#include <stdarg.h>
#include <stdio.h>

void ssk_error_set(ssk_error *error, ssk_status status, const char *format, ...)
{
    if (!error) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    error->status = status;
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}
