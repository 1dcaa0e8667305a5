/* Joins the medium to SimGrid's clock and hosts, and sorts the radios' reports. */
#include <ssk/simgrid/plugin.h>

#include "platform.h"
#include "properties.h"
#include "route.h"
#include "state.h"

#include <ssk/core/units.h>

#include <simgrid/engine.h>
#include <simgrid/host.h>

#include <stdlib.h>

static ssk_sg_plugin *enabled;

ssk_simgrid_config ssk_simgrid_defaults(void)
{
    return (ssk_simgrid_config){.seed = {1, 0},
                                .radio = ssk_radio_defaults(),
                                .network = ssk_network_defaults(),
                                .resends = 15};
}

void ssk_sg_require(ssk_status status, const ssk_error *error)
{
    if (status != SSK_OK) {
        ssk_sg_die(error->message);
    }
}

void *ssk_sg_allocate(size_t bytes)
{
    void *memory = calloc(1, bytes);
    if (!memory) {
        ssk_sg_die("out of memory");
    }
    return memory;
}

ssk_status ssk_sg_find(const_sg_host_t host, ssk_sg_plugin **plugin, size_t *node, ssk_error *error)
{
    *plugin = enabled;
    return enabled ? ssk_sg_require_node(&enabled->setup, host, node, error)
                   : SSK_FAIL(error, SSK_INVALID, "call ssk_simgrid_enable first");
}

void ssk_sg_send(ssk_sg_plugin *plugin, size_t node, const ssk_packet *packet)
{
    const int64_t now_ns = plugin->clock.now_ns;
    if (now_ns > plugin->setup.config.network.duration_ns && ssk_plan_moves(plugin->plan)) {
        ssk_sg_die("the simulation has outlasted network.duration_ns, where the stations' "
                   "movements end");
    }
    ssk_error error;
    ssk_sg_require(ssk_medium_send(plugin->clock.medium, node, now_ns, packet, &error), &error);
}

static void transmit(void *context, size_t node, const ssk_frame *frame)
{
    const ssk_sg_plugin *plugin = context;
    const ssk_radio_config *radio = &plugin->setup.radios[plugin->setup.nodes[node].radio];
    const ssk_layout layout = ssk_format_layout(frame->format, frame->bytes);
    ssk_simgrid_counters *counters = &plugin->counters[node];
    counters->frames += !frame->ack;
    counters->acks += frame->ack;
    counters->airtime_s += (double)layout.symbols / radio->symbol_rate_hz;
    counters->pilot_s += (double)layout.pilots / radio->symbol_rate_hz;
    counters->energy_j +=
        ssk_db_to_lin(radio->tx_power_dbm - 30) * layout.energy / radio->symbol_rate_hz;
}

static void judge(void *context, size_t node, const ssk_frame *frame, ssk_verdict verdict,
                  double sinr_lin)
{
    (void)node;
    (void)sinr_lin;
    const ssk_sg_plugin *plugin = context;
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
    if (packet->tag & SSK_SG_DATAGRAM_TAG) {
        ssk_sg_datagram_depart(context, node, packet->tag, departure);
    } else {
        ssk_sg_transfer_depart(context, packet->tag, departure);
    }
}

static void run_radios(ssk_sg_plugin *plugin, int64_t until_ns)
{
    size_t alarm = 0;
    ssk_error error;
    ssk_sg_require(ssk_sg_clock_run(&plugin->clock, until_ns, &alarm, &error), &error);
}

static int64_t next_ns(void *context)
{
    ssk_sg_plugin *plugin = context;
    return ssk_sg_transfers_ready(plugin) ? 0 : ssk_sg_clock_next_ns(&plugin->clock);
}

static void advance(void *context, int64_t now_ns)
{
    run_radios(context, now_ns);
    ssk_sg_transfers_advance(context);
}

static void follow_host(const_sg_host_t host)
{
    const size_t node = ssk_sg_node(&enabled->setup, host);
    if (node == SSK_NO_NODE) {
        return;
    }
    /* A host's state profile switches it in the middle of a step of the clock. */
    run_radios(enabled, ssk_seconds_to_ns(simgrid_get_clock()));
    const bool on = sg_host_is_on(host);
    ssk_error error;
    ssk_sg_require(
        ssk_medium_switch(enabled->clock.medium, node, enabled->clock.now_ns, on, &error), &error);
    if (!on) {
        ssk_sg_port_forget_received(&enabled->ports[node]);
    }
}

static bool wants(const ssk_sg_path *path)
{
    return ssk_sg_route_has_air(&enabled->setup, path);
}

static void take(ssk_sg_parked *parked, const ssk_sg_path *path, double bytes)
{
    ssk_sg_transfer_begin(enabled, parked, path, bytes);
}

static ssk_status describe(ssk_sg_setup *setup, const ssk_simgrid_config *config, ssk_error *error)
{
    *setup = ssk_sg_setup_open(config);
    SSK_TRY(ssk_sg_read_zones(setup, error));
    for (size_t i = 0; i < config->station_count; i++) {
        SSK_TRY(ssk_sg_setup_add_station(setup, &config->stations[i], error));
    }
    for (size_t i = 0; i < config->air_count; i++) {
        SSK_TRY(ssk_sg_setup_add_air(setup, &config->air[i], error));
    }
    SSK_TRY(ssk_sg_read_hosts_and_links(setup, error));
    return ssk_sg_setup_close(setup, error);
}

static ssk_status prepare(ssk_sg_plugin *plugin, const ssk_simgrid_config *config, ssk_error *error)
{
    SSK_TRY(describe(&plugin->setup, config, error));
    config = &plugin->setup.config;
    SSK_TRY(ssk_plan_create(&config->network, config->seed, &plugin->plan, error));
    plugin->counters = calloc(config->network.node_count, sizeof *plugin->counters);
    plugin->ports = calloc(config->network.node_count, sizeof *plugin->ports);
    if (!plugin->counters || !plugin->ports) {
        return SSK_FAIL_MEMORY(error);
    }
    const ssk_medium_host radios = {
        .transmit = transmit, .judge = judge, .deliver = deliver, .depart = depart};
    SSK_TRY(ssk_sg_clock_init(&plugin->clock, plugin->plan, radios, SSK_NEVER_NS - 1, error));
    return plugin->setup.air_count ? ssk_sg_intercept((ssk_sg_interceptor){wants, take}, error)
                                   : SSK_OK;
}

static void discard(ssk_sg_plugin *plugin)
{
    ssk_sg_clock_free(&plugin->clock);
    ssk_plan_destroy(plugin->plan);
    ssk_sg_setup_free(&plugin->setup);
    free(plugin->counters);
    free(plugin->ports);
    free(plugin);
}

ssk_status ssk_simgrid_enable(const ssk_simgrid_config *config, ssk_error *error)
{
    if (enabled) {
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
    const ssk_simgrid_config defaults = ssk_simgrid_defaults();
    const ssk_status status = prepare(plugin, config ? config : &defaults, error);
    if (status != SSK_OK) {
        discard(plugin);
        return status;
    }
    enabled = plugin;
    ssk_sg_drive((ssk_sg_driver){plugin, next_ns, advance});
    ssk_sg_watch_hosts(follow_host);
    for (size_t node = 0; node < plugin->setup.config.network.node_count; node++) {
        follow_host(plugin->setup.hosts[node]);
    }
    return SSK_OK;
}

ssk_status ssk_simgrid_count(const_sg_host_t host, ssk_simgrid_counters *counters, ssk_error *error)
{
    ssk_sg_plugin *plugin = NULL;
    size_t node = 0;
    SSK_TRY(ssk_sg_find(host, &plugin, &node, error));
    *counters = plugin->counters[node];
    return SSK_OK;
}
