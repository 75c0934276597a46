// SPDX-License-Identifier: GPL-2.0-only
//
// Here a turn is only a sender and a start on a grid of cells. It serves whichever of the sender's
// links no other turn disturbs, so the groups follow from the starts, and nothing is a collision.
// One turn at a time is taken out, and put back where it saves its own links more waiting than it
// costs the links that it disturbs, or nowhere. Times are in periods.

#include "plan/place/annealer.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/links.h"
#include "deployment/separation.h"
#include "plan/place/open-turns.h"
#include "plan/problem/clearances.h"
#include "plan/problem/timetables.h"
#include "plan/problem/uniform.h"
#include "plan/size/groups.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace ns3::delaysched
{

namespace
{

/// Finer cells waste less room between signals, and slow each move.
constexpr int64_t CELLS_PER_PACKET = 24;
/// Beyond these, moves are too slow to gain anything.
constexpr int64_t MOST_CELLS_SEARCHED = 30000;
constexpr size_t MOST_PAIRS_SEARCHED = 2000000;
/// The temperature falls in these stages, each of at most this many moves for every turn.
constexpr int COOLING_STAGES = 20;
constexpr size_t MOVES_PER_STAGE = 60;
/// The first and the last temperature, as parts of what a turn's links wait in a period.
constexpr double FIRST_TEMPERATURE = 0.03;
constexpr double LAST_TEMPERATURE = 0.007;
/// Starts that cost this many temperatures more than the best are never drawn.
constexpr double HOPELESS_START = 8;
/// One move in this many tries a new turn.
constexpr uint32_t MOVES_PER_NEW_TURN = 8;
/// The periods of waiting that a link without a turn counts for. More freezes the search.
constexpr double COST_OF_NO_TURN = 0.25;
/// That cost grows by this part while the link has none, and otherwise relaxes by this part.
constexpr double URGENCY_STEP = 0.1;
constexpr double URGENCY_DECAY = 0.01;
/// A packet that queues also holds up later ones, so a further turn is worth this much more.
constexpr double QUEUEING_FACTOR = 4;
/// The queue of a fuller turn grows only linearly, so that an overload has a finite cost.
constexpr double FULLEST_TURN = 0.9;

/// Leaving a turn out has the odds of the number of cells to this power. With less, useless turns
/// fill the period; with more, useful ones are given up.
constexpr double ODDS_OF_NO_TURN = 0.7;
/// Steps of the budget for weighing one link in one turn.
constexpr int64_t STEPS_TO_APPRAISE = 6;
constexpr int32_t CELLS_PER_WORD = 64;

/// A set of the cells of a period.
class CellSet
{
  public:
    void Clear(int32_t cells)
    {
        m_cells = cells;
        m_words.assign(cells / CELLS_PER_WORD + 1, 0);
    }

    /// The range may wrap around.
    void Add(int32_t first, int32_t count)
    {
        Fill(first, std::min(m_cells, first + count));
        Fill(0, first + count - m_cells);
    }

    /// The first cell from this one on that is inside the set, or outside; else the period's end.
    int32_t Next(int32_t cell, bool inside) const
    {
        for (; cell < m_cells; cell += CELLS_PER_WORD - cell % CELLS_PER_WORD)
        {
            const uint64_t word = m_words[cell / CELLS_PER_WORD];
            if (const uint64_t rest = (inside ? word : ~word) >> cell % CELLS_PER_WORD; rest != 0)
            {
                return std::min(m_cells, cell + __builtin_ctzll(rest));
            }
        }
        return m_cells;
    }

  private:
    void Fill(int32_t first, int32_t end)
    {
        for (; first < end; first += CELLS_PER_WORD - first % CELLS_PER_WORD)
        {
            const uint64_t ones = UINT64_MAX >> std::max(0, CELLS_PER_WORD - (end - first));
            m_words[first / CELLS_PER_WORD] |= ones << first % CELLS_PER_WORD;
        }
    }

    int32_t m_cells = 0;
    std::vector<uint64_t> m_words;
};

class Annealer
{
  public:
    /// The loads are in packets per period.
    Annealer(const Deployment& deployment,
             const std::vector<LinkLoad>& loads,
             Duration padding,
             uint32_t batch,
             Duration cell,
             int32_t cells)
        : m_cell(cell),
          m_cells(cells),
          m_batch(batch),
          m_senderOf(deployment.links.size(), UNUSED),
          m_profile(cells + 1)
    {
        std::vector<uint32_t> places(m_senderOf.size());
        std::vector<uint32_t> links;
        std::vector<std::vector<uint32_t>> sendersAt(deployment.nodes.size());
        const std::vector<SenderLoad> groups = LoadsBySender(deployment, loads);
        for (const SenderLoad& group : groups)
        {
            sendersAt[deployment.links[group.links[0].link].sender].push_back(m_senders.size());
            Sender& sender = m_senders.emplace_back(Sender{group.length});
            sender.conflicts.resize(groups.size());
            for (const auto& [link, packets, length] : group.links)
            {
                links.push_back(link);
                m_senderOf[link] = m_senders.size() - 1;
                places[link] = sender.links.size();
                const auto receivers = static_cast<double>(ReceiversOf(deployment, link).size());
                sender.links.push_back({link, length, packets, packets * receivers});
            }
            m_blocked.resize(std::max(m_blocked.size(), group.links.size()));
        }
        const auto addConflicts = [&](uint32_t link, const std::vector<Clearance>& clearances) {
            Sender& own = m_senders[m_senderOf[link]];
            for (const auto& [node, before, after] : clearances)
            {
                for (const uint32_t other : sendersAt[node])
                {
                    const auto [first, last] = CollidingOffsets({before, after},
                                                                own.length,
                                                                m_senders[other].length,
                                                                cell);
                    own.conflicts[other].push_back(
                        {places[link],
                         static_cast<int32_t>(Modulo(first, cells)),
                         static_cast<int32_t>(std::clamp<int64_t>(last + 1 - first, 0, cells))});
                    m_fits = m_fits && (other != m_senderOf[link] || last < cells);
                }
            }
        };
        std::sort(links.begin(), links.end());
        ForEachClearance(deployment, links, padding, addConflicts);
    }

    std::optional<Timetable> Run(const Timetable& start, Random& random, Budget& budget)
    {
        for (size_t entry = 0; entry < start.entries.size(); ++entry)
        {
            uint32_t sender = UNUSED;
            for (const uint32_t link : LinksOf(start, entry))
            {
                sender = std::min(sender, m_senderOf[link]);
            }
            if (sender == UNUSED)
            {
                continue;
            }
            const Wide time = start.entries[entry].start.count();
            Put(sender, static_cast<int32_t>(time * m_cells / start.period.count()));
            if (!m_fits || !budget.Spend(std::exchange(m_steps, 0)))
            {
                return std::nullopt;
            }
        }
        std::optional<Timetable> best;
        double least = HUGE_VAL;
        const double scale = WaitingPerTurn(static_cast<double>(start.entries.size()));
        for (int stage = 0; stage < COOLING_STAGES; ++stage)
        {
            const double temperature =
                scale * FIRST_TEMPERATURE *
                std::pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, stage / (COOLING_STAGES - 1.0));
            Budget share = budget.Share(1.0 / (COOLING_STAGES - stage));
            for (size_t moves = 1; moves <= MOVES_PER_STAGE * start.entries.size() &&
                                   share.Spend(std::exchange(m_steps, 0));
                 ++moves)
            {
                Move(temperature, random);
                if (moves % m_senders.size() == 0)
                {
                    AdjustUrgencies();
                }
                if (const double waiting = Waiting(); waiting < least)
                {
                    least = waiting;
                    best = ToTimetable();
                }
            }
            budget.Absorb(share);
        }
        return best;
    }

  private:
    static constexpr uint32_t UNUSED = UINT32_MAX;

    /// Another sender disturbs the link if it starts from `first` cells later, for `count` cells.
    struct Conflict
    {
        uint32_t link;
        int32_t first;
        int32_t count;
    };

    struct Turn
    {
        int32_t start;
        std::vector<int32_t> hits;  ///< for each link: the turns that disturb it
        std::vector<double> worths; ///< for each link that it serves: the waiting that it saves
        double fullness = 0;
    };

    struct ServedLink
    {
        uint32_t index;
        Duration length;
        double packets;
        double weight; ///< its receptions
        double urgency = 1;
        size_t turns = 0;
        double queueing = 0; ///< the turns that a packet has to let pass
    };

    /// The unicast links of a node, or one multicast.
    struct Sender
    {
        Duration length;
        std::vector<ServedLink> links{};
        std::vector<std::vector<Conflict>> conflicts{}; ///< with each sender
        std::vector<Turn> turns{};                      ///< in order of start
        bool changed = true;                            ///< since it was appraised
        double waiting = 0;                             ///< infinite if a link has no turn
    };

    int32_t Wrapped(int32_t cells) const
    {
        return cells + (cells < 0 ? m_cells : 0);
    }

    double Gap(int32_t from, int32_t to) const
    {
        return static_cast<double>(Wrapped(to - from - 1) + 1) / m_cells;
    }

    /// That of a queue which is served once per period.
    double Queueing(double fullness) const
    {
        const double capped = std::min(fullness, FULLEST_TURN);
        const double idle = 1 - capped;
        return (m_batch - idle + (fullness - capped) * m_batch / idle) / (2 * idle);
    }

    /// The scale of the differences between starts, if the turns are this many.
    double WaitingPerTurn(double turns) const
    {
        double links = 0;
        double packets = 0;
        double weight = 0;
        for (const Sender& sender : m_senders)
        {
            for (const ServedLink& link : sender.links)
            {
                ++links;
                packets += link.packets;
                weight += link.weight;
            }
        }
        return weight * (1 + 2 * Queueing(packets / turns)) / std::sqrt(links * turns);
    }

    /// What a turn saves a link that has `others`, of which the nearest are this far away.
    static double Worth(const ServedLink& link, size_t others, double before, double after)
    {
        const double queueing = QUEUEING_FACTOR * link.queueing;
        return link.weight *
               (others == 0
                    ? COST_OF_NO_TURN * link.urgency * (1 + 2 * queueing)
                    : before * after + queueing / static_cast<double>(others * (others + 1)));
    }

    void CountHits(Sender& victim, Turn& turn, uint32_t other, int32_t start, int32_t change)
    {
        const int32_t lag = Wrapped(start - turn.start);
        for (const auto& [link, first, count] : victim.conflicts[other])
        {
            if (Wrapped(lag - first) < count)
            {
                victim.changed = victim.changed || turn.hits[link] == (change > 0 ? 0 : 1);
                turn.hits[link] += change;
            }
        }
        m_steps += static_cast<int64_t>(victim.conflicts[other].size()) + 2;
    }

    void Disturb(uint32_t sender, int32_t start, int32_t change)
    {
        m_senders[sender].changed = true;
        for (Sender& victim : m_senders)
        {
            for (Turn& turn : victim.turns)
            {
                CountHits(victim, turn, sender, start, change);
            }
        }
    }

    void Put(uint32_t index, int32_t start)
    {
        Disturb(index, start, 1);
        Sender& sender = m_senders[index];
        const size_t links = sender.links.size();
        Turn turn{start, std::vector<int32_t>(links), std::vector<double>(links)};
        for (uint32_t other = 0; other < m_senders.size(); ++other)
        {
            for (const Turn& each : m_senders[other].turns)
            {
                CountHits(sender, turn, other, each.start, 1);
            }
        }
        const auto later = std::find_if(sender.turns.begin(),
                                        sender.turns.end(),
                                        [&](const Turn& each) { return each.start > start; });
        sender.turns.insert(later, std::move(turn));
    }

    /// The list lasts until the next call.
    const std::vector<Turn*>& TurnsServing(Sender& sender, size_t link)
    {
        m_serving.clear();
        for (Turn& turn : sender.turns)
        {
            if (turn.hits[link] == 0)
            {
                m_serving.push_back(&turn);
            }
        }
        return m_serving;
    }

    /// Each link is taken to send as much in one of its turns as in another.
    void Appraise(Sender& sender)
    {
        if (!std::exchange(sender.changed, false))
        {
            return;
        }
        for (Turn& turn : sender.turns)
        {
            turn.fullness = 0;
        }
        double packets = 0;
        for (size_t index = 0; index < sender.links.size(); ++index)
        {
            packets += sender.links[index].packets;
            for (Turn* turn : TurnsServing(sender, index))
            {
                turn->fullness +=
                    sender.links[index].packets / static_cast<double>(m_serving.size());
            }
        }
        const double usual =
            Queueing(packets / std::max(1.0, static_cast<double>(sender.turns.size())));
        sender.waiting = 0;
        for (size_t index = 0; index < sender.links.size(); ++index)
        {
            ServedLink& link = sender.links[index];
            const std::vector<Turn*>& turns = TurnsServing(sender, index);
            link.turns = turns.size();
            const auto count = static_cast<double>(link.turns);
            link.queueing = turns.empty() ? usual : 0;
            for (const Turn* turn : turns)
            {
                link.queueing += Queueing(turn->fullness) / count;
            }
            sender.waiting += turns.empty() ? HUGE_VAL : link.weight * link.queueing / count;
            for (size_t place = 0; place < link.turns; ++place)
            {
                Turn& turn = *turns[place];
                const double before =
                    Gap((place == 0 ? turns.back() : turns[place - 1])->start, turn.start);
                const double after =
                    Gap(turn.start, turns[place + 1 == link.turns ? 0 : place + 1]->start);
                turn.worths[index] = Worth(link, link.turns - 1, before, after);
                sender.waiting += link.weight * before * before / 2;
            }
        }
        m_steps += static_cast<int64_t>(STEPS_TO_APPRAISE * sender.links.size() *
                                        (1 + sender.turns.size()));
    }

    double Waiting()
    {
        double waiting = 0;
        for (Sender& sender : m_senders)
        {
            Appraise(sender);
            waiting += sender.waiting;
        }
        return waiting;
    }

    void AdjustUrgencies()
    {
        for (Sender& sender : m_senders)
        {
            Appraise(sender);
            for (ServedLink& link : sender.links)
            {
                link.urgency += link.turns == 0 ? URGENCY_STEP : URGENCY_DECAY * (1 - link.urgency);
            }
            sender.changed = true;
        }
    }

    /// Until it is summed up, the profile holds the differences between neighbouring cells.
    void AddToProfile(int32_t first, int32_t count, double cost)
    {
        m_profile[first] += cost;
        if (first + count > m_cells)
        {
            m_profile[0] += cost;
            count -= m_cells;
        }
        m_profile[first + count] -= cost;
    }

    /// Adds what a new turn of the sender costs others, and notes where they disturb its links.
    void AddHarm(uint32_t index)
    {
        const Sender& sender = m_senders[index];
        for (size_t link = 0; link < sender.links.size(); ++link)
        {
            m_blocked[link].Clear(m_cells);
        }
        for (uint32_t other = 0; other < m_senders.size(); ++other)
        {
            Appraise(m_senders[other]);
            for (const Turn& turn : m_senders[other].turns)
            {
                for (const auto& [link, first, count] : m_senders[other].conflicts[index])
                {
                    if (turn.hits[link] == 0)
                    {
                        AddToProfile(Wrapped(turn.start + first - m_cells),
                                     count,
                                     turn.worths[link]);
                    }
                }
                for (const auto& [link, first, count] : sender.conflicts[other])
                {
                    m_blocked[link].Add(Wrapped(Wrapped(turn.start - first) - (count - 1)), count);
                }
                m_steps +=
                    static_cast<int64_t>(STEPS_TO_APPRAISE * (sender.conflicts[other].size() + 1));
            }
        }
    }

    void AddBenefit(Sender& sender, size_t link)
    {
        const std::vector<Turn*>& turns = TurnsServing(sender, link);
        const CellSet& blocked = m_blocked[link];
        size_t later = 0;
        for (int32_t first = blocked.Next(0, false); first < m_cells;)
        {
            const int32_t end = blocked.Next(first, true);
            const int32_t middle = (first + end) / 2;
            while (later < turns.size() && turns[later]->start < middle)
            {
                ++later;
            }
            const double before =
                turns.empty() ? 0
                              : Gap((later == 0 ? turns.back() : turns[later - 1])->start, middle);
            const double after =
                turns.empty() ? 0 : Gap(middle, turns[later == turns.size() ? 0 : later]->start);
            AddToProfile(first,
                         end - first,
                         -Worth(sender.links[link], turns.size(), before, after));
            first = blocked.Next(end, false);
            m_steps += 2 * STEPS_TO_APPRAISE;
        }
    }

    /// A start by Boltzmann's odds, or the period's end for no turn at all.
    int32_t DrawStart(double temperature, Random& random)
    {
        m_profile.back() = -temperature * std::log(m_cells) * ODDS_OF_NO_TURN;
        const double least = *std::min_element(m_profile.begin(), m_profile.end());
        double odds = 0;
        double total = 0;
        double previous = HUGE_VAL;
        for (double& cell : m_profile)
        {
            if (std::exchange(previous, cell) != cell)
            {
                const double excess = (cell - least) / temperature;
                odds = excess < HOPELESS_START ? std::exp(-excess) : 0;
            }
            cell = total += odds;
        }
        m_steps += 3 * int64_t{m_cells};
        return static_cast<int32_t>(
            std::lower_bound(m_profile.begin(), m_profile.end() - 1, Uniform(random) * total) -
            m_profile.begin());
    }

    void Move(double temperature, Random& random)
    {
        const uint32_t index = random.Below(m_senders.size());
        Sender& sender = m_senders[index];
        if (!sender.turns.empty() && random.Below(MOVES_PER_NEW_TURN) != 0)
        {
            const auto turn = sender.turns.begin() + random.Below(sender.turns.size());
            const int32_t start = turn->start;
            sender.turns.erase(turn);
            Disturb(index, start, -1);
        }
        std::fill(m_profile.begin(), m_profile.end(), 0);
        AddHarm(index);
        for (size_t link = 0; link < sender.links.size(); ++link)
        {
            AddBenefit(sender, link);
        }
        std::partial_sum(m_profile.begin(), m_profile.end(), m_profile.begin());
        if (const int32_t start = DrawStart(temperature, random); start < m_cells)
        {
            Put(index, start);
        }
    }

    Timetable ToTimetable() const
    {
        std::vector<SharedTurn> turns;
        for (const Sender& sender : m_senders)
        {
            for (const Turn& turn : sender.turns)
            {
                SharedTurn shared{{}, {}, m_cell * turn.start};
                for (size_t link = 0; link < sender.links.size(); ++link)
                {
                    if (turn.hits[link] == 0)
                    {
                        shared.links.push_back(sender.links[link].index);
                        shared.length = std::max(shared.length, sender.links[link].length);
                    }
                }
                if (!shared.links.empty())
                {
                    turns.push_back(std::move(shared));
                }
            }
        }
        return TimetableOf(std::move(turns), m_cell * m_cells);
    }

    Duration m_cell;
    int32_t m_cells;
    double m_batch;
    bool m_fits = true; ///< no turn disturbs its own repeat
    int64_t m_steps = 0;
    std::vector<Sender> m_senders;
    std::vector<uint32_t> m_senderOf; ///< of each link
    std::vector<Turn*> m_serving;
    std::vector<double> m_profile;  ///< what the turn that moves would cost at each start
    std::vector<CellSet> m_blocked; ///< for each of its links: the starts that do not serve it
};

} // namespace

std::optional<Timetable>
AnnealTurns(const Deployment& deployment,
            std::vector<LinkLoad> loads,
            uint32_t batch,
            const Timetable& start,
            Duration period,
            Random& random,
            Budget& budget)
{
    const Duration padding = PaddingOfSharedTurns(deployment, start);
    const Duration unit = deployment.slot.value_or(TICK);
    const Duration cell = unit * CeilDivide((start.packet + MarginOf(deployment) + padding).count(),
                                            unit.count() * CELLS_PER_PACKET);
    const int64_t cells = period / cell;
    if (cells < 1 || cells > MOST_CELLS_SEARCHED ||
        loads.size() * deployment.nodes.size() > MOST_PAIRS_SEARCHED)
    {
        return std::nullopt;
    }
    for (LinkLoad& load : loads)
    {
        load.sends *= ToSeconds(cell * cells);
    }
    return Annealer(deployment, loads, padding, batch, cell, static_cast<int32_t>(cells))
        .Run(start, random, budget);
}

} // namespace ns3::delaysched
