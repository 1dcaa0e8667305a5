/* A table for people. Keys that every row shares stand above it, and columns that do not fit the
 * terminal continue below. */
#ifndef APP_TERMINAL_H
#define APP_TERMINAL_H

#include "cli/command.h"
#include "output/cells.h"

ssk_status terminal_write(const ssk_table *table, FILE *stream, ssk_error *error);

#endif
