// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CONFLICT_MODEL_H
#define DELAY_SCHED_CONFLICT_MODEL_H

#include "plan/problem/round.h"

#include <algorithm>

namespace ns3::delaysched
{

class Separation;

/// One sender's signal at a receiver. It takes up from `delay` to `delay + length + tail`.
struct Signal
{
    Picos delay;
    Picos tail; ///< echoes and the margin
    uint32_t sender;
    bool fatal; ///< if not, it disturbs only when it is addressed to this receiver too
};

/// A receiver, and the signals that it must keep clear of. Links share one where those agree.
struct Listener
{
    uint32_t node;
    std::vector<Signal> signals;
    std::vector<int16_t> indexOfSender; ///< into `signals`, or -1
    Picos shortestTail = INT64_MAX;     ///< of the packets that it waits for
};

/// Who must keep clear of whom, as a rule for pairs of transmissions.
class ConflictModel
{
  public:
    /// The silence that an uncertain sea adds between another signal and a wanted one.
    struct Guards
    {
        Picos before = 0; ///< if the other comes first
        Picos after = 0;
    };

    /// A link's packet at one of its receivers.
    struct WantedSignal
    {
        uint32_t listener;
        uint32_t node;
        Picos delay;
        Picos tail;
        std::vector<Guards> guards; ///< for each of the listener's signals; none in an exact sea
    };

    Guards GuardsOf(const WantedSignal& wanted, const Signal& other) const
    {
        return m_uncertain ? wanted.guards[&other - m_listeners[wanted.listener].signals.data()]
                           : Guards{};
    }

    bool IsUncertain() const
    {
        return m_uncertain;
    }

    Picos WidestGuard() const
    {
        return m_widestGuard;
    }

    /// The least silence between two packets that the link sends in a row.
    Picos PauseInBurst(uint32_t link) const;

    /// For these links of a completed deployment, and for groups of them. \throws LimitError
    ConflictModel(const Deployment& deployment,
                  const std::vector<uint32_t>& links,
                  LinkGroups groups = {});

    const LinkGroups& Groups() const
    {
        return m_groups;
    }

    const std::vector<Listener>& Listeners() const
    {
        return m_listeners;
    }

    uint32_t NodeCount() const
    {
        return m_heardBy.size();
    }

    uint32_t SenderOf(uint32_t link) const
    {
        return m_senders[link];
    }

    const std::vector<WantedSignal>& WantedOf(uint32_t link) const
    {
        return m_wanted[link];
    }

    size_t MostReceivers() const
    {
        return m_mostReceivers;
    }

    /// The listeners that may be disturbed by the node.
    const std::vector<uint32_t>& HeardBy(uint32_t node) const
    {
        return m_heardBy[node];
    }

    /// The link's signal at the listener, or null if it does no harm there.
    const Signal* Disturbing(uint32_t link, const Listener& listener) const
    {
        const int index = listener.indexOfSender[m_senders[link]];
        if (index < 0)
        {
            return nullptr;
        }
        const Signal& signal = listener.signals[index];
        return signal.fatal || Addresses(link, listener.node) ? &signal : nullptr;
    }

    /// Calls visit(low, high) for each range low < a.start - b.start < high in which they collide.
    template <typename Visit>
    void ForEachConflict(const Transmission& a, const Transmission& b, const Visit& visit) const
    {
        for (const WantedSignal& wanted : m_wanted[a.link])
        {
            if (const Signal* other = Disturbing(b.link, m_listeners[wanted.listener]))
            {
                const Picos lag = other->delay - wanted.delay;
                const auto [before, after] = GuardsOf(wanted, *other);
                visit(lag - a.length - wanted.tail - after, lag + b.length + other->tail + before);
            }
        }
        for (const WantedSignal& wanted : m_wanted[b.link])
        {
            // Where both are wanted, the range is the one above.
            if (m_reachesAll[a.link] != 0 && wanted.node != m_senders[a.link])
            {
                continue;
            }
            if (const Signal* other = Disturbing(a.link, m_listeners[wanted.listener]))
            {
                const Picos lag = wanted.delay - other->delay;
                const auto [before, after] = GuardsOf(wanted, *other);
                visit(lag - a.length - other->tail - before, lag + b.length + wanted.tail + after);
            }
        }
    }

    /// Transmissions of the round whose starts lie this far apart cannot collide.
    Picos Reach(const Round& round) const;
    /// No shorter period holds all that one node sends and receives.
    Picos BusiestNode(const Round& round) const;

    /// What the most crowded listener hears, end to end.
    Picos LoudestListener(const Round& round) const;

    /// Weak signals, which only together break a packet, had to be counted one by one.
    bool IsConservative() const
    {
        return m_conservative;
    }

  private:
    bool Addresses(uint32_t link, uint32_t node) const
    {
        return std::any_of(m_wanted[link].begin(),
                           m_wanted[link].end(),
                           [&](const WantedSignal& wanted) { return wanted.node == node; });
    }

    Picos OwnTail(uint32_t link, const WantedSignal& wanted) const;
    void AddReceiver(const Deployment& deployment,
                     const Separation& separation,
                     uint32_t node,
                     const std::vector<uint32_t>& links,
                     const std::vector<bool>& sends);

    LinkGroups m_groups;
    std::vector<Listener> m_listeners;
    std::vector<uint32_t> m_senders;
    std::vector<std::vector<WantedSignal>> m_wanted;
    std::vector<std::vector<uint32_t>> m_heardBy;
    std::vector<char> m_reachesAll; ///< of each link: it is addressed to every other node
    size_t m_mostReceivers = 1;
    Picos m_margin;
    Picos m_widestLag = 0;
    Picos m_widestGuard = 0;
    bool m_uncertain;
    bool m_conservative = false;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CONFLICT_MODEL_H
