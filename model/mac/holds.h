// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_HOLDS_H
#define DELAY_SCHED_HOLDS_H

#include "mac/address-table.h"
#include "mac/reliable-header.h"

#include "ns3/nstime.h"

#include <bitset>
#include <optional>

namespace ns3::delaysched
{

// A full relay holds its senders back, for each destination by itself. It has then some packets for
// that destination, which it can pass on unless the next relay is full too, and so on up to the
// last. So relays cannot wait for each other in a ring, and an outage holds up nobody else's
// packets.

/// Stands for all destinations beyond the network's gateways.
constexpr Station BEYOND_THE_NETWORK = 255;

/// The destinations for which a relay wants no more packets.
struct Holds
{
    std::bitset<BEYOND_THE_NETWORK + 1> destinations{};
    bool lasting = false; ///< an outage is the cause, and not a queue that moves
};

/// A notice tells of this many destinations, with a bit for each.
constexpr size_t DESTINATIONS_PER_NOTICE = 8;

/// The relay's half, towards one sender. It repeats each notice until that is confirmed.
class HoldNotices
{
  public:
    void Hold(Station destination);
    void Release(Station destination);
    void SetLasting(bool lasting);

    bool IsHolding(Station destination) const
    {
        return m_wanted.destinations[destination];
    }

    /// When the next notice is to go, unless the sender is known to have the truth.
    std::optional<Time> NextDue() const;
    bool IsDue() const;

    /// Whether the next notice is one more try of the last.
    bool Repeats() const
    {
        return m_unconfirmed.has_value();
    }

    Ack Next();
    /// The notice is on the air, and its confirmation overdue from then on.
    void Await(const Time& overdue);
    /// \return whether it confirms the latest notice
    bool Hear(const Ack& confirmation);

  private:
    size_t NextBlock() const;

    Holds m_wanted;
    Holds m_told;
    std::optional<Ack> m_unconfirmed;
    Time m_overdue;
    size_t m_block = 0; ///< of the destinations in the latest notice
    uint16_t m_serial = 0;
};

/// The sender's half, towards one relay.
class HeededHolds
{
  public:
    void Hear(const Ack& notice);

    const Holds& InForce() const
    {
        return m_holds;
    }

    bool OwesConfirmation() const
    {
        return m_toConfirm.has_value();
    }

    Ack Confirm();

  private:
    Holds m_holds;
    std::optional<uint16_t> m_toConfirm; ///< the notice's number
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_HOLDS_H
