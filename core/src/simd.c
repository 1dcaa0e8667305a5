#include <ssk/core/simd.h>

#include <stdlib.h>
#include <strings.h>

const char *const ssk_simd_names[] = {"scalar", "avx2", "avx512", NULL};

bool ssk_simd_available(ssk_simd simd)
{
#if SSK_X86_KERNELS
    if (simd == SSK_SIMD_AVX2) {
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    }
    if (simd == SSK_SIMD_AVX512) {
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512bw");
    }
#endif
    return simd == SSK_SIMD_SCALAR;
}

ssk_status ssk_simd_select(ssk_simd *simd, ssk_error *error)
{
    const char *forced = getenv("SSK_SIMD");
    const bool automatic = !forced || !*forced;
    for (int i = SSK_SIMD_AVX512; i >= SSK_SIMD_SCALAR; i--) {
        *simd = (ssk_simd)i;
        if (!automatic && strcasecmp(forced, ssk_simd_names[i]) != 0) {
            continue;
        }
        if (ssk_simd_available(*simd)) {
            return SSK_OK;
        }
        if (!automatic) {
            return SSK_FAIL(error, SSK_INVALID,
                            "SSK_SIMD=%s: this processor or build lacks that kernel", forced);
        }
    }
    return SSK_FAIL(error, SSK_INVALID, "SSK_SIMD=%s: expected scalar, avx2 or avx512", forced);
}
