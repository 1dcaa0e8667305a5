/* The three types of campaign, and the tables that they share. */
#ifndef SSK_CAMPAIGN_STUDIES_H
#define SSK_CAMPAIGN_STUDIES_H

#include "runs/runs.h"

#include <ssk/campaign/findings.h>
#include <ssk/campaign/record.h>

/* The overrides that a study needs on top of the user's: it takes the keys that it varies out of
 * the sweep. These return their number. */
#define MOST_STUDY_OVERRIDES 4
size_t compare_overrides(const ssk_campaign_config *config, ssk_override *overrides);
size_t pilots_overrides(const ssk_campaign_config *config, ssk_override *overrides);

/* The variants that it starts from. */
ssk_status run_add_variants(ssk_campaign *campaign, ssk_error *error);
ssk_status compare_add_variants(ssk_campaign *campaign, ssk_error *error);
ssk_status pilots_add_variants(ssk_campaign *campaign, ssk_error *error);

/* In place of replications_run. */
ssk_status pilots_search(ssk_campaign *campaign, ssk_error *error);

/* The summary, the answer and the remarks, from the findings' record. */
void run_findings(ssk_findings *findings);
void compare_findings(ssk_findings *findings);
void pilots_findings(ssk_findings *findings);

/* Remarks on what may mislead in any campaign. */
ssk_status add_diagnostics(ssk_findings *findings, ssk_error *error);

/* Puts the name of the option for a member of the config before the message of a failure. */
static inline ssk_status blame_option(const char *option, ssk_status status, ssk_error *error)
{
    if (status != SSK_OK) {
        const ssk_error cause = *error;
        ssk_error_set(error, status, "--%s: %s", option, cause.message);
    }
    return status;
}

void add_estimate(ssk_table *rows, const char *name, ssk_column_role role, estimate known);

/* Starts a row of the summary with the variant's labels and figures. */
void add_variant(const campaign_record *record, const campaign_variant *variant, ssk_table *rows);

/* Summed over its runs. NaN for those that release 0.1 stored. */
double variant_cpu_seconds(const campaign_variant *variant);

void timing_table_fill(const campaign_record *record, ssk_table *rows);
ssk_status detail_tables_fill(const campaign_record *record, ssk_details *details,
                              ssk_error *error);

#endif
