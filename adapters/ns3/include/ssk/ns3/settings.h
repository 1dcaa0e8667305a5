/* The C library's settings, as ns-3 attributes. */
#ifndef SSK_NS3_SETTINGS_H
#define SSK_NS3_SETTINGS_H

#include <ssk/models/network.h>

#include <ns3/type-id.h>

#include <memory>
#include <vector>

namespace ns3
{

struct SskSettings {
    /* The defaults of a scenario. */
    SskSettings();

    ssk_radio_config radio;
    ssk_fading fading;         /* Of the frames that this radio receives. */
    double dopplerHz;          /* As doppler_hz in ssk_network. */
    double floorSnrDb;         /* As floor_snr_db in ssk_network. */
    double orientationDeg = 0; /* As orientation_deg in ssk_node. */
    ssk_mac_config mac; /* With tdma_slots 0, each radio gets a slot in the order of attachment. */

    /* The attribute Modes. The device turns it into radio.modes as it starts. */
    std::string modes;

    /* The storage of the codebook and the fading's matrices, where attributes gave them. */
    std::vector<std::shared_ptr<const std::vector<ssk_complex>>> matrices;
};

/* An object whose attributes are fields of SskSettings. They cannot be set once it is in use. */
class SskConfigurable
{
  public:
    virtual ~SskConfigurable() = default;

    const SskSettings &GetSettings() const;
    /* All at once. Returns false if the object is in use. */
    bool SetSettings(const SskSettings &settings);

  protected:
    /* Lays each mode of the attribute Modes over the format. */
    ssk_status ResolveModes(ssk_error *error);

    /* The format, the receiver and the fading; */
    static TypeId AddLinkAttributes(TypeId type);
    /* the rest of the radio, and its MAC. */
    static TypeId AddRadioAttributes(TypeId type);

    SskSettings m_settings;
    bool m_inUse = false;

  private:
    struct ModeList;
    std::shared_ptr<const ModeList> m_modes;
};

} // namespace ns3
#endif
