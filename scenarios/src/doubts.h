/* Settings that are valid, but whose results are easily misread. */
#ifndef SSK_DOUBTS_H
#define SSK_DOUBTS_H

#include <ssk/scenarios/study.h>

/* `judge_fidelity` is as for ssk_scenario_review. */
void ssk_doubts_add(const ssk_scenario *scenario, bool judge_fidelity, ssk_messages *warnings);

#endif
