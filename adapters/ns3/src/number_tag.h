/* A packet tag that holds one number. It travels with its packet, and takes no airtime. */
#ifndef SSK_NS3_NUMBER_TAG_H
#define SSK_NS3_NUMBER_TAG_H

#include <ns3/packet.h>
#include <ns3/tag.h>

#include <ostream>

namespace ns3
{

struct SskNumberTag : Tag {
    explicit SskNumberTag(uint64_t number = 0) : value(number)
    {
    }
    /* 0 for a packet without this tag. */
    static uint64_t Read(const Packet &packet)
    {
        SskNumberTag tag;
        packet.PeekPacketTag(tag);
        return tag.value;
    }
    static TypeId GetTypeId()
    {
        static const TypeId type = TypeId("ns3::SskNumberTag")
                                       .SetParent<Tag>()
                                       .SetGroupName("Ssk")
                                       .AddConstructor<SskNumberTag>();
        return type;
    }
    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }
    uint32_t GetSerializedSize() const override
    {
        return sizeof value;
    }
    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU64(value);
    }
    void Deserialize(TagBuffer buffer) override
    {
        value = buffer.ReadU64();
    }
    void Print(std::ostream &stream) const override
    {
        stream << value;
    }

    uint64_t value;
};

} // namespace ns3
#endif
