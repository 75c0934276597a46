// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_RELIABLE_HEADER_H
#define DELAY_SCHED_RELIABLE_HEADER_H

#include "ns3/header.h"

#include <optional>
#include <vector>

namespace ns3::delaysched
{

/// Packets' numbers wrap around here.
constexpr uint32_t PACKET_NUMBERS = 4096;
/// A notice and its confirmation have numbers below this.
constexpr uint32_t NOTICE_NUMBERS = 1024;

/// IEEE's EtherType for local experiments, which the simulated sources use.
constexpr uint16_t TRAFFIC_PROTOCOL = 0x88b5;

/// What a frame tells one neighbour about the numbered packets between the two.
struct Ack
{
    enum class Kind
    {
        NONE,
        CUMULATIVE,  ///< `number` is the first of the neighbour's packets that is missing
        PARTIAL,     ///< `number` is missing, and so is some earlier one
        SKIP,        ///< no packet before `number` will be sent again
        NOTICE,      ///< of the destinations that a full relay holds back; see HoldNotices
        CONFIRMATION ///< of the notice with this `number`
    };

    uint8_t neighbour = 0; ///< its address
    Kind kind = Kind::NONE;
    uint16_t number = 0;
    std::vector<bool> bitmap{}; ///< which of the numbers after it have arrived
};

/// How a header gives a protocol that has no code. Each sender has one usual such for a neighbour.
enum class Naming
{
    IN_FULL,
    AS_THE_USUAL, ///< in full, and the receiver is to remember it
    OMITTED       ///< it is the usual one, and the receiver is known to remember that
};

/// Whether the header has a short code for it.
bool HasCode(uint16_t protocol);
/// IPv4, IPv6, ARP or 6LoWPAN.
bool IsOfAnIpStack(uint16_t protocol);

/**
 * The header on reliable links. Fields, with their bits:
 *
 *     data  sender 8, receiver 8, protocol's code 3, numbered 1, number 12, ack 32
 *     ack   kind 2, number 12, bitmap 18; a protocol without a code takes 1 or all of those
 *     bare  sender 8, receiver 8, code 3, count 5, and for each neighbour:
 *           address 8, kind 2, number 12, spare 2, bytes of bitmap 8, bitmap
 *
 * A notice and a confirmation have the kind 0, and the first two bits of the number tell them
 * apart.
 */
class ReliableHeader : public Header
{
  public:
    static constexpr size_t MOST_ACKS = 31;

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& out) const override;

    /// How long the bitmap of a data frame is.
    size_t BitmapBits() const;

    uint8_t sender = 0;
    uint8_t receiver = 0;
    bool bare = false; ///< no packet follows
    uint16_t protocol = 0;
    Naming naming = Naming::IN_FULL;
    std::optional<uint16_t> number{}; ///< none if the packet is not to be acknowledged
    std::vector<Ack> acks{};          ///< with data at most one, for the receiver

  protected:
    virtual bool HasAddresses() const;
};

/// Follows UanHeaderCommon, whose three bytes replace the addresses and one byte of a data frame's
/// bitmap. Its protocol must have a code.
class InnerReliableHeader : public ReliableHeader
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;

  protected:
    bool HasAddresses() const override;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_RELIABLE_HEADER_H
