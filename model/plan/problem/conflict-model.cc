// SPDX-License-Identifier: GPL-2.0-only
//
// Under SINR, several weak signals may together break a packet. To keep the rule one of pairs, the
// strongest of them count as fatal until all the rest together are harmless. ToNetwork does the
// same at its most careful, so a timetable that obeys this rule passes on any grid.

#include "plan/problem/conflict-model.h"

#include "core/stated-limits.h"
#include "deployment/separation.h"
#include "deployment/uncertainty.h"
#include "plan/problem/tuning.h"

#include <map>

namespace ns3::delaysched
{

namespace
{

/// For each of the signals at the link's receiver, whether it must be kept clear of the link's.
std::vector<bool>
FatalSignals(const Reception& reception,
             const std::vector<Signal>& signals,
             const std::vector<Path>& paths,
             bool& conservative)
{
    std::vector<bool> fatal(signals.size(), true);
    std::vector<std::pair<double, size_t>> weak;
    for (size_t index = 0; index < signals.size(); ++index)
    {
        if (const Disturbance effect = reception.From(signals[index].sender, paths[index]);
            !effect.fatal)
        {
            // Of equal shares, ToNetwork forbids the first.
            weak.emplace_back(effect.share, signals.size() - 1 - index);
        }
    }
    std::sort(weak.begin(), weak.end());
    double total = 0;
    for (const auto& [share, fromEnd] : weak)
    {
        total += share;
        fatal[signals.size() - 1 - fromEnd] = total >= 1;
    }
    conservative = conservative || total >= 1;
    return fatal;
}

/// Joins sets of about equal size until at most `most` differ. Returns whether any were joined.
bool
MergeSimilar(std::vector<std::vector<bool>>& sets, size_t most)
{
    std::map<std::pair<ptrdiff_t, std::vector<bool>>, std::vector<size_t>> bySize;
    for (size_t index = 0; index < sets.size(); ++index)
    {
        bySize[{std::count(sets[index].begin(), sets[index].end(), true), sets[index]}].push_back(
            index);
    }
    if (bySize.size() <= most)
    {
        return false;
    }
    std::vector<std::vector<bool>> joined(most, std::vector<bool>(sets[0].size()));
    std::vector<size_t> groupOf(sets.size());
    size_t rank = 0;
    for (const auto& [key, members] : bySize)
    {
        const size_t group = rank++ * most / bySize.size();
        std::transform(key.second.begin(),
                       key.second.end(),
                       joined[group].begin(),
                       joined[group].begin(),
                       std::logical_or<>());
        for (size_t member : members)
        {
            groupOf[member] = group;
        }
    }
    for (size_t index = 0; index < sets.size(); ++index)
    {
        sets[index] = joined[groupOf[index]];
    }
    return true;
}

} // namespace

ConflictModel::ConflictModel(const Deployment& deployment,
                             const std::vector<uint32_t>& links,
                             LinkGroups groups)
    : m_groups(std::move(groups)),
      m_wanted(deployment.links.size()),
      m_heardBy(deployment.nodes.size()),
      m_margin(MarginOf(deployment).count()),
      m_uncertain(!HasFixedDelays(deployment))
{
    const Separation separation(deployment);
    std::vector<bool> sends(deployment.nodes.size());
    for (const Link& link : deployment.links)
    {
        m_senders.push_back(link.sender);
        sends[link.sender] = true;
    }
    std::map<uint32_t, std::vector<uint32_t>> incoming;
    for (uint32_t link : links)
    {
        for (uint32_t receiver : ReceiversOf(deployment, link))
        {
            incoming[receiver].push_back(link);
        }
    }
    size_t pairs = 0;
    for (const auto& [node, its] : incoming)
    {
        AddReceiver(deployment, separation, node, its, sends);
        RequireAtMost(pairs += its.size() * m_listeners.back().signals.size(),
                      MAX_COLLIDING_PAIRS,
                      "pairs of a link and a sender that it hears");
    }
    for (const std::vector<uint32_t>& group : m_groups.members)
    {
        std::vector<WantedSignal> wanted;
        for (const uint32_t link : group)
        {
            wanted.insert(wanted.end(), m_wanted[link].begin(), m_wanted[link].end());
        }
        m_wanted.push_back(std::move(wanted));
        m_senders.push_back(m_senders[group[0]]);
    }
    for (const std::vector<WantedSignal>& signals : m_wanted)
    {
        m_mostReceivers = std::max(m_mostReceivers, signals.size());
        m_reachesAll.push_back(signals.size() + 1 == sends.size() ? 1 : 0);
    }
}

void
ConflictModel::AddReceiver(const Deployment& deployment,
                           const Separation& separation,
                           uint32_t node,
                           const std::vector<uint32_t>& links,
                           const std::vector<bool>& sends)
{
    const Picos turning = separation.TurnaroundGap().count() - m_margin;
    Listener all{node, {}, std::vector<int16_t>(sends.size(), -1)};
    std::vector<Path> paths;
    for (uint32_t sender = 0; sender < sends.size(); ++sender)
    {
        if (const Path path = sends[sender] ? LoudestPath(deployment, sender, node) : Path{false};
            path.exists)
        {
            const auto [delay, tail] = separation.ArrivalOver(path, sender == node);
            const Signal signal{delay.count(), tail.count(), sender, true};
            all.indexOfSender[sender] = static_cast<int16_t>(all.signals.size());
            all.signals.push_back(signal);
            paths.push_back(path);
            m_widestLag = std::max(m_widestLag, signal.delay + signal.tail + turning);
        }
    }
    std::vector<std::vector<bool>> fatalFor(links.size(),
                                            std::vector<bool>(all.signals.size(), true));
    if (deployment.interference.model == Interference::Model::SINR)
    {
        for (size_t index = 0; index < links.size(); ++index)
        {
            fatalFor[index] = FatalSignals(Reception(deployment, {m_senders[links[index]], node}),
                                           all.signals,
                                           paths,
                                           m_conservative);
        }
        m_conservative = MergeSimilar(fatalFor,
                                      std::max(tuning::LISTENERS_PER_NODE,
                                               tuning::MOST_LISTENERS / sends.size())) ||
                         m_conservative;
    }
    std::map<std::vector<bool>, uint32_t> known;
    for (size_t place = 0; place < links.size(); ++place)
    {
        const uint32_t link = links[place];
        const std::vector<bool>& fatal = fatalFor[place];
        const auto [entry, isNew] = known.emplace(fatal, m_listeners.size());
        if (isNew)
        {
            Listener& listener = m_listeners.emplace_back(all);
            for (size_t index = 0; index < fatal.size(); ++index)
            {
                listener.signals[index].fatal = fatal[index];
                m_heardBy[all.signals[index].sender].push_back(entry->second);
            }
        }
        const Signal& wanted = all.signals.at(all.indexOfSender[m_senders[link]]);
        std::vector<Guards> guards;
        for (size_t index = 0; m_uncertain && index < all.signals.size(); ++index)
        {
            const uint32_t other = all.signals[index].sender;
            const auto [before, after] =
                guards.emplace_back(Guards{separation.Guard(node, other, wanted.sender).count(),
                                           separation.Guard(node, wanted.sender, other).count()});
            m_widestGuard = std::max({m_widestGuard, before, after});
        }
        m_wanted[link].push_back(
            {entry->second, node, wanted.delay, wanted.tail, std::move(guards)});
        Picos& shortest = m_listeners[entry->second].shortestTail;
        shortest = std::min(shortest, wanted.tail);
    }
}

/// The silence after a packet, before the next one of its sender.
Picos
ConflictModel::OwnTail(uint32_t link, const WantedSignal& wanted) const
{
    return wanted.tail + GuardsOf(wanted, *Disturbing(link, m_listeners[wanted.listener])).after;
}

Picos
ConflictModel::PauseInBurst(uint32_t link) const
{
    Picos pause = 0;
    for (const WantedSignal& wanted : m_wanted[link])
    {
        pause = std::max(pause, OwnTail(link, wanted));
    }
    return pause;
}

Picos
ConflictModel::Reach(const Round& round) const
{
    Picos longest = 0;
    for (const Transmission& each : round.transmissions)
    {
        longest = std::max(longest, each.length);
    }
    return longest + m_widestLag + m_widestGuard;
}

Picos
ConflictModel::LoudestListener(const Round& round) const
{
    std::vector<double> sent(NodeCount());
    for (const Transmission& each : round.transmissions)
    {
        sent[m_senders[each.link]] += static_cast<double>(each.length + m_margin);
    }
    double loudest = 0;
    for (const Listener& listener : m_listeners)
    {
        double heard = 0;
        for (const Signal& signal : listener.signals)
        {
            heard += signal.fatal ? sent[signal.sender] : 0;
        }
        loudest = std::max(loudest, heard);
    }
    return static_cast<Picos>(std::min(loudest, static_cast<double>(MAX_PERIOD_PICOS)));
}

Picos
ConflictModel::BusiestNode(const Round& round) const
{
    std::vector<Picos> busy(NodeCount());
    const auto add = [&](uint32_t node, Picos time) {
        RequireAtMost((busy[node] += time) / std::pico::den,
                      MAX_PERIOD_SECONDS,
                      "seconds in one period");
    };
    for (const Transmission& each : round.transmissions)
    {
        add(m_senders[each.link], each.length + m_margin);
        for (const WantedSignal& wanted : m_wanted[each.link])
        {
            add(wanted.node, each.length + OwnTail(each.link, wanted));
        }
    }
    return *std::max_element(busy.begin(), busy.end());
}

} // namespace ns3::delaysched
