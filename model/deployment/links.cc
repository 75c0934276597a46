// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/links.h"

#include "core/stated-limits.h"
#include "deployment/contacts.h"
#include "deployment/links-for-flows.h"
#include "deployment/propagation.h"
#include "deployment/tracks.h"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

namespace ns3::delaysched
{

namespace
{

/// Listed in doc/limits.md.
constexpr size_t MAX_RECEPTIONS = 100000;

bool
Hears(const Deployment& deployment, uint32_t sender, uint32_t receiver)
{
    if (IsMission(deployment))
    {
        return sender != receiver && !ContactsOf(deployment, {sender, receiver}).empty();
    }
    return sender != receiver && Decodable(deployment, PathBetween(deployment, sender, receiver));
}

/// A link that nobody asked for by name must hold in every sea.
bool
AlwaysHears(const Deployment& deployment, uint32_t sender, uint32_t receiver)
{
    return sender != receiver && Decodable(deployment, FaintestPath(deployment, sender, receiver));
}

/// Whether it holds in every sea, and on tracks at least for a while.
bool
MakesALink(const Deployment& deployment, uint32_t sender, uint32_t receiver)
{
    if (!Moves(deployment, sender) && !Moves(deployment, receiver))
    {
        return AlwaysHears(deployment, sender, receiver);
    }
    const Duration least = std::min(LEAST_CONTACT, MissionLength(deployment));
    const std::vector<TimeSpan> contacts = ContactsOf(deployment, {sender, receiver});
    return sender != receiver &&
           std::any_of(contacts.begin(), contacts.end(), [&](const TimeSpan& contact) {
               return std::min(contact.until, MissionLength(deployment)) - contact.from >= least;
           });
}

/// A transmission to all has the same receivers throughout a mission.
std::vector<uint32_t>
HearersOf(const Deployment& deployment, uint32_t sender, bool toAll)
{
    std::vector<uint32_t> hearers;
    for (uint32_t node = 0; node < deployment.nodes.size(); ++node)
    {
        if (toAll ? AlwaysHears(deployment, sender, node) : MakesALink(deployment, sender, node))
        {
            hearers.push_back(node);
        }
    }
    return hearers;
}

/// Of the pairs that `admits` lets through, that which comes nearest to being heard.
template <typename Admits>
Link
MostPromising(const Deployment& deployment, const Admits& admits)
{
    Link best{};
    std::pair<int, double> most{-1, 0};
    for (uint32_t sender = 0; sender < deployment.nodes.size(); ++sender)
    {
        for (uint32_t node = 0; node < deployment.nodes.size(); ++node)
        {
            const Link pair{sender, node};
            if (node != sender && admits(pair) && Promise(deployment, pair) > most)
            {
                best = pair;
                most = Promise(deployment, pair);
            }
        }
    }
    return best;
}

/// For a message: why even the most promising pair is no link.
std::string
WhyNoLink(const Deployment& deployment, const Link& best)
{
    if (IsMission(deployment) && !deployment.broadcast)
    {
        return "no pair that would do stays within reach for " +
               FormatDuration(std::min(LEAST_CONTACT, MissionLength(deployment))) +
               " of the mission; list a link to use a shorter contact";
    }
    const std::string when =
        IsMission(deployment) ? "a broadcast has to be heard throughout; " : "";
    return when + "at best, " + WhyUnheard(deployment, best);
}

void
ListImpliedLinks(Deployment& deployment)
{
    const auto nodes = static_cast<uint32_t>(deployment.nodes.size());
    for (uint32_t sender = 0; sender < nodes; ++sender)
    {
        for (uint32_t receiver : HearersOf(deployment, sender, deployment.broadcast))
        {
            deployment.links.push_back({sender, receiver});
            if (deployment.broadcast)
            {
                deployment.linkDetails.emplace_back().toAll = true;
                break;
            }
        }
        if (deployment.links.size() > (deployment.flows.empty() ? MAX_LINKS : MAX_PAIRS_FOR_FLOWS))
        {
            break;
        }
    }
    if (deployment.links.size() > MAX_LINKS)
    {
        deployment.linksWereChosen = true;
        // Flows need only some of them. Reliable ones need each one's way back too.
        deployment.links = LinksForFlows(deployment,
                                         deployment.links,
                                         deployment.reliable ? MAX_LINKS / 2 : MAX_LINKS);
        if (deployment.links.empty())
        {
            throw LimitError("links: more than the limit of " + std::to_string(MAX_LINKS) +
                             " pairs can hear each other; list the links that you need");
        }
    }
    if (deployment.links.empty())
    {
        const Link best = MostPromising(deployment, [](Link /*pair*/) { return true; });
        throw InputError("links: no two nodes can hear each other: " + WhyNoLink(deployment, best));
    }
}

void
CompleteReceivers(const Deployment& deployment, Link& link, LinkDetail& detail)
{
    if (detail.toAll && link.sender < deployment.nodes.size())
    {
        detail.receivers = HearersOf(deployment, link.sender, true);
        if (detail.receivers.empty())
        {
            const Link best =
                MostPromising(deployment, [&](Link pair) { return pair.sender == link.sender; });
            throw InputError("links: no node can hear " + deployment.nodes[link.sender] + "->*" +
                             (IsMission(deployment) ? " throughout the mission" : "") +
                             ": at best, " + WhyUnheard(deployment, best));
        }
    }
    if (!detail.receivers.empty())
    {
        link.receiver = detail.receivers.front();
    }
    if (detail.receivers.size() == 1 && !detail.toAll)
    {
        detail.receivers.clear();
    }
}

/// The end of a message. On tracks, it gives the figures of the nearest approach.
std::string
WhyNeverHeard(const Deployment& deployment, const Link& pair)
{
    if (!IsMission(deployment))
    {
        return ": " + WhyUnheard(deployment, pair);
    }
    Deployment nearest = Snapshot(deployment, {});
    nearest.positions[pair.sender] = {};
    nearest.positions[pair.receiver] = {
        RelativeMotionOf(deployment, pair.sender, pair.receiver).nearest};
    return " at any time of the mission: at their nearest, " + WhyUnheard(nearest, pair);
}

/// \return the link's receivers, sorted
std::vector<uint32_t>
CheckedReceivers(const Deployment& deployment, uint32_t link)
{
    const uint32_t sender = deployment.links[link].sender;
    std::vector<uint32_t> receivers = ReceiversOf(deployment, link);
    std::sort(receivers.begin(), receivers.end());
    for (uint32_t receiver : receivers)
    {
        CheckEnds(deployment, {sender, receiver}, "links");
    }
    if (const auto twice = std::adjacent_find(receivers.begin(), receivers.end());
        twice != receivers.end())
    {
        throw InputError("links: " + NameOfLink(deployment, link) + " names the receiver '" +
                         deployment.nodes[*twice] + "' twice");
    }
    for (uint32_t receiver : receivers)
    {
        if (!Hears(deployment, sender, receiver))
        {
            throw InputError("links: " + std::string(receivers.size() > 1 ? "a" : "the") +
                             " receiver of " + NameOfLink(deployment, link) +
                             " cannot hear its sender" +
                             WhyNeverHeard(deployment, {sender, receiver}));
        }
    }
    return receivers;
}

/// Acknowledgements travel on links too. A way back that is not heard is for planning to refuse.
void
ListLinksBack(Deployment& deployment)
{
    std::set<std::pair<uint32_t, uint32_t>> listed;
    std::vector<Link> wanted;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        if (const auto [sender, receiver] = deployment.links[link]; !IsMulticast(deployment, link))
        {
            listed.emplace(sender, receiver);
            wanted.push_back({receiver, sender});
        }
    }
    for (const Link& back : wanted)
    {
        const bool moves = Moves(deployment, back.sender) || Moves(deployment, back.receiver);
        if (listed.count({back.sender, back.receiver}) == 0 &&
            (moves || AlwaysHears(deployment, back.sender, back.receiver)))
        {
            deployment.links.push_back(back);
            deployment.linkDetails.resize(deployment.links.size());
            deployment.linkDetails.back().weight = 0;
            deployment.linkDetails.back().onlyAcks = true;
        }
    }
    RequireAtMost(deployment.links.size(), MAX_LINKS, "links, with their ways back");
}

} // namespace

void
CheckEnds(const Deployment& deployment, const Link& link, const std::string& place)
{
    if (std::max(link.sender, link.receiver) >= deployment.nodes.size())
    {
        throw InputError(place + ": there is no node with index " +
                         std::to_string(std::max(link.sender, link.receiver)));
    }
    if (link.sender == link.receiver)
    {
        throw InputError(place + ": " + LinkName(deployment, link) + " ends where it starts");
    }
}

void
CompleteLinks(Deployment& deployment)
{
    RequireAtMost(deployment.links.size(), MAX_LINKS, "links");
    if (!deployment.linkDetails.empty() && deployment.linkDetails.size() != deployment.links.size())
    {
        throw InputError("links: " + std::to_string(deployment.linkDetails.size()) +
                         " details are given for " + std::to_string(deployment.links.size()) +
                         " links");
    }
    if (deployment.links.empty())
    {
        ListImpliedLinks(deployment);
    }
    // The sender, whether it sends to all, and the receivers tell links apart.
    using Identity = std::tuple<uint32_t, bool, std::vector<uint32_t>>;
    std::vector<std::pair<Identity, uint32_t>> identities;
    size_t receptions = 0;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        bool toAll = false;
        if (!deployment.linkDetails.empty())
        {
            CompleteReceivers(deployment, deployment.links[link], deployment.linkDetails[link]);
            toAll = deployment.linkDetails[link].toAll;
        }
        std::vector<uint32_t> receivers = CheckedReceivers(deployment, link);
        RequireAtMost(receptions += receivers.size(), MAX_RECEPTIONS, "receivers of all links");
        identities.emplace_back(
            Identity{deployment.links[link].sender, toAll, std::move(receivers)},
            link);
    }
    if (!std::is_sorted(identities.begin(), identities.end()))
    {
        std::sort(identities.begin(), identities.end());
    }
    for (size_t index = 1; index < identities.size(); ++index)
    {
        if (identities[index].first == identities[index - 1].first)
        {
            throw InputError("links: duplicate link " +
                             NameOfLink(deployment, identities[index].second));
        }
    }
    if (deployment.reliable)
    {
        ListLinksBack(deployment);
    }
}

std::vector<uint32_t>
ReceiversOf(const Deployment& deployment, uint32_t link)
{
    if (deployment.linkDetails.empty() || deployment.linkDetails.at(link).receivers.empty())
    {
        return {deployment.links.at(link).receiver};
    }
    return deployment.linkDetails[link].receivers;
}

std::optional<Duration>
OwnPacketOf(const Deployment& deployment, uint32_t link)
{
    return deployment.linkDetails.empty() ? std::nullopt : deployment.linkDetails.at(link).packet;
}

std::string
NameOfLink(const Deployment& deployment, uint32_t link)
{
    std::string name = deployment.nodes.at(deployment.links.at(link).sender);
    if (!deployment.linkDetails.empty() && deployment.linkDetails.at(link).toAll)
    {
        return name + "->*";
    }
    const char* joint = "->";
    for (uint32_t receiver : ReceiversOf(deployment, link))
    {
        name += std::exchange(joint, "+") + deployment.nodes.at(receiver);
    }
    return name;
}

std::vector<std::string>
LinkNames(const Deployment& deployment)
{
    std::vector<std::string> names;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        names.push_back(NameOfLink(deployment, link));
    }
    return names;
}

std::string
LinkName(const Deployment& deployment, const Link& link)
{
    return deployment.nodes.at(link.sender) + "->" + deployment.nodes.at(link.receiver);
}

bool
IsMulticast(const Deployment& deployment, uint32_t link)
{
    return !deployment.linkDetails.empty() && (deployment.linkDetails.at(link).toAll ||
                                               deployment.linkDetails[link].receivers.size() > 1);
}

bool
OnlyAcks(const Deployment& deployment, uint32_t link)
{
    return !deployment.linkDetails.empty() && deployment.linkDetails.at(link).onlyAcks;
}

bool
CarriesFlows(const Deployment& deployment, uint32_t link)
{
    return !IsMulticast(deployment, link) && !OnlyAcks(deployment, link) &&
           PacketOf(deployment, link) >= deployment.packet.value_or(Duration{});
}

std::string
WhyNoFlows(const Deployment& deployment, uint32_t link)
{
    if (IsMulticast(deployment, link))
    {
        return "is a multicast; flows need links with one receiver";
    }
    if (OnlyAcks(deployment, link))
    {
        return "only acknowledges, unless it is listed among the links";
    }
    return "has packets of " + FormatDuration(PacketOf(deployment, link)) +
           ", too short for the flows' " + FormatDuration(deployment.packet.value_or(Duration{}));
}

std::string
WhyCutOff(const Deployment& deployment, uint32_t source)
{
    std::vector<bool> reached(deployment.nodes.size());
    reached[source] = true;
    std::vector<uint32_t> island{source};
    for (size_t next = 0; next < island.size(); ++next)
    {
        for (const auto& [sender, receiver] : deployment.links)
        {
            if (sender == island[next] && !reached[receiver])
            {
                reached[receiver] = true;
                island.push_back(receiver);
            }
        }
    }
    const Link best = MostPromising(deployment, [&](Link pair) {
        return reached[pair.sender] && !reached[pair.receiver];
    });
    const std::string cause = "no link leads beyond '" + deployment.nodes[source] + "'" +
                              (island.size() > 1 ? " and the nodes that it reaches, " +
                                                       std::to_string(island.size()) + " in all"
                                                 : "");
    return AlwaysHears(deployment, best.sender, best.receiver)
               ? cause + "; add one to the links, such as " + LinkName(deployment, best)
               : cause + "; " + WhyNoLink(deployment, best);
}

Duration
PacketOf(const Deployment& deployment, uint32_t link)
{
    return OwnPacketOf(deployment, link).value_or(deployment.packet.value_or(Duration{}));
}

Duration
LongestPacket(const Deployment& deployment)
{
    Duration longest = deployment.linkDetails.empty() ? PacketOf(deployment, 0) : Duration{};
    for (uint32_t link = 0; link < deployment.linkDetails.size(); ++link)
    {
        longest = std::max(longest, PacketOf(deployment, link));
    }
    return longest;
}

Deployment
WithLinks(Deployment deployment, const std::vector<uint32_t>& links)
{
    std::vector<Link> kept;
    std::vector<LinkDetail> details;
    for (uint32_t link : links)
    {
        kept.push_back(deployment.links[link]);
        if (!deployment.linkDetails.empty())
        {
            details.push_back(deployment.linkDetails[link]);
        }
    }
    deployment.links = std::move(kept);
    deployment.linkDetails = std::move(details);
    return deployment;
}

} // namespace ns3::delaysched
