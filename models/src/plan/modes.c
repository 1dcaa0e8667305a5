/* Asks the oracle of ideal adaptation about a plan's links. */
#include "mode_oracle.h"
#include "plan/internal.h"

#include <ssk/core/units.h>

#include <float.h>

static size_t count_links(const ssk_plan *plan)
{
    if (plan->moves) {
        return SIZE_MAX;
    }
    size_t senders = 0;
    for (size_t node = 0; node < plan->network.node_count; node++) {
        senders += plan->nodes[node].sends;
    }
    return SSK_MAX(senders, plan->network.flow_count);
}

ssk_status ssk_plan_ideal_mode(ssk_plan *plan, size_t from, uint64_t to, size_t bytes,
                               int64_t now_ns, size_t *mode, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    const size_t receiver = ssk_plan_node(plan, to);
    *mode = 0;
    if (from >= network->node_count || now_ns < 0 || now_ns >= SSK_NEVER_NS) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a choice of mode needs a node of the network, and a time from 0 on");
    }
    if (receiver >= network->node_count) {
        return SSK_OK;
    }
    if (!plan->oracle) {
        SSK_TRY(ssk_mode_oracle_create(count_links(plan), &plan->oracle, error));
        ssk_mode_oracle_use_cache(plan->oracle, plan->links);
        plan->links->fading = network->fading;
    }
    const double doppler_hz =
        ssk_plan_clarke_shift_hz(plan, ssk_plan_speeds(plan, from, receiver, now_ns));
    const ssk_mode_query query = {
        .sender = ssk_plan_config_of(plan, from),
        .receiver = ssk_plan_config_of(plan, receiver),
        .fading = &plan->links->fading,
        .mac = &network->mac,
        .bytes = bytes,
        .snr_lin = ssk_plan_snr_lin(plan, from, receiver, now_ns),
        .reverse_snr_lin = fmax(ssk_plan_snr_lin(plan, receiver, from, now_ns), DBL_MIN),
        .doppler_hz = doppler_hz == 0 ? SSK_FROZEN_CHANNEL : doppler_hz,
        .line_of_sight = ssk_plan_line_of_sight(plan, from, receiver, now_ns)};
    return ssk_mode_oracle_choose(plan->oracle, &query, mode, error);
}
