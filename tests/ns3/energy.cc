/* The device's modes, and its energy model. */
#include "ns3/fixture.h"

#include <ssk/ns3/energy_model.h>

#include <ns3/basic-energy-harvester.h>
#include <ns3/basic-energy-source.h>

#include <map>

using namespace ns3;
using namespace ns3::energy;

namespace
{

Ptr<BasicEnergySource> AddBattery(const Ptr<SskNetDevice> &device, double joules)
{
    Ptr<BasicEnergySource> source = CreateObject<BasicEnergySource>();
    source->SetNode(device->GetNode());
    source->SetInitialEnergy(joules);
    device->GetNode()->AggregateObject(source);
    return source;
}

void CountMode(std::map<int, int> *frames, Ptr<const Packet>, const ssk_frame &frame)
{
    (*frames)[frame.mode]++;
}

void KeepLeast(double *leastJ, double, double remainingJ)
{
    *leastJ = std::min(*leastJ, remainingJ);
}

void Poll(const Ptr<BasicEnergySource> &source, const Time &period)
{
    source->GetRemainingEnergy();
    Simulator::Schedule(period, &Poll, source, period);
}

} // namespace

/* 100 frames of 12 pilots and 200 symbols, each with an acknowledgement of 12 and 16. */
START_TEST(a_source_drains_by_the_sum_by_hand)
{
    const bool sleeps = _i == 1;
    TestNetwork network;
    network.Set({{"Mac", "aloha"}, {"TxPower", "20"}, {"HeaderBytes", "0"}});
    const Ptr<SskNetDevice> sender = network.Add(0);
    network.Add(0.1);
    sender->SetAttribute("SleepPower", DoubleValue(sleeps ? 0.001 : -1));
    const Ptr<BasicEnergySource> source = AddBattery(sender, 10);
    const Ptr<SskEnergyModel> model = SskEnergyModel::Install(sender, source);
    Simulator::Schedule(MilliSeconds(1), &TestNetwork::Send, &network, 0, 1, 100, 50,
                        MilliSeconds(10));
    TestNetwork::Run(2);
    const double sendingS = 100 * 212e-6;
    const double awakeS = sleeps ? 100 * (212e-6 + 10e-6 + 28e-6) : 2;
    const double joules = 0.050 * awakeS + 0.001 * (2 - awakeS) + (0.048 + 0.1 / 0.35) * sendingS +
                          2 * 0.062 * (awakeS - sendingS);
    ck_that(network.departures[SSK_DEPARTURE_ACKNOWLEDGED] == 100 && network.log.size() == 100);
    ck_near(model->GetTotalEnergyConsumption(), joules, 1e-9);
    ck_near(10 - source->GetRemainingEnergy(), joules, 1e-6);
}
END_TEST

/* A listening radio draws 174 mW, and so empties 0.1 J in 0.575 s. */
START_TEST(a_radio_stops_when_its_source_is_empty)
{
    TestNetwork network;
    network.Set({{"Retries", "0"}});
    network.Add(0);
    const Ptr<SskNetDevice> receiver = network.Add(1);
    const Ptr<BasicEnergySource> source = AddBattery(receiver, 0.1);
    source->SetAttribute("BasicEnergyLowBatteryThreshold", DoubleValue(0));
    const Ptr<SskEnergyModel> model = SskEnergyModel::Install(receiver, source);
    network.Send(0, 1, 100, 50, MilliSeconds(10));
    TestNetwork::Run(3);
    ck_that(!receiver->IsLinkUp());
    ck_that(network.Count(SSK_VERDICT_RECEIVED) == 58 && network.Count(SSK_VERDICT_OFF) == 42);
    ck_near(model->GetTotalEnergyConsumption(), 0.1, 1e-8);
    ck_near(source->GetRemainingEnergy(), 0, 1e-8);
}
END_TEST

/* BasicEnergySource asserts that it never falls below 0, which this sees in any build of ns-3. One
 * radio or two share each battery, and listen; or they also send, while a script reads the level.
 */
START_TEST(no_battery_is_overdrawn)
{
    const size_t radios = 1 + _i % 2;
    const bool isBusy = _i >= 2;
    for (int tenths = 1; tenths <= 100; tenths++) {
        const double joules = 0.1 * tenths;
        TestNetwork network;
        network.Set({{"Retries", "0"}, {"TxPower", "23"}});
        const Ptr<BasicEnergySource> source = AddBattery(network.Add(0), joules);
        source->SetAttribute("BasicEnergyLowBatteryThreshold", DoubleValue(0));
        double leastJ = joules;
        source->TraceConnectWithoutContext("RemainingEnergy",
                                           MakeBoundCallback(KeepLeast, &leastJ));
        if (radios == 2) {
            network.devices.Add(network.helper.Install(network.nodes.Get(0)));
        }
        std::vector<Ptr<SskEnergyModel>> models;
        for (size_t radio = 0; radio < radios; radio++) {
            models.push_back(SskEnergyModel::Install(network.Device(radio), source));
            if (isBusy) {
                network.Send(radio, radios - 1 - radio, 100, 1500, MilliSeconds(7 + 600 * radio));
            }
        }
        if (isBusy) {
            Poll(source, NanoSeconds(123456789));
        }
        TestNetwork::Run(60);
        double consumedJ = 0;
        for (size_t radio = 0; radio < radios; radio++) {
            ck_that(!network.Device(radio)->IsLinkUp());
            consumedJ += models[radio]->GetTotalEnergyConsumption();
        }
        ck_assert_msg(leastJ >= 0 && leastJ < 2e-8, "%g J fell to %g J", joules, leastJ);
        /* Each of about a thousand updates rounds by up to half a nanojoule. */
        ck_near(consumedJ, joules, 1e-6);
    }
}
END_TEST

/* 0.1 J last 0.1 / (0.174 - 0.01) = 0.61 s. The harvester then takes 1.5 s to bring back 15 %. */
START_TEST(an_empty_battery_can_be_recharged)
{
    TestNetwork network;
    const Ptr<SskNetDevice> device = network.Add(0);
    const Ptr<BasicEnergySource> source = AddBattery(device, 0.1);
    source->SetAttribute("BasicEnergyLowBatteryThreshold", DoubleValue(0));
    const auto harvester = CreateObject<BasicEnergyHarvester>();
    harvester->SetAttribute("HarvestablePower",
                            StringValue("ns3::ConstantRandomVariable[Constant=0.01]"));
    harvester->SetHarvestedPowerUpdateInterval(MilliSeconds(10));
    harvester->SetNode(device->GetNode());
    harvester->SetEnergySource(source);
    source->ConnectEnergyHarvester(harvester);
    SskEnergyModel::Install(device, source);
    Simulator::ScheduleNow([harvester] { harvester->Initialize(); });
    TestNetwork::Run(2.09);
    ck_that(!device->IsLinkUp());
    TestNetwork::Run(0.05);
    ck_that(device->IsLinkUp());
    harvester->SetEnergySource(CreateObject<BasicEnergySource>());
}
END_TEST

START_TEST(a_device_adapts_to_each_neighbour)
{
    TestNetwork network;
    network.Set({{"Modes",
                  "slow: Code=conv Pilots=4 | fast: Scheme=codebook Codebook=1 0; -1 0; 0 1; 0 -1"},
                 {"Doppler", "-1"},
                 {"Adaptation", _i % 2 ? "minstrel" : "ideal"},
                 {"TxPower", std::to_string(PowerFor(9))}});
    std::map<int, int> frames;
    network.Add(0)->TraceConnectWithoutContext("PhyTx", MakeBoundCallback(CountMode, &frames));
    const bool isNear = _i < 2;
    network.Add(isNear ? 10 : 100);
    network.Send(0, 1, 400, 200, MilliSeconds(10));
    TestNetwork::Run(5);
    ck_that(frames[isNear ? 1 : 0] > 360 && frames[isNear ? 0 : 1] < 45);
}
END_TEST

START_TEST(a_mode_takes_only_the_attributes_of_a_format)
{
    for (const char *modes : {"slow: Nr=4", "slow: Scheme=fsk", "Pilots=4"}) {
        TestNetwork network;
        network.Set({{"Modes", modes}});
        ck_refused(network.Add(0)->Start(&test_error),
                   modes[0] == 's' ? "the mode \"slow\" cannot have" : "its name and a colon");
    }
}
END_TEST

/* 0.1 J last under a second, down to 10 % or to nothing. A harvester of 1 W comes later. */
START_TEST(a_radio_runs_only_while_it_is_switched_on_and_has_energy)
{
    const bool endsOn = _i % 2;
    TestNetwork network;
    network.Set({{"Retries", "0"}});
    const Ptr<SskNetDevice> device = network.Add(0);
    network.Add(1);
    const Ptr<BasicEnergySource> source = AddBattery(device, 0.1);
    source->SetAttribute("BasicEnergyLowBatteryThreshold", DoubleValue(_i < 2 ? 0.1 : 0));
    SskEnergyModel::Install(device, source);
    TestNetwork::Run(2);
    device->SetOn(false);
    device->SetOn(true);
    network.Send(0, 1, 10, 50, MilliSeconds(10));
    TestNetwork::Run(1);
    ck_that(!device->IsLinkUp() && network.log.empty());
    ck_that(network.departures[SSK_DEPARTURE_OFF] == 10);

    device->SetOn(endsOn);
    const auto harvester = CreateObject<BasicEnergyHarvester>();
    harvester->SetAttribute("HarvestablePower",
                            StringValue("ns3::ConstantRandomVariable[Constant=1]"));
    harvester->SetNode(device->GetNode());
    harvester->SetEnergySource(source);
    source->ConnectEnergyHarvester(harvester);
    Simulator::ScheduleNow(&BasicEnergyHarvester::Initialize, harvester);
    TestNetwork::Run(3);
    network.Send(0, 1, 10, 50, MilliSeconds(10));
    TestNetwork::Run(1);
    ck_that(device->IsLinkUp() == endsOn && network.log.size() == (endsOn ? 10U : 0U));
    device->SetOn(true);
    ck_that(device->IsLinkUp());
    harvester->SetEnergySource(CreateObject<BasicEnergySource>());
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_source_drains_by_the_sum_by_hand, 0, 2);
    tcase_add_test(tests, a_radio_stops_when_its_source_is_empty);
    tcase_add_loop_test(tests, no_battery_is_overdrawn, 0, 4);
    tcase_add_test(tests, an_empty_battery_can_be_recharged);
    tcase_add_loop_test(tests, a_device_adapts_to_each_neighbour, 0, 4);
    tcase_add_test(tests, a_mode_takes_only_the_attributes_of_a_format);
    tcase_add_loop_test(tests, a_radio_runs_only_while_it_is_switched_on_and_has_energy, 0, 4);
}
