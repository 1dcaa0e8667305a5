/* Steers the stations, by the functions of steering.h and by their hosts' properties. */
#include <ssk/simgrid/steering.h>

#include "properties.h"
#include "property_watch.h"
#include "state.h"
#include "steer.h"

#include <ssk/models/plan_queries.h>
#include <ssk/scenarios/keys.h>

#include <simgrid/host.h>

#include <stdio.h>
#include <string.h>

/* What a host's changed properties ask for. They take effect together, since one key of a format
 * may be valid only with another. */
typedef struct request {
    ssk_sg_plugin *plugin;
    size_t node;
    ssk_sg_pose pose;
    bool moves;
    ssk_radio_config radio;
    const char *radio_key; /* The last one, or NULL. */
} request;

static ssk_status read_change(void *context, const ssk_sg_element *host,
                              const ssk_sg_property *property, ssk_error *error)
{
    (void)host;
    request *asked = context;
    if (strncmp(property->key, "radio.", strlen("radio.")) != 0) {
        asked->moves |= strcmp(property->key, "position") == 0;
        return ssk_sg_read_pose(property, &asked->pose, error);
    }
    ssk_network unchanged = asked->plugin->setup.config.network;
    const ssk_format before = asked->radio.format;
    asked->radio_key = property->key;
    SSK_TRY(ssk_scenario_set(&unchanged, &asked->radio, property->key, property->value, error));
    if (asked->radio.mode_count > 0 && !ssk_format_equal(&before, &asked->radio.format)) {
        return SSK_FAIL(error, SSK_INVALID, "this radio's formats are those of its modes");
    }
    return SSK_OK;
}

static ssk_status move(ssk_sg_plugin *plugin, size_t node, ssk_point destination, double speed,
                       ssk_error *error)
{
    return ssk_medium_move(plugin->clock.medium, node, plugin->clock.now_ns, destination, speed,
                           error);
}

static ssk_status steer(ssk_sg_plugin *plugin, const ssk_sg_element *element, ssk_error *error)
{
    ssk_sg_setup *setup = &plugin->setup;
    const size_t node = element->host ? ssk_sg_node(setup, element->host) : SSK_NO_NODE;
    ssk_error cause;
    if (node == SSK_NO_NODE) {
        ssk_error_set(&cause, SSK_INVALID, "%s",
                      element->host ? "this host has no radio, and gets none after "
                                      "ssk_simgrid_enable"
                                    : "only a station's properties can change after "
                                      "ssk_simgrid_enable");
        return ssk_sg_blame(element, element->properties->key, &cause, error);
    }
    request asked = {.plugin = plugin,
                     .node = node,
                     .pose = {.orientation_deg = setup->nodes[node].orientation_deg,
                              .speed = setup->speeds[node]},
                     .radio = *ssk_medium_radio(plugin->clock.medium, node)};
    SSK_TRY(ssk_sg_read_all(&asked, element, read_change, error));
    if (asked.radio_key && ssk_medium_change(plugin->clock.medium, node, plugin->clock.now_ns,
                                             &asked.radio, &cause) != SSK_OK) {
        return ssk_sg_blame(element, asked.radio_key, &cause, error);
    }
    if (asked.moves &&
        move(plugin, node, asked.pose.position, asked.pose.speed, &cause) != SSK_OK) {
        return ssk_sg_blame(element, "position", &cause, error);
    }
    /* The plan reads an orientation whenever it needs one. */
    setup->nodes[node].orientation_deg = asked.pose.orientation_deg;
    setup->speeds[node] = asked.pose.speed;
    return SSK_OK;
}

void ssk_sg_steer_by_properties(const ssk_sg_element *element)
{
    ssk_error error;
    ssk_sg_require(steer(ssk_sg_enabled_plugin(), element, &error), &error);
}

/* A call of the public interface, on its way through the kernel. */
typedef struct call {
    ssk_status (*code)(struct call *made);
    ssk_sg_plugin *plugin;
    size_t node;
    ssk_point point;
    double speed;
    ssk_sg_property property;
    ssk_status status;
    ssk_error *error;
} call;

/* Properties that were set before the call come before it. */
static void run_call(void *context)
{
    call *made = context;
    ssk_sg_look_at_station(made->node);
    made->status = made->code ? made->code(made) : SSK_OK;
}

static ssk_status call_in_kernel(const_sg_host_t host, call *made, ssk_error *error)
{
    if (!host) {
        return SSK_FAIL(error, SSK_INVALID, "host is NULL");
    }
    SSK_TRY(ssk_sg_find(host, &made->plugin, &made->node, error));
    made->error = error;
    ssk_sg_in_kernel(run_call, made);
    return made->status;
}

static ssk_status move_by_call(call *made)
{
    SSK_TRY(move(made->plugin, made->node, made->point, made->speed, made->error));
    char text[SSK_SG_NUMBERS_SIZE];
    ssk_sg_write_numbers((const double[]){made->point.x, made->point.y, made->point.z}, 3, text);
    ssk_sg_write_property(made->node, "position", text);
    return SSK_OK;
}

ssk_status ssk_simgrid_move(sg_host_t host, ssk_point destination, double speed, ssk_error *error)
{
    call made = {.code = move_by_call, .point = destination, .speed = speed};
    return call_in_kernel(host, &made, error);
}

ssk_status ssk_simgrid_locate(const_sg_host_t host, ssk_point *position, ssk_error *error)
{
    if (!position) {
        return SSK_FAIL(error, SSK_INVALID, "position is NULL");
    }
    call made = {0};
    SSK_TRY(call_in_kernel(host, &made, error));
    *position = ssk_plan_fix(made.plugin->plan, made.node, made.plugin->clock.now_ns).point;
    return SSK_OK;
}

ssk_status ssk_simgrid_get_radio(const_sg_host_t host, ssk_radio_config *radio, ssk_error *error)
{
    if (!radio) {
        return SSK_FAIL(error, SSK_INVALID, "radio is NULL");
    }
    call made = {0};
    SSK_TRY(call_in_kernel(host, &made, error));
    *radio = *ssk_medium_radio(made.plugin->clock.medium, made.node);
    return SSK_OK;
}

static ssk_status set_by_call(call *made)
{
    sg_host_t host = made->plugin->setup.hosts[made->node];
    const ssk_sg_element element = {.type_name = "host",
                                    .name = sg_host_get_name(host),
                                    .host = host,
                                    .properties = &made->property,
                                    .count = 1};
    SSK_TRY(steer(made->plugin, &element, made->error));
    ssk_sg_write_property(made->node, made->property.key, made->property.value);
    return SSK_OK;
}

ssk_status ssk_simgrid_set(sg_host_t host, const char *property, const char *value,
                           ssk_error *error)
{
    if (!property || !value) {
        return SSK_FAIL(error, SSK_INVALID, "%s is NULL", property ? "value" : "property");
    }
    const size_t prefix = strlen(SSK_SG_PREFIX);
    if (strncmp(property, SSK_SG_PREFIX, prefix) != 0) {
        return SSK_FAIL(error, SSK_INVALID, "\"%s\" does not begin with " SSK_SG_PREFIX, property);
    }
    call made = {.code = set_by_call, .property = {property + prefix, value}};
    return call_in_kernel(host, &made, error);
}

ssk_status ssk_simgrid_set_tx_power(sg_host_t host, double tx_power_dbm, ssk_error *error)
{
    char number[SSK_SG_NUMBERS_SIZE];
    char text[sizeof number + sizeof "dBm"];
    ssk_sg_write_numbers(&tx_power_dbm, 1, number);
    snprintf(text, sizeof text, "%sdBm", number);
    return ssk_simgrid_set(host, SSK_SG_PREFIX "radio.tx_power", text, error);
}

ssk_status ssk_simgrid_set_pilots(sg_host_t host, size_t pilots, ssk_error *error)
{
    char text[SSK_SG_NUMBERS_SIZE];
    snprintf(text, sizeof text, "%zu", pilots);
    return ssk_simgrid_set(host, SSK_SG_PREFIX "radio.pilots",
                           pilots == SSK_PERFECT ? "perfect" : text, error);
}
