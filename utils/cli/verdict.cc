// SPDX-License-Identifier: GPL-2.0-only

#include "verdict.h"

#include "core/integers.h"
#include "deployment/overlaps.h"
#include "deployment/propagation.h"
#include "deployment/uncertainty.h"
#include "io/write/plan-measures.h"

#include <algorithm>
#include <set>
#include <utility>

namespace ns3::delaysched
{

namespace
{

/// Overlaps are asked for in growing batches, since each may list every turn as a cause.
constexpr size_t FIRST_BATCH = 10;

/// The checker names entries. This finds which of their repetitions meet, and which suffice alone.
class Blame
{
  public:
    Blame(const Plan& plan, const Overlap& overlap)
        : m_plan(plan),
          m_overlap(overlap)
    {
    }

    void AddTo(std::vector<NamedCollision>& collisions, size_t most) const
    {
        const Deployment& deployment = m_plan.deployment;
        const Reception reception(deployment, {SenderOf(m_overlap.entry), m_overlap.receiver});
        std::vector<size_t> with = m_overlap.with;
        std::stable_sort(with.begin(), with.end(), [&](size_t a, size_t b) {
            return LinkOf(a) < LinkOf(b);
        });
        std::vector<size_t> weak;
        for (size_t entry : with)
        {
            const std::vector<uint32_t> receivers =
                ProtectedAt(deployment, m_plan.timetable, entry);
            if (!reception.From(SenderOf(entry), PathOf(entry)).fatal &&
                std::count(receivers.begin(), receivers.end(), m_overlap.receiver) == 0)
            {
                weak.push_back(entry);
                continue;
            }
            const bool own = SenderOf(entry) == m_overlap.receiver;
            const auto [first, last] =
                Meetings(entry, std::max(Margin(), own ? deployment.turnaround : Duration{}));
            const auto [firstOver, lastOver] = Repetitions(entry, Margin());
            for (int64_t lap = first; lap <= last && collisions.size() < most; ++lap)
            {
                const bool overlaps =
                    (firstOver <= lap && lap <= lastOver) ||
                    (m_overlap.cause == Overlap::Cause::HALF_DUPLEX && !IsExact(deployment));
                if (entry != m_overlap.entry || lap != 0)
                {
                    collisions.push_back(With({SendingOf(entry, lap)},
                                              !own ? Overlap::Cause::INTERFERENCE
                                                   : (overlaps ? Overlap::Cause::HALF_DUPLEX
                                                               : Overlap::Cause::TURNAROUND)));
                }
            }
        }
        if (!weak.empty() && collisions.size() < most)
        {
            collisions.push_back(With(Together(weak), Overlap::Cause::INTERFERENCE));
        }
    }

  private:
    Duration Margin() const
    {
        return m_plan.timing.margin;
    }

    uint32_t LinkOf(size_t entry) const
    {
        return m_plan.timetable.entries[entry].link;
    }

    uint32_t SenderOf(size_t entry) const
    {
        return m_plan.deployment.links[LinkOf(entry)].sender;
    }

    Path PathOf(size_t entry) const
    {
        return LoudestPath(m_plan.deployment, SenderOf(entry), m_overlap.receiver);
    }

    /// When the entry's signal begins and ends at the receiver.
    std::pair<Duration, Duration> Heard(size_t entry) const
    {
        const Path path = PathOf(entry);
        const Duration from = m_plan.timetable.entries[entry].start + path.delay;
        return {from, from + LengthOf(m_plan.timetable, entry) + path.spread};
    }

    /// The first and last period in which the entry comes closer than `silence` to the lost one.
    std::pair<int64_t, int64_t> Repetitions(size_t entry, Duration silence) const
    {
        const auto [from, until] = Heard(m_overlap.entry);
        const auto [otherFrom, otherUntil] = Heard(entry);
        const int64_t period = m_plan.timetable.period.count();
        return {FloorDivide((from - silence - otherUntil).count(), period) + 1,
                CeilDivide((until + silence - otherFrom).count(), period) - 1};
    }

    /// The same, but the nearest one if the two only meet in another sea than the stated one.
    std::pair<int64_t, int64_t> Meetings(size_t entry, Duration silence) const
    {
        const auto [first, last] = Repetitions(entry, silence);
        if (entry == m_overlap.entry)
        {
            return {first, std::max<int64_t>(last, 1)};
        }
        if (first <= last)
        {
            return {first, last};
        }
        const auto [from, until] = Heard(m_overlap.entry);
        const auto [otherFrom, otherUntil] = Heard(entry);
        const Duration period = m_plan.timetable.period;
        const int64_t nearest =
            otherFrom + first * period - until < from - otherUntil - last * period ? first : last;
        return {nearest, nearest};
    }

    /// The first repetitions of weak signals that are all heard at one instant.
    std::vector<Sending> Together(const std::vector<size_t>& weak) const
    {
        const Duration period = m_plan.timetable.period;
        std::vector<int64_t> laps;
        for (size_t entry : weak)
        {
            laps.push_back(Meetings(entry, Margin()).first);
        }
        for (bool moved = true; std::exchange(moved, false);)
        {
            Duration latest = Duration::min();
            for (size_t index = 0; index < weak.size(); ++index)
            {
                latest = std::max(latest, Heard(weak[index]).first + laps[index] * period);
            }
            for (size_t index = 0; index < weak.size(); ++index)
            {
                if (Heard(weak[index]).second + Margin() + laps[index] * period <= latest &&
                    laps[index] < Repetitions(weak[index], Margin()).second)
                {
                    ++laps[index];
                    moved = true;
                }
            }
        }
        std::vector<Sending> sendings;
        for (size_t index = 0; index < weak.size(); ++index)
        {
            sendings.push_back(SendingOf(weak[index], laps[index]));
        }
        return sendings;
    }

    Sending SendingOf(size_t entry, int64_t lap) const
    {
        const Duration start =
            m_plan.timetable.entries[entry].start + lap * m_plan.timetable.period;
        return {NameOfTurn(m_plan.deployment, m_plan.timetable, entry),
                m_plan.onGrid ? std::optional(start / m_plan.timing.slot) : std::nullopt,
                start};
    }

    NamedCollision With(std::vector<Sending> others, Overlap::Cause cause) const
    {
        return {SendingOf(m_overlap.entry, 0),
                m_plan.deployment.nodes[m_overlap.receiver],
                cause,
                std::move(others)};
    }

    const Plan& m_plan;
    const Overlap& m_overlap;
};

Sending
SendingIn(const Plan& mission, const MissionTurn& turn)
{
    const MissionPhase& phase = mission.phases[turn.phase];
    const Timetable& timetable = phase.timetable;
    return {NameOfTurn(mission.deployment, timetable, turn.entry),
            std::nullopt,
            phase.start + turn.round * timetable.period + timetable.entries[turn.entry].start,
            turn};
}

std::vector<NamedCollision>
LossesIn(const Plan& mission, size_t most)
{
    std::vector<NamedCollision> named;
    for (const MissionLoss& loss :
         FindMissionLosses(mission.deployment, mission.phases, mission.timing.margin, most))
    {
        named.push_back({SendingIn(mission, loss.turn),
                         mission.deployment.nodes[loss.receiver],
                         loss.cause,
                         {}});
        for (const MissionTurn& other : loss.with)
        {
            named.back().with.push_back(SendingIn(mission, other));
        }
    }
    return named;
}

std::string
InWords(const Sending& sending)
{
    if (sending.slot)
    {
        return sending.link + " in slot " + std::to_string(*sending.slot);
    }
    std::string text = sending.link + " at " + FormatDuration(sending.start.value());
    if (const std::optional<MissionTurn>& turn = sending.turn)
    {
        text += " (phase " + std::to_string(turn->phase + 1) + ", round " +
                std::to_string(turn->round + 1) + ")";
    }
    return text;
}

} // namespace

std::vector<NamedCollision>
CollisionsOf(const Network& network, const Schedule& schedule, size_t most)
{
    std::vector<NamedCollision> named;
    for (const auto& [link, slot, with] : FindCollisions(network, schedule, most))
    {
        named.push_back({{network.Names()[link], slot, {}}, {}, {}, {}});
        for (const Cell& cell : with)
        {
            named.back().with.push_back({network.Names()[cell.link], slot + cell.offset, {}});
        }
    }
    return named;
}

std::vector<NamedCollision>
CollisionsOf(const Plan& plan, size_t most)
{
    if (!plan.phases.empty())
    {
        return LossesIn(plan, most);
    }
    for (size_t batch = std::min(most, FIRST_BATCH);; batch *= 10)
    {
        std::vector<Overlap> overlaps =
            FindOverlaps(plan.deployment, plan.timetable, plan.timing.margin, batch);
        std::stable_sort(overlaps.begin(), overlaps.end(), [&](const Overlap& a, const Overlap& b) {
            return plan.timetable.entries[a.entry].link < plan.timetable.entries[b.entry].link;
        });
        std::vector<NamedCollision> named;
        for (size_t index = 0; index < overlaps.size() && named.size() < most; ++index)
        {
            Blame(plan, overlaps[index]).AddTo(named, most);
        }
        if (overlaps.size() < batch || named.size() == most)
        {
            return named;
        }
    }
}

Plan
RoundsBefore(const std::optional<Duration>& end, Plan plan)
{
    if (!end || plan.phases.empty() || *end >= MissionLengthOf(plan))
    {
        return plan;
    }
    std::vector<MissionPhase> phases;
    for (MissionPhase& phase : plan.phases)
    {
        if (phase.start < *end)
        {
            const int64_t begun =
                CeilDivide((*end - phase.start).count(), phase.timetable.period.count());
            phase.rounds = std::min(phase.rounds, begun);
            phases.push_back(std::move(phase));
        }
    }
    if (phases.empty())
    {
        phases.push_back({{}, 1, {plan.timetable.period, plan.timetable.packet, {}}});
    }
    plan.phases = std::move(phases);
    return plan;
}

std::vector<int64_t>
DeliveredBy(const Plan& plan)
{
    std::vector<bool> lost(plan.timetable.entries.size());
    for (const LostPacket& each : LostPackets(plan.deployment, plan.timetable, plan.timing.margin))
    {
        lost[each.entry] = true;
    }
    std::vector<int64_t> delivered(plan.deployment.links.size());
    for (size_t entry = 0; entry < lost.size(); ++entry)
    {
        for (const uint32_t link : LinksOf(plan.timetable, entry))
        {
            delivered[link] += lost[entry] ? 0 : 1;
        }
    }
    return delivered;
}

std::vector<int64_t>
DeliveredIn(const Plan& mission, const std::vector<NamedCollision>& losses)
{
    std::vector<int64_t> delivered;
    for (const LinkService& link : LinkServicesOf(mission))
    {
        delivered.push_back(link.turns);
    }
    std::set<std::tuple<size_t, int64_t, size_t>> lost;
    for (const NamedCollision& loss : losses)
    {
        const MissionTurn& turn = loss.lost.turn.value();
        lost.emplace(turn.phase, turn.round, turn.entry);
    }
    for (const auto& [phase, round, entry] : lost)
    {
        for (const uint32_t link : LinksOf(mission.phases[phase].timetable, entry))
        {
            --delivered[link];
        }
    }
    return delivered;
}

std::string
InWords(const NamedCollision& collision)
{
    if (collision.receiver && !collision.cause)
    {
        return InWords(collision.lost) + " is not sure to reach receiver " + *collision.receiver;
    }
    std::string text =
        InWords(collision.lost) +
        (collision.cause == Overlap::Cause::TURNAROUND ? " breaks the turnaround" : " collides") +
        (collision.receiver ? " at receiver " + *collision.receiver : "");
    const char* joint = " with ";
    for (const Sending& other : collision.with)
    {
        text += std::exchange(joint, " and ") + InWords(other);
    }
    return text;
}

} // namespace ns3::delaysched
