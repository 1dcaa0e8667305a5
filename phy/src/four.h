/* Four floats at a time, on any processor, for work too short to repay a call to a kernel. Four
 * antennas of a channel may reach into its padding. */
#ifndef SSK_FOUR_H
#define SSK_FOUR_H

#include <ssk/core/array.h>

#include <string.h>

typedef float ssk_four __attribute__((vector_size(16)));
typedef int32_t ssk_four_masks __attribute__((vector_size(16)));

static inline ssk_four ssk_load_four(const float *from)
{
    ssk_four value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void ssk_store_four(float *to, ssk_four value)
{
    memcpy(to, &value, sizeof value);
}

static inline ssk_four ssk_choose_four(ssk_four_masks mask, ssk_four yes, ssk_four no)
{
    return (ssk_four)((mask & (ssk_four_masks)yes) | (~mask & (ssk_four_masks)no));
}

static inline float ssk_least_of_four(ssk_four value)
{
    const float low = SSK_MIN(value[0], value[1]);
    const float high = SSK_MIN(value[2], value[3]);
    return SSK_MIN(low, high);
}

#endif
