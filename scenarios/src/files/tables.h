/* The tables that a scenario can point to: positions, path losses and packets. */
#ifndef SSK_FILES_TABLES_H
#define SSK_FILES_TABLES_H

#include "files/input.h"

/* The nodes of a table of positions or of a movement trace, before any degrees are projected. */
typedef struct ssk_node_file {
    size_t count;
    const char **ids;  /* NULL, unless the file names its nodes. */
    ssk_point *points; /* Of a table. */
    /* Of a trace. Their waypoints lie in one array. A number that the file leaves out has none. */
    ssk_mobility *nodes;
    ssk_point_set point_set; /* The points of either. */
    const char *guess;  /* NULL, or how three or four columns without a header were understood. */
    const char *unused; /* NULL, or the name of a column of numbers that is not read. */
    const char *other_height; /* NULL, or a column such as "elevation" that gave way to z. */
    double end_s;             /* A trace's last time. */
    size_t jumps;             /* Steps that are too long for the speed that the trace gives. */
} ssk_node_file;

/* Fills an ssk_node_file. x and y that look like degrees are refused, unless the header or the
 * hints give their unit. */
ssk_file_parser ssk_parse_positions;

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

/* Fills an ssk_loss_table from rows of two names and a loss. */
ssk_file_parser ssk_parse_losses;

typedef struct ssk_traffic_trace {
    const char *file_name;
    const ssk_offer *offers; /* In order of time. */
    size_t count;
    /* 0, or the first packet's time since 1970, from which the offers then count. */
    int64_t epoch_ns;
    size_t late_rows; /* Those with an earlier time than a row above them. */
} ssk_traffic_trace;

/* Fills an ssk_traffic_trace from rows of a time, and optionally a size. Rows that are slightly out
 * of order are sorted. */
ssk_file_parser ssk_parse_traffic;

#endif
