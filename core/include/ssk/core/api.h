/* What every public header needs in order to compile as C11 and as C++. */
#ifndef SSK_CORE_API_H
#define SSK_CORE_API_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* clang-format off */
#ifdef __cplusplus
#define SSK_BEGIN_DECLS extern "C" {
#define SSK_END_DECLS }
#else
#define SSK_BEGIN_DECLS
#define SSK_END_DECLS
#endif
/* clang-format on */

/* Ends a struct that may grow. A later release takes its new members from this room, and gives zero
 * the old meaning. So start from the struct's defaults function, or from zeros, and set members by
 * name. */
#define SSK_ROOM(words) uint64_t reserved[words]

#define SSK_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

#endif
