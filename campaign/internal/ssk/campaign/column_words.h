/* What people are shown in place of a column's or a key's name. */
#ifndef SSK_CAMPAIGN_COLUMN_WORDS_H
#define SSK_CAMPAIGN_COLUMN_WORDS_H

#include <stddef.h>

#define WORDS_SIZE 120

/* The length of the longest start of UTF-8 text that has at most `limit` bytes. */
size_t text_clip(const char *text, size_t limit);

/* "mean delay" for delay_mean_s, and "sensor radius" for nodes.sensor.layout.radius. `buffer` has
 * WORDS_SIZE bytes. */
const char *column_words(const char *name, char *buffer);

/* The same, or fewer words where there are any. */
const char *column_short_words(const char *name, char *buffer);

/* column_words with a capital, and with the unit in brackets if that is not empty. */
const char *column_title(const char *name, const char *unit, char *buffer);

/* That of the column's numbers, such as "b/s", or "". "%" stands for a share of 1. */
const char *column_unit(const char *name);

#endif
