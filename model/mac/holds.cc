// SPDX-License-Identifier: GPL-2.0-only

#include "mac/holds.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::delaysched
{

namespace
{

// A notice's number: its serial 4 bits, whether the holds are lasting 1, the block of
// destinations 5.
constexpr uint16_t BLOCKS_OF_DESTINATIONS = 32;
constexpr uint16_t LASTING_BIT = BLOCKS_OF_DESTINATIONS;
constexpr uint16_t SERIAL_UNIT = 2 * LASTING_BIT;
constexpr uint16_t SERIALS = 16;

static_assert(BLOCKS_OF_DESTINATIONS * DESTINATIONS_PER_NOTICE == BEYOND_THE_NETWORK + 1);
static_assert(SERIALS * SERIAL_UNIT == NOTICE_NUMBERS);

std::vector<bool>
BitsOfBlock(const Holds& holds, size_t block)
{
    std::vector<bool> bits(DESTINATIONS_PER_NOTICE);
    for (size_t bit = 0; bit < bits.size(); ++bit)
    {
        bits[bit] = holds.destinations[block * DESTINATIONS_PER_NOTICE + bit];
    }
    return bits;
}

void
ApplyNotice(const Ack& notice, Holds& holds)
{
    const size_t first = notice.number % BLOCKS_OF_DESTINATIONS * DESTINATIONS_PER_NOTICE;
    for (size_t bit = 0; bit < std::min(DESTINATIONS_PER_NOTICE, notice.bitmap.size()); ++bit)
    {
        holds.destinations[first + bit] = notice.bitmap[bit];
    }
    holds.lasting = (notice.number & LASTING_BIT) != 0;
}

} // namespace

void
HoldNotices::Hold(Station destination)
{
    m_wanted.destinations.set(destination);
}

void
HoldNotices::Release(Station destination)
{
    m_wanted.destinations.reset(destination);
    SetLasting(m_wanted.lasting);
}

void
HoldNotices::SetLasting(bool lasting)
{
    m_wanted.lasting = lasting && m_wanted.destinations.any();
}

std::optional<Time>
HoldNotices::NextDue() const
{
    if (m_unconfirmed)
    {
        return m_overdue;
    }
    if (m_wanted.destinations != m_told.destinations || m_wanted.lasting != m_told.lasting)
    {
        return Time();
    }
    return std::nullopt;
}

bool
HoldNotices::IsDue() const
{
    const std::optional<Time> due = NextDue();
    return due && *due <= Simulator::Now();
}

/// The blocks take turns, so that one which keeps changing does not silence the others.
size_t
HoldNotices::NextBlock() const
{
    for (size_t step = 1; step < BLOCKS_OF_DESTINATIONS; ++step)
    {
        const size_t block = (m_block + step) % BLOCKS_OF_DESTINATIONS;
        if (BitsOfBlock(m_wanted, block) != BitsOfBlock(m_told, block))
        {
            return block;
        }
    }
    return m_block;
}

Ack
HoldNotices::Next()
{
    if (!m_unconfirmed)
    {
        m_block = NextBlock();
    }
    Ack notice{0, Ack::Kind::NOTICE, 0, BitsOfBlock(m_wanted, m_block)};
    // A late confirmation of the same words is as good as a prompt one.
    if (!m_unconfirmed || m_unconfirmed->bitmap != notice.bitmap ||
        m_wanted.lasting != m_told.lasting)
    {
        m_serial = (m_serial + 1) % SERIALS;
    }
    notice.number = m_serial * SERIAL_UNIT + (m_wanted.lasting ? LASTING_BIT : 0) + m_block;
    ApplyNotice(notice, m_told);
    m_unconfirmed = notice;
    m_overdue = Time::Max();
    return notice;
}

void
HoldNotices::Await(const Time& overdue)
{
    m_overdue = overdue;
}

bool
HoldNotices::Hear(const Ack& confirmation)
{
    if (!m_unconfirmed || m_unconfirmed->number != confirmation.number)
    {
        return false;
    }
    m_unconfirmed.reset();
    return true;
}

void
HeededHolds::Hear(const Ack& notice)
{
    ApplyNotice(notice, m_holds);
    m_toConfirm = notice.number;
}

Ack
HeededHolds::Confirm()
{
    return {0, Ack::Kind::CONFIRMATION, std::exchange(m_toConfirm, std::nullopt).value_or(0)};
}

} // namespace ns3::delaysched
