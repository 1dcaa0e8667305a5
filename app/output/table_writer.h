/* A table as CSV, as JSON or for a terminal. */
#ifndef APP_TABLE_WRITER_H
#define APP_TABLE_WRITER_H

#include "cli/command.h"
#include "output/cells.h"

ssk_status table_write(const ssk_table *table, table_format format, FILE *stream, ssk_error *error);

/* As CSV, after the rows that the file has. An empty file gets the header first. */
void table_append(const ssk_table *table, FILE *file);

#endif
