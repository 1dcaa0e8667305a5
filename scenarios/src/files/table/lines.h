/* One line of a table: whether it is a row or a comment, and what its cells are. */
#ifndef SSK_FILES_LINES_H
#define SSK_FILES_LINES_H

#include "files/table/cells.h"

#include <ssk/core/arena.h>
#include <ssk/core/error.h>

/* False for a comment, and for a line of blanks and separators. */
bool ssk_line_holds_row(char *line);

/* The text after a comment's mark, or NULL if the line is no comment. A Markdown fence is one; a
 * quoted "#7" is a name. */
char *ssk_line_comment(char *line);

/* Whether this is the blank before a comment that ends a row, as in "1 2 # door". */
bool ssk_starts_trailing_comment(const char *at);
void ssk_line_cut_comment(char *line);

/* A semicolon, a tab, a comma or a space, in that order of preference. The commas of "1,5 2,5" are
 * decimal marks: they stand between digits only, and spaces separate the numbers. */
char ssk_line_separator(const char *line);

/* At least as many as the line has, the empty ones included. */
size_t ssk_line_count_cells(const char *line, char separator);

/* Cuts the line into cells, in place, and takes off their quotes and blanks. */
ssk_status ssk_line_split(char *line, char separator, ssk_arena *arena, ssk_row *row,
                          ssk_error *error);
/* The same for a copy of the line, without any comment at its end. */
ssk_status ssk_line_split_copy(const char *line, char separator, ssk_arena *arena, ssk_row *row,
                               ssk_error *error);

#endif
