#include "band_timing.h"

#include <algorithm>
#include <tuple>

namespace ns3
{
namespace
{

ssk_radio_config TimedPartOf(const ssk_radio_config &radio)
{
    ssk_radio_config timed = ssk_radio_defaults();
    timed.format = radio.format;
    timed.modes = radio.modes;
    timed.mode_count = radio.mode_count;
    timed.adaptation = radio.adaptation;
    timed.symbol_rate_hz = radio.symbol_rate_hz;
    return timed;
}

auto TimedPartOf(const ssk_mac_config &mac)
{
    return std::tie(mac.header_bytes, mac.max_payload_bytes, mac.ack_bytes, mac.max_delay_ns);
}

} // namespace

std::vector<SskBandTiming::Kind>::iterator SskBandTiming::Find(const ssk_radio_config &timed,
                                                               const ssk_mac_config &mac)
{
    return std::find_if(m_kinds.begin(), m_kinds.end(), [&](const Kind &kind) {
        return TimedPartOf(kind.mac) == TimedPartOf(mac) && ssk_radio_equal(&kind.radio, &timed);
    });
}

void SskBandTiming::Add(const ssk_radio_config &radio, const ssk_mac_config &mac)
{
    const ssk_radio_config timed = TimedPartOf(radio);
    if (const auto known = Find(timed, mac); known != m_kinds.end()) {
        known->count++;
    } else {
        m_kinds.push_back({timed, mac, 1});
        m_longest.reset();
    }
}

void SskBandTiming::Remove(const ssk_radio_config &radio, const ssk_mac_config &mac)
{
    const auto known = Find(TimedPartOf(radio), mac);
    if (--known->count == 0) {
        m_kinds.erase(known);
        m_longest.reset();
    }
}

ssk_mac_extremes SskBandTiming::GetLongest() const
{
    if (m_longest) {
        return *m_longest;
    }
    ssk_mac_extremes longest{};
    for (const Kind &sender : m_kinds) {
        const ssk_mac_extremes own = ssk_radio_extremes(&sender.radio, &sender.mac);
        longest.symbol_ns = own.symbol_ns;
        longest.frame_ns = std::max(longest.frame_ns, own.frame_ns);
        longest.hop_ns = std::max(longest.hop_ns, own.hop_ns);
        for (const Kind &addressee : m_kinds) {
            longest.ack_ns = std::max(
                longest.ack_ns, ssk_radio_ack_airtime_between_ns(&sender.radio, &addressee.radio,
                                                                 addressee.mac.ack_bytes));
        }
    }
    m_longest = longest;
    return longest;
}

} // namespace ns3
