// SPDX-License-Identifier: GPL-2.0-only
//
// The paper's framed scheduling: links that do not interfere send a burst each, and a guard
// interval lets the water clear before the next frame. A frame lasts as its longest packets need.

#include "plan/place/framed.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/separation.h"
#include "plan/place/frames/direct.h"
#include "plan/place/frames/order.h"
#include "plan/place/solver-input.h"
#include "plan/problem/objective.h"
#include "plan/problem/timetables.h"
#include "solver/demands.h"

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

/// The times of a schedule's frames.
class FrameLayout
{
  public:
    /// `lengths` has each link's time on air. An empty frame lasts as if it had a `packet`.
    FrameLayout(const Deployment& deployment,
                const Schedule& schedule,
                std::vector<Duration> lengths,
                Duration packet)
        : m_frames(FramesOf(schedule)),
          m_lengths(std::move(lengths)),
          m_packet(packet),
          m_pause(PauseInBursts(deployment, LinksInUse(schedule)))
    {
    }

    Timetable LayOut(uint32_t burst, Duration afterFrames) const
    {
        int64_t turns = 0;
        for (const std::vector<uint32_t>& frame : m_frames)
        {
            turns += static_cast<int64_t>(frame.size());
        }
        RequireAtMost(turns * burst, MAX_TRANSMISSIONS, "transmissions per period");
        Timetable timetable{{}, m_packet, {}};
        for (const std::vector<uint32_t>& frame : m_frames)
        {
            const Duration length = TimeOfFrame(frame, burst) + afterFrames;
            RequireAtMost(static_cast<int64_t>(ToSeconds(timetable.period) + ToSeconds(length)),
                          MAX_PERIOD_SECONDS,
                          "seconds in one period");
            for (const uint32_t link : frame)
            {
                const Duration pitch = m_lengths[link] + m_pause;
                for (uint32_t packet = 0; packet < burst; ++packet)
                {
                    timetable.entries.push_back({timetable.period + pitch * packet, link});
                }
            }
            timetable.period += length;
        }
        SortAndSetLengths(timetable, [&](uint32_t link) { return m_lengths[link]; });
        return timetable;
    }

    /// What LayOut was given, if it came to this period.
    Duration PauseAfterFrames(uint32_t burst, Duration period) const
    {
        for (const std::vector<uint32_t>& frame : m_frames)
        {
            period -= TimeOfFrame(frame, burst);
        }
        return period / static_cast<int64_t>(m_frames.size());
    }

  private:
    /// Its longest packets set it.
    Duration TimeOfFrame(const std::vector<uint32_t>& frame, uint32_t burst) const
    {
        Duration longest = frame.empty() ? m_packet : Duration{};
        for (const uint32_t link : frame)
        {
            longest = std::max(longest, m_lengths[link]);
        }
        return TimeOfBurst(longest, m_pause, burst);
    }

    Frames m_frames;
    std::vector<Duration> m_lengths;
    Duration m_packet;
    Duration m_pause;
};

/// Frames by packing, or by the solver.
class FramePlacer
{
  public:
    FramePlacer(const Workload& workload, uint32_t burst)
        : m_workload(workload),
          m_input(workload),
          m_burst(burst),
          m_served(ServedPartOf(m_input.site, m_input.options).links)
    {
        for (uint32_t link = 0; link < m_input.site.links.size(); ++link)
        {
            m_lengths.push_back(PacketOf(m_input.site, link));
        }
        m_oneLength = std::all_of(m_served.begin(), m_served.end(), [&](uint32_t link) {
            return m_lengths[link] == m_input.site.packet;
        });
    }

    Draft Run(Budget& budget) const
    {
        Solved frames = BestFrames(budget);
        // A count of frames proves nothing where frames differ in length.
        frames.solution.optimal = frames.solution.optimal && m_oneLength;
        Timetable timetable = LayOut(frames.solution);
        Timing grid{{}, timetable.packet, MarginOf(m_input.site)};
        // Nor does it say what arrives.
        if (m_oneLength && !m_workload.GetProblem().countsArrivals)
        {
            grid.slot = timetable.period / frames.solution.schedule.Period();
        }
        Draft draft = DraftOf(m_workload, std::move(frames), std::move(timetable), grid);
        draft.burst = m_burst;
        return draft;
    }

  private:
    Solved BestFrames(Budget& budget) const
    {
        const Method method = m_input.options.method;
        if (method == Method::EXACT || method == Method::OPTIMAL_RATE)
        {
            return SolveFrames(m_input, budget);
        }
        std::optional<DirectFrames> direct =
            PackDirectly(m_input.site, m_input.options, FrameSeconds(), budget);
        if (!direct)
        {
            return SolveFrames(m_input, budget);
        }
        Solved packed{std::move(direct->solution)};
        if (!direct->worthSolving)
        {
            return packed;
        }
        try
        {
            return Better(packed, SolveFrames(m_input, budget));
        }
        catch (const LimitError&)
        {
            // The solver ran out of time, or the network is too large for it.
            return packed;
        }
    }

    std::vector<double> FrameSeconds() const
    {
        if (m_oneLength)
        {
            return {};
        }
        const Duration pause = PauseInBursts(m_input.site, m_served);
        const Duration after = PauseAfterFrames(m_input.site, m_served);
        std::vector<double> seconds;
        for (const Duration length : m_lengths)
        {
            seconds.push_back(ToSeconds(TimeOfBurst(length, pause, m_burst) + after));
        }
        return seconds;
    }

    /// First puts the frames in the order of the routes.
    Timetable LayOut(Solution& solution) const
    {
        const Deployment& site = m_input.site;
        // The guard protects the links that the weights keep, or that the routes use.
        std::vector<uint32_t> guarded = m_served;
        if (!site.flows.empty())
        {
            const uint32_t links = solution.schedule.LinkCount();
            solution.schedule =
                ScheduleOf(AlongRoutes(FramesOf(solution.schedule), solution.routes, links), links);
            guarded = LinksInUse(solution.schedule);
        }
        return FrameLayout(site, solution.schedule, m_lengths, site.packet.value())
            .LayOut(m_burst, PauseAfterFrames(site, guarded));
    }

    /// The value counts per frame, and frames may differ in length.
    double ValuePerSecond(Solution solution) const
    {
        const double seconds = ToSeconds(LayOut(solution).period);
        return solution.value.ToDouble() * static_cast<double>(solution.schedule.Period()) /
               seconds;
    }

    Solved Better(const Solved& packed, Solved solved) const
    {
        const Rational bound = std::min(packed.solution.upperBound, solved.solution.upperBound);
        const bool proven = solved.solution.optimal;
        if (m_oneLength ? packed.solution.value > solved.solution.value
                        : ValuePerSecond(packed.solution) > ValuePerSecond(solved.solution))
        {
            solved = packed;
        }
        solved.solution.upperBound = std::max(bound, solved.solution.value);
        solved.solution.optimal = proven || solved.solution.value == bound;
        return solved;
    }

    const Workload& m_workload;
    SolverInput m_input;
    uint32_t m_burst;
    std::vector<uint32_t> m_served;
    std::vector<Duration> m_lengths;
    bool m_oneLength = true;
};

} // namespace

void
RequireBurst(uint32_t burst)
{
    if (burst < 1)
    {
        throw InputError("burst: must be at least 1");
    }
    RequireAtMost(burst, MAX_BURST, "packets in a burst");
}

Draft
PlaceInFrames(const Workload& workload, uint32_t burst, Budget& budget)
{
    return FramePlacer(workload, burst).Run(budget);
}

Draft
WithBurst(const Deployment& deployment, Draft framed, uint32_t burst)
{
    Timetable& timetable = framed.timetable;
    const Schedule& schedule = framed.schedule.value();
    std::vector<Duration> lengths(deployment.links.size());
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        lengths[timetable.entries[entry].link] = LengthOf(timetable, entry);
    }
    const FrameLayout layout(deployment,
                             schedule,
                             std::move(lengths),
                             deployment.packet.value_or(timetable.packet));
    timetable = layout.LayOut(burst, layout.PauseAfterFrames(framed.burst, timetable.period));
    framed.burst = burst;
    if (framed.grid.slot.count() > 0)
    {
        framed.grid.slot = timetable.period / schedule.Period();
    }
    return framed;
}

} // namespace ns3::delaysched
