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
    double ambientSpeed;       /* As ambient_speed in ssk_network. */
    double floorSnrDb;         /* As floor_snr_db in ssk_network. */
    double orientationDeg = 0; /* As orientation_deg in ssk_node. */
    ssk_mac_config mac; /* With tdma_slots 0, each radio gets a slot in the order of attachment. */

    /* The attribute Modes. The device turns it into radio.modes as it starts. */
    std::string modes;

    /* The storage of the codebook and the fading's matrices, where attributes gave them. */
    std::vector<std::shared_ptr<const std::vector<ssk_complex>>> matrices;
};

/* An object whose attributes are fields of SskSettings. Once it is in use, only those of the
 * power and the format can be set. */
class SskConfigurable
{
  public:
    virtual ~SskConfigurable() = default;

    const SskSettings &GetSettings() const;
    /* All at once. Returns false if the object is in use. */
    bool SetSettings(const SskSettings &settings);

    /* For an attribute's accessor: the settings differ from the present ones in that attribute. A
     * refusal is reported with its reason, as ns-3's own message has none. */
    bool ApplyAttribute(const std::string &name, const SskSettings &settings);

  protected:
    struct ModeList;

    /* While it is in use. The settings differ only in the power or the format. */
    virtual ssk_status ChangeSettings(const SskSettings &settings, ssk_error *error) = 0;
    /* Writes to the standard error stream. */
    virtual void ReportRefusal(const ssk_error &error) const;

    /* Lays each mode of the attribute Modes over the format. The settings then point into `list`,
     * which stays null without that attribute. */
    static ssk_status ReadModes(SskSettings &settings, std::shared_ptr<const ModeList> *list,
                                ssk_error *error);
    /* The same for its own settings, once. */
    ssk_status ResolveModes(ssk_error *error);
    /* Keeps a later list, if the present modes have their codebooks there. */
    void KeepCodebooks(const std::shared_ptr<const ModeList> &list);

    /* The format, the receiver and the fading; */
    static TypeId AddLinkAttributes(TypeId type);
    /* the rest of the radio, and its MAC. */
    static TypeId AddRadioAttributes(TypeId type);

    SskSettings m_settings;
    bool m_inUse = false;

  private:
    std::vector<std::shared_ptr<const ModeList>> m_modeLists;
};

} // namespace ns3
#endif
