/* Formats that are given in place of a text or a table. Each is refused by its name, with what to
 * convert it to. */
#include "files/input.h"

#include <ssk/core/array.h>

#define SPACES " \t\n"
#define CAPTURE                                                                                    \
    "a packet capture (pcap); for a traffic trace, convert it to CSV with `tshark -r FILE -T "     \
    "fields -e frame.time_relative -e frame.len`"
#define UNPACK "; unpack it, or pack it with gzip"
#define MAGIC(bytes) bytes, sizeof(bytes) - 1

static const struct {
    const char *magic;
    size_t size;
    const char *what;
} binary_formats[] = {
    /* With micro- and nanoseconds, in either byte order; and pcapng. */
    {MAGIC("\xd4\xc3\xb2\xa1"), CAPTURE},
    {MAGIC("\xa1\xb2\xc3\xd4"), CAPTURE},
    {MAGIC("\x4d\x3c\xb2\xa1"), CAPTURE},
    {MAGIC("\xa1\xb2\x3c\x4d"), CAPTURE},
    {MAGIC("\n\r\r\n"), CAPTURE},
    {MAGIC("PK\x03\x04"), "a workbook or a zip archive, such as .xlsx or .npz; save it as CSV"},
    {MAGIC("\xd0\xcf\x11\xe0"), "a workbook, such as .xls; save it as CSV"},
    {MAGIC("\x93NUMPY"), "a NumPy array, which only a fading matrix can be; save it as CSV"},
    {MAGIC("\x89HDF"), "an HDF5 file; save it as CSV, or a matrix as .npy"},
    {MAGIC("PAR1\x15"), "a Parquet file; save it as CSV"},
    {MAGIC("SQLite format 3\0"), "an SQLite database; save the table as CSV"},
    {MAGIC("\xfd\x37zXZ"), "packed with xz" UNPACK},
    {MAGIC("\x28\xb5\x2f\xfd"), "packed with zstd" UNPACK},
    {MAGIC("BZh91AY&SY"), "packed with bzip2" UNPACK},
};

bool ssk_file_is_mat(const ssk_file *file)
{
    return SSK_FILE_STARTS_WITH(file, "MATLAB ") && memchr(file->bytes, 0, file->size);
}

ssk_status ssk_refuse_binary_format(const ssk_file *file, ssk_error *error)
{
    for (size_t i = 0; i < SSK_COUNT(binary_formats); i++) {
        const char *magic = binary_formats[i].magic;
        const size_t size = binary_formats[i].size;
        /* Text can start with the line ends of pcapng, but holds no zeros. */
        if (file->size >= size && memcmp(file->bytes, magic, size) == 0 &&
            (*magic != '\n' || memchr(file->bytes, 0, file->size))) {
            return ssk_fail_at(file->name, 0, error, "this is %s", binary_formats[i].what);
        }
    }
    if (ssk_file_is_mat(file)) {
        return ssk_fail_at(file->name, 0, error,
                           "this is a MAT-file, which only a fading matrix can be; save it as "
                           "CSV, with writematrix");
    }
    return SSK_OK;
}

/* A title may start with a bracket too, as "[2024] survey" does. */
static bool is_json(const char *text)
{
    if (*text != '{' && *text != '[') {
        return false;
    }
    const char *inside = text + 1 + strspn(text + 1, SPACES);
    if (*text == '{') {
        return *inside == '"';
    }
    const char *after_numbers = inside + strspn(inside, "0123456789+-.eE," SPACES);
    const bool list_of_numbers =
        *after_numbers == ']' && !after_numbers[1 + strspn(after_numbers + 1, SPACES)];
    return list_of_numbers || (*inside && strchr("{[\"", *inside));
}

/* A line of JSON, and then a table of links. */
static bool is_k7(const char *text)
{
    const char *second_line = text + strcspn(text, "\n");
    return *text == '{' && strncmp(second_line, "\ndatetime,", strlen("\ndatetime,")) == 0;
}

ssk_status ssk_refuse_other_text_format(const char *name, const char *text, ssk_error *error)
{
    text += strspn(text, SPACES);
    if (is_k7(text)) {
        return ssk_fail_at(name, 0, error,
                           "this is a k7 connectivity trace; convert it to CSV with the columns "
                           "from, to and loss, a row for each pair, where the loss in dB is the "
                           "transmit power minus mean_rssi");
    }
    if (is_json(text)) {
        return ssk_fail_at(name, 0, error,
                           "this is JSON, which only a scenario can be; convert it to CSV with a "
                           "header, as pandas.read_json(...).to_csv(..., index=False) does");
    }
    if (*text == '<' && strstr(text, "<fcd-export")) {
        return ssk_fail_at(name, 0, error,
                           "this is SUMO's floating-car XML; give it as `mobility: {model: sumo, "
                           "file: ...}`");
    }
    if (strncmp(text, "<?xml", strlen("<?xml")) == 0) {
        return ssk_fail_at(name, 0, error, "this is XML; convert it to CSV with a header");
    }
    return SSK_OK;
}
