/* The defaults of a network, and those that follow from its other settings. */
#include <ssk/models/network.h>

#include <ssk/models/doppler.h>
#include <ssk/models/geometry.h>
#include <ssk/models/path_gain.h>
#include <ssk/models/plan_queries.h>

const char *const ssk_routing_names[] = {"direct", "shortest-path", NULL};

ssk_network ssk_network_defaults(void)
{
    ssk_network network = {.path_loss = ssk_path_loss_defaults(),
                           .fading = ssk_fading_defaults(),
                           .doppler_hz = SSK_DOPPLER_AUTO,
                           .ambient_speed = SSK_DEFAULT_AMBIENT_SPEED,
                           .floor_snr_db = -20,
                           .mac = ssk_mac_defaults(),
                           .route_update_ns = 1000000000};
    network.fading.angles = SSK_ANGLES_AUTO;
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
