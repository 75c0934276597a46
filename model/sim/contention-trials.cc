// SPDX-License-Identifier: GPL-2.0-only

#include "sim/contention-trials.h"

#include "deployment/links.h"
#include "deployment/propagation.h"
#include "deployment/separation.h"
#include "mac/ticks.h"
#include "sim/contention-routes.h"
#include "sim/mission-run.h"

#include "ns3/delay-sched-mac.h"
#include "ns3/uan-mac-aloha.h"
#include "ns3/uan-mac-cw.h"
#include "ns3/uan-mac-rc-gw.h"
#include "ns3/uan-mac-rc.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// The loads tried rise from the first by this factor; finer steps cost more trials.
constexpr double FIRST_TRIAL_LOAD = 0.05;
constexpr double TRIAL_LOAD_STEP = 1.4;
/// They stop rising once the throughput has fallen to this part of its peak.
constexpr double PAST_THE_PEAK = 0.6;
/// A trial lasts this many packet times divided by the nodes, within the two bounds. Longer trials
/// tell close settings apart better.
constexpr size_t TRIAL_NODE_PACKETS = 40000;
constexpr size_t SHORTEST_TRIAL = 200;
constexpr size_t LONGEST_TRIAL = 2000;
/// The least of many small counts is mostly chance, so the last trials are so many times as long.
constexpr int64_t FINAL_STRETCH = 8;
/// Another load has to raise the score by this part, or chance would lead it into an overload.
constexpr double BEYOND_CHANCE = 0.03;
/// The trials use other random numbers than the reported run, which would otherwise be lucky.
constexpr uint64_t TRIAL_RUN_OFFSET = uint64_t{1} << 32;
/// CW's backoff slots to try, as divisors of the packet with its echoes.
constexpr std::array<int64_t, 3> BACKOFF_DIVISORS{16, 4, 1};
/// Slotted ALOHA's guards to try, in quarters of the longest travel time. A whole one keeps slots
/// apart, and none wastes no time.
constexpr std::array<int64_t, 4> GUARD_QUARTERS{4, 2, 1, 0};

std::vector<TunedContender>
SettingsToTry(MacKind mac, const ObjectFactory& custom, const Deployment& deployment)
{
    ObjectFactory factory = custom;
    if (mac != MacKind::CUSTOM)
    {
        factory = ObjectFactory();
        factory.SetTypeId(mac == MacKind::CW ? UanMacCw::GetTypeId() : UanMacAloha::GetTypeId());
    }
    const Duration packet = LongestPacket(deployment);
    std::vector<TunedContender> settings;
    if (mac == MacKind::CW)
    {
        for (const int64_t divisor : BACKOFF_DIVISORS)
        {
            const Duration slot = (packet + LongestSpread(deployment)) / divisor;
            factory.Set("SlotTime", TimeValue(ToTime(slot)));
            TypeId::AttributeInformation window;
            UanMacCw::GetTypeId().LookupAttributeByName("CW", &window);
            const Time access =
                ToTime(slot) *
                static_cast<int64_t>(DynamicCast<const UintegerValue>(window.initialValue)->Get());
            settings.push_back({{deployment, factory, Time(), access}, {}, ToSeconds(slot)});
        }
    }
    else if (mac == MacKind::SLOTTED_ALOHA)
    {
        const Duration travel = LongestTravel(deployment);
        const Duration gap = Separation(deployment, PHY_MARGIN).TurnaroundGap();
        for (const int64_t quarters : GUARD_QUARTERS)
        {
            const Duration slot =
                packet + travel * quarters / 4 + (quarters > 0 ? gap : PHY_MARGIN) + TICK;
            settings.push_back({{deployment, factory, ToTime(slot)}, {}, ToSeconds(slot)});
        }
    }
    else
    {
        settings.push_back({{deployment, factory}, {}, {}});
    }
    return settings;
}

/// Rising until every node could send in every slot, of which a packet fills the fraction `fill`.
std::vector<double>
LoadsToTry(const Traffic& traffic, size_t nodes, double fill)
{
    if (traffic.kind != Traffic::Kind::SATURATED)
    {
        return {traffic.load};
    }
    std::vector<double> loads{FIRST_TRIAL_LOAD * fill};
    while (loads.back() < static_cast<double>(nodes) * fill)
    {
        loads.push_back(loads.back() * TRIAL_LOAD_STEP);
    }
    return loads;
}

/// One setting at one load, and how it did.
struct ContentionTrial
{
    TunedContender tuned;
    RunResult result{};

    void Run(RunTerms terms)
    {
        terms.traffic = tuned.traffic;
        terms.span = WithinMission({tuned.trial}, tuned.contender.deployment);
        terms.run += TRIAL_RUN_OFFSET;
        result = RunContender(tuned.contender, terms, false);
    }
};

std::vector<ContentionTrial>
TrialsOf(const std::vector<TunedContender>& settings, const RunTerms& terms)
{
    const Deployment& deployment = settings[0].contender.deployment;
    const bool saturated = terms.traffic.kind == Traffic::Kind::SATURATED;
    const size_t nodes = deployment.nodes.size();
    const Time packet = ToTime(LongestPacket(deployment));
    const auto length =
        static_cast<int64_t>(std::clamp(TRIAL_NODE_PACKETS / nodes, SHORTEST_TRIAL, LONGEST_TRIAL));
    const Time occupied = packet + ToTime(LongestSpread(deployment));
    std::vector<ContentionTrial> trials;
    for (TunedContender setting : settings)
    {
        const Time step = Max(occupied, setting.contender.slot);
        // At one load, all settings are judged on the same arrivals.
        setting.trial = (saturated ? step : Max(occupied, settings[0].contender.slot)) * length;
        setting.traffic = terms.traffic;
        setting.traffic.kind = saturated ? Traffic::Kind::POISSON : terms.traffic.kind;
        double peak = 0;
        for (const double load :
             LoadsToTry(terms.traffic, nodes, packet.GetDouble() / step.GetDouble()))
        {
            setting.traffic.load = load;
            trials.emplace_back(ContentionTrial{setting}).Run(terms);
            const double throughput = trials.back().result.throughputBps;
            peak = std::max(peak, throughput);
            if (throughput < PAST_THE_PEAK * peak)
            {
                break;
            }
        }
    }
    return trials;
}

/// Follows a fair objective loosely, but hardly scatters, and is not 0 where one demand got
/// nothing.
double
FairThroughputOf(const ContentionTrial& trial)
{
    return trial.result.throughputBps * trial.result.jainIndex.value_or(0);
}

bool
ScoresMore(const ContentionTrial& a, const ContentionTrial& b)
{
    return std::pair(a.result.simulatedScore, FairThroughputOf(a)) >
           std::pair(b.result.simulatedScore, FairThroughputOf(b));
}

/// Changes the load by this factor for as long as that raises the score. \return whether it did
bool
ClimbByLoad(ContentionTrial& best, double factor, const RunTerms& terms)
{
    const auto nodes = static_cast<double>(best.tuned.contender.deployment.nodes.size());
    bool climbed = false;
    for (ContentionTrial next = best; next.tuned.traffic.load < nodes || factor < 1; climbed = true)
    {
        next.tuned.traffic.load *= factor;
        next.Run(terms);
        if (next.result.simulatedScore <= (1 + BEYOND_CHANCE) * best.result.simulatedScore)
        {
            break;
        }
        best = next;
    }
    return climbed;
}

TunedContender
HighestScoring(const std::vector<ContentionTrial>& trials, const RunTerms& terms)
{
    const auto highest = std::min_element(trials.begin(), trials.end(), ScoresMore);
    if (terms.scoring.GetObjective() == Objective::SUM)
    {
        return highest->tuned;
    }
    const auto fairest =
        std::max_element(trials.begin(), trials.end(), [](const auto& a, const auto& b) {
            return FairThroughputOf(a) < FairThroughputOf(b);
        });
    const auto atLength = [&](ContentionTrial trial) {
        trial.tuned.trial = trial.tuned.trial * FINAL_STRETCH;
        trial.Run(terms);
        return trial;
    };
    ContentionTrial best = atLength(*highest);
    if (fairest != highest)
    {
        best = std::min(best, atLength(*fairest), ScoresMore);
    }
    if (terms.traffic.kind != Traffic::Kind::SATURATED)
    {
        return best.tuned;
    }
    // Just past its peak, a fair score often falls off a cliff.
    for (const double step : {TRIAL_LOAD_STEP, std::sqrt(TRIAL_LOAD_STEP)})
    {
        if (!ClimbByLoad(best, step, terms))
        {
            ClimbByLoad(best, 1 / step, terms);
        }
    }
    return best.tuned;
}

TunedContender
Quickest(const std::vector<ContentionTrial>& trials)
{
    double most = 0;
    for (const ContentionTrial& trial : trials)
    {
        most = std::max(most, trial.result.deliveryRatio);
    }
    const auto cost = [&](const ContentionTrial& trial) {
        return trial.result.deliveryRatio >= RANKED_DELIVERY * most ? trial.result.meanDelay
                                                                    : HUGE_VAL;
    };
    return std::min_element(trials.begin(),
                            trials.end(),
                            [&](const auto& a, const auto& b) { return cost(a) < cost(b); })
        ->tuned;
}

} // namespace

void
RequireContendingMac(const ObjectFactory& factory)
{
    if (!factory.IsTypeIdSet())
    {
        throw InputError("a custom MAC needs an ObjectFactory with its TypeId set");
    }
    const TypeId type = factory.GetTypeId();
    const auto is = [&](const TypeId& other) { return type == other || type.IsChildOf(other); };
    if (!is(UanMac::GetTypeId()))
    {
        throw InputError(type.GetName() + " is not a UanMac");
    }
    if (!type.HasConstructor())
    {
        throw InputError(type.GetName() + " cannot be created: its TypeId has no constructor");
    }
    if (is(SlotMac::GetTypeId()))
    {
        throw InputError(type.GetName() + " needs a schedule; ask for delay-aware, or give one");
    }
    if (is(UanMacRc::GetTypeId()) || is(UanMacRcGw::GetTypeId()))
    {
        throw InputError(type.GetName() + " needs a gateway and a UanPhyDual with many modes, but "
                                          "every MAC here gets the same modem, with one");
    }
}

TunedContender
Tune(MacKind mac, const ObjectFactory& custom, const Deployment& deployment, const RunTerms& terms)
{
    std::vector<TunedContender> settings = SettingsToTry(mac, custom, deployment);
    const bool saturated = terms.traffic.kind == Traffic::Kind::SATURATED;
    if (!saturated && settings.size() == 1)
    {
        settings[0].traffic = terms.traffic;
        return settings[0];
    }
    const std::vector<ContentionTrial> trials = TrialsOf(settings, terms);
    return !saturated && terms.scoring.GetObjective() == Objective::DELAY
               ? Quickest(trials)
               : HighestScoring(trials, terms);
}

} // namespace ns3::delaysched
