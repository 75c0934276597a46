// SPDX-License-Identifier: GPL-2.0-only

#include "sim/contention-trials.h"

#include "deployment/links.h"
#include "deployment/separation.h"
#include "mac/ticks.h"

#include "ns3/delay-sched-mac.h"
#include "ns3/uan-mac-aloha.h"
#include "ns3/uan-mac-cw.h"
#include "ns3/uan-mac-rc-gw.h"
#include "ns3/uan-mac-rc.h"
#include "ns3/uinteger.h"

#include <algorithm>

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
/// The trials use other random numbers than the reported run, which would otherwise be lucky.
constexpr uint64_t TRIAL_RUN_OFFSET = uint64_t{1} << 32;
/// CW's backoff slots to try, as divisors of the packet.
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
            factory.Set("SlotTime", TimeValue(ToTime(packet / divisor)));
            TypeId::AttributeInformation window;
            UanMacCw::GetTypeId().LookupAttributeByName("CW", &window);
            const Time access =
                ToTime(packet / divisor) *
                static_cast<int64_t>(DynamicCast<const UintegerValue>(window.initialValue)->Get());
            settings.push_back(
                {{deployment, factory, Time(), access}, {}, ToSeconds(packet / divisor)});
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
    const std::vector<TunedContender> settings = SettingsToTry(mac, custom, deployment);
    const bool saturated = terms.traffic.kind == Traffic::Kind::SATURATED;
    RunTerms trial = terms;
    trial.traffic.kind = saturated ? Traffic::Kind::POISSON : terms.traffic.kind;
    trial.run = terms.run + TRIAL_RUN_OFFSET;
    TunedContender best = settings[0];
    best.traffic = trial.traffic;
    if (!saturated && settings.size() == 1)
    {
        return best;
    }
    const size_t nodes = deployment.nodes.size();
    const Time packet = ToTime(LongestPacket(deployment));
    const auto length =
        static_cast<int64_t>(std::clamp(TRIAL_NODE_PACKETS / nodes, SHORTEST_TRIAL, LONGEST_TRIAL));
    double most = -1;
    for (const TunedContender& setting : settings)
    {
        const Time step = Max(packet, setting.contender.slot);
        // At one load, all settings are judged on the same arrivals.
        trial.span = {(saturated ? step : Max(packet, settings[0].contender.slot)) * length};
        double peak = 0;
        for (const double load :
             LoadsToTry(terms.traffic, nodes, packet.GetDouble() / step.GetDouble()))
        {
            trial.traffic.load = load;
            const double throughput = RunContender(setting.contender, trial, false).throughputBps;
            if (throughput > most)
            {
                most = throughput;
                best = setting;
                best.traffic = trial.traffic;
            }
            peak = std::max(peak, throughput);
            if (throughput < PAST_THE_PEAK * peak)
            {
                break;
            }
        }
    }
    return best;
}

} // namespace ns3::delaysched
