#include "background.h"

#include "frame_power.h"

#include <ssk/models/radio_queries.h>

#include <algorithm>

namespace ns3
{
namespace
{

constexpr int64_t LONGEST_WINDOW_FRAMES = 128;

} // namespace

size_t SskBackground::AddReceiver()
{
    m_openNj.push_back(0);
    m_closedNj.push_back(0);
    return m_openNj.size() - 1;
}

/* Under TDMA no frame meets another, nor does one of two radios have a third to hear. Slots line
 * frames up, so a frame meets a sender in the share of the slots that it uses for data. */
double SskBackground::NoteFrame(const ssk_frame &frame, const ssk_mac_config &mac)
{
    const bool isSlotted = ssk_mac_properties_of(&mac).slotted;
    if (m_openNj.size() <= 2 || ssk_mac_properties_of(&mac).takes_turns ||
        (isSlotted && frame.ack)) {
        return 0;
    }
    AdvanceTo(frame.sent_ns);
    const int64_t lengthNs = isSlotted ? mac.slot_ns : frame.airtime_ns;
    m_longestFrameNs = std::max(m_longestFrameNs, lengthNs);
    if (m_lengthNs == 0) {
        m_firstNs = m_startNs = frame.sent_ns;
    }
    m_lengthNs = std::max(m_lengthNs, lengthNs);
    m_hasFrames = true;
    return SskMeanPowerOverTxPower(frame) * double(lengthNs);
}

/* A frame may arrive just after the window in which it was sent. */
void SskBackground::Add(size_t receiver, int64_t sentNs, double powerW, double loadNs)
{
    (sentNs < m_startNs ? m_closedNj : m_openNj)[receiver] += powerW * loadNs;
}

void SskBackground::Add(const std::shared_ptr<SskWeakLinks> &links, double loadNs)
{
    if (links->loadNs == 0 && loadNs > 0) {
        m_pending.push_back(links);
    }
    links->loadNs += loadNs;
}

double SskBackground::GetPowerW(size_t receiver, int64_t nowNs)
{
    AdvanceTo(nowNs);
    return m_closedNj[receiver] / double(m_closedLengthNs);
}

void SskBackground::AdvanceTo(int64_t nowNs)
{
    while (m_lengthNs > 0 && nowNs - m_startNs >= m_lengthNs) {
        if (!m_hasFrames && m_lengthNs == LONGEST_WINDOW_FRAMES * m_longestFrameNs) {
            m_startNs += ((nowNs - m_startNs) / m_lengthNs - 1) * m_lengthNs;
        }
        CloseWindow();
    }
}

void SskBackground::CloseWindow()
{
    for (const std::shared_ptr<SskWeakLinks> &links : m_pending) {
        const std::vector<double> measuredW =
            links->measure ? links->measure() : std::vector<double>();
        const std::vector<double> &powersW = links->measure ? measuredW : links->powersW;
        for (size_t receiver = 0; receiver < powersW.size(); receiver++) {
            m_openNj[receiver] += powersW[receiver] * links->loadNs;
        }
        links->loadNs = 0;
    }
    m_pending.clear();
    m_closedNj.swap(m_openNj);
    std::fill(m_openNj.begin(), m_openNj.end(), 0);
    m_hasFrames = false;
    m_closedLengthNs = m_lengthNs;
    m_startNs += m_lengthNs;
    m_lengthNs = std::min(m_startNs - m_firstNs, LONGEST_WINDOW_FRAMES * m_longestFrameNs);
}

} // namespace ns3
