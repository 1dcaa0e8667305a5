/* The grid on ns-3, with SSK radios. */
#include "udp_grid.h"

#include <ssk/ns3/helper.h>

using namespace ns3;

int main(int argc, char **argv)
{
    UdpGrid grid(argc, argv);
    SskHelper ssk;
    ssk.SetChannel(SskHelper::CreateChannel(grid.CreateLoss()));
    const NetDeviceContainer devices = ssk.Install(grid.nodes);

    SskSettings settings;
    settings.radio = *grid.network.radios;
    settings.floorSnrDb = grid.network.floor_snr_db;
    settings.mac.retries = grid.network.mac.retries;
    for (auto device = devices.Begin(); device != devices.End(); ++device) {
        DynamicCast<SskNetDevice>(*device)->SetSettings(settings);
    }
    grid.Run(devices);
    return 0;
}
