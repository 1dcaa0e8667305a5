/* The device, its channel and the error model, below any protocol stack. */
#include "fixture.h"

#include <ssk/ns3/channel.h>
#include <ssk/ns3/error_model.h>

#include <ns3/config.h>
#include <ns3/pointer.h>
#include <ns3/rng-seed-manager.h>
#include <ns3/simple-channel.h>
#include <ns3/simple-net-device.h>
#include <ns3/single-model-spectrum-channel.h>
#include <ns3/waveform-generator.h>

using namespace ns3;

namespace
{

constexpr size_t PACKETS = 25000;

/* A row of the reference table of packet error rates. */
struct Row {
    explicit Row(size_t index) : rows(REFERENCE("packets.csv")), row(index)
    {
    }
    double operator[](const char *column) const
    {
        return table_number(&rows, row, column);
    }
    double SnrDb() const
    {
        return (*this)["em_n0_db"] - 10 * log10(2);
    }
    template <typename Set> void Describe(Set set) const
    {
        for (const auto &[name, column] : {std::pair{"Scheme", "scheme"},
                                           {"Nt", "nt"},
                                           {"Nr", "nr"},
                                           {"Pilots", "pilots"},
                                           {"BlockSymbols", "block_symbols"}}) {
            const bool perfect = table_is(&rows, row, column, "perfect");
            set(name, StringValue(perfect ? "0" : table_text(&rows, row, column)));
        }
    }
    void Expect(double share, size_t packets) const
    {
        const double per = (*this)["per"];
        ck_near(share, per, 4 * hypot(standard_error(per, double(packets)), (*this)["per_stderr"]));
    }

    table rows;
    size_t row;
};

void BuildLink(TestNetwork &network, const Row &row, double extraDb = 0)
{
    row.Describe(
        [&network](const char *name, const StringValue &text) { network.helper.Set(name, text); });
    network.Set({{"Mac", "aloha"}, {"Retries", "0"}, {"HeaderBytes", "0"}});
    network.Set({{"Doppler", "-1"}});
    network.helper.Set("TxPower", DoubleValue(PowerFor(row.SnrDb() + extraDb)));
    network.Add(0);
    network.Add(100);
}

void RunLink(TestNetwork &network, size_t packets, double bytes)
{
    network.Send(0, 1, packets, size_t(bytes), MilliSeconds(2));
    TestNetwork::Run(0.002 * double(packets + 1));
    ck_that(network.log.size() == packets);
}

/* A signal beside the receiver that is flat over 40 MHz, at a multiple of the noise's density. */
void Jam(TestNetwork &network, double centreHz, double timesNoise)
{
    const auto bands = Create<SpectrumModel>(Bands{{centreHz - 20e6, centreHz, centreHz + 20e6}});
    const auto density = Create<SpectrumValue>(bands);
    *density = timesNoise * pow(10, (NoiseDbm() - 30 + LossDb(10)) / 10) / 1e6;
    const auto place = CreateObject<ConstantVelocityMobilityModel>();
    place->SetPosition({100, 10, 0});
    const auto jammer = CreateObject<WaveformGenerator>();
    jammer->SetMobility(place);
    jammer->SetChannel(network.helper.GetChannel());
    jammer->SetTxPowerSpectralDensity(density);
    jammer->SetPeriod(Seconds(1000));
    jammer->SetDutyCycle(1);
    jammer->Start();
    Simulator::ScheduleDestroy([jammer] { jammer->Dispose(); });
}

/* Six nodes that contend, one of which moves. */
std::vector<Verdict> Contend(const char *channelType, int64_t stream = -1, size_t idleNodes = 0)
{
    NodeContainer().Create(idleNodes);
    TestNetwork network;
    const auto channel = ObjectFactory(channelType).Create<SpectrumChannel>();
    channel->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    network.helper.SetChannel(channel);
    network.Set({{"TxPower", "10"}, {"SenseSnr", "15"}, {"FloorSnr", "0"}, {"LockSnr", "5"}});
    for (int i = 0; i < 6; i++) {
        network.Add(37 * i, 3 * i * i);
    }
    network.Mobility(5)->SetVelocity({-40, -40, 0});
    if (stream >= 0) {
        ck_that(SskHelper::AssignStreams(network.devices, stream) == 6);
    }
    for (size_t from = 0; from < 6; from++) {
        network.Send(from, from ^ 1, 200, 100, MicroSeconds(4000 + 100 * from));
    }
    TestNetwork::Run(2);
    ck_that(network.Count(SSK_VERDICT_RECEIVED) > 300 &&
            network.Count(SSK_VERDICT_BIT_ERRORS) > 300);
    /* ns-3 orders the nodes of one instant by when their events were scheduled. */
    std::sort(network.log.begin(), network.log.end(), [](const Verdict &a, const Verdict &b) {
        return std::tie(a.timeNs, a.sinrDb) < std::tie(b.timeNs, b.sinrDb);
    });
    return network.log;
}

/* A sender passes at 12.5 m/s, which is 100 wavelengths a second, with a steady mean power. */
std::vector<Verdict> Pass(double dopplerHz)
{
    TestNetwork network;
    const auto loss = CreateObject<FixedRssLossModel>();
    loss->SetRss(-100);
    network.helper.SetChannel(SskHelper::CreateChannel(loss));
    network.helper.Set("Frequency", DoubleValue(8 * SSK_LIGHT_M_PER_S));
    BuildLink(network, Row(1));
    Config::Set("/NodeList/*/DeviceList/*/Doppler", DoubleValue(dopplerHz));
    network.Mobility(0)->SetVelocity({0, 12.5, 0});
    Simulator::Schedule(Seconds(1), [&network] {
        network.Mobility(0)->SetVelocity({7.5, -10, 0});
    });
    RunLink(network, 1000, 128);
    return network.log;
}

} // namespace

START_TEST(a_link_loses_the_reference_share)
{
    const Row row(_i);
    TestNetwork network;
    BuildLink(network, row);
    RunLink(network, PACKETS, row["bytes"]);
    row.Expect(network.LostShare(), PACKETS);
    ck_near(network.log[0].sinrDb, row.SnrDb(), 1e-9);
}
END_TEST

START_TEST(so_do_the_finer_fidelities)
{
    const Row row(10);
    TestNetwork network;
    network.Set({{"Fidelity", _i ? "waveform" : "symbol"}});
    BuildLink(network, row);
    const size_t packets = _i ? 2500 : PACKETS;
    RunLink(network, packets, row["bytes"]);
    row.Expect(network.LostShare(), packets);
}
END_TEST

/* Along the sender's broadside, a pure line of sight hides which antenna SSK chose. */
START_TEST(the_line_of_sight_follows_position_and_orientation)
{
    TestNetwork network;
    network.Set({{"Fading", "rician"},
                 {"RiceK", "1e9"},
                 {"Angles", "geometry"},
                 {"Orientation", _i ? "30" : "0"},
                 {"PilotSequence", "random"}});
    BuildLink(network, Row(0));
    RunLink(network, 200, 8);
    ck_near(network.LostShare(), _i ? 0 : 1, 0.02);
}
END_TEST

START_TEST(abep_makes_bit_errors_independent)
{
    const Row row(0);
    TestNetwork network;
    network.Set({{"Fidelity", "abep"}});
    BuildLink(network, row);
    RunLink(network, PACKETS, 8);
    const double per = 1 - pow(1 - row["ber"], 64);
    ck_near(network.LostShare(), per,
            4 * hypot(standard_error(per, PACKETS), 64 * (1 - per) * row["ber_stderr"]));
}
END_TEST

/* Three times the noise on top of the noise takes away 6 dB, unless it lies far from the carrier.
 */
/* The row has perfect knowledge. 16 pilots of 10 times the energy double that of its 144 symbols.
 */
START_TEST(pilots_can_be_paid_for_and_not_needed)
{
    const Row row(5);
    TestNetwork network;
    BuildLink(network, row, 10 * log10(2));
    Config::Set("/NodeList/*/DeviceList/*/Pilots", UintegerValue(1));
    Config::Set("/NodeList/*/DeviceList/*/PilotRatio", DoubleValue(10));
    Config::Set("/NodeList/*/DeviceList/*/IdealEstimate", StringValue("true"));
    Config::Set("/NodeList/*/DeviceList/*/FixedMeanPower", StringValue("true"));
    RunLink(network, PACKETS, row["bytes"]);
    row.Expect(network.LostShare(), PACKETS);
    ck_near(network.log[0].sinrDb, row.SnrDb(), 1e-9);
}
END_TEST

START_TEST(a_foreign_signal_counts_as_noise)
{
    const Row row(1);
    TestNetwork network;
    Jam(network, _i ? 2.5e9 : 2.4e9, 3);
    BuildLink(network, row, 10 * log10(4));
    RunLink(network, PACKETS, row["bytes"]);
    ck_near(network.log.back().sinrDb, row.SnrDb() + (_i ? 10 * log10(4) : 0), 0.01);
    if (_i) {
        ck_that(network.LostShare() < row["per"] / 5);
    } else {
        row.Expect(network.LostShare(), PACKETS);
    }
}
END_TEST

/* A rectangular pulse has 90.28 % of its energy between its first nulls: (2/pi) Si(2 pi). */
START_TEST(others_see_the_pulses_spectrum)
{
    TestNetwork network;
    network.Set({{"Pulse", "rectangular"}, {"TxPower", "20"}, {"Retries", "0"}});
    network.Add(0);
    network.Add(10);
    static Ptr<SpectrumValue> seen;
    network.helper.GetChannel()->TraceConnectWithoutContext(
        "TxSigParams", MakeCallback(+[](Ptr<SpectrumSignalParameters> sent) { seen = sent->psd; }));
    RunLink(network, 1, 10);
    double mainLobe = 0;
    auto value = seen->ConstValuesBegin();
    for (auto band = seen->ConstBandsBegin(); band != seen->ConstBandsEnd(); ++band, ++value) {
        mainLobe += fabs(band->fc - 2.4e9) < 1e6 ? *value * (band->fh - band->fl) : 0;
    }
    ck_near(Integral(*seen), 0.1, 1e-12);
    ck_near(mainLobe, 0.09028, 2e-5);
}
END_TEST

START_TEST(a_radio_of_another_band_only_interferes)
{
    TestNetwork network;
    network.Set({{"Mac", "aloha"}, {"Retries", "0"}});
    network.Add(0);
    network.Add(10);
    network.Add(20)->SetAttribute("SymbolRate", DoubleValue(0.5e6));
    network.Send(0, 1, 2, 100, MilliSeconds(10));
    network.Send(2, 1, 1, 100, Time(0));
    TestNetwork::Run(1);
    ck_that(network.log.size() == 2 && network.log[0].sinrDb < 6);
    ck_near(network.log[1].sinrDb, -LossDb(10) - NoiseDbm(), 1e-9);
}
END_TEST

START_TEST(all_channels_give_the_same_verdicts)
{
    const std::vector<Verdict> direct = Contend("ns3::SskChannel");
    /* From ns-3.44 on, this channel takes the positions on arrival. A node at speed v has then gone
     * v/c of the distance, which moves a loss of exponent 3 by 30 log10(1 + v/c), and an SINR by
     * twice that at most. */
    const double lagDb =
        SSK_NS3_RELEASE < 44 ? 1e-9 : 60 * log10(1 + hypot(40, 40) / SSK_LIGHT_M_PER_S);
    const std::vector<Verdict> general = Contend("ns3::MultiModelSpectrumChannel");
    ck_that(general.size() == direct.size());
    for (size_t i = 0; i < direct.size(); i++) {
        ck_that(general[i].timeNs == direct[i].timeNs && general[i].verdict == direct[i].verdict);
        ck_near(general[i].sinrDb, direct[i].sinrDb, lagDb);
    }
    ck_that(direct == Contend("ns3::SingleModelSpectrumChannel"));
}
END_TEST

START_TEST(one_seed_gives_one_result)
{
    const char *type = "ns3::SskChannel";
    const std::vector<Verdict> first = Contend(type, 5);
    ck_that(first == Contend(type, 5) && first == Contend(type, 5, 3));
    ck_that(first != Contend(type, 50));
    RngSeedManager::SetRun(2);
    ck_that(first != Contend(type, 5));
}
END_TEST

START_TEST(a_node_that_moves_away_loses_its_link)
{
    TestNetwork network;
    network.Set({{"Retries", "0"}});
    network.Add(0);
    network.Add(5);
    network.Send(0, 1, 400, 32, MilliSeconds(100));
    Simulator::Schedule(Seconds(9.95), [&network] {
        network.Mobility(1)->SetVelocity({100, 0, 0});
    });
    TestNetwork::Run(41);
    ck_that(network.log.size() == 400);
    for (size_t i = 0; i < 400; i++) {
        const double metres = 5 + std::max(0.0, 10 * (double(i) - 99.5));
        const double snrDb = -LossDb(metres) - NoiseDbm();
        ck_near(network.log[i].sinrDb, snrDb, 0.1);
        ck_that(i >= 100 || network.log[i].verdict == SSK_VERDICT_RECEIVED);
        /* Two antennas lock on 3 dB lower than one. */
        const double lockDb = -5 - 10 * log10(2);
        ck_that(fabs(snrDb - lockDb) < 0.1 ||
                (network.log[i].verdict == SSK_VERDICT_TOO_WEAK) == (snrDb < lockDb));
    }
}
END_TEST

START_TEST(remembered_losses_follow_every_change)
{
    TestNetwork network;
    network.Set({{"Retries", "0"}});
    network.Add(0);
    network.Add(10);
    network.Send(0, 1, 4, 32, Seconds(1));
    const Ptr<SpectrumChannel> channel = network.helper.GetChannel();
    TestNetwork::Run(0.5);
    network.Mobility(1)->SetPosition({100, 0, 0});
    TestNetwork::Run(1);
    channel->GetPropagationLossModel()->SetAttribute("Exponent", DoubleValue(2));
    TestNetwork::Run(1);
    const auto wall = CreateObject<MatrixPropagationLossModel>();
    wall->SetDefaultLoss(5);
    channel->AddPropagationLossModel(wall);
    TestNetwork::Run(1);
    size_t frame = 0;
    for (const double lossDb : {30, 60, 40, 45}) {
        ck_near(network.log.at(frame++).sinrDb, -LossDb(1) - lossDb - NoiseDbm(), 1e-9);
    }
}
END_TEST

START_TEST(doppler_follows_speed)
{
    const std::vector<Verdict> moving = Pass(SSK_DOPPLER_FROM_SPEED);
    ck_that(moving == Pass(100) && moving != Pass(101));
}
END_TEST

/* The sink's acknowledgements are far longer than the sensors' own would be. */
START_TEST(unequal_radios_share_their_timing)
{
    TestNetwork network;
    network.Set({{"Mac", "tdma"}, {"Mtu", "64"}, {"TxPower", "30"}, {"Nr", "4"}});
    network.Add(0)->SetAttribute("Pilots", UintegerValue(100));
    for (size_t sensor = 1; sensor <= 3; sensor++) {
        network.Add(10 * cos(double(sensor)), 10 * sin(double(sensor)));
    }
    for (size_t sensor = 1; sensor <= 3; sensor++) {
        network.Send(sensor, 0, 50, 64, Time(0));
    }
    TestNetwork::Run(2);
    ck_that(network.log.size() == 150 && network.departures[SSK_DEPARTURE_ACKNOWLEDGED] == 150);
}
END_TEST

/* The second row of coded.csv. The acknowledgements take longer at 1/2 than they would at 3/4. */
START_TEST(the_attributes_of_a_code_give_the_reference_share)
{
    const table rows = REFERENCE("coded.csv");
    TestNetwork network;
    network.Set({{"Nt", "16"}, {"Pilots", "1"}, {"BlockSymbols", "64"}, {"HeaderBytes", "0"}});
    network.Set({{"Code", "conv"}, {"CodeRate", "3/4"}, {"Mac", "aloha"}, {"Retries", "1"}});
    network.Set({{"Doppler", "-1"}, {"CodeLength", "648"}, {"CodeIterations", "5"}});
    network.helper.Set("TxPower", DoubleValue(PowerFor(table_number(&rows, 1, "snr"))));
    network.Add(0);
    network.Add(100);
    network.Send(0, 1, 4000, 64, MilliSeconds(20));
    TestNetwork::Run(81);
    const double per = table_number(&rows, 1, "per");
    const double error = hypot(standard_error(per, 4000), table_number(&rows, 1, "per_stderr"));
    ck_near(network.LostShare(), per, 4 * error + 0.05 * per);
    ck_that(network.departures[SSK_DEPARTURE_ACKNOWLEDGED] > 3600);
}
END_TEST

START_TEST(drops_have_their_reasons)
{
    TestNetwork network;
    network.Set({{"QueueSize", "3"}, {"Retries", "2"}});
    network.Add(0);
    network.Add(5)->SetOn(false);
    network.Send(0, 1, 5, 100, Time(0));
    TestNetwork::Run(1);
    ck_that(network.departures[SSK_DEPARTURE_QUEUE_FULL] == 2);
    ck_that(network.departures[SSK_DEPARTURE_GAVE_UP] == 3 && network.Count(SSK_VERDICT_OFF) == 9);
    ck_that(!network.Device(1)->Send(Create<Packet>(1), network.Device(0)->GetAddress(), 0));
    ck_that(!network.Device(1)->IsLinkUp() && network.departures[SSK_DEPARTURE_OFF] == 1);
}
END_TEST

/* Without fading, two antennas with the same path cannot be told apart, and opposite ones can. */
START_TEST(matrices_are_attributes)
{
    TestNetwork network;
    network.Set(
        {{"Nt", "2"}, {"Nr", "1"}, {"Fading", "none"}, {"Retries", "0"}, {"Channels", "1 1"}});
    network.Add(0);
    network.Add(10);
    const Ptr<SskNetDevice> device = network.Add(-10);
    ck_that(!device->SetAttributeFailSafe("Channels", StringValue("1 2; 3")));
    ck_that(!device->SetAttributeFailSafe("Channels", StringValue("1 x")));
    ck_that(!device->SetAttributeFailSafe("Scheme", StringValue("fsk")));
    ck_that(!device->SetAttributeFailSafe("Pilots", StringValue("some")));
    for (const auto &[word, pilots] : {std::pair<const char *, size_t>{"none", SSK_NO_PILOTS},
                                       {"7", 7},
                                       {"perfect", SSK_PERFECT}}) {
        const Ptr<SskNetDevice> spare = CreateObject<SskNetDevice>();
        spare->SetAttribute("Pilots", StringValue(word));
        ck_that(spare->GetSettings().radio.format.pilots == pilots);
        spare->Dispose();
    }
    device->SetAttribute("Channels", StringValue(" (0,1) (0,-1) "));
    StringValue text;
    device->GetAttribute("Channels", text);
    ck_that(text.Get() == "(0,1) (0,-1)");
    network.Send(0, 1, 1, 100, Time(0));
    network.Send(0, 2, 1, 100, Time(0));
    TestNetwork::Run(1);
    ck_that(network.log.at(0).verdict == SSK_VERDICT_BIT_ERRORS);
    ck_that(network.log.at(1).verdict == SSK_VERDICT_RECEIVED);
    ck_that(!device->SetAttributeFailSafe("Nr", UintegerValue(2)));
}
END_TEST

START_TEST(bad_settings_are_named)
{
    const char *const faults[][3] = {{"Nt", "3", "node 0: nt"},
                                     {"Doppler", "-5", "Doppler must be"},
                                     {"AmbientSpeed", "-1", "AmbientSpeed must be"},
                                     {"SymbolRate", "100", "gives block fading"},
                                     {"SymbolRate", "0", "symbol_rate"},
                                     {"TdmaSlot", "1", "needs TdmaSlots"},
                                     {"BackoffMin", "5000", "backoff"}};
    for (const auto &[name, value, words] : faults) {
        TestNetwork network;
        network.Set({{name, value}});
        ck_refused(network.Add(0)->Start(&test_error), words);
    }
    for (const auto &[name, words] :
         {std::pair{"Turnaround", "same Turnaround"}, {"MaxDelay", "same Slot"}}) {
        TestNetwork network;
        network.Set({{"Mac", "tdma"}});
        network.Add(0)->SetAttribute(name, TimeValue(MicroSeconds(50)));
        ck_refused(network.Add(1)->Start(&test_error), words);
    }
    {
        TestNetwork network;
        network.Add(0)->AssignStreams(1);
        network.Add(1)->AssignStreams(1);
        ck_refused(network.Device(0)->Start(&test_error), "same stream");
    }
    TestNetwork network;
    const auto placeless = network.helper.Install(CreateObject<Node>()).Get(0);
    ck_refused(DynamicCast<SskNetDevice>(placeless)->Start(&test_error), "no MobilityModel");
}
END_TEST

START_TEST(the_error_model_loses_the_reference_share)
{
    const Row row(_i);
    const auto model = CreateObject<SskErrorModel>();
    row.Describe(
        [&](const char *name, const StringValue &text) { model->SetAttribute(name, text); });
    model->SetAttribute("Doppler", DoubleValue(SSK_NO_DOPPLER));
    model->SetAttribute("Snr", DoubleValue(row.SnrDb()));
    const auto device = CreateObject<SimpleNetDevice>();
    static size_t received;
    device->SetAddress(Mac48Address::Allocate());
    device->SetReceiveErrorModel(model);
    device->SetReceiveCallback(MakeCallback(+[](Ptr<NetDevice>, Ptr<const Packet>, uint16_t,
                                                const Address &) { return ++received > 0; }));
    const auto run = [&](size_t packets) {
        received = 0;
        for (size_t i = 0; i < packets; i++) {
            device->Receive(Create<Packet>(uint32_t(row["bytes"])), 0, Mac48Address::GetBroadcast(),
                            Mac48Address());
        }
        return received;
    };
    model->AssignStreams(7);
    const size_t first = run(2000);
    row.Expect(1 - double(run(PACKETS)) / PACKETS, PACKETS);
    model->AssignStreams(7);
    ck_that(run(2000) == first);
    model->Disable();
    ck_that(run(500) == 500);
    Simulator::Destroy();
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, a_link_loses_the_reference_share, 12, 10);
    tcase_add_loop_test(tests, so_do_the_finer_fidelities, 0, 2);
    tcase_add_loop_test(tests, the_line_of_sight_follows_position_and_orientation, 0, 2);
    tcase_add_test(tests, abep_makes_bit_errors_independent);
    tcase_add_loop_test(tests, a_foreign_signal_counts_as_noise, 0, 2);
    tcase_add_test(tests, others_see_the_pulses_spectrum);
    tcase_add_test(tests, a_radio_of_another_band_only_interferes);
    tcase_add_test(tests, all_channels_give_the_same_verdicts);
    tcase_add_test(tests, one_seed_gives_one_result);
    tcase_add_test(tests, a_node_that_moves_away_loses_its_link);
    tcase_add_test(tests, remembered_losses_follow_every_change);
    tcase_add_test(tests, doppler_follows_speed);
    tcase_add_test(tests, unequal_radios_share_their_timing);
    tcase_add_test(tests, the_attributes_of_a_code_give_the_reference_share);
    tcase_add_test(tests, drops_have_their_reasons);
    tcase_add_test(tests, pilots_can_be_paid_for_and_not_needed);
    tcase_add_test(tests, matrices_are_attributes);
    tcase_add_test(tests, bad_settings_are_named);
    tcase_add_loop_test(tests, the_error_model_loses_the_reference_share, 3, 5);
}
