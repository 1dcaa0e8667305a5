/* The figures of one run. */
#ifndef SSK_MODELS_RESULTS_H
#define SSK_MODELS_RESULTS_H

#include <ssk/models/radio.h>
#include <ssk/models/run_profile.h>

SSK_BEGIN_DECLS

/* metrics.h says what each is. */
typedef enum ssk_figure {
    SSK_OFFERED,
    SSK_DELIVERED,
    SSK_DROPPED_QUEUE,
    SSK_DROPPED_LINK,
    SSK_DROPPED_ROUTE,
    SSK_IN_FLIGHT,
    SSK_FRAMES,
    SSK_DELIVERY_RATIO,
    SSK_GOODPUT_BPS,
    SSK_DELAY_MEAN_S,
    SSK_DELAY_P95_S,
    SSK_FRAME_ERROR_RATE,
    SSK_PILOT_AIRTIME_SHARE,
    SSK_ENERGY_PER_BIT_J,
    SSK_FAIRNESS,
    SSK_LOST_NOISE,
    SSK_LOST_INTERFERENCE,
    SSK_LOST_BUSY,
    SSK_LOST_WEAK,
    SSK_CONSUMED_ENERGY_J,
    SSK_CONSUMED_ENERGY_PER_BIT_J,
    SSK_AMPLIFIER_ENERGY_SHARE,
    SSK_TX_CHAIN_ENERGY_SHARE,
    SSK_LISTENING_ENERGY_SHARE,
    SSK_LOST_ACKS,
    SSK_FIGURE_COUNT,
} ssk_figure;

/* NaN where a figure is undefined. */
typedef struct ssk_figures {
    double of[SSK_FIGURE_COUNT];
    /* What the figures do not show of their own parts and wholes. */
    double addressees; /* Of the data frames. */
    double symbols;    /* All that were sent. */
    double energy_j;
    double bits; /* Of the goodput. */
    /* The most packets, and data frames, that one link carried while its state held. So many can be
     * lost for one cause, such as one fade, one unlucky layout or one overflow of a queue. */
    double packet_clump;
    double frame_clump;
    double retry_wait_s; /* From a lost frame to its first retry, on average. 0 without retries. */
    /* How long the row's slowest queue remembers: sum(b^2) / sum(b) of its busy periods b, over the
     * whole run. It is 0 for a flow. */
    double busy_period_s;
} ssk_figures;

typedef struct ssk_quotient {
    double part;
    double whole;
} ssk_quotient;

/* A figure as the part and whole that its metric names; both are 0 where it is undefined. An
 * unknown figure gives NaN. */
ssk_quotient ssk_figures_quotient(const ssk_figures *figures, ssk_figure figure);

/* As a link's end: whoever hears it. */
#define SSK_LINK_BROADCAST UINT32_MAX

/* The data frames that one node sent to another in one mode. */
typedef struct ssk_link_use {
    uint32_t from;
    uint32_t to;
    char mode[SSK_MODE_NAME_SIZE]; /* Empty from a radio without modes. */
    double frames;
    double addressees;
    double receptions;
} ssk_link_use;

/* One row for the network, then one for each flow, then one for each node. A node's packets are
 * those of its own flows; its frames, airtime and energy are all that it sends. */
typedef struct ssk_results {
    size_t flow_count;
    size_t node_count;
    ssk_figures *rows;
    ssk_link_use *links; /* From malloc, and in the order of from, to and the mode's name. */
    size_t link_count;
    ssk_run_profile *profile; /* From malloc, or NULL. */
    /* From malloc, or NULL: the delays in nanoseconds, as a packed histogram (see the store's
     * format in the manual) for the network, and then one for each flow. */
    uint32_t *delays;
    size_t delay_words;
} ssk_results;

/* The length of `rows`. */
static inline size_t ssk_results_rows(const ssk_results *results)
{
    return 1 + results->flow_count + results->node_count;
}

/* Gives the results zeroed rows, for a host that counts by itself. */
ssk_status ssk_results_init(ssk_results *results, size_t flow_count, size_t node_count,
                            ssk_error *error);
void ssk_results_free(ssk_results *results);

/* That order, for qsort. */
int ssk_link_use_compare(const void *a, const void *b);

SSK_END_DECLS
#endif
