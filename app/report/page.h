/* report.html: one page that needs nothing else. Its script only adds conveniences. */
#ifndef APP_REPORT_PAGE_H
#define APP_REPORT_PAGE_H

#include "output/chart.h"

#include <ssk/campaign/findings.h>

ssk_status report_write(const ssk_findings *findings, FILE *stream, ssk_error *error);

/* One of the charts of the summary, into a zeroed chart. The first is that of --plot. */
ssk_status report_chart(const ssk_findings *findings, size_t index, line_chart *chart,
                        ssk_error *error);

#endif
