// SPDX-License-Identifier: GPL-2.0-only

#include "fingerprint.h"

#include "deployment/propagation.h"
#include "deployment/tracks.h"
#include "deployment/uncertainty.h"
#include "io/report/page.h"

#include "ns3/delay-sched-mac.h"
#include "ns3/rng-seed-manager.h"

#include <iomanip>
#include <sstream>

namespace ns3::delaysched
{

namespace
{

template <typename Value>
void
PrintEach(const std::vector<Value>& values, std::ostream& out)
{
    for (const Value& value : values)
    {
        out << value << ' ';
    }
    out << ';';
}

void
PrintTimes(const std::vector<std::optional<Duration>>& times, std::ostream& out)
{
    for (const auto& time : times)
    {
        out << time.value_or(Duration(-1)).count() << ' ';
    }
    out << ';';
}

void
PrintUncertainty(const Uncertainty& uncertainty, std::ostream& out)
{
    PrintEach<double>({uncertainty.position, uncertainty.speed, uncertainty.motion}, out);
    PrintTimes({uncertainty.clock, uncertainty.delay}, out);
}

/// What a true sea, and its losses, are drawn from.
void
PrintSea(const Deployment& deployment, std::ostream& out)
{
    PrintUncertainty(UncertaintyOf(deployment), out);
    for (const std::optional<double>& radius : deployment.radii)
    {
        out << radius.value_or(-1) << ' ';
    }
    for (const auto& [x, y, z] : deployment.positions)
    {
        PrintEach<double>({x, y, z}, out);
    }
    const Interference& rule = deployment.interference;
    PrintEach<double>({SpeedOf(deployment),
                       rule.range,
                       rule.spreading,
                       FrequencyHz(deployment),
                       deployment.delivery},
                      out);
    for (const std::vector<double>& row : deployment.deliveries)
    {
        PrintEach(row, out);
    }
    PrintTimes({deployment.lossSpell}, out);
    out << deployment.reliable << ' ' << (deployment.retries ? int64_t{*deployment.retries} : -1)
        << ' ';
}

void
PrintTracks(const Deployment& mission, std::ostream& out)
{
    PrintTimes({mission.duration}, out);
    for (const std::vector<TrackPoint>& track : mission.tracks)
    {
        for (const auto& [time, position] : track)
        {
            PrintEach<double>({position.x, position.y, position.z}, out << time.count() << ' ');
        }
        out << '|';
    }
}

void
PrintDeployment(const Deployment& deployment, std::ostream& out)
{
    const Interference& rule = deployment.interference;
    out << static_cast<int>(deployment.medium) << static_cast<int>(rule.model) << rule.idealReceiver
        << ' ' << rule.thresholdDb << ' ' << TxPowerDb(deployment) << ' ' << NoiseDb(deployment)
        << ' ';
    PrintSea(deployment, out);
    if (IsMission(deployment))
    {
        PrintTracks(deployment, out);
    }
    PrintTimes({deployment.slot,
                deployment.packet,
                deployment.margin,
                deployment.shortestPacket,
                deployment.overhead,
                deployment.turnaround},
               out);
    out << deployment.modem.value_or(Modem{}).bitRate << ' '
        << deployment.modem.value_or(Modem{}).payloadBytes << ' '
        << deployment.exactBitRate.value_or(0);
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        out << ' ' << deployment.links[link].sender << '>';
        PrintEach(ReceiversOf(deployment, link), out);
    }
    for (const LinkDetail& detail : deployment.linkDetails)
    {
        PrintTimes({detail.packet}, out << detail.weight << ' ');
    }
    for (const Flow& flow : deployment.flows)
    {
        out << ' ' << flow.from << '>' << flow.to << '*' << flow.weight;
    }
    for (uint32_t sender = 0; sender < deployment.nodes.size(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < deployment.nodes.size(); ++receiver)
        {
            if (const Path path = PathBetween(deployment, sender, receiver); path.exists)
            {
                out << ' ' << path.delay.count() << ' ' << path.spread.count() << ' '
                    << path.gainDb;
            }
        }
    }
}

void
PrintSolveOptions(const SolveOptions& solve, std::ostream& out)
{
    out << NameOf(solve.objective) << solve.gap << ' ' << solve.throughputFirst << ' '
        << solve.maxPeriod.value_or(0) << ' ' << solve.seed << ' ' << static_cast<int>(solve.method)
        << ' ' << solve.maxCycle.value_or(0) << ' ' << solve.limits.work.value_or(0) << ' '
        << solve.limits.megabytes << ' ' << solve.load.value_or(0) << ' ' << solve.batch << ' ';
    PrintTimes({solve.maxPeriodTime}, out);
    PrintEach(solve.weights, out);
}

void
PrintSimulationOptions(const SimulationOptions& simulation, std::ostream& out)
{
    out << simulation.slots.value_or(0) << ' ' << simulation.seconds.value_or(0) << ' '
        << simulation.buffer.value_or(0) << ' ' << static_cast<int>(simulation.traffic.kind) << ' '
        << simulation.traffic.load << ' ' << simulation.clockDriftPpm << ' ' << simulation.run
        << ' ';
    PrintTimes({simulation.clockOffset, simulation.clockJitter}, out);
    PrintEach(simulation.traffic.shares, out << simulation.batch << ' ');
    if (simulation.actual)
    {
        PrintUncertainty(*simulation.actual, out);
    }
}

void
PrintChangedAttributes(std::ostream& out)
{
    const TypeId type = SlotMac::GetTypeId();
    for (size_t index = 0; index < type.GetAttributeN(); ++index)
    {
        const TypeId::AttributeInformation attribute = type.GetAttribute(index);
        if (attribute.initialValue != attribute.originalInitialValue)
        {
            out << attribute.name << attribute.initialValue->SerializeToString(attribute.checker);
        }
    }
}

void
PrintRows(const ComparisonOptions& options, std::ostream& out)
{
    for (const MacKind mac : options.macs)
    {
        out << ToString(mac) << ' ';
    }
    PrintEach(options.customMacs, out);
    for (const Plan& plan : options.givenPlans)
    {
        PrintDeployment(plan.deployment, out);
        out << ToJson(plan);
    }
}

} // namespace

std::string
Fingerprint(const Sweep& sweep, const SweepPoints& points)
{
    // FNV-1a, as std::hash may differ between the machines that run the shards.
    uint32_t hash = 2166136261U;
    std::ostringstream out;
    out << std::setprecision(10) << Versions() << ' ' << RngSeedManager::GetSeed() << ' '
        << (sweep.seeds.empty() ? RngSeedManager::GetRun() : 1) << ' ';
    PrintChangedAttributes(out);
    PrintRows(sweep.base, out);
    PrintEach(points.Columns(), out);
    for (size_t index = 0; index < points.Count(); ++index)
    {
        const SweepPoint point = points.PointAt(index);
        PrintEach(point.values, out << point.name << ' ' << point.options.burst << ' ');
        PrintSolveOptions(point.options.solve, out);
        PrintSimulationOptions(point.options.simulation, out);
        PrintDeployment(point.deployment, out);
        for (const unsigned char byte : out.str())
        {
            hash = (hash ^ byte) * 16777619U;
        }
        out.str("");
    }
    return "s" + std::to_string(hash);
}

} // namespace ns3::delaysched
