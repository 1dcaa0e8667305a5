/* The tables that a scenario can point to: positions, path losses and packets. Each reader puts its
 * result in the arena, and names the file and line in its errors. */
#ifndef SSK_FILES_TABLES_H
#define SSK_FILES_TABLES_H

#include "files/geographic.h"
#include "files/input.h"

typedef struct ssk_positions {
    size_t count;
    ssk_point *points;
    const char **ids;   /* NULL without an id column. */
    const char *guess;  /* NULL, or how three or four columns without a header were understood. */
    const char *unused; /* NULL, or the name of a column of numbers that was not understood. */
} ssk_positions;

/* Before any degrees are projected. */
typedef struct ssk_position_table {
    ssk_positions positions;
    ssk_point_set points;     /* The same points. */
    const char *other_height; /* NULL, or a column such as "elevation" that gave way to z. */
} ssk_position_table;

/* `columns` is NULL, or stands in for a header: "id x y". x and y that look like degrees are
 * refused, unless the header or `stated` gives their unit. */
ssk_status ssk_read_position_table(ssk_input *input, const char *columns, ssk_coordinates stated,
                                   ssk_arena *arena, ssk_position_table *table, ssk_error *error);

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

typedef struct ssk_traffic_trace {
    const char *file_name;
    const ssk_offer *offers; /* In order of time. */
    size_t count;
    /* 0, or the first packet's time since 1970, from which the offers then count. */
    int64_t epoch_ns;
    size_t late_rows; /* Those with an earlier time than a row above them. */
} ssk_traffic_trace;

/* Rows of a time, and optionally a size. Rows that are slightly out of order are sorted. */
ssk_status ssk_read_traffic_trace(ssk_input *input, ssk_arena *arena, ssk_traffic_trace *trace,
                                  ssk_error *error);

#endif
