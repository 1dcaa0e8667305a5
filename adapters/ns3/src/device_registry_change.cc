/* A running radio's change of format, and the slots and timeouts of its band. */
#include "device_registry.h"

#include <ns3/node.h>

namespace ns3
{
namespace
{

/* Gives the radio's timeout among radios with these extremes, if its slot holds them. */
ssk_status FindTimeout(const ssk_radio *radio, const ssk_mac_extremes &longest, int64_t *timeoutNs,
                       ssk_error *error)
{
    ssk_mac_config mac = ssk_radio_get_setup(radio)->mac;
    mac.ack_timeout_ns = 0;
    SSK_TRY(ssk_mac_complete(&mac, &longest, error));
    *timeoutNs = mac.ack_timeout_ns;
    return SSK_OK;
}

} // namespace

ssk_status SskDeviceRegistry::CheckTiming(const Band &band, const ssk_mac_extremes &after,
                                          ssk_error *error)
{
    const ssk_mac_extremes before = band.timing.GetLongest();
    if (after.frame_ns <= before.frame_ns && after.ack_ns <= before.ack_ns) {
        return SSK_OK;
    }
    for (const SskNetDevice *device : band.running) {
        const ssk_mac_config &mac = device->GetSettings().mac;
        int64_t timeoutNs = 0;
        ssk_error cause;
        if (FindTimeout(device->m_radio, after, &timeoutNs, &cause) != SSK_OK) {
            return SSK_FAIL(error, cause.status, "%.400s%s", cause.message,
                            ssk_mac_properties_of(&mac).slotted ? "; start with a longer Slot"
                                                                : "");
        }
        const int64_t roomNs = mac.ack_timeout_ns - mac.turnaround_ns;
        if (mac.retries > 0 && before.ack_ns <= roomNs && after.ack_ns > roomNs) {
            return SSK_FAIL(error, SSK_INVALID,
                            "an acknowledgement of %.9g us would outlast the AckTimeout of node %u",
                            double(after.ack_ns) / 1e3, device->GetNode()->GetId());
        }
    }
    return SSK_OK;
}

ssk_status SskDeviceRegistry::UpdateTimeouts(const Band &band, ssk_error *error)
{
    for (const SskNetDevice *device : band.running) {
        if (device->ChoosesTimeout()) {
            int64_t timeoutNs = 0;
            SSK_TRY(FindTimeout(device->m_radio, band.timing.GetLongest(), &timeoutNs, error));
            SSK_TRY(ssk_radio_set_timeout(device->m_radio, timeoutNs, error));
        }
    }
    return SSK_OK;
}

ssk_status SskDeviceRegistry::ChangeRadio(SskNetDevice &device, const ssk_radio_config &radio,
                                          ssk_error *error)
{
    SSK_TRY(ssk_radio_check(&radio, error));
    const SskSettings &settings = device.GetSettings();
    Band &band = BandOf(settings.radio);
    const int64_t ackBeforeNs = band.timing.GetLongest().ack_ns;
    SskBandTiming trial = band.timing;
    trial.Add(radio, settings.mac);
    trial.Remove(settings.radio, settings.mac);
    SSK_TRY(CheckTiming(band, trial.GetLongest(), error));
    SSK_TRY(CheckReceivers(band, device, radio, error));
    SSK_TRY(ssk_radio_change(device.m_radio, &radio, error));

    /* The radio's own copy of the modes lasts, and the caller's need not. */
    const ssk_radio_setup &setup = *ssk_radio_get_setup(device.m_radio);
    band.timing.Add(setup.radio, settings.mac);
    band.timing.Remove(settings.radio, settings.mac);
    m_adaptation.AddRadio(settings, setup);
    WarnOfHiddenAntennas(band, device);
    return band.timing.GetLongest().ack_ns == ackBeforeNs ? SSK_OK : UpdateTimeouts(band, error);
}

} // namespace ns3
