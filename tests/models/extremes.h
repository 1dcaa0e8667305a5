/* Sets each member of a struct in turn to the extreme values of its type. */
#ifndef TEST_EXTREMES_H
#define TEST_EXTREMES_H

#include "support/test.h"

#include <ssk/core/units.h>

typedef enum member_type {
    REAL,
    TIME,
    COUNT,
    CHOICE,
    POINTER
} member_type;

typedef struct member {
    const char *name;
    size_t offset;
    member_type type;
    unsigned refused; /* A bit for each extreme that must be refused. */
} member;

#define MEMBER(parent, name, type, refused)                                                        \
    {                                                                                              \
#name, offsetof(parent, name), type, refused                                               \
    }

/* A count of -1 is SIZE_MAX, and a null pointer is a ZERO. Only reals have the last three. */
enum {
    ZERO = 1,
    NEGATIVE = 2,
    VAST = 4,
    TINY = 8,
    LARGE = 16,
    NOT_A_NUMBER = 32,
    PLUS_INFINITY = 64,
    MINUS_INFINITY = 128,
    NOT_FINITE = NOT_A_NUMBER | PLUS_INFINITY | MINUS_INFINITY,
    WILD = NEGATIVE | VAST | NOT_FINITE,
};
#define EXTREMES 8

/* Returns false if the member's type has no such extreme. */
static inline bool set_extreme(void *parent, const member *field, size_t extreme)
{
    const double reals[EXTREMES] = {0, -30, 1e308, 1e-320, 1e9, NAN, INFINITY, -INFINITY};
    const int64_t times[] = {0, INT64_MIN, INT64_MAX, 1, 1000000000000};
    const size_t counts[] = {0, SIZE_MAX, SIZE_MAX / 2, 1, (size_t)1 << 32};
    const int choices[] = {0, -1, 1000};
    const void *const pointers[] = {NULL};
    const struct {
        const void *values;
        size_t count;
        size_t size;
    } types[] = {{reals, SSK_COUNT(reals), sizeof *reals},
                 {times, SSK_COUNT(times), sizeof *times},
                 {counts, SSK_COUNT(counts), sizeof *counts},
                 {choices, SSK_COUNT(choices), sizeof *choices},
                 {pointers, SSK_COUNT(pointers), sizeof *pointers}};
    if (extreme >= types[field->type].count) {
        return false;
    }
    const size_t size = types[field->type].size;
    memcpy((char *)parent + field->offset, (const char *)types[field->type].values + extreme * size,
           size);
    return true;
}

/* A call either works or gives a reason, and it must not work with an extreme marked as refused. */
static inline void expect_verdict(const member *field, size_t extreme, ssk_status status)
{
    const bool refused = status == SSK_INVALID && test_error.message[0];
    const bool may_work = !(field->refused >> extreme & 1);
    test_expect(refused || (status == SSK_OK && may_work), __FILE__, __LINE__,
                "%s at extreme %zu has status %d: %s", field->name, extreme, status,
                status == SSK_OK ? "" : test_error.message);
}

#endif
