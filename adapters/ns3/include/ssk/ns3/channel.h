/* A MultiModelSpectrumChannel that carries SSK frames faster, with the same results.
 *
 * It hands a frame to the radios as it is sent, without an event for each, and remembers the loss
 * and delay between nodes that stand still. Where all do, radios look up the frames for others only
 * when they need them. It leaves the work to its base class for a foreign
 * signal, and for all signals while it has a foreign receiver, radios of two bands, an antenna
 * pattern, a spectrum loss model, a transmit filter or a wraparound model. */
#ifndef SSK_NS3_CHANNEL_H
#define SSK_NS3_CHANNEL_H

#include <ssk/ns3/phy.h>

#include <ns3/multi-model-spectrum-channel.h>
#include <ns3/node.h>

#include <unordered_map>

namespace ns3
{

struct SskLinkRow;
struct SskWeakLinks;

class SskChannel : public MultiModelSpectrumChannel
{
  public:
    static TypeId GetTypeId();
    SskChannel();

    void AddRx(Ptr<SpectrumPhy> phy) override;
    void RemoveRx(Ptr<SpectrumPhy> phy) override;
    void StartTx(Ptr<SpectrumSignalParameters> signal) override;

    /* Drops what it remembers. Only a user of the attribute SteadyModels needs to call this. */
    void Forget();

  private:
    struct Radio {
        SskPhy *phy;
        Ptr<MobilityModel> mobility;
        const Node *node;
        Vector position; /* If it stands still. */
        bool moves;
    };
    struct Link {
        const Radio *to;
        double lossDb;
        double powerW;
        int64_t delayNs;
    };
    /* From one sender to the still radios that it matters to. */
    struct LinkCache {
        std::shared_ptr<const SskLinkRow> row; /* Null until it is needed. */
        Link weakest{}; /* Measured anew for each frame, which shows a change in the models. */
        double maxLossDb = 0;
        double txPowerW = 0;
        std::shared_ptr<SskWeakLinks> weak; /* Null if it reaches no radio under its floor. */
    };

    void DoDispose() override;
    void ListRadios();
    bool CanDeliverDirectly() const;
    bool AreModelsSteady() const;
    bool IsInRange(const Vector &from, const Radio &to) const;
    Link Measure(const Radio &from, const Radio &to) const;
    const LinkCache *GetCachedLinks(size_t sender);
    void CacheLinks(const Radio &from, LinkCache &cache);
    std::vector<double> MeasureWeakLinks(const SskPhy &sender, double txPowerW);
    void EmptyLog();
    void HandOver(const SskSignal &signal, const Radio &from, const Link &link, bool isCounted);
    void DeliverDirectly(const SskSignal &signal, size_t sender);

    bool m_steadyModels = false;
    double m_maxRangeM = 0;
    std::vector<Ptr<SpectrumPhy>> m_phys; /* By their numbers. Null for one that has left. */
    std::unordered_map<const SpectrumPhy *, size_t> m_numbers;
    std::shared_ptr<SskFrameLog> m_log;

    bool m_listed = false;
    bool m_uniform = false; /* All receivers are SSK radios of one band, without a pattern. */
    bool m_canLog = false;  /* And none moves, or takes motion into account. */
    std::vector<Radio> m_radios;
    std::vector<const Radio *> m_movingRadios;
    std::unordered_map<uint64_t, size_t> m_byAddress;
    std::vector<LinkCache> m_caches;
    size_t m_cachedLinks = 0;
    size_t m_cachedWeakLinks = 0;
};

} // namespace ns3
#endif
