// SPDX-License-Identifier: GPL-2.0-only
//
// What a turn back costs is not known until it is placed: its own time if others fill the water
// meanwhile, or a whole round trip. So sizes are ranked under both guesses.

#include "plan/size/turns.h"

#include "core/stated-limits.h"
#include "deployment/losses.h"
#include "plan/size/rounding.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// Sizes are placed while they are no more than this many, with no more than so many turns
/// together. Each routing gets one all the same.
constexpr size_t MOST_SIZES = 12;
constexpr int64_t MOST_TURNS_OF_ALL_SIZES = 1500;
/// The frames that the short bitmap in one packet back can answer. With many more, the sender
/// learns of losses too late, and its window fills.
constexpr double FRAMES_PER_RIDING_ACK = 8;
/// Turns back are so many that all those for one bitmap's frames are lost only this often. With
/// fewer, frames that did arrive are resent.
constexpr double RISK_OF_NO_ANSWER = 0.2;
/// A burst of turns back reports losses no sooner than this many single ones.
constexpr double WORTH_OF_A_BURST_BACK = 2;

/// Turns for one routing.
class TurnSizer
{
  public:
    TurnSizer(const Problem& problem,
              const Routing& routing,
              uint32_t burst,
              std::optional<Duration> packet)
        : m_problem(problem),
          m_routing(routing),
          m_packet(packet),
          m_framesPerAck(FramesPerAck(problem.deployment)),
          m_burst(burst),
          m_moreBack(std::max(1.0, burst / WORTH_OF_A_BURST_BACK))
    {
        const Deployment& deployment = problem.deployment;
        const Duration usual =
            packet.value_or(deployment.packet.value_or(deployment.slot.value_or(Duration(1))));
        const auto inPackets = [&](std::optional<Duration> time) {
            return ToSeconds(time.value_or(usual)) / ToSeconds(usual);
        };
        m_ackLength = inPackets(AckTime(deployment, 1));
        const std::vector<double> sends = TransmissionsPerLink(problem.hops, routing.routes);
        for (uint32_t link = 0; link < sends.size(); ++link)
        {
            if (sends[link] == 0)
            {
                continue;
            }
            const std::optional<uint32_t> back = problem.hops[link].back;
            const bool rides = back && sends[*back] > 0;
            const double toAnswer = rides ? Unanswered(link, sends[*back]) : 0;
            m_needs.push_back(std::max(sends[link], toAnswer / FRAMES_PER_RIDING_ACK));
            m_links.push_back({link,
                               inPackets(OwnPacketOf(deployment, link)),
                               RoundTripSeconds(deployment, link) / ToSeconds(usual),
                               rides ? std::nullopt : back});
        }
    }

    /// After their promise.
    std::vector<std::pair<double, Sizing>> Run() const
    {
        const auto appraise = [&](const std::vector<int64_t>& turns) { return Appraise(turns); };
        std::vector<std::pair<double, Sizing>> sizes;
        for (const auto& [turns, promise] :
             Roundings(m_needs,
                       {appraise, m_problem.preference, true, WantsCoarseRounds(m_problem)}))
        {
            sizes.emplace_back(promise, WithTurnsBack(turns));
        }
        return sizes;
    }

  private:
    /// Times are in packets.
    struct LinkInUse
    {
        uint32_t link;
        double length;
        double roundTrip;
        std::optional<uint32_t> back; ///< if that needs turns only to acknowledge
    };

    /// The frames that the link's turns must be able to answer, as some of its own are lost.
    double Unanswered(uint32_t back, double frames) const
    {
        return frames /
               std::max(OddsOf(m_problem.deployment, back).delivery, 1.0 / MOST_FRAMES_PER_ACK);
    }

    /// Likewise for turns back of their own. Their bitmap is too short for an unlucky run of
    /// losses.
    double UnansweredAtWorst(uint32_t back, double frames) const
    {
        const double loss = 1 - OddsOf(m_problem.deployment, back).delivery;
        const double tries = loss > 0 ? std::log(RISK_OF_NO_ANSWER) / std::log(loss) : 1;
        return std::max(Unanswered(back, frames),
                        frames * std::min<double>(tries, MOST_FRAMES_PER_ACK));
    }

    int64_t TurnsBack(uint32_t back, int64_t turns) const
    {
        const auto frames = static_cast<double>(turns);
        // A burst of turns back answers more frames, but reports each loss hardly sooner.
        const double timely =
            std::max(Unanswered(back, frames) * m_moreBack, UnansweredAtWorst(back, frames));
        return std::llround(std::ceil(std::max(timely / MOST_FRAMES_PER_ACK,
                                               UnansweredAtWorst(back, frames) / m_framesPerAck)));
    }

    Appraisal Appraise(const std::vector<int64_t>& turns) const
    {
        double size = 0;
        double needed = 0;
        double onAir = 0;
        double turning = 0;
        double inUse = 1;
        for (size_t index = 0; index < turns.size(); ++index)
        {
            const LinkInUse& each = m_links[index];
            size += static_cast<double>(turns[index]);
            needed += m_needs[index] * each.length;
            onAir += static_cast<double>(turns[index]) * each.length;
            if (each.back)
            {
                const auto acks = static_cast<double>(TurnsBack(*each.back, turns[index]));
                onAir += acks * m_ackLength;
                turning += acks * each.roundTrip;
                inUse = std::min(inUse,
                                 PartWithinWindow(m_problem.deployment,
                                                  each.link,
                                                  *each.back,
                                                  m_burst * static_cast<double>(turns[index])));
            }
        }
        const double useful = LevelOf(m_needs, turns) * needed;
        return {size, {useful / onAir, inUse * useful / (onAir + turning)}};
    }

    Sizing WithTurnsBack(const std::vector<int64_t>& turns) const
    {
        Sizing sizing{{}, m_routing.routes, {}, m_packet};
        for (size_t index = 0; index < turns.size(); ++index)
        {
            sizing.counts.push_back({{m_links[index].link}, turns[index]});
            const std::optional<uint32_t> back = m_links[index].back;
            if (!back)
            {
                continue;
            }
            const int64_t acks = TurnsBack(*back, turns[index]);
            sizing.counts.push_back({{*back}, acks});
            const auto answered = static_cast<uint32_t>(
                std::ceil(UnansweredAtWorst(*back, static_cast<double>(turns[index])) /
                          static_cast<double>(acks)));
            // A cap in slots needs a grid, and so turns of one length.
            if (const std::optional<Duration> length = AckTime(m_problem.deployment, answered);
                length && !m_problem.options.maxPeriod)
            {
                sizing.ackLengths[*back] = *length;
            }
        }
        std::sort(sizing.counts.begin(), sizing.counts.end(), [](const auto& a, const auto& b) {
            return a.links < b.links;
        });
        return sizing;
    }

    const Problem& m_problem;
    const Routing& m_routing;
    std::optional<Duration> m_packet;
    double m_framesPerAck;
    double m_burst;
    double m_moreBack;
    double m_ackLength = 1; ///< in packets
    std::vector<LinkInUse> m_links;
    std::vector<double> m_needs; ///< of each of those
};

bool
HaveTheSameTurns(const Sizing& a, const Sizing& b)
{
    const auto same = [](const TurnCount& one, const TurnCount& other) {
        return one.links == other.links && one.turns == other.turns;
    };
    return a.packet == b.packet &&
           std::equal(a.counts.begin(), a.counts.end(), b.counts.begin(), b.counts.end(), same);
}

/// A relayed or resent packet must fit every turn, so those keep to one length.
std::vector<std::optional<Duration>>
LengthsToSize(const Problem& problem)
{
    if (problem.deployment.flows.empty() && !problem.deployment.reliable)
    {
        return {std::nullopt};
    }
    return problem.CommonLengths();
}

int64_t
TurnsIn(const Sizing& sizing)
{
    int64_t turns = 0;
    for (const TurnCount& count : sizing.counts)
    {
        turns += count.turns;
    }
    return turns;
}

/// \return whether it is new
bool
AddIfNew(Sizing sizing, std::vector<Sizing>& sizes)
{
    if (std::any_of(sizes.begin(), sizes.end(), [&](const Sizing& known) {
            return HaveTheSameTurns(known, sizing);
        }))
    {
        return false;
    }
    sizes.push_back(std::move(sizing));
    return true;
}

} // namespace

std::vector<Sizing>
Sizes(const Problem& problem, const std::vector<Routing>& routings, uint32_t burst)
{
    const std::vector<std::optional<Duration>> lengths = LengthsToSize(problem);
    std::vector<Sizing> sizes;
    std::multimap<double, Sizing, std::greater<>> further;
    int64_t turns = 0;
    for (const Routing& routing : routings)
    {
        for (const std::optional<Duration>& packet : lengths)
        {
            // Estimates cannot tell which routes pack best, so each routing gets its best size.
            const auto own = TurnSizer(problem, routing, burst, packet).Run();
            if (AddIfNew(own[0].second, sizes))
            {
                turns += TurnsIn(sizes.back());
            }
            further.insert(own.begin() + 1, own.end());
        }
    }
    const auto times = static_cast<int64_t>(lengths.size());
    for (auto& [promise, sizing] : further)
    {
        const bool fits = sizes.size() < MOST_SIZES * times &&
                          turns + TurnsIn(sizing) <= MOST_TURNS_OF_ALL_SIZES * times;
        const bool coarse = promise == 0;
        if ((coarse || fits) && AddIfNew(std::move(sizing), sizes))
        {
            turns += TurnsIn(sizes.back());
        }
    }
    if (problem.delayDecides)
    {
        // The first carries most. Of the others, the shorter are the likelier to win.
        const auto airTime = [](const Sizing& sizing) {
            return ToSeconds(sizing.packet.value_or(TICK)) * static_cast<double>(TurnsIn(sizing));
        };
        std::stable_sort(sizes.begin() + 1, sizes.end(), [&](const Sizing& a, const Sizing& b) {
            return airTime(a) < airTime(b);
        });
    }
    return sizes;
}

} // namespace ns3::delaysched
