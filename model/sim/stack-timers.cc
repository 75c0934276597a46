// SPDX-License-Identifier: GPL-2.0-only

#include "sim/stack-timers.h"

#include "deployment/propagation.h"
#include "deployment/tracks.h"
#include "sim/contention-routes.h"
#include "sim/internet.h"

#include "ns3/icmpv6-l4-protocol.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-extension-demux.h"
#include "ns3/ipv6-extension.h"
#include "ns3/ipv6.h"
#include "ns3/string.h"

#include <cmath>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// Our timeouts are whole seconds and this, so that any network tells them from the script's.
constexpr int64_t OWN_TIMEOUT_NS = 65000;
/// A script's timeout for reassembly brings a warning if a datagram of this size cannot meet it.
constexpr double USUAL_DATAGRAM_BYTES = 1500;

/// Timeouts only grow, as IPv4 keeps them in order of arrival. \return the one in force, in seconds
double
RaiseUnlessSet(Object& owner, const std::string& name, double seconds)
{
    TypeId::AttributeInformation stock;
    if (!owner.GetInstanceTypeId().LookupAttributeByName(name, &stock))
    {
        return seconds;
    }
    TimeValue current;
    owner.GetAttribute(name, current);
    const auto usual = DynamicCast<const TimeValue>(stock.originalInitialValue);
    const bool ours = current.Get().GetNanoSeconds() % std::nano::den == OWN_TIMEOUT_NS;
    if (seconds > current.Get().GetSeconds() && (ours || (usual && current.Get() == usual->Get())))
    {
        current.Set(Seconds(std::ceil(std::min(seconds, Time::Max().GetSeconds() / 4))) +
                    NanoSeconds(OWN_TIMEOUT_NS));
        owner.SetAttribute(name, current);
    }
    return current.Get().GetSeconds();
}

void
AdviseOfTimeout(const Advise& advise, const Object& owner, const std::string& name, double needed)
{
    TimeValue current;
    owner.GetAttribute(name, current);
    const std::string attribute = owner.GetInstanceTypeId().GetName() + "::" + name;
    advise(attribute,
           attribute + " is " + Figures(current.Get().GetSeconds()) +
               " s, but this schedule can need " + Figures(std::ceil(needed)) +
               " s, so packets may be lost: raise it, or leave it to the helper");
}

/// The network's nodes, and all that a chain of channels joins to them.
std::vector<Ptr<Node>>
NodesInReach(const Installation& installation)
{
    std::vector<Ptr<Node>> nodes(installation.Nodes().Begin(), installation.Nodes().End());
    std::set<Ptr<Node>> listed(nodes.begin(), nodes.end());
    std::set<Ptr<Channel>> channels;
    for (size_t next = 0; next < nodes.size(); ++next)
    {
        for (uint32_t index = 0; index < nodes[next]->GetNDevices(); ++index)
        {
            const Ptr<Channel> channel = nodes[next]->GetDevice(index)->GetChannel();
            const size_t peers =
                channel && channels.insert(channel).second ? channel->GetNDevices() : 0;
            for (size_t peer = 0; peer < peers; ++peer)
            {
                if (const Ptr<NetDevice> device = channel->GetDevice(peer);
                    device && device->GetNode() && listed.insert(device->GetNode()).second)
                {
                    nodes.push_back(device->GetNode());
                }
            }
        }
    }
    return nodes;
}

/// For a turn, while a link has turns.
Duration
LongestWaitIn(const Timeline& timeline)
{
    Duration longest{};
    for (const Regime& regime : timeline.regimes)
    {
        longest = std::max(longest, LongestWait(regime.timetable));
    }
    return longest;
}

/// The longest datagram's fragments may each wait a turn behind one of every other node.
void
SuitReassembly(const Installation& installation, const Advise& advise)
{
    constexpr int IPV4_HEADER_BYTES = 20;
    const std::string name = "FragmentExpirationTimeout";
    const int perFragment =
        (std::max(LeastMtu(installation.Devices()), LEAST_IPV4_MTU) - IPV4_HEADER_BYTES) / 8 * 8;
    const double wait = ToSeconds(LongestWaitIn(installation.GetTimeline()));
    const double longest =
        std::ceil(1.0 * UINT16_MAX / perFragment) * installation.Nodes().GetN() * wait;
    const double usual = std::floor(USUAL_DATAGRAM_BYTES / perFragment) * wait;
    const auto suit = [&](const Ptr<Object>& owner) {
        if (owner && RaiseUnlessSet(*owner, name, longest) < usual)
        {
            AdviseOfTimeout(advise, *owner, name, usual);
        }
    };
    for (const Ptr<Node>& node : NodesInReach(installation))
    {
        suit(node->GetObject<Ipv4L3Protocol>());
        if (const auto extensions = node->GetObject<Ipv6ExtensionDemux>())
        {
            suit(extensions->GetExtension(Ipv6Header::IPV6_EXT_FRAGMENTATION));
        }
    }
    for (uint32_t node = 0; node < installation.Devices().GetN(); ++node)
    {
        suit(SixLowPanOn(installation.Devices().Get(node)));
    }
}

/// A request and its reply may each wait for a turn, and come in several fragments.
void
SuitRequests(Object& owner,
             const std::string& timeout,
             const std::string& tries,
             double roundTrip,
             const Advise& advise)
{
    TimeValue each;
    StringValue count; // signed or not, by the protocol
    if (owner.GetAttributeFailSafe(timeout, each) && owner.GetAttributeFailSafe(tries, count) &&
        each.Get().GetSeconds() * std::stoi(count.Get()) < roundTrip &&
        RaiseUnlessSet(owner, timeout, roundTrip) < roundTrip)
    {
        AdviseOfTimeout(advise, owner, timeout, roundTrip);
    }
}

double
RoundTripSeconds(const Plan& plan, const Timeline& timeline)
{
    Duration travel = IsMission(plan.deployment) ? LongestTravel(plan.deployment) : Duration{};
    for (uint32_t link = 0; link < plan.deployment.links.size(); ++link)
    {
        for (const uint32_t receiver : ReceiversOf(plan.deployment, link))
        {
            const uint32_t sender = plan.deployment.links[link].sender;
            travel = std::max(travel, TimeToDeliver(plan.deployment, {sender, receiver}));
        }
    }
    return 2 * ToSeconds(LongestWaitIn(timeline) + plan.timetable.packet + travel);
}

} // namespace

Ptr<NetDevice>
SixLowPanOn(const Ptr<NetDevice>& device)
{
    const Ptr<Node> node = device->GetNode();
    for (uint32_t index = device->GetIfIndex() + 1; index < node->GetNDevices(); ++index)
    {
        // By name, since its module need not be linked.
        if (Ptr<NetDevice> other = node->GetDevice(index);
            other->GetInstanceTypeId().GetName() == "ns3::SixLowPanNetDevice" &&
            other->GetChannel() == device->GetChannel())
        {
            return other;
        }
    }
    return nullptr;
}

void
SuitTimersToPlan(const Installation& installation, const Advise& advise)
{
    /// Of a neighbour solicitation, with its IPv6 header.
    constexpr double SOLICITATION_BYTES = 72;
    const double roundTrip = RoundTripSeconds(installation.GetPlan(), installation.GetTimeline());
    bool anyStack = false;
    for (uint32_t node = 0; node < installation.Devices().GetN(); ++node)
    {
        const Ptr<NetDevice> device = installation.Devices().Get(node);
        if (const Ptr<ArpCache> cache = ArpCacheOf(device))
        {
            anyStack = true;
            if (AsksForAddresses(*cache))
            {
                SuitRequests(*cache, "WaitReplyTimeout", "MaxRetries", roundTrip, advise);
            }
        }
        const Ptr<NetDevice> adapter = SixLowPanOn(device);
        if (const auto ip = device->GetNode()->GetObject<Ipv6>();
            ip && ip->GetInterfaceForDevice(adapter ? adapter : device) >= 0)
        {
            anyStack = true;
            SuitRequests(
                *device->GetNode()->GetObject<Icmpv6L4Protocol>(),
                "RetransmissionTime",
                "MaxMulticastSolicit",
                roundTrip * std::ceil(SOLICITATION_BYTES / std::max<uint16_t>(device->GetMtu(), 1)),
                advise);
        }
    }
    if (anyStack)
    {
        SuitReassembly(installation, advise);
    }
}

} // namespace ns3::delaysched
