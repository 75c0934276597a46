// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/link-directory.h"

#include "io/csv.h"

#include <algorithm>
#include <set>

namespace ns3::delaysched
{

LinkDirectory::LinkDirectory(const Deployment& deployment)
    : m_deployment(deployment),
      m_nodes(deployment.nodes),
      m_links(LinkNames(deployment)),
      m_outgoing(deployment.nodes.size())
{
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        m_outgoing[deployment.links[link].sender].push_back(link);
    }
}

std::vector<uint32_t>
LinkDirectory::Named(const std::string& name) const
{
    if (const std::optional<uint32_t> link = m_links.Find(name))
    {
        return {*link};
    }
    // The sender's own name may hold an arrow.
    const auto sender =
        std::find_if(m_nodes.All().begin(), m_nodes.All().end(), [&](const std::string& node) {
            return node.size() + 2 < name.size() && name.compare(node.size(), 2, "->") == 0 &&
                   name.rfind(node, 0) == 0;
        });
    const std::string plain = sender == m_nodes.All().end() ? Replaced(name, {{"→", "->"}}) : name;
    const size_t arrow = sender == m_nodes.All().end() ? plain.find("->") : sender->size();
    if (arrow == std::string::npos || Trimmed(plain.substr(arrow + 2)).empty())
    {
        throw InputError("'" + name + "' is not a link; write it as " + m_links.All().at(0));
    }
    return Between(m_nodes.IndexOf(Trimmed(plain.substr(0, arrow))),
                   Trimmed(plain.substr(arrow + 2)));
}

std::vector<uint32_t>
LinkDirectory::Between(uint32_t sender, const std::string& destination) const
{
    if (destination.find('|') == std::string::npos || Exactly(sender, destination))
    {
        return {Single(sender, destination)};
    }
    // Names may hold bars too. Of those that fit, the longest counts.
    std::vector<uint32_t> links;
    size_t start = 0;
    for (size_t end = 0; end < destination.size();)
    {
        end = std::min(destination.size(), destination.find('|', end + 1));
        const std::string piece = destination.substr(start, end - start);
        const auto goesOn = [&](uint32_t link) {
            const std::string& name = m_deployment.nodes[m_deployment.links[link].receiver];
            return name.size() > piece.size() &&
                   (destination + "|").compare(start, name.size() + 1, name + "|") == 0;
        };
        if (std::none_of(m_outgoing[sender].begin(), m_outgoing[sender].end(), goesOn))
        {
            links.push_back(Single(sender, Trimmed(piece)));
            start = end + 1;
        }
        if (std::set(links.begin(), links.end()).size() < links.size())
        {
            throw InputError("'" + destination + "' names the destination '" + piece + "' twice");
        }
    }
    return links;
}

std::optional<uint32_t>
LinkDirectory::Exactly(uint32_t sender, const std::string& destination) const
{
    const std::optional<uint32_t> node = m_nodes.Find(destination);
    return m_links.Find(
        m_deployment.nodes[sender] + "->" +
        (node ? m_deployment.nodes[*node] : destination.substr(destination[0] == '\'' ? 1 : 0)));
}

uint32_t
LinkDirectory::Single(uint32_t sender, const std::string& destination) const
{
    const std::vector<uint32_t>& links = m_outgoing[sender];
    if (destination.empty())
    {
        if (links.size() != 1)
        {
            throw InputError("the destination is missing; " + ListOfLinksFrom(sender));
        }
        return links[0];
    }
    const bool single = m_nodes.Find(destination).has_value();
    const bool toAll =
        !single && std::set<std::string>{"*", "all", "broadcast"}.count(Lowered(destination)) > 0;
    if (const std::optional<uint32_t> link = Exactly(sender, toAll ? "*" : destination))
    {
        return *link;
    }
    const bool bySpaces = destination.find_first_of("+,;") == std::string::npos;
    const std::string list =
        Replaced(Trimmed(destination), {{",", "+"}, {";", "+"}, {" ", bySpaces ? "+" : " "}});
    std::set<uint32_t> receivers;
    for (const CsvRow& row :
         single ? std::vector<CsvRow>{{1, {destination}}} : SplitCsv(toAll ? "" : list, '+'))
    {
        for (const std::string& name : row.fields)
        {
            receivers.insert(m_nodes.IndexOf(name));
        }
    }
    for (uint32_t link : links)
    {
        const std::vector<uint32_t> own = ReceiversOf(m_deployment, link);
        if (toAll ? own.size() + 1 == m_deployment.nodes.size()
                  : std::set(own.begin(), own.end()) == receivers)
        {
            return link;
        }
    }
    throw InputError("the scenario has no link " + m_deployment.nodes[sender] + "->" + destination +
                     "; " + ListOfLinksFrom(sender));
}

std::string
LinkDirectory::ListOfLinksFrom(uint32_t node) const
{
    constexpr size_t MOST_LISTED = 6;
    std::vector<std::string> names;
    for (const uint32_t link : m_outgoing[node])
    {
        names.push_back(m_links.All()[link]);
    }
    return "'" + m_deployment.nodes[node] + "' has " +
           (names.empty() ? "no link" : Listed(names, MOST_LISTED));
}

} // namespace ns3::delaysched
