/* Users' text, made safe for where it goes. */
#ifndef APP_TEXT_H
#define APP_TEXT_H

#include <ssk/campaign/column_words.h>

#include <stdio.h>

/* For HTML and SVG, in an element or in an attribute. */
void html_text(FILE *stream, const char *text);
/* The same for at most `limit` bytes of it, with an ellipsis for the rest. */
void html_clipped(FILE *stream, const char *text, size_t limit);
/* `open` and `close` are markup. */
void html_element(FILE *stream, const char *open, const char *text, const char *close);
/* A cell of CSV within HTML or SVG. A spreadsheet takes it for text. */
void html_csv_text(FILE *stream, const char *text);
/* It takes no more bytes than this. */
size_t html_csv_text_bytes(const char *text);

#endif
