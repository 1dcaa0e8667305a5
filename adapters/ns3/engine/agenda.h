/* Puts what is due at one instant into the built-in engine's order: the radios by their nodes, and
 * then the flows. ns-3's own order is that in which the events were scheduled. Which of two frames
 * is `busy` and which `captured` depends on it, as do the rows of a trace. */
#ifndef SSK_NS3_AGENDA_H
#define SSK_NS3_AGENDA_H

#include <cstdint>
#include <functional>
#include <queue>
#include <tuple>
#include <vector>

namespace ns3
{

class Agenda
{
  public:
    explicit Agenda(std::function<void(size_t owner)> act);

    /* Calls `act` at that time, in that context of ns-3, and after every lower owner that is due.
     */
    void Add(int64_t timeNs, size_t owner, uint32_t context);

  private:
    struct Entry {
        bool operator>(const Entry &other) const
        {
            return std::tie(timeNs, owner) > std::tie(other.timeNs, other.owner);
        }

        int64_t timeNs;
        size_t owner;
        uint32_t context;
    };

    void Begin();
    void Proceed();

    std::function<void(size_t)> m_act;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> m_entries;
    bool m_underWay = false; /* It is working through the present instant. */
};

} // namespace ns3
#endif
