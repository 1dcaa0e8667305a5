/* A figure over many runs: the sum of its parts over the sum of its wholes. Its 95 % interval rests
 * on the jackknife over the runs, and allows for skew, and for rare events that no run has met. */
#ifndef SSK_CAMPAIGN_ESTIMATE_H
#define SSK_CAMPAIGN_ESTIMATE_H

#include <ssk/models/metrics.h>

#include <math.h>

/* The interval runs from value - below to value + above. NaN where undefined. */
typedef struct estimate {
    double value;
    double below;
    double above;
} estimate;

#define NO_ESTIMATE ((estimate){NAN, NAN, NAN})

static inline double estimate_low(estimate known)
{
    return known.value - known.below;
}

static inline double estimate_high(estimate known)
{
    return known.value + known.above;
}

static inline double estimate_larger_side(estimate known)
{
    return fmax(known.below, known.above);
}

/* The side of a difference's interval that faces 0. */
static inline double estimate_inner_side(estimate difference)
{
    return difference.value > 0 ? difference.below : difference.above;
}

/* A negative factor turns the interval round. */
estimate estimate_times(estimate known, double factor);

typedef enum run_origin {
    RUN_MISSING,
    RUN_COMPUTED,
    RUN_REUSED
} run_origin;

typedef struct run_summary {
    ssk_figures figures;
    double seconds;     /* By the wall clock. */
    double cpu_seconds; /* NaN for a run that release 0.1 stored. */
    run_origin origin;  /* Only while the campaign runs. */
} run_summary;

/* The replications of a network, or of one of its flows or nodes. */
typedef struct run_set {
    const run_summary *runs;
    size_t count;
} run_set;

ssk_quotient runs_sum(run_set set, ssk_figure figure);
/* The largest clump of any run: see ssk_figures. It is NaN for the runs of releases 0.1 and 0.2,
 * which get Student's symmetric interval, as those releases gave. */
double runs_clump(run_set set, ssk_figure figure);

/* Of one figure, and of all SSK_FIGURE_COUNT. A total has no interval. A percentile is the mean of
 * the runs' own. */
estimate runs_estimate(run_set set, ssk_figure figure);
void runs_estimate_all(run_set set, bool of_flow, estimate *figures);

/* Run by run, over as many as both have. */
estimate runs_difference(run_set set, run_set other, ssk_figure figure);

/* A share of independent packets, from each run's part and whole, and their sum. */
estimate share_estimate(const ssk_quotient *runs, size_t count, ssk_quotient sum);

#endif
