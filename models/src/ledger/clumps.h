/* How many of a run's packets and frames share their luck. The intervals allow for one
 * such clump that no run has met. */
#ifndef SSK_LEDGER_CLUMPS_H
#define SSK_LEDGER_CLUMPS_H

#include <ssk/models/plan.h>
#include <ssk/models/results.h>

/* Sets packet_clump, frame_clump and retry_wait_s in all rows, from their other figures and the
 * links. A packet_clump that a queue has set may only grow. */
void ssk_report_clumps(const ssk_plan *plan, ssk_results *results);

#endif
