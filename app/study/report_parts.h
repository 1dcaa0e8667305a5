/* The sections of report.html that explain a result. */
#ifndef APP_REPORT_PARTS_H
#define APP_REPORT_PARTS_H

#include "study/findings.h"

/* For each row, a bar of why frames were lost, and one of where the energy went. */
void report_breakdowns(const campaign_record *record, FILE *stream);

/* The modes that each link of the featured variant used. */
void report_modes(const campaign_record *record, const stored_topology *topology,
                  const link_list *links, FILE *stream);

#endif
