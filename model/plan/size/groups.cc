// SPDX-License-Identifier: GPL-2.0-only
//
// A turn that several links share needs more room, but fewer turns make a shorter period, and no
// queue waits while another's turn stays empty. So one turn per node is best at light load, and one
// per link near the capacity.

#include "plan/size/groups.h"

#include "deployment/losses.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// Each number of turns per sender that is tried exceeds the last by one and this part.
constexpr int64_t TURNS_STEP_DIVISOR = 3;
/// No more numbers are tried. With many turns, sharing them gains little.
constexpr size_t MOST_GROUPINGS = 7;
/// Receivers are compared by how they hear up to this many senders. More tell nothing new.
constexpr size_t MOST_SENDERS_COMPARED = 32;

/// Deals out one sender's unicast links.
class LinkSplitter
{
  public:
    LinkSplitter(const Deployment& deployment,
                 const SenderLoad& all,
                 const std::vector<uint32_t>& senders)
        : m_links(all.links),
          m_reach(2 * ToSeconds(all.length.count() > 0 ? all.length
                                                       : deployment.slot.value_or(all.length)))
    {
        for (const LinkLoad& load : m_links)
        {
            const auto [sender, receiver] = deployment.links[load.link];
            const Duration wanted = PathBetween(deployment, sender, receiver).delay;
            std::vector<double>& lags = m_lags.emplace_back();
            for (size_t other = 0; other < senders.size();
                 other += 1 + senders.size() / MOST_SENDERS_COMPARED)
            {
                const Path path = PathBetween(deployment, senders[other], receiver);
                lags.push_back(path.exists ? ToSeconds(path.delay - wanted) : UNHEARD);
            }
        }
    }

    /// Each group grows from the link that is least like the rest, by those that are most like it.
    void Split(int64_t turns, std::vector<TurnCount>& groups) const
    {
        std::vector<size_t> left(m_links.size());
        std::iota(left.begin(), left.end(), 0);
        std::vector<double> fromTheRest(left.size());
        double unserved = 0;
        for (const size_t index : left)
        {
            unserved += m_links[index].sends;
            AddUnlikeness(fromTheRest, index, 1);
        }
        while (!left.empty())
        {
            const double perTurn = unserved / static_cast<double>(turns);
            TurnCount group{};
            double served = 0;
            std::vector<double> fromTheGroup(m_links.size());
            auto next = std::max_element(left.begin(), left.end(), [&](size_t a, size_t b) {
                return fromTheRest[a] < fromTheRest[b];
            });
            do
            {
                group.links.push_back(m_links[*next].link);
                served += m_links[*next].sends;
                AddUnlikeness(fromTheGroup, *next, 1);
                AddUnlikeness(fromTheRest, *next, -1);
                left.erase(next);
                next = std::min_element(left.begin(), left.end(), [&](size_t a, size_t b) {
                    return fromTheGroup[a] < fromTheGroup[b];
                });
            } while (next != left.end() && served + m_links[*next].sends / 2 <= perTurn);
            group.turns = std::max<int64_t>(1, std::llround(served / perTurn));
            turns = std::max<int64_t>(1, turns - group.turns);
            unserved -= served;
            groups.push_back(std::move(group));
        }
    }

  private:
    /// Further from any lag than a packet is long.
    static constexpr double UNHEARD = 1e9;

    /// Two receivers forbid another sender two ranges of starts; this is how far those differ.
    void AddUnlikeness(std::vector<double>& sums, size_t index, double factor) const
    {
        for (size_t other = 0; other < sums.size(); ++other)
        {
            for (size_t sender = 0; sender < m_lags[index].size(); ++sender)
            {
                sums[other] +=
                    factor *
                    std::min(m_reach, std::abs(m_lags[index][sender] - m_lags[other][sender]));
            }
        }
    }

    const std::vector<LinkLoad>& m_links;
    double m_reach;
    /// For each link and sender: how much later its receiver hears that sender than the link's.
    std::vector<std::vector<double>> m_lags;
};

} // namespace

std::vector<uint32_t>
SenderLoad::Links() const
{
    std::vector<uint32_t> indices;
    for (const LinkLoad& load : links)
    {
        indices.push_back(load.link);
    }
    return indices;
}

std::vector<SenderLoad>
LoadsBySender(const Deployment& deployment, const std::vector<LinkLoad>& loads)
{
    std::map<std::pair<uint32_t, std::optional<uint32_t>>, SenderLoad> bySender;
    for (const LinkLoad& load : loads)
    {
        SenderLoad& all = bySender[{deployment.links[load.link].sender,
                                    IsMulticast(deployment, load.link) ? std::optional(load.link)
                                                                       : std::nullopt}];
        all.links.push_back(load);
        all.sends += load.sends;
        all.length = std::max(all.length, load.length);
    }
    std::vector<SenderLoad> senders;
    for (auto& [key, all] : bySender)
    {
        senders.push_back(std::move(all));
    }
    return senders;
}

std::vector<Sizing>
SizesWithSharedTurns(const Workload& workload)
{
    const Deployment& deployment = workload.GetDeployment();
    const std::vector<SenderLoad> bySender = LoadsBySender(deployment, workload.Loads());
    Sizing blank{{}, workload.Routes()};
    std::vector<uint32_t> senders;
    double most = 0;
    double lightest = HUGE_VAL;
    for (const SenderLoad& all : bySender)
    {
        senders.push_back(deployment.links[all.links[0].link].sender);
        most = std::max(most, all.sends);
        for (const auto& [link, sends, length] : all.links)
        {
            lightest = std::min(lightest, sends);
            if (IsAckTurn(deployment, length))
            {
                blank.ackLengths[link] = length;
            }
        }
    }
    std::vector<Sizing> sizes;
    // The busiest sender gets about so many turns, and the others enough to keep up with it.
    int64_t turns = 1;
    for (size_t tried = 0; tried < MOST_GROUPINGS && static_cast<double>(turns) < most / lightest;
         ++tried)
    {
        Sizing sizing = blank;
        for (const SenderLoad& all : bySender)
        {
            LinkSplitter(deployment, all, senders)
                .Split(std::llround(std::ceil(static_cast<double>(turns) * all.sends / most)),
                       sizing.counts);
        }
        sizes.push_back(std::move(sizing));
        turns += 1 + turns / TURNS_STEP_DIVISOR;
    }
    // Short packets wait least, so they come first.
    std::vector<Sizing> inEachLength;
    const std::vector<std::optional<Duration>> lengths = workload.GetProblem().CommonLengths();
    for (auto length = lengths.rbegin(); length != lengths.rend(); ++length)
    {
        for (Sizing& sizing : sizes)
        {
            sizing.packet = *length;
            inEachLength.push_back(sizing);
        }
    }
    return inEachLength;
}

} // namespace ns3::delaysched
