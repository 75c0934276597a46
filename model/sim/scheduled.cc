// SPDX-License-Identifier: GPL-2.0-only

#include "sim/scheduled.h"

#include "deployment/tracks.h"
#include "deployment/uncertainty.h"
#include "mac/ticks.h"
#include "sim/installation.h"
#include "sim/mission-run.h"
#include "sim/traces.h"

#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// SlotMac's range for its drift.
constexpr double MOST_DRIFT_PPM = 1e5;

template <typename Value>
auto
SlotMacDefault(const std::string& attribute)
{
    TypeId::AttributeInformation information;
    SlotMac::GetTypeId().LookupAttributeByName(attribute, &information);
    return DynamicCast<const Value>(information.initialValue)->Get();
}

void
DisturbClocks(Installation& installation, const ScheduledExtras& extras, int64_t stream)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(stream);
    for (uint32_t node = 0; node < installation.Macs().size(); ++node)
    {
        const Ptr<SlotMac>& mac = installation.Macs()[node];
        const Time offset(
            std::llround(ToTime(extras.clockOffset).GetDouble() * random->GetValue(-1, 1)));
        const double drift = SlotMacDefault<DoubleValue>("ClockDrift") +
                             extras.clockDriftPpm * random->GetValue(-1, 1);
        mac->SetAttribute("ClockOffset",
                          TimeValue(SlotMacDefault<TimeValue>("ClockOffset") + offset +
                                    installation.GetPaths().ClockError(node)));
        mac->SetAttribute("ClockDrift",
                          DoubleValue(std::clamp(drift, -MOST_DRIFT_PPM, MOST_DRIFT_PPM)));
        mac->SetAttribute(
            "ClockJitter",
            TimeValue(SlotMacDefault<TimeValue>("ClockJitter") + ToTime(extras.clockJitter)));
    }
}

/// Lets an early clock send its first packet.
Time
LeadFor(const ScheduledExtras& extras)
{
    return ToTime(extras.clockOffset + extras.clockJitter) +
           Max(Time(), Time() - SlotMacDefault<TimeValue>("ClockOffset")) +
           SlotMacDefault<TimeValue>("ClockJitter");
}

ObjectFactory
SlotMacsWith(const Buffers& buffers)
{
    ObjectFactory factory;
    factory.SetTypeId(SlotMac::GetTypeId());
    factory.Set("QueueLimit", UintegerValue(buffers.perNeighbour));
    factory.Set("BufferLimit", UintegerValue(buffers.perNode));
    return factory;
}

std::vector<double>
SharesWithin(const Window& window, const Plan& plan, const Timeline& timeline)
{
    if (IsMission(plan.deployment))
    {
        return SharesBefore(window.until, timeline);
    }
    std::vector<double> shares;
    for (const double perPeriod : plan.arrivals)
    {
        shares.push_back(perPeriod * window.Seconds() / ToTime(plan.timetable.period).GetSeconds());
    }
    return shares;
}

} // namespace

RunResult
RunScheduled(const Plan& plan, const RunTerms& terms, const ScheduledExtras& extras)
{
    Measurement measurement(plan.deployment.nodes.size(), terms);
    const Uncertainty sea = terms.actual.value_or(UncertaintyOf(plan.deployment));
    const Time lead = LeadFor(extras) + ToTime(sea.clock);
    const auto installation = Installation::Make(measurement.Nodes(),
                                                 plan,
                                                 SlotMacsWith(terms.buffers),
                                                 lead,
                                                 {},
                                                 Installation::AtTheEnd::NODES_HALT);
    const Timeline& timeline = installation->GetTimeline();
    const int64_t streams = installation->AssignStreams(0);
    installation->GetPaths().DrawSea(sea, EndOfPhases(timeline));
    DisturbClocks(*installation, extras, streams);
    if (!extras.pcapPrefix.empty())
    {
        WritePcapTraces(*installation, extras.pcapPrefix);
    }
    if (!extras.asciiFile.empty())
    {
        WriteAsciiTrace(*installation, extras.asciiFile);
    }
    installation->StartTraffic(terms.traffic, terms.span.duration);
    const Windows windows = IsMission(plan.deployment)
                                ? WindowsOfMission(timeline, terms.span, terms.traffic.kind)
                                : WindowsOf(terms.span, ToTime(plan.timetable.period));
    Measurand measurand{plan.deployment, *installation, lead, windows};
    if (terms.traffic.kind == Traffic::Kind::SATURATED)
    {
        measurand.shares = SharesWithin(windows.score, plan, timeline);
    }
    return measurement.Run(measurand);
}

} // namespace ns3::delaysched
