/* Quantiles of non-negative integers, in memory that does not grow with their number. Each octave
 * has 1024 buckets, so a quantile is within 0.05 % of the exact one. Zeroed, it is empty. */
#ifndef SSK_CORE_HISTOGRAM_H
#define SSK_CORE_HISTOGRAM_H

#include <ssk/core/map.h>

SSK_BEGIN_DECLS

typedef struct ssk_histogram {
    ssk_map buckets; /* From a bucket's number to its count. */
    uint64_t count;
    uint64_t least;
    uint64_t most;
} ssk_histogram;

ssk_status ssk_histogram_add(ssk_histogram *histogram, uint64_t value, ssk_error *error);
ssk_status ssk_histogram_merge(ssk_histogram *into, const ssk_histogram *from, ssk_error *error);

/* The value that stands for all in a bucket. */
uint64_t ssk_histogram_bucket_middle(uint64_t number);

/* The least value that `share` of all values do not exceed, or NaN if there are none or the share
 * is not from 0 to 1. */
double ssk_histogram_quantile(const ssk_histogram *histogram, double share);

void ssk_histogram_free(ssk_histogram *histogram);

/* A histogram as 32-bit words, to be stored or sent. The first word counts the others. If there are
 * any, two hold the least value and two the largest, the low half first. Each further one has a
 * bucket's number in its high 16 bits, and in its low 16 a count to add to that bucket. */
size_t ssk_histogram_packed_words(const ssk_histogram *histogram);
void ssk_histogram_pack(const ssk_histogram *histogram, uint32_t *words);

/* The words of the packed histogram that starts here, or 0 if those available hold none. The two
 * functions after it take only what has passed this. */
size_t ssk_packed_histogram_words(const uint32_t *words, size_t available);
ssk_status ssk_histogram_merge_packed(ssk_histogram *into, const uint32_t *words, ssk_error *error);

/* How many values lie in the buckets below that of some value, in its own, and above it. */
typedef struct ssk_histogram_split {
    double below;
    double at;
    double above;
} ssk_histogram_split;

/* Adds to `split`. */
void ssk_packed_histogram_split(const uint32_t *words, uint64_t value, ssk_histogram_split *split);

SSK_END_DECLS
#endif
