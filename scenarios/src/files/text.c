#include "files/text.h"

#include <ssk/core/array.h>

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct text_decoder {
    ssk_input *input;
    ssk_error *error;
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

static ssk_status refuse_bytes(const text_decoder *decoder)
{
    ssk_fail_at(decoder->input->name, decoder->line_ends + 1, decoder->error,
                "this is not %.60s text; save it as UTF-8%s", decoder->encoding,
                decoder->is_data_file
                    ? ", or name its code page with the key `encoding`: `encoding: "
                      "windows-1252` for Western Europe and the Americas, or another such "
                      "as windows-1250 or shift_jis"
                    : "");
    return ssk_error_blame(SSK_INVALID, "encoding", decoder->error);
}

static ssk_status refuse_control_character(const text_decoder *decoder, char character)
{
    ssk_fail_at(decoder->input->name, decoder->line_ends + 1, decoder->error,
                "a control character: this is not a text file%s",
                character != '\0' ? ""
                : decoder->is_data_file
                    ? ", or lacks a byte-order mark and needs `encoding: UTF-16LE` or the like"
                    : ", or lacks a byte-order mark; save it as UTF-8");
    return ssk_error_blame(SSK_INVALID, character == '\0' ? "encoding" : "", decoder->error);
}

/* Takes the newly decoded characters, up to `end`, into the text. It drops carriage returns, and
 * byte-order marks, of which files that were joined or converted hold several. */
static ssk_status normalize_line_ends(text_decoder *decoder, const char *end)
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
            return refuse_control_character(decoder, character);
        } else if (character == '\r' || !follows_return) {
            *out++ = '\n';
            decoder->line_ends++;
        }
    }
    *out = '\0';
    decoder->length = (size_t)(out - decoder->text);
    return SSK_OK;
}

static ssk_status convert_chunk(text_decoder *decoder)
{
    /* No encoding makes more than three characters of a byte, each of up to four bytes. */
    size_t room = 12 * decoder->byte_count + 16;
    SSK_TRY(
        SSK_RESERVE(decoder->text, decoder->capacity, decoder->length + room + 1, decoder->error));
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
    SSK_TRY(normalize_line_ends(decoder, out));
    return is_invalid ? refuse_bytes(decoder) : SSK_OK;
}

/* Adds the next piece of the file to the text. */
static ssk_status decode_chunk(text_decoder *decoder)
{
    ssk_input *input = decoder->input;
    const bool is_first = !decoder->bytes;
    if (is_first && !(decoder->bytes = malloc(SSK_CHUNK_BYTES))) {
        return SSK_FAIL_MEMORY(decoder->error);
    }
    size_t count = 0;
    SSK_TRY(ssk_input_read(input, decoder->bytes + decoder->byte_count,
                           SSK_CHUNK_BYTES - decoder->byte_count, &count, decoder->error));
    decoder->byte_count += count;
    decoder->ended = decoder->byte_count < SSK_CHUNK_BYTES;
    if (is_first) {
        const ssk_file start = {input->name, decoder->bytes, count};
        SSK_TRY(ssk_refuse_binary_format(&start, decoder->error));
        decoder->encoding = encoding_of(&start, input->encoding);
        SSK_TRY(open_converter(decoder->encoding, &decoder->converter, decoder->error));
    }
    SSK_TRY(convert_chunk(decoder));
    return is_first && decoder->is_data_file
               ? ssk_refuse_other_text_format(input->name, decoder->text, decoder->error)
               : SSK_OK;
}

/* Hands on each whole line if there is a handler, and else keeps all the text. */
static ssk_status decode(text_decoder *decoder, ssk_line_handler *handle, void *context)
{
    const char *name = decoder->input->name;
    SSK_TRY(handle ? SSK_OK : ssk_input_limit(decoder->input, SSK_MAX_TEXT_BYTES, decoder->error));
    for (size_t number = 1; !decoder->ended;) {
        SSK_TRY(decode_chunk(decoder));
        char *rest = decoder->text;
        for (; handle && rest && *rest && (number <= decoder->line_ends || decoder->ended);
             number++) {
            SSK_TRY(handle(context, strsep(&rest, "\n"), number, decoder->error));
        }
        if (rest && rest > decoder->text) {
            decoder->length -= (size_t)(rest - decoder->text);
            memmove(decoder->text, rest, decoder->length + 1);
        }
        if (rest && decoder->length > SSK_MAX_TEXT_BYTES) {
            return handle ? ssk_fail_at(name, number, decoder->error,
                                        "the line is longer than the limit of %zu MiB",
                                        SSK_MAX_TEXT_BYTES >> 20)
                          : ssk_fail_at(name, 0, decoder->error,
                                        "the text is longer than the limit of %zu MiB",
                                        SSK_MAX_TEXT_BYTES >> 20);
        }
    }
    return SSK_OK;
}

/* Frees the decoder, after it has copied its text into the arena if there is one. */
static ssk_status finish(text_decoder *decoder, ssk_status status, ssk_arena *arena, char **text)
{
    if (status == SSK_OK && arena &&
        !(*text = ssk_arena_copy(arena, decoder->text, decoder->length))) {
        status = SSK_FAIL_MEMORY(decoder->error);
    }
    if (decoder->converter) {
        iconv_close(decoder->converter);
    }
    free(decoder->bytes);
    free(decoder->text);
    return status;
}

ssk_status ssk_file_text(const ssk_file *file, ssk_arena *arena, char **text, ssk_error *error)
{
    ssk_input input = ssk_input_of(file, NULL);
    text_decoder decoder = {.input = &input, .error = error};
    return finish(&decoder, decode(&decoder, NULL, NULL), arena, text);
}

ssk_status ssk_data_file_text(ssk_input *input, ssk_arena *arena, char **text, ssk_error *error)
{
    text_decoder decoder = {.input = input, .error = error, .is_data_file = true};
    return finish(&decoder, decode(&decoder, NULL, NULL), arena, text);
}

ssk_status ssk_data_file_lines(ssk_input *input, ssk_line_handler *handle, void *context,
                               ssk_error *error)
{
    text_decoder decoder = {.input = input, .error = error, .is_data_file = true};
    return finish(&decoder, decode(&decoder, handle, context), NULL, NULL);
}
