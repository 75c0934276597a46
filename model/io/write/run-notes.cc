// SPDX-License-Identifier: GPL-2.0-only

#include "io/write/run-notes.h"

#include "deployment/links.h"
#include "deployment/losses.h"
#include "io/write/mission-tables.h"
#include "io/write/plan-measures.h"
#include "io/write/result-tables.h"
#include "plan/forecast.h"
#include "sim/macs.h"
#include "sim/scoring.h"
#include "solver/merit.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <numeric>
#include <utility>

namespace ns3::delaysched
{

namespace
{

/// Two figures within this fraction of each other are called as good.
constexpr double AS_GOOD_WITHIN = 0.02;
/// A simulated mean delay scatters more than a throughput.
constexpr double AS_QUICK_WITHIN = 0.05;
/// With fewer packets for each demand, chance lowers the least of their rates by a fifth or more.
constexpr double FEW_PACKETS_PER_DEMAND = 100;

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
    std::string OnScore() const
    {
        const double ours = m_ours.simulatedScore;
        const double rivals = m_rival.simulatedScore;
        const std::string score = NameOfScore(m_ours);
        if (m_rival.throughputBps == 0 || m_rival.objective != m_ours.objective ||
            (ours == 0 && rivals == 0))
        {
            return "";
        }
        if (ours > (1 + AS_GOOD_WITHIN) * rivals)
        {
            if (m_ours.throughputBps > (1 + AS_GOOD_WITHIN) * m_rival.throughputBps)
            {
                return "";
            }
            return " delivers at least as much in all, but its " + score + " is " +
                   Percentage(rivals / ours) + " of delay-aware's" +
                   (m_ours.objective == Objective::SUM
                        ? "."
                        : "; --objective sum asks for the most in all.");
        }
        if (ours >= (1 - AS_GOOD_WITHIN) * rivals)
        {
            return " is as good as delay-aware here: its " + score + " is within " +
                   Short(100 * AS_GOOD_WITHIN) + "%.";
        }
        return (m_rival.throughputBps > m_ours.throughputBps
                    ? " delivers more than delay-aware here. "
                    : " delivers less in all, but has a higher " + score + " than delay-aware. ") +
               Constraint().value_or(WhyLowerScore());
    }

    /// Empty unless the rival is clearly quicker.
    std::string OnDelay() const
    {
        if (m_rival.meanDelay == 0 ||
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
        const Duration period = MeanPeriodOf(m_rivalPlan);
        if (period > m_options.maxPeriodTime.value_or(Duration::max()) ||
            (m_options.maxPeriod && m_ourPlan.onGrid &&
             period / m_ourPlan.timing.slot > *m_options.maxPeriod))
        {
            return "Its period of " + ReadableTime(period) +
                   " is longer than --max-period allows delay-aware.";
        }
        return std::nullopt;
    }

    std::string WhyLowerScore() const
    {
        if (m_rivalPlan.solution.objective == m_ourPlan.solution.objective &&
            m_rivalPlan.score <= m_ourPlan.score)
        {
            return "By the timetables it is not ahead; a longer --duration measures them better.";
        }
        const auto meritOf = [](const Plan& plan) {
            return Merit(plan.score, ToSeconds(MeanPeriodOf(plan)));
        };
        if (!m_options.throughputFirst && MeanPeriodOf(m_rivalPlan) > MeanPeriodOf(m_ourPlan))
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
           Short(best) + unit + ", against " + Short(next->second) + unit + " for " + next->first;
}

/// The greatest first.
std::vector<RankedRow>
RankedBy(const std::vector<RunResult>& runs, double RunResult::*figure)
{
    std::vector<RankedRow> ranking;
    for (const RunResult& run : runs)
    {
        ranking.emplace_back(NameOf(run), run.*figure);
    }
    std::stable_sort(ranking.begin(), ranking.end(), [](const RankedRow& a, const RankedRow& b) {
        return a.second > b.second;
    });
    return ranking;
}

/// Empty if there is none.
std::string
GainInWords(const std::vector<RunResult>& runs)
{
    const RunResult* best = BestBaselineOf(runs);
    const std::optional<double> gain = best != nullptr ? GainOver(*best, runs) : std::nullopt;
    if (!gain)
    {
        return "";
    }
    return " By the " + NameOfScore(*best) + ", the gain of delay-aware is " + Fixed(*gain, 2) +
           "x over the best baseline, " + NameOf(*best) + ".";
}

std::string
WhoCarriesMost(const std::vector<RunResult>& runs)
{
    return LeadInWords(RankedBy(runs, &RunResult::throughputBps),
                       AS_GOOD_WITHIN,
                       {"carries", "carry"},
                       " b/s") +
           ".";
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
        if (pointOf(run).meanDelay > 0)
        {
            delivery = std::max(delivery, pointOf(run).deliveryRatio);
        }
    }
    if (delivery == 0)
    {
        return "";
    }
    std::vector<RankedRow> ranking;
    for (const RunResult& run : runs)
    {
        if (pointOf(run).meanDelay > 0 && pointOf(run).deliveryRatio >= RANKED_DELIVERY * delivery)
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

/// Packets that reached their destination, for each demand that got any turn or traffic.
std::vector<uint64_t>
ArrivalsOfDemands(const RunResult& run)
{
    std::vector<uint64_t> arrivals;
    for (const FlowStatistics& flow : run.flows)
    {
        if (flow.created > 0)
        {
            arrivals.push_back(flow.received);
        }
    }
    for (const LinkStatistics& link : run.links)
    {
        if (run.flows.empty() && link.offered > 0)
        {
            arrivals.push_back(link.received);
        }
    }
    return arrivals;
}

/// Whether chance decides how many packets each demand gets, and they are too few to even that out.
bool
IsLoweredByChance(const RunResult& run)
{
    const std::vector<uint64_t> arrivals = ArrivalsOfDemands(run);
    const auto all =
        static_cast<double>(std::accumulate(arrivals.begin(), arrivals.end(), uint64_t{0}));
    const bool byChance = !run.plan || IsLossy(run.plan->deployment) ||
                          (!run.plan->timetable.sharedWith.empty() && run.simulatedScore == 0);
    return run.objective == Objective::MAX_MIN && byChance && arrivals.size() > 1 && all > 0 &&
           all < FEW_PACKETS_PER_DEMAND * static_cast<double>(arrivals.size());
}

/// What makes the gain over a row say less than it seems to.
std::vector<std::string>
DoubtsAboutGain(const RunResult& run)
{
    std::vector<std::string> doubts;
    if (run.plan && run.mac != MacKind::GIVEN && run.mac != MacKind::DELAY_AWARE && Collided(run))
    {
        doubts.push_back(
            "Packets of " + NameOf(run) +
            " collide, in errors that it was not planned for; --uncertainty plans for them.");
    }
    if ((run.mac == MacKind::GREEDY || run.mac == MacKind::NODE_TDMA) &&
        !IsSplitByWeights(run.objective))
    {
        doubts.push_back(
            NameOf(run) +
            " serves all demands in proportion to their weights, and does not pursue the " +
            NameOfScore(run) + ".");
    }
    if (IsLoweredByChance(run))
    {
        doubts.push_back("Chance lowers the score of " + NameOf(run) +
                         ", which has few packets for each demand; a longer --duration measures it "
                         "better.");
    }
    return doubts;
}

/// What follows the row's name if it matches or beats ours.
std::string
VerdictOn(const RunResult& run, const std::vector<RunResult>& runs, const SolveOptions& options)
{
    const RunResult* ours = DelayAwareOf(runs);
    if (ours == nullptr || !ours->plan || !run.plan || run.mac == MacKind::DELAY_AWARE)
    {
        return "";
    }
    const Rivalry rivalry(*ours, run, options);
    return run.steady ? rivalry.OnDelay() : rivalry.OnScore();
}

/// What else to keep in mind about the row.
std::vector<std::string>
RemarksOn(const RunResult& run, const std::vector<RunResult>& runs)
{
    std::vector<std::string> remarks;
    if (!run.steady && runs.size() > 1)
    {
        remarks = DoubtsAboutGain(run);
    }
    if (const std::string why = run.plan ? StarvationInWords(*run.plan) : ""; !why.empty())
    {
        remarks.push_back(NameOf(run) + " scores 0: " + why + ".");
    }
    if (run.light && run.light->meanDelay == 0)
    {
        remarks.push_back(NameOf(run) + " delivers nothing of the light load after its warm-up.");
    }
    else if (run.light && run.light->deliveryRatio < 1)
    {
        remarks.push_back(NameOf(run) + " delivers " + Percentage(run.light->deliveryRatio) +
                          " of the light load; its delay is that of these packets.");
    }
    if (run.light && !run.light->steady)
    {
        remarks.push_back(NameOf(run) + " did not reach its steady state at the light load.");
    }
    if (IsOverloaded(run))
    {
        remarks.push_back(NameOf(run) + " can carry a load of " + Short(run.capacity.value_or(0)) +
                          " at most; beyond it, delay depends on the run and the buffer.");
    }
    if (run.plan && run.plan->interrupted)
    {
        remarks.push_back("The planning of " + NameOf(run) +
                          " was interrupted, so its figures are not to be compared.");
    }
    return remarks;
}

} // namespace

std::string
NameOfScore(const RunResult& run)
{
    return NameOf(run.objective == Objective::DELAY ? Objective::MAX_MIN : run.objective) +
           std::string(" score");
}

const RunResult*
BestBaselineOf(const std::vector<RunResult>& runs)
{
    const RunResult* best = nullptr;
    for (const RunResult& run : runs)
    {
        if (run.mac != MacKind::DELAY_AWARE &&
            (best == nullptr || run.simulatedScore > best->simulatedScore))
        {
            best = &run;
        }
    }
    return best;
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
           WhoCarriesMost(runs) + GainInWords(runs) + WhoWaitsLeast(runs);
}

Table
NoteTable(const std::vector<RunResult>& runs, const RunConditions& conditions)
{
    Table notes{"notes", {}, "l", {}};
    std::string previous;
    for (const RunResult& run : runs)
    {
        if (const std::string verdict = VerdictOn(run, runs, conditions.solve); !verdict.empty())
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
        for (const std::string& remark : RemarksOn(run, runs))
        {
            notes.rows.push_back({remark});
        }
    }
    return notes;
}

std::string
NoteOn(const RunResult& run, const std::vector<RunResult>& runs, const SolveOptions& options)
{
    std::vector<std::string> sentences = RemarksOn(run, runs);
    if (const std::string verdict = VerdictOn(run, runs, options); !verdict.empty())
    {
        sentences.insert(sentences.begin(), NameOf(run) + verdict);
    }
    for (const std::string& warning : WarningsAbout(run))
    {
        sentences.push_back("Warning: " + warning + ".");
    }
    return boost::algorithm::join(sentences, " ");
}

std::vector<std::string>
WarningsAbout(const RunResult& run)
{
    std::vector<std::string> warnings;
    if (run.plan && run.seconds < 0.999 * ToSeconds(MeanPeriodOf(*run.plan)))
    {
        warnings.push_back("the run is shorter than one period of " + NameOf(run) +
                           (run.steady ? ", so no steady state was reached" : "") +
                           "; give a --duration of at least " +
                           Short(1.001 * ToSeconds(MeanPeriodOf(*run.plan))) +
                           (run.plan->phases.empty() ? "s, or more --slots" : "s"));
    }
    else if (IsOverloaded(run))
    {
        warnings.push_back(NameOf(run) + " is overloaded, so its delay has no steady state");
    }
    else if (!run.steady.value_or(true) && !run.throughputOverTime.empty())
    {
        warnings.push_back(NameOf(run) + " has no steady state in this mission, so its mean delay "
                                         "hides times of longer waits");
    }
    else if (!run.steady.value_or(true))
    {
        warnings.push_back(NameOf(run) + " did not reach a steady state; raise --duration" +
                           (run.plan ? "" : ", or lower the load"));
    }
    if (const uint64_t left = run.total.queued + run.total.inFlight; left > 0)
    {
        warnings.push_back(NameOf(run) + " ended with " + std::to_string(left) +
                           " packets still queued or unanswered");
    }
    return warnings;
}

} // namespace ns3::delaysched
