/* Quantiles of non-negative integers, in memory that does not grow with their number. Each octave
 * has 1024 buckets, so a quantile is within 0.05 % of the exact one. Zeroed, it is empty. */
#ifndef SSK_CORE_HISTOGRAM_H
#define SSK_CORE_HISTOGRAM_H

#include <ssk/core/map.h>

SSK_BEGIN_DECLS

typedef struct ssk_histogram {
    ssk_map buckets; /* From a bucket's middle to its count. */
    uint64_t count;
    uint64_t least;
    uint64_t most;
} ssk_histogram;

ssk_status ssk_histogram_add(ssk_histogram *histogram, uint64_t value, ssk_error *error);
ssk_status ssk_histogram_merge(ssk_histogram *into, const ssk_histogram *from, ssk_error *error);

/* The least value that `share` of all values do not exceed, or NaN if there are none or the share
 * is not from 0 to 1. */
double ssk_histogram_quantile(const ssk_histogram *histogram, double share);

void ssk_histogram_free(ssk_histogram *histogram);

SSK_END_DECLS
#endif
