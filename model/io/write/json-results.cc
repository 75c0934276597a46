// SPDX-License-Identifier: GPL-2.0-only

#include "io/write/json-results.h"

#include "deployment/propagation.h"
#include "io/checksum.h"
#include "io/write/result-tables.h"
#include "io/write/turn-names.h"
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

/// Every digit, where a double would need a search for its shortest form.
void
AppendSeconds(Duration time, std::string& text)
{
    std::string decimals = std::to_string(std::pico::den + time.count() % std::pico::den);
    decimals[0] = '.';
    text += std::to_string(time.count() / std::pico::den);
    text.append(decimals, 0, std::max<size_t>(2, decimals.find_last_not_of('0') + 1));
}

Emitter
TimetableEmitter(const Plan& plan)
{
    return [&plan](std::string& text) {
        const Timetable& timetable = plan.timetable;
        const TurnNames turns(plan);
        std::vector<std::string> openings;
        for (const std::string& name : turns.names)
        {
            AppendCompact(name, openings.emplace_back("\n    {\"link\":"));
        }
        text += '[';
        for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
        {
            text.append(entry > 0 ? "," : "").append(openings[turns.ofEntry[entry]]);
            AppendSeconds(timetable.entries[entry].start, text.append(",\"start_s\":"));
            AppendSeconds(LengthOf(timetable, entry), text.append(",\"length_s\":"));
            text += '}';
        }
        text += "\n  ]";
    };
}

/// The nearest double. ToSeconds rounds twice, which shows in a period of hours.
double
PreciseSeconds(Duration time)
{
    std::string text;
    AppendSeconds(time, text);
    return Document::parse(text).get<double>();
}

void
AddTimes(const Plan& plan, Document& document)
{
    document.update({{"period_s", PreciseSeconds(plan.timetable.period)},
                     {"longest_wait_s", PreciseSeconds(LongestWait(plan.timetable))},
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
    document["routes"] = Document::array();
    for (const Route& route : plan.solution.routes)
    {
        std::vector<std::string> links;
        for (uint32_t link : route.links)
        {
            links.push_back(NameOfLink(deployment, link));
        }
        document["routes"].push_back(
            {{"flow", route.flow}, {"links", links}, {"packets", route.packets}});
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
    if (const auto metres = PositionTolerance(plan.deployment, plan.timetable))
    {
        document["position_tolerance_m"] = *metres;
    }
    if (plan.predictedDelay)
    {
        document["predicted_delay_s"] = *plan.predictedDelay;
    }
    if (!plan.arrivals.empty())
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
