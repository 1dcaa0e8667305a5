/* A table of path loss. */
#ifndef SSK_FILES_LOSSES_H
#define SSK_FILES_LOSSES_H

#include "files/input.h"

typedef struct ssk_named_loss {
    const char *from;
    const char *to;
    double loss_db; /* INFINITY for no link. */
    size_t line;
} ssk_named_loss;

typedef struct ssk_loss_table {
    const char *file_name;
    ssk_named_loss *rows;
    size_t count;
    /* NULL, or a loss that is low enough to be a percentage, in a table that never says dB. */
    const ssk_named_loss *suspect;
} ssk_loss_table;

/* Rows of two names and a loss. */
ssk_status ssk_read_loss_table(ssk_input *input, ssk_arena *arena, ssk_loss_table *table,
                               ssk_error *error);

#endif
