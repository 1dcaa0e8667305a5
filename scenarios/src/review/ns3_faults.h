/* What a scenario's section `ns3` asks for, and ns-3 cannot do. */
#ifndef SSK_REVIEW_NS3_FAULTS_H
#define SSK_REVIEW_NS3_FAULTS_H

#include <ssk/models/plan.h>
#include <ssk/scenarios/study_text.h>

/* Adds the first such fault, and says so in `found`. The status is that of the search itself. */
ssk_status ssk_find_ns3_fault(const ssk_scenario *scenario, ssk_plan *plan, ssk_messages *faults,
                              bool *found, ssk_error *error);

#endif
