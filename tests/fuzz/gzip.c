/* Files as they lie on the disk, packed or not. */
#include "fuzz.h"

#define LIMIT ((size_t)1 << 20)

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char path[64];
    FILE *stream = tmpfile();
    require(stream && fwrite(data, 1, size, stream) == size && fflush(stream) == 0);
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(stream));
    ssk_error error;
    ssk_file file;
    const ssk_status status = ssk_file_read(path, LIMIT, &file, &error);
    require(status == SSK_OK || status == SSK_INVALID);
    if (status == SSK_OK) {
        const bool packed = size >= 2 && data[0] == 0x1f && data[1] == 0x8b;
        require(file.size <= LIMIT && file.bytes[file.size] == '\0');
        require(packed || (file.size == size && memcmp(file.bytes, data, size) == 0));
    }
    ssk_file_free(&file);
    fclose(stream);
    return 0;
}
