// SPDX-License-Identifier: GPL-2.0-only

// The last steps of every planner: the timetable, and what it achieves.

#include "core/integers.h"
#include "core/stated-limits.h"
#include "plan/planning.h"
#include "plan/waiting/usage.h"
#include "solver/demands.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

Duration
FlowPacketOf(const Plan& plan)
{
    return std::min(plan.deployment.packet.value_or(plan.timetable.packet), plan.timetable.packet);
}

double
PerPeriod(const Plan& plan, Wide picoseconds)
{
    return static_cast<double>(picoseconds) / static_cast<double>(plan.timetable.period.count());
}

/// Each demand's picoseconds per period, as the score counts them.
std::vector<Wide>
CreditedTimes(const Plan& plan)
{
    const Deployment& deployment = plan.deployment;
    const Timetable& timetable = plan.timetable;
    const PacketCredit credit(deployment, plan.solution.objective, timetable.packet);
    std::vector<Wide> times;
    if (!deployment.flows.empty())
    {
        for (int64_t packets : PacketsPerFlow(RoutesOf(plan), deployment.flows.size()))
        {
            times.push_back(Wide{packets} * credit.Of(FlowPacketOf(plan)).count());
        }
        return times;
    }
    times.resize(deployment.links.size());
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        times[timetable.entries[entry].link] += credit.Of(LengthOf(timetable, entry)).count();
    }
    return times;
}

} // namespace

void
SetLengths(Timetable& timetable, std::vector<Duration> lengths)
{
    timetable.lengths.clear();
    if (lengths.empty())
    {
        return;
    }
    const auto [shortest, longest] = std::minmax_element(lengths.begin(), lengths.end());
    timetable.packet = *longest;
    if (*shortest < *longest)
    {
        timetable.lengths = std::move(lengths);
    }
}

void
SortAndSetLengths(Timetable& timetable, const Deployment& deployment)
{
    std::stable_sort(timetable.entries.begin(),
                     timetable.entries.end(),
                     [](const auto& a, const auto& b) { return a.start < b.start; });
    std::vector<Duration> lengths;
    for (const Timetable::Entry& entry : timetable.entries)
    {
        lengths.push_back(OwnPacketOf(deployment, entry.link).value_or(timetable.packet));
    }
    SetLengths(timetable, std::move(lengths));
}

void
LayOutSchedule(Plan& plan)
{
    const Schedule& schedule = plan.solution.schedule;
    const std::vector<int64_t> counts = schedule.Counts();
    const int64_t packets = std::accumulate(counts.begin(), counts.end(), int64_t{0});
    RequireAtMost(packets, MAX_TRANSMISSIONS, "transmissions per period");
    RequireAtMost(
        static_cast<int64_t>(ToSeconds(plan.timing.slot) * static_cast<double>(schedule.Period())),
        MAX_PERIOD_SECONDS,
        "seconds in one period");
    Timetable& timetable = plan.timetable;
    timetable = {plan.timing.slot * schedule.Period(), plan.timing.packet, {}};
    for (uint32_t link = 0; link < schedule.LinkCount(); ++link)
    {
        for (int64_t slot : counts[link] > 0 ? schedule.ActiveSlots(link) : std::vector<int64_t>())
        {
            timetable.entries.push_back({plan.timing.slot * slot, link});
        }
    }
    SortAndSetLengths(timetable, plan.deployment);
    if (!timetable.lengths.empty() || timetable.packet != plan.timing.packet)
    {
        plan.onGrid = false;
        plan.timing = {{}, timetable.packet, plan.timing.margin};
    }
}

void
CompletePlan(Plan& plan)
{
    LayOutSchedule(plan);
    MeasurePlan(plan);
}

void
MeasurePlan(Plan& plan)
{
    Wide onAir = 0;
    if (plan.deployment.flows.empty())
    {
        for (size_t entry = 0; entry < plan.timetable.entries.size(); ++entry)
        {
            onAir += LengthOf(plan.timetable, entry).count();
        }
    }
    else
    {
        for (const Route& route : RoutesOf(plan))
        {
            onAir += Wide{route.packets} * route.links.size() * FlowPacketOf(plan).count();
        }
    }
    plan.tolerance = TimingTolerance(plan.deployment, plan.timetable);
    plan.utilisation = PerPeriod(plan, onAir);
}

double
ObjectiveOf(Objective objective,
            const std::vector<double>& rates,
            const std::vector<double>& weights)
{
    double least = HUGE_VAL;
    double sum = 0;
    double logarithms = 0;
    double totalWeight = 0;
    for (size_t demand = 0; demand < rates.size(); ++demand)
    {
        if (const double weight = weights.at(demand); weight > 0)
        {
            least = std::min(least, rates[demand] / weight);
            sum += weight * rates[demand];
            logarithms += rates[demand] > 0 ? weight * std::log(rates[demand]) : 0;
            totalWeight += weight;
        }
    }
    if (objective == Objective::SUM || totalWeight == 0)
    {
        return sum;
    }
    return objective != Objective::PROPORTIONAL || least == 0 ? least
                                                              : std::exp(logarithms / totalWeight);
}

PacketCredit::PacketCredit(const Deployment& deployment, Objective objective, Duration longest)
{
    if (deployment.shortestPacket)
    {
        m_uncounted = deployment.overhead;
    }
    else if (deployment.flows.empty() && objective != Objective::SUM)
    {
        m_ofAny = deployment.packet ? LongestPacket(deployment) : longest;
    }
}

std::vector<double>
WeightsThatCount(const Deployment& deployment, const std::vector<Rational>& weights)
{
    std::vector<double> counted = ToDoubles(weights);
    for (uint32_t link = 0; deployment.flows.empty() && link < counted.size(); ++link)
    {
        if (OddsOf(deployment, link).delivery == 0)
        {
            counted[link] = 0;
        }
    }
    return counted;
}

Plan
MadeWith(const SolveOptions& options, Plan plan)
{
    plan.weights = options.weights;
    plan.interrupted = options.limits.stop != nullptr && *options.limits.stop;
    return plan;
}

double
ScoreOf(const Plan& plan, const std::vector<Rational>& weights)
{
    std::vector<double> rates;
    for (Wide time : CreditedTimes(plan))
    {
        rates.push_back(PerPeriod(plan, time));
    }
    return ObjectiveOf(plan.solution.objective, rates, ToDoubles(weights));
}

std::vector<double>
ToDoubles(const std::vector<Rational>& numbers)
{
    std::vector<double> doubles;
    for (const Rational& number : numbers)
    {
        doubles.push_back(number.ToDouble());
    }
    return doubles;
}

std::vector<Route>
RoutesOf(const Plan& plan)
{
    std::vector<Route> routes = plan.solution.routes;
    for (Route& route : routes)
    {
        route.packets *= plan.burst;
    }
    return routes;
}

void
RequireLossless(const Plan& plan)
{
    if (!FindOverlaps(plan.deployment, plan.timetable, plan.timing.margin, 1).empty())
    {
        throw std::logic_error(
            "a schedule failed the check in continuous time; please report this as a bug");
    }
}

} // namespace ns3::delaysched
