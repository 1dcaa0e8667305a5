/* A weighted sum of two arrays of floats. A long one repays the call to a kernel. */
#ifndef SSK_COMBINE_H
#define SSK_COMBINE_H

#include "kernels.h"
#include "simd4.h"

#define SSK_LONG_ARRAY 64

typedef void ssk_combine_kernel(float *result, float a, const float *x, float b, const float *y,
                                size_t groups);
SSK_DECLARE_KERNELS(ssk_combine_kernel, ssk_combine_groups);

/* result = a x + b y. The result may be x or y. */
static inline void ssk_combine(ssk_simd simd, float *result, float a, const float *x, float b,
                               const float *y, size_t count)
{
    static ssk_combine_kernel *const kernels[] = {SSK_KERNELS(ssk_combine_groups)};
    size_t done = 0;
    if (count >= SSK_LONG_ARRAY) {
        kernels[simd](result, a, x, b, y, count / SSK_GROUP);
        done = count - count % SSK_GROUP;
    }
    ssk_floats_combine(result + done, a, x + done, b, y + done, count - done);
}

#endif
