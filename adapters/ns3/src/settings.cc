#include <ssk/ns3/settings.h>

#include "format_attributes.h"

#include <iostream>

namespace ns3
{

SskSettings::SskSettings() : radio(ssk_radio_defaults())
{
    const ssk_network network = ssk_network_defaults();
    fading = network.fading;
    dopplerHz = network.doppler_hz;
    ambientSpeed = network.ambient_speed;
    floorSnrDb = network.floor_snr_db;
    mac = network.mac;
    mac.tdma_slots = 0;
}

const SskSettings &SskConfigurable::GetSettings() const
{
    return m_settings;
}

bool SskConfigurable::SetSettings(const SskSettings &settings)
{
    if (!m_inUse) {
        m_settings = settings;
    }
    return !m_inUse;
}

bool SskConfigurable::ApplyAttribute(const std::string &name, const SskSettings &settings)
{
    if (!m_inUse) {
        return SetSettings(settings);
    }
    ssk_error cause;
    if (!SskIsOfFormat(name) && name != "Modes" && name != "TxPower" && name != "FixedMeanPower") {
        ssk_error_set(&cause, SSK_INVALID,
                      "only the power and the frames' format can change during a run");
    } else if (ChangeSettings(settings, &cause) == SSK_OK) {
        return true;
    }
    ssk_error error;
    ssk_error_set(&error, cause.status, "%s cannot be set: %.450s", name.c_str(), cause.message);
    ReportRefusal(error);
    return false;
}

void SskConfigurable::ReportRefusal(const ssk_error &error) const
{
    std::cerr << error.message << '\n';
}

} // namespace ns3
