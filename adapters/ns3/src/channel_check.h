/* Refuses a channel on which SSK radios would give wrong numbers, or crash ns-3. */
#ifndef SSK_NS3_CHANNEL_CHECK_H
#define SSK_NS3_CHANNEL_CHECK_H

#include <ssk/models/radio.h>

#include <ns3/spectrum-channel.h>

#include <tuple>

namespace ns3
{

/* Says on the standard error stream, once in a process, if a receiver with this fading cannot tell
 * the sender's antennas apart. */
void SskWarnOfHiddenAntennas(const ssk_fading &fading, const ssk_radio_config &sender);

class SskChannelCheck
{
  public:
    /* A radio on the channel simulates fading of its own. */
    void NoteOwnFading();
    /* Models and receivers may join at any time, so this comes before each frame. It looks only if
     * one has. */
    ssk_status Run(SpectrumChannel &channel, ssk_error *error);

    /* For a signal that has reached a radio in other bands than the radio's. */
    static ssk_status FailForMixedSpectra(ssk_error *error);

  private:
    bool m_hasOwnFading = false;
    /* The channel's three kinds of loss model and its number of receivers, when it last passed. */
    std::tuple<const void *, const void *, const void *, size_t> m_passed;
};

} // namespace ns3
#endif
