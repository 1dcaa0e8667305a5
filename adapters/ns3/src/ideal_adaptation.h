/* Ideal adaptation for the devices of one channel. As with ns-3's IdealWifiManager, a sender knows
 * how its last frame reached its addressee. So a link's first frame takes the first mode. */
#ifndef SSK_NS3_IDEAL_ADAPTATION_H
#define SSK_NS3_IDEAL_ADAPTATION_H

#include <ssk/models/adaptation.h>
#include <ssk/ns3/settings.h>

#include <deque>
#include <map>

namespace ns3
{

class SskIdealAdaptation
{
  public:
    /* The settings must last as long as this does. The setup's MAC is complete. A radio
     * that has changed is added again. */
    void AddRadio(const SskSettings &settings, const ssk_radio_setup &setup);
    /* A frame has reached its addressee. */
    void Observe(const ssk_arrival &arrival);
    ssk_status Choose(uint64_t from, uint64_t to, size_t bytes, size_t *mode, ssk_error *error);

  private:
    /* What radios that are alike share, and so share their measurements. */
    struct RadioClass {
        const ssk_link *link;   /* Tells their fading apart. */
        ssk_radio_config radio; /* At 0 dBm, as the power bears only on the SNR. */
        const ssk_fading *fading;
        ssk_mac_config mac;
    };

    struct Radio {
        const RadioClass *kind;
        double txPowerDbm;
    };

    std::deque<RadioClass> m_classes;
    std::map<uint64_t, Radio> m_radios;
    std::map<std::pair<uint64_t, uint64_t>, ssk_arrival> m_lastArrivals;
    std::unique_ptr<ssk_mode_oracle, void (*)(ssk_mode_oracle *)> m_oracle{nullptr,
                                                                           ssk_mode_oracle_destroy};
};

} // namespace ns3
#endif
