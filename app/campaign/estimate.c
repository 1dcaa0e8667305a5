#include "campaign/estimate.h"

#include <math.h>

/* A run whose ratio is the pool's but for rounding moves nothing. */
#define ROUNDING 1e-11

static bool is_empty(ssk_quotient run)
{
    return run.part == 0 && run.whole == 0;
}

static double value_of(const pool *own)
{
    return own->sum.whole > 0 ? own->sum.part / own->sum.whole : NAN;
}

/* How far the value would fall without this run. */
static double shift_of(const pool *own, ssk_quotient run)
{
    const double excess = run.part - value_of(own) * run.whole;
    const double rest = own->sum.whole - run.whole;
    return rest > 0 ? (fabs(excess) <= ROUNDING * run.part ? 0 : excess / rest) : NAN;
}

void pool_add(pool *own, ssk_quotient run)
{
    own->sum.part += run.part;
    own->sum.whole += run.whole;
}

void pool_leave_out(pool *own, ssk_quotient run)
{
    if (!is_empty(run)) {
        ssk_mean_add(&own->shifts, shift_of(own, run));
    }
}

estimate pool_estimate(const pool *own)
{
    return (estimate){value_of(own),
                      ssk_mean_half_width(&own->shifts) * ((double)own->shifts.count - 1)};
}

void pool_leave_out_pair(pool *own, ssk_quotient run, const pool *other, ssk_quotient other_run)
{
    if (!is_empty(run) || !is_empty(other_run)) {
        ssk_mean_add(&own->shifts, shift_of(own, run) - shift_of(other, other_run));
    }
}

estimate pool_difference(const pool *own, const pool *other)
{
    return (estimate){value_of(own) - value_of(other), pool_estimate(own).half_width};
}
