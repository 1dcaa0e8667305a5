/* Four floats at a time, on any processor, for work too short to repay a call to a kernel. Four
 * antennas of a channel may reach into its padding. */
#ifndef SSK_SIMD4_H
#define SSK_SIMD4_H

#include <ssk/core/array.h>

#include <string.h>

typedef float ssk_float4 __attribute__((vector_size(16)));
typedef int32_t ssk_mask4 __attribute__((vector_size(16)));

static inline ssk_float4 ssk_float4_load(const float *from)
{
    ssk_float4 value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void ssk_float4_store(float *to, ssk_float4 value)
{
    memcpy(to, &value, sizeof value);
}

static inline float ssk_float4_max(ssk_float4 value)
{
    const float low = SSK_MAX(value[0], value[1]);
    const float high = SSK_MAX(value[2], value[3]);
    return SSK_MAX(low, high);
}

/* Multiplies each x by its gain. */
static inline void ssk_floats_multiply(float *x, const float *gains, size_t count)
{
    size_t at = 0;
    for (; at + 4 <= count; at += 4) {
        ssk_float4_store(x + at, ssk_float4_load(x + at) * ssk_float4_load(gains + at));
    }
    for (; at < count; at++) {
        x[at] *= gains[at];
    }
}

/* result = a x + b y. The result may be x or y. */
static inline void ssk_floats_combine(float *result, float a, const float *x, float b,
                                      const float *y, size_t count)
{
    size_t at = 0;
    for (; at + 4 <= count; at += 4) {
        ssk_float4_store(result + at, a * ssk_float4_load(x + at) + b * ssk_float4_load(y + at));
    }
    for (; at < count; at++) {
        result[at] = a * x[at] + b * y[at];
    }
}

#endif
