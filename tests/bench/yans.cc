/* The grid on ns-3, with its Yans Wi-Fi: 802.11a ad hoc at 6 Mb/s, and otherwise its defaults. */
#include "udp_grid.h"

#include <ns3/double.h>
#include <ns3/propagation-delay-model.h>
#include <ns3/string.h>
#include <ns3/yans-wifi-channel.h>
#include <ns3/yans-wifi-helper.h>

using namespace ns3;

int main(int argc, char **argv)
{
    UdpGrid grid(argc, argv);
    const auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(grid.CreateLoss());
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());

    YansWifiPhyHelper phy;
    phy.SetChannel(channel);
    phy.Set("TxPowerStart", DoubleValue(grid.network.radios->tx_power_dbm));
    phy.Set("TxPowerEnd", DoubleValue(grid.network.radios->tx_power_dbm));
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    const StringValue rate("OfdmRate6Mbps");
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", rate, "ControlMode",
                                 rate);
    grid.Run(wifi.Install(phy, mac, grid.nodes));
    return 0;
}
