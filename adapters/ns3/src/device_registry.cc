#include "device_registry.h"

#include "clock.h"
#include "doppler.h"

#include <ssk/core/units.h>
#include <ssk/models/geometry.h>
#include <ssk/phy/link_checks.h>

#include <ns3/mobility-model.h>
#include <ns3/node.h>
#include <ns3/rng-seed-manager.h>
#include <ns3/spectrum-channel.h>

#include <algorithm>
#include <cstring>

namespace ns3
{
namespace
{

constexpr uint64_t STREAM_ADDRESS_BIT = uint64_t(1) << 63;
constexpr uint64_t UNKNOWN_ADDRESS = uint64_t(1) << 62;

/* Whether the value equals the first one that was given, which `agreed` keeps. */
bool Agrees(std::optional<int64_t> &agreed, int64_t value)
{
    agreed = agreed.value_or(value);
    return agreed == value;
}

} // namespace

TypeId SskDeviceRegistry::GetTypeId()
{
    static const TypeId type =
        TypeId("ns3::SskDeviceRegistry").SetParent<Object>().SetGroupName("Ssk");
    return type;
}

Ptr<SskDeviceRegistry> SskDeviceRegistry::Of(const Ptr<SpectrumChannel> &channel)
{
    if (!channel->GetObject<SskDeviceRegistry>()) {
        channel->AggregateObject(CreateObject<SskDeviceRegistry>());
    }
    return channel->GetObject<SskDeviceRegistry>();
}

void SskDeviceRegistry::DoDispose()
{
    m_devices.clear();
    m_byRadioAddress.clear();
    Object::DoDispose();
}

void SskDeviceRegistry::Add(const Ptr<SskNetDevice> &device)
{
    m_devices.push_back(device);
}

uint64_t SskDeviceRegistry::Resolve(Mac48Address address) const
{
    if (address.IsGroup()) {
        return SSK_BROADCAST;
    }
    const auto found = m_addresses.find(address);
    return found == m_addresses.end() ? UNKNOWN_ADDRESS : found->second;
}

const SskNetDevice *SskDeviceRegistry::Find(uint64_t address) const
{
    const auto found = m_byRadioAddress.find(address);
    return found == m_byRadioAddress.end() ? nullptr : found->second;
}

SskDeviceRegistry::Band &SskDeviceRegistry::BandOf(const ssk_radio_config &radio)
{
    return m_bands[{radio.frequency_hz, radio.symbol_rate_hz}];
}

/* Checks a device, and lets its frames count in the timing of its band. */
ssk_status SskDeviceRegistry::CheckAndCount(SskNetDevice &device, ssk_error *error)
{
    SSK_TRY(device.ResolveModes(error));
    SskSettings &settings = device.m_settings;
    const ssk_radio_config &radio = settings.radio;
    ssk_mac_config mac = settings.mac;
    if (mac.tdma_slots == 0 && mac.tdma_slot > 0) {
        return SSK_FAIL(error, SSK_INVALID, "TdmaSlot needs TdmaSlots");
    }
    mac.tdma_slots = std::max<size_t>(mac.tdma_slots, 1);
    SSK_TRY(ssk_radio_check(&radio, error));
    for (size_t mode = 0; mode < ssk_radio_format_count(&radio); mode++) {
        SSK_TRY(ssk_fidelity_check(radio.fidelity, ssk_radio_format_at(&radio, mode), error));
    }
    SSK_TRY(ssk_mac_check(&mac, error));
    SSK_TRY(SskCompleteDoppler(settings, error));
    settings.fading.angles = ssk_angles_setting(&settings.fading, true);
    if (!std::isfinite(settings.orientationDeg)) {
        return SSK_FAIL(error, SSK_INVALID, "Orientation must be finite");
    }
    if (std::isnan(settings.floorSnrDb)) {
        return SSK_FAIL(error, SSK_INVALID, "FloorSnr is not a number");
    }

    Band &band = BandOf(radio);
    band.timing.Add(radio, mac);
    if (!band.running.empty() &&
        (band.timing.GetLongest().frame_ns > band.longest.frame_ns ||
         band.timing.GetLongest().ack_ns > band.longest.ack_ns ||
         (ssk_mac_properties_of(&mac).takes_turns && settings.mac.tdma_slots == 0))) {
        return SSK_FAIL(error, SSK_INVALID,
                        "it would change the slots or timeouts of radios that are already running; "
                        "install it before they start");
    }
    band.mostNt = std::max(band.mostNt, ssk_radio_most_nt(&radio));
    band.pilotRatio = std::max(band.pilotRatio, ssk_radio_peak_ratio(&radio));
    /* The link checks the model later, and until then C++ may not read it as an enum. */
    const ssk_fading_model none = SSK_FADING_NONE;
    if (std::memcmp(&settings.fading.model, &none, sizeof none) != 0) {
        m_channelCheck.NoteOwnFading();
    }
    band.radios++;
    return SSK_OK;
}

/* The address keys the radio's draws, so it must not come from the MAC address: ns-3 allocates
 * those from a counter that outlives a simulation. */
ssk_status SskDeviceRegistry::MakeSetup(const SskNetDevice &device, ssk_radio_setup *setup,
                                        ssk_error *error)
{
    const SskSettings &settings = device.GetSettings();
    Band &band = BandOf(settings.radio);
    if (band.running.empty()) {
        band.longest = band.timing.GetLongest();
    }
    setup->radio = settings.radio;
    setup->mac = settings.mac;
    if (setup->mac.tdma_slots == 0) {
        setup->mac.tdma_slots = band.radios;
        setup->mac.tdma_slot = band.running.size();
    }
    if (ssk_mac_properties_of(&setup->mac).slotted &&
        setup->mac.max_delay_ns == ssk_mac_defaults().max_delay_ns) {
        setup->mac.max_delay_ns = std::max(setup->mac.max_delay_ns, m_extentNs);
    }
    setup->seed = {RngSeedManager::GetSeed(), RngSeedManager::GetRun()};
    setup->address = device.m_stream >= 0
                         ? STREAM_ADDRESS_BIT | uint64_t(device.m_stream)
                         : uint64_t(device.GetNode()->GetId()) << 16 | device.GetIfIndex();
    SSK_TRY(ssk_mac_complete(&setup->mac, &band.longest, error));
    const ssk_mac_config &mac = setup->mac;
    /* Its timeout would miss a slower neighbour's acknowledgements, or its slots overlap. */
    if (!Agrees(band.turnaroundNs, mac.turnaround_ns)) {
        return SSK_FAIL(error, SSK_INVALID, "the radios of one band need the same Turnaround");
    }
    if (ssk_mac_properties_of(&mac).slotted && !Agrees(band.slotNs, mac.slot_ns)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "its slots differ from other radios'; give all the same Slot");
    }
    return ShareLink(settings, &setup->link, error);
}

ssk_status SskDeviceRegistry::StartDevice(SskNetDevice &device, ssk_error *error)
{
    ssk_radio_setup setup = device.m_adopted.value_or(ssk_radio_setup{});
    if (!device.m_adopted) {
        /* As in a scenario, a format with fewer antennas takes the first of a matrix. */
        size_t &mostNt = device.m_settings.fading.most_nt;
        mostNt = std::max(mostNt, BandOf(device.m_settings.radio).mostNt);
        SSK_TRY(MakeSetup(device, &setup, error));
    }
    if (!m_byRadioAddress.emplace(setup.address, &device).second) {
        return SSK_FAIL(error, SSK_INVALID, "another radio on its channel has the same stream");
    }
    if (!m_addresses.emplace(device.m_address, setup.address).second) {
        return SSK_FAIL(error, SSK_INVALID, "another radio on its channel has the same address");
    }
    if (!device.m_modeChooser) {
        m_adaptation.AddRadio(device.GetSettings(), setup);
    }
    /* The floor is for a frame's strongest symbols. A plan has lowered its own already. */
    const double boostDb = device.m_adopted ? 0 : ssk_lin_to_db(BandOf(setup.radio).pilotRatio);
    SSK_TRY(device.m_phy->Start(setup, device.GetSettings().floorSnrDb - boostDb, error));
    SSK_TRY(device.CreateRadio(setup, error));
    BandOf(setup.radio).running.push_back(&device);
    AddReceiver(BandOf(setup.radio), setup, device.GetSettings());
    return SSK_OK;
}

/* The diagonal of the box around the nodes. */
int64_t SskDeviceRegistry::MeasureExtentNs() const
{
    Vector low(HUGE_VAL, HUGE_VAL, HUGE_VAL);
    Vector high(-HUGE_VAL, -HUGE_VAL, -HUGE_VAL);
    for (const Ptr<SskNetDevice> &device : m_devices) {
        if (const Ptr<MobilityModel> mobility = device->m_phy->GetMobility()) {
            const Vector at = mobility->GetPosition();
            low = {std::min(low.x, at.x), std::min(low.y, at.y), std::min(low.z, at.z)};
            high = {std::max(high.x, at.x), std::max(high.y, at.y), std::max(high.z, at.z)};
        }
    }
    const double metres = CalculateDistance(low, high);
    return std::isfinite(metres) ? ssk_seconds_to_ns(metres / SSK_LIGHT_M_PER_S) : 0;
}

ssk_status SskDeviceRegistry::StartNewDevices(ssk_error *error)
{
    if (FromNs(1).IsZero()) {
        return SSK_FAIL(error, SSK_INVALID, "SSK radios need a time resolution of 1 ns or finer");
    }
    if (m_started == m_devices.size()) {
        return SSK_OK;
    }
    const bool isFirstStart = m_started == 0;
    if (isFirstStart) {
        m_extentNs = MeasureExtentNs();
        m_defaultLoss.Follow(m_devices.front()->GetSettings().radio.frequency_hz);
    }
    /* Slots and timeouts depend on all radios of a band, so all are counted before any starts. */
    for (const bool counting : {true, false}) {
        for (size_t i = m_started; i < m_devices.size(); i++) {
            SskNetDevice &device = *m_devices[i];
            ssk_error cause;
            if (!device.GetNode()) {
                return SSK_FAIL(error, SSK_INVALID, "an SSK device is on no node");
            }
            if ((counting ? CheckAndCount(device, &cause) : StartDevice(device, &cause)) !=
                SSK_OK) {
                return SSK_FAIL(error, cause.status, "the radio of node %u: %s",
                                device.GetNode()->GetId(), cause.message);
            }
        }
    }
    m_started = m_devices.size();
    for (const Ptr<SskNetDevice> &device : m_devices) {
        WarnOfHiddenAntennas(BandOf(device->GetSettings().radio), *device);
    }
    /* Radios may have changed since the first ones started. */
    for (auto band = m_bands.begin(); !isFirstStart && band != m_bands.end(); ++band) {
        SSK_TRY(UpdateTimeouts(band->second, error));
    }
    return CheckChannel(*m_devices.front()->m_phy->m_channel, error);
}

ssk_status SskDeviceRegistry::Start(ssk_error *error)
{
    if (m_failure.status == SSK_OK && StartNewDevices(&m_failure) == SSK_OK) {
        return SSK_OK;
    }
    return SSK_FAIL(error, m_failure.status, "%s", m_failure.message);
}

} // namespace ns3
