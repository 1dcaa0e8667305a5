/* The longest frame and acknowledgement among the radios of a band, as their formats change. An
 * acknowledgement depends on both ends' formats, so radios that are alike are kept once. */
#ifndef SSK_NS3_BAND_TIMING_H
#define SSK_NS3_BAND_TIMING_H

#include <ssk/models/radio.h>
#include <ssk/models/radio_queries.h>

#include <optional>
#include <vector>

namespace ns3
{

class SskBandTiming
{
  public:
    struct Kind {
        ssk_radio_config radio; /* Only its formats, and what gives their airtime. */
        ssk_mac_config mac;
        size_t count;
    };

    /* The radio's modes and codebooks must last as long as this does. */
    void Add(const ssk_radio_config &radio, const ssk_mac_config &mac);
    /* Of a radio that was added. */
    void Remove(const ssk_radio_config &radio, const ssk_mac_config &mac);
    ssk_mac_extremes GetLongest() const;
    const std::vector<Kind> &GetKinds() const
    {
        return m_kinds;
    }

  private:
    std::vector<Kind>::iterator Find(const ssk_radio_config &timed, const ssk_mac_config &mac);

    std::vector<Kind> m_kinds;
    mutable std::optional<ssk_mac_extremes> m_longest;
};

} // namespace ns3
#endif
