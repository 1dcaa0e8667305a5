/* The recent unicast frames of a channel whose radios all stand still. Only a frame's addressee is
 * told of it as it is sent. Other radios look here when they next sense or receive, and most frames
 * no longer matter by then. */
#ifndef SSK_NS3_FRAME_LOG_H
#define SSK_NS3_FRAME_LOG_H

#include <ssk/ns3/phy.h>

#include <memory>
#include <vector>

namespace ns3
{

/* How one sender reaches the radios that it matters to, in the order of their numbers. */
struct SskLinkRow {
    struct Link {
        uint32_t receiver; /* Its number on the channel. */
        double powerW;
        int64_t delayNs;
    };

    /* Null if it does not reach that radio. */
    const Link *Find(uint32_t receiver) const;

    std::vector<Link> links;
    int64_t longestDelayNs = 0;
};

class SskFrameLog
{
  public:
    void Add(const SskSignal &signal, std::shared_ptr<const SskLinkRow> row);
    /* For every frame on the channel, logged or not: the time from its sending to its last end. */
    void NoteLength(int64_t lengthNs);
    /* Gives a radio the frames that `catch_up` of ssk_radio_host asks for. */
    void CatchUp(SskPhy &phy, int64_t sinceNs);

    size_t GetSize() const;
    /* Once every radio has caught up. */
    void Clear();

  private:
    struct Entry {
        Ptr<const SskSignal> signal;
        std::shared_ptr<const SskLinkRow> row; /* As it was when the frame was sent. */
    };
    struct Missed {
        const SskSignal *signal;
        const SskLinkRow::Link *link;
    };

    std::vector<Entry> m_entries;
    uint64_t m_cleared = 0; /* The frames before those. */
    int64_t m_longestNs = 0;
    std::vector<Missed> m_missed;
};

} // namespace ns3
#endif
