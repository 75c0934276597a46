// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/schedule-forms.h"

namespace ns3::delaysched
{

namespace
{

constexpr size_t MOST_LINKS_LISTED = 6;

/// The links from one node.
struct Outgoing
{
    const LinkDirectory& all;
    uint32_t sender;
    const std::string& name = all.site.nodes[sender];
    const std::vector<uint32_t>& links = all.linksFrom[sender];

    std::optional<uint32_t> Exactly(const std::string& to) const
    {
        const std::optional<uint32_t> node = all.nodes.Find(to);
        return all.links.Find(name + "->" +
                              (node ? all.site.nodes[*node] : to.substr(to[0] == '\'' ? 1 : 0)));
    }

    /// One name, or several with +, commas, semicolons or else spaces between them.
    std::set<uint32_t> NodesIn(const std::string& destination) const
    {
        if (const std::optional<uint32_t> node = all.nodes.Find(destination))
        {
            return {*node};
        }
        const char* space = HasAnyOf(destination, "+,;") ? " " : "+";
        const std::string list =
            Replaced(Trimmed(destination), {{",", "+"}, {";", "+"}, {" ", space}});
        std::set<uint32_t> nodes;
        for (const CsvRow& row : SplitCsv(list, '+'))
        {
            for (const std::string& receiver : row.fields)
            {
                nodes.insert(all.nodes.IndexOf(receiver));
            }
        }
        return nodes;
    }

    uint32_t To(const std::string& destination) const
    {
        if (destination.empty())
        {
            REFUSE_IF(links.size() != 1, "the destination is missing; " + List());
            return links[0];
        }
        const bool toAll =
            !all.nodes.Find(destination) && IsOneOf(Lowered(destination), "*|all|broadcast");
        if (const std::optional<uint32_t> link = Exactly(toAll ? "*" : destination))
        {
            return *link;
        }
        const std::set<uint32_t> receivers = toAll ? std::set<uint32_t>() : NodesIn(destination);
        const auto found = boost::find_if(links, [&](uint32_t link) {
            const std::vector<uint32_t> own = ReceiversOf(all.site, link);
            return toAll ? own.size() + 1 == all.site.nodes.size()
                         : std::set(own.begin(), own.end()) == receivers;
        });
        REFUSE_IF(found == links.end(),
                  "the scenario has no link " + name + "->" + destination + "; " + List());
        return *found;
    }

    std::string List() const
    {
        Strings names;
        for (const uint32_t link : links)
        {
            names.push_back(all.links.All()[link]);
        }
        return "'" + name + "' has " +
               (names.empty() ? "no link" : Listed(names, MOST_LINKS_LISTED));
    }
};

} // namespace

LinkDirectory::LinkDirectory(const Deployment& deployment)
    : site(deployment),
      nodes(site.nodes),
      links(LinkNames(site)),
      linksFrom(site.nodes.size())
{
    for (uint32_t link = 0; link < site.links.size(); ++link)
    {
        linksFrom[site.links[link].sender].push_back(link);
    }
}

std::vector<uint32_t>
LinkDirectory::Named(const std::string& name) const
{
    if (const std::optional<uint32_t> link = links.Find(name))
    {
        return {*link};
    }
    // The sender's own name may hold an arrow.
    const auto sender = boost::find_if(site.nodes, [&](const std::string& node) {
        return node.size() + 2 < name.size() && name.rfind(node + "->", 0) == 0;
    });
    const std::string plain = sender == site.nodes.end() ? Replaced(name, {{"→", "->"}}) : name;
    const size_t arrow = sender == site.nodes.end() ? plain.find("->") : sender->size();
    const std::string destination = arrow < plain.size() ? Trimmed(plain.substr(arrow + 2)) : "";
    REFUSE_IF(destination.empty(),
              "'" + name + "' is not a link; write it as " + links.All().at(0));
    return Between(nodes.IndexOf(Trimmed(plain.substr(0, arrow))), destination);
}

std::vector<uint32_t>
LinkDirectory::Between(uint32_t sender, const std::string& destination) const
{
    const Outgoing outgoing{*this, sender};
    if (!HasAnyOf(destination, "|") || outgoing.Exactly(destination))
    {
        return {outgoing.To(destination)};
    }
    // Names may hold bars too. Of those that fit, the longest counts.
    std::vector<uint32_t> shared;
    for (size_t start = 0, end = 0; end < destination.size();)
    {
        end = std::min(destination.size(), destination.find('|', end + 1));
        const std::string piece = destination.substr(start, end - start);
        const auto goesOn = [&](uint32_t link) {
            const std::string& name = site.nodes[site.links[link].receiver];
            return name.size() > piece.size() &&
                   (destination + "|").compare(start, name.size() + 1, name + "|") == 0;
        };
        if (!any_of(outgoing.links, goesOn))
        {
            const uint32_t link = outgoing.To(Trimmed(piece));
            REFUSE_IF(any_of_equal(shared, link),
                      "'" + destination + "' names the destination '" + piece + "' twice");
            shared.push_back(link);
            start = end + 1;
        }
    }
    return shared;
}

} // namespace ns3::delaysched
