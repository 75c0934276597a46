// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LINK_LOSSES_H
#define DELAY_SCHED_LINK_LOSSES_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/**
 * Which frames the medium spoils although nothing collides. Independent losses follow from a
 * frame's number on its pair of nodes, and spells from the time alone.
 */
class LinkLosses
{
  public:
    /// From now on, the deployment's deliveries and spells hold.
    void Follow(const Deployment& deployment);

    void SetKey(uint64_t key)
    {
        m_key = key;
    }

    bool Any() const
    {
        return !m_pairs.empty();
    }

    /// Frames that are only `overheard` are numbered apart, and so shift no link's losses.
    bool Loses(const Link& pair, double seconds, bool overheard);

  private:
    struct Pair
    {
        double delivery = 1;
        uint64_t addressed = 0;
        uint64_t overheard = 0;
    };

    bool InSpell(uint64_t index, double seconds) const;

    uint64_t m_key = 0;
    size_t m_nodes = 0;
    std::vector<Pair> m_pairs;
    std::optional<Duration> m_spell;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LINK_LOSSES_H
