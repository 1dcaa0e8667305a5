/* A few nodes with SSK devices, and a log of what their radios report. */
#ifndef TEST_NS3_FIXTURE_H
#define TEST_NS3_FIXTURE_H

#include "support/test.h"
/* Check's macro would replace the streams' member of that name. */
#undef fail

#include <ssk/ns3/helper.h>

#include <ns3/constant-velocity-mobility-model.h>
#include <ns3/double.h>
#include <ns3/string.h>
#include <ns3/uinteger.h>

#include <algorithm>

namespace ns3
{

/* Of the default radio: kT at 290 K, over 1 MHz, with a noise figure of 7 dB. */
inline double NoiseDbm()
{
    return 10 * log10(1.380649e-23 * 290 * 1e6) + 30 + 7;
}

/* The default loss: Friis's formula at 1 m, and then the exponent 3. */
inline double LossDb(double metres, double frequencyHz = 2.4e9)
{
    return 20 * log10(4 * M_PI * frequencyHz / 299792458) + 30 * log10(metres);
}

/* The power that gives this SNR over 100 m. */
inline double PowerFor(double snrDb)
{
    return snrDb + NoiseDbm() + LossDb(100);
}

struct Verdict {
    bool operator==(const Verdict &other) const
    {
        return timeNs == other.timeNs && verdict == other.verdict &&
               fabs(sinrDb - other.sinrDb) < 1e-9;
    }

    int64_t timeNs;
    ssk_verdict verdict;
    double sinrDb;
};

struct TestNetwork {
    TestNetwork() = default;
    TestNetwork(const TestNetwork &) = delete;
    ~TestNetwork()
    {
        Simulator::Destroy();
    }

    /* Attributes as text, so that tests read like a command line. */
    void Set(std::initializer_list<std::pair<const char *, std::string>> attributes)
    {
        for (const auto &[name, value] : attributes) {
            helper.Set(name, StringValue(value));
        }
    }

    Ptr<SskNetDevice> Add(double x, double y = 0)
    {
        const auto node = CreateObject<Node>();
        node->AggregateObject(CreateObject<ConstantVelocityMobilityModel>());
        nodes.Add(node);
        devices.Add(helper.Install(node));
        Mobility(nodes.GetN() - 1)->SetPosition({x, y, 0});
        Ptr<SskNetDevice> device = Device(nodes.GetN() - 1);
        device->TraceConnectWithoutContext("PhyRx", MakeCallback(&TestNetwork::Receive, this));
        device->TraceConnectWithoutContext("PhyRxDrop", MakeCallback(&TestNetwork::Judge, this));
        device->TraceConnectWithoutContext("MacTxDone", MakeCallback(&TestNetwork::Depart, this));
        return device;
    }

    Ptr<SskNetDevice> Device(size_t node) const
    {
        return DynamicCast<SskNetDevice>(devices.Get(node));
    }
    Ptr<ConstantVelocityMobilityModel> Mobility(size_t node) const
    {
        return nodes.Get(node)->GetObject<ConstantVelocityMobilityModel>();
    }

    void Send(size_t from, size_t to, size_t count, size_t bytes, const Time &period)
    {
        Device(from)->Send(Create<Packet>(bytes), Device(to)->GetAddress(),
                           SskNetDevice::RAW_PROTOCOL);
        if (count > 1) {
            Simulator::Schedule(period, &TestNetwork::Send, this, from, to, count - 1, bytes,
                                period);
        }
    }

    static void Run(double seconds)
    {
        Simulator::Stop(Seconds(seconds));
        Simulator::Run();
    }

    size_t Count(ssk_verdict verdict) const
    {
        return std::count_if(log.begin(), log.end(),
                             [verdict](const Verdict &entry) { return entry.verdict == verdict; });
    }
    double LostShare() const
    {
        return 1 - double(Count(SSK_VERDICT_RECEIVED)) / double(log.size());
    }

    void Receive(Ptr<const Packet>, const ssk_frame &frame, double sinrLin)
    {
        Judge({}, frame, sinrLin, SSK_VERDICT_RECEIVED);
    }
    void Judge(Ptr<const Packet>, const ssk_frame &frame, double sinrLin, ssk_verdict verdict)
    {
        if (!frame.ack) {
            log.push_back({Simulator::Now().GetNanoSeconds(), verdict, 10 * log10(sinrLin)});
        }
    }
    void Depart(Ptr<const Packet>, const ssk_packet &, ssk_departure departure)
    {
        departures[departure]++;
    }

    SskHelper helper;
    NodeContainer nodes;
    NetDeviceContainer devices;
    std::vector<Verdict> log; /* Of data frames. */
    size_t departures[SSK_DEPARTURE_OFF + 1] = {};
};

} // namespace ns3
#endif
