/* The defaults of a network, and those that follow from its other settings. */
#include <ssk/models/network.h>

#include <ssk/models/doppler.h>
#include <ssk/models/geometry.h>
#include <ssk/models/path_gain.h>
#include <ssk/models/plan_queries.h>
#include <ssk/models/setting_tables.h>

#include <math.h>

const char *const ssk_routing_names[] = {"direct", "shortest-path", NULL};

#define ROW(type, ...) SSK_TABLE_ROW(ssk_network, __VA_ARGS__)
#define LOSS_ROW(type, ...) SSK_TABLE_ROW(ssk_path_loss, __VA_ARGS__)
#define FADING_ROW(type, member, ...) ROW(type, fading.member, __VA_ARGS__)

/* clang-format off */
static const ssk_setting loss_settings[] = {
    SSK_MEAN_LOSS_SETTINGS(LOSS_ROW) SSK_SHADOWING_SETTINGS(LOSS_ROW) {0}};

static const ssk_setting fading_settings[] = {
    SSK_FADING_SETTINGS(FADING_ROW) SSK_DOPPLER_SETTINGS(ROW) {0}};

static const ssk_setting channel_settings[] = {
    {SECTION("path_loss", loss_settings, ""), .offset = offsetof(ssk_network, path_loss)},
    {SECTION("fading", fading_settings, "")},
    SSK_CHANNEL_SETTINGS(ROW)
    {0},
};

const ssk_setting ssk_network_settings[] = {
    SSK_RUN_TIME_SETTINGS(ROW)
    {SECTION("channel", channel_settings, "")},
    SSK_ROUTING_SETTINGS(ROW)
    {0},
};
/* clang-format on */

ssk_path_loss ssk_path_loss_defaults(void)
{
    ssk_path_loss loss = {.snr_db = 20};
    ssk_settings_reset(loss_settings, &loss);
    return loss;
}

ssk_network ssk_network_defaults(void)
{
    ssk_network network = {.path_loss = ssk_path_loss_defaults(),
                           .fading = ssk_fading_defaults(),
                           .mac = ssk_mac_defaults()};
    ssk_settings_reset(ssk_network_settings, &network);
    network.warmup_ns = 0;
    return network;
}

bool ssk_network_redraws_layout(const ssk_network *network)
{
    bool any = false;
    for (size_t i = 0; i < network->node_count && !any; i++) {
        any = network->nodes[i].drawn_from != NULL;
    }
    return any;
}

/* Nodes that were given no position all stand in one place. */
static bool has_positions(const ssk_network *network)
{
    for (size_t i = 0; network->nodes && i < network->node_count; i++) {
        const ssk_node *node = &network->nodes[i];
        if (ssk_squared_distance(node->position, network->nodes->position) > 0 ||
            node->drawn_from || (node->mobility && node->mobility->model != SSK_MOBILITY_STATIC)) {
            return true;
        }
    }
    return false;
}

void ssk_network_complete(ssk_network *network)
{
    network->doppler_hz = ssk_doppler_setting(network->doppler_hz, &network->fading);
    network->fading.angles = ssk_angles_setting(&network->fading, has_positions(network));
    if (network->radios && network->radio_count > 0) {
        network->path_loss.reference_loss_db =
            ssk_reference_loss_db(&network->path_loss, network->radios->frequency_hz);
    }
}
