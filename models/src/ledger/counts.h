/* The counters of one row of the results, and the figures that follow from them. */
#ifndef SSK_LEDGER_COUNTS_H
#define SSK_LEDGER_COUNTS_H

#include <ssk/core/histogram.h>
#include <ssk/models/results.h>

/* What was sent. Sums of whole numbers, as far as can be, so that their order does not matter. */
typedef struct ssk_frame_counts {
    double frames;
    double addressees; /* Of the data frames, */
    double receptions; /* and how many of those received them. */
    double lost[3];    /* For the figures from SSK_LOST_NOISE on. The rest were too weak. */
    double lost_acks;  /* Those that were sent, less those that arrived. */
    double symbols;
    double pilots;
    double energy_j;
} ssk_frame_counts;

/* What became of packets. */
typedef struct ssk_packet_counts {
    double totals[SSK_FRAMES];
    double bits;
    double delay_ns;
    ssk_histogram delays;
    double delay_p95_ns; /* Set at the end. */
    double flows;        /* With the squares of their bits, for Jain's index. */
    double squared_bits;
} ssk_packet_counts;

typedef struct ssk_row_counts {
    ssk_frame_counts sent;
    ssk_packet_counts packets;
} ssk_row_counts;

void ssk_frame_counts_add(ssk_frame_counts *to, const ssk_frame_counts *more);
ssk_status ssk_packet_counts_add(ssk_packet_counts *to, const ssk_packet_counts *flow,
                                 ssk_error *error);

/* Over so many seconds. Those of consumed energy are left undefined. */
ssk_figures ssk_figures_of(const ssk_row_counts *row, double seconds);

#endif
