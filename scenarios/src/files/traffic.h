/* A traffic trace, with what had to be done to its times. */
#ifndef SSK_FILES_TRAFFIC_H
#define SSK_FILES_TRAFFIC_H

#include "files/input.h"

#include <ssk/models/network.h>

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
