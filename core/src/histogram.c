/* A histogram with logarithmic buckets, of which only those in use take memory. */
#include <ssk/core/histogram.h>

#include <ssk/core/array.h>

#include <math.h>

/* A bucket holds the values that agree in so many leading bits. */
#define SIGNIFICANT_BITS 11

static uint64_t bucket_middle(uint64_t value)
{
    const int dropped = 64 - __builtin_clzll(value | 1) - SIGNIFICANT_BITS;
    if (dropped <= 0) {
        return value;
    }
    return (value >> dropped << dropped) | (UINT64_C(1) << (dropped - 1));
}

static ssk_status add_count(ssk_histogram *histogram, uint64_t bucket, uint64_t count,
                            ssk_error *error)
{
    const uint64_t total = ssk_map_get(&histogram->buckets, bucket) + count;
    SSK_TRY(ssk_map_set(&histogram->buckets, bucket, total, error));
    histogram->count += count;
    return SSK_OK;
}

static void widen(ssk_histogram *histogram, uint64_t least, uint64_t most)
{
    histogram->least = histogram->count ? SSK_MIN(histogram->least, least) : least;
    histogram->most = SSK_MAX(histogram->most, most);
}

ssk_status ssk_histogram_add(ssk_histogram *histogram, uint64_t value, ssk_error *error)
{
    widen(histogram, value, value);
    return add_count(histogram, bucket_middle(value), 1, error);
}

ssk_status ssk_histogram_merge(ssk_histogram *into, const ssk_histogram *from, ssk_error *error)
{
    if (into == from) {
        return SSK_FAIL(error, SSK_INVALID, "a histogram cannot be merged into itself");
    }
    if (from->count > 0) {
        widen(into, from->least, from->most);
    }
    for (size_t i = 0; i < from->buckets.capacity; i++) {
        const ssk_map_entry *bucket = &from->buckets.slots[i];
        if (bucket->value != 0) {
            SSK_TRY(add_count(into, bucket->key, bucket->value, error));
        }
    }
    return SSK_OK;
}

static uint64_t count_up_to(const ssk_histogram *histogram, uint64_t limit)
{
    uint64_t count = 0;
    for (size_t i = 0; i < histogram->buckets.capacity; i++) {
        const ssk_map_entry *bucket = &histogram->buckets.slots[i];
        count += bucket->key <= limit ? bucket->value : 0;
    }
    return count;
}

double ssk_histogram_quantile(const ssk_histogram *histogram, double share)
{
    if (histogram->count == 0 || !(share >= 0 && share <= 1)) {
        return NAN;
    }
    uint64_t low = histogram->least;
    uint64_t high = histogram->most;
    while (low < high) {
        const uint64_t middle = low + (high - low) / 2;
        if ((double)count_up_to(histogram, middle) >= share * (double)histogram->count) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return (double)low;
}

void ssk_histogram_free(ssk_histogram *histogram)
{
    ssk_map_free(&histogram->buckets);
    *histogram = (ssk_histogram){0};
}
