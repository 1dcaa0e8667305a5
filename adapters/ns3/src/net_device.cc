#include <ssk/ns3/net_device.h>

#include "aodv_feedback.h"
#include "clock.h"
#include "device_registry.h"
#include "flow_control.h"
#include "frame_log.h"

#include <ssk/core/units.h>

#include <ns3/ethernet-header.h>
#include <ns3/node.h>
#include <ns3/spectrum-channel.h>

#include <algorithm>

namespace ns3
{
namespace
{

constexpr uint64_t SIGNALS_BETWEEN_PRUNINGS = 16;

/* A member function as a callback of the C radio. */
template <auto member, typename... Arguments> auto CallMember(void *device, Arguments... arguments)
{
    return (static_cast<SskNetDevice *>(device)->*member)(arguments...);
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(SskNetDevice);

SskNetDevice::SskNetDevice() : m_phy(CreateObject<SskPhy>()), m_empty(Create<Packet>())
{
}

/* Other radios point at this one's format, so it outlives DoDispose. */
SskNetDevice::~SskNetDevice()
{
    ssk_radio_destroy(m_radio);
}

void SskNetDevice::DoInitialize()
{
    EnableFlowControl();
    m_flowControl->Start();
    IsReady();
    NetDevice::DoInitialize();
}

void SskNetDevice::DoDispose()
{
    m_phy->Dispose();
    m_node = nullptr;
    m_registry = nullptr;
    m_timerNs = -1;
    m_receive.Nullify();
    m_receiveAll.Nullify();
    m_errorHandler = nullptr;
    m_tagger = nullptr;
    m_modeChooser = nullptr;
    m_scheduler = nullptr;
    m_flowControl = nullptr;
    NetDevice::DoDispose();
}

Ptr<SskPhy> SskNetDevice::GetPhy() const
{
    return m_phy;
}

void SskNetDevice::Attach(const Ptr<SpectrumChannel> &channel)
{
    m_phy->SetDevice(this);
    m_phy->SetChannel(channel);
}

void SskNetDevice::RequireNotStarted(const char *what) const
{
    ssk_error error;
    if (m_inUse) {
        Check(SSK_FAIL(&error, SSK_INVALID, "%s must come before the radio starts", what), error);
    }
}

int64_t SskNetDevice::AssignStreams(int64_t stream)
{
    RequireNotStarted("AssignStreams");
    m_stream = stream;
    return 1;
}

void SskNetDevice::Adopt(const ssk_radio_setup &setup)
{
    RequireNotStarted("Adopt");
    m_adopted = setup;
    m_settings.radio = setup.radio;
    m_settings.mac = setup.mac;
}

void SskNetDevice::SetErrorHandler(std::function<void(const ssk_error &)> handler)
{
    m_errorHandler = std::move(handler);
}

void SskNetDevice::SetTagger(std::function<void(const Packet &, ssk_packet &)> tagger)
{
    m_tagger = std::move(tagger);
}

void SskNetDevice::EnableFlowControl()
{
    if (!m_flowControl) {
        m_flowControl = std::make_unique<SskFlowControl>(*this);
    }
}

void SskNetDevice::SetModeChooser(ModeChooser chooser)
{
    m_modeChooser = std::move(chooser);
}

void SskNetDevice::SetScheduler(std::function<void(int64_t)> scheduler)
{
    m_scheduler = std::move(scheduler);
}

ssk_status SskNetDevice::ChooseMode(uint64_t to, size_t bytes, size_t *mode, ssk_error *error)
{
    if (m_modeChooser) {
        return m_modeChooser(to, bytes, mode, error);
    }
    return m_registry->GetAdaptation().Choose(m_phy->m_address, to, bytes, mode, error);
}

ssk_status SskNetDevice::GetBackground(const ssk_frame *frame, double knownFrames,
                                       double *backgroundLin, ssk_error *error)
{
    return m_phy->GetBackground(frame, knownFrames, backgroundLin, error);
}

bool SskNetDevice::Check(ssk_status status, const ssk_error &error) const
{
    if (status != SSK_OK) {
        NS_ABORT_MSG_IF(!m_errorHandler, error.message);
        m_errorHandler(error);
    }
    return status == SSK_OK;
}

ssk_status SskNetDevice::Start(ssk_error *error)
{
    if (!m_registry) {
        return SSK_FAIL(error, SSK_INVALID, "an SSK device is on no channel");
    }
    return m_registry->Start(error);
}

bool SskNetDevice::IsReady()
{
    ssk_error error;
    return (m_radio && m_registry) || Check(Start(&error), error);
}

ssk_status SskNetDevice::CreateRadio(ssk_radio_setup setup, ssk_error *error)
{
    using Self = SskNetDevice;
    setup.host = {};
    setup.host.context = this;
    setup.host.set_timer = CallMember<&Self::SetTimer, int64_t>;
    setup.host.transmit = CallMember<&Self::Transmit, const ssk_frame *>;
    setup.host.judge = CallMember<&Self::Judge, const ssk_frame *, ssk_verdict, double>;
    setup.host.deliver = CallMember<&Self::Deliver, const ssk_frame *, double>;
    setup.host.depart = CallMember<&Self::Depart, const ssk_packet *, ssk_departure>;
    setup.host.choose_mode = CallMember<&Self::ChooseMode, uint64_t, size_t, size_t *, ssk_error *>;
    setup.host.catch_up = CallMember<&Self::CatchUp, int64_t>;
    setup.host.background =
        CallMember<&Self::GetBackground, const ssk_frame *, double, double *, ssk_error *>;
    m_inUse = true;
    SSK_TRY(ssk_radio_create(&setup, &m_radio, error));
    return ssk_radio_switch(m_radio, NowNs(), IsLinkUp(), error);
}

void SskNetDevice::SetOn(bool on)
{
    Switch(on, m_powered);
}

void SskNetDevice::SetPowered(bool powered)
{
    Switch(m_on, powered);
}

void SskNetDevice::Switch(bool on, bool powered)
{
    const bool wasUp = IsLinkUp();
    m_on = on;
    m_powered = powered;
    if (IsLinkUp() == wasUp) {
        return;
    }
    ssk_error error;
    if (m_radio) {
        Check(ssk_radio_switch(m_radio, NowNs(), IsLinkUp(), &error), error);
    }
    m_stateChange();
}

size_t SskNetDevice::GetQueueLength() const
{
    return m_radio ? ssk_radio_queue_length(m_radio) : 0;
}

bool SskNetDevice::Send(Ptr<Packet> packet, const Address &to, uint16_t protocol)
{
    if (!IsReady()) {
        return false;
    }
    const auto payload = Create<SskPayload>();
    payload->packet = packet->Copy();
    payload->from = m_address;
    payload->to = Mac48Address::ConvertFrom(to);
    payload->protocol = protocol;
    ssk_packet request{};
    request.to = m_registry->Resolve(payload->to);
    request.bytes = packet->GetSize();
    request.tag = m_packets++;
    if (m_tagger) {
        m_tagger(*packet, request);
    }
    payload->tag = request.tag;
    m_macTx(packet);
    /* What is due now may send packets of its own, and those are queued first. */
    ssk_error error;
    if (!Check(ssk_radio_wake(m_radio, NowNs(), &error), error)) {
        return false;
    }
    m_outgoing.push_back(payload);
    if (m_flowControl) {
        m_flowControl->Enqueue(request.bytes);
    }
    const ssk_status status = ssk_radio_send(m_radio, NowNs(), &request, &error);
    if (status != SSK_OK && m_outgoing.size() > GetQueueLength()) {
        m_outgoing.pop_back();
    }
    if (m_flowControl) {
        m_flowControl->StopIfFull();
    }
    m_stateChange();
    return Check(status, error) && !payload->refused;
}

bool SskNetDevice::SendFrom(Ptr<Packet> packet, const Address &from, const Address &to,
                            uint16_t protocol)
{
    return from == GetAddress() && Send(packet, to, protocol);
}

/* Another node's event may set the timer, so it is scheduled with this node's context. ns-3 cannot
 * cancel such an event, and Wake ignores those that a later request has replaced. */
void SskNetDevice::SetTimer(int64_t timeNs)
{
    m_timerNs = timeNs;
    if (timeNs == SSK_NEVER_NS) {
        return;
    }
    if (m_scheduler) {
        m_scheduler(timeNs);
    } else {
        const Time delay = Max(FromNs(timeNs) - Simulator::Now(), Time(0));
        Simulator::ScheduleWithContext(m_node->GetId(), delay, &SskNetDevice::Wake, this);
    }
}

void SskNetDevice::Wake()
{
    ssk_error error;
    if (m_timerNs == NowNs()) {
        Check(ssk_radio_wake(m_radio, m_timerNs, &error), error);
    }
}

void SskNetDevice::Sniff(const SskPayload &payload) const
{
    if (!m_sniffer.IsEmpty()) {
        EthernetHeader header;
        header.SetSource(payload.from);
        header.SetDestination(payload.to);
        header.SetLengthType(payload.protocol);
        const Ptr<Packet> copy = payload.packet->Copy();
        copy->AddHeader(header);
        m_sniffer(copy);
    }
}

void SskNetDevice::Transmit(const ssk_frame *frame)
{
    const Ptr<const SskPayload> payload = frame->ack ? nullptr : m_outgoing.front();
    ssk_error error;
    if (!Check(m_registry->CheckChannel(*m_phy->m_channel, &error), error) ||
        !Check(m_phy->Transmit(*frame, payload, &error), error)) {
        return;
    }
    if (frame->wants_ack) {
        AllowForDistanceTo(frame->to);
    }
    if (payload) {
        Sniff(*payload);
    }
    m_phyTx(payload ? payload->packet : m_empty, *frame);
}

void SskNetDevice::Depart(const ssk_packet *packet, ssk_departure departure)
{
    /* The radio refuses the newest packet, or is done with the oldest. */
    const bool refused = departure == SSK_DEPARTURE_QUEUE_FULL ||
                         (departure == SSK_DEPARTURE_OFF && m_outgoing.back()->tag == packet->tag);
    const Ptr<SskPayload> payload = refused ? m_outgoing.back() : m_outgoing.front();
    if (refused) {
        m_outgoing.pop_back();
    } else {
        m_outgoing.pop_front();
    }
    payload->refused = refused;
    if (departure != SSK_DEPARTURE_SENT && departure != SSK_DEPARTURE_ACKNOWLEDGED) {
        m_macTxDrop(payload->packet, *packet, departure);
    }
    m_macTxDone(payload->packet, *packet, departure);
    if (m_flowControl) {
        m_flowControl->Dequeue(packet->bytes);
    }
    if (departure == SSK_DEPARTURE_GAVE_UP) {
        SskTellAodvOfFailedLink(m_node, payload->to);
    }
    m_stateChange();
}

void SskNetDevice::Hear(const ssk_arrival &arrival, const Ptr<const SskPayload> &payload)
{
    const ssk_frame &frame = arrival.frame;
    const int64_t nowNs = NowNs();
    if (frame.to == m_phy->m_address && frame.mode_key != 0 && !m_modeChooser) {
        m_registry->GetAdaptation().Observe(arrival);
    }
    if (payload && (frame.to == m_phy->m_address || frame.to == SSK_BROADCAST)) {
        const auto isOver = [nowNs](const Incoming &old) { return old.endNs < nowNs; };
        m_incoming.erase(std::remove_if(m_incoming.begin(), m_incoming.end(), isOver),
                         m_incoming.end());
        m_incoming.push_back({frame.from, frame.sent_ns, arrival.start_ns - frame.sent_ns,
                              arrival.start_ns + frame.airtime_ns, payload});
    }
    ssk_error error;
    Check(ssk_radio_hear(m_radio, nowNs, &arrival, &error), error);
    if (++m_signals % SIGNALS_BETWEEN_PRUNINGS == 0) {
        PruneSignals();
    }
}

void SskNetDevice::HearLate(const ssk_arrival &arrival)
{
    ssk_error error;
    Check(ssk_radio_hear(m_radio, NowNs(), &arrival, &error), error);
}

void SskNetDevice::PruneSignals()
{
    ssk_error error;
    Check(ssk_radio_catch_up(m_radio, NowNs(), &error), error);
}

void SskNetDevice::CatchUp(int64_t sinceNs)
{
    if (m_phy->m_frameLog) {
        m_phy->m_frameLog->CatchUp(*m_phy, sinceNs);
    }
}

const SskNetDevice::Incoming &SskNetDevice::FindIncoming(const ssk_frame &frame) const
{
    return *std::find_if(m_incoming.begin(), m_incoming.end(), [&frame](const Incoming &known) {
        return known.from == frame.from && known.sentNs == frame.sent_ns;
    });
}

void SskNetDevice::Judge(const ssk_frame *frame, ssk_verdict verdict, double sinrLin)
{
    const Ptr<const SskPayload> payload = frame->ack ? nullptr : FindIncoming(*frame).payload;
    const Ptr<const Packet> packet = payload ? payload->packet : m_empty;
    if (verdict != SSK_VERDICT_RECEIVED) {
        m_phyRxDrop(packet, *frame, sinrLin, verdict);
        return;
    }
    if (payload) {
        Sniff(*payload);
    }
    m_phyRx(packet, *frame, sinrLin);
}

void SskNetDevice::Deliver(const ssk_frame *frame, double sinrLin)
{
    const Incoming incoming = FindIncoming(*frame);
    if (frame->wants_ack) {
        CheckSlotHolds(*frame, incoming.delayNs);
    }
    m_macRx(incoming.payload->packet, *frame, sinrLin);
    if (Simulator::GetContext() == m_node->GetId()) {
        PassUp(incoming.payload);
    } else {
        Simulator::ScheduleWithContext(m_node->GetId(), Time(0), &SskNetDevice::PassUp, this,
                                       incoming.payload);
    }
}

void SskNetDevice::PassUp(const Ptr<const SskPayload> &payload)
{
    if (!m_receiveAll.IsNull()) {
        const PacketType group = payload->to.IsBroadcast() ? PACKET_BROADCAST : PACKET_MULTICAST;
        m_receiveAll(this, payload->packet->Copy(), payload->protocol, payload->from, payload->to,
                     payload->to.IsGroup() ? group : PACKET_HOST);
    }
    if (!m_receive.IsNull()) {
        m_receive(this, payload->packet->Copy(), payload->protocol, payload->from);
    }
}

void SskNetDevice::SetAddress(Address address)
{
    RequireNotStarted("SetAddress");
    m_address = Mac48Address::ConvertFrom(address);
}

bool SskNetDevice::SetMtu(uint16_t mtu)
{
    SskSettings settings = m_settings;
    settings.mac.max_payload_bytes = mtu;
    return mtu > 0 && SetSettings(settings);
}

uint16_t SskNetDevice::GetMtu() const
{
    return uint16_t(std::min<size_t>(m_settings.mac.max_payload_bytes, UINT16_MAX));
}

Ptr<Channel> SskNetDevice::GetChannel() const
{
    return m_phy->GetChannel();
}

Ptr<Node> SskNetDevice::GetNode() const
{
    return m_node;
}

void SskNetDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
    if (node) {
        SskFlowControl::InitializeDevicesFirst(*node);
    }
}

} // namespace ns3
