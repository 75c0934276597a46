// SPDX-License-Identifier: GPL-2.0-only

// The paper's framed scheduling: links that do not interfere send a burst each, and a guard
// interval lets the water clear before the next frame. A frame lasts as its longest packets need.

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/losses.h"
#include "deployment/separation.h"
#include "plan/frames/direct.h"
#include "plan/frames/order.h"
#include "plan/lossy/planner.h"
#include "plan/planner.h"
#include "plan/planning.h"
#include "solver/demands.h"
#include "solver/solve.h"

#include <algorithm>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

Duration
WholeTicks(Duration time)
{
    return TICK * CeilDivide(time.count(), TICK.count());
}

/// The paper's D* in seconds: from the end of a frame's last packet to the next frame.
Duration
PauseAfterFrames(const Deployment& whole, const std::vector<uint32_t>& guarded)
{
    const Deployment deployment = WithLinks(whole, guarded);
    const size_t nodes = deployment.nodes.size();
    std::vector<bool> linked(nodes * nodes);
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        for (uint32_t receiver : ReceiversOf(deployment, link))
        {
            linked[deployment.links[link].sender * nodes + receiver] = true;
        }
    }
    const Separation separation(deployment);
    Duration pause = MarginOf(deployment);
    ForEachExposure(deployment, [&](const Exposure& exposure) {
        double weakShares = 0;
        for (const Interferer& interferer : exposure.interferers)
        {
            weakShares += interferer.disturbance.fatal ? 0 : interferer.disturbance.share;
        }
        for (const Interferer& interferer : exposure.interferers)
        {
            if (interferer.disturbance.fatal || weakShares >= 1 ||
                linked[interferer.node * nodes + exposure.receiver])
            {
                const auto [before, after] = separation.LagsOf(exposure, interferer);
                pause = std::max({pause, before, after});
            }
        }
    });
    return WholeTicks(pause);
}

std::vector<uint32_t>
LinksInUse(const Schedule& schedule)
{
    std::vector<uint32_t> links;
    for (const Route& route : SingleHopRoutes(schedule.Counts()))
    {
        links.push_back(route.flow);
    }
    return links;
}

/// A burst runs back to back: whatever the sea does to one packet, it does to the next.
Duration
PauseInBursts(const Deployment& deployment, const std::vector<uint32_t>& links)
{
    const Separation separation(deployment);
    Duration pause = MarginOf(deployment);
    for (uint32_t link : links)
    {
        const uint32_t sender = deployment.links[link].sender;
        for (uint32_t receiver : ReceiversOf(deployment, link))
        {
            pause = std::max(pause, separation.Lag(receiver, sender, sender));
        }
    }
    return WholeTicks(pause);
}

/// From the start of a burst to its end.
Duration
TimeOfBurst(Duration packet, Duration pause, uint32_t burst)
{
    return Duration(At("burst", [&] {
        return Narrow(Wide{(packet + pause).count()} * burst - pause.count());
    }));
}

/// The length that sets the frame's: its longest packet, or the common one if it is empty.
Duration
FramePacket(const Plan& plan, const std::vector<uint32_t>& frame)
{
    Duration longest = frame.empty() ? plan.deployment.packet.value_or(Duration{}) : Duration{};
    for (uint32_t link : frame)
    {
        longest = std::max(longest, PacketOf(plan.deployment, link));
    }
    return longest;
}

void
RequireBurst(uint32_t burst)
{
    if (burst < 1)
    {
        throw InputError("burst: must be at least 1");
    }
    RequireAtMost(burst, MAX_BURST, "packets in a burst");
}

/// Lays out a plan's frames at its burst, and measures it.
void
LayOutFrames(Plan& plan, Duration afterFrames)
{
    const Deployment& deployment = plan.deployment;
    const Schedule& schedule = plan.solution.schedule;
    const Duration pause = PauseInBursts(deployment, LinksInUse(schedule));
    const std::vector<int64_t> counts = schedule.Counts();
    RequireAtMost(std::accumulate(counts.begin(), counts.end(), int64_t{0}) * plan.burst,
                  MAX_TRANSMISSIONS,
                  "transmissions per period");
    Timetable& timetable = plan.timetable;
    timetable = {{}, deployment.packet.value_or(plan.timing.packet), {}};
    for (const std::vector<uint32_t>& frame : FramesOf(schedule))
    {
        const Duration length =
            TimeOfBurst(FramePacket(plan, frame), pause, plan.burst) + afterFrames;
        RequireAtMost(static_cast<int64_t>(ToSeconds(timetable.period) + ToSeconds(length)),
                      MAX_PERIOD_SECONDS,
                      "seconds in one period");
        for (uint32_t link : frame)
        {
            const Duration pitch = PacketOf(deployment, link) + pause;
            for (uint32_t packet = 0; packet < plan.burst; ++packet)
            {
                timetable.entries.push_back({timetable.period + pitch * packet, link});
            }
        }
        timetable.period += length;
    }
    SortAndSetLengths(timetable, deployment);
    plan.timing = {plan.onGrid ? timetable.period / schedule.Period() : Duration{},
                   timetable.packet,
                   MarginOf(deployment)};
    MeasurePlan(plan);
}

/// What LayOutFrames was given.
Duration
PauseAfterFramesOf(const Plan& plan)
{
    const Deployment& deployment = plan.deployment;
    const Schedule& schedule = plan.solution.schedule;
    const Duration pause = PauseInBursts(deployment, LinksInUse(schedule));
    Duration rest = plan.timetable.period;
    for (const std::vector<uint32_t>& frame : FramesOf(schedule))
    {
        rest -= TimeOfBurst(FramePacket(plan, frame), pause, plan.burst);
    }
    return rest / schedule.Period();
}

/// Plans a completed deployment that has a packet, by packing or by the solver.
class FramedPlanner
{
  public:
    FramedPlanner(const Deployment& deployment, const SolveOptions& options, uint32_t burst)
        : m_deployment(deployment),
          m_options(options),
          m_burst(burst),
          m_served(ServedPartOf(deployment, options).links),
          m_oneLength(std::all_of(m_served.begin(), m_served.end(), [&](uint32_t link) {
              return PacketOf(deployment, link) == deployment.packet;
          }))
    {
    }

    Plan Run(Budget& budget) const
    {
        const bool onlySolver =
            m_options.method == Method::EXACT || m_options.method == Method::OPTIMAL_RATE;
        std::optional<DirectFrames> direct =
            onlySolver ? std::nullopt
                       : PackDirectly(m_deployment, m_options, FrameSeconds(), budget);
        if (!direct)
        {
            return Finished(SolveFrames(m_deployment, m_options, budget));
        }
        Plan packed;
        packed.deployment = m_deployment;
        packed.solution = std::move(direct->solution);
        packed = Finished(std::move(packed));
        if (!direct->worthSolving)
        {
            return packed;
        }
        try
        {
            return Better(packed, Finished(SolveFrames(m_deployment, m_options, budget)));
        }
        catch (const LimitError&)
        {
            // The solver ran out of time, or the network is too large for it.
            return packed;
        }
    }

  private:
    std::vector<double> FrameSeconds() const
    {
        if (m_oneLength)
        {
            return {};
        }
        const Duration pause = PauseInBursts(m_deployment, m_served);
        const Duration after = PauseAfterFrames(m_deployment, m_served);
        std::vector<double> seconds;
        for (uint32_t link = 0; link < m_deployment.links.size(); ++link)
        {
            seconds.push_back(
                ToSeconds(TimeOfBurst(PacketOf(m_deployment, link), pause, m_burst) + after));
        }
        return seconds;
    }

    Plan Finished(Plan plan) const
    {
        plan.kind = PlanKind::FRAMED;
        plan.burst = m_burst;
        plan.onGrid = m_oneLength;
        Solution& solution = plan.solution;
        const bool routed = !m_deployment.flows.empty();
        if (const uint32_t links = solution.schedule.LinkCount(); routed)
        {
            solution.schedule =
                ScheduleOf(AlongRoutes(FramesOf(solution.schedule), solution.routes, links), links);
        }
        solution.flowRates = FlowRates(solution, m_deployment.flows.size());
        // The guard protects the links that the weights keep, or that the routes use.
        LayOutFrames(
            plan,
            PauseAfterFrames(m_deployment, routed ? LinksInUse(solution.schedule) : m_served));
        plan.score = ScoreOf(plan, DemandWeights(m_deployment, m_options));
        // A count of frames proves nothing where frames differ in length.
        solution.optimal = solution.optimal && m_oneLength;
        return plan;
    }

    Plan Better(const Plan& packed, Plan solved) const
    {
        const Rational bound = std::min(packed.solution.upperBound, solved.solution.upperBound);
        const bool proven = solved.solution.optimal;
        if (m_oneLength ? packed.solution.value > solved.solution.value
                        : packed.score > solved.score)
        {
            solved = packed;
        }
        solved.solution.upperBound = std::max(bound, solved.solution.value);
        solved.solution.optimal = m_oneLength && (proven || solved.solution.value == bound);
        return solved;
    }

    const Deployment& m_deployment;
    const SolveOptions& m_options;
    uint32_t m_burst;
    std::vector<uint32_t> m_served;
    bool m_oneLength;
};

} // namespace

Plan
WithBurst(Plan framed, uint32_t burst)
{
    RequireBurst(burst);
    if (!framed.onGrid && framed.kind != PlanKind::FRAMED)
    {
        throw InputError("burst: a timetable in continuous time has no frames to lengthen");
    }
    if (CountsArrivals(framed.deployment))
    {
        return LaidOutAnew(std::move(framed),
                           [&](Plan plan) { return WithBurst(std::move(plan), burst); });
    }
    framed.deployment.packet = framed.deployment.packet.value_or(framed.timing.packet);
    const Duration afterFrames = PauseAfterFramesOf(framed);
    const double before = framed.burst / ToSeconds(framed.timetable.period);
    framed.burst = burst;
    LayOutFrames(framed, afterFrames);
    framed.score *= burst / ToSeconds(framed.timetable.period) / before;
    RequireLossless(framed);
    return framed;
}

Plan
PlanInFrames(const Deployment& deployment,
             const SolveOptions& options,
             uint32_t burst,
             Budget& budget)
{
    RequireBurst(burst);
    RequireRoutes(deployment);
    CheckSolveOptions(options, !deployment.flows.empty());
    Plan plan = FramedPlanner(deployment, options, burst).Run(budget);
    RequireLossless(plan);
    return plan;
}

} // namespace ns3::delaysched
