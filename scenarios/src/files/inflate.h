/* Unpacking with zlib, for .npz and .mat files. */
#ifndef SSK_FILES_INFLATE_H
#define SSK_FILES_INFLATE_H

#include <ssk/core/error.h>

/* What stands around the DEFLATE data. The values are zlib's window bits. */
typedef enum ssk_deflate_wrapper {
    SSK_DEFLATE_RAW = -15,
    SSK_DEFLATE_ZLIB = 15,
} ssk_deflate_wrapper;

typedef struct ssk_inflation {
    const unsigned char *in;
    size_t in_left;
    unsigned char *out; /* NULL only counts the bytes. */
    size_t out_size;    /* So far. */
    size_t out_limit;
} ssk_inflation;

/* Unpacks one stream, verifies its checksum, and moves `in` behind it. It stops early, with an
 * out_size above out_limit, if there is more than that. */
ssk_status ssk_inflate(const char *name, ssk_deflate_wrapper wrapper, ssk_inflation *progress,
                       ssk_error *error);

/* The unsigned integer in `size` bytes, at most 8. */
static inline uint64_t ssk_unsigned_at(const unsigned char *bytes, size_t size, bool big_endian)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++) {
        value = value << 8 | bytes[big_endian ? i : size - 1 - i];
    }
    return value;
}

#endif
