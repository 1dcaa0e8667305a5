#include "studies/pilot_choice.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* 1 where more is better. */
static double sign_of(ssk_figure figure)
{
    return ssk_metrics[figure].more_is_better ? 1 : -1;
}

size_t pilots_of(const campaign_record *record, const campaign_variant *candidate)
{
    return strtoul(candidate->labels[record->point_axes], NULL, 10);
}

estimate loss_in(ssk_figure figure, const campaign_variant *worse, const campaign_variant *better)
{
    return worse && better
               ? estimate_times(variant_difference(better, worse, figure), sign_of(figure))
               : NO_ESTIMATE;
}

bool is_within_tolerance(const pilot_choice *choice, const campaign_variant *candidate)
{
    return candidate == choice->best ||
           loss_in(choice->record->objective, candidate, choice->best).value <= choice->margin;
}

/* Negative if a's pilots take less of the airtime than b's. Among blocks of one length, Np says
 * that exactly. */
static double compare_pilot_airtime(const campaign_record *record, const campaign_variant *a,
                                    const campaign_variant *b)
{
    for (size_t axis = record->point_axes + 1; axis < record->axis_count; axis++) {
        if (strstr(record->axes[axis], "block") && strcmp(a->labels[axis], b->labels[axis]) != 0) {
            return variant_value(a, SSK_PILOT_AIRTIME_SHARE) -
                   variant_value(b, SSK_PILOT_AIRTIME_SHARE);
        }
    }
    return (double)pilots_of(record, a) - (double)pilots_of(record, b);
}

pilot_choice pilot_choice_of(const campaign_record *record, size_t first)
{
    const campaign_variant *start = &record->variants[first];
    const campaign_variant *point_end = record->variants + record_point_end(record, first);
    pilot_choice choice = {.record = record, .first = start, .end = start, .best = start};
    for (; choice.end < point_end && choice.end->role == VARIANT_ROW; choice.end++) {
        choice.best =
            choice.end->replications > choice.best->replications ? choice.end : choice.best;
    }
    double most = -INFINITY;
    for (const campaign_variant *candidate = start; candidate < choice.end; candidate++) {
        /* A candidate that delivers nothing has no delay or energy per bit, and never wins. Nor
         * does one that the search left behind with fewer runs. */
        const double merit =
            sign_of(record->objective) * variant_value(candidate, record->objective);
        if (merit > most && candidate->replications == choice.best->replications) {
            choice.best = candidate;
            most = merit;
        }
    }
    /* Release 0.1 recorded none, and had this one. */
    choice.tolerance = record->tolerance > 0 ? record->tolerance : 0.01;
    choice.margin = choice.tolerance * fabs(variant_value(choice.best, record->objective));
    choice.recommended = choice.best;
    for (const campaign_variant *candidate = start; candidate < choice.end; candidate++) {
        const double order = compare_pilot_airtime(record, candidate, choice.recommended);
        const bool is_better = loss_in(record->objective, candidate, choice.recommended).value < 0;
        if (is_within_tolerance(&choice, candidate) && (order < 0 || (order == 0 && is_better))) {
            choice.recommended = candidate;
        }
    }
    return choice;
}

bool choice_is_settled(const pilot_choice *choice)
{
    const campaign_record *record = choice->record;
    for (const campaign_variant *candidate = choice->first; candidate < choice->end; candidate++) {
        const estimate from_best = loss_in(record->objective, candidate, choice->best);
        if (compare_pilot_airtime(record, candidate, choice->recommended) < 0 &&
            estimate_low(from_best) < choice->margin) {
            return false;
        }
    }
    /* The best is itself uncertain, so the next best has a say where it is the recommended one. */
    const campaign_variant *rival = choice->best == choice->recommended ? NULL : choice->best;
    for (const campaign_variant *candidate = choice->first;
         choice->best == choice->recommended && candidate < choice->end; candidate++) {
        if (candidate != choice->best &&
            (!rival || loss_in(record->objective, candidate, rival).value < 0)) {
            rival = candidate;
        }
    }
    const estimate loss = loss_in(record->objective, choice->recommended, rival);
    return !(estimate_high(loss) > choice->margin);
}
