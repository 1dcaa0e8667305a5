/* The suite `ssk`, for ns-3's test runner. ssksim's own tests go much further. */
#include <ssk/ns3/energy_model.h>
#include <ssk/ns3/helper.h>

#include <ns3/basic-energy-source.h>
#include <ns3/constant-position-mobility-model.h>
#include <ns3/double.h>
#include <ns3/friis-spectrum-propagation-loss.h>
#include <ns3/multi-model-spectrum-channel.h>
#include <ns3/string.h>
#include <ns3/test.h>

using namespace ns3;
using namespace ns3::energy;

namespace
{

/* Two devices 100 m apart, where the default loss is 100.05 dB. The first sends every millisecond.
 */
struct Link {
    Link(SskHelper &helper, size_t packets, uint32_t bytes)
    {
        const NodeContainer nodes(2);
        for (uint32_t i = 0; i < 2; i++) {
            const auto position = CreateObject<ConstantPositionMobilityModel>();
            position->SetPosition({100.0 * i, 0, 0});
            nodes.Get(i)->AggregateObject(position);
        }
        helper.Set("Mac", StringValue("aloha"));
        helper.Set("Retries", StringValue("0"));
        helper.Set("HeaderBytes", StringValue("0"));
        devices = helper.Install(nodes);
        devices.Get(1)->TraceConnectWithoutContext("MacRx", MakeCallback(&Link::Receive, this));
        for (size_t i = 0; i < packets; i++) {
            Simulator::Schedule(MilliSeconds(i), [this, bytes] {
                devices.Get(0)->Send(Create<Packet>(bytes), devices.Get(1)->GetAddress(),
                                     SskNetDevice::RAW_PROTOCOL);
            });
        }
        Simulator::Stop(MilliSeconds(packets));
    }
    Link(const Link &) = delete;
    ~Link()
    {
        Simulator::Destroy();
    }

    void Receive(Ptr<const Packet>, const ssk_frame &, double sinrLin)
    {
        received++;
        sinrDb = 10 * std::log10(sinrLin);
    }

    NetDeviceContainer devices;
    size_t received = 0;
    double sinrDb = 0;
};

/* kT at 290 K, over 1 MHz, with a noise figure of 7 dB. */
double NoiseDbm()
{
    return 10 * std::log10(1.380649e-23 * 290 * 1e6) + 30 + 7;
}

/* An independent Monte Carlo gives SM with 4 antennas and QPSK, at 20 dB in block fading, a packet
 * error rate of 0.0483 +- 0.0011. */
class PacketErrorRate : public TestCase
{
  public:
    PacketErrorRate() : TestCase("A link loses the packets that it should")
    {
    }

  private:
    void DoRun() override
    {
        SskHelper helper;
        helper.Set("Scheme", StringValue("sm"));
        helper.Set("BlockSymbols", StringValue("64"));
        helper.Set("TxPower", DoubleValue(20 + NoiseDbm() + 100.05));
        helper.Set("Doppler", DoubleValue(SSK_NO_DOPPLER));
        Link link(helper, 10000, 32);
        Simulator::Run();
        NS_TEST_ASSERT_MSG_EQ_TOL(1 - double(link.received) / 10000, 0.0483, 0.0096,
                                  "4 combined standard errors");
    }
};

class FriisAt868Megahertz : public TestCase
{
  public:
    FriisAt868Megahertz() : TestCase("A spectrum loss model meets only positive frequencies")
    {
    }

  private:
    void DoRun() override
    {
        const auto channel = CreateObject<MultiModelSpectrumChannel>();
        channel->AddSpectrumPropagationLossModel(CreateObject<FriisSpectrumPropagationLossModel>());
        SskHelper helper;
        helper.SetChannel(channel);
        helper.Set("Frequency", DoubleValue(868e6));
        Link link(helper, 10, 32);
        Simulator::Run();
        const double lossDb = 20 * std::log10(4 * M_PI * 100 * 868e6 / 3e8);
        NS_TEST_ASSERT_MSG_EQ_TOL(link.sinrDb, -lossDb - NoiseDbm(), 0.05, "Friis's formula");
    }
};

class Listening : public TestCase
{
  public:
    Listening() : TestCase("A listening radio draws its base power and its receive chains")
    {
    }

  private:
    void DoRun() override
    {
        SskHelper helper;
        Link link(helper, 500, 32);
        const auto receiver = DynamicCast<SskNetDevice>(link.devices.Get(1));
        const auto battery = CreateObject<BasicEnergySource>();
        battery->SetNode(receiver->GetNode());
        battery->SetInitialEnergy(1);
        receiver->GetNode()->AggregateObject(battery);
        SskEnergyModel::Install(receiver, battery);
        Simulator::Run();
        NS_TEST_ASSERT_MSG_EQ_TOL(battery->GetRemainingEnergy(), 1 - 0.5 * 0.174, 1e-6,
                                  "50 mW and twice 62 mW");
    }
};

class SskTestSuite : public TestSuite
{
  public:
    SskTestSuite() : TestSuite("ssk")
    {
        AddTestCase(new PacketErrorRate);
        AddTestCase(new FriisAt868Megahertz);
        AddTestCase(new Listening);
    }
};

/* NOLINTNEXTLINE(cert-err58-cpp): this is how ns-3 finds a suite. */
SskTestSuite suite;

} // namespace
