/* For LD_PRELOAD. FAIL_ALLOCATION=N fails the Nth allocation, and FAIL_ALLOCATION=N+ all from that
 * one on. FAIL_ALLOCATION=0 fails none, and prints their number at the end. With FAIL_ONLY_SIZE,
 * only allocations of that size count. */
#include <errno.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);
void *__libc_memalign(size_t alignment, size_t size);

static atomic_ulong made;
static unsigned long first;
static size_t only_size;
static bool lasting;

/* The libraries have started by now: what they do without memory is not ours to mend. */
__attribute__((constructor)) static void start(void)
{
    const char *plan = getenv("FAIL_ALLOCATION");
    char *end = NULL;
    first = strtoul(plan ? plan : "0", &end, 10);
    lasting = *end == '+';
    const char *size = getenv("FAIL_ONLY_SIZE");
    only_size = size ? strtoul(size, NULL, 10) : 0;
    made = 0;
}

__attribute__((destructor)) static void finish(void)
{
    if (first == 0) {
        fprintf(stderr, "allocations: %lu\n", made);
    }
}

static bool fails(size_t size)
{
    if (only_size && size != only_size) {
        return false;
    }
    const unsigned long number = ++made;
    const bool failing = first > 0 && (lasting ? number >= first : number == first);
    errno = failing ? ENOMEM : errno;
    return failing;
}

void *malloc(size_t size)
{
    return fails(size) ? NULL : __libc_malloc(size);
}

void *calloc(size_t nmemb, size_t size)
{
    return fails(nmemb * size) ? NULL : __libc_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
    return fails(size) ? NULL : __libc_realloc(ptr, size);
}

void *aligned_alloc(size_t alignment, size_t size)
{
    return fails(size) ? NULL : __libc_memalign(alignment, size);
}
