/* The choice among vector kernels. All of them give the same bits. */
#ifndef SSK_CORE_SIMD_H
#define SSK_CORE_SIMD_H

#include <ssk/core/error.h>

SSK_BEGIN_DECLS

typedef enum ssk_simd {
    SSK_SIMD_SCALAR, /* Portable. */
    SSK_SIMD_AVX2,
    SSK_SIMD_AVX512,
} ssk_simd;

/* In the enum's order, ending with NULL. */
extern const char *const ssk_simd_names[];

bool ssk_simd_available(ssk_simd simd);

/* The kernel that the environment variable SSK_SIMD names, or else the widest available. An unknown
 * name, or a kernel that the processor lacks, is an error. */
ssk_status ssk_simd_select(ssk_simd *simd, ssk_error *error);

SSK_END_DECLS
#endif
