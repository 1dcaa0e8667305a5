#include "studies/equivalence.h"

#include <ssk/core/beta.h>

#include <math.h>

/* Four figures are tested at once, so a difference must clear its 95 % interval by this factor.
 * That makes a false alarm rarer than 1 in 20. */
#define MULTIPLE_TESTS_FACTOR 1.5

/* Retries can make lost packets so rare that no campaign could know their share to a few percent,
 * while the frames still show how the methods compare. For agreement, a smaller share counts as
 * this one. */
#define MIN_PACKET_LOSS 0.02

/* Student's t hardly changes beyond so many. */
#define MANY_RUNS 1000

bool figure_is_share(ssk_figure figure)
{
    const ssk_pooling pooling = ssk_metrics[figure].pooling;
    return pooling == SSK_POOL_PACKET_SHARE || pooling == SSK_POOL_FRAME_SHARE;
}

/* What the tolerance is a share of. For a share, it is the rarer outcome: error rates of 1 % and
 * 2 % are a factor of two apart, not one point. */
static double size_of(ssk_figure figure, double value)
{
    return figure_is_share(figure) ? fmin(value, 1 - value) : fabs(value);
}

/* The least half-width that the runs can support, even if they all match. By the rule of three, an
 * event that n trials never showed may still have the probability 3 / n. */
static double resolution_of(const campaign_variant *variant, const campaign_variant *reference,
                            ssk_figure figure)
{
    if (figure_is_share(figure)) {
        return 3 / variant_sum(reference, figure).whole;
    }
    const double packets =
        fmax(variant_sum(variant, SSK_DELIVERED).part, variant_sum(reference, SSK_DELIVERED).part);
    const double value = fmax(variant_value(variant, figure), variant_value(reference, figure));
    return packets > 0 ? 3 * value / packets : INFINITY;
}

/* A channel that no run met may be the one in which the methods part, for all the frames that it
 * lasts. So agreement must allow for clumps, where a difference that was seen need not. */
static double clump_of(const campaign_variant *reference, ssk_figure figure)
{
    return fmax(runs_clump(variant_runs(reference), figure), 1);
}

/* What R runs know of a difference. */
typedef struct evidence {
    double runs;
    double gap;
    double standard_error;
} evidence;

/* The least n with
 *
 *   (k t + z) s sqrt(R / n) <= room,
 *
 * where s is the standard error of R runs, and t is Student's for n runs: k half-widths, and z
 * standard errors left for chance. Few runs' own t and skew say nothing of many runs' interval. */
static double runs_to_fit(evidence known, double k, double z, double room)
{
    const double scale = known.runs * pow(known.standard_error / room, 2);
    const double if_normal = scale * pow(k * SSK_NORMAL_975 + z, 2);
    const double freedom = fmin(fmax(if_normal, 2 * known.runs), MANY_RUNS) - 1;
    return scale * pow(k * ssk_student_975(freedom) + z, 2);
}

/* Advice at least doubles the runs, and claims two digits. */
static double rounded_up(double needed, double runs)
{
    needed = fmax(needed, 2 * runs);
    const double last_digit = pow(10, fmax(floor(log10(needed)) - 1, 0));
    return isinf(needed) ? needed : last_digit * ceil(needed / last_digit);
}

/* Half of the room is left for chance. What no run has met shrinks as 1 / runs. */
static double runs_to_agree(evidence known, double room, double unseen)
{
    return rounded_up(fmax(runs_to_fit(known, 1, 0, room / 2), known.runs * unseen / (room / 2)),
                      known.runs);
}

/* The difference must clear its interval and the resolution, and stay beyond the threshold. */
static double runs_to_differ(evidence known, double threshold, double resolution)
{
    if (known.gap <= fmax(threshold, known.standard_error)) {
        return INFINITY;
    }
    const double to_clear = fmax(runs_to_fit(known, MULTIPLE_TESTS_FACTOR, 1, known.gap),
                                 known.runs * 2 * MULTIPLE_TESTS_FACTOR * resolution / known.gap);
    const double lead = fmax(known.gap - threshold, known.standard_error / 2);
    return rounded_up(fmax(to_clear, runs_to_fit(known, 0, 1, lead)), known.runs);
}

figure_comparison compare_figure(const campaign_variant *variant, const campaign_variant *reference,
                                 ssk_figure figure, double tolerance)
{
    figure_comparison result = {.figure = figure,
                                .verdict = UNDECIDED,
                                .reference = variant_value(reference, figure),
                                .difference = variant_difference(variant, reference, figure),
                                .runs_to_agree = INFINITY,
                                .runs_to_differ = INFINITY};
    const double threshold = tolerance * size_of(figure, result.reference);
    const bool losses_rare = figure == SSK_DELIVERY_RATIO && result.reference > 1 - MIN_PACKET_LOSS;
    result.margin = losses_rare ? tolerance * MIN_PACKET_LOSS : threshold;
    const estimate difference = result.difference;
    if (isnan(difference.value + difference.below)) {
        return result;
    }
    const double gap = fabs(difference.value);
    const double resolution = resolution_of(variant, reference, figure);
    const double unseen = resolution * clump_of(reference, figure);
    const double inner_side = fmax(estimate_inner_side(difference), resolution);
    const double farthest =
        fmax(gap + unseen, fmax(estimate_high(difference), -estimate_low(difference)));
    result.clarity = (gap - threshold) / inner_side;
    result.significant = gap > MULTIPLE_TESTS_FACTOR * inner_side;
    /* This matters only for rare packet losses, whose margin is wider than the threshold. */
    const bool seems_to_differ = gap > threshold && gap > inner_side;
    if (gap > threshold && result.significant) {
        result.verdict = DIFFERS;
    } else if (farthest <= result.margin && !seems_to_differ) {
        result.verdict = AGREES;
        result.runs_to_agree = 0;
    } else {
        /* Skew widens only one side of the interval. */
        const double runs = (double)reference->replications;
        const evidence known = {
            runs, gap, fmin(difference.below, difference.above) / ssk_student_975(runs - 1)};
        /* A difference that shows within the margin uses some of it up. Any other is taken for 0.
         */
        const double used = gap > inner_side && gap <= threshold ? gap - known.standard_error : 0;
        result.runs_to_agree = runs_to_agree(known, result.margin - used, unseen);
        result.runs_to_differ = runs_to_differ(known, threshold, resolution);
    }
    return result;
}
