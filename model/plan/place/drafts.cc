// SPDX-License-Identifier: GPL-2.0-only

#include "plan/place/drafts.h"

#include "deployment/losses.h"
#include "deployment/separation.h"
#include "plan/evaluate/proportions.h"
#include "plan/evaluate/supply.h"
#include "plan/place/open-turns.h"

#include <algorithm>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// Each packet's hops stand together.
std::vector<Transmission>
PacketsIn(const Deployment& deployment, const Draft& draft)
{
    const Timetable& timetable = draft.timetable;
    std::vector<std::vector<size_t>> turns(deployment.links.size());
    for (size_t entry = timetable.entries.size(); entry-- > 0;)
    {
        turns[timetable.entries[entry].link].push_back(entry);
    }
    std::vector<Transmission> hops;
    for (const Route& route : RoutesOf(draft))
    {
        for (int64_t packet = 0; packet < route.packets; ++packet)
        {
            for (size_t hop = 0; hop < route.links.size(); ++hop)
            {
                const uint32_t link = route.links[hop];
                const size_t entry = turns[link].back();
                turns[link].pop_back();
                hops.push_back({link,
                                route.flow,
                                LengthOf(timetable, entry).count(),
                                timetable.entries[entry].start.count(),
                                hop > 0});
            }
        }
    }
    return hops;
}

/// The rates that the draft's turns are to carry.
std::vector<RatedRoute>
WantedRoutes(const Workload& workload, const Draft& draft)
{
    if (workload.IsSized() || draft.routes.empty())
    {
        return workload.Routes();
    }
    const Problem& problem = workload.GetProblem();
    std::vector<RatedRoute> routes = Rated(draft.routes);
    if (IsSplitByWeights(problem.objective))
    {
        for (RatedRoute& route : routes)
        {
            route.launched /= std::max(LEAST_CHANCE, SurvivalAlong(problem.hops, route.links));
        }
    }
    return routes;
}

bool
AreSameRoutes(const std::vector<Route>& some, const std::vector<Route>& others)
{
    const auto isSame = [](const Route& a, const Route& b) {
        return a.flow == b.flow && a.links == b.links && a.packets == b.packets;
    };
    return std::equal(some.begin(), some.end(), others.begin(), others.end(), isSame);
}

} // namespace

Draft
DraftOf(const Workload& workload, const Round& round, Picos slot)
{
    const Deployment& deployment = workload.GetDeployment();
    Draft draft{ToTimetable(round, workload.Groups())};
    draft.grid = {Duration(slot), draft.timetable.packet, MarginOf(deployment)};
    if (workload.IsSized())
    {
        draft.proportions = true;
    }
    else
    {
        draft.routes = RoutesIn(round);
        draft.awaitsAcks = deployment.reliable;
    }
    return draft;
}

Draft
WithTimesOf(Draft draft, const Round& round)
{
    draft.routes = RoutesOf(draft);
    draft.burst = 1;
    draft.schedule.reset();
    draft.timetable = ToTimetable(round);
    return draft;
}

Resumed::Resumed(const Deployment& deployment, const Draft& draft)
    : round{{}, draft.timetable.period.count()},
      groups{static_cast<uint32_t>(deployment.links.size())}
{
    const Timetable& timetable = draft.timetable;
    if (!draft.proportions && !CarriesFractions(deployment, timetable))
    {
        round.transmissions = PacketsIn(deployment, draft);
        return;
    }
    std::map<std::vector<uint32_t>, uint32_t> numbers;
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        auto [start, item] = timetable.entries[entry];
        if (const std::vector<uint32_t> links = LinksOf(timetable, entry); links.size() > 1)
        {
            const auto [known, isNew] = numbers.emplace(links, groups.first + numbers.size());
            if (isNew)
            {
                groups.members.push_back(links);
            }
            item = known->second;
        }
        round.transmissions.push_back(
            {item, item, LengthOf(timetable, entry).count(), start.count()});
    }
}

std::vector<uint32_t>
Resumed::Links() const
{
    std::set<uint32_t> links;
    for (const Transmission& each : round.transmissions)
    {
        const std::vector<uint32_t> members = groups.LinksOf(each.link);
        links.insert(members.begin(), members.end());
    }
    return {links.begin(), links.end()};
}

Sizing
SizingOf(const Problem& problem, const Draft& draft)
{
    const Deployment& deployment = problem.deployment;
    const Resumed resumed(deployment, draft);
    Sizing sizing{{}, Rated(draft.routes)};
    std::map<uint32_t, int64_t> turns;
    for (const Transmission& each : resumed.round.transmissions)
    {
        ++turns[each.link];
        if (each.link < resumed.groups.first && IsAckTurn(deployment, Duration(each.length)))
        {
            sizing.ackLengths[each.link] = Duration(each.length);
        }
    }
    for (const auto& [item, count] : turns)
    {
        sizing.counts.push_back({resumed.groups.LinksOf(item), count});
    }
    if (deployment.shortestPacket)
    {
        sizing.packet = FlowPacketOf(deployment, draft.timetable);
    }
    return sizing;
}

Candidate
Appraise(const Ranking& ranking, Draft draft, Budget& budget)
{
    const Problem& problem = ranking.GetProblem();
    const Deployment& deployment = problem.deployment;
    std::vector<Candidate> forms;
    const auto add = [&](Draft form) {
        const Quality quality = Evaluate(problem, form, budget);
        forms.push_back({std::move(form), quality});
    };
    if (problem.objective == Objective::DELAY)
    {
        Draft open = draft;
        open.timetable = WithOpenTurns(deployment,
                                       draft.timetable,
                                       PaddingOfSharedTurns(deployment, draft.timetable),
                                       budget);
        add(std::move(open));
    }
    // Open turns can only help, but for one thing: an answer that may come in any is awaited
    // longer.
    if (forms.empty() ||
        (deployment.reliable && forms[0].draft.timetable.sharedWith != draft.timetable.sharedWith))
    {
        add(std::move(draft));
    }
    return std::move(forms[ranking.Choose(forms)]);
}

Candidate
RouteAndAppraise(const Ranking& ranking, const Workload& workload, Draft draft, Budget& budget)
{
    const Problem& problem = workload.GetProblem();
    const Deployment& deployment = problem.deployment;
    if (!draft.proportions && (!problem.countsArrivals || draft.awaitsAcks))
    {
        return Appraise(ranking, std::move(draft), budget);
    }
    const std::vector<RatedRoute> wanted = WantedRoutes(workload, draft);
    draft.proportions = true;
    draft.claim.reset();
    std::vector<Candidate> ways;
    const auto route = [&](bool reroute) {
        draft.routes = RoutesOverTurns(deployment, draft, wanted, reroute, budget);
        if (ways.empty() || !AreSameRoutes(draft.routes, ways[0].draft.routes))
        {
            ways.push_back(Appraise(ranking, draft, budget));
        }
    };
    const bool mayReroute = IsSplitByWeights(problem.objective) && !deployment.flows.empty();
    // Detours carry more, but take longer.
    if (!mayReroute || problem.delayDecides)
    {
        route(false);
    }
    if (mayReroute)
    {
        route(true);
    }
    return std::move(ways[ranking.Choose(ways)]);
}

} // namespace ns3::delaysched
