/* What changes while a device runs: its power and format, and how long it waits for an answer. */
#include <ssk/ns3/net_device.h>

#include "device_registry.h"

#include <ssk/core/units.h>

#include <ns3/mobility-model.h>
#include <ns3/node.h>

namespace ns3
{
namespace
{

/* The nodes may draw 300 m apart between a frame's start and its acknowledgement. */
constexpr int64_t DRIFT_NS = 1000;

} // namespace

ssk_status SskNetDevice::ChangeRadio(const ssk_radio_config &radio, ssk_error *error)
{
    SskSettings settings = m_settings;
    settings.radio = radio;
    return SetSettings(settings) ? SSK_OK : ChangeSettings(settings, error);
}

ssk_status SskNetDevice::ChangeSettings(const SskSettings &settings, ssk_error *error)
{
    if (!m_radio || !m_registry || m_adopted) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a radio that is not running, or that follows a plan, cannot change");
    }
    SskSettings changed = settings;
    std::shared_ptr<const ModeList> modes;
    if (changed.modes != m_settings.modes ||
        !ssk_format_equal(&changed.radio.format, &m_settings.radio.format)) {
        SSK_TRY(ReadModes(changed, &modes, error));
    }
    if (changed.modes.empty() && !m_settings.modes.empty()) {
        changed.radio.mode_count = 0;
    }
    SSK_TRY(m_registry->ChangeRadio(*this, changed.radio, error));
    /* The radio has its own copy of the modes. */
    changed.radio.modes = ssk_radio_get_setup(m_radio)->radio.modes;
    m_settings = changed;
    KeepCodebooks(modes);
    return SSK_OK;
}

void SskNetDevice::ReportRefusal(const ssk_error &cause) const
{
    ssk_error error;
    ssk_error_set(&error, cause.status, "the radio of node %u: %.450s",
                  m_node ? m_node->GetId() : 0, cause.message);
    if (m_errorHandler) {
        m_errorHandler(error);
    } else {
        SskConfigurable::ReportRefusal(error);
    }
}

bool SskNetDevice::ChoosesTimeout() const
{
    return m_settings.mac.ack_timeout_ns == 0 && m_settings.mac.retries > 0 && !m_adopted;
}

/* The timeout holds a round trip of twice MaxDelay. Setting it back shortens no wait that has
 * begun, so only the frame at hand waits longer. */
void SskNetDevice::AllowForDelay(int64_t delayNs)
{
    const int64_t excessNs = delayNs + DRIFT_NS - m_settings.mac.max_delay_ns;
    if (excessNs > 0 && ChoosesTimeout()) {
        const int64_t usualNs = ssk_radio_get_setup(m_radio)->mac.ack_timeout_ns;
        ssk_error error;
        Check(ssk_radio_set_timeout(m_radio, usualNs + 2 * excessNs, &error), error);
        Check(ssk_radio_set_timeout(m_radio, usualNs, &error), error);
    }
}

/* A channel may show a frame's delay only when it arrives, which can be after the timeout. */
void SskNetDevice::AllowForDistanceTo(uint64_t address)
{
    const SskNetDevice *addressee = ChoosesTimeout() ? m_registry->Find(address) : nullptr;
    if (addressee && addressee->m_phy->m_mobility) {
        const double metres = m_phy->m_mobility->GetDistanceFrom(addressee->m_phy->m_mobility);
        AllowForDelay(ssk_seconds_to_ns(metres / SSK_LIGHT_M_PER_S));
    }
}

/* A slot cannot grow as a timeout does, and the collisions would pass for those of a bad link. */
void SskNetDevice::CheckSlotHolds(const ssk_frame &frame, int64_t delayNs) const
{
    const ssk_radio_setup &setup = *ssk_radio_get_setup(m_radio);
    const ssk_mac_config &mac = setup.mac;
    if (!ssk_mac_properties_of(&mac).slotted || m_settings.mac.slot_ns != 0 ||
        delayNs <= mac.max_delay_ns) {
        return;
    }
    const ssk_radio_config &sender = m_registry->Find(frame.from)->GetSettings().radio;
    const int64_t answerNs =
        mac.turnaround_ns + ssk_radio_ack_airtime_between_ns(&sender, &setup.radio, mac.ack_bytes);
    ssk_error error;
    if (frame.airtime_ns + answerNs + 2 * delayNs > mac.slot_ns) {
        Check(
            SSK_FAIL(&error, SSK_INVALID,
                     "a frame took %.4g us to reach node %u, and its acknowledgement overruns the "
                     "slot; raise MaxDelay from %.4g us",
                     double(delayNs) / 1e3, m_node->GetId(), double(mac.max_delay_ns) / 1e3),
            error);
    }
}

} // namespace ns3
