/* Which of a point's candidates for the pilots are good enough, and which to recommend. */
#ifndef SSK_CAMPAIGN_PILOT_CHOICE_H
#define SSK_CAMPAIGN_PILOT_CHOICE_H

#include <ssk/campaign/record.h>

/* The pilots, the block's length and the pilots' power. */
#define PILOT_DIMENSIONS 3

typedef struct pilot_choice {
    const campaign_record *record;
    const campaign_variant *first; /* The point's candidates, */
    const campaign_variant *end;   /* and what follows them. */
    const campaign_variant *best;
    /* Of those within the tolerance of the best, the one with the least pilot airtime. */
    const campaign_variant *recommended;
    double tolerance;
    double margin; /* The tolerance, in the objective's unit. */
} pilot_choice;

/* For the point whose variants start at `first`. */
pilot_choice pilot_choice_of(const campaign_record *record, size_t first);

/* How much worse one variant is than another, in a figure. Either may be NULL. */
estimate loss_in(ssk_figure figure, const campaign_variant *worse, const campaign_variant *better);

bool is_within_tolerance(const pilot_choice *choice, const campaign_variant *candidate);

/* Whether the intervals leave no doubt: the recommended candidate is within the tolerance of the
 * best, and every one with less pilot airtime is not. */
bool choice_is_settled(const pilot_choice *choice);

/* The candidate's Np; 0 for `none`. */
size_t pilots_of(const campaign_record *record, const campaign_variant *candidate);

#endif
