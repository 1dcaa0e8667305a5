/* What SskChannel remembers of the links between nodes that stand still. */
#include <ssk/ns3/channel.h>

#include "background.h"
#include "frame_log.h"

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

bool SskChannel::AreModelsSteady() const
{
    const PropagationDelayModel *delay = PeekPointer(m_propagationDelay);
    bool steady = !delay || typeid(*delay) == typeid(ConstantSpeedPropagationDelayModel);
    for (auto loss = m_propagationLoss; loss && steady; loss = loss->GetNext()) {
        steady = DependsOnPositionsOnly(*loss);
    }
    return steady || m_steadyModels;
}

/* The links from a still sender to the still radios, or null where they must be measured for each
 * frame. ns-3 does not report a change to a loss model, so the weakest link is measured again. */
const SskChannel::LinkCache *SskChannel::GetCachedLinks(size_t sender)
{
    const Radio &from = m_radios[sender];
    LinkCache &cache = m_caches[sender];
    if (from.moves || !AreModelsSteady() || (!cache.row && m_cachedLinks > MAX_CACHED_LINKS)) {
        return nullptr;
    }
    if (cache.row) {
        const Link now = cache.weakest.to ? Measure(from, *cache.weakest.to) : cache.weakest;
        if (now.lossDb == cache.weakest.lossDb && now.delayNs == cache.weakest.delayNs &&
            cache.maxLossDb == m_maxLossDb && cache.txPowerW == from.phy->m_powerW) {
            return &cache;
        }
        m_cachedLinks -= cache.row->links.size();
        m_cachedWeakLinks -= cache.weak ? cache.weak->powersW.size() : 0;
    }
    CacheLinks(from, cache);
    return &cache;
}

void SskChannel::CacheLinks(const Radio &from, LinkCache &cache)
{
    const auto row = std::make_shared<SskLinkRow>();
    cache = {row, {}, m_maxLossDb, from.phy->m_powerW, nullptr};
    std::vector<double> weakPowersW;
    for (const Radio &to : m_radios) {
        if (to.moves || to.node == from.node || !IsInRange(from.position, to)) {
            continue;
        }
        const Link link = Measure(from, to);
        if (link.lossDb <= m_maxLossDb && link.powerW >= to.phy->m_floorW) {
            row->links.push_back({to.phy->m_number, link.powerW, link.delayNs});
            row->longestDelayNs = std::max(row->longestDelayNs, link.delayNs);
        } else if (link.lossDb <= m_maxLossDb && !to.phy->m_path.getBackground) {
            weakPowersW.resize(std::max(weakPowersW.size(), to.phy->m_backgroundNumber + 1));
            weakPowersW[to.phy->m_backgroundNumber] = link.powerW;
        }
        if (!cache.weakest.to || link.lossDb > cache.weakest.lossDb) {
            cache.weakest = link;
        }
    }
    row->links.shrink_to_fit();
    m_cachedLinks += row->links.size();
    if (weakPowersW.empty()) {
        return;
    }
    cache.weak = std::make_shared<SskWeakLinks>();
    if (m_cachedWeakLinks <= MAX_CACHED_LINKS) {
        m_cachedWeakLinks += weakPowersW.size();
        cache.weak->powersW.assign(weakPowersW.begin(), weakPowersW.end());
    } else {
        cache.weak->measure = [this, sender = from.phy, txPowerW = cache.txPowerW] {
            return MeasureWeakLinks(*sender, txPowerW);
        };
    }
}

/* The same powers as CacheLinks finds, where there was no room to keep them. */
std::vector<double> SskChannel::MeasureWeakLinks(const SskPhy &sender, double txPowerW)
{
    if (!m_listed) {
        ListRadios();
    }
    std::vector<double> powersW;
    const auto known = m_byAddress.find(sender.m_address);
    if (known == m_byAddress.end()) {
        return powersW;
    }
    const Radio &from = m_radios[known->second];
    for (const Radio &to : m_radios) {
        if (to.moves || to.node == from.node || !IsInRange(from.position, to)) {
            continue;
        }
        const Link link = Measure(from, to);
        const double powerW = link.powerW * txPowerW / sender.m_powerW;
        if (link.lossDb <= m_maxLossDb && powerW < to.phy->m_floorW) {
            powersW.resize(std::max(powersW.size(), to.phy->m_backgroundNumber + 1));
            powersW[to.phy->m_backgroundNumber] = powerW;
        }
    }
    return powersW;
}

} // namespace ns3
