// SPDX-License-Identifier: GPL-2.0-only
//
// DelaySchedHelper's calls that say what to plan for.

#include "deployment/propagation.h"
#include "mac/ticks.h"
#include "mac/warning.h"
#include "sim/script-watch.h"

#include "ns3/delay-sched-helper.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

uint32_t
IndexIn(const NodeContainer& nodes, const Ptr<Node>& node)
{
    const auto found = std::find(nodes.Begin(), nodes.End(), node);
    if (found == nodes.End())
    {
        throw InputError("names a node that is not in the container");
    }
    return found - nodes.Begin();
}

Duration
TimeFor(const std::string& call, const Time& time)
{
    return At(call, [&] { return ToDuration(time); });
}

void
RequireDelivery(double delivery)
{
    if (!(delivery >= 0 && delivery <= 1))
    {
        throw InputError("SetDelivery: " + Figures(delivery) + " is not a fraction from 0 to 1");
    }
}

/// Without receivers, it is a broadcast. Details are listed only once some link has any.
void
AddLinkTo(Deployment& deployment, uint32_t sender, LinkDetail detail)
{
    detail.toAll = detail.receivers.empty();
    deployment.links.push_back({sender, detail.toAll ? sender : detail.receivers[0]});
    const bool single = detail.receivers.size() == 1;
    if (single)
    {
        detail.receivers.clear();
    }
    if (!single || detail.packet || detail.weight != 1 || !deployment.linkDetails.empty())
    {
        deployment.linkDetails.resize(deployment.links.size());
        deployment.linkDetails.back() = std::move(detail);
    }
}

/// The edit that sets a member to a time, which is checked at once.
template <typename Member>
auto
SettingTime(const std::string& call, Member Deployment::*member, const Time& time)
{
    return [member, value = TimeFor(call, time)](Deployment& deployment, const auto&...) {
        deployment.*member = value;
    };
}

Duration
TimeInMission(const Time& time)
{
    RequireAtMost(std::llround(Abs(time).GetSeconds()),
                  MAX_MISSION_SECONDS,
                  "seconds in a mission");
    return TICK * time.GetNanoSeconds();
}

LinkDetail
DetailFor(const std::string& call, const std::optional<Time>& packet, const Rational& weight)
{
    LinkDetail detail;
    detail.packet = packet ? std::optional(TimeFor(call, *packet)) : std::nullopt;
    detail.weight = weight;
    return detail;
}

} // namespace

/// Not an error, since programs that were once allowed to make such a call must keep running.
bool
DelaySchedHelper::MayChangeDevices(const std::string& call) const
{
    if (m_installation)
    {
        Warn(call + " is refused, since the devices are installed: call it before Install");
    }
    return !m_installation;
}

void
DelaySchedHelper::ForDevices(const std::string& call, const std::function<void(Deployment&)>& edit)
{
    if (MayChangeDevices(call))
    {
        ForPlan(call, [edit](Deployment& deployment, const auto&) { edit(deployment); });
    }
}

void
DelaySchedHelper::ForPlan(const std::string& call, Edit edit)
{
    m_edits.emplace_back(call, std::move(edit));
    NoteChange(call);
}

void
DelaySchedHelper::NoteChange(const std::string& call)
{
    if (const auto watch = m_watch.lock())
    {
        watch->NoteUnplanned(call);
    }
}

Deployment
DelaySchedHelper::Edited(Deployment deployment, const NodeContainer& nodes) const
{
    for (const auto& edit : m_edits)
    {
        At(edit.first, [&] { edit.second(deployment, nodes); });
    }
    return deployment;
}

void
DelaySchedHelper::SetPacket(Time packet)
{
    ForDevices("SetPacket", [length = TimeFor("SetPacket", packet)](Deployment& deployment) {
        deployment.packet = length;
        deployment.shortestPacket.reset();
    });
}

void
DelaySchedHelper::SetPacket(Time shortest, Time longest)
{
    ForDevices("SetPacket",
               [least = TimeFor("SetPacket", shortest),
                most = TimeFor("SetPacket", longest)](Deployment& deployment) {
                   deployment.packet = most;
                   deployment.shortestPacket = least;
               });
}

void
DelaySchedHelper::SetModem(uint64_t bitRate, uint32_t payloadBytes)
{
    ForDevices("SetModem", [=](Deployment& deployment) {
        deployment.modem = Modem{bitRate, payloadBytes};
        deployment.exactBitRate.reset();
    });
}

void
DelaySchedHelper::SetModem(const Rational& bitRate, uint32_t payloadBytes)
{
    if (bitRate <= 0)
    {
        throw InputError("SetModem: needs a positive bit rate");
    }
    ForDevices("SetModem", [=](Deployment& deployment) {
        const int64_t whole = (bitRate.Numerator() - 1) / bitRate.Denominator() + 1;
        deployment.modem = Modem{static_cast<uint64_t>(whole), payloadBytes};
        deployment.exactBitRate = bitRate == whole ? std::nullopt : std::optional(bitRate);
    });
}

Rational
DelaySchedHelper::ToBitRate(double bitRate)
{
    if (!(bitRate > 0 && bitRate <= 1e15))
    {
        throw InputError("SetModem: needs a positive bit rate, of at most 1e15 b/s");
    }
    return {std::llround(bitRate * 1000), 1000};
}

void
DelaySchedHelper::SetOverhead(Time overhead)
{
    ForDevices("SetOverhead", SettingTime("SetOverhead", &Deployment::overhead, overhead));
}

void
DelaySchedHelper::SetMedium(Medium medium, std::optional<double> speed)
{
    ForDevices("SetMedium", [=](Deployment& deployment) {
        deployment.medium = medium;
        deployment.speed = speed;
    });
}

void
DelaySchedHelper::SetInterference(const Interference& interference)
{
    ForDevices("SetInterference",
               [=](Deployment& deployment) { deployment.interference = interference; });
    m_hasInterference = m_hasInterference || !m_installation;
}

void
DelaySchedHelper::SetReliable(bool reliable)
{
    ForDevices("SetReliable", [=](Deployment& deployment) { deployment.reliable = reliable; });
}

void
DelaySchedHelper::SetRetries(uint32_t retries)
{
    ForDevices("SetRetries", [=](Deployment& deployment) { deployment.retries = retries; });
}

void
DelaySchedHelper::SetPhyFrom(const std::string& type, const PhyAttributes& attributes)
{
    TypeId id;
    if (!TypeId::LookupByNameFailSafe(type, &id) || !id.HasConstructor())
    {
        throw InputError("SetPhy: ns-3 cannot make a PHY of the type '" + type + "'");
    }
    ObjectFactory factory;
    factory.SetTypeId(id);
    for (const auto& attribute : attributes)
    {
        At("SetPhy", [&] { RequireAttribute(id, attribute.first, *attribute.second); });
        factory.Set(attribute.first, *attribute.second);
    }
    if (MayChangeDevices("SetPhy"))
    {
        m_phyFactory = factory;
        m_phyAttributes = attributes;
    }
}

void
DelaySchedHelper::SetSlot(Time slot)
{
    ForPlan("SetSlot", SettingTime("SetSlot", &Deployment::slot, slot));
}

void
DelaySchedHelper::SetMargin(Time margin)
{
    ForPlan("SetMargin", SettingTime("SetMargin", &Deployment::margin, margin));
}

void
DelaySchedHelper::SetSpread(Time spread)
{
    ForPlan("SetSpread", SettingTime("SetSpread", &Deployment::spread, spread));
}

void
DelaySchedHelper::SetTurnaround(Time turnaround)
{
    ForPlan("SetTurnaround", SettingTime("SetTurnaround", &Deployment::turnaround, turnaround));
}

void
DelaySchedHelper::SetUncertainty(const Uncertainty& uncertainty)
{
    ForPlan("SetUncertainty",
            [=](Deployment& deployment, const auto&) { deployment.uncertainty = uncertainty; });
}

void
DelaySchedHelper::SetRadius(const NodeContainer& nodes, double metres)
{
    if (!(metres >= 0 && std::isfinite(metres)))
    {
        throw InputError("SetRadius: must be finite and not negative, but is " + Figures(metres));
    }
    ForPlan("SetRadius", [=](Deployment& deployment, const NodeContainer& all) {
        deployment.radii.resize(all.GetN());
        for (uint32_t node = 0; node < nodes.GetN(); ++node)
        {
            deployment.radii[IndexIn(all, nodes.Get(node))] = metres;
        }
    });
}

void
DelaySchedHelper::SetTrack(Ptr<Node> node, const std::vector<Waypoint>& waypoints)
{
    const auto isOutOfOrder = [](const Waypoint& a, const Waypoint& b) { return b.time <= a.time; };
    if (waypoints.empty() ||
        std::adjacent_find(waypoints.begin(), waypoints.end(), isOutOfOrder) != waypoints.end())
    {
        throw InputError(
            "SetTrack: needs at least one waypoint, and each later than the one before");
    }
    ForPlan("SetTrack",
            [=, keepsDuration = m_hasMissionDuration](Deployment& deployment,
                                                      const NodeContainer& nodes) {
                deployment.tracks.resize(nodes.GetN());
                std::vector<TrackPoint>& track = deployment.tracks[IndexIn(nodes, node)];
                track.clear();
                for (const Waypoint& waypoint : waypoints)
                {
                    const Vector& place = waypoint.position;
                    track.push_back({TimeInMission(waypoint.time - Simulator::Now()),
                                     {place.x, place.y, place.z}});
                }
                if (!keepsDuration)
                {
                    deployment.duration.reset();
                }
            });
}

void
DelaySchedHelper::SetMissionDuration(Time duration)
{
    if (!duration.IsStrictlyPositive())
    {
        throw InputError("SetMissionDuration: must be longer than zero");
    }
    const Duration length = At("SetMissionDuration", [&] { return TimeInMission(duration); });
    ForPlan("SetMissionDuration",
            [length](Deployment& deployment, const auto&) { deployment.duration = length; });
    m_hasMissionDuration = true;
}

void
DelaySchedHelper::SetDelivery(double delivery)
{
    RequireDelivery(delivery);
    ForPlan(
        "SetDelivery",
        [delivery, pairs = m_pairDeliveries](Deployment& deployment, const NodeContainer& nodes) {
            for (std::vector<double>& row : deployment.deliveries)
            {
                std::replace(row.begin(), row.end(), deployment.delivery, delivery);
            }
            deployment.delivery = delivery;
            // A pair's own value wins, even if it happens to be the former common one.
            for (const Edit& pair : pairs)
            {
                pair(deployment, nodes);
            }
        });
}

void
DelaySchedHelper::SetDelivery(Ptr<Node> sender, Ptr<Node> receiver, double delivery)
{
    RequireDelivery(delivery);
    if (sender == receiver)
    {
        throw InputError("SetDelivery: the sender and the receiver are the same node");
    }
    m_pairDeliveries.emplace_back([=](Deployment& deployment, const NodeContainer& nodes) {
        deployment.deliveries.resize(nodes.GetN(),
                                     std::vector<double>(nodes.GetN(), deployment.delivery));
        deployment.deliveries[IndexIn(nodes, sender)][IndexIn(nodes, receiver)] = delivery;
    });
    ForPlan("SetDelivery for a pair", m_pairDeliveries.back());
}

void
DelaySchedHelper::SetLossSpell(Time spell)
{
    ForPlan("SetLossSpell", SettingTime("SetLossSpell", &Deployment::lossSpell, spell));
}

void
DelaySchedHelper::AddLink(Ptr<Node> sender, Ptr<Node> receiver)
{
    AddLink(sender, receiver, std::nullopt);
}

void
DelaySchedHelper::AddLink(Ptr<Node> sender,
                          Ptr<Node> receiver,
                          const std::optional<Time>& packet,
                          Rational weight)
{
    AddMulticast(sender, receiver, packet, weight);
}

void
DelaySchedHelper::AddMulticast(Ptr<Node> sender,
                               const NodeContainer& receivers,
                               const std::optional<Time>& packet,
                               Rational weight)
{
    if (receivers.GetN() == 0)
    {
        throw InputError("AddMulticast: a multicast needs at least one receiver");
    }
    const std::string call = receivers.GetN() == 1 ? "AddLink" : "AddMulticast";
    ForPlan(call,
            [=, asked = DetailFor(call, packet, weight)](Deployment& deployment,
                                                         const NodeContainer& nodes) {
                LinkDetail detail = asked;
                for (uint32_t receiver = 0; receiver < receivers.GetN(); ++receiver)
                {
                    detail.receivers.push_back(IndexIn(nodes, receivers.Get(receiver)));
                }
                AddLinkTo(deployment, IndexIn(nodes, sender), std::move(detail));
            });
}

void
DelaySchedHelper::AddBroadcast(const NodeContainer& senders,
                               const std::optional<Time>& packet,
                               Rational weight)
{
    ForPlan("AddBroadcast",
            [=, detail = DetailFor("AddBroadcast", packet, weight)](Deployment& deployment,
                                                                    const NodeContainer& nodes) {
                for (uint32_t sender = 0; sender < senders.GetN(); ++sender)
                {
                    AddLinkTo(deployment, IndexIn(nodes, senders.Get(sender)), detail);
                }
            });
}

void
DelaySchedHelper::AddFlow(Ptr<Node> from, Ptr<Node> to, Rational weight)
{
    ForPlan("AddFlow", [=](Deployment& deployment, const NodeContainer& nodes) {
        deployment.flows.push_back({IndexIn(nodes, from), IndexIn(nodes, to), weight});
    });
}

void
DelaySchedHelper::AddFlows(const NodeContainer& from, const NodeContainer& to, Rational weight)
{
    ForPlan("AddFlows", [=](Deployment& deployment, const NodeContainer& nodes) {
        const size_t before = deployment.flows.size();
        for (auto source = from.Begin(); source != from.End(); ++source)
        {
            for (auto destination = to.Begin(); destination != to.End(); ++destination)
            {
                if (*source != *destination)
                {
                    deployment.flows.push_back(
                        {IndexIn(nodes, *source), IndexIn(nodes, *destination), weight});
                }
            }
        }
        if (deployment.flows.size() == before)
        {
            throw InputError("needs a source, and a destination that differs from it");
        }
    });
}

void
DelaySchedHelper::SetSolveOptions(const SolveOptions& options)
{
    m_options = options;
    m_hasOptions = true;
    NoteChange("SetSolveOptions");
}

void
DelaySchedHelper::SetObjective(Objective objective)
{
    m_objective = objective;
    NoteChange("SetObjective");
}

void
DelaySchedHelper::SetLoad(double load, uint32_t batch)
{
    if (!(load > 0 && std::isfinite(load)) || batch == 0)
    {
        throw InputError("SetLoad: needs a load above 0, and a batch of at least 1");
    }
    m_load = {load, batch};
    NoteChange("SetLoad");
}

SolveOptions
DelaySchedHelper::Options() const
{
    SolveOptions options = m_options;
    options.objective = m_objective.value_or(options.objective);
    if (m_load)
    {
        std::tie(options.load, options.batch) = *m_load;
    }
    return options;
}

void
DelaySchedHelper::SetFramed(uint32_t burst)
{
    m_kind = PlanKind::FRAMED;
    m_burst = burst;
    NoteChange("SetFramed");
}

void
DelaySchedHelper::SetGreedy()
{
    m_kind = PlanKind::GREEDY;
    NoteChange("SetGreedy");
}

void
DelaySchedHelper::SetNodeTdma()
{
    m_kind = PlanKind::NODE_TDMA;
    NoteChange("SetNodeTdma");
}

} // namespace ns3::delaysched
