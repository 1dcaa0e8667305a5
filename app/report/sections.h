/* The longer sections of the report's page. */
#ifndef APP_REPORT_SECTIONS_H
#define APP_REPORT_SECTIONS_H

#include <ssk/campaign/findings.h>

/* row_details.c. As many rows as fit in so many bytes, the featured one first. */
ssk_status row_details_write(const campaign_record *record, size_t budget, FILE *stream,
                             ssk_error *error);
/* The breakdowns of all rows side by side, where those are few. */
ssk_status row_comparison_write(const campaign_record *record, FILE *stream, ssk_error *error);

/* methods_text.c */
/* "pilots and SNR". */
void axes_write(const campaign_record *record, FILE *stream);
void methods_write(const campaign_record *record, FILE *stream);

#endif
