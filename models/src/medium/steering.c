/* Moves a node or changes its radio during a run, and fits the medium and its radios to that. */
#include "medium/medium_state.h"

#include <ssk/core/units.h>

#include <stdlib.h>

/* The background asks for positions up to two of its windows ago. */
#define KEPT_FRAMES 256

static ssk_status follow_plan(ssk_medium *medium, int64_t timeout_before_ns, ssk_error *error)
{
    const ssk_network *network = &medium->plan->network;
    SSK_TRY(ssk_medium_fit_to_plan(medium, error));
    const int64_t timeout_ns = network->mac.ack_timeout_ns;
    for (size_t node = 0; timeout_ns > timeout_before_ns && node < network->node_count; node++) {
        SSK_TRY(ssk_medium_begin_call(medium, node, medium->now_ns, error));
        SSK_TRY(ssk_radio_set_timeout(medium->ports[node].radio, timeout_ns, error));
    }
    return SSK_OK;
}

static ssk_status begin_steering(ssk_medium *medium, size_t node, int64_t now_ns, ssk_error *error)
{
    if (!medium->plan->network.open) {
        return SSK_FAIL(error, SSK_INVALID,
                        "only an open network can be steered, as routes would not follow");
    }
    return ssk_medium_begin_call(medium, node, now_ns, error);
}

ssk_status ssk_medium_move(ssk_medium *medium, size_t node, int64_t now_ns, ssk_point destination,
                           double speed, ssk_error *error)
{
    SSK_TRY(begin_steering(medium, node, now_ns, error));
    const int64_t timeout_ns = medium->plan->network.mac.ack_timeout_ns;
    const int64_t kept_ns = medium->log.keep_ns + KEPT_FRAMES * medium->longest_signal_ns;
    SSK_TRY(ssk_plan_move(medium->plan, node, now_ns, now_ns - kept_ns, destination, speed, error));
    return follow_plan(medium, timeout_ns, error);
}

ssk_status ssk_medium_change(ssk_medium *medium, size_t node, int64_t now_ns,
                             const ssk_radio_config *config, ssk_error *error)
{
    SSK_TRY(begin_steering(medium, node, now_ns, error));
    const int64_t timeout_ns = medium->plan->network.mac.ack_timeout_ns;
    ssk_radio *radio = medium->ports[node].radio;
    ssk_mac_extremes longest;
    SSK_TRY(ssk_plan_check_change(medium->plan, config, &longest, error));
    SSK_TRY(ssk_radio_change(radio, config, error));
    SSK_TRY(
        ssk_plan_change(medium->plan, node, &ssk_radio_get_setup(radio)->radio, &longest, error));
    return follow_plan(medium, timeout_ns, error);
}

const ssk_radio_config *ssk_medium_radio(const ssk_medium *medium, size_t node)
{
    return node < medium->plan->network.node_count ? ssk_plan_config_of(medium->plan, node) : NULL;
}
