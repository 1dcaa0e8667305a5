#include "watching.h"

#include <ssk/engine/output.h>

#include <math.h>
#include <stdarg.h>

void watcher_say(const ssk_watcher *watcher, const char *format, ...)
{
    char line[2 * SSK_PATH_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (watcher->say) {
        watcher->say(watcher->context, line);
    }
}

void watcher_stage(const ssk_watcher *watcher, const char *name)
{
    if (watcher->stage) {
        watcher->stage(watcher->context, name);
    }
}

bool watcher_progress(const ssk_watcher *watcher, double done, double searched)
{
    return !watcher->progress || watcher->progress(watcher->context, done, searched);
}

ssk_status watcher_check(const ssk_watcher *watcher, ssk_error *error)
{
    return watcher_progress(watcher, NAN, NAN) ? SSK_OK
                                               : SSK_FAIL(error, SSK_INTERRUPTED, "interrupted");
}

double clock_seconds(clockid_t clock)
{
    struct timespec now = {0, 0};
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
