/* What only the planned network can show: that it cannot run, or that it is surely not what was
 * meant. */
#include "review/parts.h"

#include <ssk/models/source.h>

#include <string.h>

/* A frame that needs too much memory is shown at the flow with the largest packets. */
static const char *key_at_fault(const ssk_scenario *scenario, const ssk_error *error, char *room)
{
    if (strcmp(error->key, "flows.size") != 0 || scenario->network.flow_count == 0) {
        return *error->key ? error->key : "channel.fading";
    }
    const ssk_flow *flows = scenario->network.flows;
    size_t largest = 0;
    size_t most_bytes = 0;
    for (size_t i = 0; i < scenario->network.flow_count; i++) {
        /* The flows of a group share their trace. */
        const bool is_known =
            i > 0 && flows[i].traffic.trace && flows[i].traffic.trace == flows[i - 1].traffic.trace;
        const size_t bytes = is_known ? 0 : ssk_traffic_largest_bytes(&flows[i].traffic);
        if (bytes > most_bytes) {
            largest = i;
            most_bytes = bytes;
        }
    }
    const char *key = most_bytes == flows[largest].traffic.bytes ? "size" : "file";
    return ssk_key_of_member(scenario, "flows", largest, key, room);
}

ssk_status ssk_scenario_review(const ssk_scenario *scenario, bool judge_fidelity,
                               const ssk_progress *progress, ssk_messages *faults,
                               ssk_messages *warnings)
{
    if (!scenario) {
        ssk_messages_add(faults, "the scenario to review is NULL");
        return SSK_INVALID;
    }
    ssk_review review = {scenario, &scenario->network, NULL, warnings, &(ssk_arena){0}};
    ssk_error error;
    const ssk_plan_options options = {.setup = progress ? *progress : (ssk_progress){NULL, NULL}};
    ssk_status status = ssk_plan_create(&scenario->network, (ssk_seed){scenario->seed, 0}, &options,
                                        &review.plan, &error);
    status = status == SSK_OK ? ssk_check_for_ns3(&review, &error) : status;
    if (status == SSK_OK) {
        status = ssk_warn_of_flows(&review, &error);
        ssk_warn_of_late_traces(&review);
        ssk_warn_of_models(&review, judge_fidelity);
    }
    if (status == SSK_INVALID) {
        char key[SSK_KEY_SIZE];
        ssk_scenario_remark(scenario, faults, key_at_fault(scenario, &error, key), "%s",
                            error.message);
    } else if (status != SSK_OK && status != SSK_INTERRUPTED) {
        ssk_messages_add(faults, "%s", error.message);
    }
    ssk_plan_destroy(review.plan);
    ssk_arena_free(review.scratch);
    return status;
}
