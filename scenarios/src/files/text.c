/* From a file's bytes to UTF-8 text with plain line ends. */
#include "files/text.h"

#include "files/other_formats.h"

#include <ssk/core/array.h>

#include <errno.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

ssk_status ssk_fail_at(const char *name, size_t line, ssk_error *error, const char *format, ...)
{
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return SSK_FAIL(error, SSK_INVALID, "%s:%zu: %s", name, line, cause);
}

char *ssk_next_line(char **rest)
{
    char *line = *rest;
    const size_t length = strcspn(line, "\n");
    if (!*line) {
        return NULL;
    }
    *rest = line + length + (line[length] != '\0');
    line[length] = '\0';
    return line;
}

/* The length of the valid sequence at the start of the bytes, or 0. */
static size_t utf8_sequence_length(const unsigned char *at, size_t left)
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

/* How many of the first bytes are valid UTF-8. */
static size_t valid_utf8_length(const unsigned char *bytes, size_t size)
{
    size_t at = 0;
    for (size_t length = 1; at < size && length > 0; at += length) {
        length = bytes[at] < 0x80 ? 1 : utf8_sequence_length(bytes + at, size - at);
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
static size_t first_line_not_1252(const unsigned char *bytes, size_t size)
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
        if (run == 4 || (common_lead && utf8_sequence_length(bytes + at, size - at) > 0)) {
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
                            ? first_line_not_1252((const unsigned char *)file->bytes, file->size)
                            : 0;
    return line ? ssk_fail_at(file->name, line, error,
                              "the text mixes encodings, or is in a code page other than "
                              "Windows-1252; save it as UTF-8")
                : SSK_OK;
}

/* Drops carriage returns, and byte-order marks, of which files that were joined or converted hold
 * several. Returns the line of a control character, or 0. */
static size_t normalize_line_ends(char *text, size_t size)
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

/* Converts to UTF-8 at *out, and moves that on. `valid` gets how many bytes could be converted. */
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
    SSK_TRY(ssk_refuse_binary_format(file, error));
    if (file->size > SSK_MAX_TEXT_BYTES) {
        return refuse_long_text(file, error);
    }
    const unsigned char *bytes = (const unsigned char *)file->bytes;
    size_t valid = valid_utf8_length(bytes, file->size);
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
    const size_t line = normalize_line_ends(*text, (size_t)(end - *text));
    return line ? SSK_FAIL(error, SSK_INVALID,
                           "%s:%zu: a control character: this is not a text file", file->name, line)
                : SSK_OK;
}

ssk_status ssk_data_file_text(const ssk_file *file, ssk_arena *arena, char **text, ssk_error *error)
{
    SSK_TRY(ssk_file_text(file, arena, text, error));
    return ssk_refuse_other_text_format(file->name, *text, error);
}
