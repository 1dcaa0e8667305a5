#include <ssk/ns3/helper.h>

#include "device_registry.h"

#include <ssk/core/units.h>
#include <ssk/ns3/channel.h>

#include <iomanip>

namespace ns3
{
namespace
{

/* One device's part of an ASCII trace. A line is the event, the time, the trace source, what the
 * radio knows, and the packet. */
struct AsciiWriter : SimpleRefCount<AsciiWriter> {
    void Write(char event, const char *source, const std::string &detail,
               const Packet &packet) const
    {
        std::ostringstream time;
        time << std::fixed << std::setprecision(9) << Simulator::Now().GetSeconds();
        *stream->GetStream() << event << ' ' << time.str() << ' ' << path << source << ' ' << detail
                             << ' ' << packet << '\n';
    }
    static std::string Describe(const ssk_frame &frame)
    {
        return std::string(frame.ack ? "ack" : "data") + " bytes=" + std::to_string(frame.bytes) +
               " sequence=" + std::to_string(frame.sequence) +
               " attempt=" + std::to_string(frame.attempt);
    }
    static std::string Describe(const ssk_frame &frame, double sinrLin)
    {
        return Describe(frame) + " sinr_db=" + std::to_string(ssk_lin_to_db(sinrLin));
    }
    void Enqueue(Ptr<const Packet> packet) const
    {
        Write('+', "MacTx", "bytes=" + std::to_string(packet->GetSize()), *packet);
    }
    void Transmit(Ptr<const Packet> packet, const ssk_frame &frame) const
    {
        Write('t', "PhyTx", Describe(frame), *packet);
    }
    void Receive(Ptr<const Packet> packet, const ssk_frame &frame, double sinrLin) const
    {
        Write('r', "PhyRx", Describe(frame, sinrLin), *packet);
    }
    void Lose(Ptr<const Packet> packet, const ssk_frame &frame, double sinrLin,
              ssk_verdict verdict) const
    {
        Write('d', "PhyRxDrop", Describe(frame, sinrLin) + " reason=" + ssk_verdict_names[verdict],
              *packet);
    }
    void Drop(Ptr<const Packet> packet, const ssk_packet &, ssk_departure departure) const
    {
        Write('d', "MacTxDrop", std::string("reason=") + ssk_departure_names[departure], *packet);
    }

    Ptr<OutputStreamWrapper> stream;
    std::string path;
};

} // namespace

SskHelper::SskHelper()
{
    m_devices.SetTypeId(SskNetDevice::GetTypeId());
}

void SskHelper::Set(const std::string &name, const AttributeValue &value)
{
    m_devices.Set(name, value);
}

void SskHelper::SetChannel(const Ptr<SpectrumChannel> &channel)
{
    m_channel = channel;
}

Ptr<SpectrumChannel> SskHelper::CreateChannel(const Ptr<PropagationLossModel> &loss)
{
    const auto channel = CreateObject<SskChannel>();
    channel->AddPropagationLossModel(loss);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    return channel;
}

Ptr<SpectrumChannel> SskHelper::GetChannel()
{
    if (!m_channel) {
        const auto loss = CreateObject<LogDistancePropagationLossModel>();
        m_channel = CreateChannel(loss);
        SskDeviceRegistry::Of(m_channel)->GetDefaultLoss().Take(loss);
    }
    return m_channel;
}

NetDeviceContainer SskHelper::Install(const NodeContainer &nodes)
{
    NetDeviceContainer devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node) {
        const auto device = m_devices.Create<SskNetDevice>();
        device->SetAddress(Mac48Address::Allocate());
        (*node)->AddDevice(device);
        device->Attach(GetChannel());
        devices.Add(device);
    }
    return devices;
}

int64_t SskHelper::AssignStreams(const NetDeviceContainer &devices, int64_t stream)
{
    int64_t used = 0;
    for (auto device = devices.Begin(); device != devices.End(); ++device) {
        if (const auto radio = DynamicCast<SskNetDevice>(*device)) {
            used += radio->AssignStreams(stream + used);
        }
    }
    return used;
}

void SskHelper::EnablePcapInternal(std::string prefix, Ptr<NetDevice> device, bool promiscuous,
                                   bool explicitFilename)
{
    if (!DynamicCast<SskNetDevice>(device)) {
        return;
    }
    NS_ABORT_MSG_IF(promiscuous, "an SSK radio decodes only its own frames: no promiscuous pcap");
    PcapHelper pcap;
    const std::string name = explicitFilename ? prefix : pcap.GetFilenameFromDevice(prefix, device);
    pcap.HookDefaultSink(device, "Sniffer",
                         pcap.CreateFile(name, std::ios::out, PcapHelper::DLT_EN10MB));
}

void SskHelper::EnableAsciiInternal(Ptr<OutputStreamWrapper> stream, std::string prefix,
                                    Ptr<NetDevice> device, bool explicitFilename)
{
    if (!DynamicCast<SskNetDevice>(device)) {
        return;
    }
    Packet::EnablePrinting();
    AsciiTraceHelper ascii;
    const auto writer = Create<AsciiWriter>();
    writer->stream =
        stream ? stream
               : ascii.CreateFileStream(
                     explicitFilename ? prefix : ascii.GetFilenameFromDevice(prefix, device));
    writer->path = "/NodeList/" + std::to_string(device->GetNode()->GetId()) + "/DeviceList/" +
                   std::to_string(device->GetIfIndex()) + "/$ns3::SskNetDevice/";
    device->TraceConnectWithoutContext("MacTx", MakeCallback(&AsciiWriter::Enqueue, writer));
    device->TraceConnectWithoutContext("PhyTx", MakeCallback(&AsciiWriter::Transmit, writer));
    device->TraceConnectWithoutContext("PhyRx", MakeCallback(&AsciiWriter::Receive, writer));
    device->TraceConnectWithoutContext("PhyRxDrop", MakeCallback(&AsciiWriter::Lose, writer));
    device->TraceConnectWithoutContext("MacTxDrop", MakeCallback(&AsciiWriter::Drop, writer));
}

} // namespace ns3
