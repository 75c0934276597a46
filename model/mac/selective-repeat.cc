// SPDX-License-Identifier: GPL-2.0-only

#include "mac/selective-repeat.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// A lost answer to a burst costs a whole period, so idle turns repeat it, once for so many frames.
/// With fewer, a light load would pay more energy.
constexpr size_t FRAMES_PER_REPEAT = 8;

/// Of a packet that holds up a full window. With more, idle turns reach fewer such packets.
constexpr uint32_t MOST_COPIES = 4;

/// The first number from `from` on that a header gives as `wrapped`.
uint64_t
Unwrapped(uint16_t wrapped, uint64_t from)
{
    return from + (wrapped - from) % PACKET_NUMBERS;
}

uint16_t
Wrapped(uint64_t number)
{
    return number % PACKET_NUMBERS;
}

} // namespace

bool
SendWindow::IsFull() const
{
    return m_next - m_confirmed == WINDOW;
}

uint64_t
SendWindow::Oldest() const
{
    return m_packets.empty() ? m_next : m_packets.begin()->first;
}

uint64_t
SendWindow::Add(const Ptr<Packet>& packet, uint16_t protocol)
{
    NS_ASSERT_MSG(!IsFull(), "a full window holds the queue back");
    m_packets.emplace_hint(m_packets.end(), m_next, Unsettled{packet, protocol});
    return m_next++;
}

void
SendWindow::CountSend(uint64_t number)
{
    Unsettled& packet = m_packets.at(number);
    ++packet.sends;
    packet.copies = IsLostOrOverdue(number) ? 1 : packet.copies + 1;
}

void
SendWindow::Await(uint64_t number, const AnswerTimes& answer)
{
    if (const auto found = m_packets.find(number); found != m_packets.end())
    {
        m_timeouts.erase({found->second.answer.latest, number});
        m_timeouts.emplace(answer.latest, number);
        found->second.answer = answer;
        m_lost.erase(number);
    }
}

void
SendWindow::TakeBack(uint64_t number)
{
    if (const auto found = m_packets.find(number); found != m_packets.end())
    {
        --found->second.sends;
        m_lost.insert(number);
    }
}

void
SendWindow::Confirm(uint64_t number)
{
    m_delivered.insert(m_packets.at(number).protocol);
    Settle(number);
}

void
SendWindow::Settle(uint64_t number)
{
    m_timeouts.erase({m_packets.at(number).answer.latest, number});
    m_packets.erase(number);
    m_lost.erase(number);
}

bool
SendWindow::Hear(const Ack& ack)
{
    const size_t unsettled = m_packets.size();
    const uint64_t first = Unwrapped(ack.number, m_confirmed);
    if (first > m_next)
    {
        // A MAC of the user's has let a later acknowledgement overtake this one.
        return false;
    }
    if (ack.kind == Ack::Kind::CUMULATIVE)
    {
        m_confirmed = first;
        while (Oldest() < first)
        {
            Confirm(Oldest());
        }
        skipIsDue = first < Oldest();
    }
    for (auto next = m_packets.lower_bound(first);
         next != m_packets.end() && next->first <= first + ack.bitmap.size();)
    {
        const auto& [number, packet] = *next++;
        if (number > first && ack.bitmap[number - first - 1])
        {
            Confirm(number);
        }
        else if (Simulator::Now() >= packet.answer.earliest)
        {
            m_lost.insert(number);
        }
    }
    NS_ASSERT(m_confirmed <= Oldest() && m_next - m_confirmed <= WINDOW);
    return m_packets.size() < unsettled;
}

std::optional<uint64_t>
SendWindow::FirstLost(uint32_t maxPayload) const
{
    const auto found = std::find_if(m_lost.begin(), m_lost.end(), [&](uint64_t number) {
        return m_packets.at(number).packet->GetSize() <= maxPayload;
    });
    return found == m_lost.end() ? std::nullopt : std::optional(*found);
}

std::optional<uint64_t>
SendWindow::FirstOverdue(uint32_t maxPayload) const
{
    for (auto next = m_timeouts.begin();
         next != m_timeouts.end() && next->first <= Simulator::Now();
         ++next)
    {
        if (m_packets.at(next->second).packet->GetSize() <= maxPayload)
        {
            return next->second;
        }
    }
    return std::nullopt;
}

std::optional<uint64_t>
SendWindow::FirstToDouble(uint32_t maxPayload) const
{
    if (!IsFull())
    {
        return std::nullopt;
    }
    const auto found = std::find_if(m_packets.begin(), m_packets.end(), [&](const auto& each) {
        return each.second.copies < MOST_COPIES && each.second.packet->GetSize() <= maxPayload;
    });
    return found == m_packets.end() ? std::nullopt : std::optional(found->first);
}

std::optional<Time>
SendWindow::FirstTimeout() const
{
    return m_timeouts.empty() ? std::nullopt : std::optional(m_timeouts.begin()->first);
}

bool
SendWindow::IsLostOrOverdue(uint64_t number) const
{
    return m_lost.count(number) > 0 || Simulator::Now() >= m_packets.at(number).answer.latest;
}

Ack
SendWindow::Skip()
{
    skipIsDue = false;
    return {0, Ack::Kind::SKIP, Wrapped(Oldest())};
}

std::optional<uint64_t>
ReceiveWindow::Accept(uint16_t number)
{
    ++m_unacknowledged;
    const uint64_t unwrapped = Unwrapped(number, m_first);
    const uint64_t place = unwrapped - m_first;
    if (place >= WINDOW || (place < m_arrived.size() && m_arrived[place]))
    {
        return std::nullopt;
    }
    m_arrived.resize(std::max<size_t>(m_arrived.size(), place + 1));
    m_arrived[place] = true;
    Slide();
    return unwrapped;
}

void
ReceiveWindow::SkipTo(uint16_t number)
{
    m_unacknowledged = std::max<size_t>(m_unacknowledged, 1);
    if (const uint64_t count = Unwrapped(number, m_first) - m_first; count <= WINDOW)
    {
        m_arrived.resize(std::max<size_t>(m_arrived.size(), count));
        std::fill_n(m_arrived.begin(), count, true);
        Slide();
    }
}

void
ReceiveWindow::Slide()
{
    for (; !m_arrived.empty() && m_arrived.front(); ++m_first)
    {
        m_arrived.pop_front();
    }
}

Ack
ReceiveWindow::Acknowledge(size_t bits)
{
    const auto holeFrom = [&](size_t place) {
        while (place < m_arrived.size() && m_arrived[place])
        {
            ++place;
        }
        return place;
    };
    // A bitmap that can hold the whole span starts over.
    const size_t hole =
        holeFrom(m_reported > m_first && Span() > bits + 1 ? m_reported - m_first : 0);
    Ack ack{0, hole == 0 ? Ack::Kind::CUMULATIVE : Ack::Kind::PARTIAL, Wrapped(m_first + hole)};
    for (size_t place = hole + 1; place <= hole + bits; ++place)
    {
        ack.bitmap.push_back(place < m_arrived.size() && m_arrived[place]);
    }
    const bool complete = holeFrom(hole + bits + 1) >= m_arrived.size();
    m_reported = complete ? 0 : m_first + hole + bits + 1;
    m_repeats = std::max(m_repeats - (m_repeats > 0 ? 1 : 0), m_unacknowledged / FRAMES_PER_REPEAT);
    m_unacknowledged = complete ? 0 : std::max<size_t>(m_unacknowledged, 1);
    return ack;
}

} // namespace ns3::delaysched
