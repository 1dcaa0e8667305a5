#include "files/text.h"

#include "files/other_formats.h"

#include <ssk/core/array.h>

#include <errno.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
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

typedef struct text_decoder {
    ssk_input *input;
    bool is_data_file; /* The key `encoding` applies to it. */
    const char *encoding;
    iconv_t converter; /* NULL before the first chunk. */
    char *bytes;       /* A chunk, which starts with what the one before left of a character. */
    size_t byte_count;
    char *text; /* What is decoded and not yet taken, with a zero behind it. */
    size_t length;
    size_t capacity;
    size_t line_ends;  /* In all that was decoded. */
    bool after_return; /* The last character was a carriage return. */
    bool ended;
} text_decoder;

static ssk_status open_converter(const char *encoding, iconv_t *converter, ssk_error *error)
{
    iconv_t opened = iconv_open("UTF-8", encoding);
    if ((intptr_t)opened != -1) {
        *converter = opened;
        return SSK_OK;
    }
    return errno == EINVAL
               ? SSK_FAIL(error, SSK_INVALID,
                          "unknown encoding \"%.60s\"; `iconv -l` lists the names, such as "
                          "windows-1252",
                          encoding)
               : SSK_FAIL(error, SSK_FAILED, "cannot convert from %.60s: %s", encoding,
                          strerror(errno));
}

ssk_status ssk_encoding_check(const char *encoding, ssk_error *error)
{
    iconv_t converter = NULL;
    SSK_TRY(open_converter(encoding, &converter, error));
    iconv_close(converter);
    return SSK_OK;
}

/* The encoding that a byte-order mark names, or else the stated one, or else UTF-8. */
static const char *encoding_of(const ssk_file *start, const char *stated)
{
    if (SSK_FILE_STARTS_WITH(start, "\xff\xfe\0\0") ||
        SSK_FILE_STARTS_WITH(start, "\0\0\xfe\xff")) {
        return "UTF-32";
    }
    if (SSK_FILE_STARTS_WITH(start, "\xff\xfe") || SSK_FILE_STARTS_WITH(start, "\xfe\xff")) {
        return "UTF-16";
    }
    return stated && !SSK_FILE_STARTS_WITH(start, "\xef\xbb\xbf") ? stated : "UTF-8";
}

static ssk_status refuse_bytes(const text_decoder *decoder, ssk_error *error)
{
    ssk_fail_at(decoder->input->name, decoder->line_ends + 1, error,
                "this is not %.60s text; save it as UTF-8%s", decoder->encoding,
                decoder->is_data_file
                    ? ", or name its code page with the key `encoding`: `encoding: "
                      "windows-1252` for Western Europe and the Americas, or another such "
                      "as windows-1250 or shift_jis"
                    : "");
    return ssk_error_blame(SSK_INVALID, "encoding", error);
}

static ssk_status refuse_control_character(const text_decoder *decoder, char character,
                                           ssk_error *error)
{
    ssk_fail_at(decoder->input->name, decoder->line_ends + 1, error,
                "a control character: this is not a text file%s",
                character != '\0' ? ""
                : decoder->is_data_file
                    ? ", or lacks a byte-order mark and needs `encoding: UTF-16LE` or the like"
                    : ", or lacks a byte-order mark; save it as UTF-8");
    return ssk_error_blame(SSK_INVALID, character == '\0' ? "encoding" : "", error);
}

/* Takes the newly decoded characters, up to `end`, into the text. It drops carriage returns, and
 * byte-order marks, of which files that were joined or converted hold several. */
static ssk_status normalize_line_ends(text_decoder *decoder, const char *end, ssk_error *error)
{
    char *out = decoder->text + decoder->length;
    for (const char *at = out; at < end; at++) {
        const char character = *at;
        const bool follows_return = decoder->after_return;
        decoder->after_return = character == '\r';
        if (character == '\xef' && memcmp(at, "\xef\xbb\xbf", 3) == 0) {
            at += 2;
        } else if ((unsigned char)character >= ' ' || character == '\t') {
            *out++ = character;
        } else if (character != '\r' && character != '\n') {
            return refuse_control_character(decoder, character, error);
        } else if (character == '\r' || !follows_return) {
            *out++ = '\n';
            decoder->line_ends++;
        }
    }
    *out = '\0';
    decoder->length = (size_t)(out - decoder->text);
    return SSK_OK;
}

static ssk_status convert_chunk(text_decoder *decoder, ssk_error *error)
{
    /* No encoding makes more than three characters of a byte, each of up to four bytes. */
    size_t room = 12 * decoder->byte_count + 16;
    SSK_TRY(SSK_RESERVE(decoder->text, decoder->capacity, decoder->length + room + 1, error));
    char *in = decoder->bytes;
    char *out = decoder->text + decoder->length;
    const bool stopped =
        iconv(decoder->converter, &in, &decoder->byte_count, &out, &room) == SIZE_MAX;
    const bool is_invalid = stopped && (errno != EINVAL || decoder->ended);
    /* Some converters hold the last letter back, in case an accent follows. */
    if (decoder->ended) {
        iconv(decoder->converter, NULL, NULL, &out, &room);
    }
    memmove(decoder->bytes, in, decoder->byte_count);
    SSK_TRY(normalize_line_ends(decoder, out, error));
    return is_invalid ? refuse_bytes(decoder, error) : SSK_OK;
}

/* Adds the next piece of the file to the text. */
static ssk_status decode_chunk(text_decoder *decoder, ssk_error *error)
{
    ssk_input *input = decoder->input;
    const bool is_first = !decoder->bytes;
    if (is_first && !(decoder->bytes = malloc(SSK_CHUNK_BYTES))) {
        return SSK_FAIL_MEMORY(error);
    }
    size_t count = 0;
    SSK_TRY(ssk_input_read(input, decoder->bytes + decoder->byte_count,
                           SSK_CHUNK_BYTES - decoder->byte_count, &count, error));
    decoder->byte_count += count;
    decoder->ended = decoder->byte_count < SSK_CHUNK_BYTES;
    if (is_first) {
        const ssk_file start = {input->name, decoder->bytes, count};
        SSK_TRY(ssk_refuse_binary_format(&start, error));
        decoder->encoding = encoding_of(&start, input->encoding);
        SSK_TRY(open_converter(decoder->encoding, &decoder->converter, error));
    }
    SSK_TRY(convert_chunk(decoder, error));
    return is_first && decoder->is_data_file
               ? ssk_refuse_other_text_format(input->name, decoder->text, error)
               : SSK_OK;
}

static void free_decoder(text_decoder *decoder)
{
    if (decoder->converter) {
        iconv_close(decoder->converter);
    }
    free(decoder->bytes);
    free(decoder->text);
}

static ssk_status decode_all(text_decoder *decoder, ssk_arena *arena, char **text, ssk_error *error)
{
    SSK_TRY(ssk_input_limit(decoder->input, SSK_MAX_TEXT_BYTES, error));
    while (!decoder->ended) {
        SSK_TRY(decode_chunk(decoder, error));
        if (decoder->length > SSK_MAX_TEXT_BYTES) {
            return SSK_FAIL(error, SSK_INVALID, "%s: the text is longer than the limit of %zu MiB",
                            decoder->input->name, SSK_MAX_TEXT_BYTES >> 20);
        }
    }
    *text = ssk_arena_copy(arena, decoder->text, decoder->length);
    return *text ? SSK_OK : SSK_FAIL_MEMORY(error);
}

static ssk_status read_text(ssk_input *input, bool is_data_file, ssk_arena *arena, char **text,
                            ssk_error *error)
{
    text_decoder decoder = {.input = input, .is_data_file = is_data_file};
    const ssk_status status = decode_all(&decoder, arena, text, error);
    free_decoder(&decoder);
    return status;
}

ssk_status ssk_file_text(const ssk_file *file, ssk_arena *arena, char **text, ssk_error *error)
{
    ssk_input input = ssk_input_of(file, NULL);
    return read_text(&input, false, arena, text, error);
}

ssk_status ssk_data_file_text(ssk_input *input, ssk_arena *arena, char **text, ssk_error *error)
{
    return read_text(input, true, arena, text, error);
}

static ssk_status decode_lines(text_decoder *decoder, ssk_line_handler *handle, void *context,
                               ssk_error *error)
{
    for (size_t number = 1; !decoder->ended;) {
        SSK_TRY(decode_chunk(decoder, error));
        char *rest = decoder->text;
        for (; rest && *rest && (number <= decoder->line_ends || decoder->ended); number++) {
            SSK_TRY(handle(context, strsep(&rest, "\n"), number, error));
        }
        if (rest && rest > decoder->text) {
            decoder->length -= (size_t)(rest - decoder->text);
            memmove(decoder->text, rest, decoder->length + 1);
        }
        if (rest && decoder->length > SSK_MAX_TEXT_BYTES) {
            return ssk_fail_at(decoder->input->name, number, error,
                               "the line is longer than the limit of %zu MiB",
                               SSK_MAX_TEXT_BYTES >> 20);
        }
    }
    return SSK_OK;
}

ssk_status ssk_data_file_lines(ssk_input *input, ssk_line_handler *handle, void *context,
                               ssk_error *error)
{
    text_decoder decoder = {.input = input, .is_data_file = true};
    const ssk_status status = decode_lines(&decoder, handle, context, error);
    free_decoder(&decoder);
    return status;
}
