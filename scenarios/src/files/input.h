/* The bytes of a file, piece by piece, and unpacked if it is a gzip file. */
#ifndef SSK_FILES_INPUT_H
#define SSK_FILES_INPUT_H

#include "files/geographic.h"

#include <ssk/core/arena.h>
#include <ssk/core/digest.h>
#include <ssk/scenarios/files.h>

#include <stdio.h>
#include <string.h>
#include <zlib.h>

#define SSK_CHUNK_BYTES ((size_t)1 << 16)
/* Of a file that is read as a stream, and so is never held whole. */
#define SSK_MAX_STREAM_BYTES ((size_t)4095 << 20)
/* Of a table, and the values of an array. */
#define SSK_MAX_CELLS 16000000

/* What a scenario says of a data file. Zeroed, it is nothing. */
typedef struct ssk_file_hints {
    const char *columns;  /* Stands in for the header of a table of positions: "id x y". */
    const char *variable; /* The name of one of the file's arrays. */
    ssk_coordinates coordinates;
} ssk_file_hints;

typedef struct ssk_input {
    const char *name;
    const char *encoding; /* Of its text, as iconv calls it. NULL is UTF-8. */
    ssk_file_hints hints;
    ssk_arena *scratch;  /* For what the parser of a trace needs only until it returns. */
    size_t stored_bytes; /* 0 for a pipe. */
    size_t given_bytes;  /* So far, unpacked. */
    size_t most_bytes;
    ssk_digest digest; /* Of the bytes that were given. */

    FILE *stream;    /* NULL for bytes in memory. */
    Bytef *buffer;   /* For what is read from the stream. */
    z_stream cursor; /* The stored bytes at hand and the room for them, packed or not. */
    bool is_packed;
    bool within_member; /* Files that were joined hold several gzip members. */
} ssk_input;

/* Fills the content, which starts zeroed and whose type each parser names. What that points to lies
 * in the arena. Errors name the file and the line. */
typedef ssk_status ssk_file_parser(ssk_input *input, ssk_arena *arena, void *content,
                                   ssk_error *error);

/* Fails with SSK_INVALID and the message "NAME:LINE: ...", or for the line 0 "NAME: ...". */
ssk_status ssk_fail_at(const char *name, size_t line, ssk_error *error, const char *format, ...)
    SSK_PRINTF(4, 5);

/* An input of bytes in memory, which needs no closing. */
ssk_input ssk_input_of(const ssk_file *file, const char *encoding);

/* The input keeps both texts by their addresses. Close it even if this fails. */
ssk_status ssk_input_open(const char *path, const char *encoding, ssk_input *input,
                          ssk_error *error);
void ssk_input_close(ssk_input *input);

/* Refuses a file of more bytes: at once if it is stored so, and else when they are unpacked. */
ssk_status ssk_input_limit(ssk_input *input, size_t most_bytes, ssk_error *error);

/* Gives up to a chunk. `count` is less than `room` only at the end of the file. */
ssk_status ssk_input_read(ssk_input *input, void *bytes, size_t room, size_t *count,
                          ssk_error *error);

/* All that is left, as from ssk_file_read. */
ssk_status ssk_input_read_all(ssk_input *input, size_t most_bytes, ssk_file *file,
                              ssk_error *error);

/* other_formats.c */

/* `magic` is a string literal, and may hold zeros. */
#define SSK_FILE_STARTS_WITH(file, magic)                                                          \
    ((file)->size >= sizeof(magic) - 1 && memcmp((file)->bytes, magic, sizeof(magic) - 1) == 0)

/* A MAT-file of version 5 to 7.3, whose header of text goes on in binary. */
bool ssk_file_is_mat(const ssk_file *file);

ssk_status ssk_refuse_binary_format(const ssk_file *file, ssk_error *error);
/* JSON, k7 and XML. */
ssk_status ssk_refuse_other_text_format(const char *name, const char *text, ssk_error *error);

#endif
