// SPDX-License-Identifier: GPL-2.0-only

#include "io/write/json-results.h"

#include "deployment/propagation.h"
#include "io/checksum.h"
#include "io/read/size-limits.h"
#include "io/write/json-turns.h"
#include "io/write/plan-measures.h"
#include "io/write/result-tables.h"
#include "sim/macs.h"

#include <cmath>
#include <utility>

namespace ns3::delaysched
{

namespace
{

template <typename Value>
Document
OrNull(const std::optional<Value>& value)
{
    return value ? Document(*value) : Document();
}

/// A delay of packets that never arrived is not zero.
Document
DelayOrNull(double seconds)
{
    return seconds > 0 ? Document(seconds) : Document();
}

/// Without the rows, which RowsEmitter writes.
Document
Describe(const Solution& solution, const std::vector<std::string>& linkNames)
{
    return {{"format", 1},
            {"objective", NameOf(solution.objective)},
            {"value", solution.value.ToString()},
            {"upper_bound", solution.upperBound.ToString()},
            {"optimal", solution.optimal},
            {"links", linkNames},
            {"rates", Fractions(solution.schedule.Rates())},
            {"period", solution.schedule.Period()}};
}

Emitter
RowsEmitter(const Schedule& schedule)
{
    return [&schedule](std::string& text) {
        const auto slots = static_cast<size_t>(schedule.Period());
        const size_t size = schedule.LinkCount() * (slots + 8);
        const bool oneLine = slots <= 12 || size <= 160;
        text.reserve(text.size() + size + 16); // and the document's end
        text += '[';
        for (uint32_t link = 0; link < schedule.LinkCount(); ++link)
        {
            text.append(link > 0 ? "," : "").append(oneLine ? "\"" : "\n    \"");
            const size_t row = text.size();
            text.append(slots, '0');
            for (int64_t slot : schedule.ActiveSlots(link))
            {
                text[row + slot] = '1';
            }
            text += '"';
        }
        text += oneLine ? "]" : "\n  ]";
    };
}

void
AddTimes(const Plan& plan, Document& document)
{
    document.update({{"period_s", PreciseSeconds(MeanPeriodOf(plan))},
                     {"longest_wait_s", PreciseSeconds(LongestWaitOf(plan))},
                     {"score", plan.score},
                     {"continuous_bound", OrNull(plan.scoreBound)}});
    if (plan.interrupted)
    {
        document["interrupted"] = true;
    }
}

Document
Tolerance(const Plan& plan)
{
    return plan.tolerance ? Document(ToSeconds(*plan.tolerance)) : Document();
}

void
AddFlows(const Plan& plan, Document& document)
{
    const Deployment& deployment = plan.deployment;
    for (size_t flow = 0; flow < deployment.flows.size(); ++flow)
    {
        Document entry{{"from", deployment.nodes[deployment.flows[flow].from]},
                       {"to", deployment.nodes[deployment.flows[flow].to]}};
        if (plan.onGrid)
        {
            entry["rate"] = plan.solution.flowRates[flow].ToString();
        }
        document["flows"].push_back(std::move(entry));
    }
    if (plan.phases.empty())
    {
        document["routes"] = DescribeRoutes(deployment, plan.solution.routes);
    }
}

void
AddCounts(const LinkStatistics& counts, Document& document)
{
    document.update({{"offered", counts.offered},
                     {"sent", counts.sent},
                     {"received", counts.received},
                     {"lost", counts.Lost()},
                     {"retransmissions", counts.retransmissions},
                     {"duplicates", counts.duplicates},
                     {"drops", Document::object()}});
    for (size_t reason = 0; reason < DROP_REASONS; ++reason)
    {
        if (counts.drops[reason] > 0)
        {
            document["drops"][ToString(static_cast<DropReason>(reason))] = counts.drops[reason];
        }
    }
}

void
AddLoads(const RunResult& run, Document& document)
{
    document.update({{"delivery_ratio", run.deliveryRatio},
                     {"p95_delay_s", DelayOrNull(run.delay95)},
                     {"steady_state", OrNull(run.steady)},
                     {"warm_up_s", run.warmUp},
                     {"capacity", OrNull(run.capacity)},
                     {"buffer", run.buffer},
                     {"contention_slot_s", OrNull(run.contentionSlot)}});
    if (const auto& light = run.light)
    {
        document.update({{"light_load", light->load},
                         {"light_delay_s", DelayOrNull(light->meanDelay)},
                         {"light_delivery_ratio", light->deliveryRatio},
                         {"light_steady_state", light->steady}});
    }
    for (const LoadPoint& point : run.curve)
    {
        document["curve"].push_back({{"load", point.load},
                                     {"mean_delay_s", DelayOrNull(point.meanDelay)},
                                     {"delivery_ratio", point.deliveryRatio},
                                     {"steady_state", point.steady}});
    }
}

void
AddSpread(const Plan& plan, Document& document)
{
    if (const Duration spread = LongestSpread(plan.deployment); spread.count() > 0)
    {
        document["spread_s"] = ToSeconds(spread);
    }
}

void
AddSchedule(const Plan& plan, Document& document)
{
    const auto ifOnGrid = [&](Document value) {
        return plan.onGrid ? std::move(value) : Document();
    };
    document.update({{"kind", ToString(MacOf(plan))},
                     {"slot_s", ifOnGrid(ToSeconds(plan.timing.slot))},
                     {"packet_s", ToSeconds(plan.timing.packet)},
                     {"period", ifOnGrid(plan.solution.schedule.Period())},
                     {"burst", BurstOf(plan)},
                     {"optimal", plan.onGrid && plan.solution.optimal},
                     {"conservative", plan.conservative},
                     {"tolerance_s", Tolerance(plan)}});
    AddTimes(plan, document);
    if (!plan.phases.empty())
    {
        document["phase_count"] = plan.phases.size();
    }
}

/// `document` has all that a plan with one timetable would say.
std::string
DumpWithPhases(const Plan& mission, Document document)
{
    document.erase("period_s");
    document.erase("arrivals");
    document["duration_s"] = PreciseSeconds(MissionLengthOf(mission));
    document["phases"] = nullptr;
    std::string text = Dump(document, {{"phases", PhasesEmitter(mission)}});
    RequireReadablePhases(text);
    return text;
}

Document
Describe(const RunResult& run, const std::vector<RunResult>& runs)
{
    Document document{{"mac", NameOf(run)},
                      {"predicted", run.plan ? Document(run.plan->utilisation) : Document()},
                      {"utilisation", run.utilisation},
                      {"throughput_bps", run.throughputBps},
                      {"predicted_throughput_bps", OrNull(run.predictedThroughputBps)},
                      {"mean_delay_s", DelayOrNull(run.meanDelay)},
                      {"simulated_score", run.simulatedScore},
                      {"gain", OrNull(GainOver(run, runs))},
                      {"jain_index", OrNull(run.jainIndex)}};
    AddCounts(run.total, document);
    document.update({{"predicted_delay_s", OrNull(run.predictedDelay)},
                     {"energy_j_per_bit", OrNull(run.joulesPerBit)},
                     {"offered_load", OrNull(run.offeredLoad)},
                     {"duration_s", run.seconds},
                     {"bit_rate", run.modem.bitRate},
                     {"payload_bytes", run.modem.payloadBytes}});
    if (run.bitRate != std::floor(run.bitRate))
    {
        document["bit_rate"] = run.bitRate;
    }
    AddLoads(run, document);
    if (!run.throughputOverTime.empty())
    {
        document["throughput_over_time_bps"] = run.throughputOverTime;
    }
    if (run.plan)
    {
        AddSchedule(*run.plan, document);
        AddSpread(*run.plan, document);
    }
    for (const LinkStatistics& link : run.links)
    {
        Document entry{{"link", link.link}};
        AddCounts(link, entry);
        document["links"].push_back(std::move(entry));
    }
    for (const FlowStatistics& flow : run.flows)
    {
        document["flows"].push_back({{"from", flow.from},
                                     {"to", flow.to},
                                     {"sent", flow.created},
                                     {"received", flow.received},
                                     {"throughput_bps", flow.throughputBps},
                                     {"mean_delay_s", DelayOrNull(flow.meanDelay)}});
    }
    return document;
}

} // namespace

Document
Fractions(const std::vector<Rational>& values)
{
    Document list = Document::array();
    for (const Rational& value : values)
    {
        list.push_back(value.ToString());
    }
    return list;
}

Document
UncertaintyKeys(const Deployment& deployment)
{
    Document keys = Document::object();
    if (const auto& uncertainty = deployment.uncertainty)
    {
        keys["uncertainty"] = {{"position", uncertainty->position},
                               {"speed", uncertainty->speed},
                               {"clock", FormatDuration(uncertainty->clock)},
                               {"delay", FormatDuration(uncertainty->delay)},
                               {"motion", uncertainty->motion}};
    }
    for (size_t node = 0; node < deployment.radii.size(); ++node)
    {
        if (const auto& radius = deployment.radii[node])
        {
            keys["radii"][deployment.nodes[node]] = *radius;
        }
    }
    return keys;
}

std::string
ToJson(const Solution& solution, const std::vector<std::string>& linkNames)
{
    Document document = Describe(solution, linkNames);
    document["schedule"] = nullptr;
    return Dump(document, {{"schedule", RowsEmitter(solution.schedule)}});
}

std::string
ToJson(const Plan& plan)
{
    const std::vector<std::string> linkNames = LinkNames(plan.deployment);
    Document document{{"format", 1},
                      {"kind", ToString(MacOf(plan))},
                      {"objective", NameOf(plan.solution.objective)},
                      {"utilisation", plan.utilisation}};
    AddTimes(plan, document);
    if (plan.onGrid)
    {
        document.update(Describe(plan.solution, linkNames));
        document["slot_s"] = ToSeconds(plan.timing.slot);
    }
    document.update({{"links", linkNames},
                     {"packet_s", ToSeconds(plan.timing.packet)},
                     {"margin_s", ToSeconds(plan.timing.margin)},
                     {"tolerance_s", Tolerance(plan)},
                     {"conservative", plan.conservative}});
    document.update(UncertaintyKeys(plan.deployment));
    AddSpread(plan, document);
    if (const auto metres = PositionToleranceOf(plan))
    {
        document["position_tolerance_m"] = *metres;
    }
    if (plan.predictedDelay)
    {
        document["predicted_delay_s"] = *plan.predictedDelay;
    }
    if (!plan.arrivals.empty() || plan.deployment.reliable)
    {
        document.update({{"reliable", plan.deployment.reliable}, {"arrivals", plan.arrivals}});
    }
    for (const auto& [timing, score] : plan.grids)
    {
        document["grids"].push_back({{"slot_s", ToSeconds(timing.slot)},
                                     {"packet_s", ToSeconds(timing.packet)},
                                     {"score", score}});
    }
    if (!plan.deployment.flows.empty())
    {
        AddFlows(plan, document);
    }
    if (!plan.phases.empty())
    {
        return DumpWithPhases(plan, std::move(document));
    }
    document["timetable"] = nullptr;
    if (plan.onGrid)
    {
        document["checksum"] = ChecksumOf(plan.timetable, linkNames);
        document["schedule"] = nullptr;
    }
    return Dump(
        document,
        {{"timetable", TimetableEmitter(plan)}, {"schedule", RowsEmitter(plan.solution.schedule)}});
}

std::string
ToJson(const std::vector<RunResult>& runs)
{
    Document document{{"runs", Document::array()}};
    for (const RunResult& run : runs)
    {
        document["runs"].push_back(Describe(run, runs));
    }
    return Dump(document);
}

} // namespace ns3::delaysched
