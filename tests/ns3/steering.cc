/* What a script changes during a run: power, format and distance. Airtimes are worked out by hand:
 * the default radio carries 2 bits in a symbol of 1 us, and a block has 4 Np pilots. */
#include "ns3/fixture.h"

#include <ssk/ns3/energy_model.h>
#include <ssk/ns3/error_model.h>

#include <ns3/basic-energy-source.h>
#include <ns3/config.h>
#include <ns3/multi-model-spectrum-channel.h>

using namespace ns3;
using namespace ns3::energy;

namespace
{

/* What one device has sent. */
struct Sent {
    explicit Sent(const Ptr<SskNetDevice> &device)
    {
        device->TraceConnectWithoutContext("PhyTx", MakeCallback(&Sent::Add, this));
    }
    Sent(const Sent &) = delete;
    void Add(Ptr<const Packet>, const ssk_frame &frame)
    {
        frames.push_back(frame);
    }

    std::vector<ssk_frame> frames;
};

/* A loss of 40 dB at 1 m and the exponent 3, on an SskChannel or on its base class. */
void UseChannel(TestNetwork &network, bool isGeneral)
{
    const auto loss = CreateObject<LogDistancePropagationLossModel>();
    loss->SetReference(1, 40);
    Ptr<SpectrumChannel> channel = SskHelper::CreateChannel(loss);
    if (isGeneral) {
        channel = CreateObject<MultiModelSpectrumChannel>();
        channel->AddPropagationLossModel(loss);
        channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    }
    network.helper.SetChannel(channel);
}

void SetAt(const Time &time, const Ptr<SskNetDevice> &device, const char *name, const char *value)
{
    Simulator::Schedule(time, [=] { device->SetAttribute(name, StringValue(value)); });
}

/* Returns the reason for which the device refuses. */
std::string Refusal(const Ptr<SskNetDevice> &device, const char *name, const char *value)
{
    std::string reason;
    device->SetErrorHandler([&reason](const ssk_error &error) { reason = error.message; });
    ck_that(!device->SetAttributeFailSafe(name, StringValue(value)));
    device->SetErrorHandler(nullptr);
    return reason;
}

} // namespace

/* Each change comes while a frame is on the air. Node 2 sends to node 3 meanwhile, where node 0's
 * frames arrive over 200 m: at first below the floor, and then above the noise. */
START_TEST(power_and_pilots_hold_from_the_next_frame)
{
    TestNetwork network;
    UseChannel(network, _i);
    network.Set({{"Mac", "aloha"}, {"Retries", "0"}, {"HeaderBytes", "0"}});
    const Ptr<SskNetDevice> sender = network.Add(0);
    network.Add(-10);
    network.Add(210);
    network.Add(200);
    sender->SetAttribute("TxPower", DoubleValue(-40));
    const Sent sent(sender);
    network.Send(0, 1, 3, 50, MilliSeconds(10));
    /* So the two frames reach node 3 at one instant, after 667 ns and 33 ns. */
    Simulator::Schedule(NanoSeconds(634), &TestNetwork::Send, &network, 2, 3, 3, 40,
                        MilliSeconds(10));
    SetAt(MicroSeconds(100), sender, "TxPower", "20");
    SetAt(MicroSeconds(100), sender, "Pilots", "10");
    SetAt(MicroSeconds(10100), sender, "TxPower", "5");
    SetAt(MicroSeconds(10100), sender, "Nt", "16");
    TestNetwork::Run(1);

    const double powersDbm[] = {-40, 20, 5};
    const int64_t airtimesUs[] = {200 + 4 * 3, 200 + 4 * 10, 100 + 16 * 10};
    ck_that(sent.frames.size() == 3 && network.log.size() == 6);
    const double noiseMw = pow(10, NoiseDbm() / 10);
    for (size_t i = 0; i < 3; i++) {
        ck_that(sent.frames[i].airtime_ns == 1000 * airtimesUs[i]);
        ck_that(sent.frames[i].format->pilots == (i == 0 ? 3U : 10U));
        const double interferenceMw = pow(10, (powersDbm[i] - 40) / 10) / pow(200, 3);
        ck_near(network.log[2 * i].sinrDb, -70 - 10 * log10(noiseMw + interferenceMw), 0.05);
        /* Node 2's frame covers only a part of this one, 220 m away. */
        const double snrDb = powersDbm[i] - 70 - NoiseDbm();
        const double mostDb = 10 * log10(1 + 1e-4 / pow(220, 3) / noiseMw);
        ck_near(network.log[2 * i + 1].sinrDb, snrDb - mostDb / 2, mostDb / 2);
    }
}
END_TEST

/* Row 1 of the reference table, which the link reaches only by its changes. */
START_TEST(a_changed_link_loses_the_reference_share)
{
    const table rows = REFERENCE("packets.csv");
    const size_t packets = 10000;
    TestNetwork network;
    UseChannel(network, false);
    network.Set({{"Mac", "aloha"}, {"Retries", "0"}, {"HeaderBytes", "0"}, {"Doppler", "-1"}});
    network.Set({{"Scheme", "qam"}, {"Pilots", "9"}, {"Nr", table_text(&rows, 1, "nr")}});
    const Ptr<SskNetDevice> sender = network.Add(0);
    network.Add(100);
    network.Send(0, 1, 10, 20, MilliSeconds(2));
    TestNetwork::Run(1);
    network.log.clear();
    for (const auto &[name, column] : {std::pair{"Scheme", "scheme"},
                                       {"Nt", "nt"},
                                       {"Pilots", "pilots"},
                                       {"BlockSymbols", "block_symbols"}}) {
        Config::Set(std::string("/NodeList/0/DeviceList/0/") + name,
                    StringValue(table_text(&rows, 1, column)));
    }
    const double snrDb = table_number(&rows, 1, "em_n0_db") - 10 * log10(2);
    sender->SetAttribute("TxPower", DoubleValue(snrDb + NoiseDbm() + 100));
    network.Send(0, 1, packets, size_t(table_number(&rows, 1, "bytes")), MilliSeconds(2));
    TestNetwork::Run(21);
    const double per = table_number(&rows, 1, "per");
    ck_that(network.log.size() == packets);
    ck_near(network.LostShare(), per,
            4 * hypot(standard_error(per, packets), table_number(&rows, 1, "per_stderr")));
}
END_TEST

/* The receiver changes while the first frame is on the air. Its acknowledgement has 16 symbols. */
START_TEST(timeouts_follow_a_neighbours_format)
{
    TestNetwork network;
    UseChannel(network, _i);
    network.Set({{"Mac", "aloha"}, {"Retries", "1"}, {"TxPower", "30"}, {"BackoffMin", "1"}});
    const Sent sent(network.Add(0));
    const Ptr<SskNetDevice> receiver = network.Add(1);
    network.Send(0, 1, 2, 100, MilliSeconds(10));
    SetAt(MicroSeconds(100), receiver, "Pilots", "200");
    TestNetwork::Run(1);
    ck_that(sent.frames.size() == 2 && network.departures[SSK_DEPARTURE_ACKNOWLEDGED] == 2);

    /* Nobody answers now, so the packet leaves at its second timeout. */
    receiver->SetAttribute("Pilots", UintegerValue(3));
    receiver->SetOn(false);
    static int64_t departureNs;
    network.Device(0)->TraceConnectWithoutContext(
        "MacTxDone", MakeCallback(+[](Ptr<const Packet>, const ssk_packet &, ssk_departure) {
            departureNs = Simulator::Now().GetNanoSeconds();
        }));
    network.Send(0, 1, 1, 100, Time(0));
    TestNetwork::Run(1);
    const ssk_frame &last = sent.frames.back();
    ck_assert_int_eq(departureNs - last.sent_ns - last.airtime_ns, 10000 + 28000 + 2 * 3336);
}
END_TEST

START_TEST(a_change_that_cannot_hold_is_refused_with_its_reason)
{
    TestNetwork network;
    network.Set({{"Mac", "tdma"}, {"Mtu", "56"}, {"Slot", "400us"}, {"TxPower", "30"}});
    const Ptr<SskNetDevice> sender = network.Add(0);
    const Ptr<SskNetDevice> receiver = network.Add(1);
    const Sent sent(sender);
    TestNetwork::Run(0.1);
    /* A frame, a turnaround and an acknowledgement take 256 + 4 Np + 10 + 16 + 4 Np' us. */
    ck_contains(Refusal(sender, "Pilots", "15").c_str(), "a slot of 400 us cannot hold");
    sender->SetAttribute("Pilots", UintegerValue(14));
    ck_contains(Refusal(receiver, "Code", "conv").c_str(), "longer Slot");
    ck_contains(Refusal(sender, "Nt", "3").c_str(), "Nt cannot be set");
    ck_contains(Refusal(sender, "TxPower", "500").c_str(), "tx_power");
    ck_contains(Refusal(sender, "Nr", "4").c_str(), "only the power");
    ck_contains(Refusal(sender, "Modes", "a: Pilots=1 | b: Pilots=2").c_str(), "its modes");
    network.Send(0, 1, 1, 56, Time(0));
    TestNetwork::Run(1);
    ck_that(sent.frames.size() == 1 && sent.frames[0].airtime_ns == (256 + 4 * 14) * 1000);
    ck_that(network.departures[SSK_DEPARTURE_ACKNOWLEDGED] == 1);
}
END_TEST

START_TEST(a_given_timeout_must_still_hold_the_acknowledgement)
{
    TestNetwork network;
    network.Add(0)->SetAttribute("AckTimeout", TimeValue(MicroSeconds(50)));
    const Ptr<SskNetDevice> receiver = network.Add(1);
    TestNetwork::Run(0.1);
    receiver->SetAttribute("Pilots", UintegerValue(5));
    ck_contains(Refusal(receiver, "Pilots", "7").c_str(), "AckTimeout of node 0");
}
END_TEST

/* At 9 dB only the coded mode gets 200 bytes through, and at 39 dB the other is faster. */
START_TEST(modes_follow_the_format_and_the_power)
{
    TestNetwork network;
    UseChannel(network, false);
    network.Set({{"Modes", "slow: Code=conv Pilots=4 | fast: Scheme=codebook Codebook=1 0; -1 0; "
                           "0 1; 0 -1"},
                 {"Adaptation", "ideal"},
                 {"Doppler", "-1"},
                 {"TxPower", std::to_string(9 + NoiseDbm() + 100)}});
    const Sent sent(network.Add(0));
    network.Add(100);
    network.Send(0, 1, 5, 200, MilliSeconds(100));
    TestNetwork::Run(1);
    ck_that(sent.frames.back().mode == 0);
    Config::Set("/NodeList/*/DeviceList/*/TxPower", DoubleValue(39 + NoiseDbm() + 100));
    network.Device(1)->SetAttribute("Pilots", UintegerValue(2));
    ssk_radio_config radio = network.Device(0)->GetSettings().radio;
    radio.format.pilots = 2;
    ck_ok(network.Device(0)->ChangeRadio(radio, &test_error));
    const size_t before = sent.frames.size();
    network.Send(0, 1, 1, 200, Time(0));
    TestNetwork::Run(1);
    ck_that(sent.frames.at(before).mode == 1 && sent.frames[before].format->pilots == 2);
    ck_that(sent.frames[0].format->pilots == 4 &&
            network.log.back().verdict == SSK_VERDICT_RECEIVED);
}
END_TEST

/* Two frames of 212 us, at 0.1 W and at 1 W. The change comes during the first. */
START_TEST(each_frame_costs_the_energy_of_its_own_power)
{
    TestNetwork network;
    network.Set({{"Mac", "aloha"}, {"Retries", "0"}, {"HeaderBytes", "0"}, {"TxPower", "20"}});
    network.Set({{"BasePower", "0"}, {"TxChainPower", "0"}, {"RxChainPower", "0"}});
    const Ptr<SskNetDevice> sender = network.Add(0);
    network.Add(1);
    const auto battery = CreateObject<BasicEnergySource>();
    battery->SetNode(sender->GetNode());
    sender->GetNode()->AggregateObject(battery);
    const Ptr<SskEnergyModel> model = SskEnergyModel::Install(sender, battery);
    network.Send(0, 1, 2, 50, MilliSeconds(10));
    SetAt(MicroSeconds(100), sender, "TxPower", "30");
    TestNetwork::Run(1);
    ck_near(model->GetTotalEnergyConsumption(), 1.1 / 0.35 * 212e-6, 1e-12);
}
END_TEST

START_TEST(the_error_model_takes_a_new_format)
{
    const auto model = CreateObject<SskErrorModel>();
    model->SetAttribute("Fading", StringValue("none"));
    /* Without fading all antennas look alike, which defeats SSK and not QAM. */
    ck_that(model->IsCorrupt(Create<Packet>(100)));
    model->SetAttribute("Scheme", StringValue("qam"));
    ck_that(!model->IsCorrupt(Create<Packet>(100)));
    ck_that(!model->SetAttributeFailSafe("Order", UintegerValue(3)));
    ck_that(!model->IsCorrupt(Create<Packet>(100)));
    Simulator::Destroy();
}
END_TEST

/* A car drives from 900 m to 1.5 km, and a second link spans 300 km. Without fading no frame is
 * lost, so a retry would show a timeout that is too short. */
START_TEST(a_link_of_any_length_simply_runs)
{
    TestNetwork network;
    UseChannel(network, _i % 2);
    network.Set({{"Fading", "none"}, {"Scheme", "qam"}, {"TxPower", "130"}});
    const Sent sent(network.Add(0));
    network.Add(_i < 2 ? 900 : 300e3);
    network.Mobility(1)->SetVelocity({30, 0, 0});
    network.Send(0, 1, 200, 20, MilliSeconds(100));
    TestNetwork::Run(21);
    ck_that(sent.frames.size() == 200 && network.departures[SSK_DEPARTURE_ACKNOWLEDGED] == 200);
}
END_TEST

/* Two senders fill their slots, one beside the sink and one 6 km from it. */
START_TEST(slots_allow_for_where_the_nodes_start)
{
    TestNetwork network;
    network.Set({{"Fading", "none"}, {"Scheme", "qam"}, {"TxPower", "80"}});
    network.Set({{"Mac", "tdma"}, {"Mtu", "50"}});
    network.Add(6000);
    network.Add(1);
    network.Add(0);
    network.Send(0, 2, 20, 50, Time(0));
    network.Send(1, 2, 20, 50, Time(0));
    TestNetwork::Run(1);
    ck_that(network.log.size() == 40 && network.departures[SSK_DEPARTURE_ACKNOWLEDGED] == 40);

    std::string reason;
    network.Device(2)->SetErrorHandler([&](const ssk_error &error) { reason = error.message; });
    network.Mobility(0)->SetPosition({9000, 0, 0});
    network.Send(0, 2, 1, 10, Time(0));
    TestNetwork::Run(1);
    ck_that(reason.empty() && network.departures[SSK_DEPARTURE_ACKNOWLEDGED] == 41);
    network.Send(0, 2, 1, 50, Time(0));
    TestNetwork::Run(1);
    ck_contains(reason.c_str(), "overruns the slot");
}
END_TEST

START_TEST(a_format_that_a_receiver_cannot_take_is_refused)
{
    const char *const identity = "1 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 1";
    const struct {
        const char *fading;
        const char *matrix;
        const char *values;
        const char *attribute;
        const char *value;
        const char *words;
    } cases[] = {{"rayleigh", "TxCorrelation", identity, "Nt", "8", "tx_correlation"},
                 {"none", "Channels", "1 1 1 1; 1 -1 (0,1) (0,-1)", "Nt", "8", "channels"},
                 {"rayleigh", "RhoTx", "0.5", "Nt", "1024", "lmmse"}};
    TestNetwork network;
    network.Set({{"Fading", cases[_i].fading}, {cases[_i].matrix, cases[_i].values}});
    network.Set({{"Estimator", _i == 2 ? "lmmse" : "ls"}});
    const Ptr<SskNetDevice> device = network.Add(0);
    network.Add(1);
    TestNetwork::Run(0.1);
    ck_contains(Refusal(device, cases[_i].attribute, cases[_i].value).c_str(), cases[_i].words);
    /* SM on 4 antennas answers SSK's 2 bits in a symbol from 2 of them. */
    device->SetAttribute("Scheme", StringValue("sm"));
    network.Send(0, 1, 1, 50, Time(0));
    network.Send(1, 0, 1, 50, Time(0));
    TestNetwork::Run(1);
    ck_that(network.departures[SSK_DEPARTURE_ACKNOWLEDGED] == 2);
}
END_TEST

START_TEST(the_error_model_refuses_such_a_format_too)
{
    const auto model = CreateObjectWithAttributes<SskErrorModel>(
        "Snr", DoubleValue(90), "TxCorrelation", StringValue("1 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 1"));
    ck_that(!model->IsCorrupt(Create<Packet>(50)));
    ck_that(!model->SetAttributeFailSafe("Nt", UintegerValue(8)));
    ck_that(!model->IsCorrupt(Create<Packet>(50)));
    Simulator::Destroy();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, power_and_pilots_hold_from_the_next_frame, 0, 2);
    tcase_add_test(tests, a_changed_link_loses_the_reference_share);
    tcase_add_loop_test(tests, timeouts_follow_a_neighbours_format, 0, 2);
    tcase_add_test(tests, a_change_that_cannot_hold_is_refused_with_its_reason);
    tcase_add_test(tests, a_given_timeout_must_still_hold_the_acknowledgement);
    tcase_add_test(tests, modes_follow_the_format_and_the_power);
    tcase_add_test(tests, each_frame_costs_the_energy_of_its_own_power);
    tcase_add_test(tests, the_error_model_takes_a_new_format);
    tcase_add_loop_test(tests, a_link_of_any_length_simply_runs, 0, 4);
    tcase_add_test(tests, slots_allow_for_where_the_nodes_start);
    tcase_add_loop_test(tests, a_format_that_a_receiver_cannot_take_is_refused, 0, 3);
    tcase_add_test(tests, the_error_model_refuses_such_a_format_too);
}
