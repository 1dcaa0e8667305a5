#include "frame_log.h"

#include <algorithm>

namespace ns3
{

/* The numbers rise by at least 1 from link to link, which leaves a short stretch to search where
 * few radios are out of reach. */
const SskLinkRow::Link *SskLinkRow::Find(uint32_t receiver) const
{
    if (links.empty() || receiver < links.front().receiver || receiver > links.back().receiver) {
        return nullptr;
    }
    const size_t last = links.size() - 1;
    const Link *from = &links[last - std::min<size_t>(links.back().receiver - receiver, last)];
    const Link *to = &links[std::min<size_t>(receiver - links.front().receiver, last)];
    const Link *found = std::lower_bound(from, to, receiver, [](const Link &link, uint32_t number) {
        return link.receiver < number;
    });
    return found->receiver == receiver ? found : nullptr;
}

void SskFrameLog::Add(const SskSignal &signal, std::shared_ptr<const SskLinkRow> row)
{
    m_entries.push_back({&signal, std::move(row)});
}

void SskFrameLog::NoteLength(int64_t lengthNs)
{
    m_longestNs = std::max(m_longestNs, lengthNs);
}

/* To know its lock, the radio needs the chain of overlapping frames before `sinceNs` too. So the
 * walk back goes on for as long as frames that can take the lock may overlap. */
void SskFrameLog::CatchUp(SskPhy &phy, int64_t sinceNs)
{
    const size_t known = std::max(phy.m_framesKnown, m_cleared) - m_cleared;
    phy.m_framesKnown = m_cleared + m_entries.size();
    m_missed.clear();
    int64_t chainNs = sinceNs;
    for (size_t i = m_entries.size(); i > known; i--) {
        const Entry &entry = m_entries[i - 1];
        const ssk_frame &frame = entry.signal->frame;
        if (frame.sent_ns + m_longestNs <= chainNs) {
            break;
        }
        const SskLinkRow::Link *link = entry.row->Find(phy.m_number);
        if (!link || frame.to == phy.m_address) {
            continue;
        }
        const int64_t endNs = frame.sent_ns + frame.airtime_ns + link->delayNs;
        const bool mayLock = link->powerW >= phy.m_lockW;
        if (mayLock && frame.sent_ns + frame.airtime_ns + entry.row->longestDelayNs > chainNs) {
            chainNs = std::min(chainNs, frame.sent_ns);
        }
        if (mayLock || endNs > sinceNs) {
            m_missed.push_back({PeekPointer(entry.signal), link});
        }
    }
    for (auto missed = m_missed.rbegin(); missed != m_missed.rend(); ++missed) {
        phy.ReceiveLate(*missed->signal, missed->link->powerW,
                        missed->signal->frame.sent_ns + missed->link->delayNs);
    }
}

size_t SskFrameLog::GetSize() const
{
    return m_entries.size();
}

void SskFrameLog::Clear()
{
    m_cleared += m_entries.size();
    m_entries.clear();
}

} // namespace ns3
