/* Channels on which SSK radios would give wrong numbers, or crash ns-3. */
#include "ns3/fixture.h"

#include <ssk/ns3/channel.h>

#include <ns3/friis-spectrum-propagation-loss.h>
#include <ns3/jakes-propagation-loss-model.h>
#include <ns3/single-model-spectrum-channel.h>
#include <ns3/spectrum-wifi-helper.h>
#include <ns3/three-gpp-spectrum-propagation-loss-model.h>
#include <ns3/trace-fading-loss-model.h>
#include <ns3/waveform-generator.h>

#include <iostream>
#include <sstream>

using namespace ns3;

namespace
{

/* Two radios, and the first error that either has reported. */
struct Pair : TestNetwork {
    explicit Pair(const Ptr<SpectrumChannel> &channel)
    {
        channel->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
        helper.SetChannel(channel);
        Set({{"Retries", "0"}, {"Scheme", "qam"}});
        for (const double x : {0, 3}) {
            Add(x)->SetErrorHandler([this](const ssk_error &error) {
                reason = reason.empty() ? error.message : reason;
            });
        }
    }
    void SendAndRun()
    {
        Simulator::Schedule(Seconds(0.1), &TestNetwork::Send, this, 0, 1, 1, 20, Time(0));
        Run(1);
    }

    std::string reason;
};

Ptr<ConstantVelocityMobilityModel> PlaceAt(double x)
{
    Ptr<ConstantVelocityMobilityModel> place = CreateObject<ConstantVelocityMobilityModel>();
    place->SetPosition({x, 0, 0});
    return place;
}

} // namespace

START_TEST(wifi_needs_a_channel_that_converts_spectra)
{
    const char *const types[] = {"ns3::SingleModelSpectrumChannel",
                                 "ns3::MultiModelSpectrumChannel", "ns3::SskChannel"};
    const auto channel = ObjectFactory(types[_i]).Create<SpectrumChannel>();
    Pair pair(channel);
    const auto node = CreateObject<Node>();
    node->AggregateObject(PlaceAt(20));
    SpectrumWifiPhyHelper phy;
    phy.SetChannel(channel);
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211g);
    wifi.Install(phy, mac, node);
    pair.SendAndRun();
    if (_i == 0) {
        ck_contains(pair.reason.c_str(), "SingleModelSpectrumChannel cannot carry");
    }
    ck_that(pair.reason.empty() == (_i > 0) && pair.log.size() == (_i > 0 ? 1U : 0U));
}
END_TEST

/* A channel does not list a device that only transmits. */
START_TEST(so_does_a_jammer)
{
    const auto channel = CreateObject<SingleModelSpectrumChannel>();
    Pair pair(channel);
    const auto density = Create<SpectrumValue>(Create<SpectrumModel>(Bands{{2.3e9, 2.4e9, 2.5e9}}));
    *density = 1e-12;
    const auto jammer = CreateObject<WaveformGenerator>();
    jammer->SetMobility(PlaceAt(20));
    jammer->SetChannel(channel);
    jammer->SetTxPowerSpectralDensity(density);
    jammer->Start();
    TestNetwork::Run(0.1);
    jammer->Dispose();
    ck_contains(pair.reason.c_str(), "SingleModelSpectrumChannel cannot carry");
}
END_TEST

/* Before the start, and during the run. */
START_TEST(a_model_of_phased_arrays_is_refused)
{
    const auto channel = CreateObject<SskChannel>();
    Pair pair(channel);
    if (_i) {
        pair.SendAndRun();
    }
    const auto model = CreateObject<ThreeGppSpectrumPropagationLossModel>();
    channel->AddPhasedArraySpectrumPropagationLossModel(model);
    pair.SendAndRun();
    ck_contains(pair.reason.c_str(), "ThreeGppSpectrumPropagationLossModel needs a phased array");
    ck_that(pair.log.size() == size_t(_i));
}
END_TEST

/* Each model lies behind another in its chain. */
START_TEST(a_signal_fades_only_once)
{
    const char *const types[] = {"ns3::NakagamiPropagationLossModel",
                                 "ns3::JakesPropagationLossModel", "ns3::TraceFadingLossModel"};
    const auto channel = CreateObject<SskChannel>();
    const ObjectFactory factory(types[_i]);
    if (_i < 2) {
        channel->AddPropagationLossModel(factory.Create<PropagationLossModel>());
    } else {
        channel->AddSpectrumPropagationLossModel(factory.Create<SpectrumPropagationLossModel>());
        channel->AddSpectrumPropagationLossModel(CreateObject<FriisSpectrumPropagationLossModel>());
    }
    const Pair pair(channel);
    pair.Device(0)->SetAttribute("Fading", StringValue("none"));
    ck_refused(pair.Device(0)->Start(&test_error), text_of("%s would fade", types[_i]));
    ck_contains(test_error.message, "SSK and SM then need Channels");
}
END_TEST

/* With m = 1 the power is exponential, and below its mean for a share of 1 - 1/e of the frames. */
START_TEST(ns3_may_fade_where_the_radios_do_not)
{
    const auto channel = CreateObject<SskChannel>();
    channel->AddPropagationLossModel(
        CreateObjectWithAttributes<NakagamiPropagationLossModel>("m0", DoubleValue(1)));
    Pair pair(channel);
    pair.Device(0)->SetAttribute("Fading", StringValue("none"));
    pair.Device(1)->SetAttribute("Fading", StringValue("none"));
    pair.Send(0, 1, 2000, 4, MilliSeconds(1));
    TestNetwork::Run(3);
    ck_that(pair.reason.empty() && pair.log.size() == 2000);
    const double meanDb = -46.6777 - 30 * log10(3) - NoiseDbm();
    const auto below = std::count_if(pair.log.begin(), pair.log.end(),
                                     [meanDb](const Verdict &v) { return v.sinrDb < meanDb; });
    ck_near(double(below) / 2000, 1 - exp(-1), 4 * standard_error(1 - exp(-1), 2000));
}
END_TEST

/* SSK from the start, or by a change; and then with the Channels of the manual. */
START_TEST(a_script_is_told_if_its_antennas_cannot_be_told_apart)
{
    const bool hasChannels = _i == 2;
    std::ostringstream said;
    std::streambuf *const standardError = std::cerr.rdbuf(said.rdbuf());
    TestNetwork network;
    network.Set({{"Fading", "none"}, {"Scheme", _i == 1 ? "qam" : "ssk"}, {"Retries", "0"}});
    if (hasChannels) {
        network.Set({{"Channels", "1 -1 (0,1) (0,-1); 1 (0,1) -1 (0,-1)"}});
    }
    network.Add(0);
    network.Add(3);
    TestNetwork::Run(0.1);
    ck_that(said.str().empty() == (_i > 0));
    network.Device(0)->SetAttribute("Scheme", StringValue("ssk"));
    network.Send(0, 1, 1, 100, Time(0));
    TestNetwork::Run(1);
    std::cerr.rdbuf(standardError);
    ck_that((said.str().find("cannot tell them apart") == std::string::npos) == hasChannels);
    ck_that(network.Count(SSK_VERDICT_RECEIVED) == (hasChannels ? 1U : 0U));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, wifi_needs_a_channel_that_converts_spectra, 0, 3);
    tcase_add_test(tests, so_does_a_jammer);
    tcase_add_loop_test(tests, a_model_of_phased_arrays_is_refused, 0, 2);
    tcase_add_loop_test(tests, a_signal_fades_only_once, 0, 3);
    tcase_add_test(tests, ns3_may_fade_where_the_radios_do_not);
    tcase_add_loop_test(tests, a_script_is_told_if_its_antennas_cannot_be_told_apart, 0, 3);
}
