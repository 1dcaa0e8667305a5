#include "ideal_adaptation.h"

#include <ssk/core/units.h>
#include <ssk/models/doppler.h>
#include <ssk/models/radio_queries.h>

#include <algorithm>
#include <tuple>

namespace ns3
{
namespace
{

/* All of a MAC that a mode's goodput depends on. */
auto TimingOf(const ssk_mac_config &mac)
{
    return std::tie(mac.type, mac.retries, mac.ack_bytes, mac.turnaround_ns, mac.slot_ns,
                    mac.backoff_min, mac.backoff_max, mac.tdma_slots);
}

} // namespace

void SskIdealAdaptation::AddRadio(const SskSettings &settings, const ssk_radio_setup &setup)
{
    ssk_radio_config radio = setup.radio;
    radio.tx_power_dbm = 0;
    const auto alike =
        std::find_if(m_classes.begin(), m_classes.end(), [&](const RadioClass &known) {
            return known.link == setup.link && ssk_radio_equal(&known.radio, &radio) &&
                   TimingOf(known.mac) == TimingOf(setup.mac);
        });
    const RadioClass &kind =
        alike != m_classes.end()
            ? *alike
            : m_classes.emplace_back(RadioClass{setup.link, radio, &settings.fading, setup.mac});
    m_radios[setup.address] = {&kind, setup.radio.tx_power_dbm};
}

void SskIdealAdaptation::Observe(const ssk_arrival &arrival)
{
    m_lastArrivals[{arrival.frame.from, arrival.frame.to}] = arrival;
}

ssk_status SskIdealAdaptation::Choose(uint64_t from, uint64_t to, size_t bytes, size_t *mode,
                                      ssk_error *error)
{
    const auto forward = m_lastArrivals.find({from, to});
    *mode = 0;
    if (forward == m_lastArrivals.end()) {
        return SSK_OK;
    }
    if (!m_oracle) {
        /* Any node may move, so no choice is worth the finest measurement. */
        ssk_mode_oracle *oracle = nullptr;
        SSK_TRY(ssk_mode_oracle_create(std::max<size_t>(m_radios.size(), 16), &oracle, error));
        m_oracle.reset(oracle);
    }
    const RadioClass &sender = *m_radios.at(from).kind;
    const RadioClass &receiver = *m_radios.at(to).kind;
    ssk_mode_query query{};
    query.sender = &sender.radio;
    query.receiver = &receiver.radio;
    query.fading = receiver.fading;
    query.mac = &sender.mac;
    query.bytes = bytes;
    /* The loss is the same both ways, and either end may have changed its power since. */
    const ssk_arrival &last = forward->second;
    const double forwardDb = m_radios.at(from).txPowerDbm - last.frame.tx_power_dbm;
    const double reverseDb = m_radios.at(to).txPowerDbm - last.frame.tx_power_dbm +
                             receiver.radio.noise_figure_db - sender.radio.noise_figure_db;
    query.snr_lin = last.snr_lin * ssk_db_to_lin(forwardDb);
    query.reverse_snr_lin = last.snr_lin * ssk_db_to_lin(reverseDb);
    query.doppler_hz = ssk_arrival_clarke_shift_hz(&last);
    query.line_of_sight = last.line_of_sight;
    return ssk_mode_oracle_choose(m_oracle.get(), &query, mode, error);
}

} // namespace ns3
