#include <ssk/ns3/channel.h>

#include <ssk/core/units.h>

#include <ns3/boolean.h>
#include <ns3/double.h>
#include <ns3/net-device.h>
#include <ns3/simulator.h>

#if SSK_NS3_RELEASE >= 46
#include <ns3/wraparound-model.h>
#endif

#include <algorithm>
#include <typeinfo>

namespace ns3
{
namespace
{

/* Bounds the memory where every radio hears every other. */
constexpr size_t MAX_CACHED_LINKS = 10000000;

bool DependsOnPositionsOnly(const PropagationLossModel &model)
{
    return typeid(model) == typeid(LogDistancePropagationLossModel) ||
           typeid(model) == typeid(FriisPropagationLossModel) ||
           typeid(model) == typeid(TwoRayGroundPropagationLossModel) ||
           typeid(model) == typeid(ThreeLogDistancePropagationLossModel);
}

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
            .AddAttribute("MaxRange",
                          "A promise that beyond this many metres a frame is below FloorSnr",
                          DoubleValue(1e100), MakeDoubleAccessor(&SskChannel::m_maxRangeM),
                          MakeDoubleChecker<double>(0));
    return type;
}

void SskChannel::DoDispose()
{
    m_phys.clear();
    m_radios.clear();
    Forget();
    MultiModelSpectrumChannel::DoDispose();
}

void SskChannel::AddRx(Ptr<SpectrumPhy> phy)
{
    MultiModelSpectrumChannel::AddRx(phy);
    if (std::find(m_phys.begin(), m_phys.end(), phy) == m_phys.end()) {
        m_phys.push_back(phy);
    }
    Forget();
}

void SskChannel::RemoveRx(Ptr<SpectrumPhy> phy)
{
    MultiModelSpectrumChannel::RemoveRx(phy);
    m_phys.erase(std::remove(m_phys.begin(), m_phys.end(), phy), m_phys.end());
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
    m_cachedLinks = 0;
    m_uniform = false;
    for (const Ptr<SpectrumPhy> &receiver : m_phys) {
        auto *phy = dynamic_cast<SskPhy *>(PeekPointer(receiver));
        if (!phy || phy->m_densities.empty() || phy->m_antenna ||
            phy->m_bands != m_phys[0]->GetRxSpectrumModel()) {
            return;
        }
        m_byAddress[phy->m_address] = m_radios.size();
        m_radios.push_back({phy, phy->m_mobility, PeekPointer(phy->GetDevice()->GetNode()),
                            phy->m_mobility->GetPosition(), !phy->m_still});
    }
    for (const Radio &radio : m_radios) {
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

bool SskChannel::AreModelsSteady() const
{
    const PropagationDelayModel *delay = PeekPointer(m_propagationDelay);
    bool steady = !delay || typeid(*delay) == typeid(ConstantSpeedPropagationDelayModel);
    for (auto loss = m_propagationLoss; loss && steady; loss = loss->GetNext()) {
        steady = DependsOnPositionsOnly(*loss);
    }
    return steady || m_steadyModels;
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

/* The links from a still sender to the still radios, or null where they must be measured for each
 * frame. ns-3 does not report a change to a loss model, so the weakest link is measured again. */
const SskChannel::LinkCache *SskChannel::GetCachedLinks(size_t sender)
{
    const Radio &from = m_radios[sender];
    LinkCache &cache = m_caches[sender];
    if (from.moves || !AreModelsSteady() || (!cache.known && m_cachedLinks > MAX_CACHED_LINKS)) {
        return nullptr;
    }
    if (cache.known) {
        const Link now = cache.weakest.to ? Measure(from, *cache.weakest.to) : cache.weakest;
        if (now.lossDb == cache.weakest.lossDb && now.delayNs == cache.weakest.delayNs) {
            return &cache;
        }
        m_cachedLinks -= cache.links.size();
    }
    cache = {true, {}, {}};
    for (const Radio &to : m_radios) {
        if (!to.moves && to.node != from.node && IsInRange(from.position, to)) {
            const Link link = Measure(from, to);
            if (link.powerW >= to.phy->m_floorW) {
                cache.links.push_back(link);
            }
            if (!cache.weakest.to || link.lossDb > cache.weakest.lossDb) {
                cache.weakest = link;
            }
        }
    }
    m_cachedLinks += cache.links.size();
    return &cache;
}

void SskChannel::DeliverDirectly(const SskSignal &signal, size_t sender)
{
    const Radio &from = m_radios[sender];
    const Vector position = from.mobility->GetPosition();
    /* A trace is to see every receiver, and the cache leaves out those below their floor. */
    const bool traced = !m_pathLossTrace.IsEmpty() || !m_gainTrace.IsEmpty();
    if (!m_txSigParamsTrace.IsEmpty()) {
        m_txSigParamsTrace(signal.Copy());
    }
    bool addresseeTold = false;
    const auto handOver = [&](const Link &link) {
        addresseeTold |= link.to->phy->m_address == signal.frame.to;
        if (traced) {
            m_gainTrace(from.mobility, link.to->mobility, 0, 0, -link.lossDb, link.lossDb);
            m_pathLossTrace(signal.txPhy, link.to->phy, link.lossDb);
        }
        if (link.lossDb <= m_maxLossDb) {
            link.to->phy->Receive(signal, *from.phy, link.powerW,
                                  signal.frame.sent_ns + link.delayNs);
        }
    };
    const auto measureAndHandOver = [&](const Radio &to) {
        if (to.node != from.node && IsInRange(position, to)) {
            handOver(Measure(from, to));
        }
    };
    if (const LinkCache *cache = traced ? nullptr : GetCachedLinks(sender)) {
        std::for_each(cache->links.begin(), cache->links.end(), handOver);
        for (const Radio *moving : m_movingRadios) {
            measureAndHandOver(*moving);
        }
    } else {
        std::for_each(m_radios.begin(), m_radios.end(), measureAndHandOver);
    }
    /* However weak the frame, its addressee gives a verdict. */
    const auto addressee = addresseeTold ? m_byAddress.end() : m_byAddress.find(signal.frame.to);
    if (addressee != m_byAddress.end() && m_radios[addressee->second].node != from.node) {
        handOver(Measure(from, m_radios[addressee->second]));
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
        MultiModelSpectrumChannel::StartTx(signal);
    }
}

} // namespace ns3
