/* A table as CSV, as JSON or for a terminal. */
#ifndef APP_TABLE_WRITER_H
#define APP_TABLE_WRITER_H

#include "table/table.h"

ssk_status table_write(const result_table *table, table_format format, FILE *stream,
                       ssk_error *error);

/* Writes the rows so far as CSV, and forgets them. */
ssk_status table_drain(result_table *table, bool with_header, FILE *stream, ssk_error *error);

#endif
