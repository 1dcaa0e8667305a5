/* report.html: one page that needs nothing else. Its script only adds conveniences. */
#ifndef APP_REPORT_PAGE_H
#define APP_REPORT_PAGE_H

#include "studies/findings.h"

ssk_status report_write(const campaign_findings *findings, run_store *store, FILE *stream,
                        ssk_error *error);

/* row_details.c. As many rows as fit in so many bytes, the featured one first. */
ssk_status row_details_write(const campaign_record *record, run_store *store, size_t budget,
                             FILE *stream, ssk_error *error);
/* The breakdowns of all rows side by side, where those are few. */
ssk_status row_comparison_write(const campaign_record *record, run_store *store, FILE *stream,
                                ssk_error *error);

/* methods_text.c */
/* "pilots and SNR". */
void axes_write(const campaign_record *record, FILE *stream);
void methods_write(const campaign_record *record, FILE *stream);

#endif
