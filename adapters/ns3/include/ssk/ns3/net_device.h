/* An SSK radio as an ns-3 device. The receiver and the MAC are the C library's ssk_radio.
 *
 * The devices of a channel start together, when the simulation does or the first of them sends.
 * From then on the attributes of the power and the format hold from the next frame, and the
 * others, the addresses and the streams are fixed. */
#ifndef SSK_NS3_NET_DEVICE_H
#define SSK_NS3_NET_DEVICE_H

#include <ssk/ns3/phy.h>

#include <ns3/net-device.h>
#include <ns3/traced-callback.h>

#include <deque>
#include <optional>

namespace ns3
{

class SskDeviceRegistry;
class SskFlowControl;

class SskNetDevice : public NetDevice, public SskConfigurable
{
  public:
    /* The trace sources' signatures. An acknowledgement's packet is empty. */
    using FrameCallback = void (*)(Ptr<const Packet>, const ssk_frame &);
    using RxCallback = void (*)(Ptr<const Packet>, const ssk_frame &, double sinrLin);
    using RxDropCallback = void (*)(Ptr<const Packet>, const ssk_frame &, double sinrLin,
                                    ssk_verdict);
    using DepartureCallback = void (*)(Ptr<const Packet>, const ssk_packet &, ssk_departure);

    using StateCallback = void (*)();

    /* An EtherType that the IEEE keeps for experiments, for packets that have no protocol. */
    static constexpr uint16_t RAW_PROTOCOL = 0x88b5;

    static TypeId GetTypeId();
    SskNetDevice();
    ~SskNetDevice() override;

    Ptr<SskPhy> GetPhy() const;
    /* Joins a channel, once. */
    void Attach(const Ptr<SpectrumChannel> &channel);

    /* Keys the radio's draws by this stream, and not by its node's number. Returns 1. */
    int64_t AssignStreams(int64_t stream);
    /* Takes the radio, MAC, link, seed and address that a plan has worked out. */
    void Adopt(const ssk_radio_setup &setup);

    /* Sets the power and the whole format at once, at any time, as ssk_radio_change does. Start
     * from GetSettings().radio. The timeouts of the band's radios follow. */
    ssk_status ChangeRadio(const ssk_radio_config &radio, ssk_error *error);

    /* Starts the channel's devices now, and returns a bad setting as an error. */
    ssk_status Start(ssk_error *error);
    /* Without a handler, an error ends the program with its message. */
    void SetErrorHandler(std::function<void(const ssk_error &)> handler);
    /* Sees each packet before the radio does, and may set its `tag` and `reserved`. */
    void SetTagger(std::function<void(const Packet &, ssk_packet &)> tagger);

    /* Takes the place of the device's own ideal adaptation; as choose_mode in ssk_radio_host. */
    using ModeChooser =
        std::function<ssk_status(uint64_t to, size_t bytes, size_t *mode, ssk_error *)>;
    void SetModeChooser(ModeChooser chooser);

    /* Takes the place of the device's own timer events. It must call Wake at each time that it is
     * given, in the context of the device's node. */
    void SetScheduler(std::function<void(int64_t timeNs)> scheduler);
    void Wake();

    /* Aggregates the NetDeviceQueueInterface now, and not only when the simulation starts.
     * Assigning an IP address then installs ns-3's default queue disc, as it does on other devices.
     */
    void EnableFlowControl();

    /* Switching off drops the queue. A radio whose energy source is drained stays off until that is
     * recharged, and then is as this left it. */
    void SetOn(bool on);
    size_t GetQueueLength() const;

    /* Returns false if the queue is full or the radio off. An empty packet, or one above the MTU,
     * is an error. */
    bool Send(Ptr<Packet> packet, const Address &to, uint16_t protocol) override;
    bool SendFrom(Ptr<Packet> packet, const Address &from, const Address &to,
                  uint16_t protocol) override;
    void SetAddress(Address address) override;
    bool SetMtu(uint16_t mtu) override;
    uint16_t GetMtu() const override;
    Ptr<Channel> GetChannel() const override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;

    /* clang-format off */
    void SetIfIndex(uint32_t index) override { m_ifIndex = index; }
    uint32_t GetIfIndex() const override { return m_ifIndex; }
    Address GetAddress() const override { return m_address; }
    bool IsLinkUp() const override { return m_on && m_powered; }
    /* As with Wi-Fi, switching the radio is no change of the link: ARP would forget its entries. */
    void AddLinkChangeCallback(Callback<void>) override {}
    bool IsBroadcast() const override { return true; }
    Address GetBroadcast() const override { return Mac48Address::GetBroadcast(); }
    bool IsMulticast() const override { return true; }
    Address GetMulticast(Ipv4Address ip) const override { return Mac48Address::GetMulticast(ip); }
    Address GetMulticast(Ipv6Address ip) const override { return Mac48Address::GetMulticast(ip); }
    bool IsBridge() const override { return false; }
    bool IsPointToPoint() const override { return false; }
    bool NeedsArp() const override { return true; }
    bool SupportsSendFrom() const override { return false; }
    void SetReceiveCallback(ReceiveCallback receive) override { m_receive = receive; }
    /* It gets no frames for other devices: the radio does not decode them. */
    void SetPromiscReceiveCallback(PromiscReceiveCallback all) override { m_receiveAll = all; }
    /* clang-format on */

  private:
    friend class SskChannel;
    friend class SskPhy;
    friend class SskDeviceRegistry;
    friend class SskEnergyModel;

    /* A data frame for this device, from its start until the radio has judged it. */
    struct Incoming {
        uint64_t from;
        int64_t sentNs;
        int64_t delayNs;
        int64_t endNs;
        Ptr<const SskPayload> payload;
    };

    void DoInitialize() override;
    void DoDispose() override;
    ssk_status CreateRadio(ssk_radio_setup setup, ssk_error *error);
    bool IsReady();
    void SetPowered(bool powered);
    void Switch(bool on, bool powered);
    bool Check(ssk_status status, const ssk_error &error) const;
    void RequireNotStarted(const char *what) const;
    void Hear(const ssk_arrival &arrival, const Ptr<const SskPayload> &payload);
    void HearLate(const ssk_arrival &arrival);
    void PruneSignals();
    void PassUp(const Ptr<const SskPayload> &payload);
    void Sniff(const SskPayload &payload) const;
    const Incoming &FindIncoming(const ssk_frame &frame) const;

    ssk_status ChangeSettings(const SskSettings &settings, ssk_error *error) override;
    void ReportRefusal(const ssk_error &cause) const override;
    bool ChoosesTimeout() const;
    /* These two lengthen the wait for the acknowledgement of the frame that was sent last. */
    void AllowForDelay(int64_t delayNs);
    void AllowForDistanceTo(uint64_t address);
    void CheckSlotHolds(const ssk_frame &frame, int64_t delayNs) const;

    /* The callbacks of ssk_radio_host. */
    void CatchUp(int64_t sinceNs);
    void SetTimer(int64_t timeNs);
    void Transmit(const ssk_frame *frame);
    void Judge(const ssk_frame *frame, ssk_verdict verdict, double sinrLin);
    void Deliver(const ssk_frame *frame, double sinrLin);
    ssk_status ChooseMode(uint64_t to, size_t bytes, size_t *mode, ssk_error *error);
    ssk_status GetBackground(const ssk_frame *frame, double knownFrames, double *backgroundLin,
                             ssk_error *error);
    void Depart(const ssk_packet *packet, ssk_departure departure);

    Ptr<Node> m_node;
    Ptr<SskPhy> m_phy;
    Ptr<SskDeviceRegistry> m_registry;
    uint32_t m_ifIndex = 0;
    Mac48Address m_address;
    int64_t m_stream = -1;
    std::optional<ssk_radio_setup> m_adopted;
    bool m_on = true;      /* As the script has switched it. */
    bool m_powered = true; /* Its energy source is not drained. */

    ssk_radio *m_radio = nullptr;
    int64_t m_timerNs = -1;
    uint64_t m_packets = 0;
    uint64_t m_signals = 0; /* That Hear has reported. */
    std::deque<Ptr<SskPayload>> m_outgoing;
    std::vector<Incoming> m_incoming;
    Ptr<const Packet> m_empty;

    ReceiveCallback m_receive;
    PromiscReceiveCallback m_receiveAll;
    std::function<void(const ssk_error &)> m_errorHandler;
    std::function<void(const Packet &, ssk_packet &)> m_tagger;
    ModeChooser m_modeChooser;
    std::function<void(int64_t)> m_scheduler;
    std::unique_ptr<SskFlowControl> m_flowControl;

    TracedCallback<Ptr<const Packet>> m_macTx;
    TracedCallback<Ptr<const Packet>, const ssk_packet &, ssk_departure> m_macTxDone;
    TracedCallback<Ptr<const Packet>, const ssk_packet &, ssk_departure> m_macTxDrop;
    TracedCallback<Ptr<const Packet>, const ssk_frame &, double> m_macRx;
    TracedCallback<Ptr<const Packet>, const ssk_frame &> m_phyTx;
    TracedCallback<Ptr<const Packet>, const ssk_frame &, double> m_phyRx;
    TracedCallback<Ptr<const Packet>, const ssk_frame &, double, ssk_verdict> m_phyRxDrop;
    TracedCallback<Ptr<const Packet>> m_sniffer;
    TracedCallback<> m_stateChange;
};

} // namespace ns3
#endif
