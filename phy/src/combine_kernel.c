#include "combine.h"

#include "lanes.h"

void SSK_KERNEL(ssk_combine_groups)(float *result, float a, const float *x, float b, const float *y,
                                    size_t groups)
{
    for (size_t at = 0; at < groups * SSK_GROUP; at += SSK_LANES) {
        store_floats(result + at, a * load_floats(x + at) + b * load_floats(y + at));
    }
}
