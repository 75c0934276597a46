// SPDX-License-Identifier: GPL-2.0-only

#include "plan/place/annealed.h"

#include "deployment/losses.h"
#include "plan/evaluate/delay-model.h"
#include "plan/evaluate/usage.h"
#include "plan/place/annealer.h"
#include "plan/place/drafts.h"
#include "plan/place/open-turns.h"
#include "plan/problem/uniform.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Annealing gains only while the load is below this part of the best capacity.
constexpr double FULLEST_FOR_ANNEALING = 0.5;
/// The budget is split among at least this many runs of annealing. Small sites afford the most.
constexpr int FEWEST_ANNEALINGS = 3;
constexpr int MOST_ANNEALINGS = 40;
/// A run's period differs from the best one's by up to this factor, and grows by it after a
/// failure.
constexpr double PERIOD_SPREAD = 1.2;

/// In packets per second. A way back is awaited by those of its link's packets that were lost.
std::vector<LinkLoad>
LoadsUnder(const Problem& problem, const Draft& draft)
{
    const Deployment& deployment = problem.deployment;
    const Timetable& timetable = draft.timetable;
    const OfferedLoad& offered = problem.offered.value();
    const std::vector<Route> routes = RoutesOf(draft);
    const std::vector<Service> services = ServicesOf(deployment, routes, timetable);
    const TurnUsage usage(deployment,
                          timetable,
                          routes,
                          RatesAt(offered.load, offered.shares, services, std::chrono::seconds(1)));
    const std::vector<Duration> lengths = LengthsInUse(deployment, timetable);
    std::vector<LinkLoad> loads;
    for (uint32_t link = 0; link < lengths.size(); ++link)
    {
        const std::optional<uint32_t> back = problem.hops[link].back;
        if (usage.SendsOn(link) > 0)
        {
            loads.push_back({link, usage.SendsOn(link), usage.PacketOn(link)});
        }
        else if (back && usage.SendsOn(*back) > 0)
        {
            const double lost =
                std::max(1 - OddsOf(deployment, *back).delivery, 1.0 / MOST_FRAMES_PER_ACK);
            loads.push_back({link,
                             usage.SendsOn(*back) * lost,
                             std::min(lengths[link], AckTime(deployment).value_or(lengths[link]))});
        }
    }
    return loads;
}

} // namespace

bool
SuitsAnnealing(const Problem& problem, const Draft& draft)
{
    if (problem.objective != Objective::DELAY)
    {
        return false;
    }
    const OfferedLoad& offered = problem.offered.value();
    return offered.load <
           FULLEST_FOR_ANNEALING *
               CapacityOf(problem.deployment, draft.timetable, RoutesOf(draft), offered.shares);
}

Candidate
Anneal(const Ranking& ranking, Candidate best, Budget& budget)
{
    const Problem& problem = ranking.GetProblem();
    const Deployment& deployment = problem.deployment;
    const Duration slot = deployment.slot.value_or(Duration{});
    const Duration longest(problem.LongestPeriod(slot.count()));
    const std::vector<LinkLoad> loads = LoadsUnder(problem, best.draft);
    Random random(problem.options.seed);
    double stretch = 1;
    int left = FEWEST_ANNEALINGS;
    for (int runs = 0; runs < MOST_ANNEALINGS && left > 0 && !budget.Exhausted(); ++runs)
    {
        const Timetable& start = best.draft.timetable;
        const auto period = std::chrono::duration_cast<Duration>(
            std::min<std::chrono::duration<double>>(longest, start.period * stretch));
        Budget share = budget.Share(1.0 / left);
        std::optional<Timetable> found =
            AnnealTurns(deployment, loads, problem.options.batch, start, period, random, share);
        budget.Absorb(share);
        if (share.Exhausted())
        {
            --left;
        }
        if (!found)
        {
            stretch *= PERIOD_SPREAD;
            continue;
        }
        stretch = std::pow(PERIOD_SPREAD, 2 * Uniform(random) - 1);
        Draft draft{std::move(*found), best.draft.routes, {slot}};
        draft.proportions = true;
        Candidate annealed = Appraise(ranking, std::move(draft), budget);
        if (ranking.Prefers(annealed.quality, best.quality))
        {
            best = std::move(annealed);
        }
    }
    return best;
}

} // namespace ns3::delaysched
