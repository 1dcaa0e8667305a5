/* What only the planned network can show: that it cannot run, or that it is surely not what was
 * meant. */
#include "builder/builder.h"
#include "review/ns3_faults.h"
#include "review/warnings.h"

#include <ssk/core/array.h>
#include <ssk/models/source.h>

#include <stdio.h>
#include <string.h>

/* A frame that needs too much memory is shown at the entry of `flows` with the largest packets. */
static void report_plan_fault(const ssk_scenario *scenario, const ssk_error *error,
                              ssk_messages *faults)
{
    const ssk_built *built = scenario->source;
    const ssk_network *network = &scenario->network;
    const ssk_value *entries = built ? ssk_value_get(built->root, "flows") : NULL;
    if (strcmp(error->key, "flows.size") != 0 || !entries ||
        built->flow_starts[entries->count] != network->flow_count) {
        ssk_scenario_remark(scenario, *error->key ? error->key : "channel.fading", error->message,
                            faults);
        return;
    }
    size_t largest = 0;
    for (size_t i = 0, most_bytes = 0; i < entries->count; i++) {
        const size_t first = built->flow_starts[i];
        const size_t bytes = first < built->flow_starts[i + 1]
                                 ? ssk_traffic_largest_bytes(&network->flows[first].traffic)
                                 : 0;
        largest = bytes > most_bytes ? i : largest;
        most_bytes = SSK_MAX(most_bytes, bytes);
    }
    const ssk_value *entry = entries->items[largest];
    const char *key =
        ssk_value_get(entry, "file") && !ssk_value_get(entry, "size") ? "file" : "size";
    const size_t place = ssk_value_key_index(entry, key);
    char path[64];
    snprintf(path, sizeof path, "flows.%zu.%s", largest, key);
    ssk_messages_add_at(faults, place == SIZE_MAX ? entry : entry->items[place], path,
                        error->message);
}

ssk_status ssk_scenario_review(const ssk_scenario *scenario, bool judge_fidelity,
                               const ssk_progress *progress, ssk_messages *faults,
                               ssk_messages *warnings)
{
    if (!scenario) {
        ssk_messages_add(faults, "the scenario to review is NULL");
        return SSK_INVALID;
    }
    ssk_plan *plan = NULL;
    ssk_error error;
    const ssk_plan_options options = {.setup = progress ? *progress : (ssk_progress){NULL, NULL}};
    ssk_status status =
        ssk_plan_create(&scenario->network, (ssk_seed){scenario->seed, 0}, &options, &plan, &error);
    bool is_refused = false;
    if (status == SSK_OK) {
        status = ssk_find_ns3_fault(scenario, plan, faults, &is_refused, &error);
    }
    if (status == SSK_OK && !is_refused) {
        status = ssk_warn_of_flows(scenario, plan, warnings, &error);
        ssk_warn_of_models(scenario, judge_fidelity, plan, warnings);
    }
    if (status == SSK_INVALID) {
        report_plan_fault(scenario, &error, faults);
    } else if (status != SSK_OK && status != SSK_INTERRUPTED) {
        ssk_messages_add(faults, "%s", error.message);
    }
    ssk_plan_destroy(plan);
    return is_refused ? SSK_INVALID : status;
}
