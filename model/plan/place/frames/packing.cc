// SPDX-License-Identifier: GPL-2.0-only

// Packing links into frames is graph colouring. Each transmission takes the first frame that it
// fits. Doing that again, with the old frames in another order, never needs more frames and often
// fewer: this is known as iterated greedy colouring.

#include "plan/place/frames/packing.h"

#include "core/random.h"
#include "core/stated-limits.h"
#include "deployment/exposure.h"
#include "deployment/links.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Passes without a gain, after which packing ends. More find little, and take the solver's time.
constexpr int MOST_IDLE_PASSES = 60;
/// The links from which a clique is grown. More starts find a little more, in proportional time.
constexpr size_t CLIQUE_STARTS = 40;
/// The work of trying one frame, and of adding a link to one for each 64 links.
constexpr int64_t WORK_PER_TRY = 3;

/// The links that send, those with the most transmissions in their way first.
std::vector<uint32_t>
MostHinderedFirst(const std::vector<boost::dynamic_bitset<>>& conflicts,
                  const std::vector<int64_t>& counts)
{
    boost::dynamic_bitset<> sending(counts.size());
    std::vector<uint32_t> links;
    for (uint32_t link = 0; link < counts.size(); ++link)
    {
        if (counts[link] > 0)
        {
            sending.set(link);
            links.push_back(link);
        }
    }
    std::vector<int64_t> hindrance(counts.size());
    for (uint32_t link : links)
    {
        const boost::dynamic_bitset<> others = conflicts[link] & sending;
        for (size_t other = others.find_first(); other < others.size();
             other = others.find_next(other))
        {
            hindrance[link] += counts[other];
        }
    }
    std::stable_sort(links.begin(), links.end(), [&](uint32_t a, uint32_t b) {
        return hindrance[a] > hindrance[b];
    });
    return links;
}

} // namespace

FramePacker::FramePacker(const Deployment& deployment)
    : m_conflicts(deployment.links.size(), Links(deployment.links.size())),
      m_shares(deployment.links.size())
{
    const Links none(deployment.links.size());
    std::vector<Links> outgoing(deployment.nodes.size(), none);
    std::vector<Links> incoming = outgoing;
    std::vector<Links> victims = outgoing;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        m_senders.push_back(deployment.links[link].sender);
        m_lengths.push_back(PacketOf(deployment, link));
        outgoing[m_senders[link]].set(link);
    }
    size_t shares = 0;
    ForEachExposure(deployment, [&](const Exposure& exposure) {
        incoming[exposure.receiver].set(exposure.link);
        double total = 0;
        for (const auto& [node, path, disturbance] : exposure.interferers)
        {
            if (disturbance.fatal && !victims[node][exposure.link])
            {
                m_conflicts[exposure.link] |= outgoing[node];
                victims[node].set(exposure.link);
            }
            total += disturbance.fatal ? 0 : disturbance.share;
        }
        if (total >= 1)
        {
            RequireAtMost(shares += outgoing.size(), MAX_COLLIDING_PAIRS, "weak signals");
            std::vector<double>& ofNode = m_shares[exposure.link].emplace_back(outgoing.size());
            for (const Interferer& interferer : exposure.interferers)
            {
                ofNode[interferer.node] = interferer.disturbance.share;
            }
        }
    });
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        m_conflicts[link] |= victims[m_senders[link]];
        for (uint32_t receiver : ReceiversOf(deployment, link))
        {
            m_conflicts[link] |= incoming[receiver];
        }
    }
}

size_t
FramePacker::ConflictCount() const
{
    size_t count = 0;
    for (const Links& row : m_conflicts)
    {
        count += row.count();
    }
    return count;
}

bool
FramePacker::AllConflict() const
{
    return std::all_of(m_conflicts.begin(), m_conflicts.end(), [](const Links& row) {
        return row.all();
    });
}

std::vector<uint32_t>
FramePacker::HeavyClique(const std::vector<int64_t>& counts) const
{
    std::vector<uint32_t> order = MostHinderedFirst(m_conflicts, counts);
    const size_t sending = order.size();
    // Idle links join last, so that other routes have to pass through the clique too.
    for (uint32_t link = 0; link < counts.size(); ++link)
    {
        if (counts[link] == 0)
        {
            order.push_back(link);
        }
    }
    std::vector<uint32_t> heaviest;
    int64_t most = 0;
    const size_t starts = std::min(sending, CLIQUE_STARTS);
    for (size_t start = 0; start < starts; ++start)
    {
        std::vector<uint32_t> clique{order[start * sending / starts]};
        Links candidates = m_conflicts[clique[0]];
        int64_t weight = counts[clique[0]];
        for (uint32_t link : order)
        {
            if (link != clique[0] && candidates[link])
            {
                clique.push_back(link);
                candidates &= m_conflicts[link];
                weight += counts[link];
            }
        }
        if (weight > most)
        {
            most = weight;
            heaviest = std::move(clique);
        }
    }
    return heaviest;
}

bool
FramePacker::TryToAdd(Open& frame, uint32_t link) const
{
    if (frame.blocked[link])
    {
        return false;
    }
    std::vector<double> burdens;
    for (uint32_t member : frame.links)
    {
        for (const std::vector<double>& shares : m_shares[member])
        {
            if (burdens.emplace_back(frame.burdens[burdens.size()] + shares[m_senders[link]]) >= 1)
            {
                return false;
            }
        }
    }
    for (const std::vector<double>& shares : m_shares[link])
    {
        double burden = 0;
        for (uint32_t member : frame.links)
        {
            burden += shares[m_senders[member]];
        }
        if (burdens.emplace_back(burden) >= 1)
        {
            return false;
        }
    }
    frame.links.push_back(link);
    frame.blocked |= m_conflicts[link];
    frame.burdens = std::move(burdens);
    return true;
}

Frames
FramePacker::FirstFit(const std::vector<uint32_t>& transmissions, Budget& budget) const
{
    std::vector<Open> open;
    // A frame that has refused a link refuses it for good.
    std::vector<size_t> next(m_senders.size());
    int64_t tries = 0;
    for (uint32_t link : transmissions)
    {
        for (bool added = false; !added; ++next[link], ++tries)
        {
            if (next[link] == open.size())
            {
                open.push_back({{}, Links(m_senders.size()), {}});
            }
            added = TryToAdd(open[next[link]], link);
        }
        tries += static_cast<int64_t>(m_conflicts[link].num_blocks());
    }
    budget.Spend(WORK_PER_TRY * tries);
    Frames frames;
    for (Open& frame : open)
    {
        frames.push_back(std::move(frame.links));
    }
    return frames;
}

Duration
FramePacker::LongestIn(const std::vector<uint32_t>& frame) const
{
    Duration longest{};
    for (uint32_t link : frame)
    {
        longest = std::max(longest, m_lengths[link]);
    }
    return longest;
}

Frames
FramePacker::Pack(const std::vector<int64_t>& counts,
                  size_t fewest,
                  uint64_t seed,
                  Budget& budget) const
{
    Frames frames;
    for (uint32_t link : MostHinderedFirst(m_conflicts, counts))
    {
        frames.insert(frames.end(), counts[link], {link});
    }
    Random random(seed);
    Frames best;
    double leastTime = HUGE_VAL;
    for (int idle = 0;
         best.empty() || (idle < MOST_IDLE_PASSES && best.size() > fewest && !budget.Exhausted());
         ++idle)
    {
        // Long packets go first, so that short ones join them at no cost.
        std::stable_sort(frames.begin(), frames.end(), [&](const auto& a, const auto& b) {
            return LongestIn(a) > LongestIn(b);
        });
        std::vector<uint32_t> transmissions;
        for (const std::vector<uint32_t>& frame : frames)
        {
            transmissions.insert(transmissions.end(), frame.begin(), frame.end());
        }
        frames = FirstFit(transmissions, budget);
        double time = 0;
        for (const std::vector<uint32_t>& frame : frames)
        {
            time += ToSeconds(LongestIn(frame));
        }
        if (time < leastTime)
        {
            leastTime = time;
            best = frames;
            idle = 0;
        }
        random.Below(2) == 0 ? random.Shuffle(frames) : std::reverse(frames.begin(), frames.end());
    }
    return best;
}

void
FramePacker::Fill(Frames& frames) const
{
    std::vector<uint32_t> order =
        MostHinderedFirst(m_conflicts, std::vector<int64_t>(m_senders.size(), 1));
    std::reverse(order.begin(), order.end());
    for (std::vector<uint32_t>& links : frames)
    {
        Open frame{{}, Links(m_senders.size()), {}};
        for (uint32_t link : links)
        {
            TryToAdd(frame, link);
        }
        const Duration longest = LongestIn(links);
        for (uint32_t link : order)
        {
            if (m_lengths[link] <= longest)
            {
                TryToAdd(frame, link);
            }
        }
        links = std::move(frame.links);
    }
}

} // namespace ns3::delaysched
