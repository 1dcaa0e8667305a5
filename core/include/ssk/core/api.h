/* What every public header needs in order to compile as C11 and as C++. */
#ifndef SSK_CORE_API_H
#define SSK_CORE_API_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The shared libraries export what is declared between these two, and hide everything else. */
/* clang-format off */
#ifdef __cplusplus
#define SSK_BEGIN_DECLS _Pragma("GCC visibility push(default)") extern "C" {
#define SSK_END_DECLS } _Pragma("GCC visibility pop")
#else
#define SSK_BEGIN_DECLS _Pragma("GCC visibility push(default)")
#define SSK_END_DECLS _Pragma("GCC visibility pop")
#endif
/* clang-format on */

#define SSK_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

#endif
