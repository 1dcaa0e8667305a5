/* The SSK devices of one channel, and what they share: addresses, MAC timing, spectra and links. It
 * is aggregated to the channel. */
#ifndef SSK_NS3_DEVICE_REGISTRY_H
#define SSK_NS3_DEVICE_REGISTRY_H

#include "background.h"
#include "band_timing.h"
#include "channel_check.h"
#include "default_loss.h"
#include "ideal_adaptation.h"

#include <ssk/ns3/net_device.h>

#include <ns3/spectrum-value.h>

#include <map>
#include <unordered_map>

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

    /* Changes a running device's radio, and the timeouts of its band. */
    ssk_status ChangeRadio(SskNetDevice &device, const ssk_radio_config &radio, ssk_error *error);
    ssk_status CheckChannel(SpectrumChannel &channel, ssk_error *error)
    {
        return m_channelCheck.Run(channel, error);
    }

    /* The device with this radio address, or null. */
    const SskNetDevice *Find(uint64_t address) const;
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

    SskDefaultLoss &GetDefaultLoss()
    {
        return m_defaultLoss;
    }
    const std::shared_ptr<SskBackground> &GetBackground() const
    {
        return m_background;
    }

  private:
    /* The running radios of a band that receive alike. */
    struct Receivers {
        ssk_link *link;
        const SskSettings *first; /* Of one of them. */
        size_t count;
    };
    /* The radios that can receive one another. */
    struct Band {
        Ptr<const SpectrumModel> model;
        std::map<std::pair<ssk_pulse, size_t>, Ptr<const SpectrumValue>> unitSpectra;
        ssk_mac_extremes longest{}; /* As the radios started, which sets the slots; */
        SskBandTiming timing;       /* as they are now, which sets the timeouts. */
        std::vector<SskNetDevice *> running;
        std::vector<Receivers> receivers;
        bool hasAcks = false;
        std::optional<int64_t> turnaroundNs;
        std::optional<int64_t> slotNs; /* Of the slotted protocols. */
        double pilotRatio = 1;         /* The largest. */
        size_t mostNt = 0;             /* Among the formats that the radios start with. */
        size_t radios = 0;
    };
    struct SharedLink {
        SskSettings settings;
        std::unique_ptr<ssk_link, void (*)(ssk_link *)> link;
    };

    void DoDispose() override;
    int64_t MeasureExtentNs() const;
    Band &BandOf(const ssk_radio_config &radio);
    ssk_status CheckAndCount(SskNetDevice &device, ssk_error *error);
    ssk_status ShareLink(const SskSettings &settings, ssk_link **link, ssk_error *error);
    ssk_status MakeSetup(const SskNetDevice &device, ssk_radio_setup *setup, ssk_error *error);
    ssk_status StartDevice(SskNetDevice &device, ssk_error *error);
    ssk_status StartNewDevices(ssk_error *error);
    /* Whether every slot, and every given timeout, still holds what it held before. */
    static ssk_status CheckTiming(const Band &band, const ssk_mac_extremes &after,
                                  ssk_error *error);
    static void AddReceiver(Band &band, const ssk_radio_setup &setup, const SskSettings &settings);
    /* Whether the band's receivers still take what they did, once the device has this radio. */
    static ssk_status CheckReceivers(const Band &band, const SskNetDevice &device,
                                     const ssk_radio_config &radio, ssk_error *error);
    static void WarnOfHiddenAntennas(const Band &band, const SskNetDevice &device);
    static ssk_status UpdateTimeouts(const Band &band, ssk_error *error);

    std::vector<Ptr<SskNetDevice>> m_devices;
    size_t m_started = 0;
    ssk_error m_failure{};
    std::map<Mac48Address, uint64_t> m_addresses;
    std::unordered_map<uint64_t, const SskNetDevice *> m_byRadioAddress;
    std::map<std::pair<double, double>, Band> m_bands;
    std::vector<SharedLink> m_links;
    SskIdealAdaptation m_adaptation;
    SskChannelCheck m_channelCheck;
    SskDefaultLoss m_defaultLoss;
    std::shared_ptr<SskBackground> m_background = std::make_shared<SskBackground>();
    int64_t m_extentNs = 0; /* The longest delay among the first devices, where they start. */
};

} // namespace ns3
#endif
