/* The device's attributes and trace sources. */
#include <ssk/ns3/net_device.h>

namespace ns3
{

TypeId SskNetDevice::GetTypeId()
{
    using Self = SskNetDevice;
    static const TypeId type = AddRadioAttributes(AddLinkAttributes(
        TypeId("ns3::SskNetDevice")
            .SetParent<NetDevice>()
            .SetGroupName("Ssk")
            .AddConstructor<SskNetDevice>()
            .AddTraceSource("MacTx", "A packet is given to the device",
                            MakeTraceSourceAccessor(&Self::m_macTx), "ns3::Packet::TracedCallback")
            .AddTraceSource("MacTxDone", "A packet leaves the MAC, for any reason",
                            MakeTraceSourceAccessor(&Self::m_macTxDone),
                            "ns3::SskNetDevice::DepartureCallback")
            .AddTraceSource("MacTxDrop", "The MAC gives a packet up, or has no room for it",
                            MakeTraceSourceAccessor(&Self::m_macTxDrop),
                            "ns3::SskNetDevice::DepartureCallback")
            .AddTraceSource("MacRx", "A packet arrives for the first time",
                            MakeTraceSourceAccessor(&Self::m_macRx),
                            "ns3::SskNetDevice::RxCallback")
            .AddTraceSource("PhyTx", "A frame starts", MakeTraceSourceAccessor(&Self::m_phyTx),
                            "ns3::SskNetDevice::FrameCallback")
            .AddTraceSource("PhyRx", "A frame for this device is received",
                            MakeTraceSourceAccessor(&Self::m_phyRx),
                            "ns3::SskNetDevice::RxCallback")
            .AddTraceSource("PhyRxDrop", "A frame for this device is lost",
                            MakeTraceSourceAccessor(&Self::m_phyRxDrop),
                            "ns3::SskNetDevice::RxDropCallback")
            .AddTraceSource("StateChange", "The queue's length changes, or the radio is switched",
                            MakeTraceSourceAccessor(&Self::m_stateChange),
                            "ns3::SskNetDevice::StateCallback")
            .AddTraceSource("Sniffer", "A data frame sent or received, with an Ethernet header",
                            MakeTraceSourceAccessor(&Self::m_sniffer),
                            "ns3::Packet::TracedCallback")));
    return type;
}

} // namespace ns3
