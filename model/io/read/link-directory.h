// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LINK_DIRECTORY_H
#define DELAY_SCHED_LINK_DIRECTORY_H

#include "io/read/names.h"

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/// Finds the links of a completed deployment by their names, as people write them.
class LinkDirectory
{
  public:
    explicit LinkDirectory(const Deployment& deployment);

    const Names& Nodes() const
    {
        return m_nodes;
    }

    const std::vector<uint32_t>& LinksFrom(uint32_t node) const
    {
        return m_outgoing[node];
    }

    // These give the links that share a turn, and throw InputError.

    /// "A->B", "A -> C+B", "A->*" or "A->B|C"
    std::vector<uint32_t> Named(const std::string& name) const;
    /// The destination is "B", "B+C", "*" or "B|C". It may be empty if the sender has one link.
    std::vector<uint32_t> Between(uint32_t sender, const std::string& destination) const;

  private:
    std::optional<uint32_t> Exactly(uint32_t sender, const std::string& destination) const;
    uint32_t Single(uint32_t sender, const std::string& destination) const;
    std::string ListOfLinksFrom(uint32_t node) const;

    const Deployment& m_deployment;
    Names m_nodes;
    Names m_links;
    std::vector<std::vector<uint32_t>> m_outgoing;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LINK_DIRECTORY_H
