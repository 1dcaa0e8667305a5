#include "study/equivalence.h"

#include <math.h>

/* Four figures are tested at once, so a difference must clear its 95 % interval by this factor.
 * That makes a false alarm rarer than 1 in 20. */
#define MULTIPLE_TESTS_FACTOR 1.5

/* Retries can make lost packets so rare that no campaign could know their share to a few percent,
 * while the frames still show how the methods compare. For agreement, a smaller share counts as
 * this one. */
#define MIN_PACKET_LOSS 0.02

bool figure_is_share(ssk_figure figure)
{
    return figure == SSK_DELIVERY_RATIO || figure == SSK_FRAME_ERROR_RATE;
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
        return 3 / variant_pool(reference, figure).sum.whole;
    }
    const double packets = fmax(variant_pool(variant, SSK_DELIVERED).sum.part,
                                variant_pool(reference, SSK_DELIVERED).sum.part);
    const double value = fmax(variant_value(variant, figure), variant_value(reference, figure));
    return packets > 0 ? 3 * value / packets : INFINITY;
}

/* A channel that no run met may be the one in which the methods part, for all the frames that it
 * lasts. So agreement must allow for clumps, where a difference that was seen need not. */
static double clump_of(const campaign_variant *reference, ssk_figure figure)
{
    return fmax(variant_pool(reference, figure).clump, 1);
}

/* The half-width that would settle it, if the difference stayed as it seems to be. One that lies
 * within its interval is taken for 0, and half the margin is left for chance. */
static double half_width_needed(double gap, double half_width, double threshold, double margin)
{
    if (gap <= half_width) {
        return margin / 2;
    }
    return gap > threshold ? gap / MULTIPLE_TESTS_FACTOR : margin - gap;
}

figure_comparison compare_figure(const campaign_variant *variant, const campaign_variant *reference,
                                 ssk_figure figure, double tolerance)
{
    figure_comparison result = {.figure = figure,
                                .verdict = UNDECIDED,
                                .reference = variant_value(reference, figure),
                                .difference = variant_difference(variant, reference, figure),
                                .runs_needed = INFINITY};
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
    result.significant = gap > MULTIPLE_TESTS_FACTOR * inner_side;
    /* This matters only for rare packet losses, whose margin is wider than the threshold. */
    const bool seems_to_differ = gap > threshold && gap > inner_side;
    if (gap > threshold && result.significant) {
        result.verdict = DIFFERS;
    } else if (farthest <= result.margin && !seems_to_differ) {
        result.verdict = AGREES;
    } else {
        /* The interval narrows as 1 / sqrt(runs), and the resolution as 1 / runs. */
        const double needed = half_width_needed(gap, inner_side, threshold, result.margin);
        const double factor = fmax(pow(estimate_larger_side(difference) / needed, 2),
                                   (seems_to_differ ? resolution : unseen) / needed);
        result.runs_needed = ceil((double)reference->replications * fmax(factor, 2));
    }
    return result;
}
