/* A script that sets little gets the physics of a scenario that says little. */
#include "ns3/fixture.h"

#include <ssk/ns3/energy_model.h>
#include <ssk/ns3/error_model.h>

#include <ns3/basic-energy-source.h>
#include <ns3/multi-model-spectrum-channel.h>
#include <ns3/rng-seed-manager.h>

using namespace ns3;
using namespace ns3::energy;

namespace
{

/* Frames this far apart meet independent channels, even between nodes at rest. */
const int64_t APART_MS = 1237;
const size_t FRAMES = 3000;

template <typename Set> void DescribeSpeedsRow(const table &rows, size_t row, Set set)
{
    for (const auto &[name, column] : {std::pair{"Scheme", "scheme"},
                                       {"Nt", "nt"},
                                       {"Order", "order"},
                                       {"Nr", "nr"},
                                       {"Pilots", "pilots"},
                                       {"Frequency", "frequency_hz"}}) {
        if (!table_is(&rows, row, column, "")) {
            set(name, StringValue(table_text(&rows, row, column)));
        }
    }
}

void ExpectSpeedsRow(const table &rows, size_t row, double share)
{
    const double expected = table_number(&rows, row, "frame_error_rate");
    const double error =
        hypot(standard_error(expected, FRAMES), table_number(&rows, row, "stderr"));
    ck_near(share, expected, 4 * error + 0.03 * expected);
}

/* The mean of some runs, and its standard error. */
struct Mean {
    void Add(double value)
    {
        values.push_back(value);
    }
    double Get() const
    {
        double sum = 0;
        for (const double value : values) {
            sum += value;
        }
        return sum / double(values.size());
    }
    double GetError() const
    {
        double squares = 0;
        for (const double value : values) {
            squares += pow(value - Get(), 2);
        }
        return sqrt(squares / double(values.size() * (values.size() - 1)));
    }

    std::vector<double> values;
};

} // namespace

START_TEST(the_channel_follows_both_ends_speeds)
{
    const table rows = REFERENCE("speeds.csv");
    for (size_t row = 0; row < rows.rows; row++) {
        TestNetwork network;
        const auto loss = CreateObject<MatrixPropagationLossModel>();
        loss->SetDefaultLoss(-NoiseDbm() - table_number(&rows, row, "snr"));
        network.helper.SetChannel(SskHelper::CreateChannel(loss));
        network.Set({{"Retries", "0"}, {"HeaderBytes", "0"}});
        DescribeSpeedsRow(rows, row, [&](const char *name, const StringValue &text) {
            network.helper.Set(name, text);
        });
        network.Add(0);
        network.Add(10);
        network.Mobility(0)->SetVelocity({table_number(&rows, row, "sender_speed"), 0, 0});
        network.Mobility(1)->SetVelocity({0, table_number(&rows, row, "receiver_speed"), 0});
        network.Send(0, 1, FRAMES, size_t(table_number(&rows, row, "bytes")),
                     MilliSeconds(APART_MS));
        TestNetwork::Run(double(FRAMES * APART_MS) / 1e3);
        ExpectSpeedsRow(rows, row, network.LostShare());
    }
}
END_TEST

/* The first row is of nodes at rest. */
START_TEST(the_error_model_has_the_channel_of_nodes_at_rest)
{
    const table rows = REFERENCE("speeds.csv");
    const auto model = CreateObject<SskErrorModel>();
    DescribeSpeedsRow(rows, 0, [&](const char *name, const StringValue &text) {
        model->SetAttribute(name, text);
    });
    model->SetAttribute("Snr", DoubleValue(table_number(&rows, 0, "snr")));
    const auto packet = Create<Packet>(uint32_t(table_number(&rows, 0, "bytes")));
    size_t lost = 0;
    for (size_t i = 0; i < FRAMES; i++) {
        Simulator::Schedule(MilliSeconds(i * APART_MS), [&] { lost += model->IsCorrupt(packet); });
    }
    Simulator::Run();
    Simulator::Destroy();
    ExpectSpeedsRow(rows, 0, double(lost) / FRAMES);
}
END_TEST

/* A sender that is never faster than the ambient speed meets the very channel of one at rest,
 * however often it starts and stops. Only with no ambient speed does the channel freeze. */
START_TEST(the_ambient_speed_keeps_a_channel_moving)
{
    const auto run = [](double speed, const char *ambientSpeed) {
        TestNetwork network;
        const auto loss = CreateObject<MatrixPropagationLossModel>();
        loss->SetDefaultLoss(-NoiseDbm() - 12);
        const auto channel = CreateObject<MultiModelSpectrumChannel>();
        channel->AddPropagationLossModel(loss);
        network.helper.SetChannel(channel);
        network.Set({{"Retries", "0"}, {"AmbientSpeed", ambientSpeed}});
        network.Add(0);
        network.Add(10);
        for (int i = 1; i < 30; i++) {
            Simulator::Schedule(MilliSeconds(333 * i), [&network, i, speed] {
                network.Mobility(0)->SetVelocity({0, speed * (i % 3) / 2, 0});
            });
        }
        network.Send(0, 1, 1000, 100, MilliSeconds(10));
        TestNetwork::Run(11);
        return network.log;
    };
    const std::vector<Verdict> atRest = run(0, "2");
    ck_that(run(1.9, "2") == atRest && run(2.5, "2") != atRest && run(0, "0") != atRest);
}
END_TEST

/* Two pairs of radios share the default channel, and get their frequencies after it was made. */
START_TEST(the_default_loss_follows_each_frequency)
{
    const bool isGiven = _i == 1;
    const double frequenciesHz[] = {28e9, 868e6};
    TestNetwork network;
    network.Set({{"Retries", "0"}});
    for (size_t node = 0; node < 4; node++) {
        network.Add(10 * double(node))
            ->SetAttribute("Frequency", DoubleValue(frequenciesHz[node / 2]));
    }
    if (isGiven) {
        network.helper.GetChannel()->GetPropagationLossModel()->SetAttribute("ReferenceLoss",
                                                                             DoubleValue(40));
    }
    for (size_t pair = 0; pair < 2; pair++) {
        network.Send(2 * pair, 2 * pair + 1, 1, 20, Time(0));
        TestNetwork::Run(1);
        const double lossDb = isGiven ? 70 : LossDb(10, frequenciesHz[pair]);
        ck_near(network.log.at(pair).sinrDb, -lossDb - NoiseDbm(), 1e-9);
    }
}
END_TEST

/* Along the sender's broadside, a pure line of sight hides which antenna SSK chose. */
START_TEST(a_line_of_sight_follows_the_geometry)
{
    TestNetwork network;
    network.Set({{"Fading", "rician"}, {"RiceK", "1e9"}, {"Retries", "0"}});
    network.Add(0);
    network.Add(10 * cos(_i * M_PI / 6), 10 * sin(_i * M_PI / 6));
    network.Send(0, 1, 100, 8, MilliSeconds(1));
    TestNetwork::Run(1);
    ck_near(network.LostShare(), _i ? 0 : 1, 0);
}
END_TEST

/* 128 antennas turn -10 dB into 11 dB, where BPSK without fading loses 3e-7 of its bits. */
START_TEST(an_array_locks_on_to_what_it_can_decode)
{
    TestNetwork network;
    network.Set({{"Nr", "128"}, {"Scheme", "qam"}, {"Order", "2"}, {"Pilots", "perfect"}});
    network.Set({{"Fading", "none"}, {"TxPower", std::to_string(PowerFor(-10))}});
    network.Add(0);
    network.Add(100);
    network.Send(0, 1, 20, 20, MilliSeconds(10));
    TestNetwork::Run(1);
    ck_that(network.departures[SSK_DEPARTURE_ACKNOWLEDGED] == 20);
}
END_TEST

/* The sink's own format would be far too weak for its acknowledgements, and far shorter. */
START_TEST(a_coded_link_gets_coded_acknowledgements)
{
    TestNetwork network;
    network.Set({{"Scheme", "qam"}, {"Fading", "none"}, {"TxPower", std::to_string(PowerFor(6))}});
    network.Add(0)->SetAttribute("Code", StringValue("conv"));
    network.Add(100)->SetAttribute("Order", UintegerValue(64));
    network.Device(0)->SetAttribute("Pilots", UintegerValue(30));
    network.Send(0, 1, 100, 20, MilliSeconds(10));
    TestNetwork::Run(2);
    ck_that(network.log.size() == 100 && network.departures[SSK_DEPARTURE_ACKNOWLEDGED] == 100);
}
END_TEST

START_TEST(modes_adapt)
{
    TestNetwork network;
    network.Set({{"Modes", "slow: Code=conv | fast: Code=none"}});
    static int lastMode;
    network.Add(0)->TraceConnectWithoutContext(
        "PhyTx",
        MakeCallback(+[](Ptr<const Packet>, const ssk_frame &frame) { lastMode = frame.mode; }));
    network.Add(5);
    network.Send(0, 1, 2, 200, MilliSeconds(10));
    TestNetwork::Run(1);
    ck_that(lastMode == 1);
}
END_TEST

/* A ring of 100 senders, each on the air for 53 % of the time and at -21 dB in the middle, brings
 * 0.42 times the noise there. Rectangular pulses at random delays pass 2/3 of that (Pursley, 1977).
 * The channel keeps its links, measures them anew, or is ns-3's. */
START_TEST(signals_under_the_floor_add_to_the_noise)
{
    TestNetwork network;
    if (_i == 2) {
        const auto channel = CreateObject<MultiModelSpectrumChannel>();
        channel->AddPropagationLossModel(SskHelper().GetChannel()->GetPropagationLossModel());
        network.helper.SetChannel(channel);
    }
    network.Set(
        {{"Mac", "aloha"}, {"Retries", "0"}, {"HeaderBytes", "0"}, {"Pulse", "rectangular"}});
    network.Add(0);
    network.Add(10)->SetAttribute("TxPower", DoubleValue(-20));
    network.helper.Set("TxPower", DoubleValue(-21 + NoiseDbm() + LossDb(1000)));
    for (size_t i = 0; i < 100; i++) {
        network.Add(1000 * cos(2 * M_PI * double(i) / 100), 1000 * sin(2 * M_PI * double(i) / 100));
        network.Mobility(2 + i)->SetVelocity({0, 0, _i == 1 ? 1e-3 : 0});
    }
    for (size_t i = 0; i < 100; i++) {
        Simulator::Schedule(MicroSeconds(4 * i), &TestNetwork::Send, &network, 2 + i, 2 + i, 20, 50,
                            MicroSeconds(400));
    }
    Simulator::Schedule(MilliSeconds(7), &TestNetwork::Send, &network, 1, 0, 2, 50, Seconds(1));
    TestNetwork::Run(2);
    const double snrDb = -20 - LossDb(10) - NoiseDbm();
    const double backgroundLin = 100 * 0.53 * pow(10, -2.1) * 2 / 3;
    ck_that(network.log.size() == 2);
    ck_near(pow(10, (snrDb - network.log[0].sinrDb) / 10) - 1, backgroundLin, 0.02 * backgroundLin);
    /* The ring has long been silent. */
    ck_near(network.log[1].sinrDb, snrDb, 1e-9);
}
END_TEST

/* Both have only the distance and the traffic. The scenario's intervals are of 95 %, so twice their
 * width is about four standard errors. */
START_TEST(a_script_and_a_scenario_agree_on_losses_and_energy)
{
    write_file("s.yaml", "duration: 20s\nreplications: 16\n"
                         "nodes: [{name: a}, {name: b, position: [60, 0]}]\n"
                         "flows: [{from: a, to: b, traffic: periodic, rate: 20/s, size: 128B}]\n");
    const table scenario = table_parse(shell_ok("ssksim run s.yaml --jobs 1 --format csv"));
    Mean frameErrorRate;
    Mean deliveryRatio;
    Mean consumedJ;
    Mean energyPerBitJ;
    for (uint64_t run = 1; run <= 16; run++) {
        RngSeedManager::SetRun(run);
        TestNetwork network;
        std::vector<Ptr<SskEnergyModel>> models;
        for (const double x : {0, 60}) {
            const Ptr<SskNetDevice> device = network.Add(x);
            const auto battery = CreateObject<BasicEnergySource>();
            battery->SetNode(device->GetNode());
            device->GetNode()->AggregateObject(battery);
            models.push_back(SskEnergyModel::Install(device, battery));
        }
        static size_t delivered;
        delivered = 0;
        network.Device(1)->TraceConnectWithoutContext(
            "MacRx",
            MakeCallback(+[](Ptr<const Packet>, const ssk_frame &, double) { delivered++; }));
        network.Send(0, 1, 400, 128, MilliSeconds(50));
        TestNetwork::Run(20);
        frameErrorRate.Add(network.LostShare());
        deliveryRatio.Add(double(delivered) / 400);
        consumedJ.Add(models[0]->GetTotalEnergyConsumption() +
                      models[1]->GetTotalEnergyConsumption());
        energyPerBitJ.Add(consumedJ.values.back() / double(8 * 128 * delivered));
    }
    for (const auto &[name, mean] : {std::pair{"frame_error_rate", frameErrorRate},
                                     {"delivery_ratio", deliveryRatio},
                                     {"consumed_energy_per_bit_j", energyPerBitJ}}) {
        const double interval = table_number(&scenario, 0, text_of("%s_ci95", name));
        ck_near(mean.Get(), table_number(&scenario, 0, name),
                2 * hypot(interval, 2 * mean.GetError()));
    }
    /* The total is of all runs. It has no interval, and scatters as the script's does. */
    ck_near(consumedJ.Get(), table_number(&scenario, 0, "consumed_energy_j") / 16,
            4 * sqrt(2) * consumedJ.GetError());
    ck_that(frameErrorRate.Get() > 0.2 && deliveryRatio.Get() < 0.95);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_channel_follows_both_ends_speeds);
    tcase_add_test(tests, the_error_model_has_the_channel_of_nodes_at_rest);
    tcase_add_test(tests, the_ambient_speed_keeps_a_channel_moving);
    tcase_add_loop_test(tests, the_default_loss_follows_each_frequency, 0, 2);
    tcase_add_loop_test(tests, a_line_of_sight_follows_the_geometry, 0, 2);
    tcase_add_test(tests, an_array_locks_on_to_what_it_can_decode);
    tcase_add_test(tests, a_coded_link_gets_coded_acknowledgements);
    tcase_add_test(tests, modes_adapt);
    tcase_add_loop_test(tests, signals_under_the_floor_add_to_the_noise, 0, 3);
    tcase_add_test(tests, a_script_and_a_scenario_agree_on_losses_and_energy);
}
