// SPDX-License-Identifier: GPL-2.0-only

#include "medium/live-paths.h"

#include "deployment/propagation.h"
#include "deployment/tracks.h"
#include "deployment/uncertainty.h"
#include "mac/ticks.h"
#include "mac/warning.h"
#include "medium/parts.h"

#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/rng-stream.h"
#include "ns3/simulator.h"

#include <set>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedAirspace");

namespace
{

/// ns-3 numbers automatic streams from 0, and assigned ones from 2^63. Ours are far from both.
constexpr uint64_t FIRST_MEDIUM_STREAM = uint64_t{3} << 62;
/// A mobility model that stays on the edge of what was planned may round to beyond it.
constexpr double MOBILITY_ROUNDING = 1 + 1e-9;
/// One that follows a track sums up its steps, and has whole nanoseconds. So it may be off by this
/// many metres, and m/s.
constexpr double ROUNDING_OF_PLACE = 1e-6;
constexpr double ROUNDING_OF_SPEED = 1e-3;

/// MobilityHelper keeps a model that it finds, and only sets its position.
void
WarnOfLateModel(EventId runStarts, Ptr<const MobilityModel> /*model*/)
{
    if (!runStarts.IsExpired())
    {
        WarnOnceInProcess(
            "a node that the helper has placed keeps its ConstantPositionMobilityModel; "
            "to give it another, call MobilityHelper::Install before the helper's Install");
    }
}

} // namespace

LivePaths::LivePaths(const NodeContainer& nodes, const Deployment& deployment)
    : m_nodes(nodes),
      m_warn(&Warn),
      m_transceivers(nodes)
{
    if (std::set<Ptr<Node>>(nodes.Begin(), nodes.End()).size() < nodes.GetN())
    {
        throw InputError("the container holds the same node twice");
    }
    Expect(deployment, {}, Simulator::Now());
    // Until a script assigns streams, its networks differ by their first device.
    AssignStreams(~(int64_t{nodes.Get(0)->GetId()} << 16 | nodes.Get(0)->GetNDevices()));
    m_placing = Simulator::ScheduleNow(&LivePaths::PlaceNodes, this);
}

LivePaths::~LivePaths()
{
    // Not through the simulator, which may be gone.
    m_placing.PeekEventImpl()->Cancel();
}

bool
LivePaths::HasTrack(uint32_t node) const
{
    return IsMission(m_deployment) && !m_deployment.tracks[node].empty();
}

Ptr<MobilityModel>
LivePaths::MakeMobility(uint32_t node)
{
    if (HasTrack(node))
    {
        // An event for each waypoint would keep the run going until the track ends.
        const auto model =
            CreateObjectWithAttributes<WaypointMobilityModel>("LazyNotify", BooleanValue(true));
        SendAlong(*model, m_deployment, node, m_start);
        m_steered[node] = model;
        return model;
    }
    const Position position =
        m_deployment.positions.empty() ? Position{} : m_deployment.positions[node];
    const auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition({position.x, position.y, position.z});
    mobility->TraceConnectWithoutContext("CourseChange",
                                         MakeBoundCallback(&WarnOfLateModel, m_placing));
    return mobility;
}

void
LivePaths::PlaceNodes()
{
    for (auto index = static_cast<uint32_t>(m_mobility.size()); index < m_nodes.GetN(); ++index)
    {
        Ptr<MobilityModel> mobility = m_nodes.Get(index)->GetObject<MobilityModel>();
        if (!mobility)
        {
            mobility = MakeMobility(index);
            m_nodes.Get(index)->AggregateObject(mobility);
        }
        m_indices.emplace(PeekPointer(mobility), index);
        m_mobility.push_back(mobility);
    }
}

void
LivePaths::StartRun()
{
    m_placing.Cancel();
    PlaceNodes();
}

void
LivePaths::Expect(const Deployment& deployment, Duration tolerance, const Time& start)
{
    m_deployment = deployment;
    m_start = start;
    m_voyage = {start.GetSeconds()};
    for (const auto& [node, model] : m_steered)
    {
        if (HasTrack(node))
        {
            SendAlong(*model, deployment, node, start);
        }
    }
    m_tolerance = tolerance;
    m_warned = false;
    m_transceivers.SetTurnaround(ToTime(deployment.turnaround));
    m_transceivers.Losses().Follow(deployment);
    m_planned.clear();
    m_hasRadii = false;
    for (uint32_t sender = 0; sender < m_nodes.GetN(); ++sender)
    {
        m_hasRadii = m_hasRadii || RadiusOf(deployment, sender) > 0;
        for (uint32_t receiver = 0; !IsMission(deployment) && receiver < m_nodes.GetN(); ++receiver)
        {
            m_planned.push_back(PathBetween(deployment, sender, receiver));
        }
    }
}

void
LivePaths::Follow(const Channel& channel, DelayModel delay)
{
    m_channelDelay = std::move(delay);
    m_transceivers.OnSignal([this](const Link& pair, double power, const auto& audible) {
        CheckReach(pair, power, audible);
    });
    if (channel.GetNDevices() > 0)
    {
        PlaceNodes(); // the others may send before any event of ours
    }
}

void
LivePaths::AssignStreams(int64_t stream)
{
    RngStream random(RngSeedManager::GetSeed(),
                     FIRST_MEDIUM_STREAM + static_cast<uint64_t>(stream),
                     RngSeedManager::GetRun());
    m_key = static_cast<uint64_t>(random.RandU01() * 0x1p32) << 32;
    m_key |= static_cast<uint64_t>(random.RandU01() * 0x1p32);
    m_transceivers.Losses().SetKey(m_key);
}

void
LivePaths::DrawSea(const Uncertainty& within, Duration halt)
{
    m_voyage.halt = halt;
    Deployment stated = m_deployment;
    stated.uncertainty = within;
    m_sea.reset();
    if (!HasFixedDelays(stated))
    {
        m_sea.emplace(std::move(stated), m_key, m_voyage);
        NS_LOG_INFO("the true speed is " << m_sea->Speed() << " m/s");
    }
}

Time
LivePaths::ClockError(uint32_t node) const
{
    return m_sea ? NanoSeconds(m_sea->ClockError(node) / TICK) : Time();
}

Duration
LivePaths::TimeOfTracks() const
{
    return m_voyage.TimeAt(Simulator::Now().GetSeconds());
}

Path
LivePaths::Planned(uint32_t sender, uint32_t receiver) const
{
    return IsMission(m_deployment) ? PathOnTracks(m_deployment, {sender, receiver}, TimeOfTracks())
                                   : m_planned[sender * m_nodes.GetN() + receiver];
}

Position
LivePaths::PlannedPosition(uint32_t node) const
{
    return IsMission(m_deployment) ? PositionAt(m_deployment, node, TimeOfTracks())
                                   : m_deployment.positions[node];
}

Position
LivePaths::PositionOf(uint32_t node) const
{
    const Vector position = m_mobility[node]->GetPosition();
    return {position.x, position.y, position.z};
}

Path
LivePaths::Current(uint32_t sender, uint32_t receiver)
{
    if (m_sea)
    {
        return m_sea->Between(sender, receiver, Simulator::Now().GetSeconds());
    }
    PlaceNodes();
    const Path planned = Planned(sender, receiver);
    if (m_channelDelay && sender != receiver && planned.exists)
    {
        Path path = planned;
        path.delay = ToDuration(m_channelDelay(m_mobility[sender], m_mobility[receiver]));
        // The channel's delays are whole ticks.
        return std::chrono::abs(path.delay - planned.delay) < TICK ? planned : path;
    }
    if (!m_deployment.paths.empty())
    {
        return planned;
    }
    const Position from = PositionOf(sender);
    const Position to = PositionOf(receiver);
    const double rounding = IsMission(m_deployment) ? ROUNDING_OF_PLACE : 0;
    const auto stayed = [&](const Position& now, uint32_t node) {
        return Distance(now, PlannedPosition(node)) <= rounding;
    };
    return stayed(from, sender) && stayed(to, receiver)
               ? planned
               : PathOver(m_deployment, Distance(from, to));
}

Path
LivePaths::Between(uint32_t sender, uint32_t receiver)
{
    const Path path = Current(sender, receiver);
    if (!m_warned && !m_sea)
    {
        CheckPath({sender, receiver}, path);
    }
    return path;
}

Path
LivePaths::Between(const Ptr<MobilityModel>& sender, const Ptr<MobilityModel>& receiver)
{
    PlaceNodes();
    const auto from = m_indices.find(PeekPointer(sender));
    const auto to = m_indices.find(PeekPointer(receiver));
    // A script may put a device of its own, such as a jammer, on the channel.
    return from == m_indices.end() || to == m_indices.end()
               ? PathOver(m_deployment, sender->GetDistanceFrom(receiver))
               : Between(from->second, to->second);
}

void
LivePaths::CheckPathsFrom(uint32_t sender)
{
    PlaceNodes();
    for (uint32_t node = 0; !m_warned && !m_sea && node < m_nodes.GetN(); ++node)
    {
        if (m_hasRadii)
        {
            CheckNode(node);
        }
        // Our own channel asks for each path, but the user's never does.
        if (m_channelDelay)
        {
            Between(sender, node);
        }
    }
}

void
LivePaths::CheckNode(uint32_t node)
{
    const double radius = RadiusOf(m_deployment, node);
    const double moved = Distance(PositionOf(node), PlannedPosition(node));
    const Vector velocity = m_mobility[node]->GetVelocity();
    const double speed = Distance({velocity.x, velocity.y, velocity.z},
                                  VelocityAt(m_deployment, node, TimeOfTracks()));
    const bool onTracks = IsMission(m_deployment);
    const double motion = UncertaintyOf(m_deployment).motion;
    const double allowed = radius > 0 ? radius : ToSeconds(m_tolerance) * SpeedOf(m_deployment) / 2;
    if (moved > allowed * MOBILITY_ROUNDING + (onTracks ? ROUNDING_OF_PLACE : 0))
    {
        WarnOnce("nodes have moved: " + m_deployment.nodes[node] + " is " + Figures(moved, 4) +
                 " m from its " + (onTracks ? "track" : "planned position") +
                 ", beyond its radius of " + Figures(radius) +
                 " m: plan for more (SetRadius, SetUncertainty), or again (Reschedule)");
    }
    else if (radius > 0 && speed > motion * MOBILITY_ROUNDING + (onTracks ? ROUNDING_OF_SPEED : 0))
    {
        WarnOnce("nodes have moved: " + m_deployment.nodes[node] + " goes at " + Figures(speed, 4) +
                 (onTracks ? " m/s against its track" : " m/s") +
                 ", beyond the planned motion of " + Figures(motion) +
                 " m/s: plan for more (SetUncertainty)");
    }
}

void
LivePaths::CheckPath(const Link& pair, const Path& path)
{
    const Path planned = Planned(pair.sender, pair.receiver);
    const Duration error = std::chrono::abs(path.delay - planned.delay);
    if (path.exists == planned.exists && (!path.exists || error <= m_tolerance))
    {
        return;
    }
    const Uncertainty uncertainty = UncertaintyOf(m_deployment);
    const double radii =
        RadiusOf(m_deployment, pair.sender) + RadiusOf(m_deployment, pair.receiver);
    const Duration allowed = m_tolerance + uncertainty.delay +
                             FromSeconds((radii + ToSeconds(planned.delay) * uncertainty.speed) /
                                         (SpeedOf(m_deployment) - uncertainty.speed));
    const auto warn = [&](const std::string& what) {
        WarnOnce((m_channelDelay ? "nodes have moved, or the channel differs from the plan: "
                                 : "nodes have moved: ") +
                 LinkName(m_deployment, pair) + what);
    };
    // Within the radii, the plan is ready for a path to come and go.
    if (path.exists != planned.exists && radii == 0)
    {
        warn(" has crossed the interference range");
    }
    else if (path.exists && planned.exists && error > allowed)
    {
        warn(" is off by " + FormatDuration(error) + ", beyond the schedule's tolerance of " +
             FormatDuration(allowed));
    }
}

void
LivePaths::CheckReach(const Link& pair, double power, const std::function<double()>& audible)
{
    const double radii =
        RadiusOf(m_deployment, pair.sender) + RadiusOf(m_deployment, pair.receiver);
    if (m_warnedOfReach || Planned(pair.sender, pair.receiver).exists || power < audible() ||
        (radii > 0 && LoudestPath(m_deployment, pair.sender, pair.receiver).exists))
    {
        return;
    }
    m_warnedOfReach = true;
    Warn("the channel carries " + LinkName(m_deployment, pair) +
         ", which the plan takes to be out of range, so packets may collide: leave the rule to the "
         "helper, or give SetInterference the rule sinr or a longer range");
}

void
LivePaths::WarnOnce(const std::string& message)
{
    NS_LOG_INFO(message);
    m_warned = true;
    m_warn(message);
}

Duration
LivePaths::LongestPath()
{
    Duration longest{};
    for (uint32_t sender = 0; sender < m_nodes.GetN(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < m_nodes.GetN(); ++receiver)
        {
            for (const Path& path : {Current(sender, receiver), Planned(sender, receiver)})
            {
                longest = std::max(longest, path.delay + path.spread);
            }
        }
    }
    return longest;
}

} // namespace ns3::delaysched
