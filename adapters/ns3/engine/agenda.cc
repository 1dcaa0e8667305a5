#include "agenda.h"

#include "clock.h"

namespace ns3
{

Agenda::Agenda(std::function<void(size_t)> act) : m_act(std::move(act))
{
}

void Agenda::Add(int64_t timeNs, size_t owner, uint32_t context)
{
    m_entries.push({timeNs, owner, context});
    Simulator::ScheduleWithContext(context, FromNs(timeNs - NowNs()), &Agenda::Begin, this);
}

void Agenda::Begin()
{
    if (!m_underWay) {
        m_underWay = true;
        Proceed();
    }
}

/* An event cannot change its context, so an entry of another node takes an event of its own. */
void Agenda::Proceed()
{
    while (!m_entries.empty() && m_entries.top().timeNs <= NowNs()) {
        const Entry first = m_entries.top();
        if (first.context != Simulator::GetContext()) {
            Simulator::ScheduleWithContext(first.context, Time(0), &Agenda::Proceed, this);
            return;
        }
        m_entries.pop();
        m_act(first.owner);
    }
    m_underWay = false;
}

} // namespace ns3
