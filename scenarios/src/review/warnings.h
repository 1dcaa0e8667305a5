/* Warnings about a scenario that can run, but is unlikely to give what was meant. */
#ifndef SSK_REVIEW_WARNINGS_H
#define SSK_REVIEW_WARNINGS_H

#include <ssk/models/plan.h>
#include <ssk/scenarios/study_text.h>

/* Flows that are out of range, fall outside the counted time, or make too many packets. */
ssk_status ssk_warn_of_flows(const ssk_scenario *scenario, ssk_plan *plan, ssk_messages *warnings,
                             ssk_error *error);

/* Traces of traffic or movement that lie outside the run. A part of ssk_warn_of_flows. */
void ssk_warn_of_late_traces(const ssk_scenario *scenario, ssk_messages *warnings);

/* Models whose results are easily misread. `judge_fidelity` is as for ssk_scenario_review. */
void ssk_warn_of_models(const ssk_scenario *scenario, bool judge_fidelity, ssk_plan *plan,
                        ssk_messages *warnings);

#endif
