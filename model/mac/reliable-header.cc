// SPDX-License-Identifier: GPL-2.0-only

#include "mac/reliable-header.h"

#include "deployment/modem.h"

#include <algorithm>
#include <array>

namespace ns3::delaysched
{

NS_OBJECT_ENSURE_REGISTERED(ReliableHeader);
NS_OBJECT_ENSURE_REGISTERED(InnerReliableHeader);

namespace
{

/// A protocol's code is its place here: none, the sources', IPv4, IPv6, ARP and 6LoWPAN.
constexpr std::array<uint16_t, 6> CODED_PROTOCOLS{0,
                                                  TRAFFIC_PROTOCOL,
                                                  0x0800,
                                                  0x86dd,
                                                  0x0806,
                                                  0xa0ed};
constexpr uint32_t OTHER_PROTOCOL_CODE = 6;
constexpr uint32_t BARE_CODE = 7;
constexpr int NUMBER_BITS = 12;
constexpr size_t DATA_BITMAP_BITS = 18;
/// The kinds up to this fit their two bits.
constexpr auto LAST_SHORT_KIND = static_cast<uint32_t>(Ack::Kind::SKIP);
constexpr auto LAST_KIND = static_cast<uint32_t>(Ack::Kind::CONFIRMATION);

static_assert(PACKET_NUMBERS == 1U << NUMBER_BITS && OTHER_PROTOCOL_CODE == CODED_PROTOCOLS.size());

uint32_t
CodeOfProtocol(uint16_t protocol)
{
    return std::find(CODED_PROTOCOLS.begin(), CODED_PROTOCOLS.end(), protocol) -
           CODED_PROTOCOLS.begin();
}

/// Writes or reads fields of any width, the highest bit first.
class BitCursor
{
  public:
    explicit BitCursor(const Buffer::Iterator& start)
        : m_bytes(start)
    {
    }

    void Write(uint32_t value, int bits)
    {
        while (bits-- > 0)
        {
            m_byte = m_byte << 1 | (value >> bits & 1U);
            if (++m_bits % 8 == 0)
            {
                m_bytes.WriteU8(m_byte);
            }
        }
    }

    /// Past the end of a frame that is not ours, there are zeros.
    uint32_t Read(int bits)
    {
        uint32_t value = 0;
        for (; bits > 0; --bits, ++m_bits)
        {
            if (m_bits % 8 == 0)
            {
                m_byte = m_bytes.IsEnd() ? 0 : m_bytes.ReadU8();
            }
            value = value << 1 | (m_byte >> (7 - m_bits % 8) & 1U);
        }
        return value;
    }

    void WriteStart(const Ack& ack)
    {
        const auto kind = static_cast<uint32_t>(ack.kind);
        if (kind <= LAST_SHORT_KIND)
        {
            Write(kind, 2);
            Write(ack.number, NUMBER_BITS);
            return;
        }
        Write(0, 2);
        Write((kind - LAST_SHORT_KIND) * NOTICE_NUMBERS + ack.number, NUMBER_BITS);
    }

    Ack ReadStart(uint8_t neighbour)
    {
        uint32_t kind = Read(2);
        uint32_t number = Read(NUMBER_BITS);
        if (const uint32_t longKind = LAST_SHORT_KIND + number / NOTICE_NUMBERS;
            kind == 0 && longKind > LAST_SHORT_KIND && longKind <= LAST_KIND)
        {
            kind = longKind;
            number %= NOTICE_NUMBERS;
        }
        return {neighbour, static_cast<Ack::Kind>(kind), static_cast<uint16_t>(number)};
    }

    void WriteBitmap(const std::vector<bool>& bitmap, size_t bits)
    {
        for (size_t bit = 0; bit < bits; ++bit)
        {
            Write(bit < bitmap.size() && bitmap[bit] ? 1 : 0, 1);
        }
    }

    std::vector<bool> ReadBitmap(size_t bits)
    {
        std::vector<bool> bitmap(bits);
        std::generate(bitmap.begin(), bitmap.end(), [&] { return Read(1) != 0; });
        return bitmap;
    }

    uint32_t BytesSince(const Buffer::Iterator& start) const
    {
        return m_bytes.GetDistanceFrom(start);
    }

  private:
    Buffer::Iterator m_bytes;
    uint8_t m_byte = 0;
    size_t m_bits = 0;
};

} // namespace

bool
HasCode(uint16_t protocol)
{
    return CodeOfProtocol(protocol) != OTHER_PROTOCOL_CODE;
}

bool
IsOfAnIpStack(uint16_t protocol)
{
    return HasCode(protocol) && protocol != 0 && protocol != TRAFFIC_PROTOCOL;
}

TypeId
ReliableHeader::GetTypeId()
{
    static const TypeId type = TypeId("ns3::delaysched::ReliableHeader")
                                   .SetParent<Header>()
                                   .SetGroupName("DelaySched")
                                   .AddConstructor<ReliableHeader>();
    return type;
}

TypeId
ReliableHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

bool
ReliableHeader::HasAddresses() const
{
    return true;
}

size_t
ReliableHeader::BitmapBits() const
{
    if (HasCode(protocol))
    {
        return DATA_BITMAP_BITS - (HasAddresses() ? 0 : 8);
    }
    NS_ASSERT(HasAddresses());
    return naming == Naming::OMITTED ? DATA_BITMAP_BITS - 1 : 0;
}

uint32_t
ReliableHeader::GetSerializedSize() const
{
    if (!bare)
    {
        return RELIABLE_HEADER_BYTES - (HasAddresses() ? 0 : 3);
    }
    uint32_t bytes = BARE_FRAME_BYTES - (HasAddresses() ? 0 : 2);
    for (const Ack& ack : acks)
    {
        bytes += BARE_ENTRY_BYTES + ack.bitmap.size() / 8;
    }
    return bytes;
}

void
ReliableHeader::Serialize(Buffer::Iterator start) const
{
    NS_ASSERT(acks.size() <= (bare ? MOST_ACKS : 1));
    BitCursor out(start);
    out.Write(sender << 8 | receiver, HasAddresses() ? 16 : 0);
    const uint32_t code = bare ? BARE_CODE : CodeOfProtocol(protocol);
    out.Write(code, 3);
    if (bare)
    {
        out.Write(acks.size(), 5);
        for (const Ack& ack : acks)
        {
            out.Write(ack.neighbour, 8);
            out.WriteStart(ack);
            out.Write(ack.bitmap.size() / 8, 2 + 8);
            out.WriteBitmap(ack.bitmap, ack.bitmap.size());
        }
    }
    else
    {
        const Ack ack = acks.empty() ? Ack() : acks[0];
        out.Write(number ? 1 : 0, 1);
        out.Write(number.value_or(0), NUMBER_BITS);
        out.WriteStart(ack);
        if (code == OTHER_PROTOCOL_CODE)
        {
            out.Write(naming == Naming::OMITTED ? 1 : 0, 1);
            if (naming != Naming::OMITTED)
            {
                out.Write(naming == Naming::AS_THE_USUAL ? 1 : 0, 1);
                out.Write(protocol, 16);
            }
        }
        out.WriteBitmap(ack.bitmap, BitmapBits());
    }
    NS_ASSERT(out.BytesSince(start) == GetSerializedSize());
}

uint32_t
ReliableHeader::Deserialize(Buffer::Iterator start)
{
    BitCursor in(start);
    if (HasAddresses())
    {
        sender = in.Read(8);
        receiver = in.Read(8);
    }
    const uint32_t code = in.Read(3);
    bare = code == BARE_CODE;
    number.reset();
    acks.clear();
    if (bare)
    {
        for (uint32_t count = in.Read(5); count > 0; --count)
        {
            Ack& ack = acks.emplace_back(in.ReadStart(in.Read(8)));
            ack.bitmap = in.ReadBitmap(8 * (in.Read(2 + 8) & UINT8_MAX));
        }
        return in.BytesSince(start);
    }
    const bool numbered = in.Read(1) != 0;
    const auto value = static_cast<uint16_t>(in.Read(NUMBER_BITS));
    number = numbered ? std::optional(value) : std::nullopt;
    const bool coded = code != OTHER_PROTOCOL_CODE || !HasAddresses();
    protocol = coded ? CODED_PROTOCOLS[code % CODED_PROTOCOLS.size()] : UINT16_MAX;
    Ack& ack = acks.emplace_back(in.ReadStart(receiver));
    naming = Naming::IN_FULL;
    if (!coded && in.Read(1) != 0)
    {
        naming = Naming::OMITTED;
    }
    else if (!coded)
    {
        naming = in.Read(1) != 0 ? Naming::AS_THE_USUAL : Naming::IN_FULL;
        protocol = in.Read(16);
    }
    // A protocol that has a code is never given in full, but a foreign frame may hold anything.
    ack.bitmap = in.ReadBitmap(!coded && naming != Naming::OMITTED ? 0 : BitmapBits());
    return in.BytesSince(start);
}

void
ReliableHeader::Print(std::ostream& out) const
{
    out << +sender << " > " << +receiver;
    if (!bare && naming != Naming::OMITTED)
    {
        out << " protocol " << protocol;
    }
    if (number)
    {
        out << " number " << *number;
    }
    const std::array verbs{"", "misses", "misses", "skips to", "gives notice", "confirms notice"};
    for (const Ack& ack : acks)
    {
        if (ack.kind != Ack::Kind::NONE)
        {
            out << ' ' << verbs.at(static_cast<size_t>(ack.kind)) << ' ' << ack.number;
        }
    }
}

TypeId
InnerReliableHeader::GetTypeId()
{
    static const TypeId type = TypeId("ns3::delaysched::InnerReliableHeader")
                                   .SetParent<ReliableHeader>()
                                   .SetGroupName("DelaySched")
                                   .AddConstructor<InnerReliableHeader>();
    return type;
}

TypeId
InnerReliableHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

bool
InnerReliableHeader::HasAddresses() const
{
    return false;
}

} // namespace ns3::delaysched
