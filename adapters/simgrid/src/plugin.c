/* Enables the plugin: joins the C library's medium to SimGrid's clock and hosts, keeps the radios'
 * counters, and passes what the radios report on to messages (transfer.c) or datagrams. */
#include <ssk/simgrid/plugin.h>

#include "platform.h"
#include "properties.h"
#include "route.h"
#include "state.h"
#include "steps.h"

#include <ssk/core/units.h>
#include <ssk/models/plan_queries.h>

#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/link.h>

#include <stdlib.h>
#include <string.h>

ssk_simgrid_config ssk_simgrid_defaults(void)
{
    return (ssk_simgrid_config){.seed = {1, 0},
                                .radio = ssk_radio_defaults(),
                                .network = ssk_network_defaults(),
                                .resends = 15,
                                .began_as_defaults = true};
}

static bool is_zeroed(const void *object, size_t size)
{
    const unsigned char *bytes = object;
    return bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0;
}

/* A configuration that began as zeros gets the defaults. A zeroed radio or network in which some
 * member is set is not valid, and is refused later. */
static ssk_simgrid_config with_defaults(ssk_simgrid_config config)
{
    const ssk_simgrid_config defaults = ssk_simgrid_defaults();
    const int64_t duration_ns = config.network.duration_ns;
    config.network.duration_ns = 0;
    if (is_zeroed(&config.network, sizeof config.network)) {
        config.network = defaults.network;
    }
    if (!config.began_as_defaults) {
        config.seed.seed = config.seed.seed ? config.seed.seed : defaults.seed.seed;
        config.resends = config.resends ? config.resends : defaults.resends;
    }
    config.network.duration_ns = duration_ns;
    if (is_zeroed(&config.radio, sizeof config.radio)) {
        config.radio = defaults.radio;
    }
    return config;
}

/* Counts a frame. With the power P of a data symbol, the frame's energy E in data symbols, and the
 * symbol rate R,
 *
 *     airtime = symbols / R,    radiated energy = P E / R. */
static void count_frame(ssk_sg_plugin *plugin, size_t node, const ssk_frame *frame)
{
    const double rate_hz = plugin->setup.radios->symbol_rate_hz;
    const ssk_layout layout = ssk_format_layout(frame->format, frame->bytes);
    const double data_w = ssk_db_to_lin(frame->tx_power_dbm - 30) / (1 + frame->excess);
    const double radiated_j = data_w * layout.energy / rate_hz;
    ssk_simgrid_counters *counters = &plugin->counters[node];
    counters->frames += !frame->ack;
    counters->acks += frame->ack;
    counters->airtime_s += (double)layout.symbols / rate_hz;
    counters->pilot_s += (double)layout.pilots / rate_hz;
    counters->energy_j += radiated_j;
    ssk_sg_energy_transmit(plugin, node, frame, radiated_j);
}

static void transmit(void *context, size_t node, const ssk_frame *frame)
{
    ssk_sg_plugin *plugin = context;
    count_frame(plugin, node, frame);
    const bool is_message = !frame->ack && !(frame->tag & SSK_SG_DATAGRAM_TAG);
    const ssk_sg_leg *leg = is_message ? ssk_sg_transfer_leg(plugin, frame->tag) : NULL;
    if (leg) {
        ssk_sg_air_load_begin(plugin, node, leg, frame);
        ssk_sg_energy_use_air_link(plugin, node, leg->first_air_link);
        ssk_sg_energy_use_air_link(plugin, ssk_plan_node(plugin->plan, frame->to),
                                   leg->last_air_link);
    }
}

static void judge(void *context, size_t node, const ssk_frame *frame, ssk_verdict verdict,
                  double sinr_lin)
{
    (void)node;
    (void)sinr_lin;
    ssk_sg_plugin *plugin = context;
    if (!(frame->tag & SSK_SG_DATAGRAM_TAG)) {
        ssk_sg_transfer_judge(plugin, frame, verdict);
    }
    if (verdict == SSK_VERDICT_RECEIVED && !frame->ack) {
        plugin->counters[ssk_plan_node(plugin->plan, frame->from)].frames_received++;
    }
}

static void deliver(void *context, size_t node, const ssk_frame *frame, double sinr_lin)
{
    if (frame->tag & SSK_SG_DATAGRAM_TAG) {
        ssk_sg_datagram_deliver(context, node, frame, sinr_lin);
    } else {
        ssk_sg_transfer_deliver(context, frame->tag);
    }
}

static void depart(void *context, size_t node, const ssk_packet *packet, ssk_departure departure)
{
    ssk_sg_energy_dequeue(context, node);
    if (packet->tag & SSK_SG_DATAGRAM_TAG) {
        ssk_sg_datagram_depart(context, node, packet->tag, departure);
    } else {
        ssk_sg_transfer_depart(context, packet->tag, departure);
    }
}

/* A radio is on while its host is. */
static void follow_host(const_sg_host_t host)
{
    ssk_sg_plugin *plugin = ssk_sg_enabled_plugin();
    const size_t node = ssk_sg_node(&plugin->setup, host);
    if (node == SSK_NO_NODE) {
        return;
    }
    /* A host's state profile switches it in the middle of a step of the clock. */
    ssk_sg_run_radios(plugin, ssk_seconds_to_ns(simgrid_get_clock()));
    const bool on = sg_host_is_on(host);
    ssk_error error;
    ssk_sg_require(ssk_medium_switch(plugin->clock.medium, node, plugin->clock.now_ns, on, &error),
                   &error);
    ssk_sg_energy_switch(plugin, node, on);
    plugin->has_woken_actors = true;
    if (!on) {
        ssk_sg_transfers_lose_at(plugin, host);
        ssk_sg_port_clear_received(&plugin->ports[node]);
    }
}

static bool crosses_air_link(const ssk_sg_path *path)
{
    return ssk_sg_route_has_air_link(&ssk_sg_enabled_plugin()->setup, path);
}

static void begin_transfer(ssk_sg_parked *parked, const ssk_sg_path *path, double bytes)
{
    ssk_sg_transfer_begin(ssk_sg_enabled_plugin(), parked, path, bytes);
}

/* No host or link may be listed twice, so a count above the platform's is a mistake. */
static ssk_status check_lists(const ssk_simgrid_config *config, ssk_error *error)
{
    if (config->station_count > 0 && !config->stations) {
        return SSK_FAIL(error, SSK_INVALID, "station_count is %zu, but stations is NULL",
                        config->station_count);
    }
    if (config->air_count > 0 && !config->air) {
        return SSK_FAIL(error, SSK_INVALID, "air_count is %zu, but air is NULL", config->air_count);
    }
    if (config->station_count > sg_host_count()) {
        return SSK_FAIL(error, SSK_INVALID, "station_count is %zu, but the platform has %zu hosts",
                        config->station_count, sg_host_count());
    }
    if (config->air_count > sg_link_count()) {
        return SSK_FAIL(error, SSK_INVALID, "air_count is %zu, but the platform has %zu links",
                        config->air_count, sg_link_count());
    }
    return SSK_OK;
}

/* Gathers the stations and air links of the configuration and of the platform's properties. */
static ssk_status read_setup(ssk_sg_setup *setup, const ssk_simgrid_config *config,
                             ssk_error *error)
{
    const bool lacks_network = config->network.route_update_ns == 0;
    if (!config->began_as_defaults && (lacks_network || config->radio.symbol_rate_hz == 0)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the configuration's %s is set only in part; start from "
                        "ssk_simgrid_defaults()",
                        lacks_network ? "network" : "radio");
    }
    SSK_TRY(check_lists(config, error));
    *setup = ssk_sg_setup_open(config);
    SSK_TRY(ssk_sg_read_zones(setup, error));
    for (size_t i = 0; i < config->station_count; i++) {
        SSK_TRY(ssk_sg_setup_add_station(setup, &config->stations[i], error));
    }
    for (size_t i = 0; i < config->air_count; i++) {
        SSK_TRY(ssk_sg_setup_add_air_link(setup, &config->air[i], error));
    }
    SSK_TRY(ssk_sg_read_hosts_and_links(setup, error));
    return ssk_sg_setup_close(setup, error);
}

static ssk_status init_plugin(ssk_sg_plugin *plugin, const ssk_simgrid_config *config,
                              ssk_error *error)
{
    SSK_TRY(read_setup(&plugin->setup, config, error));
    config = &plugin->setup.config;
    SSK_TRY(ssk_plan_create(&config->network, config->seed, NULL, &plugin->plan, error));
    plugin->has_courses = ssk_plan_moves(plugin->plan);
    plugin->counters = calloc(config->network.node_count, sizeof *plugin->counters);
    plugin->ports = calloc(config->network.node_count, sizeof *plugin->ports);
    plugin->frame_loads = calloc(config->network.node_count, sizeof *plugin->frame_loads);
    plugin->air_loads = calloc(plugin->setup.air_link_count + 1, sizeof *plugin->air_loads);
    if (!plugin->counters || !plugin->ports || !plugin->frame_loads || !plugin->air_loads) {
        return SSK_FAIL_MEMORY(error);
    }
    const ssk_medium_host radios = {.transmit = transmit,
                                    .judge = judge,
                                    .deliver = deliver,
                                    .depart = depart,
                                    .omits_sinr_without_lock = true};
    SSK_TRY(ssk_sg_clock_init(&plugin->clock, plugin->plan, radios, SSK_NEVER_NS - 1, error));
    if (plugin->setup.air_link_count > 0) {
        SSK_TRY(ssk_sg_intercept((ssk_sg_interceptor){crosses_air_link, begin_transfer}, error));
    }
    return ssk_sg_energy_init(plugin, error);
}

static void free_plugin(ssk_sg_plugin *plugin)
{
    ssk_sg_clock_free(&plugin->clock);
    ssk_plan_destroy(plugin->plan);
    ssk_sg_setup_free(&plugin->setup);
    free(plugin->counters);
    free(plugin->ports);
    free(plugin->frame_loads);
    free(plugin->air_loads);
    ssk_sg_energy_free(&plugin->energy);
    free(plugin);
}

ssk_status ssk_simgrid_enable(const ssk_simgrid_config *config, ssk_error *error)
{
    if (ssk_sg_enabled_plugin()) {
        return SSK_FAIL(error, SSK_INVALID, "the plugin is already enabled");
    }
    if (!ssk_sg_has_platform() || simgrid_get_clock() > 0) {
        return SSK_FAIL(error, SSK_INVALID,
                        "enable the plugin after loading the platform, and before running it");
    }
    ssk_sg_plugin *plugin = calloc(1, sizeof *plugin);
    if (!plugin) {
        return SSK_FAIL_MEMORY(error);
    }
    const ssk_simgrid_config complete = config ? with_defaults(*config) : ssk_simgrid_defaults();
    const ssk_status status = init_plugin(plugin, &complete, error);
    if (status != SSK_OK) {
        free_plugin(plugin);
        return status;
    }
    ssk_sg_set_enabled_plugin(plugin);
    ssk_sg_join_steps(plugin);
    ssk_sg_watch_hosts(follow_host);
    for (size_t node = 0; node < plugin->setup.config.network.node_count; node++) {
        follow_host(plugin->setup.hosts[node]);
    }
    return SSK_OK;
}

ssk_status ssk_simgrid_count(const_sg_host_t host, ssk_simgrid_counters *counters, ssk_error *error)
{
    if (!host || !counters) {
        return SSK_FAIL(error, SSK_INVALID, "%s is NULL", host ? "counters" : "host");
    }
    ssk_sg_plugin *plugin = NULL;
    size_t node = 0;
    SSK_TRY(ssk_sg_find(host, &plugin, &node, error));
    *counters = plugin->counters[node];
    counters->consumed_energy_j = ssk_sg_consumed_j(plugin, node);
    return SSK_OK;
}
