#include "energy.h"

#include "state.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/models/plan_queries.h>

#include <math.h>
#include <stdlib.h>

/* A program has no warm-up, and no end that is known. */
static const ssk_network whole_run = {.duration_ns = SSK_NEVER_NS};

/* Until a station uses an air link, it counts on the one with the nearest gateway, or the first. */
static ssk_sg_energy_account nearest_account(const ssk_sg_plugin *plugin, size_t node)
{
    const ssk_sg_setup *setup = &plugin->setup;
    ssk_sg_energy_account nearest = {NULL};
    double least = INFINITY;
    for (size_t i = 0; i < setup->air_link_count; i++) {
        const_sg_host_t gateway = setup->air_links[i].gateway;
        const double squared_distance =
            gateway ? ssk_squared_distance(setup->nodes[node].position,
                                           setup->nodes[ssk_sg_node(setup, gateway)].position)
                    : INFINITY;
        if (plugin->energy.air_links[i].total_j && (!nearest.total_j || squared_distance < least)) {
            nearest = plugin->energy.air_links[i];
            least = squared_distance;
        }
    }
    return nearest;
}

ssk_status ssk_sg_energy_init(ssk_sg_plugin *plugin, ssk_error *error)
{
    const ssk_sg_setup *setup = &plugin->setup;
    ssk_sg_energy *energy = &plugin->energy;
    energy->stations = calloc(setup->config.network.node_count, sizeof *energy->stations);
    energy->air_links = calloc(setup->air_link_count + 1, sizeof *energy->air_links);
    if (!energy->stations || !energy->air_links) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < setup->air_link_count; i++) {
        if (setup->air_links[i].gateway) {
            energy->stations[ssk_sg_node(setup, setup->air_links[i].gateway)].must_listen = true;
        }
    }
    if (setup->energy_on_hosts && !ssk_sg_counts_energy_of_hosts()) {
        return SSK_FAIL(error, SSK_INVALID,
                        "ssk/energy is host, but SimGrid's plugin host_energy is not active");
    }
    return SSK_OK;
}

ssk_status ssk_sg_energy_open_accounts(ssk_sg_plugin *plugin, ssk_error *error)
{
    const ssk_sg_setup *setup = &plugin->setup;
    ssk_sg_energy *energy = &plugin->energy;
    bool counts_on_links = false;
    for (size_t i = 0; i < setup->air_link_count; i++) {
        SSK_TRY(ssk_sg_take_link_account(setup->air_links[i].link, &energy->air_links[i], error));
        counts_on_links |= energy->air_links[i].total_j && !setup->energy_on_hosts;
    }
    for (size_t node = 0; node < setup->config.network.node_count; node++) {
        ssk_sg_station_energy *station = &energy->stations[node];
        station->keeps_account = !counts_on_links;
        if (counts_on_links) {
            station->account = nearest_account(plugin, node);
        } else {
            SSK_TRY(ssk_sg_find_host_account(setup->hosts[node], &station->account, error));
        }
        energy->has_accounts |= station->account.total_j != NULL;
    }
    return SSK_OK;
}

void ssk_sg_energy_free(ssk_sg_energy *energy)
{
    free(energy->stations);
    free(energy->air_links);
}

/* A radio stays on to finish its frame, though its host goes off or its station leaves. */
static int64_t on_ns_of(const ssk_sg_plugin *plugin, size_t node)
{
    const ssk_sg_station_energy *station = &plugin->energy.stations[node];
    const int64_t now_ns = plugin->clock.now_ns;
    const int64_t frame_end_ns = SSK_MIN(station->meter.frame_end_ns, now_ns);
    const int64_t silent_since_ns = SSK_MAX(station->counted_until_ns, frame_end_ns);
    const int64_t sending_ns = silent_since_ns - station->counted_until_ns;
    const int64_t silent_ns =
        station->is_host_on ? ssk_plan_present_ns(plugin->plan, node, silent_since_ns, now_ns) : 0;
    return station->on_ns + sending_ns + silent_ns;
}

static void count_time_on(ssk_sg_plugin *plugin, size_t node)
{
    ssk_sg_station_energy *station = &plugin->energy.stations[node];
    station->on_ns = on_ns_of(plugin, node);
    station->counted_until_ns = plugin->clock.now_ns;
}

void ssk_sg_energy_switch(ssk_sg_plugin *plugin, size_t node, bool on)
{
    count_time_on(plugin, node);
    plugin->energy.stations[node].is_host_on = on;
}

/* As in a scenario, a radio that anything is sent to cannot know when, and so has never slept. */
void ssk_sg_energy_enqueue(ssk_sg_plugin *plugin, size_t node, const ssk_packet *packet)
{
    ssk_sg_energy *energy = &plugin->energy;
    ssk_energy_meter_enqueue(&energy->stations[node].meter, plugin->clock.now_ns);
    if (packet->to != SSK_BROADCAST) {
        energy->stations[ssk_plan_node(plugin->plan, packet->to)].must_listen = true;
    } else if (energy->broadcaster != node + 1) {
        energy->broadcaster = energy->broadcaster == 0 ? node + 1 : SSK_EVERYONE;
    }
}

void ssk_sg_energy_dequeue(ssk_sg_plugin *plugin, size_t node)
{
    ssk_energy_meter_dequeue(&plugin->energy.stations[node].meter, &whole_run,
                             plugin->clock.now_ns);
}

void ssk_sg_energy_transmit(ssk_sg_plugin *plugin, size_t node, const ssk_frame *frame,
                            double radiated_j)
{
    ssk_sg_station_energy *station = &plugin->energy.stations[node];
    if (station->format != frame->format) {
        station->format = frame->format;
        station->rf_chains = ssk_format_rf_chains(frame->format);
    }
    count_time_on(plugin, node);
    ssk_energy_meter_send(&station->meter, &whole_run, frame, station->rf_chains, radiated_j);
}

void ssk_sg_energy_use_air_link(ssk_sg_plugin *plugin, size_t node, size_t air_link)
{
    ssk_sg_station_energy *station = &plugin->energy.stations[node];
    const ssk_sg_energy_account account = plugin->energy.air_links[air_link];
    if (!station->keeps_account && account.total_j) {
        *station->account.total_j -= station->reported_j;
        *account.total_j += station->reported_j;
        station->account = account;
        station->keeps_account = true;
    }
}

double ssk_sg_consumed_j(const ssk_sg_plugin *plugin, size_t node)
{
    const ssk_sg_energy *energy = &plugin->energy;
    const ssk_sg_station_energy *station = &energy->stations[node];
    const bool hears_broadcasts = energy->broadcaster != 0 && energy->broadcaster != node + 1;
    return ssk_energy_meter_read_at(&station->meter, &whole_run,
                                    &plugin->setup.radios[plugin->setup.nodes[node].radio],
                                    plugin->clock.now_ns, on_ns_of(plugin, node),
                                    station->must_listen || hears_broadcasts)
        .total_j;
}

void ssk_sg_energy_report(ssk_sg_plugin *plugin)
{
    ssk_sg_energy *energy = &plugin->energy;
    if (!energy->has_accounts || energy->reported_ns == plugin->clock.now_ns) {
        return;
    }
    energy->reported_ns = plugin->clock.now_ns;
    for (size_t node = 0; node < plugin->setup.config.network.node_count; node++) {
        ssk_sg_station_energy *station = &energy->stations[node];
        if (station->account.total_j) {
            const double consumed_j = ssk_sg_consumed_j(plugin, node);
            *station->account.total_j += consumed_j - station->reported_j;
            station->reported_j = consumed_j;
        }
    }
}
