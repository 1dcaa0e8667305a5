#include "plan/state.h"

#include "purpose.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <stdlib.h>

static void note_speeds(ssk_plan *plan, const ssk_course *course)
{
    for (size_t i = 1; i < course->count; i++) {
        const ssk_waypoint *leg = &course->waypoints[i - 1];
        plan->moves |= ssk_squared_distance(leg[0].point, leg[1].point) > 0;
        if (leg[1].time_s > leg[0].time_s) {
            plan->top_speed =
                fmax(plan->top_speed, (course->travelled_m[i] - course->travelled_m[i - 1]) /
                                          (leg[1].time_s - leg[0].time_s));
        }
    }
}

static ssk_status make_sites(ssk_plan *plan, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    size_t waypoints = 0;
    for (size_t i = 0; i < network->node_count; i++) {
        SSK_TRY(ssk_plan_poll(plan, error));
        const ssk_node *node = &network->nodes[i];
        ssk_site *site = &plan->sites[i];
        *site = (ssk_site){
            .position = node->position, .address = ssk_hash_text(node->name), .radio = node->radio};
        if (ssk_map_get(&plan->addresses, site->address)) {
            return SSK_FAIL(error, SSK_INVALID, "two nodes are named \"%s\"", node->name);
        }
        SSK_TRY(ssk_map_set(&plan->addresses, site->address, i + 1, error));
        if (node->mobility) {
            const ssk_key key = {.purpose = SSK_PURPOSE_MOBILITY, .owner = site->address};
            SSK_TRY(ssk_course_init(&site->course, node->mobility, node->position,
                                    ssk_ns_to_seconds(network->duration_ns),
                                    ssk_stream_open(plan->seed, key), SSK_MAX_WAYPOINTS - waypoints,
                                    error));
            waypoints += site->course.count;
            note_speeds(plan, &site->course);
        }
    }
    return SSK_OK;
}

static void make_kinds(ssk_plan *plan)
{
    for (size_t i = 0; i < plan->network.radio_count; i++) {
        const ssk_radio_config *radio = &plan->network.radios[i];
        const double floor_db =
            fmin(plan->network.floor_snr_db, fmin(radio->lock_snr_db, radio->sense_snr_db));
        /* Lowered a little, so that rounding leaves the last word to the radio. */
        plan->kinds[i] = (ssk_kind){.power_mw = ssk_db_to_lin(radio->tx_power_dbm),
                                    .noise_mw = ssk_db_to_lin(ssk_radio_noise_dbm(radio)),
                                    .lock_lin = ssk_db_to_lin(radio->lock_snr_db - 1e-6),
                                    .floor_lin = ssk_db_to_lin(floor_db - 1e-6)};
    }
}

static ssk_status make_links(ssk_plan *plan, ssk_error *error)
{
    const ssk_radio_config *radios = plan->network.radios;
    for (size_t i = 0; i < plan->network.radio_count; i++) {
        ssk_kind *kind = &plan->kinds[i];
        for (size_t j = 0; j < i && !kind->link; j++) {
            const bool alike = radios[i].nr == radios[j].nr &&
                               radios[i].fidelity == radios[j].fidelity &&
                               radios[i].samples_per_symbol == radios[j].samples_per_symbol;
            kind->link = alike ? plan->kinds[j].link : NULL;
        }
        if (kind->active && !kind->link) {
            const ssk_link_config config = ssk_radio_link(&radios[i], &plan->network.fading);
            SSK_TRY(ssk_link_create(&config, &kind->link, error));
            kind->owns_link = true;
        }
    }
    return SSK_OK;
}

static ssk_status index_losses(ssk_plan *plan, ssk_error *error)
{
    const ssk_path_loss *loss = &plan->network.path_loss;
    for (size_t i = 0; loss->model == SSK_PATH_LOSS_TABLE && i < loss->table_count; i++) {
        SSK_TRY(ssk_plan_poll(plan, error));
        const ssk_pair_loss *pair = &loss->table[i];
        if (SSK_MAX(pair->from, pair->to) >= plan->network.node_count || !(pair->loss_db >= 0)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "row %zu of the loss table needs two nodes and a loss of at least 0 dB",
                            i + 1);
        }
        SSK_TRY(ssk_map_set(&plan->losses, ssk_pair_key(pair->from, pair->to), i + 1, error));
    }
    return SSK_OK;
}

/* A flow is known by its ends, and by how many flows between them come before it. */
static ssk_status key_flows(ssk_plan *plan, ssk_error *error)
{
    ssk_map seen = {0};
    ssk_status status = SSK_OK;
    for (size_t i = 0; i < plan->network.flow_count && status == SSK_OK; i++) {
        const ssk_flow *flow = &plan->network.flows[i];
        const uint64_t pair = ssk_pair_key(flow->from, flow->to);
        plan->flow_keys[i] = ssk_map_get(&seen, pair);
        status = ssk_map_set(&seen, pair, plan->flow_keys[i] + 1, error);
    }
    ssk_map_free(&seen);
    return status;
}

static ssk_status set_up(ssk_plan *plan, ssk_error *error)
{
    SSK_TRY(ssk_plan_check_network(plan, error));
    plan->sites = calloc(plan->network.node_count, sizeof *plan->sites);
    plan->kinds = calloc(plan->network.radio_count, sizeof *plan->kinds);
    plan->flow_keys = calloc(plan->network.flow_count + 1, sizeof *plan->flow_keys);
    if (!plan->sites || !plan->kinds || !plan->flow_keys) {
        return SSK_FAIL_MEMORY(error);
    }
    ssk_mac_config *mac = &plan->network.mac;
    mac->max_payload_bytes = plan->network.open ? mac->max_payload_bytes : 1;
    for (size_t i = 0; i < plan->network.flow_count; i++) {
        SSK_TRY(ssk_plan_poll(plan, error));
        const size_t bytes = ssk_traffic_largest_bytes(&plan->network.flows[i].traffic);
        mac->max_payload_bytes = SSK_MAX(mac->max_payload_bytes, bytes);
    }
    SSK_TRY(ssk_mac_check(mac, error));
    make_kinds(plan);
    SSK_TRY(make_sites(plan, error));
    SSK_TRY(ssk_plan_find_presence(plan, error));
    SSK_TRY(index_losses(plan, error));
    SSK_TRY(key_flows(plan, error));
    ssk_plan_find_ranges(plan);
    SSK_TRY(ssk_plan_find_routes(plan, error));
    ssk_plan_find_ranges(plan);
    SSK_TRY(ssk_plan_find_timing(plan, error));
    SSK_TRY(make_links(plan, error));
    return ssk_plan_check_links(plan, error);
}

ssk_status ssk_plan_create(const ssk_network *network, ssk_seed seed, ssk_plan **plan,
                           ssk_error *error)
{
    return ssk_plan_create_watched(network, seed, NULL, NULL, plan, error);
}

ssk_status ssk_plan_create_watched(const ssk_network *network, ssk_seed seed,
                                   const ssk_progress *setup, const ssk_progress *run,
                                   ssk_plan **plan, ssk_error *error)
{
    *plan = NULL;
    ssk_plan *made = calloc(1, sizeof *made);
    if (!made) {
        return SSK_FAIL_MEMORY(error);
    }
    made->network = *network;
    made->seed = seed;
    const ssk_watcher of_run = {.progress = run ? *run : (ssk_progress){NULL, NULL}};
    made->watcher = of_run;
    if (setup && setup->report) {
        made->watcher = (ssk_watcher){.progress = *setup, .follows_search = true};
    }
    ssk_status status = set_up(made, error);
    if (status == SSK_OK) {
        status = ssk_progress_report(setup, 1, error);
    }
    if (status != SSK_OK) {
        ssk_plan_destroy(made);
        return status;
    }
    made->watcher = of_run;
    *plan = made;
    return SSK_OK;
}

void ssk_plan_destroy(ssk_plan *plan)
{
    if (!plan) {
        return;
    }
    for (size_t i = 0; plan->sites && i < plan->network.node_count; i++) {
        ssk_course_free(&plan->sites[i].course);
    }
    for (size_t i = 0; plan->kinds && i < plan->network.radio_count; i++) {
        ssk_link_destroy(plan->kinds[i].owns_link ? plan->kinds[i].link : NULL);
    }
    ssk_router_free(&plan->router, plan->network.radio_count);
    ssk_index_free(&plan->index);
    ssk_map_free(&plan->addresses);
    ssk_map_free(&plan->losses);
    free(plan->joins.times_ns);
    free(plan->leaves.times_ns);
    free(plan->sites);
    free(plan->kinds);
    free(plan->flow_keys);
    free(plan);
}

const ssk_network *ssk_plan_network(const ssk_plan *plan)
{
    return &plan->network;
}

bool ssk_plan_is_active(const ssk_plan *plan, size_t node)
{
    return plan->sites[node].active;
}

bool ssk_plan_moves(const ssk_plan *plan)
{
    return plan->moves;
}

uint64_t ssk_plan_address(const ssk_plan *plan, size_t node)
{
    return node == SSK_EVERYONE ? SSK_BROADCAST : plan->sites[node].address;
}

size_t ssk_plan_node(const ssk_plan *plan, uint64_t address)
{
    return address == SSK_BROADCAST ? SSK_EVERYONE
                                    : (size_t)ssk_map_get(&plan->addresses, address) - 1;
}

ssk_radio_setup ssk_plan_radio(const ssk_plan *plan, size_t node)
{
    const ssk_site *site = &plan->sites[node];
    ssk_radio_setup setup = {.radio = plan->network.radios[site->radio],
                             .mac = plan->network.mac,
                             .link = plan->kinds[site->radio].link,
                             .seed = plan->seed,
                             .address = site->address,
                             .present_from_ns = site->present_from_ns,
                             .present_until_ns = site->present_until_ns};
    setup.mac.tdma_slot = site->tdma_slot;
    return setup;
}

ssk_fix ssk_plan_fix(const ssk_plan *plan, size_t node, int64_t time_ns)
{
    const ssk_site *site = &plan->sites[node];
    return site->course.count ? ssk_course_at(&site->course, ssk_ns_to_seconds(time_ns))
                              : (ssk_fix){.point = site->position};
}

ssk_source ssk_plan_source(const ssk_plan *plan, size_t flow)
{
    const ssk_flow *own = &plan->network.flows[flow];
    const ssk_key key = {SSK_PURPOSE_TRAFFIC, ssk_plan_address(plan, own->from),
                         ssk_plan_address(plan, own->to), plan->flow_keys[flow], 0};
    ssk_source source = ssk_source_open(&own->traffic, ssk_stream_open(plan->seed, key));
    const ssk_site *sender = &plan->sites[own->from];
    ssk_source_limit(&source, sender->present_from_ns, sender->present_until_ns);
    return source;
}
