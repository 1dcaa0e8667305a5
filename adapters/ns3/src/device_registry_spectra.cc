/* The bands of each frequency and symbol rate, and the spectra of pulses in them. */
#include "device_registry.h"

#include <ssk/phy/pulse.h>

#include <algorithm>
#include <cmath>

namespace ns3
{
namespace
{

/* In symbol rates from the carrier. Bands are narrow where single pulses have their energy, and
 * reach as far as the widest set of pulses, but not down to 0 Hz. */
std::vector<double> BandEdges(const ssk_radio_config &radio)
{
    std::vector<double> edges{0};
    for (int i = 1; i <= 34; i++) {
        const double edge = i <= 16 ? i / 8.0 : std::pow(2, (i - 14) / 2.0);
        if (edge * radio.symbol_rate_hz < radio.frequency_hz) {
            edges.insert(edges.begin(), -edge);
        }
        edges.push_back(edge);
    }
    return edges;
}

} // namespace

Ptr<const SpectrumModel> SskDeviceRegistry::GetSpectrumModel(const ssk_radio_config &radio)
{
    Band &band = BandOf(radio);
    if (!band.model) {
        const std::vector<double> edges = BandEdges(radio);
        Bands bands;
        for (size_t i = 1; i < edges.size(); i++) {
            const double low = radio.frequency_hz + edges[i - 1] * radio.symbol_rate_hz;
            const double high = radio.frequency_hz + edges[i] * radio.symbol_rate_hz;
            bands.push_back({low, (low + high) / 2, high});
        }
        band.model = Create<SpectrumModel>(bands);
    }
    return band.model;
}

/* The power spectral density in a band is the pulses' share of energy there, over its width. */
ssk_status SskDeviceRegistry::GetUnitSpectrum(const ssk_radio_config &radio,
                                              const ssk_format &format,
                                              Ptr<const SpectrumValue> *unitSpectrum,
                                              ssk_error *error)
{
    const size_t count = ssk_format_layout(&format, 1).pulses;
    Ptr<const SpectrumValue> &known = BandOf(radio).unitSpectra[{format.pulse, count}];
    if (!known) {
        const std::vector<double> edges = BandEdges(radio);
        const auto density = Create<SpectrumValue>(GetSpectrumModel(radio));
        ssk_pulses *pulses = nullptr;
        SSK_TRY(ssk_pulses_create(format.pulse, count, &pulses, error));
        for (size_t i = 1; i < edges.size(); i++) {
            const double share = ssk_pulses_share(pulses, edges[i - 1], edges[i]);
            (*density)[i - 1] = std::max(share, 0.0) / (edges[i] - edges[i - 1]);
        }
        ssk_pulses_destroy(pulses);
        *density /= Integral(*density);
        known = density;
    }
    *unitSpectrum = known;
    return SSK_OK;
}

} // namespace ns3
