#include "state.h"

#include "platform.h"
#include "property_watch.h"

#include <ssk/core/units.h>

#include <stdlib.h>

/* The radios' clock counts nanoseconds up to SSK_NEVER_NS, 2.3e9 s. This leaves them the time to
 * empty their queues. */
#define LATEST_SEND_S 2e9

/* SimGrid's engine is global, and its callbacks take no context. */
static ssk_sg_plugin *enabled_plugin;

ssk_sg_plugin *ssk_sg_enabled_plugin(void)
{
    return enabled_plugin;
}

void ssk_sg_set_enabled_plugin(ssk_sg_plugin *plugin)
{
    enabled_plugin = plugin;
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
    *plugin = enabled_plugin;
    if (!enabled_plugin) {
        return SSK_FAIL(error, SSK_INVALID, "call ssk_simgrid_enable first");
    }
    return ssk_sg_require_node(&enabled_plugin->setup, host, node, error);
}

ssk_status ssk_sg_check_time(const ssk_sg_plugin *plugin, ssk_error *error)
{
    const int64_t now_ns = plugin->clock.now_ns;
    if (now_ns > plugin->setup.config.network.duration_ns && plugin->has_courses) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the simulation has outlasted network.duration_ns, where the stations' "
                        "movements end");
    }
    if (ssk_ns_to_seconds(now_ns) > LATEST_SEND_S) {
        return SSK_FAIL(error, SSK_INVALID, "a radio cannot send after %g s of simulated time",
                        LATEST_SEND_S);
    }
    return SSK_OK;
}

void ssk_sg_send(ssk_sg_plugin *plugin, size_t node, const ssk_packet *packet)
{
    ssk_error error;
    ssk_sg_require(ssk_sg_check_time(plugin, &error), &error);
    ssk_sg_look_at_station(node);
    if (packet->to != SSK_BROADCAST) {
        ssk_sg_look_at_station(ssk_plan_node(plugin->plan, packet->to));
    } else {
        ssk_sg_look_around(SSK_SG_STATIONS_PER_LOOK);
    }
    ssk_sg_energy_enqueue(plugin, node, packet);
    ssk_sg_require(
        ssk_medium_send(plugin->clock.medium, node, plugin->clock.now_ns, packet, &error), &error);
}
