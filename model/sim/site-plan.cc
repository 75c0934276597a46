// SPDX-License-Identifier: GPL-2.0-only

#include "sim/site-plan.h"

#include "core/stated-limits.h"
#include "deployment/contacts.h"
#include "deployment/links.h"
#include "deployment/tracks.h"
#include "medium/device-services.h"
#include "medium/survey.h"
#include "plan/forecast.h"

#include "ns3/log.h"
#include "ns3/mobility-model.h"
#include "ns3/node.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <utility>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedSitePlan");

namespace
{

/// A helper that was given a plan waits for the script to place its nodes, until someone asks.
Ptr<MobilityModel>
MobilityOf(const Ptr<Node>& node)
{
    for (uint32_t device = 0; !node->GetObject<MobilityModel>() && device < node->GetNDevices();
         ++device)
    {
        if (const auto* hooks = dynamic_cast<StackHooks*>(PeekPointer(node->GetDevice(device))))
        {
            hooks->onPositionWanted();
        }
    }
    return node->GetObject<MobilityModel>();
}

void
ReadPositions(Deployment& deployment, const NodeContainer& nodes)
{
    deployment.positions.clear();
    for (uint32_t node = 0; node < nodes.GetN(); ++node)
    {
        if (IsMission(deployment) && !deployment.tracks[node].empty())
        {
            deployment.positions.push_back(PositionAt(deployment, node, {}));
            continue;
        }
        const Ptr<MobilityModel> mobility = MobilityOf(nodes.Get(node));
        if (!mobility)
        {
            throw InputError("node " + deployment.nodes[node] +
                             " has no mobility model: install one first, with MobilityHelper");
        }
        const Vector position = mobility->GetPosition();
        deployment.positions.push_back({position.x, position.y, position.z});
    }
}

/// The channel answers for a mode, which follows from the packet, which follows from the delays.
Duration
PacketForParts(const NodeContainer& nodes,
               const Deployment& deployment,
               const Parts& parts,
               const PlanRequest& request)
{
    if (const Duration longest = LongestPacket(deployment); longest.count() > 0)
    {
        return longest;
    }
    Deployment rough = deployment;
    if (deployment.slot)
    {
        rough.packet = deployment.slot;
        SurveyParts(rough, nodes, parts, request.chooseModel);
        rough.packet.reset();
        rough.modem.reset();
    }
    return ChooseTiming(rough, request.options).packet;
}

/// Lists the implied links, and those in force, whose contact may by now be too short for that.
void
ListWithLinksInForce(Deployment& rest, const Deployment& inForce)
{
    std::set<std::pair<uint32_t, uint32_t>> pairs;
    const auto addLinksOf = [&](const Deployment& complete) {
        for (uint32_t link = 0; link < complete.links.size(); ++link)
        {
            if (!OnlyAcks(complete, link))
            {
                pairs.emplace(complete.links[link].sender, complete.links[link].receiver);
            }
        }
    };
    addLinksOf(inForce);
    try
    {
        addLinksOf(Completed(rest));
    }
    catch (const InputError&)
    {
        NS_LOG_INFO("the rest of the mission implies no link");
    }
    for (const auto& [sender, receiver] : pairs)
    {
        rest.links.push_back({sender, receiver});
    }
}

void
DropLinksWithoutContact(Deployment& rest, std::vector<Rational>& weights)
{
    const bool weighsLinks = rest.flows.empty() && weights.size() == rest.links.size();
    std::vector<uint32_t> links;
    std::vector<Rational> kept;
    for (uint32_t link = 0; link < rest.links.size(); ++link)
    {
        const std::vector<uint32_t> receivers = ReceiversOf(rest, link);
        const bool toAll = !rest.linkDetails.empty() && rest.linkDetails[link].toAll;
        if (toAll || std::none_of(receivers.begin(), receivers.end(), [&](uint32_t receiver) {
                return ContactsOf(rest, {rest.links[link].sender, receiver}).empty();
            }))
        {
            links.push_back(link);
            kept.push_back(weighsLinks ? weights[link] : 1);
        }
    }
    rest = WithLinks(std::move(rest), links);
    weights = weighsLinks ? kept : weights;
}

/// Leaves out the demands that the rest of a mission cannot serve. \return whether any is left
bool
KeepWhatCanBeServed(Deployment& rest, const Deployment& inForce, std::vector<Rational>& weights)
{
    if (rest.links.empty() && (rest.broadcast || inForce.linksWereChosen))
    {
        return true;
    }
    if (rest.links.empty())
    {
        ListWithLinksInForce(rest, inForce);
    }
    DropLinksWithoutContact(rest, weights);
    if (rest.links.empty() || rest.flows.empty())
    {
        return !rest.links.empty();
    }
    const Deployment complete = Completed(rest);
    bool anyIsLeft = false;
    for (uint32_t flow = 0; flow < rest.flows.size(); ++flow)
    {
        Rational& weight = flow < weights.size() ? weights[flow] : rest.flows[flow].weight;
        weight = EverHasARoute(complete, flow) ? weight : 0;
        anyIsLeft = anyIsLeft || weight > 0;
    }
    return anyIsLeft;
}

/// It keeps the links in force, for the next plan to start from.
Plan
SilenceFor(Deployment rest, const Plan& inForce)
{
    rest.links = inForce.deployment.links;
    rest.linkDetails = inForce.deployment.linkDetails;
    Plan plan;
    plan.timing = inForce.timing;
    plan.timetable = {inForce.timing.packet, inForce.timing.packet, {}};
    plan.phases = {{{}, 1 + MissionLength(rest) / plan.timetable.period, plan.timetable}};
    plan.deployment = std::move(rest);
    plan.kind = PlanKind::GIVEN;
    plan.onGrid = false;
    plan.tolerance = inForce.tolerance;
    return plan;
}

Plan
PlanAsRequested(const NodeContainer& nodes,
                Deployment& deployment,
                const Parts& parts,
                PlanRequest request)
{
    if (nodes.GetN() < 2)
    {
        throw InputError("Install needs all of a network's nodes in one call, and at least two");
    }
    RequireSimulable(deployment);
    RequireFittingParts(deployment, parts);
    if (!deployment.slot && !deployment.packet && !deployment.modem &&
        LongestPacket(deployment).count() == 0)
    {
        throw InputError("the network needs a time on air: call SetModem, SetPacket or SetSlot");
    }
    // A plan made from delays alone has no places to update.
    if (parts.channel || deployment.paths.empty() || !deployment.positions.empty())
    {
        ReadPositions(deployment, nodes);
    }
    if (PartsMatter(deployment.medium, parts))
    {
        NS_LOG_INFO("surveying the user's channel or PHY");
        if (!deployment.packet && !deployment.modem)
        {
            deployment.packet = PacketForParts(nodes, deployment, parts, request);
        }
        SurveyParts(deployment, nodes, parts, request.chooseModel);
    }
    if (request.inForce != nullptr && IsMission(request.inForce->deployment))
    {
        CompleteTracks(deployment);
        if (IsMission(deployment) &&
            !KeepWhatCanBeServed(deployment, request.inForce->deployment, request.options.weights))
        {
            return SilenceFor(deployment, *request.inForce);
        }
    }
    if (request.kind == PlanKind::DELAY_AWARE)
    {
        return PlanDelayAware(deployment, request.options);
    }
    if (!deployment.packet && !deployment.modem)
    {
        deployment.packet = ChooseTiming(deployment, request.options).packet;
    }
    if (request.kind == PlanKind::NODE_TDMA)
    {
        return PlanNodeTdma(deployment, request.options);
    }
    return request.kind == PlanKind::GREEDY
               ? PlanGreedy(deployment, request.options)
               : PlanFramed(deployment, request.options, request.burst);
}

} // namespace

std::string
WithCallsNamed(const std::string& message)
{
    // By a word of the message, which is a scenario's key or an option of the command.
    static const std::map<std::string, std::string> calls{
        {"slot", "SetSlot"},         {"packet", "SetPacket"},
        {"lengths", "SetPacket"},    {"modem", "SetModem"},
        {"overhead", "SetOverhead"}, {"turnaround", "SetTurnaround"},
        {"spread", "SetSpread"},     {"margin", "SetMargin"},
        {"speed", "SetMedium"},      {"interference", "SetInterference"},
        {"PHY", "SetPhy"},           {"uncertainty", "SetUncertainty"},
        {"radius", "SetRadius"},     {"track", "SetTrack"},
        {"tracks", "SetTrack"},      {"duration", "SetMissionDuration"},
        {"delivery", "SetDelivery"}, {"loss_spell", "SetLossSpell"},
        {"reliable", "SetReliable"}, {"retries", "SetRetries"},
        {"links", "AddLink"},        {"flow", "AddFlow"},
        {"flows", "AddFlow"},        {"objective", "SetObjective"},
        {"load", "SetLoad"},         {"batch", "SetLoad"},
        {"burst", "SetFramed"},      {"weights", "SetSolveOptions"},
        {"cap", "SetSolveOptions"},  {"method", "SetSolveOptions"},
        {"work", "SetSolveOptions"}};
    std::string named;
    std::string word;
    for (const char letter : message + ' ')
    {
        if (std::isalpha(static_cast<unsigned char>(letter)) != 0 || letter == '_')
        {
            word += letter;
        }
        else if (const auto call = calls.find(std::exchange(word, {}));
                 call != calls.end() && (message + named).find(call->second) == std::string::npos)
        {
            named += (named.empty() ? "" : ", ") + call->second;
        }
    }
    // A script has no options.
    std::string plain = message;
    for (size_t at = plain.find(" --"); at != std::string::npos; at = plain.find(" --", at))
    {
        plain.erase(at + 1, 2);
    }
    return named.empty() ? plain : plain + " (" + named + ")";
}

Plan
PlanSite(const NodeContainer& nodes,
         Deployment deployment,
         const Parts& parts,
         const PlanRequest& request)
{
    return NamingCalls([&] { return PlanAsRequested(nodes, deployment, parts, request); });
}

Deployment
AsAsked(const Deployment& complete)
{
    std::vector<uint32_t> wanted;
    for (uint32_t link = 0; link < complete.links.size(); ++link)
    {
        if (!OnlyAcks(complete, link))
        {
            wanted.push_back(link);
        }
    }
    Deployment listed = WithLinks(complete, wanted);
    Deployment implied = WithLinks(complete, {});
    const auto isImplied = [&](const LinkDetail& detail) {
        return !detail.packet && detail.weight == 1 &&
               (complete.broadcast ? detail.toAll : detail.receivers.empty());
    };
    if (!std::all_of(listed.linkDetails.begin(), listed.linkDetails.end(), isImplied))
    {
        return listed;
    }
    // Flows may use whichever pairs can hear each other.
    if (!complete.flows.empty())
    {
        return implied;
    }
    try
    {
        return LinkNames(Completed(implied)) == LinkNames(complete) ? implied : listed;
    }
    catch (const Error&)
    {
        return listed;
    }
}

Plan
FittedToParts(Plan plan, const Parts& parts)
{
    Deployment& deployment = plan.deployment;
    RequireFittingParts(deployment, parts);
    if (PartsMatter(deployment.medium, parts))
    {
        deployment.packet = deployment.packet.value_or(plan.timing.packet);
        AdoptBitRate(deployment, parts);
    }
    return plan;
}

} // namespace ns3::delaysched
