#include "files/sheet.h"

#include <ssk/core/array.h>

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

#define CHUNK ((size_t)1 << 16)

static ssk_status refuse_size(const char *path, size_t most, ssk_error *error)
{
    return SSK_FAIL(error, SSK_INVALID, "%s: the file is larger than the limit of %zu MiB", path,
                    most >> 20);
}

/* The last four bytes of a gzip file give its unpacked size, unless it is damaged or joined. */
static size_t likely_size(const char *path, size_t stored)
{
    unsigned char bytes[4];
    FILE *file = fopen(path, "rbe");
    const bool packed = file && fread(bytes, 1, 2, file) == 2 && bytes[0] == 0x1f &&
                        bytes[1] == 0x8b && fseek(file, -4, SEEK_END) == 0 &&
                        fread(bytes, 1, 4, file) == 4;
    if (file) {
        fclose(file);
    }
    return packed
               ? bytes[0] | (size_t)bytes[1] << 8 | (size_t)bytes[2] << 16 | (size_t)bytes[3] << 24
               : stored;
}

/* Stops early only at the end of the stream. */
static ssk_status fill(gzFile stream, char *bytes, size_t room, ssk_file *file, ssk_error *error)
{
    file->size += gzfread(bytes + file->size, 1, room - file->size, stream);
    file->bytes = bytes;
    int fault = Z_OK;
    gzerror(stream, &fault);
    if (fault == Z_MEM_ERROR) {
        return SSK_FAIL_MEMORY(error);
    }
    return fault == Z_OK ? SSK_OK
                         : SSK_FAIL(error, SSK_INVALID, "%s: cannot read: %s", file->name,
                                    fault == Z_ERRNO ? strerror(errno)
                                                     : "the gzip data are damaged or cut off");
}

/* Where the likely size is right, the bytes are held only once. */
static ssk_status read_all(gzFile stream, size_t likely, size_t most, ssk_arena *arena,
                           ssk_file *file, ssk_error *error)
{
    for (size_t size = likely; file->size <= most; size = 8 * size + CHUNK) {
        const size_t room = SSK_MIN(size, most) + 1;
        char *bytes = ssk_arena_take(arena, room, 1);
        if (!bytes) {
            return SSK_FAIL_MEMORY(error);
        }
        memcpy(bytes, file->bytes, file->size);
        SSK_TRY(fill(stream, bytes, room, file, error));
        if (file->size < room) {
            return SSK_OK;
        }
    }
    return refuse_size(file->name, most, error);
}

ssk_status ssk_file_read(const char *path, size_t most, ssk_arena *arena, ssk_file *file,
                         ssk_error *error)
{
    struct stat facts;
    const size_t stored =
        stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? (size_t)facts.st_size : 0;
    if (stored > most) {
        return refuse_size(path, most, error);
    }
    const size_t likely = stored ? likely_size(path, stored) : 0;
    errno = ENOMEM;
    gzFile stream = gzopen(path, "rbe");
    if (!stream) {
        return SSK_FAIL(error, errno == ENOMEM ? SSK_NO_MEMORY : SSK_INVALID, "%s: cannot open: %s",
                        path, strerror(errno));
    }
    *file = (ssk_file){ssk_arena_copy(arena, path, strlen(path)), "", 0};
    const ssk_status status =
        file->name ? read_all(stream, likely, most, arena, file, error) : SSK_FAIL_MEMORY(error);
    gzclose(stream);
    return status;
}

/* The length of the valid sequence at the start of the bytes, or 0. */
static size_t sequence_length(const unsigned char *at, size_t left)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const size_t length = at[0] < 0x80 ? 1 : (size_t)__builtin_clz(~((uint32_t)at[0] << 24));
    if (length == 1 || length > 4 || length > left) {
        return at[0] < 0x80;
    }
    uint32_t code = at[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        code = (at[i] & 0xc0) == 0x80 ? code << 6 | (at[i] & 0x3f) : 0;
    }
    return code >= least[length] && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? length
                                                                                         : 0;
}

/* Of the start that is valid. */
static size_t utf8_length(const unsigned char *bytes, size_t size)
{
    size_t at = 0;
    for (size_t length = 1; at < size && length > 0; at += length) {
        length = bytes[at] < 0x80 ? 1 : sequence_length(bytes + at, size - at);
    }
    return at;
}

static const char *encoding_of(const unsigned char *bytes, size_t size, size_t valid_utf8)
{
    if (size >= 2 &&
        ((bytes[0] == 0xff && bytes[1] == 0xfe) || (bytes[0] == 0xfe && bytes[1] == 0xff))) {
        return bytes[0] == 0xff ? "UTF-16LE" : "UTF-16BE";
    }
    /* Without a mark, UTF-16 shows by the zeros beside its ASCII characters. */
    size_t zeros[2] = {0, 0};
    for (size_t i = size > 0 && memchr(bytes, 0, size) ? 0 : size; i < size; i++) {
        zeros[i % 2] += bytes[i] == 0;
    }
    if (8 * SSK_MAX(zeros[0], zeros[1]) > size) {
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    }
    return valid_utf8 == size || (size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0)
               ? "UTF-8"
               : "WINDOWS-1252";
}

/* Any bytes pass for Windows-1252. Returns the line where they show UTF-8, or the runs of letters
 * that another script's code page makes; or 0. */
static size_t line_against_1252(const unsigned char *bytes, size_t size)
{
    size_t line = 1;
    size_t run = 0;
    for (size_t at = 0; at < size; at++) {
        line += bytes[at] == '\n';
        if (bytes[at] <= 0xa0) {
            run = 0;
            continue;
        }
        run += at == 0 || bytes[at] != bytes[at - 1];
        const bool common_lead = bytes[at] == 0xc2 || bytes[at] == 0xc3 || bytes[at] == 0xe2;
        if (run == 4 || (common_lead && sequence_length(bytes + at, size - at) > 0)) {
            return line;
        }
    }
    return 0;
}

static ssk_status refuse_other_encoding(const ssk_file *file, const char *encoding,
                                        ssk_error *error)
{
    if (file->size >= 4 && (memcmp(file->bytes, "\xff\xfe\0\0", 4) == 0 ||
                            memcmp(file->bytes, "\0\0\xfe\xff", 4) == 0)) {
        return SSK_FAIL(error, SSK_INVALID, "%s: this is UTF-32; save it as UTF-8", file->name);
    }
    const size_t line = strcmp(encoding, "WINDOWS-1252") == 0 && !memchr(file->bytes, 0, file->size)
                            ? line_against_1252((const unsigned char *)file->bytes, file->size)
                            : 0;
    return line ? ssk_fail_at(file->name, line, error,
                              "the text mixes encodings, or is in a code page other than "
                              "Windows-1252; save it as UTF-8")
                : SSK_OK;
}

/* Drops carriage returns, and byte-order marks, of which files that were joined or converted hold
 * several. Returns the line of a control character, or 0. */
static size_t tidy(char *text, size_t size)
{
    char *out = text;
    size_t line = 1;
    for (size_t at = 0; at < size; at++) {
        if ((unsigned char)text[at] >= ' ' && text[at] != '\xef') {
            *out++ = text[at];
            continue;
        }
        if (text[at] == '\xef' && strncmp(text + at, "\xef\xbb\xbf", 3) == 0) {
            at += 2;
            continue;
        }
        const bool ends_line = text[at] == '\n' || text[at] == '\r';
        if (!ends_line && text[at] != '\t' && (unsigned char)text[at] < ' ') {
            return line;
        }
        at += text[at] == '\r' && text[at + 1] == '\n';
        line += ends_line;
        *out++ = (char)(ends_line ? '\n' : text[at]);
    }
    *out = '\0';
    return 0;
}

static ssk_status refuse_long_text(const ssk_file *file, ssk_error *error)
{
    return SSK_FAIL(error, SSK_INVALID, "%s: the text is longer than the limit of %zu MiB",
                    file->name, SSK_MAX_TEXT_BYTES >> 20);
}

/* `valid` gets the number of bytes that were. */
static ssk_status convert(const ssk_file *file, const char *encoding, char **out, size_t room,
                          size_t *valid, ssk_error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return SSK_FAIL(error, SSK_FAILED, "%s: cannot convert from %s: %s", file->name, encoding,
                        strerror(errno));
    }
    char *in = (char *)file->bytes;
    size_t left = file->size;
    const bool full = iconv(converter, &in, &left, out, &room) == SIZE_MAX && errno == E2BIG;
    iconv_close(converter);
    *valid = file->size - left;
    return full ? refuse_long_text(file, error) : SSK_OK;
}

ssk_status ssk_file_text(const ssk_file *file, ssk_arena *arena, char **text, ssk_error *error)
{
    if (file->size >= 4 && (memcmp(file->bytes, "PK\x03\x04", 4) == 0 ||
                            memcmp(file->bytes, "\xd0\xcf\x11\xe0", 4) == 0)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s: this is a workbook or a zip archive, such as .xlsx or .npz; save it "
                        "as CSV or .npy",
                        file->name);
    }
    if (file->size >= 10 && memcmp(file->bytes, "MATLAB ", 7) == 0 &&
        memchr(file->bytes, 0, file->size)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s: this is a MAT-file; save it as CSV, with writematrix", file->name);
    }
    if (file->size > SSK_MAX_TEXT_BYTES) {
        return refuse_long_text(file, error);
    }
    const unsigned char *bytes = (const unsigned char *)file->bytes;
    size_t valid = utf8_length(bytes, file->size);
    const char *encoding = encoding_of(bytes, file->size, valid);
    SSK_TRY(refuse_other_encoding(file, encoding, error));
    const bool plain = strcmp(encoding, "UTF-8") == 0;
    const size_t room = SSK_MIN((plain ? 1 : 3) * file->size, SSK_MAX_TEXT_BYTES);
    char *end = *text = ssk_arena_take(arena, room + 1, 1);
    if (!end) {
        return SSK_FAIL_MEMORY(error);
    }
    if (!plain) {
        SSK_TRY(convert(file, encoding, &end, room, &valid, error));
    } else if (valid > 0) {
        memcpy(end, bytes, valid);
        end += valid;
    }
    if (valid < file->size) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s: this is not %s text, at byte %zu; save it as UTF-8", file->name,
                        encoding, valid);
    }
    const size_t line = tidy(*text, (size_t)(end - *text));
    return line ? SSK_FAIL(error, SSK_INVALID,
                           "%s:%zu: a control character: this is not a text file", file->name, line)
                : SSK_OK;
}
