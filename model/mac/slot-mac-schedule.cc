// SPDX-License-Identifier: GPL-2.0-only
//
// SlotMac's calls that give it a schedule, and take it from one phase to the next.

#include "mac/phase-follower.h"
#include "mac/turn-clock.h"

#include "ns3/delay-sched-mac.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::delaysched
{

void
SlotMac::SetTimetable(std::vector<Opportunity> opportunities,
                      Time period,
                      Time start,
                      uint32_t maxPayload)
{
    std::map<uint32_t, std::vector<uint32_t>> links;
    std::vector<Turn> turns;
    for (Opportunity& opportunity : opportunities)
    {
        const Station station = m_addresses->StationOf(opportunity.neighbour);
        links[station] = {station};
        turns.push_back({std::move(opportunity.offset), station, maxPayload});
    }
    SetTurns(links, std::move(turns), period, start);
}

void
SlotMac::SetTurns(const std::map<uint32_t, std::vector<uint32_t>>& links,
                  std::vector<Turn> turns,
                  Time period,
                  Time start)
{
    std::vector<std::pair<Turn, std::vector<uint32_t>>> round;
    for (Turn& turn : turns)
    {
        std::vector<uint32_t> own{turn.link};
        round.emplace_back(std::move(turn), std::move(own));
    }
    SetSharedTurns(links, std::move(round), period, start);
}

void
SlotMac::SetSharedTurns(const std::map<uint32_t, std::vector<uint32_t>>& links,
                        std::vector<std::pair<Turn, std::vector<uint32_t>>> turns,
                        Time period,
                        Time start)
{
    const auto isWrong = [&](const auto& each) {
        const auto& [turn, served] = each;
        return turn.offset.IsStrictlyNegative() || turn.offset >= period ||
               std::count(served.begin(), served.end(), turn.link) == 0 ||
               std::any_of(served.begin(), served.end(), [&](uint32_t link) {
                   return links.count(link) == 0;
               });
    };
    if (!period.IsStrictlyPositive() || std::any_of(turns.begin(), turns.end(), isWrong))
    {
        throw InputError("a timetable needs a positive period, and offsets inside it");
    }
    std::stable_sort(turns.begin(), turns.end(), [](const auto& a, const auto& b) {
        return a.first.offset < b.first.offset;
    });
    SetSchedule({links, {{start, period, NodeSchedule::ENDLESS, std::move(turns)}}});
}

void
SlotMac::SetRoutes(const NodeRoutes& routes)
{
    m_router->Follow(routes);
}

void
SlotMac::SetSchedule(NodeSchedule schedule)
{
    ++m_timetable;
    m_awake = false;
    m_hasTurns = std::any_of(schedule.phases.begin(), schedule.phases.end(), [](const auto& phase) {
        return !phase.turns.empty();
    });
    m_turnPhase = 0;
    m_turnIndex = 0;
    std::vector<TurnPolicy::Waiting> packets = m_follower->Start(std::move(schedule), *m_linkLayer);
    m_clock->Start();
    int64_t bytes = 0;
    for (TurnPolicy::Waiting& waiting : packets)
    {
        bytes += waiting.packet->GetSize();
        if (waiting.link == TurnPolicy::UNROUTED)
        {
            const Station destination = waiting.receivers[0];
            waiting.receivers = {m_router->NextHopTo(destination)};
            m_follower->onRerouted(destination, waiting.receivers[0]);
        }
        Carry(std::move(waiting));
    }
    for (const Outgoing& stranded : m_linkLayer->GiveUp(
             [&](Station neighbour, uint32_t size) { return !m_policy->Carries(neighbour, size); }))
    {
        const bool hasTurns = m_policy->Carries(stranded.receivers[0], 0);
        GiveUp(stranded, hasTurns ? DropReason::TOO_LONG : DropReason::NO_LINK);
    }
    for (const auto& [link, receivers] : m_follower->Schedule().links)
    {
        for (const Station receiver : receivers)
        {
            m_linkLayer->Revive(receiver);
        }
    }
    HandUpWhatIsCutOff();
    Wake();
    NotifyBacklog(-bytes);
}

/// Takes a waiting packet over to the new schedule, in copies if no link reaches all its receivers.
void
SlotMac::Carry(Outgoing outgoing)
{
    const uint32_t bytes = outgoing.packet->GetSize();
    const Station former = outgoing.receivers[0];
    const std::optional<uint32_t> link =
        m_follower->Place(m_policy->Reaching(outgoing.receivers, bytes), outgoing);
    m_follower->onRerouted(former, outgoing.receivers[0]);
    const std::optional<DropReason> misfit = Misfit(link, outgoing);
    if (link && !misfit)
    {
        m_policy->Push(*link, std::move(outgoing));
        NotifyBacklog(bytes);
    }
    else if (outgoing.receivers.size() > 1)
    {
        for (const Station receiver : outgoing.receivers)
        {
            Carry({outgoing.packet, outgoing.protocol, {receiver}, true});
        }
    }
    else
    {
        Refuse(outgoing, misfit.value_or(DropReason::NO_LINK));
    }
}

void
SlotMac::HandUpWhatIsCutOff()
{
    const auto hasTurnTo = [&](Station neighbour) { return m_policy->CarriesNow(neighbour, 0); };
    for (const auto& [sender, deliveries] : m_linkLayer->CutOff(hasTurnTo))
    {
        // Not at once, since other nodes may still be on the old timetable.
        Simulator::ScheduleWithContext(m_context.value_or(Simulator::GetContext()),
                                       Time(),
                                       &SlotMac::HandUpAll,
                                       Ptr<SlotMac>(this),
                                       deliveries,
                                       sender);
    }
}

/// The time is by the node's own clock.
void
SlotMac::FollowPhasesTo(const Time& time)
{
    if (!m_follower->MoveTo(time))
    {
        return;
    }
    HandUpWhatIsCutOff();
    // Packets that wait for a link to return no longer hold up the others.
    Simulator::ScheduleWithContext(m_context.value_or(Simulator::GetContext()),
                                   Time(),
                                   &SlotMac::NotifyBacklog,
                                   Ptr<SlotMac>(this),
                                   int64_t{0});
}

} // namespace ns3::delaysched
