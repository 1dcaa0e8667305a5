/* The columns that the tables of all campaigns share. */
#ifndef SSK_CAMPAIGN_TABLES_H
#define SSK_CAMPAIGN_TABLES_H

#include <ssk/campaign/record.h>

void add_estimate(ssk_table *rows, const char *name, ssk_column_role role, estimate known);

/* Starts a row of the summary with the variant's labels and figures. */
void add_variant(const campaign_record *record, const campaign_variant *variant, ssk_table *rows);

/* Summed over its runs. NaN for those that release 0.1 stored. */
double variant_cpu_seconds(const campaign_variant *variant);

void timing_table_fill(const campaign_record *record, ssk_table *rows);
ssk_status detail_tables_fill(const campaign_record *record, ssk_details *details,
                              ssk_error *error);

#endif
