/* The parts of a scenario's review. */
#ifndef SSK_REVIEW_PARTS_H
#define SSK_REVIEW_PARTS_H

#include <ssk/core/arena.h>
#include <ssk/models/plan_queries.h>
#include <ssk/scenarios/study_text.h>

typedef struct ssk_review {
    const ssk_scenario *scenario;
    const ssk_network *network;
    ssk_plan *plan;
    ssk_messages *warnings;
    ssk_arena *scratch;
} ssk_review;

/* For a scenario that can run, but is unlikely to give what was meant: a key, and as for printf. */
#define WARN(review, ...) ssk_scenario_remark((review)->scenario, (review)->warnings, __VA_ARGS__)

/* Fails, with its key, at the first thing that the section `ns3` asks for and ns-3 cannot do. */
ssk_status ssk_check_for_ns3(const ssk_review *review, ssk_error *error);

/* Flows that are out of range, fall outside the counted time, or make too many packets. */
ssk_status ssk_warn_of_flows(const ssk_review *review, ssk_error *error);

/* Traces of traffic or movement that lie outside the run. */
void ssk_warn_of_late_traces(const ssk_review *review);

/* Models whose results are easily misread. `judge_fidelity` is as for ssk_scenario_review. */
void ssk_warn_of_models(const ssk_review *review, bool judge_fidelity);

#endif
