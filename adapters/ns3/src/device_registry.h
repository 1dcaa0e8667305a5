/* The SSK devices of one channel, and what they share: addresses, MAC timing, spectra and links. It
 * is aggregated to the channel. */
#ifndef SSK_NS3_DEVICE_REGISTRY_H
#define SSK_NS3_DEVICE_REGISTRY_H

#include "ideal_adaptation.h"

#include <ssk/ns3/net_device.h>

#include <ns3/spectrum-value.h>

#include <map>
#include <set>

namespace ns3
{

class SskDeviceRegistry : public Object
{
  public:
    static TypeId GetTypeId();
    static Ptr<SskDeviceRegistry> Of(const Ptr<SpectrumChannel> &channel);

    void Add(const Ptr<SskNetDevice> &device);
    /* Gives a radio to each device that has none. */
    ssk_status Start(ssk_error *error);

    /* The radio address for a MAC address. No radio answers to that of an unknown one. */
    uint64_t Resolve(Mac48Address address) const;

    /* One model for each frequency and symbol rate. */
    Ptr<const SpectrumModel> GetSpectrumModel(const ssk_radio_config &radio);
    /* The spectrum of a transmission of 1 W. */
    ssk_status GetUnitSpectrum(const ssk_radio_config &radio, const ssk_format &format,
                               Ptr<const SpectrumValue> *unitSpectrum, ssk_error *error);

    SskIdealAdaptation &GetAdaptation()
    {
        return m_adaptation;
    }

  private:
    /* The radios that can receive one another. */
    struct Band {
        Ptr<const SpectrumModel> model;
        std::map<std::pair<ssk_pulse, size_t>, Ptr<const SpectrumValue>> unitSpectra;
        ssk_mac_extremes longest{};
        std::optional<int64_t> turnaroundNs;
        std::optional<int64_t> slotNs; /* Of the slotted protocols. */
        size_t radios = 0;
        size_t started = 0;
    };
    struct SharedLink {
        SskSettings settings;
        std::unique_ptr<ssk_link, void (*)(ssk_link *)> link;
    };

    void DoDispose() override;
    Band &BandOf(const ssk_radio_config &radio);
    ssk_status CheckAndCount(SskNetDevice &device, ssk_error *error);
    ssk_status ShareLink(const SskSettings &settings, ssk_link **link, ssk_error *error);
    ssk_status MakeSetup(const SskNetDevice &device, ssk_radio_setup *setup, ssk_error *error);
    ssk_status StartDevice(SskNetDevice &device, ssk_error *error);
    ssk_status StartNewDevices(ssk_error *error);

    std::vector<Ptr<SskNetDevice>> m_devices;
    size_t m_started = 0;
    ssk_error m_failure{};
    std::map<Mac48Address, uint64_t> m_addresses;
    std::set<uint64_t> m_radioAddresses;
    std::map<std::pair<double, double>, Band> m_bands;
    std::vector<SharedLink> m_links;
    SskIdealAdaptation m_adaptation;
};

} // namespace ns3
#endif
