// SPDX-License-Identifier: GPL-2.0-only

#include "mac/node-schedule.h"

#include "mac/ticks.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// The first of the neighbour's turns that starts from then on, counted from the phase's start.
int64_t
FirstTurnFrom(const Time& time,
              const NodeSchedule::Phase& phase,
              const std::vector<NodeSchedule::HeardTurn>& turns)
{
    const Time elapsed = Max(Time(), time - phase.start);
    const int64_t rounds = elapsed.GetTimeStep() / phase.period.GetTimeStep();
    const Time within = elapsed - phase.period * rounds;
    const auto next = std::partition_point(turns.begin(), turns.end(), [&](const auto& turn) {
        return ToTime(turn.offset) < within;
    });
    return rounds * static_cast<int64_t>(turns.size()) + (next - turns.begin());
}

} // namespace

Time
NodeSchedule::Phase::End() const
{
    return rounds == ENDLESS ? Time::Max() : start + period * rounds;
}

size_t
NodeSchedule::PhaseAt(const Time& time) const
{
    const auto hasEnded = [&](const Phase& phase) { return phase.End() <= time; };
    return std::partition_point(phases.begin(), phases.end() - 1, hasEnded) - phases.begin();
}

/**
 * No node sends while it receives. So a turn back that starts after the packet begins to arrive
 * starts after its end, and that turn's arrival has ended by the sender's next turn after it
 * begins. Reckoned by the beginnings, neither time is upset by an error that leaves the frames
 * apart.
 */
std::optional<AnswerTimes>
NodeSchedule::AnswerFrom(Station neighbour, const Time& sent) const
{
    const size_t present = PhaseAt(sent);
    std::optional<AnswerTimes> answer;
    int passed = 0;
    for (size_t index = present; index < phases.size(); ++index)
    {
        const Phase& phase = phases[index];
        const auto found = phase.heard.find(neighbour);
        if (found == phase.heard.end())
        {
            continue;
        }
        const auto& [there, back, turns] = found->second;
        const auto count = static_cast<int64_t>(turns.size());
        for (int64_t turn = FirstTurnFrom(sent + ToTime(there), phase, turns);
             turn / count < phase.rounds;
             ++turn)
        {
            const HeardTurn& heard = turns[turn % count];
            const Time round = phase.start + phase.period * (turn / count);
            const Time arrival = round + ToTime(heard.offset) + ToTime(back);
            answer = AnswerTimes{answer ? answer->earliest : arrival, arrival};
            ++passed;
            if (!heard.shared || passed >= sharedTurnsToAnswer)
            {
                return answer;
            }
        }
    }
    if (!answer && phases[present].heard.count(neighbour) > 0)
    {
        // Its last turn has passed. The packet is still one to keep, and to resend in spare turns.
        return AnswerTimes{sent, sent};
    }
    return answer;
}

std::map<uint32_t, uint32_t>
PayloadsIn(const NodeSchedule::Phase& phase)
{
    std::map<uint32_t, uint32_t> payloads;
    for (const auto& [turn, served] : phase.turns)
    {
        for (const uint32_t link : served)
        {
            payloads[link] = std::max(payloads[link], turn.maxPayload);
        }
    }
    return payloads;
}

} // namespace ns3::delaysched
