/* What every fuzz target uses. */
#ifndef TEST_FUZZ_H
#define TEST_FUZZ_H

#include "scenarios/readers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require_at(bool holds, const char *what, int line)
{
    if (!holds) {
        fprintf(stderr, "line %d: %s\n", line, what);
        abort();
    }
}

#define require(condition) require_at(condition, #condition, __LINE__)

static inline ssk_file input_of(const uint8_t *data, size_t size)
{
    return (ssk_file){"input", (const char *)data, size};
}

/* From malloc, and no longer than needed, so that the sanitizer sees a read past its end. */
static inline char *string_of(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    require(text != NULL);
    return text;
}

/* A reader either succeeds, or blames the input by its name. */
static inline bool accepted(ssk_status status, const ssk_error *error)
{
    require(status == SSK_OK || (status == SSK_INVALID && !strncmp(error->message, "input", 5)));
    return status == SSK_OK;
}

static inline bool is_on_the_map(ssk_point at)
{
    const double most = SSK_MAX_COORDINATE_M * (1 + 1e-9);
    return fabs(at.x) <= most && fabs(at.y) <= most && fabs(at.z) <= most;
}

#endif
