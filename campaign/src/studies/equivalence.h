/* Whether two methods give the same figure, as a test of equivalence. With d the paired difference,
 * m the margin, and h the side of d's 95 % interval that faces 0,
 *
 *   they agree if   the whole interval lies between -m and m,
 *   they differ if  |d| > m and |d| > 1.5 h,
 *
 * and else the runs cannot tell. The first is the two one-sided tests of D. J. Schuirmann
 * (J. Pharmacokinetics and Biopharmaceutics 15(6), 1987), each at 2.5 %. So methods that truly
 * differ by the margin or more are said to agree at most once in 40. */
#ifndef SSK_CAMPAIGN_EQUIVALENCE_H
#define SSK_CAMPAIGN_EQUIVALENCE_H

#include <ssk/campaign/record.h>

typedef enum verdict {
    AGREES,
    UNDECIDED,
    DIFFERS
} verdict;

typedef struct figure_comparison {
    ssk_figure figure;
    verdict verdict;
    double reference;    /* The reference's value. */
    estimate difference; /* From that. */
    double margin;       /* In the figure's own unit. */
    bool significant;    /* The difference is real, though perhaps within the margin. */
    double clarity;      /* How far it is beyond the margin: (|d| - m) / h. */
    /* Roughly the runs that would show that verdict, if it is true: */
    double runs_to_agree;  /* 0 if it is shown, and infinite if there is no telling. */
    double runs_to_differ; /* Infinite unless the runs hint at it, and do not show it yet. */
} figure_comparison;

/* Whether it is a share of frames or packets, whose differences are told in points. */
bool figure_is_share(ssk_figure figure);

figure_comparison compare_figure(const campaign_variant *variant, const campaign_variant *reference,
                                 ssk_figure figure, double tolerance);

#endif
