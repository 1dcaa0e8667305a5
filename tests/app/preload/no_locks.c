/* For LD_PRELOAD: every file lock fails, as on NFS without its lock daemon, or on Lustre without
 * the option flock. LOCK_ERRNO gives the error's number. */
#define _GNU_SOURCE /* NOLINT: the C library's switch for RTLD_NEXT and fcntl64. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/file.h>

static int fail(void)
{
    const char *number = getenv("LOCK_ERRNO");
    errno = number ? (int)strtol(number, NULL, 10) : ENOLCK;
    return -1;
}

int flock(int fd, int operation)
{
    (void)fd;
    (void)operation;
    return fail();
}

int fcntl(int fd, int cmd, ...)
{
    if (cmd == F_GETLK || cmd == F_SETLK || cmd == F_SETLKW) {
        return fail();
    }
    va_list arguments;
    va_start(arguments, cmd);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    int (*real)(int, int, ...) = NULL;
    *(void **)&real = dlsym(RTLD_NEXT, "fcntl");
    return real(fd, cmd, argument);
}

int fcntl64(int fd, int cmd, ...) __attribute__((alias("fcntl")));
