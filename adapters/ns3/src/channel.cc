#include <ssk/ns3/channel.h>

#include "background.h"
#include "frame_log.h"

#include <ssk/core/units.h>
#include <ssk/ns3/net_device.h>

#include <ns3/boolean.h>
#include <ns3/double.h>
#include <ns3/net-device.h>
#include <ns3/simulator.h>

#if SSK_NS3_RELEASE >= 46
#include <ns3/wraparound-model.h>
#endif

#include <algorithm>

namespace ns3
{
namespace
{

/* The log is emptied when it holds so many frames, and so many for each radio. */
constexpr size_t LOGGED_FRAMES = 1024;
constexpr size_t LOGGED_FRAMES_PER_RADIO = 8;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(SskChannel);

TypeId SskChannel::GetTypeId()
{
    static const TypeId type =
        TypeId("ns3::SskChannel")
            .SetParent<MultiModelSpectrumChannel>()
            .SetGroupName("Ssk")
            .AddConstructor<SskChannel>()
            .AddAttribute("SteadyModels",
                          "A promise that loss and delay between two still nodes never change. "
                          "Log-distance, Friis and two-ray loss need none",
                          BooleanValue(false), MakeBooleanAccessor(&SskChannel::m_steadyModels),
                          MakeBooleanChecker())
            .AddAttribute(
                "MaxRange",
                "Beyond this many metres a frame reaches only its addressee, and adds no noise",
                DoubleValue(1e100), MakeDoubleAccessor(&SskChannel::m_maxRangeM),
                MakeDoubleChecker<double>(0));
    return type;
}

SskChannel::SskChannel() : m_log(std::make_shared<SskFrameLog>())
{
}

void SskChannel::DoDispose()
{
    m_log->Clear();
    m_numbers.clear();
    m_phys.clear();
    m_radios.clear();
    Forget();
    MultiModelSpectrumChannel::DoDispose();
}

void SskChannel::AddRx(Ptr<SpectrumPhy> phy)
{
    MultiModelSpectrumChannel::AddRx(phy);
    if (m_numbers.emplace(PeekPointer(phy), m_phys.size()).second) {
        if (auto *radio = dynamic_cast<SskPhy *>(PeekPointer(phy))) {
            radio->m_number = uint32_t(m_phys.size());
            radio->m_frameLog = m_log;
        }
        m_phys.push_back(phy);
    }
    Forget();
}

void SskChannel::RemoveRx(Ptr<SpectrumPhy> phy)
{
    MultiModelSpectrumChannel::RemoveRx(phy);
    if (const auto known = m_numbers.find(PeekPointer(phy)); known != m_numbers.end()) {
        m_phys[known->second] = nullptr;
        m_numbers.erase(known);
    }
    Forget();
}

void SskChannel::Forget()
{
    m_listed = false;
}

void SskChannel::ListRadios()
{
    m_listed = true;
    m_radios.clear();
    m_movingRadios.clear();
    m_byAddress.clear();
    m_caches.assign(m_phys.size(), {});
    m_cachedLinks = m_cachedWeakLinks = 0;
    m_uniform = false;
    for (const Ptr<SpectrumPhy> &receiver : m_phys) {
        if (!receiver) {
            continue;
        }
        auto *phy = dynamic_cast<SskPhy *>(PeekPointer(receiver));
        if (!phy || phy->m_densities.empty() || phy->m_antenna ||
            (!m_radios.empty() && phy->m_bands != m_radios[0].phy->m_bands)) {
            return;
        }
        m_byAddress[phy->m_address] = m_radios.size();
        m_radios.push_back({phy, phy->m_mobility, PeekPointer(phy->GetDevice()->GetNode()),
                            phy->m_mobility->GetPosition(), !phy->m_still});
    }
    m_canLog = true;
    for (const Radio &radio : m_radios) {
        m_canLog = m_canLog && !radio.moves && !radio.phy->DependsOnMotion();
        if (radio.moves) {
            m_movingRadios.push_back(&radio);
        }
    }
    m_uniform = true;
}

bool SskChannel::CanDeliverDirectly() const
{
    bool plain = m_uniform && !m_spectrumPropagationLoss && !m_phasedArraySpectrumPropagationLoss;
#if SSK_NS3_RELEASE >= 39
    plain = plain && !m_filter;
#endif
#if SSK_NS3_RELEASE >= 46
    plain = plain && !GetObject<WraparoundModel>();
#endif
    return plain;
}

bool SskChannel::IsInRange(const Vector &from, const Radio &to) const
{
    const Vector there = to.moves ? to.mobility->GetPosition() : to.position;
    return ssk_squared_distance({from.x, from.y, from.z}, {there.x, there.y, there.z}) <=
           m_maxRangeM * m_maxRangeM;
}

SskChannel::Link SskChannel::Measure(const Radio &from, const Radio &to) const
{
    Link link{&to, 0, 0, 0};
    /* From ns-3.43 on, the base class applies no loss between nodes at one position. */
    if (m_propagationLoss &&
        (SSK_NS3_RELEASE < 43 || from.mobility->GetPosition() != to.mobility->GetPosition())) {
        link.lossDb = -m_propagationLoss->CalcRxPower(0, from.mobility, to.mobility);
    }
    link.powerW = from.phy->m_powerW * ssk_db_to_lin(-link.lossDb);
    /* A loss that is not a number would otherwise pass for a link that is merely out of range. */
    if (!std::isfinite(link.powerW)) {
        from.phy->ReportBadLoss(*to.phy, link.lossDb);
        link.powerW = 0;
    }
    if (m_propagationDelay) {
        link.delayNs = m_propagationDelay->GetDelay(from.mobility, to.mobility).GetNanoSeconds();
    }
    return link;
}

void SskChannel::EmptyLog()
{
    if (m_log->GetSize() == 0) {
        return;
    }
    for (const Ptr<SpectrumPhy> &receiver : m_phys) {
        const auto *phy = dynamic_cast<const SskPhy *>(PeekPointer(receiver));
        if (phy && phy->m_device && phy->m_device->m_radio) {
            phy->m_device->PruneSignals();
        }
    }
    m_log->Clear();
}

/* `isCounted`: if the frame is weak, the cached links have added it to the noise. */
void SskChannel::HandOver(const SskSignal &signal, const Radio &from, const Link &link,
                          bool isCounted)
{
    m_gainTrace(from.mobility, link.to->mobility, 0, 0, -link.lossDb, link.lossDb);
    m_pathLossTrace(signal.txPhy, link.to->phy, link.lossDb);
    if (link.lossDb <= m_maxLossDb) {
        m_log->NoteLength(signal.frame.airtime_ns + link.delayNs);
        if (!isCounted) {
            link.to->phy->CountIfWeak(signal, link.powerW);
        }
        link.to->phy->Receive(signal, *from.phy, link.powerW, signal.frame.sent_ns + link.delayNs);
    }
}

void SskChannel::DeliverDirectly(const SskSignal &signal, size_t sender)
{
    const Radio &from = m_radios[sender];
    const Vector position = from.mobility->GetPosition();
    if (!m_txSigParamsTrace.IsEmpty()) {
        m_txSigParamsTrace(signal.Copy());
    }
    /* A trace is to see every receiver, and the cache leaves out those below their floor. */
    const bool traced = !m_pathLossTrace.IsEmpty() || !m_gainTrace.IsEmpty();
    const LinkCache *cache = traced ? nullptr : GetCachedLinks(sender);
    const bool logs = cache && m_canLog;
    if (!logs || m_log->GetSize() >= LOGGED_FRAMES + LOGGED_FRAMES_PER_RADIO * m_radios.size()) {
        EmptyLog();
    }
    const auto known = m_byAddress.find(signal.frame.to);
    const Radio *addressee = known == m_byAddress.end() ? nullptr : &m_radios[known->second];
    /* However weak the frame, its addressee gives a verdict. */
    const auto measureAndHandOver = [&](const Radio &to) {
        if (to.node != from.node && (&to == addressee || IsInRange(position, to))) {
            HandOver(signal, from, Measure(from, to), cache && !to.moves);
        }
    };
    if (!cache) {
        std::for_each(m_radios.begin(), m_radios.end(), measureAndHandOver);
        return;
    }
    m_log->NoteLength(signal.frame.airtime_ns + cache->row->longestDelayNs);
    if (cache->weak) {
        from.phy->m_background->Add(cache->weak, signal.loadNs);
    }
    if (logs && signal.frame.to != SSK_BROADCAST) {
        m_log->Add(signal, cache->row);
    } else {
        for (const SskLinkRow::Link &link : cache->row->links) {
            auto &to = static_cast<SskPhy &>(*m_phys[link.receiver]);
            if (to.m_address != signal.frame.to) {
                to.Receive(signal, *from.phy, link.powerW, signal.frame.sent_ns + link.delayNs);
            }
        }
    }
    for (const Radio *moving : m_movingRadios) {
        measureAndHandOver(*moving);
    }
    if (addressee && !addressee->moves) {
        measureAndHandOver(*addressee);
    }
}

void SskChannel::StartTx(Ptr<SpectrumSignalParameters> signal)
{
    if (!m_listed) {
        ListRadios();
    }
    const auto *frame = dynamic_cast<const SskSignal *>(PeekPointer(signal));
    const auto sender = frame ? m_byAddress.find(frame->frame.from) : m_byAddress.end();
    if (frame && sender != m_byAddress.end() && CanDeliverDirectly()) {
        DeliverDirectly(*frame, sender->second);
    } else {
        EmptyLog();
        m_log->NoteLength(signal->duration.GetNanoSeconds());
        MultiModelSpectrumChannel::StartTx(signal);
    }
}

} // namespace ns3
