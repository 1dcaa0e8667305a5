/* Makes a plan step by step, and answers the simple questions about it. */
#include "plan/internal.h"
#include "plan/router.h"

#include "stream_purpose.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/models/geometry.h>

#include <stdlib.h>

/* Notes whether the node moves at all, and its speed if that is the highest so far. */
static void note_speeds(ssk_plan *plan, const ssk_course *course)
{
    for (size_t i = 1; i < course->count; i++) {
        const ssk_course_point *leg = &course->waypoints[i - 1];
        plan->moves |= ssk_squared_distance(leg[0].point, leg[1].point) > 0;
    }
    plan->top_speed = fmax(plan->top_speed, ssk_course_top_speed(course));
}

static ssk_status place_nodes(ssk_plan *plan, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    size_t waypoints = 0;
    for (size_t i = 0; i < network->node_count; i++) {
        SSK_TRY(ssk_plan_poll(plan, error));
        const ssk_node *node = &network->nodes[i];
        ssk_node_state *state = &plan->nodes[i];
        *state = (ssk_node_state){
            .position = node->position, .address = ssk_hash_text(node->name), .radio = node->radio};
        state->power_mw = plan->radio_classes[node->radio].power_mw;
        if (node->drawn_from) {
            state->position = ssk_place_at_random(node->drawn_from, plan->seed, node->name);
        }
        if (ssk_map_get(&plan->addresses, state->address)) {
            return SSK_FAIL(error, SSK_INVALID, "two nodes are named \"%s\"", node->name);
        }
        SSK_TRY(ssk_map_set(&plan->addresses, state->address, i + 1, error));
        if (node->mobility) {
            const ssk_key key = {.purpose = SSK_PURPOSE_MOBILITY, .owner = state->address};
            SSK_TRY(ssk_course_init(&state->course, node->mobility, state->position,
                                    ssk_ns_to_seconds(network->duration_ns),
                                    ssk_stream_open(plan->seed, key), SSK_MAX_WAYPOINTS - waypoints,
                                    error));
            waypoints += state->course.count;
            note_speeds(plan, &state->course);
        }
    }
    return SSK_OK;
}

/* The floor is for a frame's strongest symbols, since one burst of pilots can lose a packet. */
static void lower_floor_for_pilots(ssk_network *network)
{
    double pilot_ratio = 1;
    for (size_t i = 0; i < network->radio_count; i++) {
        pilot_ratio = fmax(pilot_ratio, ssk_radio_peak_ratio(&network->radios[i]));
    }
    network->floor_snr_db -= ssk_lin_to_db(pilot_ratio);
}

static void make_radio_classes(ssk_plan *plan)
{
    for (size_t i = 0; i < plan->network.radio_count; i++) {
        const ssk_radio_config *radio = &plan->network.radios[i];
        const double lock_db = ssk_radio_lock_snr_db(radio, true);
        const double floor_db =
            fmin(plan->network.floor_snr_db, fmin(lock_db, radio->sense_snr_db));
        /* Lowered a little, so that rounding leaves the last word to the radio. */
        plan->radio_classes[i] = (ssk_radio_class){
            .power_mw = ssk_db_to_lin(radio->tx_power_dbm),
            .noise_mw = ssk_db_to_lin(ssk_radio_noise_dbm(radio)),
            .lock_lin = ssk_db_to_lin(lock_db - 1e-6),
            .lock_on_others_lin = ssk_db_to_lin(ssk_radio_lock_snr_db(radio, false) - 1e-6),
            .floor_lin = ssk_db_to_lin(floor_db - 1e-6)};
    }
}

/* Radio classes that receive alike share one link. */
static ssk_status make_links(ssk_plan *plan, ssk_error *error)
{
    const ssk_radio_config *radios = plan->network.radios;
    for (size_t i = 0; i < plan->network.radio_count; i++) {
        ssk_radio_class *radio_class = &plan->radio_classes[i];
        for (size_t j = 0; j < i && !radio_class->link; j++) {
            const bool alike = ssk_radios_receive_alike(&radios[i], &radios[j]);
            radio_class->link = alike ? plan->radio_classes[j].link : NULL;
        }
        if (radio_class->active && !radio_class->link) {
            const ssk_link_config config = ssk_radio_link(&radios[i], &plan->network.fading);
            SSK_TRY(ssk_link_cache_find(plan->links, i, &config, &radio_class->link, error));
            radio_class->is_first_on_link = true;
        }
    }
    return SSK_OK;
}

/* A flow's random stream is keyed by its ends and its ordinal, so other flows do not change it. */
static ssk_status describe_flows(ssk_plan *plan, ssk_error *error)
{
    ssk_mac_config *mac = &plan->network.mac;
    if (!plan->network.open) {
        mac->max_payload_bytes = 1;
    }
    ssk_map flows_by_ends = {0};
    ssk_status status = SSK_OK;
    for (size_t i = 0; i < plan->network.flow_count && status == SSK_OK; i++) {
        const ssk_flow *flow = &plan->network.flows[i];
        const uint64_t ends = ssk_pair_key(flow->from, flow->to);
        ssk_flow_state *state = &plan->flows[i];
        state->largest_bytes = ssk_traffic_largest_bytes(&flow->traffic);
        state->ordinal = ssk_map_get(&flows_by_ends, ends);
        mac->max_payload_bytes = SSK_MAX(mac->max_payload_bytes, state->largest_bytes);
        status = ssk_map_set(&flows_by_ends, ends, state->ordinal + 1, error);
        if (status == SSK_OK) {
            status = ssk_plan_poll(plan, error);
        }
    }
    ssk_map_free(&flows_by_ends);
    return status == SSK_OK ? ssk_mac_check(mac, error) : status;
}

/* A radio or a mode with fewer antennas uses the first ones of the fading's matrices. */
static void count_most_antennas(ssk_network *network)
{
    ssk_fading *fading = &network->fading;
    for (size_t i = 0; i < network->radio_count; i++) {
        const ssk_radio_config *radio = &network->radios[i];
        fading->most_nr = SSK_MAX(fading->most_nr, radio->nr);
        const size_t nt = ssk_radio_most_nt(radio);
        fading->most_nt = SSK_MAX(fading->most_nt, nt);
    }
}

static ssk_status set_up(ssk_plan *plan, ssk_error *error)
{
    SSK_TRY(ssk_plan_check_network(plan, error));
    count_most_antennas(&plan->network);
    ssk_network_complete(&plan->network);
    plan->nodes = calloc(plan->network.node_count, sizeof *plan->nodes);
    plan->radio_classes = calloc(plan->network.radio_count, sizeof *plan->radio_classes);
    plan->flows = calloc(plan->network.flow_count + 1, sizeof *plan->flows);
    if (!plan->nodes || !plan->radio_classes || !plan->flows) {
        return SSK_FAIL_MEMORY(error);
    }
    plan->has_given_timeout = plan->network.mac.ack_timeout_ns > 0;
    plan->has_given_slot = plan->network.mac.slot_ns > 0;
    SSK_TRY(ssk_error_blame(describe_flows(plan, error), "flows", error));
    lower_floor_for_pilots(&plan->network);
    make_radio_classes(plan);
    SSK_TRY(ssk_error_blame(place_nodes(plan, error), "nodes", error));
    SSK_TRY(ssk_error_blame(ssk_plan_find_presence(plan, error), "nodes", error));
    SSK_TRY(ssk_plan_find_gains(plan, error));
    plan->line_of_sight_matters = ssk_line_of_sight_matters(
        &plan->network.fading, plan->network.doppler_hz == SSK_DOPPLER_FROM_SPEED);
    SSK_TRY(ssk_error_blame(ssk_plan_check_doppler(plan, error), "channel.fading.doppler", error));
    SSK_TRY(ssk_error_blame(ssk_plan_find_doppler(plan, error), "channel.fading.doppler", error));
    /* The search may use any node. Afterwards only the active ones set the ranges. */
    ssk_plan_find_ranges(plan);
    SSK_TRY(ssk_plan_find_routes(plan, error));
    SSK_TRY(ssk_error_blame(ssk_plan_check_speeds(plan, error), "channel.fading.doppler", error));
    ssk_plan_find_ranges(plan);
    SSK_TRY(ssk_plan_find_timing(plan, error));
    SSK_TRY(ssk_plan_begin_background(plan, error));
    SSK_TRY(make_links(plan, error));
    return ssk_plan_check_links(plan, error);
}

ssk_status ssk_plan_create(const ssk_network *network, ssk_seed seed,
                           const ssk_plan_options *options, ssk_plan **plan, ssk_error *error)
{
    const ssk_plan_options given = options ? *options : (ssk_plan_options){.links = NULL};
    *plan = NULL;
    ssk_plan *made = calloc(1, sizeof *made);
    if (!made) {
        return SSK_FAIL_MEMORY(error);
    }
    made->network = *network;
    made->seed = seed;
    made->links = given.links ? given.links : &made->private_links;
    made->watcher = (ssk_watcher){.progress = given.setup.report ? given.setup : given.run,
                                  .follows_search = given.setup.report != NULL};
    ssk_status status = set_up(made, error);
    if (status == SSK_OK) {
        status = ssk_progress_report(&given.setup, 1, error);
    }
    if (status != SSK_OK) {
        ssk_plan_destroy(made);
        return status;
    }
    made->watcher = (ssk_watcher){.progress = given.run};
    *plan = made;
    return SSK_OK;
}

void ssk_plan_destroy(ssk_plan *plan)
{
    if (!plan) {
        return;
    }
    for (size_t i = 0; plan->nodes && i < plan->network.node_count; i++) {
        ssk_course_free(&plan->nodes[i].course);
    }
    for (size_t i = 0; plan->radio_classes && i < plan->network.radio_count; i++) {
        free(plan->radio_classes[i].mode_timeouts_ns);
    }
    ssk_mode_oracle_destroy(plan->oracle);
    ssk_link_cache_free(&plan->private_links);
    ssk_router_destroy(plan->router);
    ssk_ambient_free(&plan->ambient);
    ssk_background_destroy(plan->background);
    ssk_spatial_index_free(&plan->index);
    ssk_map_free(&plan->addresses);
    ssk_map_free(&plan->loss_rows);
    free(plan->steering.configs);
    free(plan->recent_gains);
    free(plan->absences);
    free(plan->roll_calls);
    free(plan->nodes);
    free(plan->radio_classes);
    free(plan->flows);
    free(plan);
}

ssk_radio_setup ssk_plan_radio(const ssk_plan *plan, size_t node)
{
    const ssk_node_state *state = &plan->nodes[node];
    ssk_radio_setup setup = {.radio = plan->network.radios[state->radio],
                             .mac = plan->network.mac,
                             .link = plan->radio_classes[state->radio].link,
                             .seed = plan->seed,
                             .address = state->address,
                             .presence = state->presence,
                             .mode_timeouts_ns =
                                 plan->radio_classes[state->radio].mode_timeouts_ns};
    setup.mac.tdma_slot = state->tdma_slot;
    setup.background_below_lin = plan->background ? ssk_plan_class_of(plan, node)->floor_lin : 0;
    return setup;
}

ssk_source ssk_plan_source(const ssk_plan *plan, size_t flow)
{
    const ssk_flow *described = &plan->network.flows[flow];
    const ssk_key key = {SSK_PURPOSE_TRAFFIC, ssk_plan_address(plan, described->from),
                         ssk_plan_address(plan, described->to), plan->flows[flow].ordinal, 0};
    ssk_source source = ssk_source_open(&described->traffic, ssk_stream_open(plan->seed, key));
    ssk_source_limit(&source, plan->nodes[described->from].presence);
    return source;
}
