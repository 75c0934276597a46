// SPDX-License-Identifier: GPL-2.0-only

#include "io/write/run-notes.h"

#include "deployment/links.h"
#include "io/write/result-tables.h"
#include "solver/merit.h"

#include <algorithm>
#include <utility>

namespace ns3::delaysched
{

namespace
{

/// Two figures within this fraction of each other are called as good.
constexpr double AS_GOOD_WITHIN = 0.02;
/// A simulated mean delay scatters more than a throughput.
constexpr double AS_QUICK_WITHIN = 0.05;
/// A row that delivers less than this part of the best one's packets is not ranked by its delay.
constexpr double RANKED_DELIVERY = 0.9;

const RunResult*
DelayAwareOf(const std::vector<RunResult>& runs)
{
    const auto ours = std::find_if(runs.begin(), runs.end(), [](const RunResult& each) {
        return each.mac == MacKind::DELAY_AWARE;
    });
    return ours == runs.end() ? nullptr : &*ours;
}

bool
OnlyBroadcasts(const Deployment& deployment)
{
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        if (!IsMulticast(deployment, link))
        {
            return false;
        }
    }
    return true;
}

bool
Collided(const RunResult& run)
{
    return run.total.Lost(DropReason::INTERFERENCE) + run.total.Lost(DropReason::HALF_DUPLEX) +
               run.total.Lost(DropReason::TURNAROUND) >
           0;
}

/// Our row against another that has a schedule. A verdict follows that row's name.
class Rivalry
{
  public:
    Rivalry(const RunResult& ours, const RunResult& rival, const SolveOptions& options)
        : m_ours(ours),
          m_rival(rival),
          m_ourPlan(ours.plan.value()),
          m_rivalPlan(rival.plan.value()),
          m_options(options)
    {
    }

    /// Empty if ours is clearly ahead.
    std::string OnThroughput() const
    {
        if (m_rival.throughputBps == 0 ||
            m_ours.throughputBps > (1 + AS_GOOD_WITHIN) * m_rival.throughputBps)
        {
            return "";
        }
        // More packets in all say nothing if they are not the ones that the objective asks for.
        if (m_rivalPlan.kind != PlanKind::GIVEN && !Collided(m_ours) &&
            m_rivalPlan.score * (1 + AS_GOOD_WITHIN) < m_ourPlan.score)
        {
            return " delivers as much in all, but its " + OurObjective() + " score is " +
                   Percentage(m_rivalPlan.score / m_ourPlan.score) + " of delay-aware's.";
        }
        if (m_ours.throughputBps >= (1 - AS_GOOD_WITHIN) * m_rival.throughputBps)
        {
            return " is as good as delay-aware here: its throughput is within " +
                   Short(100 * AS_GOOD_WITHIN) + "%.";
        }
        return " delivers more than delay-aware here. " +
               Constraint().value_or(WhyLessThroughput());
    }

    /// Empty unless the rival is clearly quicker.
    std::string OnDelay() const
    {
        if (m_rival.deliveryRatio == 0 ||
            m_rival.deliveryRatio < RANKED_DELIVERY * m_ours.deliveryRatio ||
            m_rival.meanDelay >= (1 - AS_QUICK_WITHIN) * m_ours.meanDelay)
        {
            return "";
        }
        const std::string verdict = " is quicker than delay-aware here.";
        if (const std::optional<std::string> constraint = Constraint())
        {
            return verdict + " " + *constraint;
        }
        return !m_rivalPlan.timetable.sharedWith.empty() &&
                       m_ourPlan.solution.objective != Objective::DELAY
                   ? verdict +
                         " Its links share turns; with --objective delay, delay-aware's may too."
                   : verdict;
    }

  private:
    std::string OurObjective() const
    {
        return NameOf(m_ourPlan.solution.objective);
    }

    /// What held our row back, and not the rival.
    std::optional<std::string> Constraint() const
    {
        if (Collided(m_ours) && m_ours.deliveryRatio < m_rival.deliveryRatio)
        {
            return "Packets of delay-aware collide, in errors that it was not planned for; "
                   "--uncertainty plans for them.";
        }
        const Timetable& rivals = m_rivalPlan.timetable;
        if (const auto& slot = m_ourPlan.deployment.slot; slot && !StartsOnGrid(rivals, *slot))
        {
            return "The given slot of " + ReadableTime(*slot) +
                   " binds only delay-aware; leave the slot out to free it.";
        }
        if (rivals.period > m_options.maxPeriodTime.value_or(Duration::max()) ||
            (m_options.maxPeriod && m_ourPlan.onGrid &&
             rivals.period / m_ourPlan.timing.slot > *m_options.maxPeriod))
        {
            return "Its period of " + ReadableTime(rivals.period) +
                   " is longer than --max-period allows delay-aware.";
        }
        return std::nullopt;
    }

    std::string WhyLessThroughput() const
    {
        if (m_rivalPlan.utilisation <= m_ourPlan.utilisation && m_ourPlan.arrivals.empty())
        {
            return "By the timetables it does not; a longer --duration measures them better.";
        }
        if (m_rivalPlan.kind == PlanKind::GIVEN)
        {
            return "It may favour other links than the " + OurObjective() +
                   " objective does; --objective sum asks for the most in all.";
        }
        if (m_rivalPlan.score <= (1 + AS_GOOD_WITHIN) * m_ourPlan.score)
        {
            return "Its " + OurObjective() +
                   " score is the same, and the rest goes to links that need no more; --objective "
                   "sum asks for the most in all.";
        }
        const auto meritOf = [](const Plan& plan) {
            return Merit(plan.score, ToSeconds(plan.timetable.period));
        };
        if (!m_options.throughputFirst && m_rivalPlan.timetable.period > m_ourPlan.timetable.period)
        {
            if (OnlyBroadcasts(m_ourPlan.deployment))
            {
                return "Where all nodes only broadcast, a single round is the default; --gap asks "
                       "for throughput first.";
            }
            if (meritOf(m_rivalPlan) <= meritOf(m_ourPlan))
            {
                return "Its period is longer, and each doubling has to earn " +
                       Short(100 * GAIN_PER_DOUBLING) + "%; --gap asks for throughput first.";
            }
        }
        return "The search did not get that far; give it more --work or a longer --time-limit.";
    }

    const RunResult& m_ours;
    const RunResult& m_rival;
    const Plan& m_ourPlan;
    const Plan& m_rivalPlan;
    const SolveOptions& m_options;
};

/// A row's name, and its figure in a ranking.
using RankedRow = std::pair<std::string, double>;

/// Names the first row, or all that are as good, and how far the next one is behind.
std::string
LeadInWords(const std::vector<RankedRow>& ranking,
            double tie,
            const std::pair<const char*, const char*>& verbs,
            const std::string& unit)
{
    const auto& [leader, best] = ranking[0];
    const auto next =
        std::find_if(ranking.begin(), ranking.end(), [&, best = best](const RankedRow& row) {
            return std::max(row.second, best) > (1 + tie) * std::min(row.second, best);
        });
    std::string text = leader;
    for (auto row = ranking.begin() + 1; row != next; ++row)
    {
        text += (row + 1 == next ? " and " : ", ") + row->first;
    }
    const bool alone = next == ranking.begin() + 1;
    text += std::string(" ") + (alone ? verbs.first : verbs.second);
    if (next == ranking.end())
    {
        return text + (alone ? " " : " about ") + Short(best) + unit;
    }
    return text + (next->second < best ? " most" : " least") + (alone ? ": " : ": about ") +
           Short(best) + unit + ", against " + Short(next->second) + unit + " for " + next->first +
           (next->second > 0 && next->second < best
                ? ", a gain of " + Fixed(best / next->second, 2) + "x"
                : "");
}

std::string
WhoCarriesMost(const std::vector<RunResult>& runs)
{
    std::vector<RankedRow> ranking;
    for (const RunResult& run : runs)
    {
        ranking.emplace_back(NameOf(run), run.throughputBps);
    }
    std::stable_sort(ranking.begin(), ranking.end(), [](const RankedRow& a, const RankedRow& b) {
        return a.second > b.second;
    });
    return LeadInWords(ranking, AS_GOOD_WITHIN, {"carries", "carry"}, " b/s") + ".";
}

/// Empty if nothing arrived.
std::string
WhoWaitsLeast(const std::vector<RunResult>& runs)
{
    const auto pointOf = [](const RunResult& run) {
        return run.light.value_or(
            LoadPoint{run.offeredLoad.value_or(0), run.meanDelay, run.deliveryRatio});
    };
    double delivery = 0;
    for (const RunResult& run : runs)
    {
        delivery = std::max(delivery, pointOf(run).deliveryRatio);
    }
    if (delivery == 0)
    {
        return "";
    }
    std::vector<RankedRow> ranking;
    for (const RunResult& run : runs)
    {
        if (pointOf(run).deliveryRatio >= RANKED_DELIVERY * delivery)
        {
            ranking.emplace_back(NameOf(run), pointOf(run).meanDelay);
        }
    }
    std::stable_sort(ranking.begin(), ranking.end(), [](const RankedRow& a, const RankedRow& b) {
        return a.second < b.second;
    });
    return (runs[0].light || runs[0].steady ? " At a load of " + Short(pointOf(runs[0]).load)
                                            : " Saturated") +
           (ranking.size() < runs.size() ? ", of the rows that deliver most packets, " : ", ") +
           LeadInWords(ranking, AS_QUICK_WITHIN, {"waits", "wait"}, " s") + ".";
}

} // namespace

std::optional<double>
GainOver(const RunResult& run, const std::vector<RunResult>& runs)
{
    const RunResult* ours = DelayAwareOf(runs);
    return ours == nullptr || run.mac == MacKind::DELAY_AWARE || run.throughputBps == 0
               ? std::nullopt
               : std::optional(ours->throughputBps / run.throughputBps);
}

bool
IsOverloaded(const RunResult& run)
{
    return run.capacity && run.offeredLoad && *run.offeredLoad >= *run.capacity;
}

std::string
FindingOf(const std::vector<RunResult>& runs, const RunConditions& conditions)
{
    if (runs.empty())
    {
        return "";
    }
    return (conditions.deployment != nullptr ? SettingInWords(conditions) + ", " : "") +
           WhoCarriesMost(runs) + WhoWaitsLeast(runs);
}

Table
NoteTable(const std::vector<RunResult>& runs, const RunConditions& conditions)
{
    Table notes{"notes", {}, "l", {}};
    const RunResult* ours = DelayAwareOf(runs);
    std::string previous;
    for (const RunResult& run : runs)
    {
        if (ours == nullptr || !ours->plan || !run.plan || run.mac == MacKind::DELAY_AWARE)
        {
            continue;
        }
        const Rivalry rivalry(*ours, run, conditions.solve);
        if (const std::string verdict = run.steady ? rivalry.OnDelay() : rivalry.OnThroughput();
            !verdict.empty())
        {
            notes.rows.push_back({std::exchange(previous, verdict) == verdict
                                      ? "The same holds for " + NameOf(run) + "."
                                      : NameOf(run) + verdict});
        }
    }
    if (const auto& light = runs[0].light)
    {
        notes.rows.push_back(
            {"The light load is " + Short(light->load) + ", Poisson, the same for every row."});
    }
    for (const RunResult& run : runs)
    {
        if (run.light && run.light->deliveryRatio < 1)
        {
            notes.rows.push_back({NameOf(run) + " delivers " +
                                  Percentage(run.light->deliveryRatio) +
                                  " of the light load; its delay is that of these packets."});
        }
        if (run.light && !run.light->steady)
        {
            notes.rows.push_back(
                {NameOf(run) + " did not reach its steady state at the light load."});
        }
        if (IsOverloaded(run))
        {
            notes.rows.push_back({NameOf(run) + " can carry a load of " +
                                  Short(run.capacity.value_or(0)) +
                                  " at most; beyond it, delay depends on the run and the buffer."});
        }
    }
    return notes;
}

std::vector<std::string>
WarningsAbout(const std::vector<RunResult>& runs)
{
    std::vector<std::string> warnings;
    for (const RunResult& run : runs)
    {
        if (run.plan && run.seconds < 0.999 * ToSeconds(run.plan->timetable.period))
        {
            warnings.push_back("the run is shorter than one period of " + NameOf(run) +
                               (run.steady ? ", so no steady state was reached" : "") +
                               "; give a --duration of at least " +
                               Short(1.001 * ToSeconds(run.plan->timetable.period)) +
                               "s, or more --slots");
        }
        else if (IsOverloaded(run))
        {
            warnings.push_back(NameOf(run) + " is overloaded, so its delay has no steady state");
        }
        else if (!run.steady.value_or(true))
        {
            warnings.push_back(NameOf(run) + " did not reach a steady state; raise --duration" +
                               (run.plan ? "" : ", or lower the load"));
        }
        if (run.total.queued > 0)
        {
            warnings.push_back(NameOf(run) + " stopped sending with " +
                               std::to_string(run.total.queued) + " packets still queued");
        }
    }
    return warnings;
}

} // namespace ns3::delaysched
