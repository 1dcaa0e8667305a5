/* The busy periods of one node's queue. Their length tells how long the queue remembers that it
 * began empty, and so how long a warm-up it needs.
 *
 * A queue that fills up has forgotten its start once the packets that it then holds have left. So
 * its period lasts as long as the filling or as that turnover, whichever is longer, and no other
 * begins until it has emptied. */
#ifndef SSK_LEDGER_BUSY_PERIODS_H
#define SSK_LEDGER_BUSY_PERIODS_H

#include <ssk/core/api.h>

typedef enum ssk_queue_phase {
    SSK_QUEUE_IDLE,
    SSK_QUEUE_BUSY,
    SSK_QUEUE_TURNING_OVER,
    SSK_QUEUE_OVERLOADED,
} ssk_queue_phase;

/* Zeroed, it is that of an empty queue. */
typedef struct ssk_busy_periods {
    uint32_t length;
    uint32_t longest;
    uint32_t saturated_sources; /* Each always has one packet here, which is no backlog. */
    uint32_t turnover_left;     /* The departures until the turnover ends, refusals included. */
    ssk_queue_phase phase;
    int64_t phase_since_ns;
    int64_t filling_ns;
    double sum_ns; /* Of the periods that have ended. */
    double sum_of_squares;
} ssk_busy_periods;

/* A packet that finds `limit` others is refused, and must then be dequeued. */
void ssk_busy_periods_enqueue(ssk_busy_periods *queue, size_t limit, int64_t now_ns);
void ssk_busy_periods_dequeue(ssk_busy_periods *queue, int64_t now_ns);

/* sum(b^2) / sum(b), which is the mean length of the period that a busy instant lies in; 0 without
 * any. One that is open at `end_ns` counts. */
double ssk_busy_periods_mean_s(const ssk_busy_periods *queue, int64_t end_ns);

/* About how many packets one overflow would cost. A queue that is near overload overflows seldom,
 * and then in a burst of the size of its own swings. It is 0 for one that is overloaded, as that
 * loses packets all the time, and next to 0 for one that stayed far from its limit. */
double ssk_busy_periods_overflow(const ssk_busy_periods *queue, size_t limit);

#endif
