/* A MultiModelSpectrumChannel that carries SSK frames faster, with the same results.
 *
 * It hands a frame to the radios as it is sent, without an event for each, and remembers the loss
 * and delay between nodes that stand still. It leaves the work to its base class for a foreign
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

class SskChannel : public MultiModelSpectrumChannel
{
  public:
    static TypeId GetTypeId();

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
        bool known = false;
        std::vector<Link> links;
        Link weakest{}; /* Measured anew for each frame, which shows a change in the models. */
    };

    void DoDispose() override;
    void ListRadios();
    bool CanDeliverDirectly() const;
    bool AreModelsSteady() const;
    bool IsInRange(const Vector &from, const Radio &to) const;
    Link Measure(const Radio &from, const Radio &to) const;
    const LinkCache *GetCachedLinks(size_t sender);
    void DeliverDirectly(const SskSignal &signal, size_t sender);

    bool m_steadyModels = false;
    double m_maxRangeM = 0;
    std::vector<Ptr<SpectrumPhy>> m_phys;

    bool m_listed = false;
    bool m_uniform = false; /* All receivers are SSK radios of one band, without a pattern. */
    std::vector<Radio> m_radios;
    std::vector<const Radio *> m_movingRadios;
    std::unordered_map<uint64_t, size_t> m_byAddress;
    std::vector<LinkCache> m_caches;
    size_t m_cachedLinks = 0;
};

} // namespace ns3
#endif
