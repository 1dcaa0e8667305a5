/* The variants of a campaign: how a study adds them, and how they get their runs. */
#ifndef SSK_CAMPAIGN_VARIANTS_H
#define SSK_CAMPAIGN_VARIANTS_H

#include "runs/state.h"

/* An axis of the study's own. Each variant's overrides start with one for each of these. */
void variants_add_axis(ssk_campaign *campaign, const char *name);

/* Adds a variant after the others of its point. The overrides are copied, but not their text. */
ssk_status variants_add(ssk_campaign *campaign, size_t point, variant_role role,
                        const ssk_override *overrides, size_t count, ssk_error *error);

/* Checks the variants that are new, lists their faults, and says their warnings. */
ssk_status variants_review(ssk_campaign *campaign, ssk_error *error);

#endif
