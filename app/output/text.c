#include "output/text.h"

#include <stdbool.h>
#include <string.h>

/* No name needs more, and a page of many must stay small. */
#define MAX_CSV_TEXT 120

static bool is_markup(char byte)
{
    return byte == '<' || byte == '>' || byte == '&' || byte == '"' || byte == '\'';
}

/* XML allows no control characters, nor U+FFFE and U+FFFF, which turn into U+FFFD. */
static void put_escaped(FILE *stream, const char *text, size_t at)
{
    const unsigned char byte = (unsigned char)text[at];
    if (is_markup(text[at])) {
        fprintf(stream, "&#%d;", byte);
    } else if (byte >= 0xbe && at >= 2 && memcmp(text + at - 2, "\xef\xbf", 2) == 0) {
        fputc(0xbd, stream);
    } else {
        fputc(byte < ' ' && byte != '\n' ? ' ' : byte, stream);
    }
}

void html_clipped(FILE *stream, const char *text, size_t limit)
{
    const size_t length = text_clip(text, limit);
    for (size_t i = 0; i < length; i++) {
        put_escaped(stream, text, i);
    }
    fputs(text[length] ? "\u2026" : "", stream);
}

void html_text(FILE *stream, const char *text)
{
    html_clipped(stream, text, strlen(text));
}

void html_element(FILE *stream, const char *open, const char *text, const char *close)
{
    fputs(open, stream);
    html_text(stream, text);
    fputs(close, stream);
}

/* Control characters turn into spaces, and so may not hide the start of a formula either. */
void html_csv_text(FILE *stream, const char *text)
{
    const char *first = text;
    while (*first && (unsigned char)*first <= ' ') {
        first++;
    }
    fputs(*first && strchr("=+-@", *first) ? "\"'" : "\"", stream);
    const size_t length = text_clip(text, MAX_CSV_TEXT);
    for (size_t i = 0; i < length; i++) {
        fputs(text[i] == '"' ? "\"" : "", stream);
        put_escaped(stream, text, i);
    }
    fputc('"', stream);
}

size_t html_csv_text_bytes(const char *text)
{
    const size_t length = text_clip(text, MAX_CSV_TEXT);
    size_t bytes = strlen("\"'\"");
    for (size_t i = 0; i < length; i++) {
        bytes += is_markup(text[i]) ? strlen("\"&#34;") : 1;
    }
    return bytes;
}
