// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/delay-sched-experiment.h"

#include "deployment/modem.h"
#include "deployment/separation.h"
#include "deployment/uncertainty.h"
#include "mac/ticks.h"
#include "sim/contention-routes.h"
#include "sim/contention-trials.h"
#include "sim/macs.h"
#include "sim/mission-run.h"
#include "sim/node-schedules.h"
#include "sim/predictions.h"
#include "sim/scheduled.h"

#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <iostream>

namespace ns3::delaysched
{

namespace
{

/// The light load is this part of what the weakest row with a schedule carries.
constexpr double LIGHT_LOAD_FRACTION = 0.5;
/// The points of a row's curve, as parts of what it carries.
constexpr std::array<double, 5> CURVE_FRACTIONS{0.1, 0.3, 0.5, 0.7, 0.85};
/// A margin of one part in this many of a packet costs a baseline less than a gain's last digit.
constexpr int64_t PARTS_OF_A_FREE_MARGIN = 1000;

/// Before any solver has spent its time.
void
RequireValidOptions(const SimulationOptions& options, const Deployment& deployment)
{
    if (!(options.clockDriftPpm >= 0 && options.clockDriftPpm <= 1e5) ||
        options.clockOffset.count() < 0 || options.clockJitter.count() < 0)
    {
        throw InputError("clock errors must not be negative, and the drift at most 100000 ppm");
    }
    if (options.slots && options.seconds)
    {
        throw InputError("give a run's length in slots or as a duration, not both");
    }
    if (options.slots && IsMission(deployment))
    {
        throw InputError("slots: a mission on tracks has no grid; give its length as a duration");
    }
    if (options.seconds)
    {
        CheckedDuration(*options.seconds);
    }
    RequireValidLoad(options.traffic);
    CheckBatch(options.batch);
    if (options.batch > 1 && options.traffic.kind == Traffic::Kind::SATURATED)
    {
        throw InputError("batch: saturated sources always have packets; give a load too");
    }
    if (options.actual)
    {
        CheckUncertainty(deployment, *options.actual, "actual");
    }
}

void
RequireRunnable(const Plan& plan)
{
    RequireWellFormed(plan);
    ModemToSimulate(plan.deployment, plan.timing.packet);
}

uint64_t
RunNumberOf(const SimulationOptions& options)
{
    const uint64_t global = RngSeedManager::GetRun();
    if (options.run == 1)
    {
        return global;
    }
    if (global != 1 && global != options.run)
    {
        std::clog << "delay-sched: warning: the options' run " << options.run
                  << " overrides RngRun=" << global << "\n";
    }
    return options.run;
}

std::optional<Time>
AskedDuration(const SimulationOptions& options,
              const Deployment& deployment,
              const Timing& timing,
              Duration period)
{
    if (options.slots)
    {
        return DurationOfSlots(*options.slots, deployment, timing, period);
    }
    return options.seconds ? std::optional(CheckedDuration(*options.seconds)) : std::nullopt;
}

/// Of a plan that runs by itself.
RunSpan
SpanOf(const Plan& plan, const SimulationOptions& options)
{
    const std::optional<Time> asked =
        AskedDuration(options, plan.deployment, plan.timing, plan.timetable.period);
    if (IsMission(plan.deployment))
    {
        return SpanOfMission(plan, options.traffic.kind, asked);
    }
    if (asked)
    {
        return {*asked};
    }
    if (options.traffic.kind == Traffic::Kind::SATURATED)
    {
        return {SaturatedDuration(plan)};
    }
    return SpanUnderLoad({OutlookOf(plan, options.traffic, options.batch)}, Precision::RESULT);
}

ScheduledExtras
ClocksOf(const SimulationOptions& options)
{
    return {options.clockOffset, options.clockDriftPpm, options.clockJitter};
}

RunTerms
TermsOf(const SimulationOptions& options, const Buffers& buffers, Scoring scoring)
{
    return {options.traffic,
            {},
            buffers,
            RunNumberOf(options),
            std::move(scoring),
            options.actual,
            options.batch,
            options.stop};
}

/**
 * Our plan has a little tolerance at next to no cost. A baseline has none, and
 * would alone suffer from the slightest error, so it gets as much where a run has errors.
 */
Deployment
WithToleranceOf(const Plan& ours, Deployment site, const SimulationOptions& options)
{
    const bool errs = options.actual || options.clockOffset.count() > 0 ||
                      options.clockJitter.count() > 0 || options.clockDriftPpm > 0;
    if (errs && ours.tolerance)
    {
        const Duration margin =
            std::min(2 * *ours.tolerance, LongestPacket(site) / PARTS_OF_A_FREE_MARGIN);
        site.margin = std::max(MarginOf(site), margin / TICK * TICK);
    }
    return site;
}

LoadPoint
PointOf(const RunResult& run)
{
    return {run.offeredLoad.value_or(0),
            run.meanDelay,
            run.deliveryRatio,
            run.steady.value_or(false)};
}

/// The planners are told of the load that is simulated, unless they were told of another.
SolveOptions
ForTheTraffic(const ComparisonOptions& options)
{
    SolveOptions solve = options.solve;
    if (options.simulation.traffic.kind != Traffic::Kind::SATURATED)
    {
        solve.load = solve.load.value_or(options.simulation.traffic.load);
        solve.batch = solve.batch == 1 ? options.simulation.batch : solve.batch;
    }
    return solve;
}

RunResult
RunPlan(const Plan& plan, const RunTerms& terms, const ScheduledExtras& extras)
{
    RunResult result = RunScheduled(plan, terms, extras);
    AddPredictions(plan, terms, result);
    return result;
}

/// A run's length is that of the mission, if it is one. Beside a given plan for a longer mission,
/// all rows are planned for that, and run its first part.
Deployment
CompletedForRun(Deployment deployment, const ComparisonOptions& options)
{
    if (IsMission(deployment) && options.simulation.seconds)
    {
        const Duration given = options.givenPlans.empty()
                                   ? Duration{}
                                   : MissionLength(options.givenPlans[0].deployment);
        deployment.duration = std::max(given, CheckedMissionLength(*options.simulation.seconds));
    }
    return Completed(std::move(deployment));
}

/// One MAC of a comparison. It has a plan, or it contends.
struct ComparedMac
{
    MacKind kind;
    std::optional<Plan> plan{};
    ObjectFactory custom{};
    std::optional<TunedContender> tuned{};
};

/// The rows in order, with what the user brought for them.
std::vector<ComparedMac>
ListMacs(const ComparisonOptions& options)
{
    std::vector<ComparedMac> rows;
    size_t customs = 0;
    size_t givens = 0;
    const auto add = [&](MacKind kind) {
        if ((kind == MacKind::CUSTOM && customs == options.customMacs.size()) ||
            (kind == MacKind::GIVEN && givens == options.givenPlans.size()))
        {
            throw InputError(std::string("macs: a ") + ToString(kind) + " row needs an entry in " +
                             (kind == MacKind::GIVEN ? "givenPlans" : "customMacs"));
        }
        ComparedMac& row = rows.emplace_back(ComparedMac{EntryOf(kind).kind});
        if (kind == MacKind::CUSTOM)
        {
            row.custom = options.customMacs[customs++];
            RequireContendingMac(row.custom);
        }
        else if (kind == MacKind::GIVEN)
        {
            row.plan = options.givenPlans[givens++];
            RequireRunnable(*row.plan);
        }
    };
    std::for_each(options.macs.begin(), options.macs.end(), add);
    while (customs < options.customMacs.size())
    {
        add(MacKind::CUSTOM);
    }
    while (givens < options.givenPlans.size())
    {
        add(MacKind::GIVEN);
    }
    return rows;
}

/// Puts all MACs on equal terms: nodes, modem, buffers, arrivals and random numbers.
class Comparison
{
  public:
    Comparison(const Deployment& deployment, const ComparisonOptions& options)
        : m_deployment(CompletedForRun(deployment, options)),
          m_options(options),
          m_solve(ForTheTraffic(options)),
          m_rows(ListMacs(options))
    {
        RequireSimulable(deployment);
        RequireAtMost(options.burst, MAX_BURST, "packets in a burst");
        RequireValidOptions(options.simulation, m_deployment);
        for (const ComparedMac& row : m_rows)
        {
            RequireFitting(row);
        }
        PlanLeader();
        uint32_t needed = 0;
        for (ComparedMac& row : m_rows)
        {
            RequireNotStopped(options.simulation.stop);
            PlanBaseline(row);
            const Timeline timeline =
                row.plan ? TimelineOf(*row.plan)
                         : ContentionTimeline(m_deployment, MissionLength(m_deployment));
            needed = std::max(needed,
                              BufferNeededFor(row.plan ? row.plan->deployment : m_deployment,
                                              timeline,
                                              options.simulation.batch));
        }
        m_terms = TermsOf(
            options.simulation,
            BuffersFor(options.simulation.buffer, needed, m_deployment.nodes.size()),
            {m_deployment, LongestPacket(m_deployment), m_solve.objective, m_solve.weights});
    }

    std::vector<RunResult> Run()
    {
        const Traffic& asked = m_options.simulation.traffic;
        const bool saturated = asked.kind == Traffic::Kind::SATURATED;
        std::optional<RunSpan> common;
        if (m_duration)
        {
            common = RunSpan{*m_duration};
        }
        else if (!saturated && !m_rows.empty())
        {
            std::vector<Outlook> outlooks;
            for (const ComparedMac& row : m_rows)
            {
                outlooks.push_back(OutlookFor(row, TrafficFor(row)));
            }
            common = SpanUnderLoad(outlooks, Precision::RESULT);
        }
        std::vector<RunResult> results;
        for (ComparedMac& row : m_rows)
        {
            results.push_back(RunAsAsked(row, common));
        }
        if (saturated && m_options.lightLoad)
        {
            AddLightLoad(results);
        }
        for (size_t index = 0; index < m_rows.size(); ++index)
        {
            if (m_options.loadCurves)
            {
                results[index].curve = CurveOf(m_rows[index]);
            }
            results[index].plan = std::move(m_rows[index].plan);
        }
        return results;
    }

  private:
    void RequireFitting(const ComparedMac& row) const
    {
        if (m_deployment.medium == Medium::RADIO && !EntryOf(row.kind).scheduled)
        {
            throw InputError((row.kind == MacKind::CUSTOM ? row.custom.GetTypeId().GetName()
                                                          : ToString(row.kind)) +
                             " is one of ns-3's acoustic MACs, and does not run on radio");
        }
        if (row.plan && (row.plan->deployment.nodes != m_deployment.nodes ||
                         LinkNames(row.plan->deployment) != LinkNames(m_deployment) ||
                         row.plan->deployment.flows.size() != m_deployment.flows.size()))
        {
            throw InputError("a given plan must have the deployment's nodes, links and flows");
        }
    }

    /// Plans the row that settles the packet and the meaning of a slot for all.
    void PlanLeader()
    {
        const Plan* leader = m_options.givenPlans.empty() ? nullptr : m_options.givenPlans.data();
        if (leader != nullptr && !m_deployment.packet)
        {
            m_deployment.packet = leader->timing.packet;
        }
        const Plan* ours = nullptr;
        for (ComparedMac& row : m_rows)
        {
            if (row.kind == MacKind::DELAY_AWARE)
            {
                row.plan = ours != nullptr ? *ours : PlanDelayAware(m_deployment, m_solve);
                leader = ours = &*row.plan;
            }
        }
        Timing timing{{}, LongestPacket(m_deployment), {}};
        if (leader != nullptr)
        {
            timing = leader->timing;
        }
        else if (!m_deployment.packet ||
                 (m_options.simulation.slots && !m_deployment.slot &&
                  m_deployment.linkDetails.empty() && !m_deployment.shortestPacket))
        {
            timing = ChooseTiming(m_deployment, m_solve);
        }
        m_deployment.packet = m_deployment.packet.value_or(timing.packet);
        m_siteOfBaselines = ours != nullptr
                                ? WithToleranceOf(*ours, m_deployment, m_options.simulation)
                                : m_deployment;
        m_duration = AskedDuration(m_options.simulation,
                                   leader != nullptr ? leader->deployment : m_deployment,
                                   timing,
                                   leader != nullptr ? leader->timetable.period : Duration{});
        if (IsMission(m_deployment) && !m_options.simulation.seconds)
        {
            m_duration = ToTime(MissionLength(m_deployment));
        }
    }

    void PlanBaseline(ComparedMac& row)
    {
        if (row.kind == MacKind::FRAMED || row.kind == MacKind::TDMA)
        {
            if (!m_tdma)
            {
                m_tdma = PlanFramed(m_siteOfBaselines, m_solve, 1);
            }
            // Where lengths differ, the best frames depend on the burst.
            const uint32_t burst = row.kind == MacKind::TDMA ? 1 : m_options.burst;
            row.plan = m_tdma;
            if (burst != 1)
            {
                row.plan = m_tdma->onGrid ? WithBurst(*m_tdma, burst)
                                          : PlanFramed(m_siteOfBaselines, m_solve, burst);
            }
        }
        else if (row.kind == MacKind::GREEDY)
        {
            row.plan = PlanGreedy(m_siteOfBaselines, m_solve);
        }
        else if (row.kind == MacKind::NODE_TDMA)
        {
            row.plan = PlanNodeTdma(m_siteOfBaselines, m_solve);
        }
        if (row.plan)
        {
            ShareTheModem(*row.plan);
        }
    }

    /// Where the scenario names no modem, a plan with other lengths would assume another bit rate.
    void ShareTheModem(Plan& plan) const
    {
        Deployment& deployment = plan.deployment;
        const Modem common = ModemFor(m_deployment, LongestPacket(m_deployment));
        if (!deployment.modem && ModemFor(deployment, plan.timing.packet).bitRate != common.bitRate)
        {
            deployment.modem = Modem{
                common.bitRate,
                BytesThatFit(deployment, common, deployment.packet.value_or(plan.timing.packet))};
        }
    }

    /// Under max-min, all MACs owe the same proportions, and so get the very same packets. Other
    /// objectives let each schedule choose whom it serves.
    Traffic TrafficFor(const ComparedMac& row) const
    {
        Traffic traffic = m_options.simulation.traffic;
        if (traffic.shares.empty() && (IsSplitByWeights(m_solve.objective) || !row.plan))
        {
            traffic.shares = SharesByWeight(m_deployment, m_solve);
        }
        return traffic;
    }

    Traffic PoissonFor(const ComparedMac& row, double load) const
    {
        return {Traffic::Kind::POISSON, load, TrafficFor(row).shares};
    }

    Outlook OutlookFor(const ComparedMac& row, const Traffic& traffic) const
    {
        const uint32_t batch = m_options.simulation.batch;
        return row.plan ? OutlookOf(*row.plan, traffic, batch)
                        : OutlookOfContention(m_deployment, traffic, batch);
    }

    RunTerms TermsFor(const Traffic& traffic, const RunSpan& span) const
    {
        RunTerms terms = m_terms.value();
        terms.traffic = traffic;
        terms.span = span;
        return terms;
    }

    RunResult RunOnce(const ComparedMac& row, const RunTerms& terms) const
    {
        if (const auto& progress = m_solve.limits.progress)
        {
            progress(std::string("simulating ") + ToString(row.kind));
        }
        return row.plan ? RunPlan(*row.plan, terms, ClocksOf(m_options.simulation))
                        : RunContender(row.tuned.value().contender, terms);
    }

    RunResult RunAtLoad(const ComparedMac& row, const Traffic& traffic, Precision precision) const
    {
        const RunSpan span = SpanUnderLoad({OutlookFor(row, traffic)}, precision);
        RunTerms terms = TermsFor(traffic, WithinMission(span, m_deployment));
        terms.predictsDelay = false;
        return RunOnce(row, terms);
    }

    /// Nobody would run node TDMA at a light load with the long bursts that suit a heavy one.
    LoadPoint PointAt(ComparedMac row, double load, Precision precision) const
    {
        if (row.kind == MacKind::NODE_TDMA)
        {
            SolveOptions solve = m_solve;
            solve.load = load;
            ShareTheModem(row.plan.emplace(PlanNodeTdma(m_siteOfBaselines, solve)));
        }
        return PointOf(RunAtLoad(row, PoissonFor(row, load), precision));
    }

    /// Drifting clocks part further in a longer run, so then none lasts longer than the shortest.
    RunSpan SaturatedSpan(const Plan& plan) const
    {
        Time duration = SaturatedDuration(plan);
        for (const ComparedMac& row : m_rows)
        {
            if (row.plan && m_options.simulation.clockDriftPpm > 0)
            {
                duration = Min(duration, SaturatedDuration(*row.plan));
            }
        }
        const Time period = ToTime(plan.timetable.period);
        return {period * std::max<int64_t>(1, duration.GetTimeStep() / period.GetTimeStep())};
    }

    /// A flooded MAC sends few of the packets that make a run long enough by their number.
    RunSpan SaturatedSpan(const ComparedMac& row, const TunedContender& tuned) const
    {
        const Precision precision =
            m_solve.objective == Objective::SUM ? Precision::RESULT : Precision::SHARES;
        RunSpan span = SpanUnderLoad({OutlookFor(row, tuned.traffic)}, precision);
        span.duration = Max(span.duration, span.warmUp + tuned.trial);
        return span;
    }

    RunSpan SpanFor(const Plan& plan, const std::optional<RunSpan>& common) const
    {
        if (IsMission(plan.deployment))
        {
            return SpanOfMission(plan, m_options.simulation.traffic.kind, m_duration);
        }
        return common ? *common : SaturatedSpan(plan);
    }

    RunResult RunAsAsked(ComparedMac& row, const std::optional<RunSpan>& span) const
    {
        RunResult result;
        if (row.plan)
        {
            result = RunOnce(row, TermsFor(TrafficFor(row), SpanFor(*row.plan, span)));
        }
        else
        {
            const TunedContender& tuned = row.tuned.emplace(
                Tune(row.kind, row.custom, m_deployment, TermsFor(TrafficFor(row), {})));
            result =
                RunOnce(row, TermsFor(tuned.traffic, span ? *span : SaturatedSpan(row, tuned)));
            result.contentionSlot = tuned.slot;
        }
        if (m_options.simulation.traffic.kind == Traffic::Kind::SATURATED)
        {
            result.steady.reset();
        }
        result.mac = row.kind;
        result.typeName = row.kind == MacKind::CUSTOM ? row.custom.GetTypeId().GetName() : "";
        return result;
    }

    /// The most load that the row's schedule carries; nothing if it has none, or serves nobody.
    std::optional<double> CapacityOf(const ComparedMac& row) const
    {
        return row.plan ? OutlookFor(row, PoissonFor(row, 1)).capacity : std::nullopt;
    }

    void AddLightLoad(std::vector<RunResult>& results) const
    {
        std::optional<double> scheduled;
        std::optional<double> contending;
        for (size_t index = 0; index < m_rows.size(); ++index)
        {
            const RunResult& run = results[index];
            if (const std::optional<double> capacity = CapacityOf(m_rows[index]))
            {
                scheduled = std::min(*capacity, scheduled.value_or(*capacity));
            }
            else if (const double carried = run.offeredLoad.value_or(0) * run.deliveryRatio;
                     carried > 0)
            {
                contending = std::min(carried, contending.value_or(carried));
            }
        }
        const double load = LIGHT_LOAD_FRACTION * scheduled.value_or(contending.value_or(0));
        for (size_t index = 0; load > 0 && index < m_rows.size(); ++index)
        {
            const ComparedMac& row = m_rows[index];
            results[index].light = PointAt(row, load, Precision::LIGHT_LOAD);
        }
    }

    std::vector<LoadPoint> CurveOf(const ComparedMac& row) const
    {
        const double most = row.tuned ? row.tuned->traffic.load / CURVE_FRACTIONS.back()
                                      : CapacityOf(row).value_or(0);
        std::vector<LoadPoint> curve;
        for (const double fraction : CURVE_FRACTIONS)
        {
            if (most > 0)
            {
                curve.push_back(PointAt(row, fraction * most, Precision::SKETCH));
            }
        }
        return curve;
    }

    Deployment m_deployment;
    Deployment m_siteOfBaselines;
    const ComparisonOptions& m_options;
    SolveOptions m_solve;
    std::vector<ComparedMac> m_rows;
    std::optional<Plan> m_tdma;
    std::optional<Time> m_duration;
    std::optional<RunTerms> m_terms;
};

} // namespace

void
SelectMacs(ComparisonOptions& options, const std::vector<std::string>& names)
{
    std::vector<MacKind> macs;
    std::vector<ObjectFactory> customs;
    for (const std::string& name : names)
    {
        macs.push_back(MacNamed(name).value_or(MacKind::CUSTOM));
        if (macs.back() != MacKind::CUSTOM)
        {
            continue;
        }
        TypeId type;
        if (!TypeId::LookupByNameFailSafe(name, &type))
        {
            throw InputError("'" + name + "' is none of " + KnownMacNames() +
                             ", nor the TypeId of a UanMac, such as ns3::UanMacAloha");
        }
        customs.emplace_back().SetTypeId(type);
        RequireContendingMac(customs.back());
    }
    options.macs = std::move(macs);
    options.customMacs = std::move(customs);
}

RunResult
Simulate(const Plan& plan, const SimulationOptions& options)
{
    RequireValidOptions(options, plan.deployment);
    RequireNotStopped(options.stop);
    RequireRunnable(plan);
    const Deployment& deployment = plan.deployment;
    ScheduledExtras extras = ClocksOf(options);
    extras.pcapPrefix = options.pcapPrefix;
    extras.asciiFile = options.asciiFile;
    const Buffers buffers = BuffersFor(options.buffer,
                                       BufferNeededFor(deployment, TimelineOf(plan), options.batch),
                                       deployment.nodes.size());
    RunTerms terms =
        TermsOf(options,
                buffers,
                {deployment, plan.timing.packet, plan.solution.objective, plan.weights});
    terms.span = SpanOf(plan, options);
    RunResult result = RunPlan(plan, terms, extras);
    // Programs look up a saved schedule's run by that name.
    result.mac = plan.kind == PlanKind::GIVEN && plan.onGrid ? MacKind::DELAY_AWARE : MacOf(plan);
    result.plan = plan;
    return result;
}

std::vector<RunResult>
Compare(const Deployment& deployment, const ComparisonOptions& options)
{
    return Comparison(deployment, options).Run();
}

} // namespace ns3::delaysched
