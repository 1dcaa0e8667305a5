/* The links that radios receive on, and whether those can take a radio's formats. */
#include "device_registry.h"

#include "doppler.h"

#include <ssk/models/reception_check.h>
#include <ssk/phy/link_checks.h>
#include <ssk/phy/setting_table.h>

#include <ns3/mobility-model.h>

#include <algorithm>

namespace ns3
{
namespace
{

/* Whether two radios have the same receiver and fading. */
bool CanShareLink(const SskSettings &a, const SskSettings &b)
{
    const auto besideSettings = [](const ssk_fading &fading) {
        return std::tie(fading.mgf.log_moment, fading.mgf.context, fading.mgf.pairs_alike,
                        fading.most_nr, fading.most_nt);
    };
    return ssk_radios_receive_alike(&a.radio, &b.radio) &&
           ssk_settings_equal(ssk_fading_settings, &a.fading, &b.fading) &&
           besideSettings(a.fading) == besideSettings(b.fading);
}

bool HaveSameFormats(const ssk_radio_config &a, const ssk_radio_config &b)
{
    bool same = ssk_radio_format_count(&a) == ssk_radio_format_count(&b);
    for (size_t mode = 0; same && mode < ssk_radio_format_count(&a); mode++) {
        same = ssk_format_equal(ssk_radio_format_at(&a, mode), ssk_radio_format_at(&b, mode));
    }
    return same;
}

/* At a receiver at rest, from a sender with this speed. */
double DopplerHz(SskSettings receiver, double speed)
{
    receiver.ambientSpeed = std::max(receiver.ambientSpeed, speed);
    return SskDopplerAtRestHz(receiver);
}

/* What one link meets because of a radio: the radio's frames if others receive on the link, and the
 * answers to them if the radio itself does. */
struct Exposure {
    ssk_status Prepare(const ssk_radio_config &radio, ssk_error *error) const
    {
        if (servesOthers) {
            SSK_TRY(ssk_link_check_data(link, estimator, dopplerHz, &radio,
                                        mac.header_bytes + mac.max_payload_bytes, error));
        }
        for (const SskBandTiming::Kind &peer : ackPeers.GetKinds()) {
            if (servesOthers) {
                SSK_TRY(ssk_link_check_acks(link, &peer.radio, &radio, mac.ack_bytes, error));
            }
            if (servesRadio && mac.retries > 0) {
                SSK_TRY(ssk_link_check_acks(link, &radio, &peer.radio, peer.mac.ack_bytes, error));
            }
        }
        return SSK_OK;
    }

    ssk_link *link;
    ssk_estimator estimator;
    double dopplerHz;
    bool servesRadio;
    bool servesOthers;
    const ssk_mac_config &mac;
    const SskBandTiming &ackPeers; /* The other radios, or none if nothing is acknowledged. */
};

} // namespace

ssk_status SskDeviceRegistry::ShareLink(const SskSettings &settings, ssk_link **link,
                                        ssk_error *error)
{
    for (const SharedLink &shared : m_links) {
        if (CanShareLink(shared.settings, settings)) {
            *link = shared.link.get();
            return SSK_OK;
        }
    }
    const ssk_link_config config = ssk_radio_link(&settings.radio, &settings.fading);
    SSK_TRY(ssk_link_create(&config, link, error));
    m_links.push_back({settings, {*link, ssk_link_destroy}});
    return SSK_OK;
}

void SskDeviceRegistry::AddReceiver(Band &band, const ssk_radio_setup &setup,
                                    const SskSettings &settings)
{
    const auto alike =
        std::find_if(band.receivers.begin(), band.receivers.end(),
                     [&setup](const Receivers &known) { return known.link == setup.link; });
    if (alike == band.receivers.end()) {
        band.receivers.push_back({setup.link, &settings, 1});
    } else {
        alike->count++;
    }
    band.hasAcks = band.hasAcks || setup.mac.retries > 0;
}

/* A receiver that cannot take the present format either has no say: a script may hold links with
 * matrices of different sizes, out of each other's range. */
ssk_status SskDeviceRegistry::CheckReceivers(const Band &band, const SskNetDevice &device,
                                             const ssk_radio_config &radio, ssk_error *error)
{
    const SskSettings &settings = device.GetSettings();
    if (HaveSameFormats(settings.radio, radio)) {
        return SSK_OK;
    }
    const Ptr<MobilityModel> mobility = device.m_phy->GetMobility();
    const double speed = mobility ? mobility->GetVelocity().GetLength() : 0;
    SskBandTiming ackPeers;
    if (band.hasAcks) {
        ackPeers = band.timing;
        ackPeers.Remove(settings.radio, settings.mac);
    }
    for (const Receivers &receivers : band.receivers) {
        const bool isOwn = receivers.link == ssk_radio_get_setup(device.m_radio)->link;
        const Exposure exposure{
            receivers.link, receivers.first->radio.estimator, DopplerHz(*receivers.first, speed),
            isOwn,          !isOwn || receivers.count > 1,    settings.mac,
            ackPeers};
        ssk_error cause;
        if (exposure.Prepare(radio, &cause) != SSK_OK &&
            exposure.Prepare(settings.radio, nullptr) == SSK_OK) {
            return SSK_FAIL(error, cause.status, "%s", cause.message);
        }
    }
    return SSK_OK;
}

/* A scenario's review has warned of a radio that follows a plan. */
void SskDeviceRegistry::WarnOfHiddenAntennas(const Band &band, const SskNetDevice &device)
{
    const ssk_radio_setup &setup = *ssk_radio_get_setup(device.m_radio);
    for (const Receivers &receivers : band.receivers) {
        if (!device.m_adopted && (receivers.link != setup.link || receivers.count > 1)) {
            SskWarnOfHiddenAntennas(*ssk_link_fading(receivers.link), setup.radio);
        }
    }
}

} // namespace ns3
