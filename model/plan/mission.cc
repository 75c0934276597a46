// SPDX-License-Identifier: GPL-2.0-only
//
// A mission is planned leg by leg, and a leg lasts until the delays have drifted by a part of a
// turn. For each leg up to three courses compete, by what they carry in it, the seam included:
// the last one's order, a new order of its turns, and now and then a whole new plan. Within the
// leg the order stays, and is tightened anew for each short phase.

#include "plan/mission.h"

#include "core/stated-limits.h"
#include "deployment/propagation.h"
#include "plan/finish.h"
#include "plan/mission-totals.h"
#include "plan/phase-layout.h"
#include "plan/place/resume.h"
#include "plan/planner.h"
#include "plan/problem/tuning.h"
#include "plan/route/cheapest.h"

#include <algorithm>
#include <set>
#include <utility>

namespace ns3::delaysched
{

namespace
{

/// The links that take packets on from a relay.
std::set<uint32_t>
RelayLinksOf(const Course& course)
{
    std::set<uint32_t> links;
    for (const Route& route : course.part->InWhole(course.draft.routes))
    {
        links.insert(route.links.begin() + 1, route.links.end());
    }
    return links;
}

class MissionPlanner
{
  public:
    MissionPlanner(const std::optional<Baseline>& baseline,
                   const Deployment& mission,
                   const SolveOptions& options,
                   Budget& budget)
        : m_baseline(baseline),
          m_mission(mission),
          m_length(MissionLength(mission)),
          m_options(baseline ? ForThroughput(options) : options),
          m_budget(budget),
          m_snapshot(Snapshot(mission, {})),
          m_whole(m_snapshot, m_options),
          m_layout(mission, m_snapshot),
          m_packet(std::max(LongestPacket(mission), mission.slot.value_or(Duration{}))),
          m_turn(m_packet),
          m_round(m_packet)
    {
        m_onlyStop.stop = options.limits.stop;
        m_onlyStop.threads = options.limits.threads;
    }

    Plan Run()
    {
        RequireARouteAtSomeTime();
        const double transmissions = ToSeconds(m_length) / ToSeconds(std::max(m_packet, TICK));
        if (m_packet.count() > 0 && transmissions > MAX_MISSION_TRANSMISSIONS)
        {
            throw LimitError("duration: the mission lasts as long as " + Figures(transmissions, 3) +
                             " packets, and the limit is " +
                             std::to_string(MAX_MISSION_TRANSMISSIONS));
        }
        m_budget.Reserve(tuning::RESERVE_PER_TRANSMISSION * std::llround(transmissions));
        while (m_layout.End() < m_length)
        {
            const std::string now = "at " + Figures(ToSeconds(m_layout.End())) + " s";
            m_budget.Report([&] { return "planning the mission, " + now; });
            m_course ? At(now + " of the mission", [&] { PlanLeg(); }) : PlanLeg();
        }
        Deployment planned = m_mission;
        planned.packet = m_course ? m_plannedPacket : m_snapshot.packet.value_or(m_packet);
        return FinishMission(planned,
                             m_options,
                             m_layout.TakePhases(),
                             m_baseline.value_or(Baseline{PlanKind::DELAY_AWARE}));
    }

  private:
    /// Frames and node TDMA are defined by their guard intervals, which tightening would undo.
    bool MayTighten() const
    {
        return !m_baseline || m_baseline->kind == PlanKind::GREEDY;
    }

    Duration Padding() const
    {
        return m_baseline || m_snapshot.slot ? Duration{} : PaddingFor(m_packet);
    }

    /// The least time from the settled end in which a round like this one surely fits.
    Duration RoomFor(Duration round) const
    {
        return m_layout.LongestSeam(m_packet) + Scaled(round, tuning::ROOM_FOR_A_ROUND);
    }

    /// The next leg, with room for such a round. The last one may reach beyond the mission.
    TimeSpan NextSpan(Duration round) const
    {
        const Duration from = m_layout.End();
        const Duration seam = m_layout.LongestSeam(m_packet);
        const Duration least = RoomFor(round);
        const Duration latest =
            std::min(m_layout.NextChange(), m_length + least + tuning::ROOM_AFTER_A_MISSION);
        // What is not tightened has one phase in each leg.
        const double drift = MayTighten() ? tuning::DRIFT_IN_A_LEG : tuning::DRIFT_IN_A_PHASE;
        const Duration until = m_layout.UntilDrift(from,
                                                   Scaled(m_turn, drift),
                                                   Scaled(seam, tuning::SEAMS_IN_A_LEG),
                                                   latest);
        return {from, std::max(until, from + least)};
    }

    /// What may be spent by the end of the span. The first leg sets the course, so it gets more.
    Budget DueFor(const TimeSpan& span) const
    {
        const double progress = ToSeconds(span.until) / ToSeconds(m_length);
        const double first = tuning::FIRST_LEG_SHARE;
        return m_budget.UpTo(progress >= 1 ? 1 : first + (1 - first) * progress);
    }

    /// However late it is, a leg gets the least work, or its order would decay for the rest of the
    /// mission. No clock cuts a baseline short, since that would flatter ours.
    Budget BudgetFor(const TimeSpan& span, int64_t least) const
    {
        const Budget due = DueFor(span);
        const Budget unhurried = Budget::TimeOnly(m_onlyStop);
        if (m_baseline)
        {
            const double part =
                ToSeconds(std::min(span.until, m_length) - span.from) / ToSeconds(m_length);
            const int64_t most =
                m_course ? std::llround(part * tuning::STEPS_FOR_A_BASELINES_LEGS) : due.Left();
            return unhurried.Slice(std::max(least, std::min(most, due.Left())));
        }
        const bool isLate = due.Interrupted() || due.Left() < least;
        return isLate && m_course ? unhurried.Slice(least) : due;
    }

    void PlanLeg()
    {
        if (std::exchange(m_triedAt, m_layout.End()) != m_layout.End() && MissesAContact())
        {
            m_round = m_packet;
        }
        const TimeSpan span = NextSpan(m_round);
        const std::vector<uint32_t> links =
            m_layout.LinksDuring({span.from, span.from + RoomFor(m_round)});
        const auto part = m_course && m_course->part->Links() == links
                              ? m_course->part
                              : std::make_shared<const MissionPart>(m_whole, links);
        if (part->Served().empty())
        {
            m_layout.SettleSilence(std::min(m_layout.NextChange(), m_length));
            m_round = m_packet;
            return;
        }
        if (MustChooseThePacket(*part, span))
        {
            ChooseThePacket(*part, span);
            return;
        }
        std::vector<Leg> legs;
        const bool mayGoOn = m_course && MayTighten() && m_course->part->Served() == part->Served();
        const bool wantsAPlan = !mayGoOn || WantsANewPlan(*part, DueFor(span));
        if (mayGoOn)
        {
            AddTightened(*m_course, span, legs);
        }
        if (mayGoOn && MayReorder(span) && (!wantsAPlan || legs.empty()))
        {
            AddTightened(Reordered(*m_course, span), span, legs);
        }
        if (wantsAPlan || legs.empty())
        {
            AddNewPlan(part, span, legs);
        }
        if (!legs.empty())
        {
            Settle(std::move(legs[Choose(legs)]));
        }
    }

    /// Whether a demand that is not served has a route now, which a round as long as the last one
    /// would outlast.
    bool MissesAContact() const
    {
        const auto linksFor = [&](Duration round) {
            return m_layout.LinksDuring({m_layout.End(), m_layout.End() + RoomFor(round)});
        };
        const std::vector<uint32_t> links = linksFor(m_packet);
        if (!m_course || links == linksFor(m_round))
        {
            return false;
        }
        const std::vector<uint32_t>& served = m_course->part->Served();
        const MissionPart part(m_whole, links);
        return !std::includes(served.begin(),
                              served.end(),
                              part.Served().begin(),
                              part.Served().end());
    }

    bool MayReorder(const TimeSpan& span) const
    {
        const Duration lasting = m_layout.EndOfLinksOf(*m_course) - span.from;
        return !m_baseline && MaySearch(m_options) && !RunsNodeTdma() && lasting > m_round;
    }

    bool WantsANewPlan(const MissionPart& part, const Budget& due) const
    {
        if (m_baseline || m_legsSincePlan >= tuning::LEGS_OF_A_PLAN)
        {
            return true;
        }
        // Only the whole planner finds routes over new links, orders turns for their delay, chooses
        // whom a sum serves, or finds a way out of node TDMA.
        const bool isNeeded = part.Links() != m_linksOfPlan || m_whole.delayDecides ||
                              m_whole.objective == Objective::SUM;
        const bool hasDecayed = m_round > Scaled(m_roundOfPlan, tuning::GROWTH_FOR_A_NEW_PLAN);
        return (isNeeded && !due.Interrupted()) ||
               ((hasDecayed || RunsNodeTdma()) && !due.Exhausted());
    }

    /// Whether that has won, in a plan of ours.
    bool RunsNodeTdma() const
    {
        return !m_baseline && m_course && m_whole.objective != Objective::DELAY &&
               !m_course->draft.timetable.sharedWith.empty();
    }

    Plan PlanFor(const MissionPart& part,
                 const Deployment& site,
                 const std::optional<Baseline>& baseline,
                 Budget& budget) const
    {
        const bool resumes = m_course && m_course->part.get() == &part && !RunsNodeTdma();
        const Circumstances known{resumes ? &m_course->draft : nullptr,
                                  m_layout.LostRoundsPerSecond(part)};
        Plan plan = baseline ? PlanBaseline(*baseline, site, part.Options(), budget, known)
                             : PlanSite(site, part.Options(), budget, known);
        if (plan.timetable.entries.empty())
        {
            throw InputError("no schedule was found in which anything is sent");
        }
        return plan;
    }

    /// The span, as far as the part's links hold.
    TimeSpan WhileItHolds(const MissionPart& part, const TimeSpan& span) const
    {
        return {span.from, std::min(span.until, m_layout.EndOfLinks(part.Links()))};
    }

    /// Whether anything moves before the mission ends, so that one phase may not do.
    bool Drifts(const MissionPart& part, const TimeSpan& span) const
    {
        return span.until < m_length || IsMission(m_layout.SiteDuring(part, span));
    }

    void AddTightened(Course course, const TimeSpan& span, std::vector<Leg>& legs)
    {
        // The mission needs these phases however late it is, also after Ctrl-C.
        const Limits none{};
        Budget unhurried = Budget::TimeOnly(none);
        Leg leg = m_layout.InTheSameOrder(std::move(course),
                                          std::min(span.until, m_length),
                                          Padding(),
                                          unhurried);
        m_budget.Absorb(unhurried);
        if (!leg.phases.empty())
        {
            legs.push_back(std::move(leg));
        }
    }

    Course Reordered(Course course, TimeSpan span)
    {
        Budget budget = BudgetFor(span, tuning::LEAST_STEPS_FOR_A_LEG);
        span.until = std::min(span.until, m_layout.EndOfLinksOf(course));
        const Deployment site = m_layout.SiteDuring(*course.part, span);
        const Problem problem(site, course.part->Options());
        course.draft.timetable = InANewOrder(Ranking(problem), course.draft, Padding(), budget);
        m_budget.Absorb(budget);
        return course;
    }

    /// If that leaves no leg at all, the next try has room for a longer round.
    void AddNewPlan(const std::shared_ptr<const MissionPart>& part,
                    const TimeSpan& span,
                    std::vector<Leg>& legs)
    {
        // The guards for one of node TDMA's long rounds would only make it win again.
        const bool seeksWayOut = RunsNodeTdma() && !legs.empty();
        const TimeSpan guarded = WhileItHolds(*part, seeksWayOut ? NextSpan(m_packet) : span);
        const Deployment site = m_layout.SiteDuring(*part, guarded);
        Budget budget = BudgetFor(span, tuning::LEAST_STEPS_FOR_A_PLAN);
        const Plan plan = PlanFor(*part, site, m_baseline, budget);
        m_budget.Absorb(budget);
        m_legsSincePlan = 0;
        m_linksOfPlan = part->Links();
        m_plannedPacket = plan.deployment.packet.value_or(plan.timing.packet);
        const Course course{part, {plan.timetable, RoutesOf(plan)}};
        Leg placed = m_layout.AsPlaced(course, guarded);
        const bool fits = !placed.phases.empty();
        if (fits)
        {
            legs.push_back(std::move(placed));
        }
        if (MayTighten() && (!fits || Drifts(*part, span)))
        {
            AddTightened(course, span, legs);
        }
        // The guards of a whole leg favour node TDMA, which gains least by tightening.
        if (!m_baseline && !plan.timetable.sharedWith.empty() && Drifts(*part, span))
        {
            FirstFailure().Try([&] { AddGreedy(part, site, span, legs); });
        }
        if (legs.empty())
        {
            m_round = std::max(plan.timetable.period, Scaled(m_round, tuning::ROOM_FOR_A_ROUND));
            RequireAtMost(m_round / std::chrono::seconds(1),
                          MAX_MISSION_SECONDS,
                          "seconds in a round that stays safe while the nodes move");
        }
    }

    void AddGreedy(const std::shared_ptr<const MissionPart>& part,
                   const Deployment& site,
                   const TimeSpan& span,
                   std::vector<Leg>& legs)
    {
        Budget budget = Budget::TimeOnly(m_onlyStop).Slice(tuning::LEAST_STEPS_FOR_BASELINES);
        const Plan plan = PlanFor(*part, site, Baseline{PlanKind::GREEDY}, budget);
        AddTightened({part, {plan.timetable, RoutesOf(plan)}}, span, legs);
    }

    /// One modem serves the whole mission, and a packet that waits has to fit later turns too.
    bool MustChooseThePacket(const MissionPart& part, const TimeSpan& span) const
    {
        const bool waits = !m_snapshot.flows.empty() || m_snapshot.reliable || m_options.load;
        const bool isFree = !m_snapshot.packet || (m_snapshot.shortestPacket && waits);
        return isFree && !m_packetIsChosen && Drifts(part, span);
    }

    /// By a first plan, which is then made again.
    void ChooseThePacket(const MissionPart& part, const TimeSpan& span)
    {
        Budget share = BudgetFor(span, tuning::LEAST_STEPS_FOR_A_PLAN).Share(tuning::PILOT_SHARE);
        const Deployment site = m_layout.SiteDuring(part, WhileItHolds(part, span));
        const Plan plan = PlanFor(part, site, m_baseline, share);
        m_budget.Absorb(share);
        m_packetIsChosen = true;
        m_snapshot.packet = m_packet = FlowPacketOf(plan.deployment, plan.timetable);
        if (m_snapshot.shortestPacket)
        {
            m_snapshot.linkDetails.resize(m_snapshot.links.size());
            for (LinkDetail& detail : m_snapshot.linkDetails)
            {
                detail.packet = detail.packet.value_or(m_packet);
            }
        }
    }

    /// That of the leg's middle phase, at the pace at which the whole leg gets its rounds done.
    Quality QualityOf(const Leg& leg) const
    {
        const MissionPart& part = *leg.course.part;
        const Duration time = MiddleOf(leg.phases[leg.phases.size() / 2]);
        const Deployment site = m_layout.SiteDuring(part, {time, time});
        const Problem problem(site, part.Options(), m_layout.LostRoundsPerSecond(part));
        Quality quality = Evaluate(problem, leg.course.draft, m_budget);
        int64_t rounds = 0;
        for (const MissionPhase& phase : leg.phases)
        {
            rounds += phase.rounds;
        }
        double pace = static_cast<double>(rounds) * ToSeconds(leg.course.draft.timetable.period) /
                      ToSeconds(EndOf(leg.phases.back()) - m_layout.End());
        if (m_course)
        {
            const std::set<uint32_t> before = RelayLinksOf(*m_course);
            const std::set<uint32_t> after = RelayLinksOf(leg.course);
            const bool keeps =
                std::includes(after.begin(), after.end(), before.begin(), before.end());
            pace /= keeps ? 1 : 1 + tuning::GAIN_TO_LEAVE_A_RELAY;
        }
        quality.score *= pace;
        quality.delay /= pace;
        return quality;
    }

    size_t Choose(const std::vector<Leg>& legs) const
    {
        if (legs.size() == 1)
        {
            return 0;
        }
        Ranking ranking(m_whole);
        std::vector<Quality> qualities;
        for (const Leg& leg : legs)
        {
            // Any of them may be a baseline's timetable.
            ranking.HoldTo(qualities.emplace_back(QualityOf(leg)));
        }
        return ranking.Choose(qualities);
    }

    void Settle(Leg leg)
    {
        const Timetable& timetable = leg.course.draft.timetable;
        m_round = timetable.period;
        m_turn = m_round / static_cast<int64_t>(timetable.entries.size());
        m_packet = timetable.packet;
        if (m_legsSincePlan == 0)
        {
            m_roundOfPlan = m_round;
        }
        ++m_legsSincePlan;
        m_course = std::move(leg.course);
        m_layout.Settle(std::move(leg.phases));
    }

    void RequireARouteAtSomeTime() const
    {
        const std::vector<bool> served = DemandsEverServed(m_mission, m_whole.weights);
        for (uint32_t flow = 0; flow < m_mission.flows.size(); ++flow)
        {
            if (served[flow] || m_whole.weights[flow] <= 0)
            {
                continue;
            }
            Deployment alone = m_mission;
            alone.flows = {m_mission.flows[flow]};
            RequireRoutes(alone);
            throw InputError("flows: " + LinkName(alone, {alone.flows[0].from, alone.flows[0].to}) +
                             " never has a chain of links that all hold at once; for a vehicle "
                             "that carries its packets, give a flow to it and a flow from it");
        }
    }

    std::optional<Baseline> m_baseline;
    const Deployment& m_mission;
    Duration m_length;
    SolveOptions m_options;
    Budget& m_budget;
    Limits m_onlyStop;
    Deployment m_snapshot;
    Problem m_whole;
    PhaseLayout m_layout;

    std::optional<Course> m_course; ///< of the last leg
    // Of that course, or until there is one, guesses.
    Duration m_packet;
    Duration m_turn; ///< the period over the number of turns
    Duration m_round;

    std::optional<Duration> m_triedAt; ///< the start of the latest leg that was tried
    bool m_packetIsChosen = false;
    Duration m_plannedPacket{}; ///< as in the deployment of the latest plan
    size_t m_legsSincePlan = 0;
    Duration m_roundOfPlan{}; ///< at the end of the leg that had the latest new plan
    std::vector<uint32_t> m_linksOfPlan;
};

} // namespace

Plan
PlanMission(const std::optional<Baseline>& baseline,
            const Deployment& mission,
            const SolveOptions& options,
            Budget& budget)
{
    return MissionPlanner(baseline, mission, options, budget).Run();
}

} // namespace ns3::delaysched
