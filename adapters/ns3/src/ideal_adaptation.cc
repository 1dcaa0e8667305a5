#include "ideal_adaptation.h"

#include <ssk/core/units.h>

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
    const auto alike =
        std::find_if(m_classes.begin(), m_classes.end(), [&setup](const RadioClass &known) {
            return known.link == setup.link && ssk_radio_equal(&known.radio, &setup.radio) &&
                   TimingOf(known.mac) == TimingOf(setup.mac);
        });
    m_radios[setup.address] =
        alike != m_classes.end() ? &*alike
                                 : &m_classes.emplace_back(RadioClass{setup.link, setup.radio,
                                                                      &settings.fading, setup.mac});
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
    const RadioClass &sender = *m_radios.at(from);
    const RadioClass &receiver = *m_radios.at(to);
    ssk_mode_query query{};
    query.sender = &sender.radio;
    query.receiver = &receiver.radio;
    query.fading = receiver.fading;
    query.mac = &sender.mac;
    query.bytes = bytes;
    query.snr_lin = forward->second.snr_lin;
    /* The loss is the same both ways. */
    const auto budgetDb = [](const ssk_radio_config &a, const ssk_radio_config &b) {
        return a.tx_power_dbm - b.noise_figure_db;
    };
    query.reverse_snr_lin = query.snr_lin * ssk_db_to_lin(budgetDb(receiver.radio, sender.radio) -
                                                          budgetDb(sender.radio, receiver.radio));
    query.doppler_hz = forward->second.doppler_hz;
    query.line_of_sight = forward->second.line_of_sight;
    return ssk_mode_oracle_choose(m_oracle.get(), &query, mode, error);
}

} // namespace ns3
