/* A number that travels with a packet, and takes no bytes on the air. */
#ifndef SSK_NS3_STAMP_H
#define SSK_NS3_STAMP_H

#include <ns3/tag.h>

#include <ostream>

namespace ns3
{

struct SskStamp : Tag {
    explicit SskStamp(uint64_t number = 0) : value(number)
    {
    }
    static TypeId GetTypeId()
    {
        static const TypeId type =
            TypeId("ns3::SskStamp").SetParent<Tag>().SetGroupName("Ssk").AddConstructor<SskStamp>();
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
