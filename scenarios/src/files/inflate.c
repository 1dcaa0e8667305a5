#include "files/inflate.h"

#include <ssk/core/array.h>

#include <limits.h>

#define ZLIB_CONST
#include <zlib.h>

ssk_status ssk_inflate(const char *name, ssk_deflate_wrapper wrapper, ssk_inflation *progress,
                       ssk_error *error)
{
    unsigned char discarded[16384];
    z_stream stream = {.next_in = progress->in,
                       .avail_in = (uInt)SSK_MIN(progress->in_left, UINT_MAX)};
    int result = inflateInit2(&stream, wrapper);
    while (result == Z_OK && progress->out_size <= progress->out_limit) {
        const size_t left = progress->out_limit - progress->out_size;
        const bool keeps = progress->out && left > 0;
        const uInt room = (uInt)(keeps ? SSK_MIN(left, UINT_MAX) : sizeof discarded);
        stream.next_out = keeps ? progress->out + progress->out_size : discarded;
        stream.avail_out = room;
        result = inflate(&stream, Z_NO_FLUSH);
        progress->out_size += room - stream.avail_out;
    }
    progress->in_left -= (size_t)(stream.next_in - progress->in);
    progress->in = stream.next_in;
    inflateEnd(&stream);
    if (result == Z_MEM_ERROR) {
        return SSK_FAIL_MEMORY(error);
    }
    if (result != Z_OK && result != Z_STREAM_END) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s: cannot read: the packed data are damaged or cut off", name);
    }
    return SSK_OK;
}
