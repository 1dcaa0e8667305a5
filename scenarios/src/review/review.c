/* What only the planned network can show: that it cannot run, or that it is surely not what was
 * meant. */
#include "review/ns3_faults.h"
#include "review/warnings.h"

#include <ssk/core/array.h>

#include <string.h>

/* The key that a failure of the plan is about. */
static const char *key_at_fault(const char *message)
{
    static const char *const keys[][2] = {{"slot", "mac.slot"},
                                          {"samples a symbol", "radio.samples_per_symbol"},
                                          {"limit of", "radio.fidelity"},
                                          {"doppler", "channel.fading.doppler"},
                                          {"longest frame", "radio"},
                                          {"waypoints", "nodes"},
                                          {"two-ray", "channel.path_loss"},
                                          {"node", "nodes"},
                                          {"payload", "flows"},
                                          {"flow", "flows"}};
    for (size_t i = 0; i < SSK_COUNT(keys); i++) {
        if (strstr(message, keys[i][0])) {
            return keys[i][1];
        }
    }
    return "channel.fading";
}

ssk_status ssk_scenario_review(const ssk_scenario *scenario, bool judge_fidelity,
                               ssk_messages *faults, ssk_messages *warnings)
{
    return ssk_scenario_review_watched(scenario, judge_fidelity, NULL, faults, warnings);
}

ssk_status ssk_scenario_review_watched(const ssk_scenario *scenario, bool judge_fidelity,
                                       const ssk_progress *progress, ssk_messages *faults,
                                       ssk_messages *warnings)
{
    if (!scenario) {
        ssk_messages_add(faults, "the scenario to review is NULL");
        return SSK_INVALID;
    }
    ssk_plan *plan = NULL;
    ssk_error error;
    ssk_status status = ssk_plan_create_watched(&scenario->network, (ssk_seed){scenario->seed, 0},
                                                progress, NULL, &plan, &error);
    bool is_refused = false;
    if (status == SSK_OK) {
        status = ssk_find_ns3_fault(scenario, plan, faults, &is_refused, &error);
    }
    if (status == SSK_OK && !is_refused) {
        status = ssk_warn_of_flows(scenario, plan, warnings, &error);
        ssk_warn_of_models(scenario, judge_fidelity, plan, warnings);
    }
    if (status == SSK_INVALID) {
        ssk_scenario_remark(scenario, key_at_fault(error.message), error.message, faults);
    } else if (status != SSK_OK && status != SSK_INTERRUPTED) {
        ssk_messages_add(faults, "%s", error.message);
    }
    ssk_plan_destroy(plan);
    return is_refused ? SSK_INVALID : status;
}
