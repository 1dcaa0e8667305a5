/* A histogram with logarithmic buckets, of which only those in use take memory. */
#include <ssk/core/histogram.h>

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

/* A bucket holds the values that agree in so many leading bits. */
#define SIGNIFICANT_BITS 11
/* Each pass of the search for a quantile cuts its range into 2^6 parts. */
#define PART_BITS 6
#define BUCKETS_PER_OCTAVE (1U << (SIGNIFICANT_BITS - 1))

/* Buckets are numbered in the order of their values. */
static uint32_t bucket_number(uint64_t value)
{
    const int dropped = SSK_MAX(64 - __builtin_clzll(value | 1) - SIGNIFICANT_BITS, 0);
    return (uint32_t)dropped * BUCKETS_PER_OCTAVE + (uint32_t)(value >> dropped);
}

uint64_t ssk_histogram_bucket_middle(uint64_t number)
{
    const uint64_t dropped = SSK_MAX(number / BUCKETS_PER_OCTAVE, 1) - 1;
    const uint64_t width = UINT64_C(1) << dropped;
    return (number - dropped * BUCKETS_PER_OCTAVE) * width + width / 2;
}

static ssk_status add_count(ssk_histogram *histogram, uint64_t bucket, uint64_t count,
                            ssk_error *error)
{
    SSK_TRY(ssk_map_add(&histogram->buckets, bucket, count, error));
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
    return add_count(histogram, bucket_number(value), 1, error);
}

ssk_status ssk_histogram_merge(ssk_histogram *into, const ssk_histogram *from, ssk_error *error)
{
    if (into == from) {
        return SSK_FAIL(error, SSK_INVALID, "a histogram cannot be merged into itself");
    }
    if (from->count > 0) {
        widen(into, from->least, from->most);
    }
    SSK_TRY(ssk_map_reserve(&into->buckets, from->buckets.count, error));
    for (size_t i = 0; i < from->buckets.capacity; i++) {
        const ssk_map_entry *bucket = &from->buckets.slots[i];
        if (bucket->value != 0) {
            SSK_TRY(add_count(into, bucket->key, bucket->value, error));
        }
    }
    return SSK_OK;
}

/* A range of buckets, by their numbers. */
typedef struct range {
    uint64_t count;
    uint64_t low;
    uint64_t high;
} range;

/* The part of a range that holds the value of this rank, shrunk to its buckets. Its `count` is of
 * the values below it. */
static range narrow(const ssk_histogram *histogram, range whole, double rank)
{
    const int shift = SSK_MAX(64 - __builtin_clzll(whole.high - whole.low) - PART_BITS, 0);
    range parts[1 << PART_BITS];
    const size_t last = (size_t)((whole.high - whole.low) >> shift);
    for (size_t i = 0; i <= last; i++) {
        parts[i] = (range){0, UINT64_MAX, 0};
    }
    for (size_t i = 0; i < histogram->buckets.capacity; i++) {
        const ssk_map_entry *bucket = &histogram->buckets.slots[i];
        if (bucket->key - whole.low <= whole.high - whole.low && bucket->value > 0) {
            range *part = &parts[(bucket->key - whole.low) >> shift];
            *part = (range){part->count + bucket->value, SSK_MIN(part->low, bucket->key),
                            SSK_MAX(part->high, bucket->key)};
        }
    }
    uint64_t below = whole.count;
    size_t i = 0;
    for (; i < last && (double)(below + parts[i].count) < rank; i++) {
        below += parts[i].count;
    }
    return (range){below, parts[i].low, parts[i].high};
}

double ssk_histogram_quantile(const ssk_histogram *histogram, double share)
{
    if (histogram->count == 0 || !(share >= 0 && share <= 1)) {
        return NAN;
    }
    if (share == 0) {
        return (double)histogram->least;
    }
    range found = {0, bucket_number(histogram->least), bucket_number(histogram->most)};
    while (found.low < found.high) {
        found = narrow(histogram, found, share * (double)histogram->count);
    }
    const uint64_t middle = ssk_histogram_bucket_middle(found.low);
    return (double)SSK_MIN(SSK_MAX(middle, histogram->least), histogram->most);
}

void ssk_histogram_free(ssk_histogram *histogram)
{
    ssk_map_free(&histogram->buckets);
    *histogram = (ssk_histogram){0};
}

#define HEADER_WORDS 5
#define COUNT_BITS 16
#define MOST_IN_A_WORD ((1U << COUNT_BITS) - 1)

size_t ssk_histogram_packed_words(const ssk_histogram *histogram)
{
    if (histogram->count <= MOST_IN_A_WORD) {
        return histogram->count > 0 ? HEADER_WORDS + histogram->buckets.count : 1;
    }
    size_t words = HEADER_WORDS;
    for (size_t i = 0; i < histogram->buckets.capacity; i++) {
        words += ssk_divide_up(histogram->buckets.slots[i].value, MOST_IN_A_WORD);
    }
    return words;
}

void ssk_histogram_pack(const ssk_histogram *histogram, uint32_t *words)
{
    words[0] = 0;
    if (histogram->count == 0) {
        return;
    }
    const uint64_t ends[] = {histogram->least, histogram->most};
    memcpy(words + 1, ends, sizeof ends);
    uint32_t *next = words + HEADER_WORDS;
    for (size_t i = 0; i < histogram->buckets.capacity; i++) {
        const ssk_map_entry *bucket = &histogram->buckets.slots[i];
        for (uint64_t left = bucket->value; left > 0; left -= SSK_MIN(left, MOST_IN_A_WORD)) {
            *next++ = (uint32_t)bucket->key << COUNT_BITS | (uint32_t)SSK_MIN(left, MOST_IN_A_WORD);
        }
    }
    words[0] = (uint32_t)(next - words - 1);
}

size_t ssk_packed_histogram_words(const uint32_t *words, size_t available)
{
    if (available == 0 || words[0] == 0) {
        return available > 0;
    }
    if (words[0] >= available || words[0] < HEADER_WORDS) {
        return 0;
    }
    uint64_t ends[2];
    memcpy(ends, words + 1, sizeof ends);
    const uint32_t first = bucket_number(ends[0]);
    const uint32_t last = bucket_number(ends[1]);
    bool valid = true;
    for (size_t i = HEADER_WORDS; i <= words[0]; i++) {
        const uint32_t number = words[i] >> COUNT_BITS;
        valid &= number >= first && number <= last && (words[i] & MOST_IN_A_WORD) > 0;
    }
    return valid ? (size_t)words[0] + 1 : 0;
}

ssk_status ssk_histogram_merge_packed(ssk_histogram *into, const uint32_t *words, ssk_error *error)
{
    if (words[0] > 0) {
        uint64_t ends[2];
        memcpy(ends, words + 1, sizeof ends);
        widen(into, ends[0], ends[1]);
    }
    SSK_TRY(ssk_map_reserve(&into->buckets, words[0], error));
    for (size_t i = HEADER_WORDS; i <= words[0]; i++) {
        SSK_TRY(add_count(into, words[i] >> COUNT_BITS, words[i] & MOST_IN_A_WORD, error));
    }
    return SSK_OK;
}

void ssk_packed_histogram_split(const uint32_t *words, uint64_t value, ssk_histogram_split *split)
{
    const uint32_t number = bucket_number(value);
    uint64_t counts[3] = {0, 0, 0};
    for (size_t i = HEADER_WORDS; i <= words[0]; i++) {
        const uint32_t other = words[i] >> COUNT_BITS;
        counts[(other >= number) + (other > number)] += words[i] & MOST_IN_A_WORD;
    }
    split->below += (double)counts[0];
    split->at += (double)counts[1];
    split->above += (double)counts[2];
}
