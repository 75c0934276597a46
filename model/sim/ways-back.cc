// SPDX-License-Identifier: GPL-2.0-only

#include "sim/ways-back.h"

#include "deployment/losses.h"
#include "deployment/modem.h"
#include "mac/ticks.h"
#include "plan/forecast.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::delaysched
{

WaysBack::WaysBack(const Plan& plan, const Modem& modem)
    : m_period(ToTime(plan.timetable.period))
{
    const Deployment& deployment = plan.deployment;
    const Timetable& timetable = plan.timetable;
    if (!deployment.reliable)
    {
        return;
    }
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        const auto [offset, link] = timetable.entries[entry];
        const uint32_t answering = deployment.links[link].sender;
        const std::vector<uint32_t> reached = ProtectedAt(deployment, timetable, entry);
        for (const uint32_t asking : reached)
        {
            if (PayloadFor(deployment, modem, LengthOf(timetable, entry)) > 0)
            {
                Way& way = m_ways[{asking, answering}];
                way.there = ToTime(PathBetween(deployment, asking, answering).delay);
                way.back = ToTime(PathBetween(deployment, answering, asking).delay);
                const std::pair turn(ToTime(offset), reached.size() > 1);
                way.turns.insert(std::upper_bound(way.turns.begin(), way.turns.end(), turn), turn);
            }
        }
    }
    for (const Route& route : RoutesOf(plan))
    {
        for (const uint32_t link : route.links)
        {
            const auto [sender, receiver] = deployment.links.at(link);
            if (route.packets > 0 && IsAcknowledged(deployment, link) &&
                m_ways.count({sender, receiver}) == 0)
            {
                throw InputError(
                    "reliable: " + NameOfLink(deployment, link) +
                    " has no way back for its acknowledgements; the timetable needs a turn for " +
                    LinkName(deployment, {receiver, sender}));
            }
        }
    }
}

/**
 * No node sends while it receives. So a turn back that starts after the packet begins to arrive
 * starts after its end, and that turn's arrival has ended by the sender's next turn after it
 * begins. Reckoned by the beginnings, neither time is upset by an error that leaves the frames
 * apart.
 */
std::optional<AnswerTimes>
WaysBack::Expect(const Link& pair, const Time& start) const
{
    const auto found = m_ways.find({pair.sender, pair.receiver});
    if (found == m_ways.end())
    {
        return std::nullopt;
    }
    const Way& way = found->second;
    const Time arrival = Max(Time(), Simulator::Now() + way.there - start);
    const int64_t periods = arrival.GetTimeStep() / m_period.GetTimeStep();
    const auto count = static_cast<int64_t>(way.turns.size());
    const std::pair within(arrival - m_period * periods, false);
    int64_t turn = periods * count + (std::lower_bound(way.turns.begin(), way.turns.end(), within) -
                                      way.turns.begin());
    const auto heardAt = [&] {
        return start + m_period * (turn / count) + way.turns[turn % count].first + way.back;
    };
    const Time earliest = heardAt();
    for (int shared = 1; shared < SHARED_TURNS_TO_ANSWER && way.turns[turn % count].second;
         ++shared)
    {
        ++turn;
    }
    return AnswerTimes{earliest, heardAt()};
}

} // namespace ns3::delaysched
