/* What each figure of a run is. Its columns, its pooling over runs, its interval, its place in the
 * store, its labels and its line in the manual all follow from one row of ssk_metrics. */
#ifndef SSK_MODELS_METRICS_H
#define SSK_MODELS_METRICS_H

#include <ssk/models/results.h>

SSK_BEGIN_DECLS

/* How the figure of several runs follows from theirs, and with it how its interval is made. */
typedef enum ssk_pooling {
    SSK_POOL_TOTAL, /* The sum, with no interval. */
    /* The others are the sum of the runs' parts over the sum of their wholes, since a mean of their
     * figures would be biased. The interval is the jackknife's, */
    SSK_POOL_MEAN,         /* as it is; */
    SSK_POOL_FRACTION,     /* ending at 1 at most; */
    SSK_POOL_PACKET_SHARE, /* or that of a beta law, which allows for a clump of packets, */
    SSK_POOL_FRAME_SHARE,  /* or of frames. */
    SSK_POOL_DELIVERIES,   /* The figure grows with the delivery ratio, and inherits that allowance;
                            */
    SSK_POOL_PER_DELIVERY, /* or it falls with it. */
    SSK_POOL_DELAY,        /* Its upper end allows for a clump of packets that need a retry. */
    /* The percentile of all runs' delays together, with Woodruff's interval. For runs that were
     * stored without their delays, it is pooled as a mean. */
    SSK_POOL_PERCENTILE,
} ssk_pooling;

/* When `run` shows a figure on a terminal. The files have all. */
typedef enum ssk_prominence {
    SSK_SHOWN_FOR_ONE_POINT,
    SSK_SHOWN_ALWAYS,
    SSK_SHOWN_NEVER,
} ssk_prominence;

typedef struct ssk_metric {
    const char *name;        /* Of its column. */
    const char *unit;        /* Such as "b/s", or "". "%" stands for a share of 1. */
    const char *label;       /* What people are shown in place of the name. */
    const char *short_label; /* For a narrow terminal, or NULL. */
    const char *help;        /* In Markdown. */
    /* A run's part and whole. With NULL, the part is the figure times the whole, and the whole 1.
     */
    double (*part)(const ssk_figures *run);
    double (*whole)(const ssk_figures *run);
    double tail;           /* Of a percentile: the share of the packets that take longer. */
    const char *objective; /* Its name as what a search for pilots may aim at, or NULL. */
    ssk_pooling pooling;
    ssk_prominence shown;
    bool not_for_flows;  /* Only nodes and the network have it. */
    bool more_is_better; /* As an objective. */
} ssk_metric;

extern const ssk_metric ssk_metrics[SSK_FIGURE_COUNT];

SSK_END_DECLS
#endif
